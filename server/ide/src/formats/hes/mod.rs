//! MuVal's `.hes` files. `fes-hes` reads, edits and writes them; this gives the features what they ask for.

mod features;
mod file;
mod system;
#[cfg(test)]
mod tests;

use super::Format;
use crate::front_end::{Definition, FrontEnd};
use crate::gate::{Converted, pass_conversion};
use crate::results::{Noted, Refusal};
use fes_solve::{Budget, Control, Input};
use fes_syntax::{Dialect, Remarks, TextRange};

pub(super) const DEFINITION: Definition =
    Definition { extensions: &["hes"], recognises: |text, _| fes_hes::is_hes(text), open: file::HesFile::open, write };

fn write(source: &dyn FrontEnd, budget: &Budget, control: &Control) -> Result<Noted<Converted>, Refusal> {
    let converted = source.to_equations(Dialect::Mcrl2)?;
    let refuse = |reason: &str| Refusal::Unsupported(format!("a `.hes` file cannot hold {reason}"));
    let front = converted.read();
    // The places of a refusal are in the text above, which the user has not seen.
    let question = front.question(None).map_err(|refusal| source.question(None).err().unwrap_or(refusal))?;
    let (Input::Equations { system, .. }, Some(variables)) = (question.pose(budget, control)?.0, front.variables())
    else {
        return Err(refuse("a real equation system"));
    };
    let equations: Vec<TextRange> =
        (0..system.equations.len()).map(|position| variables.entry(position).range).collect();
    let remarks = Remarks::of_mcrl2(&front.text(), variables.heading().start(), &equations);
    let written = fes_hes::write(&system, &remarks).map_err(|reason| refuse(&reason))?;
    Ok(Noted { result: pass_conversion(Format::Hes, &written.text, &written.meaning)?, notes: written.notes })
}
