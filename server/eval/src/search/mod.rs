//! Decides quantifiers by narrowing.

mod block;
mod split;

use crate::machine::Machine;
use crate::parts::expr::Quantifier;
use crate::parts::holes::{Block, Hole, OPEN_ENDED_RANK};
use crate::parts::sorts::SortId;
use crate::parts::store::{Cause, Kind};
use crate::parts::value::{Class, Value};
use std::collections::VecDeque;

/// An open-ended case counts once more for each this many holes, as it takes longer to evaluate.
const HOLES_PER_EXTRA_CASE: u32 = 8;
/// The work of making a case or of starting on one, apart from its holes.
const STEPS_PER_CASE: usize = 8;
/// The most steps spent on listing a comprehension while a bound is in sight.
const BOUNDED_LISTING_STEPS: u64 = 1 << 23;
const OPEN_ENDED_LISTING_STEPS: u64 = 1 << 17;

/// A part of the values of a quantifier's variables.
#[derive(Clone, Default)]
struct Case {
    /// One for each variable, followed by those for their parts.
    holes: Vec<Hole>,
    /// Whether it comes from splitting an infinite hole with no bound in sight.
    open_ended: bool,
    /// Whether it may have no values at all.
    doubtful: bool,
}

/// Divides the values of a quantifier's variables into cases, in each of which the body has one
/// result.
///
/// The variables start as holes that stand for all their values. Where evaluation has to know more,
/// it yields a blocked value that says how to split a hole: `n < 5` asks for the numbers below 5 and
/// the rest, a pattern asks for constructors. Each part is then evaluated afresh. So a guard bounds
/// a variable however it is written, and what does not depend on the variable is done once.
pub struct Search<'q> {
    quantifier: &'q Quantifier,
    frame: usize,
    /// The index of the first hole of this search.
    base: usize,
    first_block: usize,
    started: bool,
    /// The holes of the current case are with the machine.
    current: Case,
    /// Infinite remainders wait at the back, so that every value has its turn.
    pending: VecDeque<Case>,
    /// What the machine has counted for those.
    pending_bytes: usize,
    /// How many were tried. Large ones count as several.
    open_ended_cases: u32,
    /// A split that an enclosing search has to make.
    outer: Option<Block>,
    /// The variable that is named if the search is incomplete: the last that was split without a bound.
    unbounded_variable: u32,
    /// Whether some values were left undecided.
    incomplete: bool,
}

impl<'q> Search<'q> {
    /// Starts a search in the frame that starts at `frame`. It must be given to [`Search::finish`].
    pub fn new(machine: &Machine, quantifier: &'q Quantifier, frame: usize) -> Search<'q> {
        Search {
            quantifier,
            frame,
            base: machine.cases.holes.len(),
            first_block: machine.cases.blocks.len(),
            started: false,
            current: Case::default(),
            pending: VecDeque::new(),
            pending_bytes: 0,
            open_ended_cases: 0,
            outer: None,
            unbounded_variable: 0,
            incomplete: false,
        }
    }

    /// Puts the next case into the variables' slots, if there is one.
    pub fn advance(&mut self, machine: &mut Machine) -> bool {
        machine.cases.holes.truncate(self.base);
        machine.cases.blocks.truncate(self.first_block);
        if !std::mem::replace(&mut self.started, true) {
            for (variable, &(_, sort)) in self.quantifier.variables.iter().enumerate() {
                machine.cases.holes.push(machine.new_hole(sort, variable as u32, 0));
            }
        } else if self.take_next_case(machine.is_symbolic()) {
            machine.cases.holes.extend_from_slice(&self.current.holes);
        } else {
            return false;
        }
        self.fill_slots(machine);
        let proceed = machine.spend(STEPS_PER_CASE + machine.cases.holes.len() - self.base);
        self.incomplete |= !proceed;
        proceed
    }

    /// Gives the variables the values that the holes now have.
    fn fill_slots(&self, machine: &mut Machine) {
        for variable in 0..self.quantifier.variables.len() {
            let hole = machine.hole_value(self.base + variable);
            machine.calls.stack[self.frame + self.quantifier.first + variable] = resolve(machine, hole);
        }
    }

    /// Replaces the current case, in which the body is `blocked`, by its parts.
    pub fn refine(&mut self, machine: &mut Machine, blocked: Value) {
        let block = machine.cases.blocks[blocked.index()];
        if block.hole >= self.base {
            self.split(machine, block);
            let bytes = self.pending.len() * (size_of::<Case>() + size_of_val(&machine.cases.holes[self.base..]));
            machine.cases.pending_bytes =
                machine.cases.pending_bytes + bytes - std::mem::replace(&mut self.pending_bytes, bytes);
        } else if self.outer.is_none_or(|known| block.rank < known.rank) {
            self.outer = Some(block);
        }
    }

    /// Ends a search. Unless all cases were decided, it gives a blocked or an undefined value that
    /// stands for the others.
    pub fn finish(self, machine: &mut Machine) -> Option<Value> {
        let Quantifier { variables, allowance, .. } = self.quantifier;
        machine.cases.pending_bytes -= self.pending_bytes;
        machine.cases.holes.truncate(self.base);
        machine.cases.blocks.truncate(self.first_block);
        if let Some(block) = self.outer {
            return Some(machine.blocked(block));
        }
        if self.is_allowance_spent() {
            allowance.shrink();
        }
        let (name, sort) = &variables[self.unbounded_variable as usize];
        self.incomplete.then(|| machine.opaque(Cause::Unbounded(name.clone(), *sort)))
    }

    /// Goes on from a case in which the body is `blocked`. Before a split that has no end in sight, the holes
    /// become symbols for one *trial*: if the body `is_neutral` then, the whole case is settled.
    /// `host` is what evaluates the body.
    #[inline]
    pub fn narrow<'a, Host: AsMut<Machine<'a>>>(
        &mut self,
        host: &mut Host,
        blocked: Value,
        is_neutral: impl FnOnce(&mut Host) -> bool,
    ) {
        let machine = host.as_mut();
        let Block { hole, rank, .. } = machine.cases.blocks[blocked.index()];
        if hole >= self.base && rank >= OPEN_ENDED_RANK && self.quantifier.allowance.has_trials() {
            let (holes, enclosing) = (machine.cases.holes[self.base..].to_vec(), machine.go_symbolic());
            for (index, hole) in (self.base..).zip(&holes).filter(|(_, hole)| hole.binding == Value::NONE) {
                machine.cases.holes[index].binding = machine.symbol(index as i64, hole.sort, hole.range);
            }
            self.fill_slots(machine);
            let is_settled = is_neutral(host);
            host.as_mut().cases.holes[self.base..].copy_from_slice(&holes);
            host.as_mut().cases.symbolic_until = enclosing;
            self.quantifier.allowance.note_trial(is_settled);
            if is_settled {
                return;
            }
        }
        self.refine(host.as_mut(), blocked);
    }

    /// Whether the current case may have no values, so that it cannot be a witness.
    pub fn is_doubtful(&self) -> bool {
        self.current.doubtful
    }

    /// Whether values are being tried with no bound in sight.
    pub fn is_open_ended(&self) -> bool {
        self.current.open_ended
    }

    /// Leaves the current case undecided.
    pub fn skip(&mut self) {
        self.incomplete = true;
    }

    fn is_allowance_spent(&self) -> bool {
        self.open_ended_cases > self.quantifier.allowance.cases()
    }

    /// Makes the next case that is worth trying the current one, and says whether there is one.
    #[inline(always)]
    fn take_next_case(&mut self, only_bounded: bool) -> bool {
        while let Some(case) = self.pending.pop_front() {
            self.current = case;
            if !self.current.open_ended {
                return true;
            }
            if !only_bounded {
                self.open_ended_cases += 1 + self.current.holes.len() as u32 / HOLES_PER_EXTRA_CASE;
                // Once the enclosing search must split, this one is repeated anyway.
                if self.outer.is_none() && !self.is_allowance_spent() {
                    return true;
                }
            }
            self.skip();
        }
        false
    }
}

impl Machine<'_> {
    /// `exists` if `true` is `decisive`, and else `forall`.
    pub(crate) fn quantify(
        &mut self,
        decisive: bool,
        quantifier: &Quantifier,
        frame: usize,
        mut body: impl FnMut(&mut Self) -> Value,
    ) -> Value {
        let mut search = Search::new(self, quantifier, frame);
        let mut undefined = None;
        while search.advance(self) {
            let result = body(self);
            match result.as_bool() {
                Some(known) if known != decisive => {}
                Some(_) if search.is_doubtful() => search.skip(),
                Some(_) => {
                    (search.outer, search.incomplete) = (None, false);
                    search.finish(self);
                    return result;
                }
                None => match self.blocked_on(&[result]) {
                    Some(blocked) => search.narrow(self, blocked, |machine| body(machine).as_bool() == Some(!decisive)),
                    None => undefined = undefined.or(Some(result)),
                },
            }
        }
        let rest = search.finish(self);
        match undefined {
            Some(culprit) if !rest.is_some_and(Value::is_blocked) => self.unknown_through(culprit),
            _ => rest.unwrap_or(Value::of_bool(!decisive)),
        }
    }

    /// The elements of a comprehension, if they are found to be finitely many.
    pub(crate) fn comprehend(
        &mut self,
        closure: Value,
        quantifier: &Quantifier,
        empty: Value,
        sort: SortId,
        frame: usize,
    ) -> Option<Value> {
        if !closure.is_closed() {
            return None;
        }
        let absent = self.store.as_constant(empty)?;
        let mut search = Search::new(self, quantifier, frame);
        let mut entries = Vec::new();
        let start = self.steps();
        while !search.incomplete && search.advance(self) {
            let element = self.calls.stack[frame + quantifier.first];
            let result = self.apply(closure, &[element], quantifier.variables[0].1);
            let most_steps = if search.is_open_ended() { OPEN_ENDED_LISTING_STEPS } else { BOUNDED_LISTING_STEPS };
            let is_late = self.steps() - start > most_steps;
            if is_late || (result.is_closed() && !result.is_exact()) {
                search.skip();
            } else if let Some(blocked) = self.blocked_on(&[result]) {
                search.refine(self, blocked);
            } else if result != absent {
                match self.blocked_on(&[element]) {
                    Some(all) if self.cases.blocks[all.index()].rank >= OPEN_ENDED_RANK => search.skip(),
                    Some(all) => search.refine(self, all),
                    None => entries.push((element, result)),
                }
            }
        }
        // Nothing is unknown if the listing is given up: the closure says it all.
        let is_complete = !std::mem::take(&mut search.incomplete);
        (search.finish(self).is_none() && is_complete).then(|| self.with_entries(empty, entries, sort))
    }
}

/// Replaces the holes that have been narrowed by what they became.
fn resolve(machine: &mut Machine, value: Value) -> Value {
    if value.is_closed() {
        return value;
    }
    let head = machine.store.head(value);
    if machine.store.kind(value) == Kind::Hole {
        let binding = machine.cases.holes[head].binding;
        return if binding == Value::NONE { value } else { resolve(machine, binding) };
    }
    if !machine.may_recurse() {
        return machine.opaque(Cause::Endless);
    }
    let mut parts = machine.store.children(value).to_vec();
    parts.iter_mut().for_each(|part| *part = resolve(machine, *part));
    match machine.store.kind(value) {
        Kind::Term => machine.call_with(head, &parts),
        kind => machine.node(kind, head, &parts, Class::Exact),
    }
}

impl<'a> AsMut<Machine<'a>> for Machine<'a> {
    fn as_mut(&mut self) -> &mut Machine<'a> {
        self
    }
}
