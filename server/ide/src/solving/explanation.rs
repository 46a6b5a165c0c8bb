//! Puts a play into words, and evidence into a file's text.

use crate::wording::arrows;
use fes_solve::{Ending, Evidence, Explanation, Fact, Ground, Move, Value};
use fes_syntax::TextRange;
use std::collections::BTreeSet;
use std::fmt::Write;

/// Why a system has its value. All of it is plain text, a line each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Why {
    pub steps: Vec<Step>,
    pub conclusions: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub text: String,
    /// The name of the variable in the operand that was taken.
    pub operand: Option<TextRange>,
}

impl Why {
    /// `place` gives the line and column of an operand.
    pub fn text(&self, place: impl Fn(TextRange) -> (usize, usize)) -> String {
        let spelt = |(line, column)| format!("line {line}:{column}");
        let places: Vec<String> =
            self.steps.iter().map(|step| step.operand.map(&place).map(spelt).unwrap_or_default()).collect();
        let digits = self.steps.len().to_string().len();
        let width = places.iter().map(String::len).max().filter(|&width| width > 0).map_or(0, |width| width + 2);
        let steps = self.steps.iter().zip(&places).zip(1..);
        let steps = steps.map(|((step, place), number)| format!("  {number:digits$}. {place:width$}{}\n", step.text));
        steps.chain(self.conclusions.iter().map(|line| format!("{line}\n"))).collect()
    }
}

/// `operands` has a place for each move.
pub(super) fn why(explanation: &Explanation, operands: Vec<Option<TextRange>>, start: &str) -> Why {
    let Explanation { solution, path, moves, ending, opponent_had_choices } = explanation;
    let (value, is_true) = (&solution.value, solution.value.as_bool() == Some(true));
    let by_itself = || format!("{}{} is {value} by itself.", start[..1].to_uppercase(), &start[1..]);
    let (last, conclusion) = match ending {
        Ending::Constant if path.is_empty() => (None, by_itself()),
        Ending::Constant if actions(&moves[path.len()..]).is_empty() => {
            (None, format!("The right-hand side of the last step is {value}."))
        }
        Ending::Constant => {
            (Some(value.to_string()), format!("After that action, what remains of the right-hand side is {value}."))
        }
        Ending::Loop { start, variable, sign } => (
            Some(format!("back to step {}", start + 1)),
            format!("The earliest equation on this loop is `{sign} {variable}`, so the loop is {value}."),
        ),
        Ending::Equations { remarks } => {
            let steps = path.iter().zip(operands).map(|(text, operand)| Step { text: text.clone(), operand });
            return Why { steps: steps.collect(), conclusions: remarks.clone() };
        }
        Ending::Proof(facts) => {
            let step = |((instance, fact), operand): ((&String, &Fact), _)| Step {
                text: stated(instance, fact, value),
                operand,
            };
            let conclusion = match facts.len() {
                0 => by_itself(),
                _ => format!("So {start} is {value}. Z3 has checked each step."),
            };
            return Why {
                steps: path.iter().zip(facts).zip(operands).map(step).collect(),
                conclusions: vec![conclusion],
            };
        }
        Ending::GameLoop { start, priority } => {
            let winner = if is_true { "even" } else { "odd" };
            let conclusions = vec![
                format!("  {}", arrows(&[&path[..], &path[*start..=*start]].concat())),
                format!(
                    "The highest priority on the loop is {priority}, so {winner} wins, and does so against any other moves too."
                ),
            ];
            return Why { steps: Vec::new(), conclusions };
        }
    };
    let step = |((target, way), operand): ((&String, &Move), _)| {
        let parts: Vec<&str> = way.actions.iter().flatten().chain([target]).map(String::as_str).collect();
        Step { text: parts.join(" → "), operand }
    };
    let mut conclusions = vec![conclusion];
    if *opponent_had_choices {
        let operands = if is_true { "conjunctions" } else { "disjunctions" };
        conclusions.push(format!("The other operands of the {operands} on the way are {value} too."));
    }
    conclusions.extend(trace(moves, ending));
    Why { steps: path.iter().chain(&last).zip(moves).zip(operands).map(step).collect(), conclusions }
}

fn stated(instance: &str, Fact { condition, ground, .. }: &Fact, value: &Value) -> String {
    let region = match condition {
        Some(condition) => format!(" where {}", condition.text),
        None if instance.ends_with(')') => " for all arguments".to_owned(),
        None => String::new(),
    };
    let reason = match ground {
        Ground::Definition => "by its right-hand side".to_owned(),
        Ground::Invariant => "that is an invariant, which every step keeps".to_owned(),
        Ground::FewSteps => "its loop ends within a fixed number of steps".to_owned(),
        Ground::Ranks(ranks) => match &ranks[..] {
            [rank] => format!("each loop that must end does, as {rank} falls on it and has a lower bound"),
            _ => format!(
                "each loop that must end does, as one of {} falls on it and has a lower bound",
                ranks.join(", ")
            ),
        },
        Ground::Counter { factor, constant } => {
            format!(
                "that is an invariant, in which @steps counts down from {factor} * (the largest argument, without its sign) + {constant}"
            )
        }
    };
    format!("{instance} is {value}{region}: {reason}")
}

/// As mCRL2 writes a sequence.
fn actions(moves: &[Move]) -> String {
    moves.iter().flat_map(|way| way.actions.iter().flatten()).map(String::as_str).collect::<Vec<_>>().join(" . ")
}

/// Nothing unless the actions of every move are known.
fn trace(moves: &[Move], ending: &Ending) -> Option<String> {
    moves.iter().all(|way| way.actions.is_some()).then_some(())?;
    let (stem, cycle) = moves.split_at(if let Ending::Loop { start, .. } = ending { start + 1 } else { moves.len() });
    Some(match (actions(stem), actions(cycle)) {
        (stem, cycle) if stem.is_empty() && cycle.is_empty() => "Trace: no action is taken".to_owned(),
        (stem, cycle) if cycle.is_empty() => format!("Trace: {stem}"),
        (stem, cycle) if stem.is_empty() => format!("Trace, for ever: {cycle}"),
        (stem, cycle) => format!("Trace: {stem}, and then for ever: {cycle}"),
    })
}

/// In Aldebaran format. mCRL2's notation has no quotes, so a label needs no escapes.
pub(super) fn aut(Evidence { states, labels, transitions, .. }: &Evidence) -> String {
    let mut text = format!("des (0,{},{states})\n", transitions.len());
    for &[source, label, target] in transitions {
        writeln!(text, "({source},\"{}\",{target})", labels[label as usize]).expect("a string takes any text");
    }
    text
}

/// `lps2pbes` joins the names of a multi-action with `_`, and nothing tells that from one name.
pub(super) fn multi_action_note(evidence: &Evidence) -> Option<String> {
    let names = evidence.labels.iter().filter_map(|label| label.split('(').next());
    let doubtful: BTreeSet<&str> = names.filter(|name| name.trim_matches('_').contains('_')).collect();
    let example = doubtful.first()?;
    Some(format!("A name such as `{example}` is written as one action; the file would record a multi-action alike."))
}
