//! The instances that were met, and the leaves that could not be decided.

use crate::unknown::Unknown;
use fes_data::TypedSystem;
use fes_eval::{Value, hash_values};
use fes_reals::{Node, System};
use fes_theory::Sign;
use hashbrown::HashTable;
use rustc_hash::FxHashMap;

/// A variable, or minus a variable. That has the mirrored equation, with the other sign.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Head {
    pub equation: u32,
    pub is_negated: bool,
}

impl Head {
    pub fn sign(self, system: &TypedSystem) -> Sign {
        if (system.equations[self.equation as usize].sign == Sign::Mu) != self.is_negated { Sign::Mu } else { Sign::Nu }
    }
}

struct State {
    node: Node,
    head: Head,
    /// Where its arguments end. They start where those of the one before end.
    end: usize,
}

/// Each is a variable of the graph, which is open until it is expanded. An undecided leaf stays so.
#[derive(Default)]
pub(super) struct States {
    list: Vec<State>,
    arguments: Vec<Value>,
    table: HashTable<u32>,
    undecided: FxHashMap<Unknown, Node>,
    reasons: FxHashMap<Node, Unknown>,
}

fn key<'s>(list: &[State], arguments: &'s [Value], index: usize) -> (Head, &'s [Value]) {
    let start = index.checked_sub(1).map_or(0, |before| list[before].end);
    (list[index].head, &arguments[start..list[index].end])
}

impl States {
    pub fn count(&self) -> usize {
        self.list.len()
    }

    pub fn bytes(&self) -> usize {
        52 * self.list.len() + 6 * self.arguments.len() + 512 * self.reasons.len()
    }

    pub fn node(&mut self, graph: &mut System, system: &TypedSystem, head: Head, given: &[Value]) -> Node {
        let States { list, arguments, table, .. } = self;
        let hash = |(head, arguments): (Head, &[Value])| hash_values(head.equation.into(), arguments);
        let found = table.find(hash((head, given)), |&at| key(list, arguments, at as usize) == (head, given));
        if let Some(&index) = found {
            return list[index as usize].node;
        }
        table.insert_unique(hash((head, given)), list.len() as u32, |&at| hash(key(list, arguments, at as usize)));
        let node = graph.variable(head.sign(system), head.equation);
        arguments.extend_from_slice(given);
        list.push(State { node, head, end: arguments.len() });
        node
    }

    /// The head and the arguments of a node that is an instance.
    pub fn instance(&self, node: Node) -> Option<(Head, &[Value])> {
        let index = self.list.binary_search_by_key(&node, |state| state.node).ok()?;
        Some(key(&self.list, &self.arguments, index))
    }

    pub fn undecided(&mut self, graph: &mut System, reason: Unknown) -> Node {
        *self.undecided.entry(reason).or_insert_with_key(|reason| {
            let leaf = graph.variable(Sign::Mu, 0);
            self.reasons.insert(leaf, reason.clone());
            leaf
        })
    }

    /// Why a node is undecided, if it is such a leaf.
    pub fn reason(&self, node: Node) -> Option<&Unknown> {
        self.reasons.get(&node)
    }
}
