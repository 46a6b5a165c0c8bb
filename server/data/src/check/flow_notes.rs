//! Collects where the parameters of an equation go, while it is checked.

use super::memo::Passed;
use crate::{Flow, Pass};
use fes_syntax::{Node, TextRange};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub(super) struct FlowNotes {
    conditions: Vec<Option<TextRange>>,
    passes: Vec<Pass>,
    /// The same for the holes, without repeats. By target and argument: the parameters that were seen there.
    in_holes: FxHashMap<usize, Vec<Vec<u32>>>,
    /// The lists of arguments that were noted, by target and address. Generated files repeat them.
    seen: FxHashMap<(usize, *const Passed), Arc<Passed>>,
}

impl FlowNotes {
    pub(super) fn new(arity: usize) -> FlowNotes {
        FlowNotes {
            conditions: vec![None; arity],
            passes: Vec::new(),
            in_holes: FxHashMap::default(),
            seen: FxHashMap::default(),
        }
    }

    /// Takes the reads that no argument has taken.
    pub(super) fn test(&mut self, reads: &mut Vec<u32>, condition: Node<'_>) {
        for read in reads.drain(..) {
            self.conditions.get_mut(read as usize).map(|first| first.get_or_insert_with(|| condition.range()));
        }
    }

    pub(super) fn pass(&mut self, read: u32, equation: usize, argument: u32) {
        if (read as usize) < self.conditions.len() {
            self.passes.push(Pass { from: read, equation: equation as u32, parameter: argument });
        }
    }

    pub(super) fn pass_all(&mut self, arguments: Arc<Passed>, equation: usize) {
        if self.seen.insert((equation, Arc::as_ptr(&arguments)), arguments.clone()).is_none() {
            let (arity, known) = (self.conditions.len() as u32, self.in_holes.entry(equation).or_default());
            arguments.argument_reads.iter().filter(|[_, read]| *read < arity).for_each(|&pair| note(known, pair));
        }
    }

    pub(super) fn finish(mut self) -> (Flow, Vec<Option<TextRange>>) {
        let in_holes = self.in_holes.iter().flat_map(|(&equation, arguments)| {
            arguments.iter().zip(0..).flat_map(move |(reads, parameter)| {
                reads.iter().map(move |&from| Pass { from, equation: equation as u32, parameter })
            })
        });
        self.passes.extend(in_holes);
        (Flow::new(self.conditions.iter().map(Option::is_some).collect(), self.passes), self.conditions)
    }
}

fn note(known: &mut Vec<Vec<u32>>, [argument, read]: [u32; 2]) {
    known.resize(known.len().max(argument as usize + 1), Vec::new());
    let reads = &mut known[argument as usize];
    if let Err(place) = reads.binary_search(&read) {
        reads.insert(place, read);
    }
}
