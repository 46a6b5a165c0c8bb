//! Instantiates one right-hand side to a Boolean formula over states.

use crate::lts::Lts;
use crate::states::State;
use crate::template::{Definition, Note, Operand, Template};
use crate::unknown::Unknown;
use fes_eval::{Expr, Index, Machine, Quantifier, Search, Value};
use fes_meter::Meter;

/// A formula is a list of these in postfix order.
pub(crate) enum Item {
    /// The next words of the keys: the definition, the transition system's state, the arguments.
    State {
        words: usize,
    },
    Undecided(Box<Unknown>),
    Join(Operands),
    /// Follows the operands of a [`Template::Noted`].
    Noted(Note),
}

/// How many formulas were pushed, and whether they are joined by `or`.
#[derive(Clone, Copy)]
pub(crate) struct Operands {
    pub decisive: bool,
    pub count: usize,
}

pub(crate) enum Outcome {
    Constant(bool),
    /// An enclosing quantifier has to be refined.
    Blocked(Value),
    Pushed(Operands),
}

const ONE_PUSHED: Outcome = Outcome::Pushed(Operands { decisive: true, count: 1 });

pub(crate) struct Expander<'a> {
    pub machine: Machine<'a>,
    pub meter: &'a Meter<'a>,
    pub most_states: usize,
    pub lts: Option<&'a Lts>,
    pub items: Vec<Item>,
    pub keys: Vec<Value>,
    /// Room for the arguments of a state, or for a result that is to be remembered.
    pub scratch: Vec<Value>,
}

impl<'a> AsMut<Machine<'a>> for Expander<'a> {
    fn as_mut(&mut self) -> &mut Machine<'a> {
        &mut self.machine
    }
}

/// A conjunction or a disjunction that is being built.
struct Gathering {
    operands: Operands,
    /// The lengths of the items and the keys before it.
    start: (usize, usize),
    blocked: Option<Value>,
    is_decided: bool,
}

impl Expander<'_> {
    /// Gives the machine the frame of a state, or else of a goal.
    #[inline]
    pub fn enter(&mut self, state: Option<&State>, definition: &Definition) {
        self.scratch.clear();
        if let Some(state) = state {
            state.read_arguments(definition.arity, &mut self.scratch);
        }
        self.machine.enter(&self.scratch, definition.frame_size);
    }

    /// Expands `template` in the machine's frame, at the state `location` of the transition system.
    pub fn expand(&mut self, template: &Template, location: u32) -> Outcome {
        match template {
            Template::Data(condition) => self.condition(condition),
            Template::Instance { definition, arity, changes } => {
                self.instance([*definition, location], *arity, changes)
            }
            Template::Undecided(reason) => self.undecided((**reason).clone()),
            Template::Remembered(operand) => self.remembered(operand, location),
            Template::Junction { decisive, operands, index: Some(index) } => {
                self.indexed(*decisive, operands, index, location)
            }
            Template::Junction { decisive, operands, index: None } => {
                let mut all = self.gather(*decisive);
                self.machine.spend(operands.len() / 2);
                for operand in operands {
                    if let Some((slot, wanted)) = operand.guard
                        && let held = self.machine.frame()[slot]
                        && held != wanted
                        && held.is_exact()
                    {
                        continue;
                    }
                    let outcome = match &operand.template {
                        Template::Data(condition) => self.condition(condition),
                        template => self.expand(template, location),
                    };
                    if self.add(&mut all, outcome) {
                        break;
                    }
                }
                self.close(all)
            }
            Template::Noted { note, operands } => self.noted(*note, operands, location),
            Template::Quantify { decisive, quantifier, body } => self.quantify(*decisive, quantifier, body, location),
            Template::Modal { decisive, labels, body } => {
                let mut all = self.gather(*decisive);
                let steps = self.lts.into_iter().flat_map(|lts| lts.outgoing(location));
                for step in steps.filter(|step| labels.contains(step.label)) {
                    let outcome = self.expand(body, step.target);
                    if self.add(&mut all, outcome) || !self.machine.spend(4) {
                        break;
                    }
                }
                self.close(all)
            }
        }
    }

    #[inline(never)]
    fn indexed(&mut self, decisive: bool, operands: &[Operand], index: &Index, location: u32) -> Outcome {
        let mut all = self.gather(decisive);
        for page in index.pages() {
            for position in self.machine.candidates(index, page) {
                let outcome = self.expand(&operands[position].template, location);
                if self.add(&mut all, outcome) {
                    return self.close(all);
                }
            }
        }
        self.close(all)
    }

    #[cold]
    fn noted(&mut self, note: Note, operands: &[Template], location: u32) -> Outcome {
        let start = self.gather(true).start;
        for operand in operands {
            match self.expand(operand, location) {
                blocked @ Outcome::Blocked(_) => {
                    self.retract(start);
                    return blocked;
                }
                outcome => self.push_as_one(outcome),
            }
        }
        self.items.push(Item::Noted(note));
        ONE_PUSHED
    }

    /// Makes one formula of an outcome that is not blocked. A constant is a junction of nothing.
    pub fn push_as_one(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Constant(value) => self.items.push(Item::Join(Operands { decisive: !value, count: 0 })),
            Outcome::Pushed(operands) => self.items.extend((operands.count > 1).then_some(Item::Join(operands))),
            Outcome::Blocked(_) => unreachable!("the formula is closed"),
        }
    }

    #[inline]
    fn condition(&mut self, condition: &Expr) -> Outcome {
        let value = self.machine.evaluate(condition);
        value.as_bool().map_or_else(|| self.not_known(value), Outcome::Constant)
    }

    fn not_known(&mut self, value: Value) -> Outcome {
        match self.machine.blocked_on(&[value]) {
            Some(blocked) => Outcome::Blocked(blocked),
            None => self.undecided(self.machine.impasse(value).into()),
        }
    }

    fn undecided(&mut self, reason: Unknown) -> Outcome {
        self.items.push(Item::Undecided(reason.into()));
        ONE_PUSHED
    }

    fn instance(&mut self, header: [u32; 2], arity: usize, changes: &[(usize, Expr)]) -> Outcome {
        self.keys.extend(header.map(Value::from_bits));
        let first = self.keys.len();
        self.keys.extend_from_slice(&self.machine.frame()[..arity]);
        for (position, argument) in changes {
            self.keys[first + position] = self.machine.evaluate(argument);
        }
        let arguments = &mut self.keys[first..];
        if !arguments.iter().fold(true, |all, argument| all & argument.is_exact()) {
            if let Some(blocked) = self.machine.blocked_on(arguments) {
                self.keys.truncate(first - header.len());
                return Outcome::Blocked(blocked);
            }
            self.machine.share_opaque(arguments);
        }
        self.items.push(Item::State { words: header.len() + arity });
        ONE_PUSHED
    }

    #[inline(never)]
    fn quantify(&mut self, decisive: bool, over: &Quantifier, body: &Template, location: u32) -> Outcome {
        let mut all = self.gather(decisive);
        let mut search = Search::new(&self.machine, over, 0);
        while !all.is_decided && search.advance(&mut self.machine) {
            if let Err(reason) = self.room() {
                // The values so far may still decide it.
                if search.is_open_ended() {
                    search.skip();
                } else {
                    let rest = self.undecided(reason);
                    self.add(&mut all, rest);
                }
                break;
            }
            let start = self.gather(decisive).start;
            match self.expand(body, location) {
                Outcome::Blocked(blocked) => search.narrow(self, blocked, |this| {
                    let outcome = this.expand(body, location);
                    this.retract(start);
                    matches!(outcome, Outcome::Constant(value) if value != decisive)
                }),
                Outcome::Constant(value) if value != decisive => {}
                _ if search.is_doubtful() => {
                    self.retract(start);
                    search.skip();
                }
                outcome => _ = self.add(&mut all, outcome),
            }
        }
        if let Some(rest) = search.finish(&mut self.machine)
            && !all.is_decided
        {
            let outcome = self.not_known(rest);
            self.add(&mut all, outcome);
        }
        self.close(all)
    }

    /// Whether this one right-hand side is still within the budget.
    fn room(&self) -> Result<(), Unknown> {
        if self.items.len() / 2 > self.most_states {
            return Err(Unknown::States(self.most_states));
        }
        Ok(self.meter.afford(128 * self.items.len() + 8 * self.keys.len())?)
    }

    fn gather(&self, decisive: bool) -> Gathering {
        let (operands, start) = (Operands { decisive, count: 0 }, (self.items.len(), self.keys.len()));
        Gathering { operands, start, blocked: None, is_decided: false }
    }

    /// Says whether the other operands are not needed.
    #[inline]
    fn add(&mut self, all: &mut Gathering, operand: Outcome) -> bool {
        let Operands { decisive, count } = &mut all.operands;
        match operand {
            Outcome::Constant(value) => all.is_decided |= value == *decisive,
            Outcome::Blocked(blocked) => {
                all.blocked = self.machine.blocked_on(&[all.blocked.unwrap_or(blocked), blocked]);
                return self.machine.is_split_due(blocked);
            }
            Outcome::Pushed(inner) if inner.count == 1 || inner.decisive == *decisive => {
                *count += inner.count;
            }
            Outcome::Pushed(inner) => {
                self.items.push(Item::Join(inner));
                *count += 1;
            }
        }
        all.is_decided
    }

    #[inline]
    fn close(&mut self, all: Gathering) -> Outcome {
        let outcome = match all.blocked {
            _ if all.is_decided => Outcome::Constant(all.operands.decisive),
            Some(blocked) => Outcome::Blocked(blocked),
            None if all.operands.count == 0 => Outcome::Constant(!all.operands.decisive),
            None => return Outcome::Pushed(all.operands),
        };
        self.retract(all.start);
        outcome
    }

    #[inline]
    pub fn retract(&mut self, (items, keys): (usize, usize)) {
        self.items.truncate(items);
        self.keys.truncate(keys);
    }
}
