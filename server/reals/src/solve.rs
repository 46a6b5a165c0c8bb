//! Solves a system exactly, by nested strategy iteration. `docs/reals.md` gives the argument.
//!
//! The comments speak of a component that a `mu` leads, whose values rise from below. For a `nu`,
//! all is mirrored.

use crate::affine::{Affine, sum_of_products};
use crate::cost::{Stop, allocate, bytes_of};
use crate::graph::{Places, Worklist, all_components};
use crate::number::{Real, Side, is_short, words};
use crate::program;
use crate::system::{Node, Operator, System, sum_of_reals};
use dashu_ratio::RBig;
use fes_meter::{Lease, Meter};
use fes_theory::{Graph, Sign};
use std::sync::Arc;

/// For the value, the choice and the place of a node, and the search for its component.
const NODE_BYTES: usize = 52;
/// For a member of a component that is being solved.
const MEMBER_BYTES: usize = 64;

/// The values of the nodes that the roots reach.
pub struct Solution {
    values: Vec<Real>,
    /// For each maximum and minimum, the index of an operand.
    choices: Vec<u32>,
    bytes: usize,
}

impl Solution {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn value(&self, node: Node) -> &Real {
        &self.values[node as usize]
    }

    /// The operand that gives a maximum or a minimum its value.
    pub fn choice(&self, system: &System, node: Node) -> Node {
        system.operands(node)[self.choices[node as usize] as usize]
    }
}

impl System {
    /// The solution in which each open variable is the infinity on the side `open`.
    pub fn solve(&self, roots: &[Node], open: Side, meter: &Meter) -> Result<Solution, Stop> {
        let lease = allocate(meter, NODE_BYTES * self.node_count())?;
        let (values, choices) = (vec![Real::end(open); self.node_count()], vec![0; self.node_count()]);
        let found = Solution { values, choices, bytes: 0 };
        let mut solver = Solver { system: self, meter, lease, found, places: Places::new(self.node_count()) };
        self.components(roots, meter)?.lists().try_for_each(|members| solver.solve_component(members))?;
        Ok(Solution { bytes: solver.lease.bytes(), ..solver.found })
    }
}

struct Solver<'a> {
    system: &'a System,
    meter: &'a Meter<'a>,
    lease: Lease<'a>,
    found: Solution,
    places: Places,
}

/// A strong component on its way to the solution.
struct Ascent<'m> {
    members: &'m [Node],
    /// Where its values move to.
    towards: Side,
    /// For each member, the places of the members among its operands.
    successors: Graph,
    waiting: Worklist,
}

impl Solver<'_> {
    fn value(&self, node: Node) -> &Real {
        self.found.value(node)
    }

    fn set(&mut self, node: Node, value: Real) {
        // Copies of one number count once.
        let unshared = |value: &Real| match value {
            Real::Finite(number) if Arc::strong_count(&number.0) == 1 => bytes_of(&number.0),
            _ => 0,
        };
        self.lease.grow(unshared(&value));
        let freed = unshared(&std::mem::replace(&mut self.found.values[node as usize], value));
        self.lease.set(self.lease.bytes().saturating_sub(freed));
    }

    /// The value of a node by those of its operands, and the operand that gives it.
    fn evaluate(&self, node: Node) -> Result<(Real, u32), Stop> {
        let (system, operands) = (self.system, self.system.operands(node));
        self.meter.spend(8 + 4 * operands.len())?;
        let value = match system.operator(node) {
            Operator::Constant => system.as_constant(node).expect("it is one").clone(),
            Operator::Variable { .. } => self.value(*operands.first().unwrap_or(&node)).clone(),
            Operator::Test(test) => test.apply(self.value(operands[0])),
            Operator::Sum(winner) => {
                let pairs = system.terms(node).map(|term| (system.factor(term), self.value(term.node)));
                sum_of_reals(winner, pairs.collect(), self.meter)?
            }
            Operator::Extreme(side) => {
                let mut best = (self.value(operands[0]), 0);
                for (value, index) in operands.iter().map(|&operand| self.value(operand)).zip(0..).skip(1) {
                    self.meter.spend(value.finite().map_or(0, |number| 16 * words(number)))?;
                    best = if side.compare(value, best.0).is_gt() { (value, index) } else { best };
                }
                return Ok((best.0.clone(), best.1));
            }
        };
        Ok((value, 0))
    }

    fn settle(&mut self, node: Node) -> Result<(), Stop> {
        let (value, choice) = self.evaluate(node)?;
        self.found.choices[node as usize] = choice;
        self.set(node, value);
        Ok(())
    }

    fn successors(&mut self, members: &[Node]) -> Result<Graph, Stop> {
        let system = self.system;
        let lists = self.places.among(members, |places| {
            Graph::from_iter(
                members.iter().map(|&member| system.operands(member).iter().filter_map(|&at| places.of(at))),
            )
        });
        self.meter.spend(lists.bytes())?;
        Ok(lists)
    }

    /// Solves some nodes, with all others as constants.
    fn solve_part(&mut self, part: &[Node]) -> Result<(), Stop> {
        let components = all_components(&self.successors(part)?, self.meter)?;
        components.lists().try_for_each(|places| {
            self.solve_component(&places.iter().map(|&place| part[place as usize]).collect::<Vec<Node>>())
        })
    }

    fn solve_component(&mut self, members: &[Node]) -> Result<(), Stop> {
        if let [only] = *members
            && !self.system.operands(only).contains(&only)
        {
            return self.settle(only);
        }
        let successors = self.successors(members)?;
        let meter = self.meter;
        let _lease = allocate(meter, MEMBER_BYTES * members.len() + 2 * successors.bytes())?;
        let mut waiting = Worklist::new(&successors);
        let undecided = self.settle_the_forced(members, &mut waiting)?;
        if undecided.len() < members.len() {
            return self.solve_part(&undecided);
        }
        let outermost = |wanted| members.iter().filter_map(|&member| self.position(member, wanted)).min();
        let [mu, nu] = [Sign::Mu, Sign::Nu].map(|sign| outermost(sign).unwrap_or(u32::MAX));
        let (sign, towards) = if mu < nu { (Sign::Mu, Side::High) } else { (Sign::Nu, Side::Low) };
        for &member in members {
            self.set(member, Real::end(towards.opposite()));
            self.found.choices[member as usize] = 0;
        }
        let mut ascent = Ascent { members, towards, successors, waiting };
        // With both signs this is only a start, but often it is the solution already.
        self.solve_one_sign(&mut ascent)?;
        if mu.max(nu) == u32::MAX {
            return Ok(());
        }
        let is_leader = |&member: &Node| self.position(member, sign).is_some_and(|position| position < mu.max(nu));
        let (leaders, inner) = members.iter().copied().partition::<Vec<Node>, _>(is_leader);
        self.solve_alternation(&mut ascent, &leaders, inner)
    }

    /// That of a variable with this sign.
    fn position(&self, node: Node, wanted: Sign) -> Option<u32> {
        match self.system.operator(node) {
            Operator::Variable { sign, position } if sign == wanted => Some(position),
            _ => None,
        }
    }

    /// Settles what follows from the values outside the component, and gives the other members.
    fn settle_the_forced(&mut self, members: &[Node], waiting: &mut Worklist) -> Result<Vec<Node>, Stop> {
        let mut places = std::mem::replace(&mut self.places, Places::new(0));
        let mut is_settled = vec![false; members.len()];
        waiting.add_all();
        places.among(members, |places| {
            while let Some(at) = waiting.take() {
                let (node, operands) = (members[at], self.system.operands(members[at]));
                self.meter.spend(4 + operands.len())?;
                let is_known = |operand: &Node| places.of(*operand).is_none_or(|place| is_settled[place as usize]);
                let decisive = match self.system.operator(node) {
                    _ if is_settled[at] => continue,
                    Operator::Extreme(side) | Operator::Sum(side) => operands
                        .iter()
                        .position(|operand| is_known(operand) && *self.value(*operand) == Real::end(side)),
                    _ => None,
                };
                match decisive {
                    Some(index) => {
                        self.set(node, self.value(operands[index]).clone());
                        self.found.choices[node as usize] = index as u32;
                    }
                    None if operands.iter().all(is_known) => self.settle(node)?,
                    None => continue,
                }
                is_settled[at] = true;
                waiting.add_predecessors(at);
            }
            Ok::<(), Stop>(())
        })?;
        self.places = places;
        Ok(members.iter().zip(is_settled).filter(|pair| !pair.1).map(|pair| *pair.0).collect())
    }

    /// As if all variables had the leading sign.
    fn solve_one_sign(&mut self, ascent: &mut Ascent) -> Result<(), Stop> {
        loop {
            let rising = self.improve(ascent)?;
            if rising.is_empty() {
                break;
            }
            self.follow_strategy(&rising, ascent.towards)?;
        }
        for &member in ascent.members {
            if self.system.operator(member) == Operator::Extreme(ascent.towards.opposite()) {
                self.settle(member)?;
            }
        }
        Ok(())
    }

    /// The `leaders` are the variables that stand before all those of the other sign.
    fn solve_alternation(&mut self, ascent: &mut Ascent, leaders: &[Node], mut inner: Vec<Node>) -> Result<(), Stop> {
        let own = Operator::Extreme(ascent.towards);
        loop {
            inner.retain(|&node| *self.value(node) != Real::end(ascent.towards));
            let choosers = inner.iter().filter(|&&node| self.system.operator(node) == own);
            let before: Vec<(Node, Real, u32)> =
                choosers.map(|&node| (node, self.value(node).clone(), self.found.choices[node as usize])).collect();
            self.solve_part(&inner)?;
            // A choice that changed without a gain could close a loop that only supports itself.
            for (node, value, choice) in before {
                if *self.value(node) == value {
                    self.found.choices[node as usize] = choice;
                }
            }
            if leaders.iter().all(|&leader| self.value(leader) == self.value(self.system.operands(leader)[0])) {
                return Ok(());
            }
            self.improve(ascent)?;
            // Through an inner `nu`, a node may rise that no chain of operands pushes.
            let finite = ascent.members.iter().copied().filter(|&member| self.value(member).finite().is_some());
            self.follow_strategy(&finite.collect::<Vec<Node>>(), ascent.towards)?;
        }
    }

    /// Changes the choices that gain strictly, and lets the gains spread. A finite value is raised once,
    /// and after that only marked as rising. Gives those that are; without any, the values are a fixpoint.
    fn improve(&mut self, ascent: &mut Ascent) -> Result<Vec<Node>, Stop> {
        let Ascent { members, towards, ref successors, ref mut waiting } = *ascent;
        let (mut was_raised, mut is_rising) = (vec![false; members.len()], vec![false; members.len()]);
        waiting.add_all();
        while let Some(at) = waiting.take() {
            let (node, operator) = (members[at], self.system.operator(members[at]));
            let ((value, choice), now) = (self.evaluate(node)?, self.value(node));
            let rises =
                |&&place: &&u32| is_rising[place as usize] && self.value(members[place as usize]).finite().is_some();
            let rising = successors[at as u32].iter().filter(rises).map(|&place| members[place as usize]);
            if value != *now {
                let finite = now.finite().and(value.finite());
                if operator == Operator::Extreme(towards) {
                    self.found.choices[node as usize] = choice;
                }
                match finite {
                    Some(_) if is_rising[at] => continue,
                    Some(number) if was_raised[at] || !is_short(number) => is_rising[at] = true,
                    _ => {
                        was_raised[at] = finite.is_some();
                        self.set(node, value);
                        waiting.add(at as u32);
                    }
                }
            } else if !is_rising[at] && value.finite().is_some() && self.is_pushed(node, towards, rising.collect()) {
                is_rising[at] = true;
            } else {
                continue;
            }
            waiting.add_predecessors(at);
        }
        let rising = members.iter().zip(is_rising).filter(|pair| pair.1 && self.value(*pair.0).finite().is_some());
        Ok(rising.map(|pair| *pair.0).collect())
    }

    /// Whether a node that equals its operator's value rises with these operands. A maximum then chooses one.
    fn is_pushed(&mut self, node: Node, towards: Side, rising: Vec<Node>) -> bool {
        let operands = self.system.operands(node);
        let is_tied = |operand: &&Node| self.value(**operand) == self.value(node);
        match self.system.operator(node) {
            _ if rising.is_empty() => false,
            Operator::Extreme(side) if side == towards => {
                let tied = rising.iter().find(is_tied).and_then(|tied| operands.iter().position(|it| it == tied));
                tied.map(|index| self.found.choices[node as usize] = index as u32).is_some()
            }
            Operator::Extreme(_) => rising.iter().filter(is_tied).count() == operands.iter().filter(is_tied).count(),
            _ => true,
        }
    }

    /// Raises finite nodes as far as finite values can follow the choices of the maxima.
    fn follow_strategy(&mut self, nodes: &[Node], towards: Side) -> Result<(), Stop> {
        let Solver { system, meter, ref found, ref mut places, .. } = *self;
        let oriented = |number: RBig| if towards == Side::High { number } else { -number };
        let (one, lease) = (RBig::ONE, meter.lease());
        let rows = places.among(nodes, |places| {
            let affine = |parts: &[(&RBig, Node)]| {
                let fixed = parts.iter().filter(|part| places.of(part.1).is_none());
                let fixed =
                    fixed.map(|&(factor, node)| (factor, found.value(node).finite().expect("the sum is finite")));
                let terms = parts.iter().filter_map(|&(factor, node)| Some((places.of(node)?, factor.clone())));
                Ok(Affine { constant: oriented(sum_of_products(fixed, meter)?), terms: terms.collect() })
            };
            let options = |&node: &Node| {
                let options: Vec<Affine> = match system.operator(node) {
                    Operator::Sum(_) => {
                        let parts = system.terms(node).map(|term| (system.factor(term), term.node));
                        vec![affine(&parts.collect::<Vec<_>>())?]
                    }
                    Operator::Extreme(side) if side == towards => vec![affine(&[(&one, found.choice(system, node))])?],
                    _ => {
                        let finite = system.operands(node).iter().filter(|&&it| found.value(it).finite().is_some());
                        finite.map(|&operand| affine(&[(&one, operand)])).collect::<Result<_, Stop>>()?
                    }
                };
                lease.grow(128 + options.iter().map(Affine::bytes).sum::<usize>());
                meter.spend(64 * options.len())?;
                Ok(options)
            };
            nodes.iter().map(options).collect::<Result<Vec<_>, Stop>>()
        })?;
        for (&node, value) in nodes.iter().zip(program::maximise(&rows, meter)?) {
            self.set(node, value.map_or(Real::end(towards), |number| oriented(number).into()));
        }
        Ok(())
    }
}
