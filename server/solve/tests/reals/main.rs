//! The tests of the solver for real equation systems, in one binary.

mod corpus;
mod large;
mod limits;
mod operators;
mod oracle;
mod properties;

use fes_solve::{Answer, Budget, Control, Input};
use fes_syntax::Dialect;

/// No time limit, so that no test depends on the machine's speed.
const AMPLE: Budget = Budget { states: 3_000_000, memory: 2 << 30, ..Budget::UNLIMITED };

fn input(text: &str) -> Input {
    Input::Reals(fes_data::check_text(text, Dialect::Paper).unwrap_or_else(|error| panic!("{error}\nin {text}")))
}

fn solve(text: &str, budget: &Budget) -> Answer {
    input(text).solver().solve(budget, &Control::NONE)
}

/// The value, or the reason why there is none.
fn answer_within(text: &str, budget: &Budget) -> String {
    solve(text, budget).map_or_else(|why| why.to_string(), |solution| solution.value.to_string())
}

fn answer(text: &str) -> String {
    answer_within(text, &AMPLE)
}

/// Each line is a system, `==>` and its answer.
#[track_caller]
fn check_all(lines: &str) {
    let cases = lines.lines().filter(|line| !line.trim().is_empty()).map(|line| line.split_once(" ==> ").expect(line));
    let wrong = cases.filter_map(|(text, expected)| {
        let found = answer(&if text.contains("pres ") { text.to_owned() } else { format!("pres {text}") });
        (found != expected).then(|| format!("{}: {found}", text.trim()))
    });
    assert_eq!(wrong.collect::<Vec<_>>(), Vec::<String>::new());
}
