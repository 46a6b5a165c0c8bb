//! A file that is not worth reading. It has one problem, and nothing else.

use super::whole_text::{Reading, WholeText};
use crate::front_end::{FrontEnd, Question, Store, Variables};
use crate::gate::Converted;
use crate::report::Report;
use crate::results::Refusal;
use fes_solve::Lts;
use fes_syntax::{Code, Dialect, Problem, TextRange};
use std::sync::Arc;

/// Larger texts get one problem that says so, and no analysis.
pub const MAX_FILE_SIZE: usize = 256 << 20;

/// Why a text of this size and with this beginning is refused, if it is.
pub(crate) fn objection(size: usize, beginning: &str) -> Option<Problem> {
    if size > MAX_FILE_SIZE {
        let message = format!("the file is larger than {} MB, which is the limit", MAX_FILE_SIZE >> 20);
        return Some(Problem::new(Code::LimitExceeded, TextRange::default(), message));
    }
    // An editor may have replaced the first byte, which is zero, and decoded the next in any way.
    let is_binary = beginning.starts_with('\0')
        || beginning.chars().take(2).any(|character| character == '\u{8B}')
        || beginning.chars().skip(1).take(3).eq(['\u{FFFD}'; 3]) && !beginning.starts_with('%');
    let message = "this is a compiled file, not text: `fes convert FILE --to pbes` prints its text";
    is_binary.then(|| Problem::new(Code::BinaryFile, TextRange::default(), message))
}

pub(crate) fn open(text: &str) -> Box<dyn Store> {
    WholeText::<Refused>::open(text)
}

struct Refused(Option<Problem>);

impl Reading for Refused {
    fn of(text: Arc<str>) -> Refused {
        Refused(objection(text.len(), &text))
    }
}

impl FrontEnd for WholeText<Refused> {
    fn report(&self) -> Report {
        Report::of(self.read().0.as_slice())
    }

    fn variables(&self) -> Option<&dyn Variables> {
        None
    }

    fn to_equations(&self, _: Dialect) -> Result<Converted, Refusal> {
        Err(Refusal::Problems(self.report().errors()))
    }

    fn question(&self, _: Option<Arc<Lts>>) -> Result<Question, Refusal> {
        Err(Refusal::Problems(self.report().errors()))
    }
}
