//! The typed system of a format that has no data.

use fes_data::{Body, Equation, Formula, FormulaKind, Logic, TypedSystem};
use fes_solve::{Game, Player};
use fes_theory::Sign;
use std::sync::Arc;

pub(super) fn variable(position: usize) -> Formula {
    FormulaKind::Instance(position, Vec::new()).into()
}

/// What a node of a game says, given the position of each node.
pub(super) fn formula_of(game: &Game, node: usize, position: impl Fn(usize) -> usize) -> Formula {
    let operands = game.successors(node).iter().map(|&next| variable(position(next as usize)));
    Formula::junction(game.owner(node) == Player::Even, operands.collect())
}

pub(super) fn system(equations: impl Iterator<Item = (Sign, String, Formula)>, init: usize) -> TypedSystem {
    let body = |formula: Formula| Body { locals: Vec::new(), formula };
    let equations = equations
        .map(|(sign, name, formula)| Arc::new(Equation { sign, name: name.into(), arity: 0, body: body(formula) }));
    TypedSystem { spec: Arc::default(), equations: equations.collect(), init: Some(body(variable(init))) }
}
