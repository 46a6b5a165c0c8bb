//! Removes the parts of a formula that have no effect on its value.
//!
//! The laws are those of a Boolean algebra, so they hold for predicates and for sets of states. In
//! a real system `-` and `=>` are atoms, which leaves only the laws of a distributive lattice.

use super::proposition::{Connective, Proposition};
use super::truth_table::Atoms;
use fes_syntax::ast::{Typed, Unary, Val};
use fes_syntax::{Kind, Node, Tok};
use rustc_hash::{FxHashMap, FxHashSet};

/// Larger propositions are not searched for operands that can go.
const MAX_TRIMMED_SIZE: usize = 80;

type Parts<'a> = Vec<(Node<'a>, Proposition<'a>)>;

/// The sorted ids of the instances that a formula's value depends on; none if that is all of them.
pub(crate) fn effective_instances(formula: Node<'_>, real: bool) -> Option<Vec<usize>> {
    const COMPARED_DIRECTLY: usize = 8;
    let leaves = || {
        formula
            .descendants()
            .filter(|node| node.is_formula() && matches!(node.kind(), Kind::Instance | Kind::Val | Kind::Boolean))
    };
    let is_new = |(index, leaf): (usize, Node<'_>)| {
        let same = |other: Node<'_>| {
            other.kind() == leaf.kind() && (leaf.kind() == Kind::Val || other.words().next() == leaf.words().next())
        };
        let is_atom = leaf.kind() == Kind::Instance || leaf.descendants().all(|node| node.kind() != Kind::Boolean);
        index < COMPARED_DIRECTLY && is_atom && !leaves().take(index).any(same)
    };
    // Different variables that each occur once all matter, also beside one condition.
    if leaves().enumerate().all(is_new) {
        return None;
    }
    let mut ids = Vec::new();
    Reducer::new(real, false, &|_| false).reduce(formula).walk(&mut |part| {
        ids.extend((part.is_atom() && part.node.kind() == Kind::Instance).then(|| part.node.id()));
        true
    });
    Some(ids)
}

pub(crate) struct Reducer<'a, 'f> {
    real: bool,
    /// Whether to drop redundant operands too, which changes no dependency.
    thorough: bool,
    /// Whether a bare name is known to be data, and so the same atom as `val` of it.
    is_data: &'f dyn Fn(&str) -> bool,
    keys: FxHashMap<(Connective, Vec<&'a str>, Vec<u32>), u32>,
}

impl<'a, 'f> Reducer<'a, 'f> {
    pub(crate) fn new(real: bool, thorough: bool, is_data: &'f dyn Fn(&str) -> bool) -> Self {
        Reducer { real, thorough, is_data, keys: FxHashMap::default() }
    }

    pub(crate) fn reduce(&mut self, formula: Node<'a>) -> Proposition<'a> {
        let read = self.read(formula);
        self.prune(read)
    }

    fn read(&mut self, node: Node<'a>) -> Proposition<'a> {
        let node = node.ungrouped();
        let connective = match (node.typed(), node.operator()) {
            (Typed::Other(Kind::Boolean), value) => Connective::Constant(value == Tok::True),
            (Typed::Val(value), _) if !value.is_factor() => return self.read_value(value),
            (Typed::Instance(instance), _) if (self.is_data)(instance.name().text()) => {
                return self.leaf(node, node, "val", false);
            }
            (Typed::Instance(_) | Typed::Val(_), _) => return self.leaf(node, node, "", false),
            (Typed::Unary(_), Tok::Not) => Connective::Not,
            (Typed::Binary(_), Tok::And) => Connective::And,
            (Typed::Binary(_), Tok::Or) => Connective::Or,
            (Typed::Binary(_), Tok::Implies) if !self.real => Connective::Implies,
            _ => Connective::Atom { negated: false },
        };
        let is_atom = matches!(connective, Connective::Atom { .. });
        let operands = node.children().filter(|child| child.is_formula());
        let parts =
            operands.map(|child| (child, if is_atom { self.reduce(child) } else { self.read(child) })).collect();
        self.join(connective, node, parts)
    }

    fn read_value(&mut self, value: Val<'a>) -> Proposition<'a> {
        let (node, mut inner, mut negated) = (*value, value.data().ungrouped(), false);
        while let Some(negation) = Unary::cast(inner).filter(|unary| unary.operator() == Tok::Not && !self.real) {
            (inner, negated) = (negation.operand().ungrouped(), !negated);
        }
        if inner.kind() == Kind::Boolean {
            return Proposition { is_intact: false, ..self.constant(node, (inner.operator() == Tok::True) != negated) };
        }
        self.leaf(node, inner, "val", negated)
    }

    fn leaf(&mut self, node: Node<'a>, content: Node<'a>, marker: &'a str, negated: bool) -> Proposition<'a> {
        let words = [marker].into_iter().chain(content.words()).collect();
        let key = self.key(Connective::Atom { negated: false }, words, &[]) | u32::from(negated);
        Proposition { connective: Connective::Atom { negated }, node, parts: Vec::new(), key, is_intact: true }
    }

    fn key(&mut self, connective: Connective, words: Vec<&'a str>, parts: &[(Node<'a>, Proposition<'a>)]) -> u32 {
        let fresh = 2 * self.keys.len() as u32;
        *self.keys.entry((connective, words, parts.iter().map(|(_, part)| part.key).collect())).or_insert(fresh)
    }

    fn constant(&mut self, node: Node<'a>, value: bool) -> Proposition<'a> {
        let connective = Connective::Constant(value);
        let is_intact = node.kind() == Kind::Boolean;
        Proposition { connective, node, parts: Vec::new(), key: self.key(connective, Vec::new(), &[]), is_intact }
    }

    /// Builds a proposition from its parts, by the laws that need no table.
    fn join(&mut self, connective: Connective, node: Node<'a>, mut parts: Parts<'a>) -> Proposition<'a> {
        use Connective::{And, Atom, Constant, Implies, Not, Or};
        let ends = parts.first().zip(parts.last()).map(|(first, last)| (first.1.connective, last.1.connective));
        match (connective, ends) {
            (Constant(value), _) => return self.constant(node, value),
            (Not, Some((Constant(value), _))) => return self.constant(node, !value),
            (Not, Some((Not, _))) => return parts.remove(0).1.parts.remove(0).1,
            (Implies, Some((Constant(false), _) | (_, Constant(true)))) => return self.constant(node, true),
            (Implies, Some((Constant(true), _))) => return parts.remove(1).1,
            (Atom { .. }, Some((Constant(value), _))) if passes_constant(node, value) => {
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
                let is_absorbed = |part: &Proposition<'_>| {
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
        let key = match (connective, parts.first()) {
            (Not, Some((_, operand))) => operand.key ^ 1,
            (Atom { .. }, Some((first, _))) => {
                let own = node
                    .words()
                    .take(first.token_indices().start - node.token_indices().start)
                    .chain([node.operator().spelling()])
                    .collect();
                self.key(connective, own, &parts)
            }
            _ => self.key(connective, Vec::new(), &parts),
        };
        let is_whole = parts.len() == node.children().filter(|child| child.is_formula()).count();
        let is_intact = is_whole && parts.iter().all(|(place, part)| part.fills(*place));
        Proposition { connective, node, parts, key, is_intact }
    }

    fn map_parts(
        &mut self,
        proposition: Proposition<'a>,
        mut change: impl FnMut(&mut Self, Proposition<'a>) -> Proposition<'a>,
    ) -> Proposition<'a> {
        if proposition.is_atom() || proposition.parts.is_empty() {
            return proposition;
        }
        let parts = proposition.parts.into_iter().map(|(place, part)| (place, change(self, part))).collect();
        self.join(proposition.connective, proposition.node, parts)
    }

    /// Removes every atom that has no effect, exactly in each part that has few atoms.
    fn prune(&mut self, mut proposition: Proposition<'a>) -> Proposition<'a> {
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
        for &key in &atoms.keys {
            if atoms.table(&proposition, Some((key, true))) == table {
                let [low, high] = [false, true].map(|value| self.assume(proposition.clone(), key, value));
                proposition = if low.size() <= high.size() { low } else { high };
            }
        }
        if self.thorough && proposition.size() <= MAX_TRIMMED_SIZE {
            while let Some(smaller) =
                self.without_one_operand(&proposition).into_iter().find(|smaller| atoms.table(smaller, None) == table)
            {
                proposition = smaller;
            }
        }
        proposition
    }

    fn assume(&mut self, proposition: Proposition<'a>, key: u32, value: bool) -> Proposition<'a> {
        match proposition.connective {
            Connective::Atom { negated } if proposition.key & !1 == key => {
                self.constant(proposition.node, value != negated)
            }
            _ => self.map_parts(proposition, |this, part| this.assume(part, key, value)),
        }
    }

    /// Each way to leave out one operand of a conjunction or a disjunction, the later ones first.
    fn without_one_operand(&mut self, proposition: &Proposition<'a>) -> Vec<Proposition<'a>> {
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

/// Whether an operator yields a constant when its operand is that constant. No sort is empty.
fn passes_constant(node: Node<'_>, value: bool) -> bool {
    match node.kind() {
        Kind::Binder => node.operator() != Tok::Sum,
        Kind::Modality => value == (node.operator() == Tok::OpenList),
        _ => false,
    }
}
