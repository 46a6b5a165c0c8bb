//! Decides quantifiers by narrowing.

use crate::machine::Machine;
use crate::parts::causes::Cause;
use crate::parts::expr::Quantifier;
use crate::parts::holes::{Block, Hole, OPEN_ENDED_RANK};
use crate::parts::sorts::SortId;
use crate::parts::store::Kind;
use crate::parts::value::{Class, Value};
use std::collections::VecDeque;

/// An open-ended case counts once more for each this many holes, as it takes longer to evaluate.
const HOLES_PER_EXTRA_CASE: u32 = 8;
/// The work of making a case or of starting on one, apart from its holes.
pub(crate) const STEPS_PER_CASE: usize = 8;
/// The most steps spent on listing a comprehension while a bound is in sight.
const BOUNDED_LISTING_STEPS: u64 = 1 << 23;
const OPEN_ENDED_LISTING_STEPS: u64 = 1 << 17;

/// A part of the values of a quantifier's variables.
#[derive(Clone, Default)]
pub(crate) struct Case {
    /// One for each variable, followed by those for their parts.
    pub holes: Vec<Hole>,
    /// Whether it comes from splitting an infinite hole with no bound in sight.
    pub open_ended: bool,
    /// Whether it may have no values at all.
    pub doubtful: bool,
}

/// Divides the values of a quantifier's variables into cases, in each of which the body has one
/// result.
///
/// The variables start as holes that stand for all their values. Where evaluation has to know more,
/// it yields a blocked value that says how to split a hole: `n < 5` asks for the numbers below 5 and
/// the rest, a pattern asks for constructors. Each part is then evaluated afresh. So a guard bounds
/// a variable however it is written, and what does not depend on the variable is done once.
pub struct Search<'q> {
    pub(crate) quantifier: &'q Quantifier,
    frame: usize,
    /// The index of the first hole of this search.
    pub(crate) base: usize,
    first_block: usize,
    started: bool,
    /// The holes of the current case are with the machine.
    pub(crate) current: Case,
    /// Infinite remainders wait at the back, so that every value has its turn.
    pub(crate) pending: VecDeque<Case>,
    /// What the machine has counted for those.
    pending_bytes: usize,
    /// How many were tried. Large ones count as several.
    open_ended_cases: u32,
    /// A split that an enclosing search has to make.
    outer: Option<Block>,
    /// The variable that is named if the search is incomplete: the last that was split without a bound.
    pub(crate) unbounded_variable: u32,
    /// Whether some values were left undecided.
    pub(crate) incomplete: bool,
}

impl Search<'_> {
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
    /// Starts a search in the frame that was entered. It must be given to [`Machine::finish`].
    pub fn search<'q>(&self, quantifier: &'q Quantifier) -> Search<'q> {
        self.search_in(quantifier, 0)
    }

    fn search_in<'q>(&self, quantifier: &'q Quantifier, frame: usize) -> Search<'q> {
        Search {
            quantifier,
            frame,
            base: self.holes.len(),
            first_block: self.blocks.len(),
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
    pub fn advance(&mut self, search: &mut Search) -> bool {
        self.holes.truncate(search.base);
        self.blocks.truncate(search.first_block);
        if !std::mem::replace(&mut search.started, true) {
            for (variable, &(_, sort)) in search.quantifier.variables.iter().enumerate() {
                self.holes.push(self.new_hole(sort, variable as u32, 0));
            }
        } else if search.take_next_case(self.is_symbolic()) {
            self.holes.extend_from_slice(&search.current.holes);
        } else {
            return false;
        }
        self.fill_slots(search);
        let proceed = self.spend(STEPS_PER_CASE + self.holes.len() - search.base);
        search.incomplete |= !proceed;
        proceed
    }

    /// Gives the variables the values that the holes now have.
    pub(crate) fn fill_slots(&mut self, search: &Search) {
        for variable in 0..search.quantifier.variables.len() {
            let hole = self.hole_value(search.base + variable);
            self.stack[search.frame + search.quantifier.first + variable] = self.resolve(hole);
        }
    }

    /// Replaces the holes that have been narrowed by what they became.
    fn resolve(&mut self, value: Value) -> Value {
        if value.is_closed() {
            return value;
        }
        let head = self.store.head(value);
        if self.store.kind(value) == Kind::Hole {
            let binding = self.holes[head].binding;
            return if binding == Value::NONE { value } else { self.resolve(binding) };
        }
        if !self.may_recurse() {
            return self.opaque(Cause::Endless);
        }
        let mut parts = self.store.children(value).to_vec();
        parts.iter_mut().for_each(|part| *part = self.resolve(*part));
        match self.store.kind(value) {
            Kind::Term => self.call_with(head, &parts),
            kind => self.node(kind, head, &parts, Class::Exact),
        }
    }

    /// Replaces the current case, in which the body is `blocked`, by its parts.
    pub fn refine(&mut self, search: &mut Search, blocked: Value) {
        let block = self.blocks[blocked.index()];
        if block.hole >= search.base {
            self.split(search, block);
            let bytes = search.pending.len() * (size_of::<Case>() + size_of_val(&self.holes[search.base..]));
            self.case_bytes = self.case_bytes + bytes - std::mem::replace(&mut search.pending_bytes, bytes);
        } else if search.outer.is_none_or(|known| block.rank < known.rank) {
            search.outer = Some(block);
        }
    }

    /// Ends a search. Unless all cases were decided, it gives a blocked or an undefined value that
    /// stands for the others.
    pub fn finish(&mut self, search: Search) -> Option<Value> {
        let Quantifier { variables, allowance, .. } = search.quantifier;
        self.case_bytes -= search.pending_bytes;
        self.holes.truncate(search.base);
        self.blocks.truncate(search.first_block);
        if let Some(block) = search.outer {
            return Some(self.blocked(block));
        }
        if search.is_allowance_spent() {
            allowance.shrink();
        }
        let (name, sort) = &variables[search.unbounded_variable as usize];
        search.incomplete.then(|| self.opaque(Cause::Unbounded(name.clone(), *sort)))
    }

    /// `exists` if `true` is `decisive`, and else `forall`.
    pub(crate) fn quantify(
        &mut self,
        decisive: bool,
        quantifier: &Quantifier,
        frame: usize,
        mut body: impl FnMut(&mut Self) -> Value,
    ) -> Value {
        let mut search = self.search_in(quantifier, frame);
        let mut undefined = None;
        while self.advance(&mut search) {
            let result = body(self);
            match result.as_bool() {
                Some(known) if known != decisive => {}
                Some(_) if search.is_doubtful() => search.skip(),
                Some(_) => {
                    (search.outer, search.incomplete) = (None, false);
                    self.finish(search);
                    return result;
                }
                None => match self.blocked_on(&[result]) {
                    Some(blocked) => search.narrow(self, blocked, |machine| body(machine).as_bool() == Some(!decisive)),
                    None => undefined = undefined.or(Some(result)),
                },
            }
        }
        let rest = self.finish(search);
        match undefined.filter(|_| !rest.is_some_and(Value::is_blocked)) {
            Some(culprit) => self.unknown_through(culprit),
            None => rest.unwrap_or(Value::of_bool(!decisive)),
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
        let absent = self.as_constant(empty).filter(|_| closure.is_closed())?;
        let mut search = self.search_in(quantifier, frame);
        let mut entries = Vec::new();
        let start = self.steps();
        while !search.incomplete && self.advance(&mut search) {
            let element = self.stack[frame + quantifier.first];
            let result = self.apply(closure, &[element], quantifier.variables[0].1);
            let most_steps = if search.is_open_ended() { OPEN_ENDED_LISTING_STEPS } else { BOUNDED_LISTING_STEPS };
            let is_late = self.steps() - start > most_steps;
            if is_late || (result.is_closed() && !result.is_exact()) {
                search.skip();
            } else if let Some(blocked) = self.blocked_on(&[result]) {
                self.refine(&mut search, blocked);
            } else if result != absent {
                match self.blocked_on(&[element]) {
                    Some(all) if self.blocks[all.index()].rank >= OPEN_ENDED_RANK => search.skip(),
                    Some(all) => self.refine(&mut search, all),
                    None => entries.push((element, result)),
                }
            }
        }
        self.finish(search).is_none().then(|| self.with_entries(empty, entries, sort))
    }
}
