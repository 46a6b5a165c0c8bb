//! Code actions: listing, resolving, and applying them for clients that take only commands.

use super::command::WorkspaceCommand;
use super::server::{Server, request_failed};
use super::snapshot::Snapshot;
use fes_ide::{Action, ActionKind, ActionOptions};
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

/// All that it takes to find an action again.
#[derive(serde::Serialize, serde::Deserialize)]
struct Ticket {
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

    /// A client that can neither take literals nor apply edits is best served by a literal.
    fn takes_only_commands(&self) -> bool {
        !self.abilities.action_literals && self.abilities.applies_edits
    }

    /// `name` is what messages call the document.
    pub(super) fn code_actions(&self, parameters: &CodeActionParams, name: &str) -> CodeActionResponse {
        let covers = |wanted: &CodeActionKind, kind: &str| {
            wanted.as_str().is_empty()
                || kind.strip_prefix(wanted.as_str()).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        let only = parameters.context.only.as_deref().unwrap_or_default();
        let is_wanted = |kind: &str| only.is_empty() || only.iter().any(|wanted| covers(wanted, kind));
        let mut actions = self.editing_actions(parameters.range, is_wanted);
        // They are offered everywhere, so they would keep a light bulb lit.
        let is_for_bulb = only.is_empty() && parameters.context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
        if is_wanted(CodeActionKind::SOURCE.as_str()) && !is_for_bulb && self.analysis.summary().is_some() {
            actions.extend(self.source_actions(parameters.range.start, name));
        }
        actions
    }

    /// Commands that carry their document, for editors that send none with a command of their own.
    fn source_actions(&self, position: Position, name: &str) -> [CodeActionOrCommand; 2] {
        let commands = [
            (WorkspaceCommand::Solve, format!("Solve {name}")),
            (WorkspaceCommand::Graph, format!("Show the graph of {name}")),
        ];
        commands.map(|(command, title)| {
            let command = command.call(title.clone(), json!({ "uri": self.uri, "position": position }));
            if self.takes_only_commands() {
                return command.into();
            }
            CodeAction { title, kind: Some(CodeActionKind::SOURCE), command: Some(command), ..CodeAction::default() }
                .into()
        })
    }

    /// The client's own command, which it runs after the edit.
    fn rename_after(&self, action: &Action) -> Option<Command> {
        let (name, mut text) = (action.new_name.filter(|_| self.abilities.starts_renames)?, self.text.clone());
        self.analysis.edits(action).iter().rev().for_each(|edit| text.replace(edit.range, &edit.text));
        let place = json!({ "uri": self.uri, "position": text.position(name) });
        Some(Command::new("Rename".to_owned(), "fes.startRename".to_owned(), Some(vec![place])))
    }

    fn editing_actions(&self, range: Range, is_wanted: impl Fn(&str) -> bool) -> CodeActionResponse {
        let actions = self.offered(range, is_wanted);
        let convert = |(number, action): (usize, &Action)| {
            let (kind, title) = (action.kind.name(), action.title.clone());
            let index = actions[..number].iter().filter(|earlier| earlier.title == title).count();
            let ticket = json!(Ticket {
                uri: self.uri.clone(),
                stamp: self.stamp,
                range,
                kind: kind.to_owned(),
                title: title.clone(),
                index
            });
            if self.takes_only_commands() {
                return Some(WorkspaceCommand::ApplyAction.call(title, ticket).into());
            }
            let is_deferred = self.abilities.resolves_edits && action.kind != ActionKind::QuickFix;
            let edit =
                if is_deferred { None } else { Some(self.workspace_edit(&self.analysis.try_edits(action).ok()?)) };
            Some(CodeActionOrCommand::CodeAction(CodeAction {
                title,
                kind: Some(CodeActionKind::new(kind)),
                diagnostics: action.problem.as_ref().map(|problem| vec![self.diagnostic(problem)]),
                edit,
                command: self.rename_after(action),
                data: Some(ticket),
                ..CodeAction::default()
            }))
        };
        actions.iter().enumerate().filter_map(convert).collect()
    }
}

impl Server {
    /// The edit of an action, unless the text has changed since it was offered.
    pub(super) async fn redeem(&self, ticket: Option<serde_json::Value>) -> Result<WorkspaceEdit> {
        let ticket: Ticket = ticket
            .and_then(|ticket| serde_json::from_value(ticket).ok())
            .ok_or_else(|| Error::invalid_params("this is no action of fes"))?;
        if self.revision(&ticket.uri).is_none_or(|revision| revision.stamp != ticket.stamp) {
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
            let edits = snapshot.analysis.try_edits(&same.nth(ticket.index)?);
            Some(edits.map(|edits| snapshot.workspace_edit(&edits)).map_err(|refusal| snapshot.reason(refusal)))
        });
        edit.await?.ok_or_else(|| request_failed("this action is no longer offered"))?.map_err(request_failed)
    }
}
