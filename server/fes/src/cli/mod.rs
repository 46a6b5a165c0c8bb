//! The commands.

mod actions;
mod certificate;
mod check;
mod compiled;
mod destination;
mod encoding;
mod exit;
mod graph;
mod input;
mod output;
mod report;
mod rewrite;
mod solve;
mod transform;

use clap::{CommandFactory, Parser, Subcommand};
use std::process::ExitCode;
use std::time::Instant;

/// Hints and solution-preserving refactorings for fixpoint equation systems
#[derive(Parser)]
#[command(
    name = "fes",
    version,
    after_help = "\
Examples:
  fes check system.txt                   errors, and signs that cannot matter
  fes solve system.txt --explain         the value of init, and why
  fes minimise system.txt > fewer.txt    the same solution with the fewest alternations
  fes reduce system.txt > smaller.txt    without the equations and parameters that cannot affect init
  fes convert system.pbes --to pbes      a compiled PBES as readable text

A file named - is standard input. Every command reads the compiled files of mCRL2 too.
Exit codes: 0 fine, 1 the input has errors, 2 usage or I/O, 3 no answer within the budget."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted for editors that pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
        #[arg(long = "clientProcessId", hide = true)]
        client_process_id: Option<String>,
    },
    Check(check::Check),
    Actions(actions::List),
    Apply(actions::Apply),
    Solve(solve::Solve),
    #[command(visible_alias = "minimize")]
    Minimise(transform::Minimise),
    Reduce(transform::Reduce),
    Graph(graph::Graph),
    Fmt(transform::Fmt),
    Convert(transform::Convert),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  fes completions bash > ~/.local/share/bash-completion/completions/fes")]
    Completions {
        shell: clap_complete::Shell,
    },
}

pub fn run() -> ExitCode {
    let started = Instant::now();
    let outcome = match Arguments::parse().command {
        Command::Lsp { .. } => return crate::lsp::serve(),
        Command::Check(command) => command.run(),
        Command::Actions(command) => command.run(),
        Command::Apply(command) => command.run(),
        Command::Solve(command) => command.run(),
        Command::Minimise(command) => command.run(),
        Command::Reduce(command) => command.run(),
        Command::Graph(command) => command.run(),
        Command::Fmt(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "fes", &mut script);
            output::print(script)
        }
    };
    let exit = outcome.unwrap_or_else(|exit| exit);
    tracing::info!(?exit, time = ?started.elapsed(), "command");
    ExitCode::from(exit as u8)
}
