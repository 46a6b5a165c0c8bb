//! Prepares a right-hand side that is expanded often: wide junctions get an index, and costly operands
//! remember their results by the slots that they read.

#[cfg(test)]
mod tests;

use crate::template::{Definition, Remembered, Template};
use fes_eval::{Expr, Footprint, Guards, Machine};

/// What a template does with the frame.
#[derive(Default)]
struct Effect {
    footprint: Footprint,
    /// The positions that some instance does not copy from the frame. In order, as is the next.
    written: Vec<usize>,
    /// Those that no instance copies; nothing if there is no instance.
    overwritten: Option<Vec<usize>>,
    /// Whether its result depends on more than the frame, or is one that is not kept.
    is_volatile: bool,
}

impl Effect {
    /// What its result depends on, with `scope` slots in scope. The positions that are written are
    /// remembered for every instance, so it depends on those that some instance copies.
    fn key(&self, scope: usize) -> Footprint {
        let is_copied = |slot: &usize| self.overwritten.as_ref().is_some_and(|all| all.binary_search(slot).is_err());
        self.footprint.clone().reading(self.written.iter().copied().filter(|&slot| slot < scope).filter(is_copied))
    }

    fn of_all(parts: &[Effect]) -> Effect {
        let mut written: Vec<usize> = parts.iter().flat_map(|part| &part.written).copied().collect();
        written.sort_unstable();
        written.dedup();
        let mut lists = parts.iter().filter_map(|part| part.overwritten.as_ref());
        let overwritten = lists.next().cloned().map(|mut common| {
            lists.for_each(|list| common.retain(|slot| list.binary_search(slot).is_ok()));
            common
        });
        let footprint = Footprint::of_all(parts.iter().map(|part| &part.footprint));
        Effect { footprint, written, overwritten, is_volatile: parts.iter().any(|part| part.is_volatile) }
    }
}

impl Definition {
    #[cold]
    pub fn tune(&mut self, machine: &mut Machine) {
        let effect = self.template.tune(machine, self.arity);
        self.template.remember(machine, effect, self.arity, self.arity);
    }
}

impl Template {
    /// Tunes its parts. The first `scope` slots are those of the parameters and the enclosing quantifiers.
    fn tune(&mut self, machine: &mut Machine, scope: usize) -> Effect {
        let volatile = Effect { is_volatile: true, ..Effect::default() };
        if !machine.spend(32) {
            return volatile;
        }
        match self {
            Template::Data(condition) => Effect { footprint: machine.tune(condition), ..Effect::default() },
            Template::Instance { changes, .. } => {
                let parts: Vec<Footprint> = changes.iter_mut().map(|(_, argument)| machine.tune(argument)).collect();
                let footprint = Footprint::of_all(&parts);
                for ((_, argument), own) in changes.iter_mut().zip(&parts) {
                    machine.remember(argument, own, usize::MAX);
                }
                let written: Vec<usize> = changes.iter().map(|change| change.0).collect();
                Effect { footprint, overwritten: Some(written.clone()), written, is_volatile: false }
            }
            Template::Junction { decisive, operands, index } => {
                *index =
                    machine.index(operands.iter().map(|operand| operand.template.guards(!*decisive, Guards::DEPTH)));
                let parts: Vec<Effect> = operands.iter_mut().map(|part| part.template.tune(machine, scope)).collect();
                let whole = Effect::of_all(&parts);
                let enclosing = if whole.is_volatile { usize::MAX } else { whole.key(scope).width() };
                for (operand, own) in operands.iter_mut().zip(parts) {
                    operand.template.remember(machine, own, scope, enclosing);
                }
                whole
            }
            Template::Quantify { quantifier, body, .. } => {
                let inner = body.tune(machine, quantifier.slots().end);
                Effect { footprint: inner.footprint.quantified(quantifier), ..inner }
            }
            Template::Modal { body, .. } => {
                let inner = body.tune(machine, scope);
                body.remember(machine, inner, scope, usize::MAX);
                volatile
            }
            Template::Undecided(_) | Template::Noted { .. } | Template::Remembered(_) => volatile,
        }
    }

    /// Has a tuned template remember its own result too, if that may pay within a whole that depends
    /// on `enclosing` slots.
    fn remember(&mut self, machine: &mut Machine, effect: Effect, scope: usize, enclosing: usize) {
        match self {
            _ if effect.is_volatile => {}
            Template::Data(condition) => machine.remember(condition, &effect.footprint, enclosing),
            // Its arguments remember their own.
            Template::Instance { .. } => {}
            _ => {
                if let Some(site) = machine.site(&effect.key(scope), enclosing) {
                    let body = std::mem::replace(self, Template::Data(Expr::of_bool(false)));
                    let written = effect.written.into_iter().filter(|&position| position < scope).collect();
                    *self = Template::Remembered(Remembered { site, written, scope, body }.into());
                }
            }
        }
    }

    /// The tests, at most `depth` levels down, whose failure gives this the `result`.
    fn guards(&self, result: bool, depth: u32) -> Guards {
        let Some(depth) = depth.checked_sub(1) else { return Guards::default() };
        match self {
            Template::Data(condition) => condition.guards(result, depth),
            Template::Junction { decisive, operands, .. } => {
                let parts = operands.iter().map(|operand| operand.template.guards(result, depth));
                if *decisive == result { Guards::of_any(parts) } else { Guards::of_all(parts) }
            }
            Template::Quantify { quantifier, body, .. } => {
                body.guards(result, depth).on_slots(|slot| quantifier.is_outside(slot))
            }
            _ => Guards::default(),
        }
    }
}
