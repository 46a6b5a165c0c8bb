//! Linear programs in which each unknown is at most each of its options, solved by policy iteration.
//!
//! A *policy* takes one option for each unknown. It is *proper* if the powers of its matrix tend to
//! zero. Its linear system then has one solution, and that is above every feasible point. A proper
//! policy that changes only where another option is strictly lower stays proper.

use crate::affine::Affine;
use crate::cost::{Stop, allocate, bytes_of};
use crate::graph::{Places, Worklist, all_components};
use crate::linear;
use crate::number::is_short;
use dashu_ratio::RBig;
use fes_meter::Meter;
use fes_theory::Graph;

type Options = Vec<Affine>;

fn successors(rows: &[Options]) -> Graph {
    Graph::from_iter(rows.iter().map(|options| options.iter().flat_map(Affine::unknowns)))
}

/// The greatest value of each unknown, or nothing if it has no bound. Some point must be feasible.
pub(crate) fn maximise(rows: &[Options], meter: &Meter) -> Result<Vec<Option<RBig>>, Stop> {
    let (mut values, mut is_unbounded) = (vec![RBig::ZERO; rows.len()], vec![false; rows.len()]);
    let (mut places, lease) = (Places::new(rows.len()), meter.lease());
    for members in all_components(&successors(rows), meter)?.lists() {
        let own = places.among(members, |places| {
            let restricted = |&member: &u32| {
                let binds = |option: &&Affine| option.unknowns().all(|at| !is_unbounded[at as usize]);
                let binding = rows[member as usize].iter().filter(binds);
                binding.map(|option| option.restricted(|at| places.of(at), &values, meter)).collect()
            };
            members.iter().map(restricted).collect::<Result<Vec<Options>, Stop>>()
        })?;
        for (&member, value) in members.iter().zip(maximise_component(own, meter)?) {
            is_unbounded[member as usize] = value.is_none();
            values[member as usize] = value.unwrap_or_default();
            lease.grow(bytes_of(&values[member as usize]));
        }
    }
    Ok(values.into_iter().zip(is_unbounded).map(|(value, is_unbounded)| (!is_unbounded).then_some(value)).collect())
}

fn maximise_component(mut rows: Vec<Options>, meter: &Meter) -> Result<Vec<Option<RBig>>, Stop> {
    if rows.iter().flatten().all(|option| option.terms.is_empty()) {
        return Ok(rows.into_iter().map(|options| options.into_iter().map(|option| option.constant).min()).collect());
    }
    let _lease = allocate(meter, 2 * rows.iter().flatten().map(Affine::bytes).sum::<usize>())?;
    // An unknown has no bound if it is positive in a ray: a solution without the constants, here capped by one.
    let without_constant = |option: &Affine| Affine { constant: RBig::ZERO, terms: option.terms.clone() };
    let capped =
        |options: &Options| options.iter().map(without_constant).chain([Affine::constant(RBig::ONE)]).collect();
    let mut policy: Vec<usize> = rows.iter().map(Vec::len).collect();
    let ray = descend(&rows.iter().map(capped).collect::<Vec<Options>>(), &mut policy, meter)?;
    let is_bounded = |unknown: u32| ray[unknown as usize].is_zero();
    // The policy that shows the others to be zero is proper, and stays among them.
    for ((options, chosen), unknown) in rows.iter_mut().zip(&mut policy).zip(0..) {
        if is_bounded(unknown) {
            options.swap(0, *chosen);
            options.retain(|option| option.unknowns().all(is_bounded));
        } else {
            *options = vec![Affine::default()];
        }
        *chosen = 0;
    }
    let values = descend(&rows, &mut policy, meter)?;
    Ok(values.into_iter().zip(0..).map(|(value, unknown)| is_bounded(unknown).then_some(value)).collect())
}

/// Improves a proper policy until no option is lower, and gives its solution.
fn descend(rows: &[Options], policy: &mut [usize], meter: &Meter) -> Result<Vec<RBig>, Stop> {
    let mut waiting = Worklist::new(&successors(rows));
    loop {
        let chosen: Vec<&Affine> = rows.iter().zip(&*policy).map(|(options, &chosen)| &options[chosen]).collect();
        let mut values = linear::solve(&chosen, meter)?;
        let _lease = allocate(meter, values.iter().map(bytes_of).sum())?;
        if !improve(rows, policy, &mut values, &mut waiting, meter)? {
            return Ok(values);
        }
    }
}

/// Lets improvements spread, so that a long chain needs one round. A value is lowered once, and after
/// that only marked as sinking. Says whether any is, so that the policy has to be solved.
fn improve(
    rows: &[Options],
    policy: &mut [usize],
    values: &mut [RBig],
    waiting: &mut Worklist,
    meter: &Meter,
) -> Result<bool, Stop> {
    let (mut was_lowered, mut is_sinking) = (vec![false; rows.len()], vec![false; rows.len()]);
    waiting.add_all();
    while let Some(at) = waiting.take() {
        let mut best: Option<(RBig, bool, usize)> = None;
        for (index, option) in rows[at].iter().enumerate() {
            meter.spend(8 + option.terms.len())?;
            // At first each value equals its chosen option.
            let is_known = index == policy[at] && !option.unknowns().any(|unknown| was_lowered[unknown as usize]);
            let value = if is_known { values[at].clone() } else { option.at(values, meter)? };
            let is_still = !option.unknowns().any(|unknown| is_sinking[unknown as usize]);
            best = best.into_iter().chain([(value, is_still, index)]).min();
        }
        let (value, is_still, index) = best.expect("a policy takes an option");
        let is_lower = value != values[at];
        if !is_lower && (is_still || is_sinking[at]) {
            continue;
        }
        policy[at] = index;
        if is_sinking[at] {
            continue;
        }
        if is_lower && is_short(&value) && !std::mem::replace(&mut was_lowered[at], true) {
            (values[at], is_sinking[at]) = (value, !is_still);
        } else {
            is_sinking[at] = true;
        }
        waiting.add_predecessors(at);
    }
    Ok(is_sinking.contains(&true))
}
