//! The workspace commands. Each takes a document's URI, or else acts on the one last used.

use super::capabilities::Abilities;
use super::server::{OnDrop, Server, Snapshot, request_failed};
use fes_ide::{Control, Noted, Refusal};
use serde_json::{Value, json};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

const SOLVE: &str = "fes.solve";
const MINIMISE: &str = "fes.minimise";
const GRAPH: &str = "fes.graph";
pub(super) const APPLY_ACTION: &str = "fes.applyAction";

const REPORT_INTERVAL: Duration = Duration::from_millis(250);

pub(super) fn names(abilities: Abilities) -> Vec<&'static str> {
    [SOLVE, MINIMISE, GRAPH].into_iter().chain((!abilities.action_literals).then_some(APPLY_ACTION)).collect()
}

impl Snapshot {
    pub(super) fn code_lenses(&self) -> Option<Vec<CodeLens>> {
        let summary = self.analysis.summary()?;
        let lens = |title: String, command: &str| CodeLens {
            range: self.text.range(&summary.range),
            command: Some(Command::new(title, command.to_owned(), Some(vec![json!(self.uri)]))),
            data: None,
        };
        Some(vec![lens(summary.to_string(), MINIMISE), lens("Solve".to_owned(), SOLVE)])
    }

    /// A refusal in one line.
    pub(super) fn reason(&self, refusal: Refusal) -> String {
        match refusal {
            Refusal::Unsupported(reason) => reason,
            Refusal::Unknown(reason) => reason.to_string(),
            Refusal::Problems(problems) => problems.first().map_or("the file has errors".to_owned(), |first| {
                format!("line {}: {}", self.text.position(first.range.start).line + 1, first.message)
            }),
        }
    }
}

impl Server {
    pub(super) async fn execute(&self, mut parameters: ExecuteCommandParams) -> Result<Option<Value>> {
        match parameters.command.as_str() {
            APPLY_ACTION => self.apply(self.redeem(parameters.arguments.pop()).await?).await.map(|()| None),
            SOLVE => self
                .solve(&self.subject(&parameters)?, parameters.work_done_progress_params.work_done_token)
                .await
                .map(Some),
            MINIMISE => self.minimise(&self.subject(&parameters)?).await.map(Some),
            GRAPH => {
                let cursor = parameters.arguments.first().and_then(|argument| argument.get("position")).cloned();
                let cursor = cursor.and_then(|position| serde_json::from_value(position).ok());
                self.show_graph(&self.subject(&parameters)?, cursor).await.map(Some)
            }
            other => Err(Error::invalid_params(format!("there is no command {other}"))),
        }
    }

    fn subject(&self, parameters: &ExecuteCommandParams) -> Result<Url> {
        let named = parameters
            .arguments
            .first()
            .map(|argument| argument.get("uri").unwrap_or(argument).as_str().and_then(|uri| uri.parse().ok()));
        let uri = named.unwrap_or_else(|| self.state().last_used.clone()).filter(|uri| self.stamp(uri).is_some());
        uri.ok_or_else(|| Error::invalid_params("the command needs the URI of an open document"))
    }

    async fn apply(&self, edit: WorkspaceEdit) -> Result<()> {
        let response = self.client.apply_edit(edit).await?;
        if response.applied {
            Ok(())
        } else {
            Err(request_failed(response.failure_reason.unwrap_or("the editor refused the edit".to_owned())))
        }
    }

    /// Shows the outcome to the user, and gives it to the caller too.
    pub(super) async fn tell(&self, is_success: bool, message: String, mut fields: Value) -> Result<Value> {
        self.client.show_message(if is_success { MessageType::INFO } else { MessageType::WARNING }, &message).await;
        fields["message"] = json!(message);
        Ok(fields)
    }

    async fn minimise(&self, uri: &Url) -> Result<Value> {
        let stamp = self.stamp(uri);
        let found = self.read(uri, |snapshot| {
            let minimised = snapshot.analysis.minimise().map_err(|refusal| snapshot.reason(refusal));
            Some(minimised.map(|minimised| {
                ((!minimised.edits.is_empty()).then(|| snapshot.workspace_edit(&minimised.edits)), minimised.gain)
            }))
        });
        match found.await?.filter(|_| self.stamp(uri) == stamp).ok_or_else(Error::content_modified)? {
            Ok((Some(edit), gain)) => {
                self.apply(edit).await?;
                self.tell(true, format!("Minimised: {gain}."), json!({})).await
            }
            Ok((None, _)) => self.tell(true, "The alternations are already minimal.".to_owned(), json!({})).await,
            Err(reason) => self.tell(false, format!("Cannot minimise: {reason}"), json!({})).await,
        }
    }

    async fn solve(&self, uri: &Url, token: Option<ProgressToken>) -> Result<Value> {
        let found =
            self.read(uri, |snapshot| Some(snapshot.analysis.solver(None).map_err(|refusal| snapshot.reason(refusal))));
        let solver = match found.await?.ok_or_else(Error::content_modified)? {
            Ok(solver) => solver,
            Err(reason) => {
                return self.tell(false, format!("Cannot solve: {reason}"), json!({ "answer": "unknown" })).await;
            }
        };
        let (stop, states, budget) =
            (Arc::new(AtomicBool::new(false)), Arc::new(AtomicUsize::new(0)), self.state().settings.solve.budget());
        let token = self.begin_progress(token, &stop).await;
        let _end = OnDrop(|| {
            stop.store(true, Ordering::Relaxed);
            let (server, token) = (self.clone(), token.clone());
            tokio::spawn(async move { server.end_progress(&token).await });
        });
        let (stopped, counted) = (stop.clone(), states.clone());
        let mut run = tokio::task::spawn_blocking(move || {
            let control = Control {
                cancelled: &|| stopped.load(Ordering::Relaxed),
                progress: &|count| counted.store(count, Ordering::Relaxed),
            };
            solver.solve(&budget, &control)
        });
        let answer = loop {
            if let Ok(answer) = tokio::time::timeout(REPORT_INTERVAL, &mut run).await {
                break answer.map_err(|_| Error::internal_error())?;
            }
            let message = Some(format!("{} states", states.load(Ordering::Relaxed)));
            self.report(
                &token,
                WorkDoneProgress::Report(WorkDoneProgressReport { cancellable: Some(true), message, percentage: None }),
            )
            .await;
        };
        self.end_progress(&token).await;
        match answer {
            Ok(Noted { result: value, notes }) => {
                let message = [vec![format!("The solution is {value}.")], notes].concat().join(" ");
                self.tell(true, message, json!({ "answer": value.to_string() })).await
            }
            Err(Refusal::Unknown(reason)) => {
                self.tell(false, format!("The solution is unknown: {reason}."), json!({ "answer": "unknown" })).await
            }
            Err(Refusal::Unsupported(reason)) => {
                self.tell(false, format!("The solution is unknown: {reason}."), json!({ "answer": "unknown" })).await
            }
            Err(Refusal::Problems(_)) => Err(Error::internal_error()),
        }
    }

    /// Uses the client's token, or else asks for one if the client can show progress.
    async fn begin_progress(&self, mut token: Option<ProgressToken>, stop: &Arc<AtomicBool>) -> Option<ProgressToken> {
        if token.is_none() && self.state().abilities.progress {
            let own = ProgressToken::String(format!("fes/solve/{}", self.state().next_number()));
            let created = self
                .client
                .send_request::<request::WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: own.clone() });
            token = created.await.ok().map(|()| own);
        }
        self.state().solving.insert(token.clone()?, stop.clone());
        let begin = WorkDoneProgressBegin {
            title: "Solving".to_owned(),
            cancellable: Some(true),
            message: None,
            percentage: None,
        };
        self.report(&token, WorkDoneProgress::Begin(begin)).await;
        token
    }

    async fn end_progress(&self, token: &Option<ProgressToken>) {
        if token.as_ref().is_some_and(|token| self.state().solving.remove(token).is_some()) {
            self.report(token, WorkDoneProgress::End(WorkDoneProgressEnd { message: None })).await;
        }
    }

    async fn report(&self, token: &Option<ProgressToken>, progress: WorkDoneProgress) {
        if let Some(token) = token.clone() {
            self.client
                .send_notification::<notification::Progress>(ProgressParams {
                    token,
                    value: ProgressParamsValue::WorkDone(progress),
                })
                .await;
        }
    }

    pub(super) async fn cancel_progress(&self, parameters: WorkDoneProgressCancelParams) {
        if let Some(stop) = self.state().solving.get(&parameters.token) {
            stop.store(true, Ordering::Relaxed);
        }
    }
}
