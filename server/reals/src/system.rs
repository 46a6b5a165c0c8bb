//! A finite system as a graph of operators, in which equal formulas are one node.

use crate::affine::sum_of_products;
use crate::cost::{Stop, admit, bytes_of};
use crate::graph::components;
use crate::number::{Real, Side};
use dashu_ratio::RBig;
use fes_meter::Meter;
use fes_theory::{Graph, Sign};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

pub type Node = u32;

/// A test whose value is the upper infinity if it holds, and else the lower one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    AboveBottom,
    NotNegative,
    Positive,
    Top,
}

impl Test {
    /// The test that holds of `-x` exactly if this one fails of `x`.
    #[must_use]
    pub fn dual(self) -> Test {
        match self {
            Test::AboveBottom => Test::Top,
            Test::NotNegative => Test::Positive,
            Test::Positive => Test::NotNegative,
            Test::Top => Test::AboveBottom,
        }
    }

    pub(crate) fn apply(self, value: &Real) -> Real {
        let holds = match (self, value.finite()) {
            (_, None) => *value == Real::Top,
            (Test::NotNegative, Some(number)) => *number >= RBig::ZERO,
            (Test::Positive, Some(number)) => *number > RBig::ZERO,
            _ => self == Test::AboveBottom,
        };
        if holds { Real::Top } else { Real::Bottom }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Constant,
    /// Has its right-hand side as its operand. Without one it is *open*: it might have any value.
    /// A lower `position` is further out, and variables of one position have one sign.
    Variable {
        sign: Sign,
        position: u32,
    },
    /// The operand that is nearest to this side.
    Extreme(Side),
    /// If both infinities are among the operands, the sum is the one on this side.
    Sum(Side),
    Test(Test),
}

/// A node times a positive constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    pub node: Node,
    pub factor: Node,
}

impl From<Node> for Term {
    fn from(node: Node) -> Term {
        Term { node, factor: System::ONE }
    }
}

struct Entry {
    operator: Operator,
    /// In the operands, where a sum has as many factors after them. For a constant, in the constants.
    first: u32,
    count: u32,
}

pub struct System {
    entries: Vec<Entry>,
    operands: Vec<Node>,
    constants: Vec<Real>,
    constant_nodes: FxHashMap<Real, Node>,
    compound_nodes: HashTable<Node>,
    number_bytes: usize,
}

impl Default for System {
    fn default() -> System {
        let mut system = System {
            entries: Vec::new(),
            operands: Vec::new(),
            constants: Vec::new(),
            constant_nodes: FxHashMap::default(),
            compound_nodes: HashTable::new(),
            number_bytes: 0,
        };
        for value in [Real::Bottom, Real::Top, RBig::ZERO.into(), RBig::ONE.into()] {
            system.constant(value);
        }
        system
    }
}

impl Entry {
    /// The operands and the factors.
    fn words<'s>(&self, operands: &'s [Node]) -> &'s [Node] {
        let length = self.count as usize * if matches!(self.operator, Operator::Sum(_)) { 2 } else { 1 };
        if length == 0 { &[] } else { &operands[self.first as usize..][..length] }
    }
}

impl System {
    pub const ZERO: Node = 2;
    pub const ONE: Node = 3;

    /// The infinity on this side.
    pub fn end(side: Side) -> Node {
        Node::from(side == Side::High)
    }

    pub fn node_count(&self) -> usize {
        self.entries.len()
    }

    /// With the room that its lists take while they grow.
    pub fn bytes(&self) -> usize {
        36 * self.entries.len() + 6 * self.operands.len() + self.number_bytes
    }

    /// Whether nodes may soon run out of numbers.
    pub fn is_full(&self) -> bool {
        self.entries.len().max(self.operands.len()) > 1 << 31
    }

    pub fn operator(&self, node: Node) -> Operator {
        self.entries[node as usize].operator
    }

    pub fn operands(&self, node: Node) -> &[Node] {
        let entry = &self.entries[node as usize];
        &entry.words(&self.operands)[..entry.count as usize]
    }

    /// The operands of a sum.
    pub fn terms(&self, node: Node) -> impl Iterator<Item = Term> {
        let entry = &self.entries[node as usize];
        let (nodes, factors) = entry.words(&self.operands).split_at(entry.count as usize);
        nodes.iter().zip(factors).map(|(&node, &factor)| Term { node, factor })
    }

    pub fn as_constant(&self, node: Node) -> Option<&Real> {
        let entry = &self.entries[node as usize];
        (entry.operator == Operator::Constant).then(|| &self.constants[entry.first as usize])
    }

    pub fn factor(&self, term: Term) -> &RBig {
        self.as_constant(term.factor).and_then(Real::finite).expect("a factor is a number")
    }

    pub fn is_open(&self, node: Node) -> bool {
        matches!(self.entries[node as usize], Entry { operator: Operator::Variable { .. }, count: 0, .. })
    }

    pub(crate) fn components(&self, roots: &[Node], meter: &Meter) -> Result<Graph, Stop> {
        components(self.node_count(), roots.iter().copied(), |node| self.operands(node), meter)
    }

    fn add(&mut self, operator: Operator, first: usize, count: usize) -> Node {
        self.entries.push(Entry { operator, first: first as u32, count: count as u32 });
        self.entries.len() as Node - 1
    }

    pub fn constant(&mut self, value: Real) -> Node {
        if let Some(&known) = self.constant_nodes.get(&value) {
            return known;
        }
        self.number_bytes += 64 + value.finite().map_or(0, bytes_of);
        let node = self.add(Operator::Constant, self.constants.len(), 0);
        self.constants.push(value.clone());
        self.constant_nodes.insert(value, node);
        node
    }

    /// A new variable, which is open.
    pub fn variable(&mut self, sign: Sign, position: u32) -> Node {
        self.operands.push(System::ZERO);
        self.add(Operator::Variable { sign, position }, self.operands.len() - 1, 0)
    }

    /// Gives a variable its right-hand side, or another one.
    pub fn define(&mut self, variable: Node, body: Node) {
        let entry = &mut self.entries[variable as usize];
        assert!(matches!(entry.operator, Operator::Variable { .. }));
        (self.operands[entry.first as usize], entry.count) = (body, 1);
    }

    fn compound(&mut self, operator: Operator, count: usize, words: &[Node]) -> Node {
        let System { entries, operands, compound_nodes, .. } = self;
        let key = |&node: &Node| (entries[node as usize].operator, entries[node as usize].words(operands));
        let hash = FxBuildHasher.hash_one((operator, words));
        if let Some(&known) = compound_nodes.find(hash, |node| key(node) == (operator, words)) {
            return known;
        }
        compound_nodes.insert_unique(hash, entries.len() as Node, |node| FxBuildHasher.hash_one(key(node)));
        operands.extend_from_slice(words);
        self.add(operator, self.operands.len() - words.len(), count)
    }

    pub fn extreme(&mut self, side: Side, mut operands: Vec<Node>) -> Node {
        let constants = operands.iter().filter_map(|&node| Some((self.as_constant(node)?, node)));
        let neutral = System::end(side.opposite());
        let best = constants.max_by(|a, b| side.compare(a.0, b.0)).map_or(neutral, |(_, node)| node);
        operands.retain(|&node| self.as_constant(node).is_none());
        if operands.is_empty() || best == System::end(side) {
            return best;
        }
        operands.extend((best != neutral).then_some(best));
        operands.sort_unstable();
        operands.dedup();
        if let [only] = operands[..] { only } else { self.compound(Operator::Extreme(side), operands.len(), &operands) }
    }

    pub fn sum(&mut self, winner: Side, terms: &[Term], meter: &Meter) -> Result<Node, Stop> {
        if let [Term { node, factor: System::ONE }] = *terms {
            return Ok(node);
        }
        let (constants, mut others): (Vec<Term>, Vec<Term>) =
            terms.iter().partition(|term| self.as_constant(term.node).is_some());
        let valued = constants.iter().filter_map(|&term| Some((self.factor(term), self.as_constant(term.node)?)));
        let constant = sum_of_reals(winner, valued.collect(), meter)?;
        let constant = self.constant(constant);
        if others.is_empty() || constant == System::end(winner) {
            return Ok(constant);
        }
        others.extend((constant != System::ZERO).then_some(Term::from(constant)));
        others.sort_unstable();
        let (mut nodes, mut factors) = (Vec::with_capacity(2 * others.len()), Vec::with_capacity(others.len()));
        for same in others.chunk_by(|a, b| a.node == b.node) {
            nodes.push(same[0].node);
            factors.push(match same {
                [only] => only.factor,
                _ => {
                    let one = RBig::ONE;
                    let total = sum_of_products(same.iter().map(|&term| (&one, self.factor(term))), meter)?;
                    self.constant(total.into())
                }
            });
        }
        if factors == [System::ONE] {
            return Ok(nodes[0]);
        }
        nodes.extend(&factors);
        Ok(self.compound(Operator::Sum(winner), factors.len(), &nodes))
    }

    /// `factor` is a positive constant.
    pub fn scaled(&mut self, term: Term, factor: Node, meter: &Meter) -> Result<Term, Stop> {
        let factor = match (term.factor, factor) {
            (System::ONE, other) | (other, System::ONE) => other,
            _ => {
                let product = admit(meter, self.factor(term) * self.factor(Term { factor, ..term }))?;
                self.constant(product.into())
            }
        };
        Ok(Term { factor, ..term })
    }

    pub fn test(&mut self, test: Test, operand: Node) -> Node {
        match self.as_constant(operand) {
            Some(value) => self.constant(test.apply(value)),
            None => self.compound(Operator::Test(test), 1, &[operand]),
        }
    }
}

pub(crate) fn sum_of_reals(winner: Side, pairs: Vec<(&RBig, &Real)>, meter: &Meter) -> Result<Real, Stop> {
    let mut infinities = [winner, winner.opposite()].into_iter().map(Real::end);
    if let Some(infinite) = infinities.find(|infinite| pairs.iter().any(|pair| pair.1 == infinite)) {
        return Ok(infinite);
    }
    Ok(sum_of_products(pairs.iter().filter_map(|&(factor, value)| Some((factor, value.finite()?))), meter)?.into())
}
