//! Expands a right-hand side once more, keeping what the game leaves out: which occurrence gave each
//! state, and which transitions of the model lead to it.

use crate::expand::{Item, Operands};
use crate::instantiate::{Instantiator, applied};
use crate::marks::{self, Mark};
use crate::template::{Definition, Note, TemplateBuilder};
use crate::unknown::Unknown;
use fes_data::Body;
use fes_eval::Value;
use rustc_hash::FxHashMap;

/// An instance of a [`Mark`].
pub(crate) struct Transition {
    pub equation: usize,
    pub arguments: Vec<Value>,
}

/// The part of a right-hand side that gives it the winner's value.
pub(crate) enum Reason {
    State {
        node: u32,
        ordinal: usize,
    },
    /// All of these are needed. None are for a constant.
    All(Vec<Reason>),
    /// Each of these would do.
    Any(Vec<Reason>),
    After(Transition, Box<Reason>),
}

impl Reason {
    /// Finds a state, or else a constant, and gives the ordinal of its occurrence. The transitions on
    /// the way are added from the last to the first.
    pub fn route<'r>(&'r self, to: Option<u32>, way: &mut Vec<&'r Transition>) -> Option<usize> {
        match self {
            Reason::State { node, ordinal } => (to == Some(*node)).then_some(*ordinal),
            Reason::All(parts) if parts.is_empty() => to.is_none().then_some(0),
            Reason::All(parts) | Reason::Any(parts) => parts.iter().find_map(|part| part.route(to, way)),
            Reason::After(transition, rest) => rest.route(to, way).inspect(|_| way.push(transition)),
        }
    }
}

pub(crate) struct Tracer<'g> {
    goal: &'g Body,
    value: bool,
    /// See [`marks::state_size`].
    pub state_size: Option<usize>,
    /// By equation; nothing stands for the goal.
    definitions: FxHashMap<Option<usize>, Definition>,
}

impl Instantiator<'_> {
    pub fn tracer<'g>(&self, goal: &'g Body, value: bool) -> Tracer<'g> {
        Tracer { goal, value, state_size: marks::state_size(self.system), definitions: FxHashMap::default() }
    }

    /// Why a state, or else the goal, has the winner's value, if just the states that `helps` accepts
    /// have it. Nothing if that takes a quantifier that cannot be listed.
    pub fn trace(
        &mut self,
        tracer: &mut Tracer,
        node: Option<u32>,
        helps: impl Fn(u32) -> bool,
    ) -> Result<Option<Reason>, Unknown> {
        let (state, lts) = (node.and_then(|node| self.graph.state(node)), self.expander.lts);
        let index = state.as_ref().map(|state| state.definition);
        let definition = tracer.definitions.remove(&index).unwrap_or_else(|| {
            let equation = index.map(|index| &self.system.equations[index]);
            let (body, arity) = equation.map_or((tracer.goal, 0), |equation| (&equation.body, equation.arity));
            TemplateBuilder::tracing(self.system, &self.idle, lts, body)
                .define(&mut self.expander.machine, body, arity)
                .0
        });
        self.expander.enter(state.as_ref(), &definition);
        let location = state.map_or(lts.map_or(0, |lts| lts.initial), |state| state.location);
        let outcome = self.expander.expand(&definition.template, location);
        self.expander.push_as_one(outcome);
        if definition.arity > 0 || lts.is_some() {
            tracer.definitions.insert(index, definition);
        }
        self.charge_expansion()?;
        Ok(self.take_reason(tracer.value, helps))
    }

    fn take_reason(&mut self, value: bool, helps: impl Fn(u32) -> bool) -> Option<Reason> {
        let (mut keys, mut key) = (&self.expander.keys[..], &[][..]);
        let mut operands: Vec<Option<Reason>> = Vec::new();
        for item in self.expander.items.drain(..) {
            let reason = match item {
                // A note follows, which says what it is.
                Item::State { words } => {
                    (key, keys) = keys.split_at(words);
                    continue;
                }
                Item::Noted(Note::Occurrence(ordinal)) => {
                    let node = self.graph.find(key).filter(|&node| helps(node));
                    node.map(|node| Reason::State { node, ordinal: ordinal as usize })
                }
                Item::Noted(Note::Transition) => operands.pop().flatten().map(|rest| {
                    let transition = Transition { equation: key[0].to_bits() as usize, arguments: key[2..].into() };
                    Reason::After(transition, rest.into())
                }),
                Item::Undecided(_) => None,
                Item::Join(Operands { decisive, count }) => {
                    let parts = operands.drain(operands.len() - count..);
                    if decisive == value {
                        Some(parts.flatten().collect::<Vec<_>>()).filter(|parts| !parts.is_empty()).map(Reason::Any)
                    } else {
                        parts.collect::<Option<_>>().map(Reason::All)
                    }
                }
            };
            operands.push(reason);
        }
        self.expander.keys.clear();
        operands.pop().flatten()
    }

    /// As mCRL2 writes it, such as `send(d1, 2)`.
    pub fn action(&mut self, transition: &Transition, state_size: usize) -> String {
        let equation = &self.system.equations[transition.equation];
        let name = Mark::of(equation).expect("a transition is an instance of a mark").action;
        let shown = |at: usize| {
            let text = self.expander.machine.show(transition.arguments[at], &equation.body.locals[at].sort);
            // A lambda that is a whole argument has no brackets.
            if text.starts_with("(lambda ") && text.ends_with(')') { text[1..text.len() - 1].to_owned() } else { text }
        };
        applied(name, (state_size..equation.arity - state_size).map(shown).collect())
    }
}
