//! The explanation that follows the answer of Solve: as steps for a client that takes them, or else as a file.

use super::positions::{Text, Unit};
use super::progress::Progress;
use super::server::Server;
use fes_ide::{Control, Refusal, Solver, Step, Why};
use serde_json::{Value, json};
use std::io::Write;
use std::sync::atomic::Ordering;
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
    pub(super) solver: Solver,
    pub(super) uri: Url,
    pub(super) name: String,
    pub(super) text: Text,
    pub(super) version: i32,
    pub(super) message: String,
}

impl Answered {
    fn steps(&self, why: &Why) -> Value {
        let row = |(step, number): (&Step, usize)| {
            let range = step.operand.map(|range| self.text.range(range));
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
        json!({ "uri": self.uri, "version": self.version, "message": message, "rows": rows })
    }

    fn save(&self, why: &Why) -> std::io::Result<Url> {
        let characters = Text { unit: Unit::Utf32, ..self.text.clone() };
        let steps = why.text(|range| {
            let Position { line, character } = characters.position(range.start());
            (line as usize + 1, character as usize + 1)
        });
        let mut file = tempfile::Builder::new().prefix("fes-why-").suffix(".txt").tempfile()?;
        write!(file, "{}: {}\n{steps}", self.name, self.message)?;
        Url::from_file_path(file.keep()?.1).map_err(|()| std::io::Error::other("the temporary folder has no URI"))
    }
}

enum Shown {
    Steps(Value),
    File(Url),
}

impl Server {
    /// It takes a search of its own, for a short play, so the answer does not wait for it. An edit ends it.
    pub(super) async fn explain(self, answered: Answered) {
        let (abilities, budget) = (self.abilities(), self.state().settings.solve.budget());
        if !abilities.takes_explanations && !abilities.shows_documents {
            return;
        }
        let name = answered.name.clone();
        let progress = Progress::begin(&self, None, format!("Explaining {name}")).await;
        let stop = progress.stop.clone();
        let run = tokio::task::spawn_blocking(move || {
            let cancelled = || stop.load(Ordering::Relaxed) || answered.solver.is_stale();
            let found = answered
                .solver
                .explain(&budget, &Control { cancelled: &cancelled, z3: crate::z3::chosen(), ..Control::NONE });
            match found.map(|noted| noted.result.1) {
                _ if cancelled() => None,
                Ok(why) if abilities.takes_explanations => Some(Ok(Shown::Steps(answered.steps(&why)))),
                Ok(why) => Some(answered.save(&why).map(Shown::File).map_err(|error| error.to_string())),
                Err(Refusal::Unknown(reason)) => Some(Err(reason.to_string())),
                Err(Refusal::Unsupported(_) | Refusal::Problems(_)) => None,
            }
        });
        let shown = run.await;
        progress.end().await;
        match shown.ok().flatten() {
            Some(Ok(Shown::Steps(steps))) => self.editor.notify::<Explanation>(steps).await,
            Some(Ok(Shown::File(uri))) => {
                let parameters = ShowDocumentParams { uri, external: None, take_focus: Some(false), selection: None };
                drop(self.editor.ask::<request::ShowDocument>(parameters));
            }
            Some(Err(reason)) => {
                self.editor
                    .show(MessageType::WARNING, &format!("{name}: Cannot explain the solution: {reason}."))
                    .await;
            }
            None => {}
        }
    }
}
