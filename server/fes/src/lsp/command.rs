//! The names of the workspace commands.

use serde_json::Value;
use tower_lsp::lsp_types::Command;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum WorkspaceCommand {
    Solve,
    Minimise,
    Graph,
    Certificate,
    /// Stands in for a code action, in a client that takes only commands.
    ApplyAction,
}

impl WorkspaceCommand {
    pub(super) const ALL: [Self; 5] = [Self::Solve, Self::Minimise, Self::Graph, Self::Certificate, Self::ApplyAction];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Solve => "fes.solve",
            Self::Minimise => "fes.minimise",
            Self::Graph => "fes.graph",
            Self::Certificate => "fes.certificate",
            Self::ApplyAction => "fes.applyAction",
        }
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|command| command.name() == name)
    }

    /// What a lens or a code action gives the client to run.
    pub(super) fn call(self, title: String, argument: Value) -> Command {
        Command::new(title, self.name().to_owned(), Some(vec![argument]))
    }
}
