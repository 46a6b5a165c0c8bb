//! Finds the equation of each variable, and the blocks that depend on each other in a cycle.

use super::read::Layout;
use super::token::Tok;
use crate::report::MAX_ERRORS;
use crate::wording::arrows;
use fes_syntax::{Code, Problem, TextRange};
use fes_theory::{Dependencies, Witness};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The steps of a cycle that are given with their place.
const MAX_RELATED: usize = 12;

/// Each search for a variable in another block takes a pass over the blocks.
const MAX_SUGGESTIONS: usize = 50;

/// For each operand the position of its equation, if it has one.
pub(super) type Targets = Vec<Option<u32>>;

/// It adds its problems to the layout, and marks the equations that they leave in doubt.
pub(super) fn resolve(text: &str, layout: &mut Layout) -> Targets {
    let Layout { blocks, equations, operands, problems, .. } = layout;
    let mut report = |problem: &dyn Fn() -> Problem| problems.extend((problems.len() <= MAX_ERRORS).then(problem));
    let (mut places, mut is_duplicated) = (FxHashMap::default(), vec![false; blocks.len()]);
    for (place, block) in blocks.iter().enumerate() {
        let first = block.index.map_or(place, |index| *places.entry(index).or_insert(place));
        if first != place {
            (is_duplicated[first], is_duplicated[place]) = (true, true);
            let problem = Problem::new(
                Code::DuplicateDeclaration,
                block.name,
                format!("there is a block `{}` already", &text[block.name]),
            );
            report(&|| problem.clone().with_related(blocks[first].name, "the first block"));
        }
    }
    let mut positions = FxHashMap::with_capacity_and_hasher(equations.len(), Default::default());
    for position in 0..equations.len() {
        let (block, name) = (equations[position].block, equations[position].name);
        let first = *positions.entry((block as u32, equations[position].index)).or_insert(position as u32) as usize;
        equations[position].is_doubtful |= is_duplicated[block];
        if first != position {
            (equations[first].is_doubtful, equations[position].is_doubtful) = (true, true);
            let message = || format!("`{}` has an equation in this block already", &text[name]);
            report(&|| {
                Problem::new(Code::DuplicateEquation, name, message())
                    .with_related(equations[first].name, "the first equation")
            });
        }
    }
    let (mut targets, mut suggestions) = (Vec::with_capacity(operands.len()), 0..MAX_SUGGESTIONS);
    for equation in equations.iter_mut() {
        for operand in &operands[equation.operands.clone()] {
            let Tok::Variable(index, qualifier) = operand.kind else {
                targets.push(None);
                continue;
            };
            let block = qualifier.map_or(Some(equation.block), |qualifier| places.get(&qualifier).copied());
            let target = block.and_then(|block| positions.get(&(block as u32, index)).copied());
            targets.push(target);
            equation.is_doubtful |= target.is_none();
            if target.is_none() {
                let has_it = |place: &usize| positions.contains_key(&(*place as u32, index));
                let mut others = (0..blocks.len()).filter(|&place| place != equation.block);
                let elsewhere = suggestions.next().and_then(|_| blocks[others.find(has_it)?].index);
                report(&|| undefined(&text[operand.range], operand.range, block.is_some(), elsewhere));
            }
        }
    }
    report_cycles(text, layout, &targets);
    targets
}

/// `elsewhere` is a block that has a variable with this index.
fn undefined(name: &str, range: TextRange, has_block: bool, elsewhere: Option<u32>) -> Problem {
    let (local, place) = match name.split_once('_') {
        Some((local, block)) if has_block => (local, format!(" in block `B{block}`")),
        Some((local, block)) => (local, format!(": there is no block `B{block}`")),
        None => (name, " in this block".to_owned()),
    };
    let problem = Problem::new(Code::UndefinedVariable, range, format!("`{name}` has no equation{place}"));
    fes_data::suggest(problem, elsewhere.map(|block| format!("{local}_{block}")).as_deref())
}

/// One problem for each set of blocks that all depend on each other.
fn report_cycles(text: &str, layout: &mut Layout, targets: &Targets) {
    let Layout { blocks, equations, operands, problems, .. } = layout;
    // Each edge between two blocks, with the operands that make it and their equations.
    let mut edges: BTreeMap<(usize, usize), Vec<(usize, usize)>> = BTreeMap::new();
    for (position, equation) in equations.iter().enumerate() {
        for operand in equation.operands.clone() {
            let other = targets[operand].map(|target| equations[target as usize].block);
            if let Some(other) = other.filter(|&other| other != equation.block) {
                edges.entry((equation.block, other)).or_default().push((operand, position));
            }
        }
    }
    let others = |block: usize| edges.range((block, 0)..(block + 1, 0)).map(|(&(_, other), _)| other as u32).collect();
    let graph = Dependencies::of((0..blocks.len()).map(|block| (others(block), true)));
    let firsts = graph.components();
    for (_, uses) in edges.iter().filter(|((from, to), _)| firsts[*from] == firsts[*to]) {
        uses.iter().for_each(|&(_, position)| equations[position].is_doubtful = true);
    }
    for block in (0..blocks.len()).filter(|&block| firsts[block] == block && graph.leads(block, block)).take(MAX_ERRORS)
    {
        let Witness::Loop(walk) = graph.witness(block, block) else { continue };
        let names: Vec<String> = walk.iter().map(|&block| text[blocks[block].name].to_owned()).collect();
        let place = |step: usize| operands[edges[&(walk[step], walk[step + 1])][0].0].range;
        let message = format!("blocks must not depend on each other in a cycle, as in `{}`", arrows(&names));
        let add_step = |problem: Problem, step: usize| {
            problem.with_related(place(step), format!("`{}` depends on `{}`", names[step], names[step + 1]))
        };
        problems.push(
            (1..walk.len() - 1).take(MAX_RELATED).fold(Problem::new(Code::BlockCycle, place(0), message), add_step),
        );
    }
}
