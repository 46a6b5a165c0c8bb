//! Tells on which choices for a `glob` each goal rests.

use crate::answer::{GlobChoice, GlobChoices};
use fes_data::{Body, Formula, TermKind, TypedSystem};
use fes_eval::Machine;
use rustc_hash::FxHashMap;

/// For each `glob`, the value that it was given, if any.
pub(crate) fn chosen(system: &TypedSystem, machine: &mut Machine) -> Vec<Option<GlobChoice>> {
    let chosen = system.spec.globals.iter().zip(machine.chosen_globals());
    chosen.map(|(glob, value)| Some(GlobChoice { name: glob.name.to_string(), value: value? })).collect()
}

/// For each goal, those of the `chosen` that occur in it or in an equation that it reaches.
/// `chosen` has a place for each `glob`.
pub(crate) fn for_each_goal(system: &TypedSystem, goals: &[Body], chosen: &[Option<GlobChoice>]) -> Vec<GlobChoices> {
    if goals.len() == 1 || chosen.iter().all(Option::is_none) {
        return vec![chosen.iter().flatten().cloned().collect(); goals.len()];
    }
    // The bodies are numbered: first the equations, and then the goals.
    let bodies = system.equations.iter().map(|equation| &equation.body).chain(goals);
    let mut callers = vec![Vec::new(); system.equations.len() + goals.len()];
    let mut readers = vec![Vec::new(); chosen.len()];
    for (index, body) in bodies.enumerate() {
        for_each_use(&body.formula, |used| match used {
            Use::Equation(position) => callers[position].push(index),
            Use::Glob(glob) => readers[glob].push(index),
        });
    }
    let mut reached: Vec<Vec<usize>> = vec![Vec::new(); callers.len()];
    for (glob, mut pending) in readers.into_iter().enumerate().filter(|(glob, _)| chosen[*glob].is_some()) {
        while let Some(body) = pending.pop() {
            if reached[body].last() != Some(&glob) {
                reached[body].push(glob);
                pending.extend(&callers[body]);
            }
        }
    }
    let mut shared: FxHashMap<&[usize], GlobChoices> = FxHashMap::default();
    let choices = |globs: &[usize]| globs.iter().filter_map(|&glob| chosen[glob].clone()).collect();
    let of_goals = reached[system.equations.len()..].iter();
    of_goals.map(|globs| shared.entry(globs).or_insert_with(|| choices(globs)).clone()).collect()
}

enum Use {
    Equation(usize),
    Glob(usize),
}

fn for_each_use(formula: &Formula, mut report: impl FnMut(Use)) {
    formula.instances().for_each(|(position, _)| report(Use::Equation(position)));
    for term in formula.terms() {
        term.visit(&mut |part| {
            if let TermKind::Global(glob) = part.kind {
                report(Use::Glob(glob));
            }
        });
    }
}
