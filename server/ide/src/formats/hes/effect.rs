//! Finds the occurrences that cannot change a formula's value, as `Y` in `X /\ (X \/ Y)`.

use super::token::Operator;
use super::tree::{Expr, Kind, Level};
use fes_syntax::TextRange;

/// Beyond this many different atoms, only constants are looked at.
const MAX_ATOMS: usize = 12;

/// Adds the ranges of the parts without effect.
pub(super) fn idle_parts(text: &str, formula: &Expr, found: &mut Vec<TextRange>) {
    let mut atoms = Vec::new();
    collect(formula, &mut atoms, found);
    // The scope is one throughout, so equal texts mean the same.
    let mut different: Vec<&str> = atoms.iter().map(|atom| &text[atom.range]).collect();
    different.sort_unstable();
    different.dedup();
    let needs_table = different.len() < atoms.len() && different.len() <= MAX_ATOMS;
    let table = needs_table.then(|| truth_table(text, formula, &different));
    for atom in atoms {
        let is_idle =
            table.as_ref().zip(different.binary_search(&&text[atom.range]).ok()).is_some_and(|(table, index)| {
                let mut words = table.iter().enumerate();
                match LOW_ATOMS.get(index) {
                    Some(&mask) => words.all(|(_, word)| (word & mask) >> (1 << index) == word & !mask),
                    None => words.all(|(at, &word)| word == table[at ^ 1 << (index - LOW_ATOMS.len())]),
                }
            });
        match atom.kind {
            _ if is_idle => found.push(atom.range),
            Kind::Quantifier { .. } => idle_parts(text, &atom.parts[0], found),
            _ => {}
        }
    }
}

fn is_connective(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Brackets | Kind::Not) || (Level::Iff..=Level::And).contains(&expr.level())
}

fn collect<'a>(expr: &'a Expr, atoms: &mut Vec<&'a Expr>, constants: &mut Vec<TextRange>) {
    match expr.constant {
        Some(_) => constants.push(expr.range),
        None if is_connective(expr) => expr.parts.iter().for_each(|part| collect(part, atoms, constants)),
        None => atoms.push(expr),
    }
}

/// Within a word of a truth table, the valuations in which each of the first atoms holds.
const LOW_ATOMS: [u64; 6] = {
    let (mut masks, mut index) = ([0; 6], 0);
    while index < masks.len() {
        masks[index] = !(u64::MAX / ((1 << (1 << index)) + 1));
        index += 1;
    }
    masks
};

/// One bit for each valuation of the sorted atoms.
fn truth_table(text: &str, expr: &Expr, atoms: &[&str]) -> Vec<u64> {
    let words = 0..1_usize << atoms.len().saturating_sub(LOW_ATOMS.len());
    let all = |value: bool| if value { u64::MAX } else { 0 };
    if let Some(value) = expr.constant {
        return vec![all(value); words.len()];
    }
    if !is_connective(expr) {
        let index = atoms.partition_point(|&atom| atom < &text[expr.range]);
        let word =
            |at: usize| LOW_ATOMS.get(index).copied().unwrap_or_else(|| all(at >> (index - LOW_ATOMS.len()) & 1 == 1));
        return words.map(word).collect();
    }
    let combine = |(a, b): (u64, u64)| match expr.kind {
        Kind::Binary(Operator::And) => a & b,
        Kind::Binary(Operator::Or) => a | b,
        Kind::Binary(Operator::Implies) => !a | b,
        _ => !(a ^ b),
    };
    let tables = expr.parts.iter().map(|part| truth_table(text, part, atoms));
    let table = tables.reduce(|a, b| a.into_iter().zip(b).map(combine).collect()).unwrap_or_default();
    if matches!(expr.kind, Kind::Not) { table.into_iter().map(|word| !word).collect() } else { table }
}
