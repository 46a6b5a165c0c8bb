//! Reading a file, and writing its new version.

use super::compiled;
use super::encoding::{Encoding, decode};
use super::exit::{Exit, Outcome};
use super::output::{self, fail};
use super::report;
use super::rewrite::rewrite;
use fes_ide::{Analysis, Document, Format, MAX_FILE_SIZE, Problem, Refusal};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The formats by the names that the command line uses.
#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum FormatName {
    /// mCRL2's text
    Pbes,
    /// The paper's notation
    Fes,
    /// A parity game in PGSolver's format
    Pg,
    /// MuVal's text
    Hes,
    /// CADP's text of a BES
    Cadp,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Format {
        match name {
            FormatName::Pbes => Format::Mcrl2,
            FormatName::Fes => Format::Paper,
            FormatName::Pg => Format::Game,
            FormatName::Hes => Format::Hes,
            FormatName::Cadp => Format::Cadp,
        }
    }
}

#[derive(clap::Args)]
pub(super) struct Reading {
    /// The format of the input [default: by the file's extension, or for standard input by its text]
    #[arg(long, value_name = "FORMAT")]
    from: Option<FormatName>,
}

/// The one file of a command.
#[derive(clap::Args)]
pub(super) struct OneFile {
    /// The file to read, or - for standard input
    #[arg(value_name = "FILE")]
    path: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

impl OneFile {
    pub(super) fn open(&self) -> Outcome<(File, &'static Analysis)> {
        let file = self.read()?;
        let analysis = self.analyse(&file);
        Ok((file, analysis))
    }

    pub(super) fn read(&self) -> Outcome<File> {
        File::read_system(&self.path)
    }

    /// The analysis is never freed: the process is about to end, and freeing takes time.
    pub(super) fn analyse(&self, file: &File) -> &'static Analysis {
        let document = Box::leak(Box::new(self.reading.document(file)));
        Box::leak(Box::new(document.analysis()))
    }
}

impl Reading {
    pub(super) fn document(&self, file: &File) -> Document {
        let by_name = || match file.path.extension() {
            Some(extension) => Format::of_file(&extension.to_string_lossy(), &file.text),
            None => Format::of_text(&file.text),
        };
        let format = if file.is_compiled { Format::Mcrl2 } else { self.from.map_or_else(by_name, Format::from) };
        Document::new(&file.text, format)
    }
}

pub(super) struct File {
    path: PathBuf,
    pub(super) text: String,
    encoding: Encoding,
    /// Its text is then what `fes convert --to pbes` prints.
    pub(super) is_compiled: bool,
}

impl File {
    /// A file that must be text, such as a transition system.
    pub(super) fn read(path: &Path) -> Outcome<File> {
        let bytes = read_bytes(path).map_err(|error| unreadable(path, &error))?;
        if fes_compiled::is_compiled(&bytes) {
            let reason = "it is a compiled file; `ltsconvert` writes a compiled transition system as an .aut file";
            return Err(cannot_read(path, Exit::Errors, reason));
        }
        File::decode(path, bytes)
    }

    /// A system or a game. With it comes the problem of a compiled file that has no text.
    pub(super) fn try_read_system(path: &Path) -> Outcome<(File, Option<Problem>)> {
        let bytes = read_bytes(path).map_err(|error| unreadable(path, &error))?;
        if !fes_compiled::is_compiled(&bytes) {
            return Ok((File::decode(path, bytes)?, None));
        }
        let file = |text| File { path: path.to_owned(), text, encoding: Encoding::UTF_8, is_compiled: true };
        Ok(compiled::text(&bytes)
            .map_or_else(|problem| (file(String::new()), Some(problem)), |text| (file(text), None)))
    }

    pub(super) fn read_system(path: &Path) -> Outcome<File> {
        match File::try_read_system(path)? {
            (file, None) => Ok(file),
            (file, Some(problem)) => Err(file.refuse(Refusal::Problems(vec![problem]))),
        }
    }

    fn decode(path: &Path, bytes: Vec<u8>) -> Outcome<File> {
        let (text, encoding) = decode(bytes).map_err(|reason| cannot_read(path, Exit::Errors, reason))?;
        Ok(File { path: path.to_owned(), text, encoding, is_compiled: false })
    }

    pub(super) fn name(&self) -> String {
        self.path.display().to_string()
    }

    pub(super) fn is_standard_input(&self) -> bool {
        self.path == Path::new("-")
    }

    /// Names the likely cause if an error is at a character that had to be guessed.
    pub(super) fn note_encoding(&self, problems: &[Problem]) {
        if self.encoding.is_guessed()
            && problems.iter().any(|problem| problem.is_error() && !self.text[problem.range].is_ascii())
        {
            output::note(format_args!(
                "note: {} is not valid UTF-8; save it as UTF-8 for its symbols to be read",
                self.name()
            ));
        }
    }

    /// Says where the lines are that a message has named, if they are not in the file itself.
    pub(super) fn note_locations(&self) {
        if self.is_compiled && !self.text.is_empty() {
            let command = compiled::command(&self.path);
            output::note(format_args!("note: lines and columns are those of the text that `{command}` prints"));
        }
    }

    /// Says why a command has no result.
    pub(super) fn refuse(&self, refusal: Refusal) -> Exit {
        match refusal {
            Refusal::Problems(problems) => {
                output::note(report::render(&self.name(), &self.text, &problems).trim_end());
                self.note_encoding(&problems);
                self.note_locations();
                Exit::Errors
            }
            Refusal::Unsupported(reason) => fail(Exit::Usage, format!("{}: {reason}", self.name())),
            Refusal::Unknown(reason) => {
                output::note(format_args!("unknown: {reason}"));
                Exit::Unknown
            }
        }
    }

    fn encoded(&self, text: &str) -> Outcome<Vec<u8>> {
        let reason = "the new text has a character that its code page lacks; save it as UTF-8";
        self.encoding.encode(text).ok_or_else(|| fail(Exit::Usage, format!("cannot write {}: {reason}", self.name())))
    }

    /// Prints a new version of this file in its encoding.
    pub(super) fn print(&self, text: &str) -> Outcome {
        output::print(self.encoded(text)?)
    }

    /// Fails for a compiled file, which text would destroy.
    pub(super) fn check_replaceable(&self) -> Outcome {
        if !self.is_compiled || self.is_standard_input() {
            return Ok(Exit::Fine);
        }
        let (name, command) = (self.name(), compiled::command_to_copy(&self.path));
        Err(fail(
            Exit::Usage,
            format!("{name} is compiled, and is left as it is; `{command}` saves its formatted text"),
        ))
    }

    /// Replaces the text of the file; for standard input, prints the text.
    pub(super) fn replace(&self, text: &str) -> Outcome {
        if self.is_standard_input() {
            return self.print(text);
        }
        self.check_replaceable()?;
        if text != self.text {
            let written = rewrite(&self.path, &self.encoded(text)?);
            written.map_err(|error| fail(Exit::Usage, format!("cannot write {}: {error}", self.name())))?;
        }
        Ok(Exit::Fine)
    }
}

fn cannot_read(path: &Path, exit: Exit, reason: impl std::fmt::Display) -> Exit {
    fail(exit, format!("cannot read {}: {reason}", path.display()))
}

fn unreadable(path: &Path, error: &io::Error) -> Exit {
    match error.kind() {
        io::ErrorKind::NotFound => cannot_read(path, Exit::Usage, "there is no such file"),
        io::ErrorKind::FileTooLarge => {
            cannot_read(path, Exit::Errors, format!("it is larger than {} MB, which is the limit", MAX_FILE_SIZE >> 20))
        }
        _ if path.is_dir() => cannot_read(path, Exit::Usage, "it is a folder"),
        _ => cannot_read(path, Exit::Usage, error),
    }
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let limit = MAX_FILE_SIZE as u64;
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        io::stdin().take(limit + 1).read_to_end(&mut bytes)?;
    } else {
        let file = std::fs::File::open(path)?;
        let size = file.metadata()?.len();
        if size > limit {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        bytes.reserve_exact(size as usize + 1);
        file.take(limit + 1).read_to_end(&mut bytes)?;
    }
    if bytes.len() > MAX_FILE_SIZE { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
}
