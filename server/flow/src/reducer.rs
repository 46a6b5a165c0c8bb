//! Removes the parts of a formula that have no effect on its value.
//!
//! The laws are those of a Boolean algebra, so they hold for predicates and for sets of states. Where a
//! [`Reader`] has no negation, only the laws of a distributive lattice are left.

use crate::truth_table::Atoms;
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::Hash;

/// Larger propositions are not searched for operands that can go.
const MAX_TRIMMED_SIZE: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    Constant(bool),
    Not,
    And,
    Or,
    Implies,
    /// Anything else. Its operands are formulas in a scope or under an operator of its own.
    Atom {
        /// `val(!b)` is the negation of the atom `val(b)`.
        negated: bool,
    },
}

/// What an atom is to `pbessolve`.
#[derive(Clone, Copy, Default)]
pub struct Hazard {
    /// It has a truth value at once, and so can guard others.
    pub(crate) is_condition: bool,
    /// Working it out needs no guard.
    pub(crate) is_harmless: bool,
}

/// Reads some kind of tree as a formula.
pub trait Reader {
    type Node: Copy;
    type Key: Hash + Eq;

    fn connective(&self, node: Self::Node) -> Connective;

    fn operands(&self, node: Self::Node) -> Vec<Self::Node>;

    /// Equal only for atoms that are equal in one scope, but for their negations. It is given a key for each operand.
    fn key(&mut self, atom: Self::Node, operands: Vec<u32>) -> Self::Key;

    /// Whether an atom has a constant value if its operand does.
    fn passes(&self, atom: Self::Node, value: bool) -> bool;

    /// Only a thorough reducer asks.
    fn hazard(&self, _atom: Self::Node) -> Hazard {
        Hazard::default()
    }
}

/// A formula with some of its parts taken away.
#[derive(Clone)]
pub struct Proposition<N> {
    pub connective: Connective,
    /// The node that this is what remains of.
    pub node: N,
    /// Each with the operand of `node` in whose place it stands.
    pub parts: Parts<N>,
    /// Equal for equal propositions in one scope. The lowest bit tells a negation apart.
    pub(crate) key: u32,
    pub(crate) hazard: Hazard,
}

type Parts<N> = Vec<(N, Proposition<N>)>;

impl<N> Proposition<N> {
    pub fn is_atom(&self) -> bool {
        matches!(self.connective, Connective::Atom { .. })
    }

    /// Visits the propositions in preorder, until `visit` says not to enter one.
    pub fn walk(&self, visit: &mut impl FnMut(&Proposition<N>) -> bool) {
        if visit(self) {
            self.parts.iter().for_each(|(_, part)| part.walk(visit));
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts.iter().map(|(_, part)| part.size()).sum::<usize>()
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Key<K> {
    Atom(K),
    Connective(Connective, Vec<u32>),
}

pub struct Reducer<R: Reader> {
    reader: R,
    is_thorough: bool,
    keys: FxHashMap<Key<R::Key>, u32>,
}

impl<N: Copy, R: Reader<Node = N>> Reducer<R> {
    /// It leaves just the atoms on which the value depends.
    pub fn new(reader: R) -> Self {
        Reducer { reader, is_thorough: false, keys: FxHashMap::default() }
    }

    /// It drops redundant operands too, but none that guards another.
    pub fn thorough(reader: R) -> Self {
        Reducer { is_thorough: true, ..Reducer::new(reader) }
    }

    pub fn reduce(&mut self, formula: N) -> Proposition<N> {
        let read = self.read(formula);
        self.prune(read)
    }

    fn read(&mut self, node: N) -> Proposition<N> {
        let connective = self.reader.connective(node);
        let is_atom = matches!(connective, Connective::Atom { .. });
        let operands = self.reader.operands(node).into_iter();
        let parts = operands.map(|own| (own, if is_atom { self.reduce(own) } else { self.read(own) })).collect();
        self.join(connective, node, parts)
    }

    fn key(&mut self, key: Key<R::Key>) -> u32 {
        let fresh = 2 * self.keys.len() as u32;
        *self.keys.entry(key).or_insert(fresh)
    }

    fn constant(&mut self, node: N, value: bool) -> Proposition<N> {
        let connective = Connective::Constant(value);
        let key = self.key(Key::Connective(connective, Vec::new()));
        Proposition { connective, node, parts: Vec::new(), key, hazard: Hazard::default() }
    }

    /// Builds a proposition from its parts, by the laws that need no table.
    fn join(&mut self, connective: Connective, node: N, mut parts: Parts<N>) -> Proposition<N> {
        use Connective::{And, Atom, Constant, Implies, Not, Or};
        let ends = parts.first().zip(parts.last()).map(|(first, last)| (first.1.connective, last.1.connective));
        match (connective, ends) {
            (Constant(value), _) => return self.constant(node, value),
            (Not, Some((Constant(value), _))) => return self.constant(node, !value),
            (Not, Some((Not, _))) => return parts.remove(0).1.parts.remove(0).1,
            (Implies, Some((Constant(false), _) | (_, Constant(true)))) => return self.constant(node, true),
            (Implies, Some((Constant(true), _))) => return parts.remove(1).1,
            (Atom { .. }, Some((Constant(value), _))) if self.reader.passes(node, value) => {
                return self.constant(node, value);
            }
            (And | Or, _) => {
                let decisive = connective == Or;
                let keys: FxHashSet<u32> = parts.iter().map(|(_, part)| part.key).collect();
                if parts.iter().any(|(_, part)| part.connective == Constant(decisive) || keys.contains(&(part.key ^ 1)))
                {
                    return self.constant(node, decisive);
                }
                let dual = if decisive { And } else { Or };
                let is_absorbed = |part: &Proposition<N>| {
                    part.connective == dual && part.parts.iter().any(|(_, inner)| keys.contains(&inner.key))
                };
                let mut seen = FxHashSet::default();
                parts.retain(|(_, part)| {
                    part.connective != Constant(!decisive) && !is_absorbed(part) && seen.insert(part.key)
                });
                if parts.len() < 2 {
                    return parts.pop().map_or_else(|| self.constant(node, !decisive), |(_, only)| only);
                }
            }
            _ => {}
        }
        let (keys, mut hazard): (Vec<u32>, _) = (parts.iter().map(|(_, part)| part.key).collect(), Hazard::default());
        let key = match connective {
            Not => keys[0] ^ 1,
            Atom { negated } => {
                if self.is_thorough {
                    hazard = self.reader.hazard(node);
                }
                let key = self.reader.key(node, keys);
                self.key(Key::Atom(key)) | u32::from(negated)
            }
            _ => self.key(Key::Connective(connective, keys)),
        };
        Proposition { connective, node, parts, key, hazard }
    }

    fn map_parts(
        &mut self,
        proposition: Proposition<N>,
        mut change: impl FnMut(&mut Self, Proposition<N>) -> Proposition<N>,
    ) -> Proposition<N> {
        if proposition.is_atom() || proposition.parts.is_empty() {
            return proposition;
        }
        let parts = proposition.parts.into_iter().map(|(place, part)| (place, change(self, part))).collect();
        self.join(proposition.connective, proposition.node, parts)
    }

    /// Removes every atom that has no effect, exactly in each part that has few atoms.
    fn prune(&mut self, mut proposition: Proposition<N>) -> Proposition<N> {
        let atoms = match Atoms::of(&proposition) {
            Some(atoms) => atoms,
            None => {
                proposition = self.map_parts(proposition, Self::prune);
                let Some(atoms) = Atoms::of(&proposition) else { return proposition };
                atoms
            }
        };
        if !atoms.has_repeats {
            return proposition;
        }
        let table = atoms.table(&proposition, None);
        let is_thorough = self.is_thorough;
        let keeps_guards = |old: &Proposition<N>, new: &Proposition<N>| !is_thorough || atoms.keeps_guards(old, new);
        for &key in &atoms.keys {
            if atoms.table(&proposition, Some((key, true))) == table {
                let mut cases = [false, true].map(|value| self.assume(proposition.clone(), key, value));
                cases.sort_by_key(Proposition::size);
                proposition = cases.into_iter().find(|case| keeps_guards(&proposition, case)).unwrap_or(proposition);
            }
        }
        while is_thorough && proposition.size() <= MAX_TRIMMED_SIZE {
            let is_as_good =
                |smaller: &Proposition<N>| atoms.table(smaller, None) == table && keeps_guards(&proposition, smaller);
            let Some(smaller) = self.without_one_operand(&proposition).into_iter().find(is_as_good) else { break };
            proposition = smaller;
        }
        proposition
    }

    fn assume(&mut self, proposition: Proposition<N>, key: u32, value: bool) -> Proposition<N> {
        match proposition.connective {
            Connective::Atom { negated } if proposition.key & !1 == key => {
                self.constant(proposition.node, value != negated)
            }
            _ => self.map_parts(proposition, |this, part| this.assume(part, key, value)),
        }
    }

    /// Each way to leave out one operand of a conjunction or a disjunction, the later ones first.
    fn without_one_operand(&mut self, proposition: &Proposition<N>) -> Vec<Proposition<N>> {
        let mut variants = Vec::new();
        for (index, (_, part)) in proposition.parts.iter().enumerate().rev().filter(|_| !proposition.is_atom()) {
            let is_chain = matches!(proposition.connective, Connective::And | Connective::Or);
            let neutral = is_chain.then(|| self.constant(part.node, proposition.connective == Connective::And));
            for replacement in neutral.into_iter().chain(self.without_one_operand(part)).collect::<Vec<_>>() {
                let mut parts = proposition.parts.clone();
                parts[index].1 = replacement;
                variants.push(self.join(proposition.connective, proposition.node, parts));
            }
        }
        variants
    }
}
