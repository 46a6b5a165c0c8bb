//! Instantiates breadth first, and solves what there is with the rest at either infinity.

use super::drift::Uneven;
use super::expand::Expander;
use super::parameters::Parameters;
use super::states::Head;
use super::template::{Builder, Definition};
use crate::answer::{Answer, GlobChoices, Solution};
use crate::budget::{Budget, Control};
use crate::globs;
use crate::unknown::{Bounds, Unknown};
use fes_data::{Body, TypedSystem};
use fes_meter::Meter;

use fes_reals::{Node, Real, Side, Stop, System};
use fes_theory::strong_components;

use std::collections::VecDeque;

const FIRST_CHECKPOINT: usize = 16;
/// The work that solving may take at a checkpoint, beside a few passes over the graph.
const CHECKPOINT_STEPS: usize = 1 << 20;
/// The sixteenths of the time by which exploring must end, and then solving exactly. The rest is for bounds.
const EXPLORING: u32 = 14;
const SOLVING: u32 = 15;
const SWEEPS: [usize; 5] = [2, 16, 128, 1024, 8192];

/// Why exploring ended before all was known.
enum End {
    Stopped(Unknown),
    /// Another run may do better.
    Abandoned,
}

impl From<Unknown> for End {
    fn from(reason: Unknown) -> End {
        End::Stopped(reason)
    }
}

pub(super) struct Run<'a> {
    pub expander: Expander<'a>,
    pub parameters: &'a Parameters<'a>,
    goals: &'a [Body],
    budget: &'a Budget,
    control: Control<'a>,
    definitions: Vec<Option<Box<Definition>>>,
    pub roots: Vec<Node>,
    /// What is proved of each goal, from below and from above.
    bounds: Vec<[Real; 2]>,
    /// The last exact solutions with the open variables low and high. One serves for both if none is open.
    pub solutions: Vec<fes_reals::Solution>,
    is_met: Vec<bool>,
    unexpanded: VecDeque<Node>,
    has_undecided: bool,
    /// Why the bounds of a goal may not have met, unless a leaf is to blame.
    stop: Option<Unknown>,
}

fn share(budget: &Budget, sixteenths: u32) -> Budget {
    Budget { time: budget.time - budget.time / 16 * (16 - sixteenths), ..*budget }
}

impl Run<'_> {
    /// Solves the goals and lends `read` the result. Nothing if that takes more than `most_states`,
    /// or if the accumulators prove to be none. The clock of `control` is running.
    pub fn solve<T>(
        (system, goals): (&TypedSystem, &[Body]),
        parameters: &Parameters,
        most_states: usize,
        (budget, control): (&Budget, &Control),
        read: &impl Fn(&mut Run) -> T,
    ) -> Option<T> {
        let meter = control.meter(&share(budget, EXPLORING));
        let mut run = Run {
            expander: Expander::new(system, &meter, budget.states),
            parameters,
            goals,
            budget,
            control: *control,
            definitions: system.equations.iter().map(|_| None).collect(),
            roots: Vec::new(),
            bounds: vec![[Real::Bottom, Real::Top]; goals.len()],
            solutions: Vec::new(),
            is_met: Vec::new(),
            unexpanded: VecDeque::new(),
            has_undecided: false,
            stop: None,
        };
        match run.explore(most_states) {
            Err(End::Abandoned) => return None,
            Err(End::Stopped(reason)) => run.stop = Some(reason),
            Ok(()) => {}
        }
        run.conclude();
        Some(read(&mut run))
    }
}

impl<'a> Run<'a> {
    fn explore(&mut self, most_states: usize) -> Result<(), End> {
        self.expander.meter.poll().map_err(Unknown::from)?;
        for goal in self.goals {
            let definition = self.define(goal, None);
            self.expander.machine.enter(&[], definition.frame_size);
            let root = self.expander.expand_body(&definition.template, goal, None);
            self.admit(root, None)?;
            self.roots.push(root);
        }
        let is_finite = self.expander.system.equations.iter().all(|equation| equation.arity == 0);
        let mut checkpoint = if is_finite { usize::MAX } else { FIRST_CHECKPOINT };
        for expanded in 0.. {
            let Some(&node) = self.unexpanded.front() else { break };
            if self.expander.states.count() > self.budget.states {
                return Err(Unknown::States(self.budget.states).into());
            }
            if expanded >= checkpoint {
                checkpoint *= 4;
                // Whatever stops this attempt stops exploring too, or else the last attempt.
                let _ = self.solve_exactly(EXPLORING, CHECKPOINT_STEPS + 4 * self.expander.graph.bytes());
                if self.is_decided() {
                    break;
                }
                self.solutions.clear();
            }
            if expanded >= most_states {
                return Err(End::Abandoned);
            }
            self.expand(node)?;
            self.unexpanded.pop_front();
        }
        Ok(())
    }

    fn define(&mut self, body: &Body, equation: Option<usize>) -> Box<Definition> {
        let builder = Builder { system: self.expander.system, parameters: self.parameters, body, equation };
        builder.define(&mut self.expander.machine).into()
    }

    fn expand(&mut self, node: Node) -> Result<(), End> {
        let head = self.expander.states.instance(node).expect("only instances are expanded").0;
        let position = head.equation as usize;
        let equation = &self.expander.system.equations[position];
        let definition =
            self.definitions[position].take().unwrap_or_else(|| self.define(&equation.body, Some(position)));
        let arguments = self.expander.states.instance(node).expect("only instances are expanded").1;
        self.expander.machine.enter(arguments, definition.frame_size);
        let body = self.expander.expand_body(&definition.template, &equation.body, Some(head));
        if equation.arity > 0 {
            self.definitions[position] = Some(definition);
        }
        self.admit(body, self.parameters.accumulator(position).and(Some(head)))?;
        self.expander.graph.define(node, body);
        Ok(())
    }

    /// Queues the new instances in what was expanded, which means nothing unless this succeeds.
    fn admit(&mut self, body: Node, accumulating: Option<Head>) -> Result<(), End> {
        self.expander.report();
        let Expander { machine, meter, graph, states, drift, .. } = &mut self.expander;
        if !machine.spend(64) || graph.is_full() {
            return Err(End::Stopped(meter.poll().err().map_or(Unknown::Memory(meter.limits.memory), Unknown::from)));
        }
        if self.parameters.has_accumulators() {
            drift.check(graph, accumulating.map(|head| (body, head.is_negated))).map_err(|Uneven| End::Abandoned)?;
        }
        self.is_met.resize(graph.node_count(), false);
        let mut pending = vec![body];
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut self.is_met[node as usize], true) {
                continue;
            }
            match graph.is_open(node).then(|| states.reason(node)) {
                None => pending.extend(graph.operands(node).iter().rev()),
                Some(None) => self.unexpanded.push_back(node),
                Some(Some(reason @ Unknown::NotMonotone { .. })) => return Err(reason.clone().into()),
                Some(Some(_)) => self.has_undecided = true,
            }
        }
        Ok(())
    }

    fn is_decided(&self) -> bool {
        self.bounds.iter().all(|[lower, upper]| lower == upper)
    }

    /// Runs `work` until so many sixteenths of the time are gone, or so many steps.
    fn metered<T>(
        &self,
        sixteenths: u32,
        most_steps: usize,
        work: impl FnOnce(&System, &Meter) -> Result<T, Stop>,
    ) -> Result<T, Unknown> {
        let Expander { machine, graph, states, drift, .. } = &self.expander;
        let mut meter = self.control.meter(&share(self.budget, sixteenths));
        meter.limits.steps = most_steps as u64;
        meter.progress.set(states.count());
        let solutions: usize = self.solutions.iter().map(fes_reals::Solution::bytes).sum();
        meter.hold(machine.bytes() + graph.bytes() + states.bytes() + drift.bytes() + solutions);
        Ok(work(graph, &meter)?)
    }

    fn tighten(&mut self, side: Side, found: Vec<Real>) {
        for (bounds, found) in self.bounds.iter_mut().zip(found) {
            let known = &mut bounds[usize::from(side == Side::High)];
            if side.compare(known, &found).is_gt() {
                *known = found;
            }
        }
    }

    fn solve_exactly(&mut self, sixteenths: u32, most_steps: usize) -> Result<(), Unknown> {
        self.expander.drift.define_leaves(&mut self.expander.graph);
        for side in [Side::Low, Side::High] {
            if side == Side::Low || self.has_undecided || !self.unexpanded.is_empty() {
                let found = self.metered(sixteenths, most_steps, |graph, meter| graph.solve(&self.roots, side, meter));
                let solution = found.inspect_err(|_| self.solutions.clear())?;
                self.solutions.push(solution);
            }
            let solution = self.solutions.last().expect("one was just found");
            self.tighten(side, self.roots.iter().map(|&root| solution.value(root).clone()).collect());
        }
        Ok(())
    }

    /// Gets the most out of what was explored.
    fn conclude(&mut self) {
        if let Some(Unknown::NotMonotone { .. }) = self.stop {
            return self.bounds.fill([Real::Bottom, Real::Top]);
        }
        if self.is_decided() || self.stop == Some(Unknown::Cancelled) {
            return;
        }
        let Err(reason) = self.solve_exactly(SOLVING, usize::MAX) else { return };
        if self.stop.is_none() || reason == Unknown::Cancelled {
            self.stop = Some(reason);
        }
        for (sweeps, side) in SWEEPS.into_iter().flat_map(|sweeps| [(sweeps, Side::Low), (sweeps, Side::High)]) {
            match self.metered(16, usize::MAX, |graph, meter| graph.estimate(&self.roots, side, sweeps, meter)) {
                Ok(found) => self.tighten(side, found),
                Err(_) => return,
            }
        }
    }

    /// For each node, an undecided leaf that it reaches.
    fn culprits(&self) -> Vec<Option<Node>> {
        let Expander { graph, states, .. } = &self.expander;
        let mut culprits = vec![None; graph.node_count()];
        let roots = self.roots.iter().copied();
        for members in strong_components(graph.node_count(), roots, |node| graph.operands(node), |_| true).lists() {
            let mut inherited = members.iter().flat_map(|&member| graph.operands(member));
            let own = states.reason(members[0]).map(|_| members[0]);
            let culprit = own.or_else(|| inherited.find_map(|&operand| culprits[operand as usize]));
            members.iter().for_each(|&member| culprits[member as usize] = culprit);
        }
        culprits
    }

    /// One for each goal.
    pub fn answers(&mut self) -> Vec<Answer> {
        let system = self.expander.system;
        let chosen = globs::chosen(system, &mut self.expander.machine);
        let culprits = if self.stop.is_some() || self.is_decided() { Vec::new() } else { self.culprits() };
        let answer = |(goal, globs): (usize, GlobChoices)| {
            let [lower, upper] = self.bounds[goal].clone();
            if lower == upper {
                return Ok(Solution { value: lower.into(), globs });
            }
            let leaf = || self.expander.states.reason(culprits[self.roots[goal] as usize]?);
            let reason = match self.stop.as_ref().or_else(leaf).expect("bounds meet unless something is open") {
                Unknown::Time(_) => Unknown::Time(self.budget.time),
                other => other.clone(),
            };
            let finite = |bound| if let Real::Finite(number) = bound { Some(number) } else { None };
            Err(match (finite(lower), finite(upper)) {
                (None, None) => reason,
                (lower, upper) => {
                    Unknown::Bounded(Bounds { lower, upper, reason, rests_on_globs: !globs.is_empty() }.into())
                }
            })
        };
        globs::for_each_goal(system, self.goals, &chosen).into_iter().enumerate().map(answer).collect()
    }
}
