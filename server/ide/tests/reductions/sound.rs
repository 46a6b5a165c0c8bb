//! What is offered keeps what its title says, by the literal semantics and by mCRL2.

use crate::semantics::{Lattice, Solved};
use crate::{KINDS, Subject, mcrl2, random};
use fes_data::Sort;
use fes_ide::{Action, ActionKind};
use std::collections::BTreeMap;

/// The actions at every cursor, and the extraction of some subformulas.
fn actions(subject: &Subject, seed: u64) -> Vec<Action> {
    let selections = subject.subformulas().into_iter().skip(seed as usize % 7).step_by(7);
    let extractions = selections.flat_map(|(range, _)| subject.at(range, &[ActionKind::Extract]));
    subject.actions().into_iter().chain(extractions).collect()
}

/// Compares each variable that is left, or its instances, at every point. Gives the number of those.
fn compare_tables(old: &Solved, new: &Solved, context: &str) -> usize {
    let position = |name: &str| new.system.equations.iter().position(|equation| equation.name == name);
    let mut compared = 0;
    for (at, equation) in old.system.equations.iter().enumerate() {
        for (point, value) in old.table(at) {
            let arguments = old.parameters(at).iter().zip(&point);
            let instance = arguments.clone().find_map(|(parameter, &value)| {
                let words = if parameter.sort == Sort::Bool { &["false", "true"][..] } else { &["a", "b", "c"] };
                let instance = position(&format!("{}_{}", equation.name, words[value as usize]))?;
                new.parameters(instance).iter().all(|other| other.name != parameter.name).then_some(instance)
            });
            let Some(target) = instance.or(position(&equation.name)) else { continue };
            let by_name =
                new.parameters(target).iter().map(|own| Some(*arguments.clone().find(|(old, _)| *old == own)?.1));
            if let Some(projected) = by_name.collect::<Option<Vec<i64>>>() {
                assert_eq!(new.at(target, &projected), value, "{}{point:?}: {context}", equation.name);
                compared += 1;
            }
        }
    }
    compared
}

fn keeps_the_solution(lattice: Lattice, seeds: u64) {
    let (mut applied, mut points) = (BTreeMap::new(), 0);
    for seed in 0..seeds {
        let subject = Subject::new(&random::system(seed, lattice), lattice.dialect());
        let solutions = [false, true].map(|free| Solved::new(&subject.text, lattice, free));
        for action in actions(&subject, seed) {
            let after = subject.after(&action).text;
            let context = format!("{}\n{}\ngives\n{after}", action.title, subject.text);
            for (old, free) in solutions.iter().zip([false, true]) {
                let new = Solved::new(&after, lattice, free);
                assert_eq!(old.init(), new.init(), "{context}");
                points += if action.title.contains("keeps only") { 0 } else { compare_tables(old, &new, &context) };
            }
            let mut comments = fes_syntax::comments(&subject.text).map(|range| &subject.text[range]);
            assert_eq!(comments.find(|comment| !after.contains(comment)), None, "{context}");
            *applied.entry(action.kind.name()).or_insert(0) += 1;
        }
    }
    assert!(applied.len() == KINDS.len() && applied.values().all(|&count| count > seeds / 10), "{applied:?}");
    assert!(points > 50 * seeds as usize, "{points}");
}

#[test]
fn on_predicates() {
    keeps_the_solution(Lattice::Booleans, 300);
}

#[test]
fn on_sets_of_states() {
    keeps_the_solution(Lattice::Sets, 150);
}

#[test]
fn on_the_reals() {
    keeps_the_solution(Lattice::Reals, 150);
}

#[test]
fn mcrl2_reads_the_results_and_solves_them_alike() {
    let systems = (0..24).map(|seed| (seed, if seed % 4 == 0 { Lattice::Reals } else { Lattice::Booleans }));
    for (seed, lattice) in systems.filter(|_| mcrl2::is_installed()) {
        let subject = Subject::new(&random::system(seed, lattice), lattice.dialect());
        let answer = |text: &str| {
            let compiled =
                mcrl2::compile(text).unwrap_or_else(|error| panic!("{error} in\n{text}\nfrom\n{}", subject.text));
            (lattice == Lattice::Booleans).then(|| mcrl2::solve(&compiled)).flatten()
        };
        let expected = answer(&subject.text);
        for action in actions(&subject, seed) {
            let found = answer(&subject.after(&action).text);
            assert!(
                found == expected || expected.is_none(),
                "{}
{}",
                action.title,
                subject.text
            );
        }
    }
}
