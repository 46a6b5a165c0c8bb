//! The atoms from which the solutions of an equation are guessed to be built.

use crate::logic::{Expr, Kind, Linear, Model, Op, Relation};
use crate::system::{Edge, Equation, System, edges};
use dashu_base::Abs;
use dashu_ratio::RBig;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

const MOST: usize = 200;
const MOST_MIXED: usize = 12;
const LARGEST_ATOM: usize = 30;
/// Arguments are compared in pairs if there are at most this many.
const MOST_PAIRED: usize = 4;

#[derive(Clone)]
pub(super) struct Predicates {
    parameters: Vec<Expr>,
    /// Each with its leaves.
    atoms: IndexMap<Expr, Vec<Expr>, FxBuildHasher>,
}

impl Predicates {
    pub fn new(equation: &Equation) -> Predicates {
        Predicates { parameters: equation.parameters.clone(), atoms: IndexMap::default() }
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Expr> {
        self.atoms.keys()
    }

    /// Adds those atoms of the formula that speak only of the parameters.
    pub fn add(&mut self, formula: &Expr) {
        for atom in formula.atoms() {
            if self.atoms.len() >= MOST || self.atoms.contains_key(&atom) || atom.size() > LARGEST_ATOM {
                continue;
            }
            if !atom.variables().iter().all(|variable| self.parameters.contains(variable)) {
                continue;
            }
            self.atoms.insert(atom.clone(), atom.leaves());
            if let Some((number, Relation::Equal)) = atom.as_constraint() {
                self.add(&number.compared(Relation::AtMost));
                self.add(&number.compared(Relation::Below));
            }
        }
    }

    /// Replaces each literal that is no predicate by the predicates about the same things, as the model has them.
    pub fn abstracted(&self, literals: Vec<Expr>, model: &Model) -> Vec<Expr> {
        let all = Expr::all(literals.clone()).leaves();
        let (mut kept, foreign): (Vec<Expr>, Vec<Expr>) =
            literals.into_iter().partition(|literal| self.atoms.contains_key(literal.signed().0));
        if foreign.is_empty() {
            return kept;
        }
        let loose: Vec<Expr> = foreign.iter().flat_map(Expr::leaves).collect();
        for (atom, leaves) in &self.atoms {
            if leaves.iter().all(|leaf| all.contains(leaf)) && leaves.iter().any(|leaf| loose.contains(leaf)) {
                kept.push(if model.holds(atom) { atom.clone() } else { atom.not() });
            }
        }
        Expr::all(kept).parts(&Op::And).to_vec()
    }

    /// Adds what the arguments of a call show, and the caller's `atoms` as the callee would say them.
    fn add_from_caller<'e>(&mut self, edge: &Edge, atoms: impl Iterator<Item = &'e Expr>) {
        let parameters = self.parameters.clone();
        let numbers = || parameters.iter().zip(&edge.arguments).filter(|(own, _)| own.kind() != Kind::Bool);
        for (index, (parameter, argument)) in numbers().enumerate() {
            if !argument.has_variable() {
                self.add(&parameter.equals(argument));
            }
            for (other, theirs) in numbers().take(index) {
                let (difference, is_constant) = (argument.minus(theirs), argument.as_number().is_some());
                if difference.as_number().is_some() && (!is_constant || parameters.len() <= MOST_PAIRED) {
                    self.add(&parameter.minus(other).equals(&difference));
                }
            }
        }
        for atom in atoms {
            carried(atom, edge, &parameters).into_iter().for_each(|atom| self.add(&atom));
        }
    }

    /// Adds what a loop from the equation to itself leaves unchanged: remainders, and mixtures of two of the `atoms`.
    pub fn add_conserved(&mut self, arguments: &[Expr], atoms: &[Expr]) {
        let step = |atom: &Expr| {
            let (number, relation) = atom.as_constraint()?;
            let change = number.substituted(&self.parameters, arguments).minus(&number).as_number()?.clone();
            (!change.is_zero()).then_some((number, relation, change))
        };
        let mut moving: Vec<(Expr, Relation, RBig)> = atoms.iter().filter_map(step).collect();
        moving.truncate(MOST_MIXED);
        for (index, (number, relation, change)) in moving.iter().enumerate() {
            if *relation == Relation::Equal && number.kind() == Kind::Int && change.is_int() {
                self.add(&number.modulo(&Expr::number(change.clone().abs())).compared(Relation::Equal));
            }
            for (other, _, theirs) in &moving[..index] {
                self.add(&number.scaled(theirs).minus(&other.scaled(change)).compared(Relation::Equal));
            }
        }
    }
}

/// An expression of the caller's in the callee's `parameters`, if each of its variables is passed on, perhaps shifted.
pub(super) fn carried(expr: &Expr, edge: &Edge, parameters: &[Expr]) -> Option<Expr> {
    let variables = expr.variables();
    let inverse = |variable: &Expr| {
        parameters.iter().zip(&edge.arguments).find_map(|(parameter, argument)| {
            if argument == variable || argument.kind() == Kind::Bool {
                return (argument == variable && parameter.kind() == variable.kind()).then(|| parameter.clone());
            }
            let Linear { terms, constant } = Linear::of(argument);
            let is_shift = terms == [(variable.clone(), RBig::ONE)];
            let inverse = is_shift.then(|| parameter.minus(&Expr::number(constant)));
            inverse.filter(|inverse| inverse.kind() == variable.kind())
        })
    };
    Some(expr.substituted(&variables, &variables.iter().map(inverse).collect::<Option<Vec<Expr>>>()?))
}

/// For each equation the atoms of its own text, and those of its callers and callees.
pub(super) fn from_text(
    system: &System,
    goal: &Expr,
    components: &[Vec<usize>],
    poll: impl Fn() -> bool,
) -> Vec<Predicates> {
    let mut all: Vec<Predicates> = system.equations.iter().map(Predicates::new).collect();
    let order = || components.iter().flatten().copied().take_while(|_| poll());
    for position in order() {
        let equation = &system.equations[position];
        all[position].add(&equation.body);
        all[position].add(&equation.domain);
    }
    for edge in edges(goal) {
        all[edge.callee].add_from_caller(&edge, edge.guard.atoms().iter());
    }
    for position in components.iter().rev().flatten().copied().take_while(|_| poll()) {
        for edge in edges(&system.equations[position].body).into_iter().take_while(|_| poll()) {
            let own = if edge.callee == position { Vec::new() } else { all[position].atoms().cloned().collect() };
            all[edge.callee].add_from_caller(&edge, edge.guard.atoms().iter().chain(&own));
        }
    }
    for position in order() {
        for edge in
            edges(&system.equations[position].body).iter().filter(|edge| edge.callee != position).take_while(|_| poll())
        {
            let callee = &system.equations[edge.callee];
            let atoms = callee.body.atoms().into_iter().filter(|atom| all[edge.callee].atoms.contains_key(atom));
            for atom in atoms.collect::<Vec<Expr>>() {
                all[position].add(&atom.substituted(&callee.parameters, &edge.arguments));
            }
        }
    }
    all
}
