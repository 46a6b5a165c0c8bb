//! The examples of the paper's section 7, from the files in `examples/`.

use crate::Subject;
use fes_ide::{ActionKind, Code, Format};
use std::collections::BTreeSet;

fn example(name: &str) -> Subject {
    let text = std::fs::read_to_string(format!("{}/../../examples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    Subject::new(
        &text.lines().filter(|line| !line.is_empty() && !line.starts_with('%')).collect::<Vec<_>>().join("\n"),
        Format::Paper,
    )
}

fn true_variables(subject: &Subject) -> String {
    subject.solution().into_iter().filter(|(_, value)| *value).map(|(name, _)| name).collect()
}

fn irrelevant(subject: &Subject) -> String {
    let hints = subject.analysis.diagnostics().into_iter().filter(|hint| hint.code == Code::IrrelevantSign);
    hints.map(|hint| &subject.text[usize::from(hint.range.end()) + 1..][..1]).collect()
}

/// Every text that actions of these kinds lead to.
fn reachable(start: &Subject, kinds: &[ActionKind]) -> BTreeSet<String> {
    let mut seen = BTreeSet::from([start.text.clone()]);
    let mut stack = vec![start.text.clone()];
    while let Some(text) = stack.pop() {
        let subject = Subject::unsolved(&text, Format::Paper);
        let actions =
            (0..4).flat_map(|position| subject.actions(position)).filter(|action| kinds.contains(&action.kind));
        stack.extend(actions.map(|action| subject.after(&action)).filter(|next| seen.insert(next.clone())));
    }
    seen.into_iter().map(|text| text.split("\ninit").next().unwrap().to_owned()).collect()
}

/// Applies, in the named equation, the action whose title starts with the words.
fn work(mut subject: Subject, steps: &[(&str, &str)]) -> String {
    for (name, words) in steps {
        let actions = subject.actions(subject.analysis.variable_named(name).unwrap());
        let action = actions
            .iter()
            .find(|action| action.title.starts_with(words))
            .unwrap_or_else(|| panic!("no {words} in {}", subject.text));
        subject = Subject::unsolved(&subject.after(action), Format::Paper);
    }
    subject.text
}

#[test]
fn solutions_and_irrelevant_signs() {
    let b8 = Subject::new(&example("signs.fes").text.replace("μ Z", "ν Z"), Format::Paper);
    let rows = [
        (example("unfold.fes"), "XY", "X"),
        (example("gauss.fes"), "", "Z"),
        (example("self-unfold.fes"), "Y", ""),
        (example("migrate.fes"), "WZ", "YW"),
        (example("signs.fes"), "", "YW"),
        (b8, "", "YW"),
    ];
    for (subject, solution, signs) in rows {
        assert_eq!(
            (true_variables(&subject).as_str(), irrelevant(&subject).as_str()),
            (solution, signs),
            "{}",
            subject.text
        );
    }
}

#[test]
fn b1_does_not_unfold_to_b2() {
    assert!(example("unfold.fes").actions(1).iter().all(|action| action.kind != ActionKind::Unfold));
    assert_eq!(true_variables(&Subject::new("ν Y = X μ X = X", Format::Paper)), "");
}

#[test]
fn b3_reaches_b4_and_b5_but_not_b6() {
    let texts = reachable(
        &example("migrate.fes"),
        &[ActionKind::Swap, ActionKind::Migrate, ActionKind::Split, ActionKind::FlipSign, ActionKind::Minimise],
    );
    let b6 = "μ X = Y\nμ Y = X\nμ W = Z\nν Z = W";
    assert!(
        texts.contains("μ X = Y\nν Z = W\nμ Y = X\nμ W = Z") && texts.contains("ν Z = W\nμ X = Y\nμ Y = X\nμ W = Z")
    );
    assert!(!texts.contains(b6));
    assert_eq!(true_variables(&Subject::new(b6, Format::Paper)), "");
}

#[test]
fn b7_reaches_b9_but_not_b8() {
    let b7 = example("signs.fes");
    let texts = reachable(&b7, &[ActionKind::FlipSign]);
    assert!(texts.contains(&b7.text.replace('ν', "μ")) && !texts.contains(&b7.text.replace("μ Z", "ν Z")));
    assert_eq!(work(example("signs.fes"), &[("X", "Minimise")]), b7.text.replace('ν', "μ"));
}

#[test]
fn gauss_elimination_by_actions_alone() {
    let backwards = [("Y", "Unfold Z"), ("X", "Unfold Z"), ("X", "Simplify"), ("X", "Unfold Y")];
    assert_eq!(work(example("gauss.fes"), &backwards), "μ X = Y ∧ X\nν Y = Y ∧ X\nμ Z = Y ∧ X");
    let forwards = [
        ("X", "Eliminate"),
        ("X", "Simplify"),
        ("Y", "Unfold X"),
        ("Y", "Simplify"),
        ("Z", "Unfold X"),
        ("Z", "Simplify"),
    ];
    assert_eq!(work(example("gauss.fes"), &[&backwards[..], &forwards].concat()), "μ X = ⊥\nν Y = ⊥\nμ Z = ⊥");
}

#[test]
fn unfolding_a_variable_in_itself_by_actions_alone() {
    let first = [("X", "Unfold X"), ("X", "Simplify")];
    assert_eq!(work(example("self-unfold.fes"), &first), "ν Y = X(⊤)\nμ X(b: Bool) = Y ∨ X(b)");
    let rest = [("Y", "Unfold X"), ("Y", "Eliminate"), ("Y", "Simplify"), ("X", "Unfold Y"), ("X", "Simplify")];
    assert_eq!(work(example("self-unfold.fes"), &[&first[..], &rest].concat()), "ν Y = ⊤\nμ X(b: Bool) = ⊤");
}
