//! Standard output and standard error, neither of which may panic when its reader has gone.

use super::exit::{Exit, Outcome};
use std::io::{ErrorKind, Write};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Style {
    Text,
    Json,
}

/// Writes a result as it is.
pub(super) fn print(bytes: impl AsRef<[u8]>) -> Outcome {
    write(std::io::stdout().lock(), bytes.as_ref())
}

/// Writes a result, without its colours unless it goes to a terminal.
pub(super) fn print_coloured(text: &str) -> Outcome {
    match anstream::AutoStream::choice(&std::io::stdout()) {
        // The stream would write each stretch between two colours by itself.
        anstream::ColorChoice::Never => print(anstream::adapter::strip_str(text).to_string()),
        _ => write(anstream::stdout().lock(), text.as_bytes()),
    }
}

pub(super) fn print_json(value: &impl serde::Serialize) -> Outcome {
    let json = serde_json::to_string_pretty(value).map_err(|error| fail(Exit::Usage, error))?;
    print(json + "\n")
}

fn write(mut stream: impl Write, bytes: &[u8]) -> Outcome {
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(fail(Exit::Usage, format!("cannot write the output: {error}")))
        }
        _ => Ok(Exit::Fine),
    }
}

/// Writes a line that is no result.
pub(super) fn note(line: impl std::fmt::Display) {
    let _ = writeln!(anstream::stderr(), "{line}");
}

/// Prints a message and gives the exit code back.
pub(super) fn fail(exit: Exit, message: impl std::fmt::Display) -> Exit {
    note(format_args!("error: {message}"));
    exit
}
