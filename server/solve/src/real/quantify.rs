//! Expands `inf`, `sup` and `sum` by a search over their variables.

use super::expand::{Expander, Gathering, Outcome, Snag, outcome};
use super::template::{Quantified, Support, Template};
use crate::unknown::Unknown;
use fes_eval::{Expr, Machine, Search, Value};
use fes_reals::{Side, System, Term};
use rustc_hash::FxHashSet;

impl<'a> AsMut<Machine<'a>> for Expander<'a> {
    fn as_mut(&mut self) -> &mut Machine<'a> {
        &mut self.machine
    }
}

impl Expander<'_> {
    #[inline(never)]
    pub fn quantify(&mut self, quantified: &Quantified, is_negated: bool) -> Outcome {
        let mut all = self.gather(quantified.join, is_negated);
        if let Some((support, operand)) = self.support(quantified) {
            return self.weighted_sum(all, quantified, support, operand, is_negated);
        }
        let mut search = Search::new(&self.machine, &quantified.quantifier, 0);
        // Cases may overlap, which only a sum would notice.
        let mut counted = FxHashSet::default();
        while !all.is_decided && search.advance(&mut self.machine) {
            if let Err(reason) = self.room() {
                let rest = self.undecided(reason);
                self.add(&mut all, Ok(rest.into()));
                break;
            }
            let found = self.expand(&quantified.body, is_negated).and_then(|term| match term.node {
                node if !all.is_sum
                    || [System::ZERO, System::end(Side::Low), System::end(Side::High)].contains(&node) =>
                {
                    Ok(term)
                }
                _ => self.counted_once(term, quantified, &mut counted),
            });
            match found {
                Err(blocked) => search.narrow(self, blocked, |this| {
                    this.expand(&quantified.body, is_negated).is_ok_and(|term| term.node == all.neutral())
                }),
                Ok(term) if term.node == all.neutral() => {}
                Ok(_) if search.is_doubtful() => search.skip(),
                Ok(term) => _ = self.add(&mut all, Ok(term)),
            }
        }
        if let Some(rest) = search.finish(&mut self.machine)
            && !all.is_decided
        {
            let rest = outcome(Err(self.snag(rest)));
            self.add(&mut all, rest);
        }
        self.close(all)
    }

    /// A summand counts for each value of the variables, so it needs them all.
    fn counted_once(&mut self, term: Term, quantified: &Quantified, counted: &mut FxHashSet<Vec<Value>>) -> Outcome {
        let values: Vec<Value> = self.counted(quantified);
        if let Some(blocked) = self.machine.blocked_on(&values) {
            return Err(blocked);
        }
        if let Some(((local, _), _)) = quantified.counted.iter().zip(&values).find(|(_, value)| !value.is_exact()) {
            let variable = &self.within.expect("a body is being expanded").0.locals[*local];
            return Ok(self.undecided(Unknown::Uncountable(format!("{}: {}", variable.name, variable.sort))).into());
        }
        Ok(if counted.insert(values) { term } else { System::ZERO.into() })
    }

    /// Whether this one right-hand side is still within the budget.
    fn room(&self) -> Result<(), Unknown> {
        if self.terms.len() > self.most_states {
            return Err(Unknown::States(self.most_states));
        }
        self.report();
        Ok(self.meter.afford(96 * self.terms.len())?)
    }

    fn counted(&mut self, quantified: &Quantified) -> Vec<Value> {
        quantified.counted.iter().map(|(_, value)| self.machine.evaluate(value)).collect()
    }

    /// Of a sum whose factor is the same in every state, and what that scales.
    fn support<'q>(&mut self, quantified: &'q Quantified) -> Option<(&'q Support, &'q Template)> {
        let Template::Times(factor, operand) = &quantified.body else { return None };
        if quantified.support.get().is_none() {
            quantified.listings_left.set(quantified.listings_left.get().checked_sub(1)?);
            let support = self.list_support(quantified, factor)?;
            self.support_bytes += 96 * support.len();
            quantified.support.get_or_init(|| support);
        }
        Some((quantified.support.get()?, operand))
    }

    fn list_support(&mut self, quantified: &Quantified, factor: &Expr) -> Option<Support> {
        let (mut search, mut support) = (Search::new(&self.machine, &quantified.quantifier, 0), Support::new());
        let mut is_complete = true;
        while is_complete && search.advance(&mut self.machine) {
            let values = self.counted(quantified);
            match (self.factor(factor), self.machine.blocked_on(&values)) {
                (Ok((System::ZERO, _)), _) => {}
                (Err(Snag::Blocked(blocked)), _) | (Ok(_), Some(blocked)) => search.refine(&mut self.machine, blocked),
                (Ok(factor), None) if values.iter().all(|value| value.is_exact()) => support.push((values, factor)),
                _ => is_complete = false,
            }
            self.report();
            is_complete &= self.meter.afford(96 * support.len()).is_ok();
        }
        support.sort_unstable();
        support.dedup();
        (search.finish(&mut self.machine).is_none() && is_complete).then_some(support)
    }

    fn weighted_sum(
        &mut self,
        mut all: Gathering,
        quantified: &Quantified,
        support: &Support,
        operand: &Template,
        is_negated: bool,
    ) -> Outcome {
        let mut frame = self.machine.frame().to_vec();
        for (values, factor) in support {
            let slots =
                quantified.counted.iter().zip(values).filter_map(|((_, it), &value)| Some((it.as_slot()?, value)));
            slots.for_each(|(slot, value)| frame[slot] = value);
            self.machine.enter(&frame, frame.len());
            let outcome = self.product(*factor, operand, is_negated);
            self.report();
            if self.add(&mut all, outcome) || !self.machine.spend(8) {
                break;
            }
        }
        self.close(all)
    }
}
