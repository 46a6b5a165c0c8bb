//! The dependency graph: the request `fes/graph` for a live panel, and the command `fes.graph` for a file.

use super::server::{Server, Snapshot, request_failed};
use fes_draw::{DEFAULT_MAX_NODES, Scope, Styling, View};
use fes_ide::{Forbidden, Refusal};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Position, ShowDocumentParams, TextDocumentIdentifier, Url};

/// Longer than the pause and the budget of the background solver together.
const PATIENCE: Duration = Duration::from_secs(3);
/// Around the cursor, names should be legible in half a window without zooming.
const MAX_NEARBY_NODES: usize = 16;

#[derive(Clone, Copy, Default, PartialEq, serde::Deserialize)]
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

/// The graph, with what belongs to the equation at the cursor.
struct Subject {
    graph: fes_draw::Graph,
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
}

impl Snapshot {
    /// Fails with the reason why there is nothing to draw.
    fn graph_subject(&self, position: Option<Position>) -> std::result::Result<Subject, String> {
        if self.analysis.summary().is_none() {
            let errors = self.analysis.errors();
            let is_empty = errors.is_empty();
            return Err(if is_empty {
                "there are no equations".to_owned()
            } else {
                self.reason(Refusal::Problems(errors))
            });
        }
        let current = position.and_then(|position| self.analysis.variable_at(self.text.offset(position)));
        let forbidden = current.map(|current| self.analysis.forbidden(current)).unwrap_or_default();
        Ok(Subject { graph: self.analysis.graph(), current, forbidden })
    }

    fn panel(&self, position: Option<Position>, extent: Extent) -> std::result::Result<Value, String> {
        let subject = self.graph_subject(position)?;
        let view = subject.view(extent);
        let node = |id: usize| json!({ "id": id, "position": self.text.position(subject.graph.variables[id].offset) });
        let obstacle = |Forbidden { action, reason, walk, .. }: &Forbidden| {
            let nodes: BTreeSet<usize> = walk.iter().filter_map(|&step| view.node_for(step)).collect();
            let edges: BTreeSet<(usize, usize)> =
                walk.windows(2).filter_map(|step| view.node_for(step[0]).zip(view.node_for(step[1]))).collect();
            json!({ "action": action, "reason": reason, "nodes": nodes, "edges": edges })
        };
        Ok(json!({
            "svg": view.svg(Styling::Embedded).map_err(|error| error.to_string())?,
            "summary": self.analysis.summary().map(|summary| summary.to_string()),
            "caption": view.caption(),
            "nodes": view.positions().map(node).collect::<Vec<_>>(),
            "current": subject.current.and_then(|current| view.node_for(current)),
            "forbidden": subject.forbidden.iter().map(obstacle).collect::<Vec<_>>(),
        }))
    }

    fn save_picture(&self, position: Option<Position>) -> std::result::Result<PathBuf, String> {
        let svg = self.graph_subject(position)?.view(Extent::Around).svg(Styling::Standalone);
        let svg = svg.map_err(|error| error.to_string())?;
        let save = || -> std::io::Result<PathBuf> {
            let (mut file, path) = tempfile::Builder::new().prefix("fes-graph-").suffix(".svg").tempfile()?.keep()?;
            file.write_all(svg.as_bytes()).map(|()| path)
        };
        save().map_err(|error| error.to_string())
    }
}

impl Server {
    pub(super) async fn graph(&self, parameters: GraphParameters) -> Result<Option<Value>> {
        let GraphParameters { text_document: TextDocumentIdentifier { uri }, position, scope, .. } = parameters;
        if parameters.wait_for_solutions {
            self.wait_for_solution(&uri, PATIENCE).await?;
        } else {
            self.wait_for_quick_solution(&uri).await?;
        }
        let is_solving = self.state().documents.get(&uri).is_some_and(|open| open.solved.has_changed().is_ok());
        self.visit(&uri, move |snapshot| {
            let mut answer = snapshot.panel(position, scope).unwrap_or_else(|reason| json!({ "reason": reason }));
            answer["version"] = json!(snapshot.version);
            answer["solving"] = json!(is_solving);
            Some(answer)
        })
        .await
    }

    /// Writes the picture to a temporary file, and asks the editor to have the system open it.
    pub(super) async fn show_graph(&self, uri: &Url, position: Option<Position>) -> Result<Value> {
        self.wait_for_solution(uri, PATIENCE).await?;
        let saved = self.read(uri, move |snapshot| Some(snapshot.save_picture(position))).await?;
        let path = match saved.ok_or_else(Error::content_modified)? {
            Ok(path) => path,
            Err(reason) => return self.tell(false, format!("Cannot draw the graph: {reason}"), json!({})).await,
        };
        let file = Url::from_file_path(&path).map_err(|()| request_failed("the temporary folder has no URI"))?;
        let answer = self.tell(true, format!("The graph is in {}", path.display()), json!({ "uri": file })).await;
        if self.state().abilities.shows_documents {
            let request = ShowDocumentParams { uri: file, external: Some(true), take_focus: None, selection: None };
            // The message has named the file, for a machine without a viewer.
            let _ = self.client.show_document(request).await;
        }
        answer
    }
}
