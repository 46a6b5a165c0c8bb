//! Everything that is reported about a file: its format's problems, and the hints from its graph.

#[cfg(test)]
mod tests;

use crate::front_end::{FrontEnd, Variables};
use crate::overview::{Listed, flip_removes_alternation};
use crate::solving::words::start;
use crate::verdicts::{Step, ruling};
use crate::wording::{count, irrelevance};
use fes_syntax::{Code, Problem, Severity, TextRange};

pub(crate) fn diagnostics(front: &dyn FrontEnd) -> Vec<Problem> {
    let report = front.report();
    let mut problems = report.problems;
    problems.extend(report.omitted.map(|(number, range)| not_listed(number, "more problem", range)));
    if let Some(variables) = front.variables().filter(|variables| !variables.system().signs.is_empty()) {
        problems.extend(hints(variables, start(front.notation().as_deref())));
    }
    problems.sort_by_key(|problem| (problem.range.start(), problem.severity));
    problems
}

fn not_listed(number: usize, noun: &str, range: TextRange) -> Problem {
    Problem::new(Code::Omitted, range, format!("not listed: {}", count(number, noun)))
}

fn hints(variables: &dyn Variables, start: &str) -> Vec<Problem> {
    let (irrelevant, unreachable) = (variables.irrelevant_signs(), variables.unreachable());
    let mut hints: Vec<Problem> =
        irrelevant.positions.iter().filter_map(|&position| irrelevant_sign(variables, position)).collect();
    for &position in unreachable.iter().flat_map(|listed| &listed.positions) {
        let message = format!("{start} never reaches `{}`", variables.name(position));
        hints.push(Problem::new(Code::UnreachableEquation, variables.head(position).name, message));
    }
    let heading = variables.heading();
    for (listed, noun) in [(Some(irrelevant), "more irrelevant sign"), (unreachable, "more unreachable equation")] {
        let left_out = listed.map_or(0, |Listed { positions, total }| total - positions.len());
        hints.extend((left_out > 0).then(|| not_listed(left_out, noun, heading)));
    }
    let blocks = variables.block_counts();
    if let Some(fewest) = blocks.better() {
        let (fewest, present) = (count(fewest, variables.wording().block), blocks.present);
        let message =
            format!("{fewest} would do instead of {present}, with the same solution: minimise the alternations");
        hints.push(Problem::new(Code::FewerBlocks, heading, message));
    }
    hints
}

fn irrelevant_sign(variables: &dyn Variables, position: usize) -> Option<Problem> {
    let theorem = ruling(variables, position, Step::Flip).ok()?.theorem();
    let mut hint =
        Problem::new(Code::IrrelevantSign, variables.head(position).sign, irrelevance(variables, position, theorem));
    // Only equations have neighbours that a reader sees.
    if variables.equations().is_some() && flip_removes_alternation(variables.system().signs, position) {
        hint.severity = Severity::Information;
        hint.message += "; flipping it removes an alternation";
    }
    Some(hint)
}
