//! Runs the workspace commands.

use super::command::WorkspaceCommand;
use super::server::{Server, request_failed};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

/// How a command has ended: a message for the user, and more fields for the caller.
pub(super) struct Report {
    /// Nothing if the message is only for the caller.
    kind: Option<MessageType>,
    message: String,
    fields: Value,
}

impl Report {
    pub(super) fn success(message: impl Into<String>) -> Report {
        Report { kind: Some(MessageType::INFO), message: message.into(), fields: json!({}) }
    }

    pub(super) fn failure(message: impl Into<String>) -> Report {
        Report { kind: Some(MessageType::WARNING), ..Report::success(message) }
    }

    pub(super) fn unshown(self) -> Report {
        Report { kind: None, ..self }
    }

    pub(super) fn with(mut self, field: &str, value: impl serde::Serialize) -> Report {
        self.fields[field] = json!(value);
        self
    }
}

impl Server {
    pub(super) async fn execute(&self, parameters: ExecuteCommandParams) -> Result<Option<Value>> {
        let ExecuteCommandParams { command, arguments, work_done_progress_params: progress } = parameters;
        let command = WorkspaceCommand::named(&command)
            .ok_or_else(|| Error::invalid_params(format!("there is no command {command}")))?;
        let argument = arguments.first();
        let target = self.target(command, argument).await?;
        self.mark_in_use(&target.uri);
        let named = |message: &str| format!("{}: {message}", target.name);
        let report = match command {
            WorkspaceCommand::Solve => self.solve(&target, progress.work_done_token).await.map(Some),
            WorkspaceCommand::Minimise => self.minimise(&target.uri).await.map(Some),
            WorkspaceCommand::Graph => self.show_graph(&target.uri, argument.and_then(cursor)).await.map(Some),
            WorkspaceCommand::Certificate => self.certify(&target.uri).await.map(Some),
            WorkspaceCommand::ApplyAction => self.apply_action(argument.cloned()).await.map(|()| None),
        };
        let report = report.map_err(|error| Error { message: named(&error.message).into(), ..error })?;
        let Some(mut report) = report else { return Ok(None) };
        let message = named(&report.message);
        if let Some(kind) = report.kind {
            self.editor.show(kind, &message).await;
        }
        report.fields["message"] = json!(message);
        Ok(Some(report.fields))
    }

    async fn apply_action(&self, ticket: Option<Value>) -> Result<()> {
        self.apply(self.redeem(ticket).await?).await
    }

    async fn apply(&self, edit: WorkspaceEdit) -> Result<()> {
        if !self.abilities().applies_edits {
            return Err(request_failed("this editor takes no edits from a command; use the code action"));
        }
        let parameters = ApplyWorkspaceEditParams { label: None, edit };
        let response = self.editor.ask::<request::ApplyWorkspaceEdit>(parameters).await?;
        if response.applied {
            Ok(())
        } else {
            Err(request_failed(response.failure_reason.unwrap_or("the editor refused the edit".to_owned())))
        }
    }

    async fn minimise(&self, uri: &Url) -> Result<Report> {
        let found = self.read(uri, |snapshot| {
            let minimised = snapshot.analysis.minimise().map_err(|refusal| snapshot.reason(refusal));
            Some(minimised.map(|minimised| {
                ((!minimised.edits.is_empty()).then(|| snapshot.workspace_edit(&minimised.edits)), minimised.gain)
            }))
        });
        Ok(match found.await?.ok_or_else(Error::content_modified)? {
            Ok((Some(edit), gain)) => {
                self.apply(edit).await?;
                Report::success(format!("Minimised: {gain}."))
            }
            Ok((None, _)) => Report::success("The alternations are already minimal."),
            Err(reason) => Report::failure(format!("Cannot minimise: {reason}")),
        })
    }

    async fn certify(&self, uri: &Url) -> Result<Report> {
        Ok(match self.save_certificate(uri).await? {
            Ok(path) => Report::success(format!("The certificate for minimising is in {}", path.display()))
                .with("uri", Url::from_file_path(&path).ok()),
            Err(reason) => Report::failure(format!("Cannot write a certificate: {reason}")),
        })
    }

    /// Writes the picture to a temporary file, and asks the editor to have the system open it.
    async fn show_graph(&self, uri: &Url, cursor: Option<Position>) -> Result<Report> {
        let path = match self.save_graph(uri, cursor).await? {
            Ok(path) => path,
            Err(reason) => return Ok(Report::failure(format!("Cannot draw the graph: {reason}"))),
        };
        let file = Url::from_file_path(&path).map_err(|()| request_failed("the temporary folder has no URI"))?;
        if self.abilities().shows_documents {
            let parameters =
                ShowDocumentParams { uri: file.clone(), external: Some(true), take_focus: None, selection: None };
            // The reply changes nothing: the message names the file, for a machine without a viewer.
            drop(self.editor.ask::<request::ShowDocument>(parameters));
        }
        Ok(Report::success(format!("The graph is in {}", path.display())).with("uri", file))
    }
}

fn cursor(argument: &Value) -> Option<Position> {
    serde_json::from_value(argument.get("position")?.clone()).ok()
}
