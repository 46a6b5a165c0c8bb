//! Instantiates one real right-hand side to a node of the graph.
//!
//! A minus moves inwards: under it maxima are minima, and a sum of both infinities is the lower one.

use super::drift::{Drift, WithRate};
use super::states::{Head, States};
use super::template::{Factor, Join, Linear, Template};
use crate::unknown::Unknown;
use dashu_ratio::RBig;
use fes_data::{Body, TypedSystem};
use fes_eval::{Expr, Machine, Value};
use fes_meter::{Lease, Meter};
use fes_reals::{Node, Side, System, Term};
use fes_theory::{Graph, strong_components};
use rustc_hash::FxHashMap;

/// Why a formula has no node of its own.
pub(super) enum Snag {
    /// An enclosing quantifier has to be refined.
    Blocked(Value),
    Undecided(Node),
}

/// The error is a blocked value.
pub(super) type Outcome = Result<Term, Value>;

pub(super) struct Expander<'a> {
    pub system: &'a TypedSystem,
    pub machine: Machine<'a>,
    pub meter: &'a Meter<'a>,
    pub most_states: usize,
    pub graph_bytes: Lease<'a>,
    pub graph: System,
    pub states: States,
    pub drift: Drift,
    /// For each equation, its strong component.
    components: Vec<u32>,
    /// The body that is being expanded, and its head unless it is a goal.
    pub within: Option<(&'a Body, Option<Head>)>,
    /// The constant for each number, and whether it is negated.
    numbers: FxHashMap<(Value, bool), Node>,
    /// The operands of the joins in progress.
    pub terms: Vec<Term>,
    arguments: Vec<Value>,
    pub support_bytes: usize,
}

/// A maximum, a minimum or a sum that is being built.
pub(super) struct Gathering {
    pub is_sum: bool,
    /// That of the infinity that decides it.
    side: Side,
    start: usize,
    blocked: Option<Value>,
    pub is_decided: bool,
}

impl Gathering {
    pub fn neutral(&self) -> Node {
        if self.is_sum { System::ZERO } else { System::end(self.side.opposite()) }
    }
}

impl<'a> Expander<'a> {
    pub fn new(system: &'a TypedSystem, meter: &'a Meter<'a>, most_states: usize) -> Self {
        let (graph, states, drift, numbers, terms, arguments, support_bytes) = Default::default();
        let (components, within) = (components(system), None);
        Expander {
            system,
            machine: Machine::new(&system.spec, meter.limits.memory, meter.part()),
            meter,
            most_states,
            graph_bytes: meter.lease(),
            graph,
            states,
            drift,
            components,
            within,
            numbers,
            terms,
            arguments,
            support_bytes,
        }
    }

    /// Expands the template of `body` in the machine's frame.
    pub fn expand_body(&mut self, template: &Template, body: &'a Body, head: Option<Head>) -> Node {
        self.within = Some((body, head));
        let term = self.expand(template, head.is_some_and(|head| head.is_negated)).expect("a body is closed");
        self.node(term)
    }

    /// Tells the meter how large the graph is.
    pub fn report(&self) {
        let own = 24 * self.numbers.len() + 32 * self.terms.len() + self.support_bytes;
        // Solving takes about as much again.
        self.graph_bytes.set(own + 2 * self.graph.bytes() + self.states.bytes() + self.drift.bytes());
        self.meter.progress.set(self.states.count());
    }

    pub fn expand(&mut self, template: &Template, is_negated: bool) -> Outcome {
        let found = match template {
            Template::Condition(condition) => {
                let value = self.machine.evaluate(condition);
                let end = |truth| System::end(if truth != is_negated { Side::High } else { Side::Low });
                value.as_bool().map(end).ok_or_else(|| self.snag(value))
            }
            Template::Number(Linear { base, slope: None }) => self.constant(base, is_negated),
            Template::Number(number) => self.linear(number, is_negated).map(|parts| {
                let [value, slope] = parts.map(|constant| WithRate { constant, rates: RBig::ZERO });
                self.drift.leaf(&mut self.graph, value, slope)
            }),
            Template::Instance { equation, arguments, carried } => {
                let head = Head { equation: *equation as u32, is_negated };
                self.negation_on_loop(head).map_or_else(|| self.instance(head, arguments, carried.as_deref()), Ok)
            }
            Template::Undecided(reason) => Ok(self.undecided((**reason).clone())),
            Template::Minus(operand) => return self.expand(operand, !is_negated),
            Template::Times(factor, operand) => match self.factor(factor) {
                Ok((System::ZERO, _)) => Ok(System::ZERO),
                Ok(factor) => return self.product(factor, operand, is_negated),
                Err(snag) => Err(snag),
            },
            Template::Test(test, operand) => {
                // A positive factor changes no test.
                let operand = self.expand(operand, is_negated)?.node;
                Ok(self.graph.test(if is_negated { test.dual() } else { *test }, operand))
            }
            Template::Join(join, operands) => {
                let mut all = self.gather(*join, is_negated);
                for operand in operands {
                    let outcome = self.expand(operand, is_negated);
                    if self.add(&mut all, outcome) {
                        break;
                    }
                }
                return self.close(all);
            }
            Template::Quantify(quantified) => return self.quantify(quantified, is_negated),
        };
        outcome(found)
    }

    pub fn snag(&mut self, value: Value) -> Snag {
        match self.machine.blocked_on(&[value]) {
            Some(blocked) => Snag::Blocked(blocked),
            None => Snag::Undecided(self.undecided(self.machine.impasse(value).into())),
        }
    }

    pub fn undecided(&mut self, reason: Unknown) -> Node {
        self.states.undecided(&mut self.graph, reason)
    }

    /// The leaf for an instance that is negated on a loop. Off a loop, its value is known before it is needed.
    fn negation_on_loop(&mut self, head: Head) -> Option<Node> {
        let component = |head: Head| self.components[head.equation as usize];
        let own =
            self.within?.1.filter(|&own| own.is_negated != head.is_negated && component(own) == component(head))?;
        let name = |head: Head| self.system.equations[head.equation as usize].name.to_string();
        Some(self.undecided(Unknown::NotMonotone { variable: name(head), equation: Some(name(own)) }))
    }

    fn number(&mut self, value: Value, is_negated: bool) -> Result<RBig, Snag> {
        let number = self.machine.as_number(value).ok_or_else(|| self.snag(value))?;
        Ok(if is_negated { -number } else { number })
    }

    fn node_of_number(&mut self, value: Value, is_negated: bool) -> Result<Node, Snag> {
        if let Some(&known) = self.numbers.get(&(value, is_negated)) {
            return Ok(known);
        }
        let number = self.number(value, is_negated)?;
        Ok(*self.numbers.entry((value, is_negated)).or_insert(self.graph.constant(number.into())))
    }

    fn constant(&mut self, number: &Expr, is_negated: bool) -> Result<Node, Snag> {
        let value = self.machine.evaluate(number);
        self.node_of_number(value, is_negated)
    }

    pub fn factor(&mut self, factor: &Expr) -> Result<Factor, Snag> {
        let value = self.machine.evaluate(factor);
        let node = self.node_of_number(value, false)?;
        let is_negative = *self.graph.factor(Term { node, factor: node }).numerator() < 0.into();
        Ok((if is_negative { self.node_of_number(value, true)? } else { node }, is_negative))
    }

    /// With a factor that is not zero.
    pub fn product(&mut self, (size, is_negative): Factor, operand: &Template, is_negated: bool) -> Outcome {
        let term = self.expand(operand, is_negated != is_negative)?;
        Ok(self.graph.scaled(term, size, self.meter).unwrap_or_else(|stop| self.undecided(stop.into()).into()))
    }

    /// The base and the slope.
    fn linear(&mut self, Linear { base, slope }: &Linear, is_negated: bool) -> Result<[RBig; 2], Snag> {
        let mut number = |expr| {
            let value = self.machine.evaluate(expr);
            self.number(value, is_negated)
        };
        Ok([number(base)?, slope.as_ref().map(number).transpose()?.unwrap_or_default()])
    }

    fn instance(&mut self, head: Head, arguments: &[Expr], carried: Option<&Linear>) -> Result<Node, Snag> {
        let carried = carried.map(|carried| self.linear(carried, head.is_negated)).transpose()?;
        self.arguments.clear();
        self.arguments.extend(arguments.iter().map(|argument| self.machine.evaluate(argument)));
        if !self.arguments.iter().all(|argument| argument.is_exact()) {
            if let Some(blocked) = self.machine.blocked_on(&self.arguments) {
                return Err(Snag::Blocked(blocked));
            }
            self.machine.share_opaque(&mut self.arguments);
        }
        let state = self.states.node(&mut self.graph, self.system, head, &self.arguments);
        let Some(carried) = carried.filter(|parts| !parts.iter().all(RBig::is_zero)) else { return Ok(state) };
        let [value, slope] = carried.map(|rates| WithRate { constant: RBig::ZERO, rates });
        let added = self.drift.leaf(&mut self.graph, value, slope);
        Ok(self
            .graph
            .sum(Side::High, &[state.into(), added.into()], self.meter)
            .unwrap_or_else(|stop| self.undecided(stop.into())))
    }

    pub fn gather(&self, join: Join, is_negated: bool) -> Gathering {
        let side = if let Join::Extreme(side) = join { side } else { Side::High };
        let side = if is_negated { side.opposite() } else { side };
        Gathering { is_sum: join == Join::Sum, side, start: self.terms.len(), blocked: None, is_decided: false }
    }

    /// Says whether the other operands are not needed.
    #[inline]
    pub fn add(&mut self, all: &mut Gathering, operand: Outcome) -> bool {
        match operand {
            Ok(term) if term.node == all.neutral() => {}
            Ok(term) if term.node == System::end(all.side) => all.is_decided = true,
            Ok(term) => self.terms.push(term),
            Err(blocked) => {
                all.blocked = self.machine.blocked_on(&[all.blocked.unwrap_or(blocked), blocked]);
                return self.machine.is_split_due(blocked);
            }
        }
        all.is_decided
    }

    #[inline]
    pub fn close(&mut self, all: Gathering) -> Outcome {
        let outcome = match (all.blocked, &self.terms[all.start..]) {
            _ if all.is_decided => Ok(System::end(all.side).into()),
            (Some(blocked), _) => Err(blocked),
            (None, []) => Ok(all.neutral().into()),
            (None, &[only]) => Ok(only),
            (None, terms) if all.is_sum => {
                self.machine.spend(16 * terms.len());
                Ok(self
                    .graph
                    .sum(all.side, terms, self.meter)
                    .unwrap_or_else(|stop| self.undecided(stop.into()))
                    .into())
            }
            (None, terms) => {
                self.machine.spend(16 * terms.len());
                let operands = (all.start..self.terms.len()).map(|at| self.node(self.terms[at])).collect();
                Ok(self.graph.extreme(all.side, operands).into())
            }
        };
        self.terms.truncate(all.start);
        outcome
    }

    fn node(&mut self, term: Term) -> Node {
        self.graph.sum(Side::High, &[term], self.meter).unwrap_or_else(|stop| self.undecided(stop.into()))
    }
}

fn components(system: &TypedSystem) -> Vec<u32> {
    let named = system.equations.iter().map(|equation| equation.body.formula.instances().map(|(at, _)| at as u32));
    let (graph, count): (Graph, _) = (named.collect(), system.equations.len());
    let mut components = vec![0; count];
    for members in strong_components(count, 0..count as u32, |equation| &graph[equation], |_| true).lists() {
        members.iter().for_each(|&member| components[member as usize] = members[0]);
    }
    components
}

pub(super) fn outcome(found: Result<Node, Snag>) -> Outcome {
    match found {
        Ok(node) | Err(Snag::Undecided(node)) => Ok(node.into()),
        Err(Snag::Blocked(blocked)) => Err(blocked),
    }
}
