//! Labelled transition systems in the Aldebaran (`.aut`) format.

pub use crate::scan::ParseError;
use crate::scan::Scanner;
use rustc_hash::FxHashMap;

pub use crate::{explain_on, solve_on};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Transition {
    source: u32,
    pub label: u32,
    pub target: u32,
}

#[derive(Clone, Debug)]
pub struct Lts {
    pub(crate) initial: u32,
    states: u32,
    labels: FxHashMap<String, u32>,
    /// Sorted. Nothing is sized by the header, which may claim anything.
    transitions: Vec<Transition>,
}

impl Lts {
    pub fn parse(text: &str) -> Result<Lts, ParseError> {
        let mut scanner = Scanner::new(text)?;
        scanner.skip_lines();
        if !scanner.eat("des") {
            return Err(scanner.expected("the header `des (initial, transitions, states)`"));
        }
        scanner.expect("(")?;
        let initial = scanner.number("the initial state")?;
        refuse_distribution(&mut scanner)?;
        scanner.expect(",")?;
        let (promised, promise) = scanner.number("the number of transitions")?;
        scanner.expect(",")?;
        let (states, _) = scanner.number("the number of states")?;
        scanner.expect(")")?;
        let initial = existing(initial, states)?;
        let mut lts = Lts { initial, states, labels: FxHashMap::default(), transitions: vec![] };
        while scanner.skip_lines() {
            lts.read_transition(&mut scanner)?;
        }
        let found = lts.transitions.len();
        if found != promised as usize {
            let message = format!("the header says {promised} transitions, but there are {found}");
            return Err(ParseError { range: promise, message });
        }
        lts.transitions.sort_unstable();
        Ok(lts)
    }

    fn read_transition(&mut self, scanner: &mut Scanner) -> Result<(), ParseError> {
        scanner.expect("(")?;
        let source = existing(scanner.number("a state")?, self.states)?;
        scanner.expect(",")?;
        scanner.skip_blanks();
        // A label may hold commas and quotes, but what follows it holds only one comma.
        let line = scanner.rest_of_line();
        let written = line[..line.rfind(',').unwrap_or(line.len())].trim_end();
        let name = match written.strip_prefix('"') {
            None if written.is_empty() => return Err(scanner.expected("a label")),
            None => written,
            Some(quoted) => quoted.strip_suffix('"').ok_or_else(|| ParseError {
                range: scanner.at..scanner.at + line.len(),
                message: "expected a closing quote, a comma and a state".into(),
            })?,
        };
        scanner.at += written.len();
        scanner.expect(",")?;
        let target = existing(scanner.number("a state")?, self.states)?;
        refuse_distribution(scanner)?;
        scanner.expect(")")?;
        let fresh = self.labels.len() as u32;
        let label = *self.labels.entry(without_blanks(name)).or_insert(fresh);
        self.transitions.push(Transition { source, label, target });
        Ok(())
    }

    pub fn state_count(&self) -> usize {
        self.states as usize
    }

    pub fn transition_count(&self) -> usize {
        self.transitions.len()
    }

    /// Whether some transition has this label. Blanks in labels do not count.
    pub fn has_label(&self, name: &str) -> bool {
        self.label(name).is_some()
    }

    pub(crate) fn label(&self, name: &str) -> Option<u32> {
        self.labels.get(&without_blanks(name)).copied()
    }

    pub(crate) fn outgoing(&self, state: u32) -> impl Iterator<Item = &Transition> {
        let first = self.transitions.partition_point(|transition| transition.source < state);
        self.transitions[first..].iter().take_while(move |transition| transition.source == state)
    }
}

/// Tools differ in whether they write `a(1, 2)` or `a(1,2)`.
fn without_blanks(label: &str) -> String {
    label.split_whitespace().collect()
}

fn existing((state, range): (u32, std::ops::Range<usize>), states: u32) -> Result<u32, ParseError> {
    if state < states {
        return Ok(state);
    }
    let message = format!("there is no state {state}: the header says {states} states, from 0");
    Err(ParseError { range, message })
}

fn refuse_distribution(scanner: &mut Scanner) -> Result<(), ParseError> {
    scanner.skip_blanks();
    if scanner.peek().is_some_and(|byte| byte.is_ascii_digit()) {
        let range = scanner.at..scanner.at + scanner.rest_of_line().len();
        let message = "expected one state; probability distributions are not supported".into();
        return Err(ParseError { range, message });
    }
    Ok(())
}
