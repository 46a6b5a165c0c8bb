//! Code actions: listing, resolving, and applying them for clients that take only commands.

use super::commands::APPLY_ACTION;
use super::server::{Server, Snapshot, request_failed};
use fes_ide::{Action, ActionKind, ActionOptions};
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

/// All that it takes to find an action again.
#[derive(serde::Serialize, serde::Deserialize)]
pub(super) struct Ticket {
    uri: Url,
    stamp: u64,
    range: Range,
    kind: String,
    title: String,
    /// Among the actions with this title: two problems can have the same fix.
    index: usize,
}

impl Snapshot {
    fn offered(&self, range: Range, is_wanted: impl Fn(&str) -> bool) -> Vec<Action> {
        let mut options = ActionOptions::new(self.settings.approximations);
        options.kinds.retain(|kind| is_wanted(kind.name()));
        self.analysis.actions(self.text.offsets(range), &options)
    }

    pub(super) fn code_actions(&self, parameters: &CodeActionParams) -> CodeActionResponse {
        let covers = |wanted: &CodeActionKind, kind: &str| {
            wanted.as_str().is_empty()
                || kind.strip_prefix(wanted.as_str()).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        let only = parameters.context.only.as_deref().unwrap_or_default();
        let actions =
            self.offered(parameters.range, |kind| only.is_empty() || only.iter().any(|wanted| covers(wanted, kind)));
        let convert = |(number, action): (usize, &Action)| {
            let (kind, title) = (action.kind.name(), action.title.clone());
            let index = actions[..number].iter().filter(|earlier| earlier.title == title).count();
            let ticket = json!(Ticket {
                uri: self.uri.clone(),
                stamp: self.stamp,
                range: parameters.range,
                kind: kind.to_owned(),
                title: title.clone(),
                index
            });
            // A client that can neither take literals nor apply edits is best served by a literal.
            if !self.abilities.action_literals && self.abilities.applies_edits {
                return Command::new(title, APPLY_ACTION.to_owned(), Some(vec![ticket])).into();
            }
            let is_deferred = self.abilities.resolves_edits && action.kind != ActionKind::QuickFix;
            CodeActionOrCommand::CodeAction(CodeAction {
                title,
                kind: Some(CodeActionKind::new(kind)),
                diagnostics: action.problem.as_ref().map(|problem| vec![self.diagnostic(problem)]),
                edit: (!is_deferred).then(|| self.workspace_edit(&self.analysis.edits(action))),
                data: Some(ticket),
                ..CodeAction::default()
            })
        };
        actions.iter().enumerate().map(convert).collect()
    }
}

impl Server {
    /// The edit of an action, unless the text has changed since it was offered.
    pub(super) async fn redeem(&self, ticket: Option<serde_json::Value>) -> Result<WorkspaceEdit> {
        let ticket: Ticket = ticket
            .and_then(|ticket| serde_json::from_value(ticket).ok())
            .ok_or_else(|| Error::invalid_params("this is no action of fes"))?;
        if self.stamp(&ticket.uri) != Some(ticket.stamp) {
            return Err(Error {
                message: "the text has changed since this action was offered".into(),
                ..Error::content_modified()
            });
        }
        let uri = ticket.uri.clone();
        let edit = self.read(&uri, move |snapshot| {
            let mut same = snapshot
                .offered(ticket.range, |kind| kind == ticket.kind)
                .into_iter()
                .filter(|action| action.title == ticket.title);
            Some(snapshot.workspace_edit(&snapshot.analysis.edits(&same.nth(ticket.index)?)))
        });
        edit.await?.ok_or_else(|| request_failed("this action is no longer offered"))
    }
}
