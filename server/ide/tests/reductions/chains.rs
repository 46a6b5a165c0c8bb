//! Chains of actions on wild systems. The gate must pass each, and no solver may lose or change its answer.

use crate::{Subject, mcrl2, wild};
use fes_ide::ActionKind::*;
use fes_ide::{Action, ActionOptions, Budget, Control, TextRange, Value, apply_edits};
use fes_syntax::Dialect;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

const LENGTH: usize = 3;
const SHORT: Duration = Duration::from_secs(1);
const BUDGET: Budget = Budget { states: 2_000, ..Budget::UNLIMITED };

/// Nothing for a text that is not solved, and an error for one that is not read.
type Judge = fn(&str, patience: Duration) -> Result<Option<bool>, String>;

fn by_fes(text: &str, _: Duration) -> Result<Option<bool>, String> {
    let solver = Subject::new(text, Dialect::Mcrl2).analysis.solver(None).map_err(|refusal| format!("{refusal:?}"))?;
    Ok(solver.solve(&BUDGET, &Control::NONE).ok().and_then(|answer| Value::as_bool(&answer.result)))
}

fn by_mcrl2(text: &str, patience: Duration) -> Result<Option<bool>, String> {
    Ok(mcrl2::solve_within(&mcrl2::compile(text)?, patience).and_then(Result::ok))
}

fn actions(subject: &Subject, random: &mut fastrand::Rng) -> Vec<Action> {
    if let Ok(solver) = subject.analysis.solver(None) {
        solver.annotate(&BUDGET);
    }
    let cursors = (0..4).flat_map(|position| subject.analysis.cursors(position)).map(TextRange::empty);
    let selections = random.choose_multiple(subject.subformulas().into_iter().map(|(range, _)| range), 2);
    let mut options = ActionOptions::new(false);
    // These write no terms.
    options.kinds.retain(|kind| ![QuickFix, FlipSign, Swap, Migrate, Split, Minimise].contains(kind));
    let mut seen = BTreeSet::new();
    let all = cursors.chain(selections).flat_map(|range| subject.analysis.actions(range, &options));
    let mut all: Vec<Action> =
        all.filter(|action| action.kind == Extract || seen.insert(action.title.clone())).collect();
    random.shuffle(&mut all);
    let mut counts = BTreeMap::new();
    all.retain(|action| {
        let most = if [Unfold, InlineParameter, Instantiate, Simplify].contains(&action.kind) { 3 } else { 1 };
        *counts.entry(action.kind.name()).and_modify(|count| *count += 1).or_insert(1) <= most
    });
    all
}

fn without_padding(text: &str) -> String {
    text.split_once("pbes").map_or(text, |(_, rest)| rest).replace(&format!("\n% {}", "x".repeat(77)), "")
}

/// `FES_TEST_SEEDS=100..900` tries others.
fn check(judge: Judge, seeds: std::ops::Range<u64>) {
    let chosen = std::env::var("FES_TEST_SEEDS").ok();
    let chosen =
        chosen.as_ref().and_then(|range| range.split_once("..")).map(|(a, b)| a.parse().unwrap()..b.parse().unwrap());
    let (mut applied, mut failures) = (BTreeMap::new(), 0);
    for seed in chosen.unwrap_or(seeds) {
        let (mut text, mut random) = (wild::system(seed), fastrand::Rng::with_seed(seed));
        let (Ok(_), Ok(expected)) = (by_fes(&text, SHORT), judge(&text, SHORT)) else { continue };
        // A busy machine must not look like a solver that does not end.
        let patience = if expected.is_some() { 30 * SHORT } else { Duration::ZERO };
        for _ in 0..LENGTH {
            let (subject, mut results) = (Subject::new(&text, Dialect::Mcrl2), Vec::new());
            for action in actions(&subject, &mut random) {
                let after = subject.analysis.try_edits(&action).map(|edits| apply_edits(&text, &edits));
                let found =
                    after.as_ref().map_err(|refusal| format!("{refusal:?}")).and_then(|after| judge(after, patience));
                *applied.entry(action.kind.name()).or_insert(0) += usize::from(expected.is_some());
                if found.as_ref().is_ok_and(|found| expected.is_none() || *found == expected) {
                    results.extend(after);
                    continue;
                }
                failures += 1;
                let (old, new) = (without_padding(&text), without_padding(&after.unwrap_or_default()));
                println!("== {seed}: {}: {expected:?} became {found:?}\n{old}--\n{new}", action.title);
            }
            text = random.choice(results).unwrap_or(text);
        }
    }
    assert_eq!(failures, 0, "{applied:?}");
    assert!(applied.values().filter(|&&count| count >= 5).count() >= 7, "{applied:?}");
    println!("{applied:?}");
}

#[test]
fn keep_the_answer_of_fes() {
    check(by_fes, 0..60);
}

#[test]
fn keep_the_answer_of_pbessolve() {
    if mcrl2::is_installed() {
        check(by_mcrl2, 0..25);
    }
}
