//! Solves `x = Ax + b`, where `A` is not negative and its powers tend to zero.

use crate::affine::Affine;
use crate::cost::{Stop, admit, allocate, bytes_of};
use crate::graph::{Places, all_components};
use crate::lifting;
use dashu_ratio::RBig;
use fes_meter::Meter;

pub(crate) fn solve(rows: &[&Affine], meter: &Meter) -> Result<Vec<RBig>, Stop> {
    let (mut values, mut places) = (vec![RBig::ZERO; rows.len()], Places::new(rows.len()));
    let lease = meter.lease();
    for members in all_components(&rows.iter().map(|row| row.unknowns()).collect(), meter)?.lists() {
        let own = places.among(members, |places| {
            let restricted = |&member: &u32| rows[member as usize].restricted(|at| places.of(at), &values, meter);
            members.iter().map(restricted).collect::<Result<Vec<Affine>, Stop>>()
        })?;
        for (&member, value) in members.iter().zip(solve_component(own, meter)?) {
            lease.grow(bytes_of(&value));
            values[member as usize] = value;
        }
    }
    Ok(values)
}

/// An unknown in terms of one that is kept.
#[derive(Clone)]
struct Link {
    constant: RBig,
    factor: RBig,
    kept: u32,
}

/// Most unknowns only pass on another one. Those are substituted, and computed afterwards.
fn solve_component(rows: Vec<Affine>, meter: &Meter) -> Result<Vec<RBig>, Stop> {
    if rows[0].terms.is_empty() || rows.iter().all(|row| row.constant.is_zero()) {
        return Ok(rows.into_iter().map(|row| row.constant).collect());
    }
    let lease = allocate(meter, 3 * rows.iter().map(Affine::bytes).sum::<usize>())?;
    let mut kept: Vec<usize> = (0..rows.len()).filter(|&at| rows[at].terms.len() > 1).collect();
    kept.extend(kept.is_empty().then_some(0));
    let mut links: Vec<Option<Link>> = vec![None; rows.len()];
    for (&at, kept) in kept.iter().zip(0..) {
        links[at] = Some(Link { constant: RBig::ZERO, factor: RBig::ONE, kept });
    }
    let mut substituted = Vec::new();
    for start in 0..rows.len() {
        let (mut at, mut chain) = (start, Vec::new());
        let mut link = loop {
            match &links[at] {
                Some(link) => break link.clone(),
                None => chain.push(at),
            }
            at = rows[at].terms[0].0 as usize;
        };
        for &at in chain.iter().rev() {
            let factor = &rows[at].terms[0].1;
            link.constant = admit(meter, &rows[at].constant + factor * link.constant)?;
            link.factor = admit(meter, factor * link.factor)?;
            lease.grow(bytes_of(&link.constant) + bytes_of(&link.factor));
            links[at] = Some(link.clone());
            substituted.push(at);
        }
    }
    let links: Vec<Link> = links.into_iter().flatten().collect();
    let shortened = |&at: &usize| {
        let mut row = Affine::constant(rows[at].constant.clone());
        for (unknown, factor) in &rows[at].terms {
            let link = &links[*unknown as usize];
            row.constant = admit(meter, row.constant + factor * &link.constant)?;
            row.terms.push((link.kept, admit(meter, factor * &link.factor)?));
        }
        Ok(row)
    };
    let core = match &kept.iter().map(shortened).collect::<Result<Vec<Affine>, Stop>>()?[..] {
        [only] => {
            let leak = only.terms.iter().try_fold(RBig::ONE, |leak, term| admit(meter, leak - &term.1))?;
            vec![admit(meter, &only.constant / leak)?]
        }
        several => lifting::solve(several, meter)?,
    };
    let mut values = vec![RBig::ZERO; rows.len()];
    lease.grow(core.iter().map(bytes_of).sum());
    kept.iter().zip(core).for_each(|(&at, value)| values[at] = value);
    for at in substituted {
        values[at] = rows[at].at(&values, meter)?;
        lease.grow(bytes_of(&values[at]));
    }
    Ok(values)
}
