//! The dependency graph: the request `fes/graph` for a live panel, and the command `fes.graph` for a file.

use super::positions::Text;
use super::scheduler::{Kind, Work};
use super::server::Server;
use super::snapshot::Snapshot;
use fes_draw::{DEFAULT_MAX_NODES, Scope, Styling, View};
use fes_ide::{Forbidden, Refusal};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Position, TextDocumentIdentifier, Url};

/// Longer than the pause and the budget of the background solver together.
const PATIENCE: Duration = Duration::from_secs(3);
/// Around the cursor, names should be legible in half a window without zooming.
const MAX_NEARBY_NODES: usize = 16;

/// A result, or the reason why there is no picture.
type Drawn<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

#[derive(Clone, Copy, Default, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
enum Extent {
    #[default]
    Overview,
    Components,
    Around,
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct GraphParameters {
    text_document: TextDocumentIdentifier,
    position: Option<Position>,
    #[serde(default)]
    scope: Extent,
    #[serde(default)]
    wait_for_solutions: bool,
}

/// All that drawing needs. It is a copy, since an edit would have to wait for a snapshot.
struct Subject {
    text: Text,
    summary: String,
    graph: fes_draw::Graph,
    /// The equation at the cursor.
    current: Option<usize>,
    forbidden: Vec<Forbidden>,
}

impl Subject {
    fn view(&self, extent: Extent) -> View<'_> {
        let successors = self.current.iter().flat_map(|&current| &self.graph.variables[current].successors).copied();
        // The loops that forbid an action come before farther neighbours, so that they can be shown.
        let walks = self.forbidden.iter().flat_map(|forbidden| forbidden.walk.iter().copied());
        let seeds: Vec<usize> =
            self.current.into_iter().chain(successors.take(MAX_NEARBY_NODES / 4)).chain(walks).collect();
        let is_large = self.graph.variables.len() > DEFAULT_MAX_NODES;
        let (scope, max_nodes) = match extent {
            Extent::Around if !seeds.is_empty() => {
                (Scope::Around(&seeds), if is_large { MAX_NEARBY_NODES } else { DEFAULT_MAX_NODES })
            }
            Extent::Components => (Scope::Components, DEFAULT_MAX_NODES),
            Extent::Overview | Extent::Around => (Scope::Overview, DEFAULT_MAX_NODES),
        };
        View::new(&self.graph, scope, max_nodes)
    }

    fn panel(&self, extent: Extent) -> Drawn<Value> {
        let view = self.view(extent);
        let node = |id: usize| json!({ "id": id, "position": self.text.position(fes_ide::offset(self.graph.variables[id].offset)) });
        let ruled_out = |Forbidden { action, reason, walk, .. }: &Forbidden| {
            let nodes: BTreeSet<usize> = walk.iter().filter_map(|&step| view.node_for(step)).collect();
            let edges: BTreeSet<(usize, usize)> =
                walk.windows(2).filter_map(|step| view.node_for(step[0]).zip(view.node_for(step[1]))).collect();
            json!({ "action": action, "reason": reason, "nodes": nodes, "edges": edges })
        };
        Ok(json!({
            "svg": view.svg(Styling::Embedded)?,
            "summary": self.summary,
            "caption": view.caption(),
            "nodes": view.positions().map(node).collect::<Vec<_>>(),
            "current": self.current.and_then(|current| view.node_for(current)),
            "forbidden": self.forbidden.iter().map(ruled_out).collect::<Vec<_>>(),
        }))
    }

    fn save(&self) -> Drawn<PathBuf> {
        let svg = self.view(Extent::Around).svg(Styling::Standalone)?;
        let mut file = tempfile::Builder::new().prefix("fes-graph-").suffix(".svg").tempfile()?;
        file.write_all(svg.as_bytes())?;
        Ok(file.keep()?.1)
    }
}

impl Snapshot {
    fn graph_subject(&self, position: Option<Position>) -> Drawn<Subject> {
        let Some(summary) = self.analysis.summary() else {
            let errors = Some(self.analysis.errors()).filter(|errors| !errors.is_empty());
            let reason = errors.map(|errors| self.reason(Refusal::Problems(errors)));
            return Err(reason.as_deref().unwrap_or("there are no equations").into());
        };
        let current = position.and_then(|position| self.analysis.variable_at(self.text.offset(position)));
        let forbidden = current.map(|current| self.analysis.forbidden(current)).unwrap_or_default();
        let (text, summary) = (self.text.clone(), summary.to_string());
        Ok(Subject { text, summary, graph: self.analysis.graph(), current, forbidden })
    }
}

impl Server {
    /// Draws on a worker, and gives the document's version too. Nothing if the document is not open.
    /// Fails if the text changes meanwhile.
    async fn draw<T: Send + 'static>(
        &self,
        uri: &Url,
        position: Option<Position>,
        job: impl FnOnce(Subject) -> Drawn<T> + Send + 'static,
    ) -> Result<Option<(i32, Drawn<T>)>> {
        let Some(revision) = self.revision(uri) else { return Ok(None) };
        let subject = self.read_revision(&revision, Kind::Request, move |snapshot| snapshot.graph_subject(position));
        let (subject, work) = (subject.await?, Work::light(revision.document, Kind::Request));
        let drawn = revision.while_current(self.scheduler.run(work, move |_| subject.and_then(job))).await??;
        Ok(Some((revision.version, drawn)))
    }

    pub(super) async fn graph(&self, parameters: GraphParameters) -> Result<Option<Value>> {
        let GraphParameters { text_document: TextDocumentIdentifier { uri }, position, scope, .. } = parameters;
        if parameters.wait_for_solutions {
            self.wait_for_solution(&uri, PATIENCE).await?;
        } else {
            self.wait_for_quick_solution(&uri).await?;
        }
        let is_solving = self.state().documents.get(&uri).is_some_and(|open| open.solved.has_changed().is_ok());
        let drawn = self.draw(&uri, position, move |subject| subject.panel(scope)).await?;
        Ok(drawn.map(|(version, panel)| {
            let mut answer = panel.unwrap_or_else(|reason| json!({ "reason": reason.to_string() }));
            answer["version"] = json!(version);
            answer["solving"] = json!(is_solving);
            answer
        }))
    }

    /// Writes the picture to a new temporary file.
    pub(super) async fn save_graph(&self, uri: &Url, position: Option<Position>) -> Result<Drawn<PathBuf>> {
        self.wait_for_quick_solution(uri).await?;
        let saved = self.draw(uri, position, |subject| subject.save()).await?;
        Ok(saved.ok_or_else(Error::content_modified)?.1)
    }
}
