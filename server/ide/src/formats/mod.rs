//! The file formats. Each is one folder, and one line of the table here.

mod aut;
mod boolean;
mod cadp;
mod comments;
mod equations;
pub(crate) mod game;
mod hes;
mod references;
pub(crate) mod refused;
mod scan;
mod whole_text;

use crate::front_end::{Definition, FrontEnd};
use fes_syntax::Tok;

pub use aut::read_aut;
pub use refused::MAX_FILE_SIZE;

/// What mCRL2's text may start with.
const SECTIONS: [Tok; 8] = [Tok::Pbes, Tok::Pres, Tok::Sort, Tok::Cons, Tok::Map, Tok::Var, Tok::Eqn, Tok::Glob];

macro_rules! formats {
    ($($(#[$doc:meta])* $format:ident => $definition:expr,)*) => {
        /// The kinds of file.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $format,)*
        }

        impl Format {
            const ALL: &[Format] = &[$(Format::$format,)*];

            pub(crate) fn definition(self) -> &'static Definition {
                match self {
                    $(Format::$format => &$definition,)*
                }
            }
        }
    };
}

// In the order in which they are asked whether they recognise a text.
formats! {
    /// CADP's text of a BES.
    Cadp => cadp::DEFINITION,
    /// MuVal's `.hes` text.
    Hes => hes::DEFINITION,
    /// A parity game in PGSolver's format.
    Game => game::DEFINITION,
    /// The paper's notation.
    Paper => equations::PAPER,
    /// mCRL2's text of a BES, PBES or PRES.
    Mcrl2 => equations::MCRL2,
}

impl Format {
    /// The format of a text whose file name does not tell.
    pub fn of_text(text: &str) -> Format {
        Format::detect(None, text)
    }

    /// The format of a file with this extension. Only `.fes` files are in the paper's notation.
    pub fn of_file(extension: &str, text: &str) -> Format {
        Format::detect(Some(&extension.to_ascii_lowercase()), text)
    }

    /// The format after an edit, given the start of the text. It changes only between the two that share `.bes`.
    #[must_use]
    pub fn after_edit(self, beginning: &str) -> Format {
        let starts_section =
            || fes_syntax::tokenize(beginning).next().is_some_and(|first| SECTIONS.contains(&first.kind));
        match self {
            Format::Mcrl2 if (cadp::DEFINITION.recognises)(beginning, true) => Format::Cadp,
            Format::Cadp if beginning.trim_start().starts_with('%') || starts_section() => Format::Mcrl2,
            _ => self,
        }
    }

    /// A text that will not be edited.
    pub(crate) fn read(self, text: &str) -> Box<dyn FrontEnd> {
        (self.definition().open)(text).snapshot()
    }

    fn detect(extension: Option<&str>, text: &str) -> Format {
        let first = |claims: &dyn Fn(&Definition) -> bool| {
            Format::ALL.iter().copied().find(|format| claims(format.definition()))
        };
        first(&|format| extension.is_some_and(|extension| format.extensions.contains(&extension)))
            .or_else(|| first(&|format| (format.recognises)(text, extension.is_some())))
            .unwrap_or(Format::Mcrl2)
    }
}
