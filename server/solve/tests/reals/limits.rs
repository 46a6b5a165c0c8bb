//! Budgets, and the bounds that are proved within them.

use crate::{AMPLE, answer, answer_within, check_all, input, solve};
use fes_solve::{Budget, Control, Unknown};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

/// The sum of `1 / (2^n * (n + 1))` is twice the logarithm of 2, which is 1.386294361119890….
const ENDLESS: &str = "pres mu X(n: Nat) = val(0) || val(2) && (val(1 / (n + 1)) + val(1/2) * X(n + 1)); init X(0);";

#[test]
fn an_infinite_system_gets_bounds() {
    let expected =
        "the limit of 99 states was reached; the value is at least 1.38629436111989 and at most 1.3862943611199";
    assert_eq!(answer_within(ENDLESS, &Budget { states: 99, ..AMPLE }), expected);
    let short_of_memory = solve(ENDLESS, &Budget { memory: 1 << 20, ..AMPLE }).unwrap_err();
    assert_eq!(short_of_memory.bounds().unwrap().reason, Unknown::Memory(1 << 20));
    assert!(short_of_memory.is_budget());
    assert_eq!(solve(ENDLESS, &Budget { time: Duration::ZERO, ..AMPLE }), Err(Unknown::Time(Duration::ZERO)));
}

#[test]
fn a_finite_part_may_decide() {
    assert_eq!(answer("pres mu X(n: Nat) = val(5000) && (val(n) || X(n + 1)); init X(0);"), "5000");
}

#[test]
fn what_is_undecided_leaves_bounds() {
    check_all(
        "mu X = val(1) || val(3/2) && Free; ==> the answer depends on the free variable `Free`; the value is at least 1 and at most 3/2
        mu X = val(2) && val(1 / 0); ==> no rule gives `1 / 0` a value; the value is at most 2
        mu X = -Y; mu Y = Free || val(2); ==> the answer depends on the free variable `Free`; the value is at most -2
        mu X = val(1) || val(0) && Free; ==> 1
        mu X = Free; ==> the answer depends on the free variable `Free`",
    );
}

#[test]
fn numbers_that_grow_too_long_leave_bounds() {
    let text =
        "pres mu X(n: Nat) = val(0) || (val(1) + val(1/2 + 1 / exp(3, 9000 + n)) * X((n + 1) mod 40)); init X(0);";
    let reason = solve(text, &AMPLE).unwrap_err();
    let bounds = reason.bounds().unwrap();
    assert_eq!(bounds.reason, Unknown::HugeNumber);
    assert_eq!(bounds.to_string(), "at least 1.99999999999999 and at most 2.00000000000001");
}

#[test]
fn cancelling_stops_exploring_and_solving() {
    let grid = "pres mu X(x, y: Int) = val(0) || val(x == 40) && val(1) || val(0 < x && x < 40) && (
        val(1/3) * X(x + 1, y) + val(1/3) * X(x - 1, (y + x) mod 41) + val(1/3) * X(x, (2 * y + 1) mod 41)); init X(9, 0);";
    let sum = "pres mu X = sum n: Nat. val(if(n < 1000000000000, n mod 2, 0)); init X;";
    let run = |text, patience| {
        let polls = AtomicUsize::new(0);
        let control = Control { cancelled: &|| polls.fetch_add(1, Relaxed) > patience, ..Control::NONE };
        (input(text).solver().solve(&AMPLE, &control), polls.into_inner())
    };
    let needed = run(grid, usize::MAX).1;
    for (text, patience) in [(ENDLESS, 20), (sum, 20)].into_iter().chain((1..8).map(|part| (grid, needed * part / 8))) {
        let (answer, polls) = run(text, patience);
        let reason = answer.unwrap_err();
        assert_eq!(reason.bounds().map_or(&reason, |bounds| &bounds.reason), &Unknown::Cancelled, "{text}");
        assert!(polls < patience + 10, "{text}");
    }
}
