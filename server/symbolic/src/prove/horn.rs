//! Proves the goal through Horn clauses, whose solver finds invariants that no predicate of the text describes.
//!
//! Each least fixpoint gets a counter that bounds its steps. That only makes it harder to win, and leaves only
//! greatest fixpoints. Where those are lost is the least solution of the clauses.

use super::bounds::{Bounds, aimed};
use super::cover::{is_valid, opened};
use super::eliminate::Side;
use crate::failure::{Failure, Outcome};
use crate::logic::{Expr, Kind, Linear, Op};
use crate::system::callees;
use crate::z3::{Clause, Smt};
use dashu_ratio::RBig;
use fes_theory::Sign;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use std::time::Duration;

const MOST_WITNESSES: usize = 8;
const LARGEST_CLAUSE: usize = 50_000;

/// A counter starts at any number above `factor * |argument| + constant`, for every argument.
#[derive(Clone, Copy)]
pub(super) struct Fuel {
    pub factor: usize,
    pub constant: usize,
}

pub(super) struct Invariant {
    pub position: usize,
    pub counters: Vec<Expr>,
    /// Over the parameters and the counters.
    pub holds: Expr,
}

struct Relation {
    position: usize,
    /// Those of the least blocks of its component, from the outermost to its own block.
    counters: Vec<Expr>,
    /// Whether the last counter is that of its own block.
    is_counted: bool,
}

struct Encoding<'a> {
    bounds: &'a Bounds,
    value: bool,
    fuel: Fuel,
    relations: Vec<Relation>,
    indices: FxHashMap<usize, usize>,
}

/// Invariants which show that the goal has the value wherever `assumed` holds. They have been checked.
pub(super) fn prove(
    smt: &mut Smt,
    bounds: &Bounds,
    goal: &Expr,
    assumed: &Expr,
    value: bool,
    fuel: Fuel,
    time: Duration,
) -> Outcome<Vec<Invariant>> {
    let encoding = Encoding::new(bounds, goal, value, fuel);
    let mut clauses = vec![Clause { body: encoding.lost(smt, goal, assumed, None)?, head: None }];
    let mut parameters = Vec::new();
    for (index, relation) in encoding.relations.iter().enumerate() {
        let equation = &bounds.system.equations[relation.position];
        let own = [&equation.parameters[..], &relation.counters].concat();
        let body = encoding.lost(smt, &equation.body, &bounds.open(relation.position), Some(relation))?;
        clauses.push(Clause { body, head: Some(Expr::call(index, own.clone())) });
        parameters.push(own);
    }
    let constants = without_symbols(&mut clauses, &mut parameters);
    let lost = smt.solve_horn(&parameters, &clauses, time)?.ok_or(Failure::GaveUp)?;
    check(smt, &parameters, &clauses, &lost)?;
    let (variables, symbols): (Vec<Expr>, Vec<Expr>) = constants.into_iter().unzip();
    let invariant = |(Relation { position, counters, .. }, lost): (Relation, Expr)| Invariant {
        position,
        counters,
        holds: lost.substituted(&variables, &symbols).not(),
    };
    Ok(encoding.relations.into_iter().zip(lost).map(invariant).collect())
}

/// Asks of each clause anew whether the claimed solution satisfies it.
fn check(smt: &mut Smt, parameters: &[Vec<Expr>], clauses: &[Clause], solution: &[Expr]) -> Outcome<()> {
    let filled = |formula: &Expr| {
        formula.with_calls(&mut |index, arguments| solution[index].substituted(&parameters[index], arguments))
    };
    for Clause { body, head } in clauses {
        let head = head.as_ref().map_or(Expr::truth(false), filled);
        if !is_valid(smt, &filled(body).not().or(&head), &Expr::truth(true))? {
            return Err(Failure::GaveUp);
        }
    }
    Ok(())
}

/// Horn clauses cannot have unknown functions. A constant becomes one more parameter of every relation, and an
/// application may be any value each time. Gives the variable of each constant.
fn without_symbols(clauses: &mut [Clause], parameters: &mut [Vec<Expr>]) -> Vec<(Expr, Expr)> {
    let is_symbol = |part: &Expr| matches!(part.op(), Op::Apply(_));
    let mut variables: IndexMap<Expr, Expr> = IndexMap::new();
    for symbol in clauses.iter().flat_map(|clause| clause.body.collect(is_symbol)) {
        variables.entry(symbol).or_insert_with_key(|symbol| Expr::fresh(symbol.kind()));
    }
    let constants = variables.iter().filter(|(symbol, _)| symbol.operands().is_empty());
    let constants: Vec<(Expr, Expr)> = constants.map(|(symbol, variable)| (variable.clone(), symbol.clone())).collect();
    let extra: Vec<Expr> = constants.iter().map(|(variable, _)| variable.clone()).collect();
    let extended = |formula: &Expr| formula.with_calls(&mut |index, own| Expr::call(index, [own, &extra].concat()));
    for Clause { body, head } in clauses {
        let mut ranges = Vec::new();
        let plain = body.rewritten(&mut |part| {
            let Op::Apply(symbol) = part.op() else { return None };
            let variable = variables.get(part)?;
            ranges.push(variable.within(symbol.range));
            Some(variable.clone())
        });
        (*body, *head) = (Expr::all(ranges).and(&extended(&plain)), head.as_ref().map(extended));
    }
    parameters.iter_mut().for_each(|own| own.extend(extra.iter().cloned()));
    constants
}

impl<'a> Encoding<'a> {
    fn new(bounds: &'a Bounds, goal: &Expr, value: bool, fuel: Fuel) -> Self {
        let (system, mut relations) = (&bounds.system, Vec::new());
        for members in system.components(&callees(goal), |position| !bounds.known[position].is_exact) {
            let (blocks, is_loop, mut counters) = (system.blocks(&members), system.is_loop(&members), Vec::new());
            for (index, &position) in members.iter().enumerate() {
                let is_counted = is_loop && (system.equations[position].sign == Sign::Mu) == value;
                if is_counted && (index == 0 || blocks[index] != blocks[index - 1]) {
                    counters.push(Expr::fresh(Kind::Int));
                }
                relations.push(Relation { position, counters: counters.clone(), is_counted });
            }
        }
        let indices = relations.iter().enumerate().map(|(index, relation)| (relation.position, index)).collect();
        Encoding { bounds, value, fuel, relations, indices }
    }

    /// The body of a clause: `care` holds, and the formula may fail to have the value.
    fn lost(&self, smt: &mut Smt, formula: &Expr, care: &Expr, within: Option<&Relation>) -> Outcome<Expr> {
        let fails =
            aimed(formula, !self.value).with_some_calls(true, |callee, arguments| self.call(within, callee, arguments));
        let own = within.filter(|relation| relation.is_counted).and_then(|relation| relation.counters.last());
        let is_spent = own.map_or(Expr::truth(false), |counter| counter.at_most(&Expr::number(0)));
        let fails = opened(smt, &instantiated(&fails)?, care, Side::Over, &mut Vec::new())?;
        if fails.has_quantifier() { Err(Failure::GaveUp) } else { Ok(care.and(&is_spent.or(&fails))) }
    }

    /// That a call is lost.
    fn call(&self, within: Option<&Relation>, callee: usize, arguments: &[Expr]) -> Expr {
        let is_not_won = self.bounds.at(callee, arguments, self.value).not();
        let Some(&index) = self.indices.get(&callee) else { return is_not_won };
        let (mut values, mut started, mut enough) = (arguments.to_vec(), Vec::new(), Vec::new());
        for counter in &self.relations[index].counters {
            values.push(match within.filter(|caller| caller.counters.contains(counter)) {
                Some(caller) if caller.is_counted && caller.counters.last() == Some(counter) => counter.shifted(-1),
                Some(_) => counter.clone(),
                None => {
                    let start = Expr::fresh(Kind::Int);
                    let numbers = arguments.iter().filter(|argument| argument.kind() != Kind::Bool);
                    let sizes = numbers.flat_map(|number| [number.clone(), number.negative()]).chain([Expr::number(0)]);
                    let needed =
                        |size: Expr| size.scaled(&self.fuel.factor.into()).plus(&Expr::number(self.fuel.constant));
                    enough.extend(sizes.map(|size| needed(size).at_most(&start)));
                    started.push(start.clone());
                    start
                }
            });
        }
        let lost = Expr::all(enough).and(&Expr::call(index, values));
        let lost = started.iter().fold(lost, |lost, start| Expr::exists(start, &lost));
        is_not_won.and(&self.bounds.at(callee, arguments, !self.value).or(&lost))
    }
}

/// Replaces each `forall` around a call by some of its instances, which only makes more count as lost.
fn instantiated(formula: &Expr) -> Outcome<Expr> {
    let result = match (formula.op(), formula.operands()) {
        _ if !formula.has_call() || !formula.has_quantifier() => formula.clone(),
        (Op::Call(_), _) => return Err(Failure::GaveUp),
        (Op::Forall, [variable, body]) => {
            let body = instantiated(body)?;
            Expr::all(witnesses(variable, &body).iter().map(|witness| body.with(variable, witness)))
        }
        (_, operands) => formula.rebuilt(operands.iter().map(instantiated).collect::<Outcome<_>>()?),
    };
    if result.size() > LARGEST_CLAUSE { Err(Failure::GaveUp) } else { Ok(result) }
}

/// The values at and around those at which the body's atoms change.
fn witnesses(variable: &Expr, body: &Expr) -> Vec<Expr> {
    if variable.kind() == Kind::Bool {
        return [false, true].map(Expr::truth).to_vec();
    }
    let boundary = |atom: &Expr| {
        let (number, _) = atom.as_constraint()?;
        let coefficient = Some(Linear::of(&number).coefficient(variable)).filter(|own| !own.is_zero())?;
        let value = variable.minus(&number.scaled(&(RBig::ONE / coefficient)));
        let is_free = !value.mentions(variable) && value.variables().iter().all(|own| body.mentions(own));
        (is_free && (value.kind() == Kind::Int || variable.kind() == Kind::Real)).then_some(value)
    };
    let boundaries: Vec<Expr> = body.atoms().iter().filter_map(boundary).chain([Expr::number(0)]).collect();
    let around = [0, 1, -1].into_iter().flat_map(|by| boundaries.iter().map(move |value| value.shifted(by)));
    around.collect::<IndexSet<Expr>>().into_iter().take(MOST_WITNESSES).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::translate::translate;
    use crate::z3::Z3;
    use fes_meter::{Limits, Meter};

    fn with_z3(test: impl FnOnce(&mut Smt)) {
        let Some(z3) = fes_testing::tool("z3").map(Z3::new) else { return };
        let meter = Meter::new(Limits { memory: 1 << 30, ..Limits::NONE }, |_| true);
        let mut smt = Smt::new(&z3, &meter);
        smt.patience = Duration::MAX;
        test(&mut smt);
    }

    /// The other methods come first in a search, and leave few small systems to this one.
    #[test]
    fn proves_the_right_value_and_not_the_other() {
        with_z3(|smt| {
            for (value, text) in [
                (true, "nu X(n: Nat) = val(n != 5) && X(n + 2); init X(6);"),
                (false, "mu X(n: Nat) = val(n == 2) || X(n + 1); init X(3);"),
                (false, "mu X(n: Nat) = X(n); init X(0);"),
                (true, "mu X(i: Int) = val(i <= 0) || X(i - 1); init X(3);"),
                (true, "nu X(b: Bool) = Y(b); mu Y(b: Bool) = val(b) && X(!b) || Y(!b); init X(true);"),
                (false, "mu Y(b: Bool) = val(b) && X(!b) || Y(!b); nu X(b: Bool) = Y(b); init X(true);"),
                (true, "nu X(i: Int) = val(i >= k) && X(i + f(i)); init X(k);"),
                (true, "nu X(i: Int) = exists j: Int. val(j > i) && X(j); init X(0);"),
            ] {
                let text = format!("map k: Int; f: Int -> Nat; pbes {text}");
                let typed = fes_data::check_text(&text, fes_syntax::Dialect::Mcrl2).unwrap();
                let translation = translate(&typed, typed.init.as_ref(), &[], smt).unwrap();
                let (bounds, fuel) = (Bounds::new(translation.system), Fuel { factor: 1, constant: 4 });
                for aim in [true, false] {
                    let found = prove(smt, &bounds, &translation.goal, &Expr::truth(true), aim, fuel, Duration::MAX);
                    assert_eq!(found.err(), (aim != value).then_some(Failure::GaveUp), "{aim} for {text}");
                }
            }
        });
    }

    #[test]
    fn a_claimed_solution_must_satisfy_every_clause() {
        with_z3(|smt| {
            let (x, zero) = (Expr::fresh(Kind::Int), Expr::number(0));
            let call = |argument: Expr| Expr::call(0, vec![argument]);
            let clauses = [
                Clause { body: x.equals(&zero), head: Some(call(x.clone())) },
                Clause { body: call(x.shifted(-1)), head: Some(call(x.clone())) },
                Clause { body: call(Expr::number(-1)), head: None },
            ];
            let claims = [zero.at_most(&x), zero.below(&x), zero.equals(&x), Expr::truth(true)];
            let accepted = claims.map(|claim| check(smt, &[vec![x.clone()]], &clauses, &[claim]).is_ok());
            assert_eq!(accepted, [true, false, false, false]);
        });
    }
}
