//! What a guard tells about the variables.

use crate::fold::{Foldable, Folder, Mode};
use crate::known::{Known, Values};
use fes_data::{Builtin, Local, Sort, Term, TermKind, View};
use fes_eval::Value;

/// A condition of up to this many parts is tried on each value of its variables.
const SMALL_CONDITION: usize = 24;

fn is_small(term: &Term, room: &mut usize) -> bool {
    *room = room.saturating_sub(1);
    *room > 0 && term.parts().all(|part| is_small(part, room))
}

impl<'a> Folder<'a, '_> {
    /// Narrows the variables to what they can be if an operand is not the opposite of `truth`.
    pub(crate) fn assume<T: Foldable>(&mut self, operand: &'a T, truth: bool) {
        if self.mode != Mode::Guarded {
            return;
        }
        match operand.view() {
            View::Data(term) => self.assume(term, truth),
            View::Not(operand) => self.assume(operand, !truth),
            View::Junction { decisive, operands } if decisive != truth => {
                operands.iter().for_each(|operand| self.assume(operand, truth));
            }
            View::Implies(premise, conclusion) if !truth => {
                self.assume(premise, true);
                self.assume(conclusion, false);
            }
            _ => operand.as_term().into_iter().for_each(|term| self.assume_term(term, truth)),
        }
    }

    /// Takes back the assumptions since the trail had this length.
    pub(crate) fn retract(&mut self, mark: usize) {
        for (local, old) in self.trail.drain(mark..).rev() {
            self.scope[local] = old;
        }
    }

    fn overwrite(&mut self, local: Local, known: Known) {
        self.trail.push((local, std::mem::replace(&mut self.scope[local], known)));
    }

    fn assume_term(&mut self, term: &'a Term, truth: bool) {
        match (&term.kind, truth) {
            _ if term.sort != Sort::Bool => {}
            (TermKind::Builtin(Builtin::Equal, parts), true) | (TermKind::Builtin(Builtin::NotEqual, parts), false) => {
                let (left, right) = (self.known(&parts[0]), self.known(&parts[1]));
                self.narrow(&left, &right.values);
                self.narrow(&right, &left.values);
                if let (Some(a), Some(b)) = (left.local, right.local) {
                    // The later one refers to the earlier, so that there is no cycle.
                    (a != b).then(|| self.overwrite(a.max(b), Known { values: Values::Any, local: Some(a.min(b)) }));
                } else if left.local.is_none() && right.local.is_none() {
                    self.try_values(term, truth);
                }
            }
            (TermKind::Local(local), _) => self.narrow(&self.lookup(*local), &Values::One(Value::of_bool(truth))),
            _ => self.try_values(term, truth),
        }
    }

    /// Keeps those values of a variable that are also among `others`.
    fn narrow(&mut self, variable: &Known, others: &Values) {
        let Some(local) = variable.local.filter(|_| !variable.values.is_single()) else { return };
        let sort = &self.locals[local].sort;
        let narrowed = match (variable.values.listed(), others) {
            (_, Values::Any | Values::Global(_)) => return,
            (Some(own), _) => Values::of(own.iter().copied().filter(|&v| !others.excludes(&Values::One(v))).collect()),
            (None, _) => {
                let all = others.listed().unwrap_or_default();
                let fit = all.iter().all(|&value| value.is_exact() && self.evaluator.machine.is_of_sort(value, sort));
                if fit { others.clone() } else { return }
            }
        };
        if narrowed != Values::Any {
            self.overwrite(local, narrowed.into());
        }
    }

    fn try_values(&mut self, condition: &'a Term, truth: bool) {
        if self.is_trying || !self.evaluator.is_thorough() || !is_small(condition, &mut { SMALL_CONDITION }) {
            return;
        }
        self.is_trying = true;
        for local in condition.free_locals() {
            let Known { values: Values::Among(values), local: Some(local) } = self.lookup(local) else { continue };
            let may_hold = |value: &Value| {
                let mark = self.trail.len();
                self.overwrite(local, Values::One(*value).into());
                let found = self.known(condition).truth();
                self.retract(mark);
                found != Some(!truth)
            };
            let kept: Vec<Value> = values.iter().copied().filter(may_hold).collect();
            if (1..values.len()).contains(&kept.len()) {
                self.overwrite(local, Values::of(kept).into());
            }
        }
        self.is_trying = false;
    }
}
