//! Prepares an expression that is evaluated in many frames: wide junctions get an index, and costly
//! parts remember their results by the slots that they read.

use crate::machine::Machine;
use crate::parts::expr::{Expr, ExprKind, Quantifier};
use crate::parts::guards::Guards;
use crate::parts::index::{Candidates, Index};
use crate::parts::sites::{Recall, Site, Ticket};
use crate::parts::store::Kind;
use crate::parts::value::Value;

/// Guesses of steps, by which to tell what may be worth remembering. Use shows what is.
const CALL_STEPS: usize = 8;
const SEARCH_STEPS: usize = 32;
const FEWEST_STEPS: usize = 12;

/// What a part of the code reads, and about how long it takes.
#[derive(Clone, Default)]
pub struct Footprint {
    /// In order, and each once.
    slots: Vec<usize>,
    steps: usize,
}

impl Footprint {
    pub fn of_all<'f>(parts: impl IntoIterator<Item = &'f Footprint>) -> Footprint {
        let mut whole = Footprint { slots: Vec::new(), steps: 1 };
        for part in parts {
            whole.slots.extend(&part.slots);
            whole.steps += part.steps;
        }
        whole.reading([])
    }

    #[must_use]
    pub fn reading(mut self, slots: impl IntoIterator<Item = usize>) -> Footprint {
        self.slots.extend(slots);
        self.slots.sort_unstable();
        self.slots.dedup();
        self
    }

    /// That of a quantifier with this body.
    #[must_use]
    pub fn quantified(mut self, quantifier: &Quantifier) -> Footprint {
        self.slots.retain(|&slot| quantifier.is_outside(slot));
        Footprint { steps: self.steps + SEARCH_STEPS, ..self }
    }

    /// How many slots it reads.
    pub fn width(&self) -> usize {
        self.slots.len()
    }
}

/// Only what is evaluated in the frame that was entered is tuned, so that is the frame of all these.
impl Machine<'_> {
    /// A site for a part of a whole that reads `enclosing` slots, if that may pay. With as many
    /// slots as the whole, the part would be asked only what is new.
    pub fn site(&mut self, part: &Footprint, enclosing: usize) -> Option<Site> {
        (part.steps >= FEWEST_STEPS && part.width() < enclosing).then(|| {
            self.code.bytes += size_of::<Expr>() + size_of_val(&part.slots[..]);
            self.caches.sites.add(&part.slots)
        })
    }

    /// An index of the operands of a junction, if that may pay. An operand is neutral when its
    /// guards fail.
    pub fn index(&mut self, operands: impl ExactSizeIterator<Item = Guards>) -> Option<Box<Index>> {
        let index = Index::new(operands)?;
        self.code.bytes += index.bytes();
        self.spend(index.bytes() / 16);
        Some(index.into())
    }

    /// Has a tuned expression remember its own result too, if [`Machine::site`] gives it a site.
    pub fn remember(&mut self, expr: &mut Expr, footprint: &Footprint, enclosing: usize) {
        if let Some(site) = self.site(footprint, enclosing) {
            let inner = std::mem::replace(expr, Expr::of_bool(false));
            *expr = Expr(ExprKind::Remembered(site, inner.into()));
        }
    }

    /// Tunes the parts of an expression that is given to [`Machine::evaluate`].
    pub fn tune(&mut self, expr: &mut Expr) -> Footprint {
        match expr.0 {
            ExprKind::Const(_) | ExprKind::Once(..) => return Footprint::default(),
            ExprKind::Slot(slot) => return Footprint { slots: vec![slot], steps: 0 },
            ExprKind::Is { slot, .. } => return Footprint { slots: vec![slot], steps: 1 },
            // Once the machine has halted, nothing more is evaluated.
            _ if !self.spend(16) => return Footprint::default(),
            _ => {}
        }
        if let ExprKind::Junction { decisive, operands } = &mut expr.0
            && let Some(index) = self.index(operands.iter().map(|operand| operand.guards(!*decisive, Guards::DEPTH)))
        {
            expr.0 = ExprKind::Indexed { decisive: *decisive, operands: std::mem::take(operands), index };
        }
        let mut parts = expr.parts_mut();
        let footprints: Vec<Footprint> = parts.iter_mut().map(|part| self.tune(part)).collect();
        let mut whole = Footprint::of_all(&footprints);
        let enclosing = whole.width();
        parts.into_iter().zip(&footprints).for_each(|(part, own)| self.remember(part, own, enclosing));
        match &expr.0 {
            ExprKind::Quantify { quantifier, .. } | ExprKind::Comprehension { quantifier, .. } => {
                return whole.quantified(quantifier);
            }
            ExprKind::Let { first, .. } => whole.slots.retain(|slot| slot < first),
            ExprKind::Call(..) | ExprKind::Apply(..) | ExprKind::Canonical(..) => whole.steps += CALL_STEPS,
            ExprKind::Operate(..) | ExprKind::Collect { .. } | ExprKind::List(_) => whole.steps += CALL_STEPS / 2,
            _ => {}
        }
        whole
    }

    /// The operands on a page of `index` that their guards do not rule out.
    #[inline]
    pub fn candidates(&mut self, index: &Index, page: usize) -> Candidates {
        let (candidates, steps) = index.select(page, &self.calls.stack);
        self.meter.count(steps);
        candidates
    }

    #[inline]
    pub fn recall(&mut self, site: Site) -> Recall {
        // A symbol is matched by other rules than a value, and its name is used again.
        if self.is_symbolic() {
            return Recall::Unused;
        }
        self.caches.sites.look_up(site, &self.calls.stack, &self.meter, self.store.opaque_count)
    }

    /// The words that were retained. The next call of [`Machine::retain`] may drop them.
    #[inline]
    pub fn recalled(&self, site: Site, place: usize) -> &[Value] {
        self.caches.sites.result(site, place)
    }

    /// Keeps the words of a closed result, unless it is not exact and may get better later.
    pub fn retain(&mut self, ticket: Ticket, words: &[Value], is_exact: bool) {
        if is_exact || self.store.opaque_count == ticket.opaque_count {
            self.caches.sites.insert(ticket, &self.calls.stack, words, &self.meter);
        }
    }

    /// Whether an instance takes `value` as it is: it is neither open nor opaque.
    #[inline]
    pub fn is_plain(&self, value: Value) -> bool {
        value.is_exact() || value.is_closed() && self.store.kind(value) != Kind::Opaque
    }
}

impl Expr {
    fn parts_mut(&mut self) -> Vec<&mut Expr> {
        use ExprKind::*;
        match &mut self.0 {
            Force(_) | Delay(_) => unreachable!("only rules have lazy arguments, and they are not tuned"),
            Const(_) | Slot(_) | Is { .. } => vec![],
            Not(part) | Canonical(part, _) | Once(_, part) | Remembered(_, part) => vec![part],
            Comprehension { closure: part, .. } | Quantify { body: part, .. } => vec![part],
            Equal(parts, _) | Less { operands: parts, .. } => parts.iter_mut().collect(),
            Junction { operands: parts, .. } | Indexed { operands: parts, .. } => parts.iter_mut().collect(),
            Operate(_, parts) | List(parts) | Call(_, parts) | Apply(parts, _) | Closure(_, parts) => {
                parts.iter_mut().collect()
            }
            Select { selector, cases, .. } => {
                cases.iter_mut().map(|case| &mut case.1).chain([&mut **selector]).collect()
            }
            Collect { entries, .. } => entries.as_flattened_mut().iter_mut().collect(),
            Let { values, body, .. } => values.iter_mut().chain([&mut **body]).collect(),
        }
    }

    /// The tests, at most `depth` levels down, whose failure gives this condition the `result`.
    pub fn guards(&self, result: bool, depth: u32) -> Guards {
        let Some(depth) = depth.checked_sub(1) else { return Guards::default() };
        match &self.0 {
            &ExprKind::Slot(slot) => Guards::one(slot, Value::of_bool(!result)),
            &ExprKind::Is { slot, value, expected, .. } if expected != result => Guards::one(slot, value),
            ExprKind::Not(operand) => operand.guards(!result, depth),
            ExprKind::Junction { decisive, operands } => {
                let parts = operands.iter().map(|operand| operand.guards(result, depth));
                if *decisive == result { Guards::of_any(parts) } else { Guards::of_all(parts) }
            }
            ExprKind::Select { cases, .. } => {
                let branches = cases.iter().map(|case| &case.1).filter(|branch| branch.as_bool() != Some(result));
                Guards::of_all(branches.map(|branch| branch.guards(result, depth)))
            }
            ExprKind::Quantify { quantifier, body, .. } => {
                body.guards(result, depth).on_slots(|slot| quantifier.is_outside(slot))
            }
            _ => Guards::default(),
        }
    }
}
