//! Which document a command is for. The server cannot know which one the user sees, so it never guesses.

use super::command::WorkspaceCommand;
use super::server::Server;
use super::uri;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

pub(super) struct Target {
    pub(super) uri: Url,
    /// Tells the document from the other open ones.
    pub(super) name: String,
}

impl Server {
    /// The document that the argument names, or else the only open one, or else the one that the user picks.
    pub(super) async fn target(&self, command: WorkspaceCommand, argument: Option<&Value>) -> Result<Target> {
        let open = self.uris();
        let index = match argument.filter(|argument| !argument.is_null()) {
            Some(argument) => named(&open, argument).ok_or("needs the URI of an open document"),
            None if open.is_empty() => Err("needs an open document"),
            None if open.len() == 1 => Ok(0),
            None if self.abilities().shows_questions => {
                // Declining is the user's own doing, and needs no message.
                let declined = || Error { message: "no document was chosen".into(), ..Error::request_cancelled() };
                Ok(self.pick(command, &open).await?.ok_or_else(declined)?)
            }
            None => Err("cannot tell which of the open documents is meant: use the code action, or pass a URI"),
        };
        match index {
            Ok(index) => Ok(Target { uri: open[index].clone(), name: self.name(&open[index]) }),
            Err(reason) => {
                let message = format!("{} {reason}", command.name());
                // Helix only logs the error of a command.
                if argument.is_none() {
                    self.editor.show(MessageType::WARNING, &message).await;
                }
                Err(Error::invalid_params(message))
            }
        }
    }

    async fn pick(&self, command: WorkspaceCommand, open: &[Url]) -> Result<Option<usize>> {
        let names: Vec<String> = open.iter().map(|uri| self.name(uri)).collect();
        let item = |name: &String| MessageActionItem { title: name.clone(), properties: Default::default() };
        let question = ShowMessageRequestParams {
            typ: MessageType::INFO,
            message: format!("Run {} on which file?", command.name()),
            actions: Some(names.iter().map(item).collect()),
        };
        let choice = self.editor.ask::<request::ShowMessageRequest>(question).await?;
        Ok(choice.and_then(|choice| only(&names, |name| *name == choice.title)))
    }
}

/// The argument is a URI, or an object with one. A script may spell it otherwise than the editor does.
fn named(open: &[Url], argument: &Value) -> Option<usize> {
    let given = match argument.get("uri") {
        Some(field) => uri::verbatim(&field.as_str()?.parse().ok()?).into_owned(),
        None => argument.as_str()?.to_owned(),
    };
    only(open, |uri| uri::verbatim(uri) == given).or_else(|| {
        let normal = Url::parse(&given).ok()?;
        only(open, |uri| Url::parse(&uri::verbatim(uri)).is_ok_and(|other| other == normal))
    })
}

fn only<T>(open: &[T], fits: impl Fn(&T) -> bool) -> Option<usize> {
    let first = open.iter().position(&fits)?;
    (!open[first + 1..].iter().any(fits)).then_some(first)
}
