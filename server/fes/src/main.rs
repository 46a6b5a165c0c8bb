//! The `fes` binary: the command line and the language server, two thin fronts on `fes-ide`.

mod allocator;
mod cli;
mod limits;
mod log;
mod lsp;
mod z3;

use std::process::ExitCode;

fn main() -> ExitCode {
    log::start();
    // The main thread's stack is too small for deeply nested expressions.
    match std::thread::Builder::new().stack_size(fes_ide::STACK_SIZE).spawn(cli::run) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => cli::run(),
    }
}
