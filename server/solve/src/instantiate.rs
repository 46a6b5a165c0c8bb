//! Grows the game by one goal or one state at a time.

use crate::answer::GlobChoice;
use crate::budget::{Budget, Control};
use crate::expand::{Expander, Outcome};
use crate::graph::{FALSE, Graph, TRUE};
use crate::lts::Lts;
use crate::template::{Definition, TemplateBuilder};
use crate::unknown::Unknown;
use fes_data::{Body, Equation, TypedSystem};
use fes_eval::Machine;
use fes_flow::Parameter;
use fes_meter::{Lease, Meter};
use fes_theory::Sign;
use std::collections::VecDeque;

/// How many times as long as for tuning a definition waits until it is compiled with more terms.
const REWRITE_FACTOR: u64 = 32;
/// The terms that it may then have, unless there is not this much memory for each.
const MOST_TERMS: usize = 1 << 20;
const MEMORY_PER_TERM: usize = 2048;

/// Tuning takes about as long as compiling, so a system that ends soon after it has lost little.
pub(crate) fn patience(compiling: u64) -> u64 {
    (1 << 14) + 4 * compiling
}

/// A definition is improved in stages, as the work of expanding it grows.
struct Compiled {
    definition: Definition,
    /// The steps that expanding it has taken, and those at which the next stage is due.
    work: u64,
    due: u64,
    is_tuned: bool,
}

pub(crate) struct Instantiator<'a> {
    pub system: &'a TypedSystem,
    /// In order. These get one value in every state.
    pub idle: Vec<Parameter>,
    pub meter: &'a Meter<'a>,
    pub expander: Expander<'a>,
    pub graph: Graph,
    pub graph_bytes: Lease<'a>,
    /// The equations, each compiled when first needed, and then their parts.
    definitions: Vec<Option<Box<Compiled>>>,
    priorities: Vec<u32>,
    pub frontier: Frontier,
    /// From the steps of compiling a definition to those of expanding it after which it is tuned.
    pub patience: fn(u64) -> u64,
}

/// The breadth-first search. It passes through open nodes that are expanded already.
#[derive(Default)]
pub(crate) struct Frontier {
    queue: VecDeque<u32>,
    /// A bit for each node.
    met: Vec<u64>,
}

impl Frontier {
    #[inline]
    pub fn meet(&mut self, node: u32) {
        let (word, bit) = (node as usize / 64, 1 << (node % 64));
        if self.met.len() <= word {
            self.met.resize(word + 16, 0);
        }
        if self.met[word] & bit == 0 {
            self.met[word] |= bit;
            self.queue.push_back(node);
        }
    }
}

impl Instantiator<'_> {
    /// Lends `work` an instantiator with an empty game.
    pub fn run<T>(
        system: &TypedSystem,
        lts: Option<&Lts>,
        budget: &Budget,
        control: &Control,
        work: impl FnOnce(&mut Instantiator) -> T,
    ) -> T {
        let meter = control.meter(budget);
        let machine = Machine::new(&system.spec, budget.memory, meter.part());
        work(&mut Instantiator {
            system,
            idle: Vec::new(),
            meter: &meter,
            expander: Expander {
                machine,
                meter: &meter,
                most_states: budget.states,
                lts,
                items: vec![],
                keys: vec![],
                scratch: vec![],
            },
            graph: Graph::new(),
            graph_bytes: meter.lease(),
            definitions: system.equations.iter().map(|_| None).collect(),
            priorities: priorities(&system.equations),
            frontier: Frontier::default(),
            patience,
        })
    }
}

/// Even for `nu`, and higher for each earlier block.
fn priorities(equations: &[std::sync::Arc<Equation>]) -> Vec<u32> {
    let mut priority = 0;
    let mut next = |equation: &Equation| {
        priority += u32::from((priority % 2 == 0) != (equation.sign == Sign::Nu));
        priority
    };
    let mut priorities: Vec<u32> = equations.iter().rev().map(|equation| next(equation)).collect();
    priorities.reverse();
    priorities
}

impl Instantiator<'_> {
    /// Whether there is just one state for each equation.
    pub fn is_boolean(&self) -> bool {
        self.expander.lts.is_none() && self.system.equations.iter().all(|known| known.arity == 0)
    }

    /// Whether some modality within a modality has states of its own.
    pub fn has_parts(&self) -> bool {
        self.definitions.len() > self.system.equations.len()
    }

    fn define(&mut self, body: &Body, arity: usize, priority: u32, allowed_terms: usize) -> Compiled {
        let mut builder = TemplateBuilder::new(self.system, &self.idle, self.expander.lts, self.definitions.len());
        builder.allowed_terms = allowed_terms;
        let before = self.expander.machine.steps();
        let (whole, parts) = builder.define(&mut self.expander.machine, body, arity);
        let due = (self.patience)(self.expander.machine.steps() - before);
        let compiled = |definition| Compiled { definition, work: 0, due, is_tuned: false };
        self.definitions.extend(parts.map(|part| Some(compiled(part).into())));
        self.priorities.resize(self.definitions.len(), priority);
        compiled(whole)
    }

    fn define_equation(&mut self, index: usize, allowed_terms: usize) -> Compiled {
        let equation = &self.system.equations[index];
        self.define(&equation.body, equation.arity, self.priorities[index], allowed_terms)
    }

    /// Tunes a definition. The next time, it first writes out the quantifiers that were too many:
    /// each copy has guards of its own, and reads fewer slots.
    #[cold]
    fn improve(&mut self, index: usize, compiled: &mut Compiled) {
        let is_last = compiled.is_tuned || !compiled.definition.is_abridged;
        if std::mem::replace(&mut compiled.is_tuned, true) {
            let terms = MOST_TERMS.min(self.meter.limits.memory / MEMORY_PER_TERM);
            compiled.definition = self.define_equation(index, terms).definition;
        }
        compiled.definition.tune(&mut self.expander.machine);
        compiled.due = if is_last { u64::MAX } else { compiled.due.saturating_mul(REWRITE_FACTOR) };
    }

    #[cfg(test)]
    pub fn is_abridged(&self, equation: usize) -> bool {
        self.definitions[equation].as_ref().is_some_and(|compiled| compiled.definition.is_abridged)
    }

    pub fn add_goal(&mut self, goal: &Body) -> Result<u32, Unknown> {
        let Definition { template, frame_size, .. } = self.define(goal, 0, 0, 0).definition;
        self.expander.machine.enter(&[], frame_size);
        let outcome = self.expander.expand(&template, self.expander.lts.map_or(0, |lts| lts.initial));
        self.commit(0)?;
        Ok(match outcome {
            Outcome::Constant(true) => TRUE,
            Outcome::Constant(false) => FALSE,
            Outcome::Pushed(operands) => self.graph.root(operands),
            Outcome::Blocked(_) => unreachable!("a goal is closed"),
        })
    }

    /// Gives a state its successors.
    pub fn expand(&mut self, node: u32) -> Result<(), Unknown> {
        if self.graph.state_count() > self.expander.most_states {
            return Err(Unknown::States(self.expander.most_states));
        }
        let index = self.graph.state(node).expect("only states are expanded").definition;
        let priority = self.priorities[index];
        let mut compiled = self.definitions[index].take().unwrap_or_else(|| self.define_equation(index, 0).into());
        if compiled.work > compiled.due {
            self.improve(index, &mut compiled);
        }
        let state = self.graph.state(node).expect("only states are expanded");
        self.expander.enter(Some(&state), &compiled.definition);
        let before = self.expander.machine.steps();
        let outcome = self.expander.expand(&compiled.definition.template, state.location);
        compiled.work += self.expander.machine.steps() - before;
        if compiled.definition.arity > 0 || self.expander.lts.is_some() {
            self.definitions[index] = Some(compiled);
        }
        self.commit(priority)?;
        match outcome {
            Outcome::Constant(value) => self.graph.set_constant(node, value),
            Outcome::Pushed(operands) => self.graph.join(node, operands, priority),
            Outcome::Blocked(_) => unreachable!("a state is closed"),
        }
        Ok(())
    }

    /// What was expanded means nothing unless this succeeds.
    #[inline]
    pub fn charge_expansion(&mut self) -> Result<(), Unknown> {
        let Expander { machine, keys, .. } = &mut self.expander;
        if !machine.spend(32 + keys.len() / 4) || self.graph.is_full() {
            self.meter.poll()?;
            return Err(Unknown::Memory(self.meter.bytes()));
        }
        Ok(())
    }

    /// Moves what was expanded into the graph.
    fn commit(&mut self, priority: u32) -> Result<(), Unknown> {
        self.charge_expansion()?;
        let Expander { items, keys, .. } = &mut self.expander;
        let added = self.graph.add_formula(items, keys, priority, |node| {
            self.frontier.meet(node);
            self.meter.spend(8)
        });
        keys.clear();
        self.meter.progress.set(self.graph.state_count());
        self.graph_bytes.set(self.graph.bytes());
        Ok(added?)
    }

    /// The next state in breadth-first order.
    pub fn oldest_unexpanded(&mut self) -> Result<Option<u32>, Unknown> {
        loop {
            let Some(node) = self.frontier.queue.pop_front() else { return Ok(None) };
            self.meter.spend(4)?;
            if self.graph.is_unexpanded(node) {
                return Ok(Some(node));
            }
            if self.graph.verdicts[node as usize].is_none() {
                self.graph.arena.successors(node).iter().for_each(|&next| self.frontier.meet(next));
            }
        }
    }

    /// For each `glob`, the value that it was given, if any.
    pub fn glob_choices(&mut self) -> Vec<Option<GlobChoice>> {
        crate::globs::chosen(self.system, &mut self.expander.machine)
    }

    /// The index of a state's equation, unless the node is something else.
    pub fn equation_of(&self, node: u32) -> Option<usize> {
        Some(self.graph.state(node)?.definition).filter(|&index| index < self.system.equations.len())
    }

    /// A state as the user would write it.
    pub fn label(&mut self, node: u32) -> Option<String> {
        let equation = &self.system.equations[self.equation_of(node)?];
        let state = self.graph.state(node)?;
        let arguments = equation.body.locals[..equation.arity].iter().enumerate();
        let shown: Vec<String> =
            arguments.map(|(at, own)| self.expander.machine.show(state.argument(at), &own.sort)).collect();
        Some(self.located(applied(&equation.name, shown), state.location))
    }

    /// Adds the state of the transition system, if there is one.
    pub fn located(&self, instance: String, location: u32) -> String {
        if self.expander.lts.is_some() { format!("{instance} in state {location}") } else { instance }
    }
}

pub(crate) fn applied(name: &str, arguments: Vec<String>) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}
