//! Guesses ranking functions: numbers that may fall on a loop, and that its conditions bound from below.

use super::predicates::{Predicates, carried};
use crate::logic::{Expr, Op, Relation};
use crate::system::{Edge, System};
use dashu_ratio::RBig;
use fes_meter::Meter;

const MOST: usize = 40;
/// The best ones are also added in pairs.
const MOST_PAIRED: usize = 6;

/// A number for each equation of a component. All negative values count as one, the lowest.
pub(super) type Rank = Vec<Expr>;

/// A call within a component, whose equations are given by their indices in it.
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    pub edge: Edge,
}

pub(super) struct Loops<'a> {
    pub system: &'a System,
    pub members: &'a [usize],
    pub links: &'a [Link],
    /// Once it halts, fewer ranks are found.
    pub meter: &'a Meter<'a>,
}

impl Loops<'_> {
    fn parameters(&self, index: usize) -> &[Expr] {
        &self.system.equations[self.members[index]].parameters
    }

    /// How much the rank grows along a link.
    pub fn change(&self, rank: &Rank, link: &Link) -> Expr {
        rank[link.to].substituted(self.parameters(link.to), &link.edge.arguments).minus(&rank[link.from])
    }

    /// The likeliest come first.
    pub fn ranks(&self, predicates: &[Predicates], with_sums: bool) -> Vec<Rank> {
        let mut ranks: Vec<Rank> = Vec::new();
        for (index, own) in predicates.iter().enumerate() {
            for number in distances(own).into_iter().take_while(|_| self.meter.poll().is_ok()) {
                let rank = self.spread(index, number);
                if !ranks.contains(&rank) {
                    ranks.push(rank);
                }
            }
        }
        let mut ranks = self.promising(ranks);
        if with_sums {
            let best = &ranks[..ranks.len().min(MOST_PAIRED)];
            let sum = |a: &Rank, b: &Rank| a.iter().zip(b).map(|(a, b)| a.plus(b)).collect();
            let pairs = best.iter().enumerate().flat_map(|(index, a)| best[..index].iter().map(move |b| sum(a, b)));
            ranks.extend(self.promising(pairs.collect()));
        }
        ranks.truncate(MOST);
        ranks
    }

    /// Those that can fall somewhere, each scaled so that its constant steps down are at least 1.
    fn promising(&self, ranks: Vec<Rank>) -> Vec<Rank> {
        let mut rated = Vec::new();
        for rank in ranks.into_iter().take_while(|_| self.meter.poll().is_ok()) {
            let changes: Vec<Expr> = self.links.iter().map(|link| self.change(&rank, link)).collect();
            let steps = || changes.iter().filter_map(Expr::as_number);
            let least_fall = steps().filter(|&step| *step < RBig::ZERO).max();
            let (rises, others) = (steps().filter(|&step| *step > RBig::ZERO).count(), changes.len() - steps().count());
            if least_fall.is_some() || others > 0 {
                let scale = least_fall.map_or(RBig::ONE, |fall| (RBig::NEG_ONE / fall).max(RBig::ONE));
                let size = rank.iter().map(|number| number.leaves().len()).max();
                rated.push((
                    (least_fall.is_none(), size, rises + others),
                    rank.iter().map(|own| own.scaled(&scale)).collect(),
                ));
            }
        }
        rated.sort_by_key(|(rating, _)| *rating);
        rated.into_iter().map(|(_, rank)| rank).collect()
    }

    /// The same number in each equation that has its variables, by name or from a call.
    fn spread(&self, start: usize, number: Expr) -> Rank {
        let fits =
            |index: usize, number: &Expr| number.variables().iter().all(|own| self.parameters(index).contains(own));
        let mut rank: Vec<Option<Expr>> = (0..self.members.len())
            .map(|index| (index == start || fits(index, &number)).then(|| number.clone()))
            .collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for Link { from, to, edge } in self.links {
                let (index, found) = match (&rank[*from], &rank[*to]) {
                    (Some(known), None) => (*to, carried(known, edge, self.parameters(*to))),
                    (None, Some(known)) => (*from, Some(known.substituted(self.parameters(*to), &edge.arguments))),
                    _ => continue,
                };
                rank[index] = found.filter(|found| fits(index, found));
                has_grown |= rank[index].is_some();
            }
        }
        rank.into_iter().map(|number| number.unwrap_or_else(|| Expr::number(-1))).collect()
    }
}

/// For each sum that is compared, its distance from the lowest and from the highest bound.
fn distances(predicates: &Predicates) -> Vec<Expr> {
    let mut sums: Vec<(&Expr, RBig, RBig)> = Vec::new();
    for (sum, relation, bound) in predicates.atoms().filter_map(Expr::as_comparison) {
        if *sum.op() == Op::Mod || !sum.has_variable() || relation == Relation::Equal {
            continue;
        }
        match sums.iter_mut().find(|(known, ..)| *known == sum) {
            Some((_, low, high)) => (*low, *high) = (bound.min(low).clone(), bound.max(high).clone()),
            None => sums.push((sum, bound.clone(), bound.clone())),
        }
    }
    let both = |(sum, low, high): (&Expr, RBig, RBig)| {
        // Among integers, `sum <= low` fails from `low + 1` on.
        let step = i32::from(sum.kind() == crate::logic::Kind::Int);
        [sum.minus(&Expr::number(low)).shifted(-step), Expr::number(high).minus(sum)]
    };
    sums.into_iter().flat_map(both).collect()
}
