//! One round of work on one strong component, with all that it calls done before.

use super::bounds::Bounds;
use super::fixpoint::Fixpoint;
use super::predicates::Predicates;
use super::ranks::{Link, Loops, Rank};
use crate::failure::{Outcome, attempted};
use crate::logic::{Expr, Relation};
use crate::system::edges;
use crate::z3::Smt;
use fes_theory::Sign;

/// For one attempt in the first round. Each round doubles it.
const QUESTIONS: usize = 400;
const DEEPEST_RANKING: usize = 3;

pub(super) fn refine(
    smt: &mut Smt,
    bounds: &mut Bounds,
    members: &[usize],
    written: &[Predicates],
    round: usize,
) -> Outcome<()> {
    let is_done = |bounds: &Bounds| members.iter().all(|&position| bounds.known[position].is_exact);
    let is_loop = bounds.system.is_loop(members);
    for _ in 0..if is_loop { 1 + 2 * round } else { 1 } {
        let mut has_gained = false;
        for (&position, value) in members.iter().rev().flat_map(|position| [(position, true), (position, false)]) {
            smt.allowance = QUESTIONS << round;
            has_gained |= attempted(bounds.step(smt, position, value))? == Some(true);
        }
        if !has_gained {
            break;
        }
    }
    if !is_loop {
        return Ok(());
    }
    let links = links(bounds, members);
    for depth in 0..=DEEPEST_RANKING.min(round + 1) {
        for value in [true, false] {
            let least = if value { Sign::Mu } else { Sign::Nu };
            let has_least = members.iter().any(|&position| bounds.system.equations[position].sign == least);
            if is_done(bounds) || depth > 0 && !has_least {
                continue;
            }
            let (predicates, ranks) = guesses(smt, bounds, members, &links, written, round)?;
            let mut fixpoint = Fixpoint::new(bounds, members, value, &predicates, &ranks);
            smt.allowance = QUESTIONS << round;
            attempted(fixpoint.run(smt, depth))?;
            let Fixpoint { won, used_ranks, .. } = fixpoint;
            for (index, (&position, won)) in members.iter().zip(won).enumerate() {
                if !won.is(false) && attempted(bounds.gain(smt, position, value, &won))? != Some(false) {
                    let used = used_ranks.iter().map(|&rank| ranks[rank][index].clone());
                    bounds.known[position].ranks[usize::from(value)].extend(used);
                }
            }
        }
    }
    Ok(())
}

fn links(bounds: &Bounds, members: &[usize]) -> Vec<Link> {
    let from = |(from, &position): (usize, &usize)| {
        let edges = edges(&bounds.system.equations[position].body).into_iter();
        edges.filter_map(move |edge| Some(Link { from, to: members.binary_search(&edge.callee).ok()?, edge }))
    };
    members.iter().enumerate().flat_map(from).collect()
}

/// The predicates of each member, and the ranks.
fn guesses(
    smt: &Smt,
    bounds: &Bounds,
    members: &[usize],
    links: &[Link],
    written: &[Predicates],
    round: usize,
) -> Outcome<(Vec<Predicates>, Vec<Rank>)> {
    let equations = &bounds.system.equations;
    let mut predicates: Vec<Predicates> =
        members.iter().map(|&position| Predicates::new(&equations[position])).collect();
    for (own, &position) in predicates.iter_mut().zip(members) {
        smt.meter.poll()?;
        own.add(&equations[position].body);
        own.add(&bounds.open(position));
        for edge in edges(&equations[position].body).iter().filter(|edge| members.binary_search(&edge.callee).is_err())
        {
            smt.meter.poll()?;
            [true, false].into_iter().for_each(|value| own.add(&bounds.at(edge.callee, &edge.arguments, value)));
        }
        written[position].atoms().for_each(|atom| own.add(atom));
    }
    let shared: Vec<Expr> = predicates.iter().flat_map(Predicates::atoms).cloned().collect();
    if members.len() > 1 {
        for own in &mut predicates {
            smt.meter.poll()?;
            shared.iter().for_each(|atom| own.add(atom));
        }
    }
    let loops = Loops { system: &bounds.system, members, links, meter: smt.meter };
    let ranks = loops.ranks(&predicates, round > 1);
    for link in links {
        smt.meter.poll()?;
        if round > 0 && link.from == link.to {
            let position = members[link.from];
            let atoms =
                if round > 1 { written[position].atoms().cloned().collect() } else { equations[position].body.atoms() };
            predicates[link.from].add_conserved(&link.edge.arguments, &atoms);
        }
        for rank in &ranks {
            let change = loops.change(rank, link);
            if round > 0 || change.leaves().len() == 1 {
                predicates[link.from].add(&change.compared(Relation::Equal));
            }
        }
    }
    Ok((predicates, ranks))
}
