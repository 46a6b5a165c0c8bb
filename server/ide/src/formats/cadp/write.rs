//! Writes a system in CADP's format, by way of its game, whose nodes each have one operator.

use super::layering::{Alternation, constant, layers};
use crate::formats::Format;
use crate::formats::boolean::{self, formula_of};
use crate::front_end::{FrontEnd, Variables};
use crate::gate::{Converted, pass_conversion};
use crate::results::{Noted, Refusal};
use crate::solving::words::glob_note;
use fes_data::{Formula, FormulaKind, Logic, TypedSystem};
use fes_solve::{Budget, Control, Game, Input, Instantiation, Player};
use fes_syntax::{Dialect, Remarks, TextRange};
use fes_theory::Sign;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub(super) fn write(source: &dyn FrontEnd, budget: &Budget, control: &Control) -> Result<Noted<Converted>, Refusal> {
    let question = source.question(None)?;
    let (input, ref control) = question.pose(budget, control)?;
    let mut notes = Vec::from_iter(question.note.clone());
    let (game, is_numbered) = match input {
        Input::Reals(_) => {
            return Err(Refusal::Unsupported("CADP's format cannot hold a real equation system".to_owned()));
        }
        Input::Game(game) => (game, true),
        Input::Equations { mut system, .. } => {
            source.variables().into_iter().for_each(|variables| drop_ineffective(&mut system, variables));
            let (game, globs) = Instantiation { system: &system, lts: None }.to_game(budget, control)?;
            notes.extend(glob_note(&globs));
            (Arc::new(game), false)
        }
    };
    let name = |node: usize| match game.label(node) {
        Some(label) => Some(label.to_owned()),
        None => is_numbered.then(|| game.number(node).to_string()),
    };
    let (alternation, mut count) = (Alternation::of(&game), game.node_count());
    if alternation.among(&vec![true; count], name).is_some() {
        let reached: Vec<bool> =
            layers(&game, [game.start()].into_iter(), Sign::Mu).iter().map(Option::is_some).collect();
        if let Some(loops) = alternation.among(&reached, name) {
            return Err(Refusal::Unsupported(format!("CADP's format needs an alternation-free system, but {loops}")));
        }
        notes.push("What the start does not reach is left out, since it is not alternation-free.".to_owned());
        count = 0;
    }
    let layering = |lowest: Sign| (layers(&game, [game.start()].into_iter().chain(0..count), lowest), lowest);
    let fewest = |(layers, _): &(Vec<Option<usize>>, Sign)| layers.iter().flatten().collect::<FxHashSet<_>>().len();
    let (layers, lowest) = std::cmp::min_by_key(layering(Sign::Mu), layering(Sign::Nu), fewest);
    let (result, meaning) = written(&game, &layers, lowest, &name, &Comments::of(source));
    Ok(Noted { result: pass_conversion(Format::Cadp, &result, &meaning)?, notes })
}

/// Puts a constant for each variable on which a right-hand side does not depend, so that it closes no loop.
fn drop_ineffective(system: &mut TypedSystem, variables: &dyn Variables) {
    let (effective, written) = (variables.system().dependencies, variables.written_system().dependencies);
    for (position, equation) in system.equations.iter_mut().enumerate().take(effective.len()) {
        // The dual of a negated variable of a `.hes` file is no vertex of these graphs.
        let has_dual = || equation.body.formula.instances().any(|(variable, _)| variable >= effective.len());
        if effective.successors(position).count() == written.successors(position).count() || has_dual() {
            continue;
        }
        let kept: FxHashSet<usize> = effective.successors(position).collect();
        let formula = only_with(&kept, &equation.body.formula);
        Arc::make_mut(equation).body.formula = formula;
    }
}

fn only_with(kept: &FxHashSet<usize>, formula: &Formula) -> Formula {
    match formula.kind {
        FormulaKind::Instance(variable, _) if !kept.contains(&variable) => FormulaKind::Bool(false).into(),
        _ => formula.map_operands(|operand| only_with(kept, operand)),
    }
}

/// The user's comments. Part 0 is the heading.
#[derive(Default)]
struct Comments {
    remarks: Remarks,
    /// The part of each equation, by its name.
    parts: FxHashMap<String, usize>,
}

impl Comments {
    fn of(source: &dyn FrontEnd) -> Comments {
        let may_have_some = source.text().contains(['%', '/']);
        let Some(Ok(text)) = may_have_some.then(|| source.to_equations(Dialect::Mcrl2).map(|own| own.read().text()))
        else {
            return Comments::default();
        };
        let front = Format::Mcrl2.read(&text);
        let Some(variables) = front.variables() else { return Comments::default() };
        let entries = (0..variables.system().signs.len()).map(|position| variables.entry(position));
        let (names, ranges): (Vec<String>, Vec<TextRange>) = entries.map(|entry| (entry.name, entry.range)).unzip();
        let remarks = Remarks::of_mcrl2(&text, variables.heading().start(), &ranges);
        Comments { remarks, parts: names.into_iter().zip(1..).collect() }
    }
}

fn comment(words: &str) -> String {
    format!("(* {} *)", words.trim().replace("*)", "* )").replace("(*", "( *"))
}

/// The text, and the system that it is to state.
fn written(
    game: &Game,
    layers: &[Option<usize>],
    lowest: Sign,
    name: &dyn Fn(usize) -> Option<String>,
    comments: &Comments,
) -> (String, TypedSystem) {
    // The start becomes `X0` of `B0`.
    let start = game.start();
    let mut nodes: Vec<usize> = (0..layers.len()).filter(|&node| layers[node].is_some()).collect();
    nodes.sort_by_key(|&node| (layers[node] != layers[start], std::cmp::Reverse(layers[node]), node != start));
    let blocks = || nodes.chunk_by(|&a, &b| layers[a] == layers[b]).enumerate();
    let sign =
        |node: usize| if layers[node].is_some_and(|layer| layer.is_multiple_of(2)) { lowest } else { lowest.flipped() };
    let (mut places, mut positions) = (vec![(0, 0); layers.len()], vec![0; layers.len()]);
    nodes.iter().enumerate().for_each(|(position, &node)| positions[node] = position);
    for (block, members) in blocks() {
        members.iter().enumerate().for_each(|(index, &node)| places[node] = (index, block));
    }
    let (mut text, mut is_placed) = (String::new(), vec![false; comments.parts.len() + 2]);
    for (block, members) in blocks() {
        text += &format!("{}block {} B{block} is\n", if block == 0 { "" } else { "\n" }, sign(members[0]));
        for (index, &node) in members.iter().enumerate() {
            let operand = |&next: &u32| match places[next as usize] {
                (index, own) if own == block => format!("X{index}"),
                (index, other) => format!("X{index}_{other}"),
            };
            let operator = if game.owner(node) == Player::Even { " or " } else { " and " };
            let formula = || game.successors(node).iter().map(operand).collect::<Vec<_>>().join(operator);
            let mut line =
                format!("    X{index} = {}", constant(game, node).map_or_else(formula, |value| value.to_string()));
            let name = name(node);
            line.extend(name.iter().map(|name| format!(" {}", comment(name))));
            // The comments of an equation go to its first instance.
            let part = name.and_then(|name| comments.parts.get(name.split('(').next()?).copied());
            text += &match part.filter(|&part| !std::mem::replace(&mut is_placed[part], true)) {
                Some(part) => comments.remarks.around(part, &line, comment),
                None => line + "\n",
            };
        }
        text += "end block\n";
    }
    let others =
        (1..is_placed.len()).filter(|&part| !is_placed[part]).map(|part| comments.remarks.around(part, "", comment));
    let equation = |&node: &usize| {
        let formula =
            constant(game, node).map_or_else(|| formula_of(game, node, |next| positions[next]), Formula::truth);
        (sign(node), format!("X{}_{}", places[node].0, places[node].1), formula)
    };
    let meaning = boolean::system(nodes.iter().map(equation), positions[start]);
    (comments.remarks.around(0, "", comment) + &text + &others.collect::<String>(), meaning)
}
