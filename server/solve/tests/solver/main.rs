//! The solver's tests, in one binary.

mod corpus;
mod data;
mod explain;
mod games;
mod globs;
mod limits;
mod modal;
mod oracle;
mod peers;
mod properties;
mod quantifiers;
mod rules;
mod symbolic;
mod symbols;

use fes_data::{Body, FormulaKind, TypedSystem};
use fes_solve::{Budget, Control, Decided, Instantiation, Lts, Unknown};
use fes_syntax::Dialect;

/// No time limit, so that no test depends on the machine's speed.
const AMPLE: Budget = Budget { states: 3_000_000, memory: 2 << 30, ..Budget::UNLIMITED };

fn system_in(dialect: Dialect, text: &str) -> TypedSystem {
    fes_data::check_text(text, dialect).unwrap_or_else(|error| panic!("{error}\nin {text}"))
}

fn system(text: &str) -> TypedSystem {
    system_in(Dialect::Mcrl2, text)
}

fn init(system: &TypedSystem) -> &Body {
    system.init.as_ref().expect("the system has an init")
}

fn variable(index: usize) -> Body {
    Body { locals: vec![], formula: FormulaKind::Instance(index, vec![]).into() }
}

fn solver(system: &TypedSystem) -> Instantiation<'_> {
    Instantiation { system, lts: None }
}

fn truths(decided: Decided) -> Vec<Result<bool, Unknown>> {
    decided.answers.into_iter().map(|answer| Ok(answer?.value.as_bool().unwrap())).collect()
}

fn decide(system: &TypedSystem, lts: Option<&Lts>, goals: &[Body]) -> Decided {
    Instantiation { system, lts }.decide(goals, &AMPLE, &Control::NONE)
}

fn solve_init(system: &TypedSystem, budget: &Budget) -> Result<bool, Unknown> {
    truths(solver(system).decide(std::slice::from_ref(init(system)), budget, &Control::NONE)).remove(0)
}

/// `true`, `false`, or the reason why it is neither.
fn answer(text: &str) -> String {
    solve_init(&system(text), &AMPLE).map_or_else(|why| why.to_string(), |value| value.to_string())
}

fn with_condition(spec: &str, condition: &str) -> String {
    format!("{spec} pbes nu X = val({condition}); init X;")
}

/// Checks that each line of `conditions` is true, and that its negation is false.
#[track_caller]
fn all_hold(spec: &str, conditions: &str) {
    let mut wrong = Vec::new();
    for condition in conditions.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let found = [condition.into(), format!("!({condition})")]
            .map(|condition: String| answer(&with_condition(spec, &condition)));
        symbolic::never_refutes(spec, condition);
        if found != ["true", "false"] {
            wrong.push(format!("{condition}: {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
