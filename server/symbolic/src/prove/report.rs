//! What the search hands out.

use super::bounds::Bounds;
use super::cover::polished;
use super::horn::{Fuel, Invariant};
use crate::failure::{Outcome, attempted};
use crate::logic::{Expr, Linear, Op};
use crate::names::{Name, Names};
use crate::system::callees;
use crate::z3::Smt;
use dashu_ratio::RBig;
use fes_theory::Sign;

const POLISHING_QUESTIONS: usize = 600;

/// The solution of an equation for all its arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ClosedForm {
    Constant(bool),
    /// A Boolean term of mCRL2 over the parameters.
    Term(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    pub value: bool,
    /// The index and the value of each `glob` whose value was assumed. Without any it holds for all values.
    pub globs: Vec<(usize, String)>,
    /// From the goal downwards. It is empty unless it was asked for.
    pub facts: Vec<Fact>,
}

/// An equation has the value of the proof wherever a condition holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fact {
    pub position: usize,
    /// Nothing if it always holds.
    pub condition: Option<String>,
    pub ground: Ground,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ground {
    /// The equation is on no loop, and the other facts give its right-hand side the value.
    Definition,
    /// The condition holds again at each call, and the sign lets that go on for ever.
    Invariant,
    /// The loop is left after a number of steps that does not depend on the arguments.
    FewSteps,
    /// These numbers fall on the loops that must end, and are bounded from below there.
    Ranks(Vec<String>),
    /// The condition is an invariant that counts the `steps` that are left, from `factor * |argument| + constant`.
    Counter { factor: usize, constant: usize },
}

pub(super) struct Reporter<'a> {
    pub bounds: &'a Bounds,
    pub names: &'a mut Names,
    /// What the sorts say of each equation's parameters, which goes without saying.
    pub sorts: &'a [Expr],
}

impl Reporter<'_> {
    fn polished(&self, smt: &mut Smt, position: usize, formula: Expr) -> Outcome<Expr> {
        smt.allowance = POLISHING_QUESTIONS;
        let sorts = &self.sorts[position];
        let news = formula.parts(&Op::And).iter().filter(|&part| !sorts.parts(&Op::And).contains(part));
        let formula = self.names.by_variants(&Expr::all(news.cloned()));
        Ok(attempted(polished(smt, &formula, sorts))?.unwrap_or(formula))
    }

    pub fn closed_form(&self, smt: &mut Smt, position: usize) -> Outcome<Option<ClosedForm>> {
        let solution = self.polished(smt, position, self.bounds.known[position].region(true).clone())?;
        let solution = self.names.with_guarded_fields(solution);
        Ok(self.names.term(&solution).map(|term| term.parse().map_or(ClosedForm::Term(term), ClosedForm::Constant)))
    }

    pub fn facts(
        &mut self,
        smt: &mut Smt,
        goal: &Expr,
        value: bool,
        horn: Option<(Fuel, Vec<Invariant>)>,
    ) -> Outcome<Vec<Fact>> {
        let (system, mut facts) = (&self.bounds.system, Vec::new());
        for members in system.components(&callees(goal), |_| true).iter().rev() {
            for &position in members {
                let (equation, known) = (&system.equations[position], &self.bounds.known[position]);
                let mut ranks: Vec<String> = Vec::new();
                for rank in known.ranks[usize::from(value)].iter().filter(|rank| rank.has_variable()) {
                    ranks.extend(Some(self.names.show(&without_offset(rank))).filter(|text| !ranks.contains(text)));
                }
                let mut ground = match (equation.sign == Sign::Nu) == value {
                    _ if !system.is_loop(members) => Ground::Definition,
                    _ if !ranks.is_empty() => Ground::Ranks(ranks),
                    true => Ground::Invariant,
                    false => Ground::FewSteps,
                };
                let mut holds = known.region(value).clone();
                if let Some((Fuel { factor, constant }, invariants)) = &horn
                    && let Some(invariant) = invariants.iter().find(|own| own.position == position)
                {
                    holds = holds.or(&known.region(!value).not().and(&invariant.holds));
                    self.name_counters(&invariant.counters);
                    if !invariant.counters.is_empty() {
                        ground = Ground::Counter { factor: *factor, constant: *constant };
                    }
                }
                let holds = self.polished(smt, position, equation.domain.and(&holds))?;
                if !holds.is(false) {
                    facts.push(Fact {
                        position,
                        condition: (!holds.is(true)).then(|| self.names.show(&holds)),
                        ground,
                    });
                }
            }
        }
        Ok(facts)
    }

    fn name_counters(&mut self, counters: &[Expr]) {
        for (index, counter) in counters.iter().enumerate() {
            let text = format!("@steps{}", "'".repeat(index));
            self.names
                .leaves
                .insert(counter.clone(), Name { text, is_exact: false, variants: Vec::new(), least: None });
        }
    }
}

/// `10 - x` tells more than `-x`, but `x + 1` no more than `x`.
fn without_offset(rank: &Expr) -> Expr {
    let Linear { terms, constant } = Linear::of(rank);
    let is_negated = terms.iter().all(|(_, coefficient)| *coefficient < RBig::ZERO);
    Linear { terms, constant: if is_negated { constant } else { RBig::ZERO } }.expr()
}
