//! Computes the nested fixpoints of a component from below, among the finitely many sets that predicates describe.
//!
//! A least fixpoint is not reached that way if it needs unboundedly many steps. So it may also take a set from
//! which a ranking function never rises and must fall before the set is met again.

use super::bounds::{Bounds, aimed};
use super::cover::{is_valid, over, simplified};
use super::predicates::Predicates;
use super::ranks::Rank;
use crate::failure::Outcome;
use crate::logic::Expr;
use crate::z3::Smt;
use fes_theory::Sign;

/// A formula for each equation of the component.
type Sets = Vec<Expr>;

/// One fixpoint that is being computed, with its current value.
struct Level {
    block: usize,
    role: Role,
    sets: Sets,
}

enum Role {
    Greatest,
    /// Its sets are won, so they serve the later blocks too.
    Least,
    /// Its sets may be entered with a lower rank. The levels within may be used only if the rank does not rise.
    Ranked(usize),
    /// Its sets may be entered unless the rank rises. That proves nothing, but shows quickly where a rank is no use.
    Hopeful(usize),
}

pub(super) struct Fixpoint<'a> {
    bounds: &'a Bounds,
    members: &'a [usize],
    value: bool,
    predicates: &'a [Predicates],
    ranks: &'a [Rank],
    blocks: Vec<usize>,
    bodies: Vec<Expr>,
    levels: Vec<Level>,
    /// Where the open regions are shown to have the value. It is right also after a failure.
    pub won: Sets,
    pub used_ranks: Vec<usize>,
}

fn both(a: &[Expr], b: &[Expr]) -> Sets {
    a.iter().zip(b).map(|(a, b)| a.and(b)).collect()
}

fn negated(sets: &[Expr]) -> Sets {
    sets.iter().map(Expr::not).collect()
}

impl<'a> Fixpoint<'a> {
    pub fn new(
        bounds: &'a Bounds,
        members: &'a [usize],
        value: bool,
        predicates: &'a [Predicates],
        ranks: &'a [Rank],
    ) -> Self {
        Fixpoint {
            bounds,
            members,
            value,
            predicates,
            ranks,
            blocks: bounds.system.blocks(members),
            bodies: members.iter().map(|&position| aimed(&bounds.system.equations[position].body, value)).collect(),
            levels: Vec::new(),
            won: vec![Expr::truth(false); members.len()],
            used_ranks: Vec::new(),
        }
    }

    /// `depth` is the number of ranks that may be nested, as in a lexicographic order.
    pub fn run(&mut self, smt: &mut Smt, depth: usize) -> Outcome<()> {
        let open: Sets = self.members.iter().map(|&position| self.bounds.open(position)).collect();
        self.won = negated(&self.lost(smt, 0, &open, depth)?);
        Ok(())
    }

    /// The part of `region` that is not won by the fixpoints from this block on.
    fn lost(&mut self, smt: &mut Smt, block: usize, region: &[Expr], depth: usize) -> Outcome<Sets> {
        let Some(first) = self.blocks.iter().position(|&own| own == block) else { return self.step(smt, region) };
        match (self.bounds.system.equations[self.members[first]].sign == Sign::Nu) == self.value {
            true => self.greatest(
                smt,
                block,
                || Role::Greatest,
                region,
                |this, smt, rest| this.lost(smt, block + 1, rest, depth),
            ),
            false => self.least(smt, block, region, depth),
        }
    }

    fn within<T>(&mut self, level: Level, work: impl FnOnce(&mut Self) -> T) -> T {
        self.levels.push(level);
        let result = work(self);
        self.levels.pop();
        result
    }

    fn greatest(
        &mut self,
        smt: &mut Smt,
        block: usize,
        role: impl Fn() -> Role,
        region: &[Expr],
        inner: impl Fn(&mut Self, &mut Smt, &[Expr]) -> Outcome<Sets>,
    ) -> Outcome<Sets> {
        let mut lost = vec![Expr::truth(false); region.len()];
        loop {
            let rest = both(region, &negated(&lost));
            let more =
                self.within(Level { block, role: role(), sets: rest.clone() }, |this| inner(this, smt, &rest))?;
            if are_disjoint(smt, &rest, &more)? {
                return Ok(lost);
            }
            lost.iter_mut().zip(more).for_each(|(lost, more)| *lost = lost.or(&more));
        }
    }

    fn least(&mut self, smt: &mut Smt, block: usize, region: &[Expr], depth: usize) -> Outcome<Sets> {
        let mut lost = vec![Expr::truth(true); region.len()];
        let mut next_rank = 0;
        loop {
            let rest = both(region, &lost);
            let level = Level { block, role: Role::Least, sets: both(region, &negated(&lost)) };
            let still = self.within(level, |this| {
                let still = this.lost(smt, block + 1, &rest, depth)?;
                if !are_disjoint(smt, &rest, &negated(&still))? {
                    return Ok(Some(still));
                }
                if depth == 0 || are_disjoint(smt, &rest, &still)? {
                    return Ok(None);
                }
                this.ranked(smt, block, &rest, depth, &mut next_rank)
            })?;
            let Some(still) = still else { return Ok(lost) };
            for ((lost, still), region) in lost.iter_mut().zip(still).zip(region) {
                *lost = if lost.is(true) { still } else { simplified(smt, &lost.and(&still), region)? };
            }
            if self.levels.is_empty() {
                self.won = negated(&lost);
            }
        }
    }

    /// What stays lost with the first rank that wins anything. The ranks take turns, starting at `next`.
    fn ranked(
        &mut self,
        smt: &mut Smt,
        block: usize,
        region: &[Expr],
        depth: usize,
        next: &mut usize,
    ) -> Outcome<Option<Sets>> {
        for _ in 0..self.ranks.len() {
            let rank = *next % self.ranks.len();
            *next += 1;
            if self.levels.iter().any(|level| matches!(level.role, Role::Ranked(outer) if outer == rank)) {
                continue;
            }
            let hopeless = self.greatest(smt, block, || Role::Hopeful(rank), region, Self::step)?;
            let hopeful = both(region, &negated(&hopeless));
            if are_disjoint(smt, region, &hopeful)? {
                continue;
            }
            let inner = |this: &mut Self, smt: &mut Smt, rest: &[Expr]| this.least(smt, block, rest, depth - 1);
            let used = self.used_ranks.len();
            let lost = self.greatest(smt, block, || Role::Ranked(rank), &hopeful, inner)?;
            if !are_disjoint(smt, &hopeful, &negated(&lost))? {
                self.used_ranks.insert(used, rank);
                return Ok(Some(hopeless.iter().zip(lost).map(|(hopeless, lost)| hopeless.or(&lost)).collect()));
            }
            self.used_ranks.truncate(used);
        }
        Ok(None)
    }

    fn step(&mut self, smt: &mut Smt, region: &[Expr]) -> Outcome<Sets> {
        let lost = |(index, region): (usize, &Expr)| {
            if region.is(false) {
                return Ok(region.clone());
            }
            let holds =
                self.bodies[index].with_some_calls(false, |callee, arguments| self.call(index, callee, arguments));
            over(smt, &holds.not(), region, Some(&self.predicates[index]))
        };
        region.iter().enumerate().map(lost).collect()
    }

    /// When a call from the equation at `from` counts as won.
    fn call(&self, from: usize, callee: usize, arguments: &[Expr]) -> Expr {
        let known = self.bounds.at(callee, arguments, self.value);
        let Ok(to) = self.members.binary_search(&callee) else { return known };
        let passed = |expr: &Expr| expr.substituted(&self.bounds.system.equations[callee].parameters, arguments);
        let mut won = Expr::truth(false);
        for Level { block, role, sets } in self.levels.iter().rev().filter(|level| level.block <= self.blocks[to]) {
            won = match *role {
                Role::Greatest if *block < self.blocks[to] => won,
                Role::Greatest | Role::Least => passed(&sets[to]).or(&won),
                Role::Ranked(rank) | Role::Hopeful(rank) => {
                    let (before, after, zero) =
                        (&self.ranks[rank][from], passed(&self.ranks[rank][to]), Expr::number(0));
                    let stays = after.at_most(before).or(&after.below(&zero));
                    let falls = zero.at_most(before).and(&after.at_most(&before.shifted(-1)));
                    let enters = if matches!(role, Role::Ranked(_)) { &falls } else { &stays };
                    enters.and(&passed(&sets[to])).or(&stays.and(&won))
                }
            };
        }
        known.or(&won)
    }
}

fn are_disjoint(smt: &mut Smt, a: &[Expr], b: &[Expr]) -> Outcome<bool> {
    is_valid(smt, &Expr::any(both(a, b)).not(), &Expr::truth(true))
}
