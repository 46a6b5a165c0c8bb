//! Checks that one instance can stand for all values of an accumulator.
//!
//! Suppose that `X(w, d) = k * w + X(0, d)` for all instances, with one *rate* `k`. If each right-hand
//! side then grows by `k` for each unit of `w` too, subtracting `k * w` leaves equations that do not
//! depend on `w`. So neither does their solution, whatever the signs, and the supposition holds.

use dashu_ratio::RBig;
use fes_reals::{Node, Operator, System, Test};
use fes_theory::Sign;
use rustc_hash::FxHashMap;

/// A longer slope is not worth following.
const MOST_WORDS: usize = 64;

/// `constant + rates * k`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct WithRate {
    pub constant: RBig,
    pub rates: RBig,
}

/// The right-hand sides do not all grow at one rate.
pub(super) struct Uneven;

#[derive(Default)]
pub(super) struct Drift {
    /// It is known only once some equation needs it.
    rate: Option<RBig>,
    /// The variables that stand for a value and a slope in terms of the rate.
    leaves: FxHashMap<[WithRate; 2], Node>,
    leaf_slopes: FxHashMap<Node, WithRate>,
    /// What each unit of the accumulator adds to each node. Nothing for one that is always infinite.
    slopes: Vec<Option<WithRate>>,
}

impl Drift {
    pub fn rate(&self) -> RBig {
        self.rate.clone().unwrap_or_default()
    }

    pub fn bytes(&self) -> usize {
        3 * size_of_val(&self.slopes[..]) / 2 + 640 * self.leaves.len()
    }

    pub fn leaf(&mut self, graph: &mut System, value: WithRate, slope: WithRate) -> Node {
        *self.leaves.entry([value, slope]).or_insert_with_key(|[_, slope]| {
            let leaf = graph.variable(Sign::Mu, 0);
            graph.define(leaf, System::ZERO);
            self.leaf_slopes.insert(leaf, slope.clone());
            leaf
        })
    }

    /// Gives the leaves their values, for the rate so far.
    pub fn define_leaves(&self, graph: &mut System) {
        let rate = self.rate();
        for ([value, _], &leaf) in &self.leaves {
            let value = graph.constant((&value.constant + &value.rates * &rate).into());
            graph.define(leaf, value);
        }
    }

    /// Checks the new nodes, and that the `body` of an equation with an accumulator grows at the rate, or
    /// at minus the rate if it is negated.
    pub fn check(&mut self, graph: &System, body: Option<(Node, bool)>) -> Result<(), Uneven> {
        for node in self.slopes.len()..graph.node_count() {
            let slope = self.slope(graph, node as Node)?;
            self.slopes.push(slope);
        }
        let Some((body, is_negated)) = body else { return Ok(()) };
        let wanted = WithRate { constant: RBig::ZERO, rates: if is_negated { RBig::NEG_ONE } else { RBig::ONE } };
        self.slopes[body as usize].as_ref().map_or(Ok(()), |own| equate(&mut self.rate, own, &wanted))
    }

    fn slope(&mut self, graph: &System, node: Node) -> Result<Option<WithRate>, Uneven> {
        let slope_of = |operand: &Node| self.slopes[*operand as usize].as_ref();
        let mut finite = graph.operands(node).iter().filter_map(slope_of);
        Ok(match graph.operator(node) {
            Operator::Constant => graph.as_constant(node).and_then(|value| value.finite()).map(|_| WithRate::default()),
            Operator::Variable { .. } => Some(self.leaf_slopes.get(&node).cloned().unwrap_or_default()),
            Operator::Test(Test::Top | Test::AboveBottom) => None,
            Operator::Test(_) => {
                finite.try_for_each(|slope| equate(&mut self.rate, slope, &WithRate::default()))?;
                None
            }
            Operator::Extreme(_) => {
                let Some(first) = finite.next() else { return Ok(None) };
                finite.try_for_each(|slope| equate(&mut self.rate, slope, first))?;
                Some(first.clone())
            }
            Operator::Sum(_) => {
                let mut sum = WithRate::default();
                for term in graph.terms(node) {
                    let Some(slope) = slope_of(&term.node) else { return Ok(None) };
                    for (total, part) in [(&mut sum.constant, &slope.constant), (&mut sum.rates, &slope.rates)] {
                        *total += graph.factor(term) * part;
                        if total.denominator().as_words().len() + total.numerator().as_sign_words().1.len() > MOST_WORDS
                        {
                            return Err(Uneven);
                        }
                    }
                }
                Some(sum)
            }
        })
    }
}

fn equate(rate: &mut Option<RBig>, a: &WithRate, b: &WithRate) -> Result<(), Uneven> {
    if a.rates == b.rates {
        return if a.constant == b.constant { Ok(()) } else { Err(Uneven) };
    }
    let needed = (&b.constant - &a.constant) / (&a.rates - &b.rates);
    if *rate.get_or_insert_with(|| needed.clone()) == needed { Ok(()) } else { Err(Uneven) }
}
