//! The language server. `transport` feeds `backend`, whose handlers answer from a `snapshot` of the `server`.
//! The `scheduler` shares the machine between them, the `background` work and the commands.

mod abilities;
mod appearance;
mod backend;
mod background;
mod certificate;
mod code_actions;
mod command;
mod convert;
mod document;
mod editor;
mod execute;
mod explain;
mod framing;
mod graph;
mod lenient;
mod offer;
mod positions;
mod progress;
mod scheduler;
mod server;
mod settings;
mod snapshot;
mod solve;
mod sync;
mod target;
mod transport;
mod uri;

use server::Server;
use std::process::ExitCode;
use tower_lsp::LspService;

pub fn serve() -> ExitCode {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    let Ok(runtime) = builder.enable_time().thread_stack_size(fes_ide::STACK_SIZE).build() else {
        return ExitCode::FAILURE;
    };
    let (service, socket) = LspService::build(Server::new)
        .custom_method("window/workDoneProgress/cancel", Server::cancel_progress)
        .custom_method("fes/graph", Server::graph)
        .finish();
    // Ends the process at once: workers may be busy, and freeing the documents takes time.
    std::process::exit(runtime.block_on(transport::run(service, socket)))
}
