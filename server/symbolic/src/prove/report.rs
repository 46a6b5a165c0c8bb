//! What the search hands out.

use super::bounds::Bounds;
use super::cover::polished;
use super::horn::{Fuel, Invariant};
use crate::failure::{Outcome, attempted};
use crate::logic::{Expr, Linear, Op};
use crate::names::{Condition, Names};
use crate::system::callees;
use crate::terms::divisors;
use crate::z3::Smt;
use dashu_ratio::RBig;
use fes_data::{Sort, TermKind};
use fes_theory::Sign;

const POLISHING_QUESTIONS: usize = 600;
/// Each doubles the cases of a closed form.
const MOST_DIVISORS: usize = 4;

/// The solution of an equation for all its arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ClosedForm {
    Constant(bool),
    Term(Condition),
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
    pub condition: Option<Condition>,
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
        let Some(solution) = with_guarded_divisions(smt, solution, &self.sorts[position], &[])? else {
            return Ok(None);
        };
        let condition = self.names.exact(position, &self.names.with_guarded_fields(solution));
        Ok(condition.map(|condition| match condition.expression.term.kind {
            TermKind::Bool(value) => ClosedForm::Constant(value),
            _ => ClosedForm::Term(condition),
        }))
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
                        condition: (!holds.is(true)).then(|| self.names.condition(position, &holds)),
                        ground,
                    });
                }
            }
        }
        Ok(facts)
    }

    fn name_counters(&mut self, counters: &[Expr]) {
        for (index, counter) in counters.iter().enumerate() {
            let steps = self.names.word(&format!("@steps{}", "'".repeat(index)), Sort::Int);
            self.names.leaves.insert(counter.clone(), steps.into());
        }
    }
}

/// A formula that is equal where `given` holds, and divides only after a test of the divisor. To Z3 a division by zero
/// has some value, so it may have dropped the test. The `tested` divisors are not zero.
fn with_guarded_divisions(smt: &mut Smt, formula: Expr, given: &Expr, tested: &[Expr]) -> Outcome<Option<Expr>> {
    let Some(divisor) = divisors(&formula).into_iter().find(|own| !tested.contains(own)) else {
        return Ok(Some(formula));
    };
    if tested.len() == MOST_DIVISORS {
        return Ok(None);
    }
    let (is_zero, tested) = (divisor.equals(&Expr::number(0)), [tested, std::slice::from_ref(&divisor)].concat());
    if attempted(smt.is_satisfiable(&given.and(&is_zero)))? == Some(false) {
        return with_guarded_divisions(smt, formula, given, &tested);
    }
    let divides = |part: &Expr| *part.op() == Op::Quotient && part.operands()[1] == divisor;
    let at_zero = formula.rewritten(&mut |part| divides(part).then(|| Expr::number(0)));
    let mut cases = Vec::new();
    for (test, case) in [(is_zero.clone(), at_zero), (is_zero.not(), formula)] {
        let given = given.and(&test);
        let case = attempted(polished(smt, &case, &given))?.unwrap_or(case);
        let Some(case) = with_guarded_divisions(smt, case, &given, &tested)? else { return Ok(None) };
        cases.push(test.and(&case));
    }
    Ok(Some(Expr::any(cases)))
}

/// `10 - x` tells more than `-x`, but `x + 1` no more than `x`.
fn without_offset(rank: &Expr) -> Expr {
    let Linear { terms, constant } = Linear::of(rank);
    let is_negated = terms.iter().all(|(_, coefficient)| *coefficient < RBig::ZERO);
    Linear { terms, constant: if is_negated { constant } else { RBig::ZERO } }.expr()
}
