//! Bounds in floating point, for a system that is too much work to solve exactly.
//!
//! Every operation rounds down, so iteration from below stays under the solution whatever the signs.
//! In a component with only `nu`, so does any point that the equations do not lower. An upper bound is
//! a lower one of the mirrored system.

use crate::cost::{Stop, allocate};
use crate::number::{Real, Side};
use crate::system::{Node, Operator, System, Test};
use dashu_base::Approximation;
use dashu_ratio::RBig;
use fes_meter::Meter;
use fes_theory::Sign;

const NODE_BYTES: usize = 52;
/// By how much a value is first lowered too far, so that a descent ends. It grows until one does.
const FIRST_OVERSHOOT: f64 = 1e-15;

impl System {
    /// For each root, a bound on its `side` that holds for all values of the open variables.
    /// A component is iterated about `sweeps` times.
    pub fn estimate(&self, roots: &[Node], side: Side, sweeps: usize, meter: &Meter) -> Result<Vec<Real>, Stop> {
        let _lease = allocate(meter, NODE_BYTES * self.node_count())?;
        let values = vec![f64::NEG_INFINITY; self.node_count()];
        let enclosed = |node| {
            let constant = self.as_constant(node);
            meter.spend(if constant.is_some() { 64 } else { 1 }).map(|()| constant.map_or([0.0; 2], enclosure))
        };
        let constants = (0..self.node_count() as Node).map(enclosed).collect::<Result<_, _>>()?;
        let mut estimate = Estimate { system: self, meter, is_mirrored: side == Side::High, constants, values };
        self.components(roots, meter)?.lists().try_for_each(|members| estimate.component(members, sweeps))?;
        let exact = |&root: &Node| {
            let bound = estimate.values[root as usize] * if side == Side::High { -1.0 } else { 1.0 };
            RBig::try_from(bound).map_or(if bound > 0.0 { Real::Top } else { Real::Bottom }, Real::from)
        };
        Ok(roots.iter().map(exact).collect())
    }
}

/// Floats below and above.
fn enclosure(value: &Real) -> [f64; 2] {
    match value.finite().map(RBig::to_f64) {
        None => [if *value == Real::Top { f64::INFINITY } else { f64::NEG_INFINITY }; 2],
        Some(Approximation::Exact(float)) => [float; 2],
        Some(Approximation::Inexact(float, _)) => [float.next_down(), float.next_up()],
    }
}

/// `error` is what the exact result has more than `rounded`. After an overflow it is no number.
fn rounded_down(rounded: f64, error: f64) -> f64 {
    if rounded.is_finite() && error >= 0.0 { rounded } else { rounded.next_down() }
}

fn sum_down(a: f64, b: f64) -> f64 {
    let (large, small) = if a.abs() >= b.abs() { (a, b) } else { (b, a) };
    rounded_down(a + b, small - ((a + b) - large))
}

fn product_down([low, high]: [f64; 2], value: f64) -> f64 {
    let factor = if value < 0.0 { high } else { low.max(0.0) };
    let product = factor * value;
    // The error of a very small product is not a float itself.
    let is_tiny = product.abs() < 1e-280 && value != 0.0;
    rounded_down(product, if is_tiny { -1.0 } else { factor.mul_add(value, -product) })
}

struct Estimate<'a> {
    system: &'a System,
    meter: &'a Meter<'a>,
    is_mirrored: bool,
    constants: Vec<[f64; 2]>,
    values: Vec<f64>,
}

impl Estimate<'_> {
    fn evaluate(&self, node: Node) -> f64 {
        let mut operands = self.system.operands(node).iter().map(|&operand| self.values[operand as usize]);
        let end = |side| if (side == Side::High) != self.is_mirrored { f64::INFINITY } else { f64::NEG_INFINITY };
        match self.system.operator(node) {
            Operator::Constant if self.is_mirrored => -self.constants[node as usize][1],
            Operator::Constant => self.constants[node as usize][0],
            Operator::Variable { .. } => operands.next().unwrap_or(f64::NEG_INFINITY),
            Operator::Extreme(side) => operands.fold(-end(side), if end(side) > 0.0 { f64::max } else { f64::min }),
            Operator::Sum(side) if operands.clone().any(|value| value == end(side)) => end(side),
            Operator::Sum(side) if operands.any(f64::is_infinite) => -end(side),
            Operator::Sum(_) => self.system.terms(node).fold(0.0, |sum, term| {
                sum_down(sum, product_down(self.constants[term.factor as usize], self.values[term.node as usize]))
            }),
            Operator::Test(test) => {
                let holds = operands.all(|value| match if self.is_mirrored { test.dual() } else { test } {
                    Test::AboveBottom => value > f64::NEG_INFINITY,
                    Test::NotNegative => value >= 0.0,
                    Test::Positive => value > 0.0,
                    Test::Top => value == f64::INFINITY,
                });
                if holds { f64::INFINITY } else { f64::NEG_INFINITY }
            }
        }
    }

    /// Gives each member the value that `next` makes of its own and its operator's. Says whether any changed.
    fn sweep(&mut self, members: &[Node], next: impl Fn(f64, f64) -> f64) -> Result<bool, Stop> {
        let mut has_changed = false;
        for &member in members {
            self.meter.spend(4 + 4 * self.system.operands(member).len())?;
            let (now, evaluated) = (self.values[member as usize], self.evaluate(member));
            self.values[member as usize] = next(now, evaluated);
            has_changed |= self.values[member as usize] != now;
        }
        Ok(has_changed)
    }

    fn component(&mut self, members: &[Node], sweeps: usize) -> Result<(), Stop> {
        let least = if self.is_mirrored { Sign::Nu } else { Sign::Mu };
        let is_least =
            |&node: &Node| matches!(self.system.operator(node), Operator::Variable { sign, .. } if sign == least);
        let is_loop = members.len() > 1 || self.system.operands(members[0]).contains(&members[0]);
        if is_loop && !members.iter().any(is_least) {
            self.sweep(members, |_, _| f64::INFINITY)?;
            let mut left = sweeps;
            while left > 0 && self.sweep(members, f64::min)? {
                left -= 1;
            }
            let mut overshoot = FIRST_OVERSHOOT;
            let lowered = |value: f64, by: f64| value - by * (1.0 + value.abs());
            while self.sweep(members, |now, next| if next < now { lowered(next, overshoot) } else { now })? {
                overshoot *= if overshoot < 1.0 { 1.0 + 16.0 / sweeps as f64 } else { f64::INFINITY };
            }
        }
        for _ in 0..if is_loop { sweeps } else { 1 } {
            if !self.sweep(members, f64::max)? {
                break;
            }
        }
        Ok(())
    }
}
