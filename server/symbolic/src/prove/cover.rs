//! Turns a formula into a disjunction of conjunctions without quantifiers, one model at a time.
//!
//! Each function takes a formula `care`, and its result means something only where that holds.

use super::eliminate::{Side, eliminate};
use super::predicates::Predicates;
use crate::failure::{Failure, Outcome, attempted};
use crate::logic::{Expr, Kind, Op, Relation};
use crate::z3::Smt;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

const MOST_CUBES: usize = 150;
/// An estimate from below may stop at any time, and must where a term is not linear.
const MOST_CUBES_UNDER: usize = 40;
const MOST_CUBES_SIMPLIFIED: usize = 24;
const MOST_ATOMS_POLISHED: usize = 30;

/// A formula without quantifiers that this one implies. Given `predicates`, it has no other atoms.
pub(super) fn over(smt: &mut Smt, formula: &Expr, care: &Expr, predicates: Option<&Predicates>) -> Outcome<Expr> {
    cover(smt, formula, care, Side::Over, predicates)
}

/// A formula without quantifiers on one side of this one. It is equal if the arithmetic is linear and small enough.
pub(super) fn estimate(smt: &mut Smt, formula: &Expr, care: &Expr, side: Side) -> Outcome<Expr> {
    match formula.op() {
        _ if !formula.has_quantifier() => Ok(formula.clone()),
        Op::Forall => Ok(estimate(smt, &formula.not(), care, side.opposite())?.not()),
        Op::Exists => cover(smt, formula, care, side, None),
        _ => each_operand(formula, care, side, |operand, care| estimate(smt, operand, care, side)),
    }
}

/// As [`estimate`], but the outer existential variables stay, with new names that are added to `hidden`.
pub(super) fn opened(smt: &mut Smt, formula: &Expr, care: &Expr, side: Side, hidden: &mut Vec<Expr>) -> Outcome<Expr> {
    match (formula.op(), formula.operands()) {
        (Op::Exists, [variable, body]) => {
            let renamed = Expr::fresh(variable.kind());
            hidden.push(renamed.clone());
            opened(smt, &body.with(variable, &renamed), care, side, hidden)
        }
        (Op::And | Op::Or, _) if formula.has_quantifier() => {
            each_operand(formula, care, side, |operand, care| opened(smt, operand, care, side, hidden))
        }
        _ => estimate(smt, formula, care, side),
    }
}

/// An operand matters only where those without quantifiers leave the junction open.
fn each_operand(
    formula: &Expr,
    care: &Expr,
    side: Side,
    mut map: impl FnMut(&Expr, &Expr) -> Outcome<Expr>,
) -> Outcome<Expr> {
    if !matches!(formula.op(), Op::And | Op::Or) {
        // An atom with a quantifier inside a term.
        return Ok(Expr::truth(side == Side::Over));
    }
    let care = care.and(&formula.guard());
    let operands: Outcome<Vec<Expr>> = formula.operands().iter().map(|operand| map(operand, &care)).collect();
    Ok(formula.rebuilt(operands?))
}

/// It may say no of a formula that is valid but not linear.
pub(super) fn is_valid(smt: &mut Smt, formula: &Expr, care: &Expr) -> Outcome<bool> {
    let counterexample = opened(smt, &formula.not(), care, Side::Over, &mut Vec::new())?;
    Ok(!smt.is_satisfiable(&care.and(&counterexample))?)
}

fn cover(smt: &mut Smt, formula: &Expr, care: &Expr, side: Side, predicates: Option<&Predicates>) -> Outcome<Expr> {
    let mut hidden = Vec::new();
    let body = opened(smt, formula, care, side, &mut hidden)?;
    if matches!(body.op(), Op::Bool(_)) || care.is(false) {
        return Ok(if care.is(false) { care.clone() } else { body });
    }
    let cubes = smt.scope(|smt| {
        let mut listing = Listing::new(smt, &body, care)?;
        while smt.check(&listing.assumptions())? {
            let (mut model, mut literals) = (smt.model()?, Vec::new());
            model.implicant(&body, &mut literals);
            let implicant = literals.clone();
            for variable in hidden.iter().rev() {
                smt.meter.poll()?;
                literals = eliminate(variable, literals, &mut model, side);
            }
            if let Some(predicates) = predicates {
                literals = predicates.abstracted(literals, &model);
            }
            if literals == implicant {
                literals = listing.shrunk(smt, literals, false)?;
            }
            listing.add(smt, literals)?;
            match side {
                Side::Under if listing.cubes.len() >= MOST_CUBES_UNDER => break,
                Side::Over if listing.cubes.len() >= MOST_CUBES => return Err(Failure::GaveUp),
                _ => {}
            }
        }
        Ok(listing.cubes)
    })?;
    Ok(without_subsumed(cubes))
}

/// The cubes that were found so far, within one scope.
struct Listing {
    /// A variable that is equal to the formula.
    holds: Expr,
    /// A variable that excludes the cubes.
    is_new: Expr,
    /// For a literal, a variable that implies it.
    switches: FxHashMap<Expr, Expr>,
    cubes: Vec<Expr>,
}

impl Listing {
    fn new(smt: &mut Smt, formula: &Expr, care: &Expr) -> Outcome<Listing> {
        let (holds, is_new) = (Expr::fresh(Kind::Bool), Expr::fresh(Kind::Bool));
        smt.assert(care)?;
        smt.define(&holds, formula)?;
        smt.assert(&is_new.or(&holds.not()))?;
        Ok(Listing { holds, is_new, switches: FxHashMap::default(), cubes: Vec::new() })
    }

    fn assumptions(&self) -> [Expr; 2] {
        [self.holds.clone(), self.is_new.clone()]
    }

    fn add(&mut self, smt: &mut Smt, literals: Vec<Expr>) -> Outcome<()> {
        let cube = Expr::all(literals);
        self.cubes.push(cube.clone());
        smt.assert(&self.is_new.not().or(&cube.not()))
    }

    /// Fewer of the literals that still imply the formula.
    fn shrunk(&mut self, smt: &mut Smt, literals: Vec<Expr>, is_thorough: bool) -> Outcome<Vec<Expr>> {
        if literals.len() < 2 && !is_thorough {
            return Ok(literals);
        }
        for literal in &literals {
            if !self.switches.contains_key(literal) {
                let switch = Expr::fresh(Kind::Bool);
                smt.assert(&switch.not().or(literal))?;
                self.switches.insert(literal.clone(), switch);
            }
        }
        let mut needed: Vec<Expr> = literals.iter().map(|literal| self.switches[literal].clone()).collect();
        let suffice = |smt: &mut Smt, some: &[Expr]| smt.check(&[some, &[self.holds.not()]].concat()).map(|sat| !sat);
        if !is_thorough && suffice(smt, &needed)? {
            needed = smt.core(&needed)?;
        }
        for dropped in if is_thorough { needed.clone() } else { Vec::new() } {
            let others: Vec<Expr> = needed.iter().filter(|&switch| *switch != dropped).cloned().collect();
            if suffice(smt, &others)? {
                needed = others;
            }
        }
        Ok(literals.into_iter().filter(|literal| needed.contains(&self.switches[literal])).collect())
    }
}

fn without_subsumed(cubes: Vec<Expr>) -> Expr {
    let mut kept: Vec<Expr> = Vec::new();
    for cube in cubes {
        let parts = cube.parts(&Op::And);
        kept.retain(|earlier| !parts.iter().all(|literal| earlier.parts(&Op::And).contains(literal)));
        kept.push(cube);
    }
    Expr::any(kept)
}

/// An equal formula, smaller if one is found. It has no quantifiers, and neither may the given one.
pub(super) fn simplified(smt: &mut Smt, formula: &Expr, care: &Expr) -> Outcome<Expr> {
    if matches!(formula.op(), Op::Bool(_)) {
        return Ok(formula.clone());
    }
    let simpler = match attempted(prime_cubes(smt, formula, care, false))? {
        None => attempted(prime_cubes(smt, &formula.not(), care, false))?.map(|negation| negation.not()),
        found => found,
    };
    Ok(simpler.filter(|simpler| simpler.size() <= formula.size()).unwrap_or_else(|| formula.clone()))
}

/// As [`simplified`], with the effort that is due to what people will read.
pub(super) fn polished(smt: &mut Smt, formula: &Expr, care: &Expr) -> Outcome<Expr> {
    let mut best = simplified(smt, formula, care)?;
    for is_negated in [false, true] {
        let signed = |formula: &Expr| if is_negated { formula.not() } else { formula.clone() };
        let found = attempted(prime_cubes(smt, &signed(&best), care, true))?.map(|cubes| signed(&cubes));
        best = found
            .filter(|found| literal_count(found) + usize::from(is_negated) <= literal_count(&best))
            .unwrap_or(best);
    }
    Ok(best)
}

fn literal_count(formula: &Expr) -> usize {
    match formula.op() {
        Op::Bool(_) => 0,
        Op::And | Op::Or => formula.operands().iter().map(literal_count).sum(),
        _ => halves(formula.signed().0).len(),
    }
}

/// An equation as two bounds, and any other literal as it is.
fn halves(literal: &Expr) -> Vec<Expr> {
    match literal.as_constraint() {
        Some((number, Relation::Equal)) if number.collect(|part| *part.op() == Op::Mod).is_empty() => {
            vec![number.compared(Relation::AtMost), number.negative().compared(Relation::AtMost)]
        }
        _ => vec![literal.clone()],
    }
}

fn prime_cubes(smt: &mut Smt, formula: &Expr, care: &Expr, is_thorough: bool) -> Outcome<Expr> {
    let atoms = Expr::call(0, formula.atoms().iter().flat_map(halves).collect()).atoms();
    let cubes = smt.scope(|smt| {
        let mut listing = Listing::new(smt, formula, care)?;
        while smt.check(&listing.assumptions())? {
            if listing.cubes.len() >= MOST_CUBES_SIMPLIFIED {
                return Err(Failure::GaveUp);
            }
            let (model, mut literals) = (smt.model()?, Vec::new());
            model.implicant(formula, &mut literals);
            // Half of an equation may be enough.
            let mut literals: Vec<Expr> = literals.iter().flat_map(halves).collect();
            if is_thorough && atoms.len() <= MOST_ATOMS_POLISHED {
                // A looser bound from elsewhere in the formula may be enough too, so the tight ones are dropped first.
                let holding = atoms.iter().map(|atom| if model.holds(atom) { atom.clone() } else { atom.not() });
                literals = holding.collect();
                let slack = |literal: &Expr| literal.as_constraint().map(|(number, _)| -model.value(&number));
                literals.sort_by_cached_key(|literal| (Reverse(literal.leaves().len()), slack(literal)));
            }
            let literals = listing.shrunk(smt, literals, is_thorough)?;
            listing.add(smt, literals)?;
        }
        Ok(listing.cubes)
    })?;
    let mut cubes = without_subsumed(cubes).parts(&Op::Or).to_vec();
    if is_thorough {
        drop_needless(&mut cubes, |cube, others| is_valid(smt, &cube.not().or(&Expr::any(others.to_vec())), care))?;
    }
    Ok(Expr::any(cubes))
}

/// Drops each formula that the others make needless, the later ones first.
pub(super) fn drop_needless(
    formulas: &mut Vec<Expr>,
    mut is_needless: impl FnMut(&Expr, &[Expr]) -> Outcome<bool>,
) -> Outcome<()> {
    for index in (0..formulas.len()).rev() {
        let formula = formulas.remove(index);
        if !is_needless(&formula, formulas)? {
            formulas.insert(index, formula);
        }
    }
    Ok(())
}
