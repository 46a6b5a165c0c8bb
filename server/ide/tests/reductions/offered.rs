//! Where the condition of an action holds, it is offered, and nowhere else.

use crate::semantics::Lattice;
use crate::{Subject, random};
use fastrand::Rng;
use fes_ide::{ActionKind, Code, TextRange};
use fes_syntax::ast::Instance;
use fes_syntax::{Dialect, Item, Kind};
use std::collections::BTreeSet;

fn subjects(seeds: u64) -> impl Iterator<Item = Subject> {
    let lattices = [Lattice::Booleans, Lattice::Sets, Lattice::Reals];
    (0..seeds)
        .zip(lattices.into_iter().flat_map(|lattice| [lattice; 3]).cycle())
        .map(|(seed, lattice)| Subject::new(&random::system(seed, lattice), lattice.dialect()))
}

/// Each parameter with its place, its sort, and whether a chain of arguments leads from it to a condition.
fn parameters(subject: &Subject) -> Vec<(TextRange, String, bool)> {
    let (mut all, mut feeds, mut matters) = (Vec::new(), Vec::new(), BTreeSet::new());
    let (items, mut start) = (Item::parse_all(&subject.text, subject.dialect), 0);
    for item in &items {
        let offset = fes_ide::offset(start);
        start += item.text().len();
        let Some(root) = item.whole().root().and_then(fes_syntax::ast::Equation::cast) else { continue };
        for (index, (parameter, sort)) in root.declared().enumerate() {
            let key = (root.name().text(), index);
            all.push((key, parameter.range() + offset, sort.text().to_owned()));
            for (name, _) in root.references().into_iter().filter(|(_, declaration)| *declaration == Some(parameter)) {
                let call = name.ancestors().find_map(Instance::cast).filter(|call| call.name().text().starts_with('X'));
                match call {
                    Some(call) => feeds.push((
                        key,
                        (call.name().text(), call.arguments().position(|part| part.contains(name)).unwrap()),
                    )),
                    None => _ = matters.insert(key),
                }
            }
        }
    }
    while feeds.iter().any(|(from, to)| matters.contains(to) && matters.insert(*from)) {}
    all.into_iter().map(|(key, range, sort)| (range, sort, matters.contains(&key))).collect()
}

#[test]
fn a_parameter_fades_and_can_go_just_if_no_condition_depends_on_it() {
    let mut fed = 0;
    for subject in subjects(600) {
        let hints = subject.analysis.diagnostics();
        for (range, sort, matters) in parameters(&subject) {
            let hint = hints
                .iter()
                .find(|hint| hint.range == range && matches!(hint.code, Code::UnusedParameter | Code::IdleParameter));
            let offered = |kind| !subject.at(TextRange::empty(range.start()), &[kind]).is_empty();
            assert_eq!(
                [hint.is_some(), offered(ActionKind::RemoveParameter)],
                [!matters; 2],
                "{range:?} in\n{}",
                subject.text
            );
            assert!(sort == "Nat" || offered(ActionKind::Instantiate), "{range:?} in\n{}", subject.text);
            fed += usize::from(hint.is_some_and(|hint| hint.code == Code::IdleParameter));
        }
    }
    assert!(fed > 100, "{fed}");
}

#[test]
fn an_equation_can_go_just_if_it_is_hinted_as_unreached() {
    for subject in subjects(300) {
        let hints = subject.analysis.diagnostics();
        for entry in subject.analysis.outline("X", 9) {
            let is_hinted =
                hints.iter().any(|hint| hint.code == Code::UnreachableEquation && hint.range == entry.name_range);
            assert_eq!(
                !subject.at(entry.name_range, &[ActionKind::RemoveEquation]).is_empty(),
                is_hinted,
                "{}",
                subject.text
            );
        }
    }
}

#[test]
fn every_quantifier_over_a_small_sort_can_be_written_out() {
    for subject in subjects(200) {
        for quantifier in ["forall ", "exists ", "inf ", "sup "] {
            for (at, _) in subject
                .text
                .split("init")
                .next()
                .unwrap()
                .match_indices(quantifier)
                .filter(|_| !subject.text.contains('%'))
            {
                let at = at + quantifier.len();
                let offered = subject.at(fes_ide::span(at..at), &[ActionKind::Instantiate]);
                assert_eq!(
                    offered.is_empty(),
                    subject.text[at + 1..].starts_with(": Nat"),
                    "{at} in\n{}",
                    subject.text
                );
            }
        }
    }
}

#[test]
fn every_subformula_but_a_guard_can_be_extracted_and_unfolded_again() {
    let (mut all, mut withheld) = (0, 0);
    for subject in subjects(60) {
        for (range, is_factor) in subject.subformulas().into_iter().filter(|(range, _)| range.len() > 1.into()) {
            let offered = subject.at(range, &[ActionKind::Extract]);
            // A condition may have to stay as a guard.
            let is_condition = subject.text[range].contains("val(") || !subject.text[range].contains(['X', 'F']);
            (all, withheld) = (all + 1, withheld + usize::from(offered.is_empty() && !is_factor));
            let is_right = offered.len() == usize::from(!is_factor) || is_condition && offered.is_empty();
            assert!(is_right, "{} in\n{}", &subject.text[range], subject.text);
            for action in offered {
                let unfoldings =
                    subject.after(&action).at(TextRange::empty(action.new_name.unwrap()), &[ActionKind::Unfold]);
                let name = action.title.split(' ').nth(3).unwrap();
                assert!(unfoldings[0].title.starts_with(&format!("Unfold {name} ")), "{}", subject.text);
            }
        }
    }
    assert!(withheld < all / 4, "{withheld} of {all}");
}

#[test]
fn reduce_is_offered_just_if_it_changes_something_and_leaves_nothing_to_do() {
    let mut unchanged = 0;
    for subject in subjects(400) {
        let reduced = Subject::new(&subject.analysis.reduce().unwrap().text, subject.dialect);
        let is_offered = subject.actions().iter().any(|action| action.kind == ActionKind::Reduce);
        assert_eq!(is_offered, reduced.text != subject.text, "{}", subject.text);
        let removals =
            [ActionKind::Reduce, ActionKind::RemoveEquation, ActionKind::RemoveParameter, ActionKind::InlineParameter];
        assert!(reduced.actions().iter().all(|action| !removals.contains(&action.kind)), "{}", reduced.text);
        unchanged += usize::from(!is_offered);
    }
    assert!(unchanged > 20, "{unchanged}");
}

/// A control parameter `s` guards each step, which keeps or sets the data `c` and `d`.
#[test]
fn values_are_found_as_by_exploring_the_states() {
    let mut found = [0; 3];
    for seed in 0..400 {
        let mut random = Rng::with_seed(seed);
        let mut step = || {
            (
                random.u8(3..9),
                random.u8(3..9),
                [None, None, Some([0, 0]), Some([1, 1]), Some([0, 1])][random.usize(..5)],
            )
        };
        let steps: Vec<(u8, u8, Option<[u8; 2]>)> = (0..7).map(|_| step()).collect();
        let (mut states, mut pending) = (BTreeSet::new(), vec![(3, [0, 0])]);
        while let Some((s, data)) = pending.pop() {
            let next = steps.iter().filter(|step| step.0 == s).map(|&(_, to, set)| (to, set.unwrap_or(data)));
            pending.extend(states.insert((s, data)).then_some(next).into_iter().flatten());
        }
        let operands = steps.iter().zip(seed..).map(|(&(from, to, set), shape)| {
            let call = set.map_or(format!("X({to}, c, d)"), |[c, d]| format!("X({to}, {c}, {d})"));
            let guards = [
                "val(s == _) => #",
                "# || val(_ != s)",
                "!val(s <= _ && _ <= s) || #",
                "forall k: Nat. val(k == s && k == _) => #",
            ];
            format!("({})", guards[shape as usize % 4].replace('_', &from.to_string()).replace('#', &call))
        });
        let text =
            format!("pbes nu X(s, c, d: Nat) = {};\ninit X(3, 0, 0);", operands.collect::<Vec<_>>().join(" && "));
        let titles: Vec<String> =
            Subject::new(&text, Dialect::Mcrl2).actions().into_iter().map(|action| action.title).collect();
        let controls = states.iter().map(|state| state.0).collect::<BTreeSet<_>>().len();
        let is_constant = states.iter().all(|(_, [c, _])| *c == 0);
        let conditions = [
            ("Inline the parameter c of X: always 0 ".to_owned(), is_constant),
            (
                "Inline the parameter d of X: always c ".to_owned(),
                !is_constant && states.iter().all(|(_, [c, d])| c == d),
            ),
            (format!("Instantiate the parameter s of X: {controls} equations"), controls > 1),
        ];
        for ((title, holds), count) in conditions.into_iter().zip(&mut found) {
            assert_eq!(titles.iter().any(|offered| offered.starts_with(&title)), holds, "{title} in\n{text}");
            *count += usize::from(holds);
        }
    }
    assert!(found.iter().all(|&count| count > 20), "{found:?}");
}

/// The checker finds the flow through the holes of a large equation by other means.
#[test]
fn a_large_equation_has_the_same_idle_parameters() {
    for subject in subjects(120).filter(|subject| !subject.text.contains('%')) {
        let idle = |subject: &Subject| -> Vec<String> {
            let hints = subject.analysis.diagnostics().into_iter().filter(|hint| hint.code == Code::IdleParameter);
            hints.map(|hint| hint.message).collect()
        };
        let mut text = String::new();
        for item in Item::parse_all(&subject.text, subject.dialect) {
            let is_equation = item.whole().root().is_some_and(|root| root.kind() == Kind::Equation);
            let padding = " ".repeat(if is_equation { 2_000 } else { 0 });
            text += &item.text().replace('(', &format!("({padding}"));
        }
        assert_eq!(idle(&Subject::new(&text, subject.dialect)), idle(&subject), "{}", subject.text);
    }
}
