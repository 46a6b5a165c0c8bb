//! Labelled transition systems.

use crate::label::normal_form;
use fes_data::Action;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Transition {
    source: u32,
    pub label: u32,
    pub target: u32,
}

/// One label or none, or else all the others.
#[derive(Clone, Copy)]
pub(crate) struct Labels {
    label: Option<u32>,
    negated: bool,
}

impl Labels {
    pub fn contains(self, label: u32) -> bool {
        (self.label == Some(label)) != self.negated
    }

    pub fn is_empty(self) -> bool {
        self.label.is_none() && !self.negated
    }
}

/// States are any numbers, and take no room.
#[derive(Clone, Debug)]
pub struct Lts {
    pub(crate) initial: u32,
    /// By their normal forms.
    labels: FxHashMap<String, u32>,
    /// Sorted.
    transitions: Vec<Transition>,
}

#[derive(Default)]
pub struct LtsBuilder<'a> {
    /// Spares finding the normal form for each transition.
    written: FxHashMap<&'a str, u32>,
    labels: FxHashMap<String, u32>,
    transitions: Vec<Transition>,
}

impl<'a> LtsBuilder<'a> {
    pub fn add(&mut self, source: u32, label: &'a str, target: u32) {
        let fresh = self.labels.len() as u32;
        let number = || *self.labels.entry(normal_form(label)).or_insert(fresh);
        let label = *self.written.entry(label).or_insert_with(number);
        self.transitions.push(Transition { source, label, target });
    }

    pub fn finish(mut self, initial: u32) -> Lts {
        self.transitions.sort_unstable();
        Lts { initial, labels: self.labels, transitions: self.transitions }
    }
}

impl Lts {
    /// Whether some transition has this label, but for blanks and the order within a multi-action.
    pub fn has_label(&self, name: &str) -> bool {
        self.label(name).is_some()
    }

    pub(crate) fn labels_of(&self, action: &Action) -> Labels {
        match action {
            Action::Any => Labels { label: None, negated: true },
            Action::None => Labels { label: None, negated: false },
            Action::Label(name) => Labels { label: self.label(name), negated: false },
            Action::AllBut(name) => Labels { label: self.label(name), negated: true },
        }
    }

    fn label(&self, name: &str) -> Option<u32> {
        self.labels.get(&normal_form(name)).copied()
    }

    pub(crate) fn outgoing(&self, state: u32) -> impl Iterator<Item = &Transition> {
        let first = self.transitions.partition_point(|transition| transition.source < state);
        self.transitions[first..].iter().take_while(move |transition| transition.source == state)
    }
}
