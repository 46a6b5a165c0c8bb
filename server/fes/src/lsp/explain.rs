//! The explanation that follows the answer of Solve: as steps for a client that takes them, or else as a file.

use super::document::Revision;
use super::positions::{Text, Unit};
use super::progress::Progress;
use super::scheduler::{Kind, Work};
use super::server::Server;
use super::solve::Search;
use fes_ide::{Refusal, Solver, Step, Why};
use serde_json::{Value, json};
use std::io::Write;
use std::sync::Arc;
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::*;

/// The steps of a longer play are cut in the middle, since an editor's list would choke on them.
const MOST_STEPS: usize = 2000;

enum Explanation {}

impl Notification for Explanation {
    type Params = Value;
    const METHOD: &'static str = "fes/explanation";
}

/// The version of a document that was solved, and its answer.
pub(super) struct Answered {
    pub(super) revision: Revision,
    pub(super) name: String,
    pub(super) message: String,
}

impl Answered {
    fn steps(&self, why: &Why) -> Value {
        let row = |(step, number): (&Step, usize)| {
            let range = step.operand.map(|range| self.revision.text.range(range));
            json!({ "text": format!("{number}. {}", step.text), "range": range })
        };
        let remark = |text: &str| json!({ "text": text.trim_start(), "range": null });
        let (steps, left_out) = (why.steps.iter().zip(1..), why.steps.len().saturating_sub(MOST_STEPS));
        let mut rows: Vec<Value> = steps.clone().take(MOST_STEPS / 2).map(row).collect();
        if left_out > 0 {
            rows.push(remark(&format!("… {left_out} more steps, which `fes solve --explain` prints")));
        }
        rows.extend(steps.skip(MOST_STEPS / 2 + left_out).map(row));
        rows.extend(why.conclusions.iter().map(|line| remark(line)));
        let message = format!("{}: {}", self.name, self.message);
        json!({ "uri": self.revision.uri, "version": self.revision.version, "message": message, "rows": rows })
    }

    fn save(&self, why: &Why) -> std::io::Result<Url> {
        let characters = Text { unit: Unit::Utf32, ..self.revision.text.clone() };
        let steps = why.text(|range| {
            let Position { line, character } = characters.position(range.start());
            (line as usize + 1, character as usize + 1)
        });
        let mut file = tempfile::Builder::new().prefix("fes-why-").suffix(".txt").tempfile()?;
        write!(file, "{}: {}\n{steps}", self.name, self.message)?;
        Url::from_file_path(file.keep()?.1).map_err(|()| std::io::Error::other("the temporary folder has no URI"))
    }
}

impl Server {
    /// It takes a search of its own, for a short play, so the answer does not wait for it. An edit ends it.
    pub(super) async fn explain(self, answered: Answered, solver: Arc<Solver>) {
        let abilities = self.abilities();
        if !abilities.takes_explanations && !abilities.shows_documents {
            return;
        }
        let (revision, name) = (answered.revision.clone(), answered.name.clone());
        if let Ok(Err(reason)) = revision.while_current(self.show_explanation(answered, solver)).await {
            self.editor.show(MessageType::WARNING, &format!("{name}: Cannot explain the solution: {reason}.")).await;
        }
    }

    /// Fails only with a reason that the user should see.
    async fn show_explanation(&self, answered: Answered, solver: Arc<Solver>) -> Result<(), String> {
        let progress = Progress::begin(self, None, format!("Explaining {}", answered.name)).await;
        let cancel = progress.stop.clone();
        let search = Search { revision: answered.revision.clone(), solver, question: Solver::explain };
        let why = match self.search(search, progress).await {
            _ if cancel.is_set() => return Ok(()),
            Ok(Ok(noted)) => noted.result.1,
            Ok(Err(Refusal::Unknown(reason))) => return Err(reason.to_string()),
            Ok(Err(Refusal::Unsupported(_) | Refusal::Problems(_))) | Err(_) => return Ok(()),
        };
        if self.abilities().takes_explanations {
            self.editor.notify::<Explanation>(answered.steps(&why)).await;
            return Ok(());
        }
        let work = Work::light(answered.revision.document, Kind::Request);
        let Ok(saved) = self.scheduler.run(work, move |_| answered.save(&why)).await else { return Ok(()) };
        let uri = saved.map_err(|error| error.to_string())?;
        let parameters = ShowDocumentParams { uri, external: None, take_focus: Some(false), selection: None };
        drop(self.editor.ask::<request::ShowDocument>(parameters));
        Ok(())
    }
}
