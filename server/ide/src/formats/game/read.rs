//! Reads PGSolver's format. A bad statement spoils no other.

use crate::formats::scan::{ScanError, Scanner};
use fes_solve::{Game, GameNode, Player};
use fes_syntax::{Code, Problem, TextRange, TextSize, span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;
use std::sync::Arc;

/// A game, and where its parts stand in the text. Its nodes are in the order of the text.
pub(super) struct GameText {
    pub(super) game: Arc<Game>,
    pub(super) spans: Vec<Spans>,
    /// The ranges of the numbers in the definitions that a later one replaces. They are no nodes.
    overridden: Vec<TextRange>,
    pub(super) comments: Vec<TextRange>,
    pub(super) warnings: Vec<Problem>,
    /// Says which node the answer is for, where tools disagree on that.
    pub(super) start_note: Option<String>,
}

pub(super) struct Spans {
    pub(super) number: TextRange,
    pub(super) priority: TextRange,
    pub(super) successors: TextRange,
}

fn widened(span: &Range<u32>) -> Range<usize> {
    span.start as usize..span.end as usize
}

fn narrowed(range: Range<usize>) -> Range<u32> {
    range.start as u32..range.end as u32
}

impl GameText {
    /// How many nodes start at or before an offset.
    pub(super) fn nodes_up_to(&self, offset: TextSize) -> usize {
        self.spans.partition_point(|spans| spans.number.start() <= offset)
    }

    /// The node of the last definition that starts at or before an offset, unless that is overridden.
    pub(super) fn node_at(&self, offset: TextSize) -> Option<usize> {
        let node = self.nodes_up_to(offset).checked_sub(1)?;
        let overridden = &self.overridden[..self.overridden.partition_point(|number| number.start() <= offset)];
        overridden.last().is_none_or(|number| number.start() < self.spans[node].number.start()).then_some(node)
    }
}

/// The ranges of the numbers in the text of a list of successors.
pub(super) fn successor_ranges(list: &str) -> Vec<Range<usize>> {
    let (mut scanner, mut ranges) = (Scanner { text: list, at: 0 }, Vec::new());
    while let Some(byte) = scanner.peek() {
        let start = scanner.at;
        match byte {
            b'%' => scanner.at += scanner.rest_of_line().len(),
            b'0'..=b'9' => {
                scanner.skip_while(|byte| byte.is_ascii_digit());
                ranges.push(start..scanner.at);
            }
            _ => scanner.at += 1,
        }
    }
    ranges
}

/// The problems come in the order of the text.
pub(super) fn read(text: &str) -> Result<GameText, Vec<Problem>> {
    // Enough for most games: growing the lists would take as long as reading.
    let (nodes, edges) = (text.len() / 24, text.len() / 4);
    let mut reader = Reader {
        scanner: Scanner::new(text).map_err(|error| vec![error.into()])?,
        definitions: Vec::with_capacity(nodes),
        spans: Vec::with_capacity(nodes),
        successors: Vec::with_capacity(edges),
        start: None,
        comments: Vec::new(),
        spoilt: FxHashSet::default(),
        problems: Vec::new(),
    };
    while reader.skip_trivia() {
        let start = reader.scanner.at;
        if let Err(error) = reader.statement() {
            reader.problems.push(error.into());
            reader.skip_statement(start);
        }
    }
    if reader.definitions.is_empty() && reader.problems.is_empty() {
        reader.problems.push(reader.scanner.expected("a node").into());
    }
    reader.finish()
}

struct Definition {
    number: u32,
    priority: u32,
    owner: Player,
    /// Its part of [`Reader::successors`].
    successors: Range<u32>,
    label: Range<u32>,
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    definitions: Vec<Definition>,
    spans: Vec<Spans>,
    /// Numbers as written, until they are resolved to indices.
    successors: Vec<u32>,
    start: Option<(u32, Range<usize>)>,
    comments: Vec<TextRange>,
    /// The numbers of bad definitions, so that edges to them are not reported too.
    spoilt: FxHashSet<u32>,
    problems: Vec<Problem>,
}

/// Whether a line starts as only a statement can: with a keyword, or with four numbers.
fn starts_statement(mut scanner: Scanner<'_>) -> bool {
    let mut eat_number = || {
        scanner.skip_blanks();
        let start = scanner.at;
        scanner.skip_while(|byte| byte.is_ascii_digit());
        scanner.at > start
    };
    (0..4).all(|_| eat_number()) || scanner.eat("start")
}

impl Reader<'_> {
    /// Skips white space and comments, and says whether any text is left.
    fn skip_trivia(&mut self) -> bool {
        while self.scanner.skip_lines() && self.scanner.peek() == Some(b'%') {
            let start = self.scanner.at;
            self.scanner.at += self.scanner.rest_of_line().len();
            if self.comments.last().is_none_or(|last| usize::from(last.start()) < start) {
                self.comments.push(span(start..self.scanner.at));
            }
        }
        self.scanner.peek().is_some()
    }

    /// Moves to the next token of the statement, and gives its first byte. If the statement has
    /// none, it stays on its line, which is where something is missing.
    #[inline]
    fn next_token(&mut self) -> Option<u8> {
        self.scanner.skip_blanks();
        match self.scanner.peek()? {
            byte if byte == b'%' || byte.is_ascii_whitespace() => self.token_on_later_line(),
            byte => Some(byte),
        }
    }

    fn token_on_later_line(&mut self) -> Option<u8> {
        let end_of_line = self.scanner.at;
        if self.skip_trivia() && !starts_statement(self.scanner) {
            return self.scanner.peek();
        }
        self.scanner.at = end_of_line;
        None
    }

    #[inline]
    fn number(&mut self, what: &str) -> Result<(u32, Range<usize>), ScanError> {
        self.next_token();
        self.scanner.number(what)
    }

    /// Takes `wanted` if it is the next token.
    #[inline]
    fn eat(&mut self, wanted: u8) -> bool {
        let (before, found) = (self.scanner.at, self.next_token() == Some(wanted));
        self.scanner.at = if found { self.scanner.at + 1 } else { before };
        found
    }

    fn statement(&mut self) -> Result<(), ScanError> {
        if self.definitions.is_empty() && self.scanner.eat("parity") {
            // Tools disagree on whether this is the count or the highest number.
            self.number("the size of the game")?;
        } else if self.start.is_none() && self.scanner.eat("start") {
            self.start = Some(self.number("the start node")?);
        } else {
            self.definition()?;
        }
        let end = self.scanner.at;
        if self.eat(b';') || !self.skip_trivia() {
            return Ok(());
        }
        self.scanner.at = end;
        self.scanner.expect(";")
    }

    fn definition(&mut self) -> Result<(), ScanError> {
        let (number, number_range) = self.scanner.number("a node's number")?;
        let (priority, priority_range) = self.number("a priority")?;
        let owner = match self.number("an owner")? {
            (0, _) => Player::Even,
            (1, _) => Player::Odd,
            (_, range) => return Err(ScanError { range, message: "an owner is 0 (even) or 1 (odd)".into() }),
        };
        if matches!(self.next_token(), None | Some(b';' | b'"')) {
            return Err(ScanError { range: number_range, message: format!("node {number} has no successor") });
        }
        let (first, list_start) = (self.successors.len(), self.scanner.at);
        loop {
            // Most of a game is such lists without blanks, so the next byte is looked at first.
            if !self.scanner.peek().is_some_and(|byte| byte.is_ascii_digit()) {
                self.next_token();
            }
            self.successors.push(self.scanner.number("a successor")?.0);
            if self.scanner.peek() == Some(b',') {
                self.scanner.at += 1;
            } else if !self.eat(b',') {
                break;
            }
        }
        let (list, mut label) = (list_start..self.scanner.at, 0..0);
        if self.eat(b'"') {
            let start = self.scanner.at;
            self.scanner.skip_while(|byte| !matches!(byte, b'"' | b'\n' | b'\r'));
            label = narrowed(start..self.scanner.at);
            self.scanner.expect("\"")?;
        }
        let successors = narrowed(first..self.successors.len());
        self.definitions.push(Definition { number, priority, owner, successors, label });
        self.spans.push(Spans { number: span(number_range), priority: span(priority_range), successors: span(list) });
        Ok(())
    }

    /// Skips the rest of the bad statement that began at `start`: up to the end of a line with a
    /// `;`, or to a line that starts another.
    fn skip_statement(&mut self, mut start: usize) {
        loop {
            let first_number = Scanner { at: start, ..self.scanner }.number("a node's number");
            self.spoilt.extend(first_number.ok().map(|(number, _)| number));
            let rest = self.scanner.rest_of_line();
            self.scanner.at += rest.len();
            if rest.contains(';') || !self.skip_trivia() || starts_statement(self.scanner) {
                return;
            }
            start = self.scanner.at;
        }
    }

    /// Drops each definition that a later one replaces, and gives the ranges of their numbers.
    fn drop_overridden(&mut self) -> Vec<TextRange> {
        let last: FxHashMap<u32, usize> = self.definitions.iter().map(|node| node.number).zip(0..).collect();
        let (mut kept, mut overridden) = (Vec::with_capacity(last.len()), Vec::new());
        for (index, Definition { number, .. }) in self.definitions.iter().enumerate() {
            kept.push(last[number] == index);
            if last[number] != index {
                let range = self.spans[index].number;
                let message = format!("node {number} is defined again further on, and only the last definition counts");
                self.problems.push(Problem::new(Code::OverriddenNode, range, message));
                overridden.push(range);
            }
        }
        let (mut for_definitions, mut for_spans) = (kept.iter(), kept.iter());
        self.definitions.retain(|_| for_definitions.next() == Some(&true));
        self.spans.retain(|_| for_spans.next() == Some(&true));
        overridden
    }

    /// Turns the numbers of successors into indices, and reports those that have none.
    fn resolve(&mut self, index_of: impl Fn(u32) -> Option<u32>) {
        let mut missing: Vec<_> =
            self.start.clone().filter(|(number, _)| index_of(*number).is_none()).into_iter().collect();
        for (definition, spans) in self.definitions.iter().zip(&self.spans) {
            let successors = &mut self.successors[widened(&definition.successors)];
            let mut ranges = None;
            for (place, successor) in successors.iter_mut().enumerate() {
                if let Some(index) = index_of(*successor) {
                    *successor = index;
                    continue;
                }
                let list = Range::<usize>::from(spans.successors);
                let range = &ranges.get_or_insert_with(|| successor_ranges(&self.scanner.text[list.clone()]))[place];
                missing.push((*successor, list.start + range.start..list.start + range.end));
            }
        }
        for (number, range) in missing.into_iter().filter(|(number, _)| !self.spoilt.contains(number)) {
            self.problems.push(ScanError { range, message: format!("there is no node {number}") }.into());
        }
    }

    fn finish(mut self) -> Result<GameText, Vec<Problem>> {
        let first_listed = self.definitions.first().map_or(0, |node| node.number);
        let count = self.definitions.len() as u32;
        // Most files number their nodes from 0 up, and need no table.
        let in_order = self.definitions.iter().map(|node| node.number).eq(0..count);
        let overridden = if in_order { Vec::new() } else { self.drop_overridden() };
        let numbers = self.definitions.iter().map(|node| node.number);
        let indices: Option<FxHashMap<u32, u32>> = (!in_order).then(|| numbers.zip(0..).collect());
        let index_of = |number: u32| match &indices {
            None => (number < count).then_some(number),
            Some(indices) => indices.get(&number).copied(),
        };
        self.resolve(index_of);
        self.problems.sort_by_key(|problem| problem.range.start());
        let written_start = self.start.map(|(number, _)| number);
        let start = written_start.unwrap_or(if index_of(0).is_some() { 0 } else { first_listed });
        let has_errors = self.problems.iter().any(Problem::is_error);
        let (Some(start_index), false) = (index_of(start), has_errors) else { return Err(self.problems) };
        let nodes = self.definitions.iter().map(|node| GameNode {
            number: node.number,
            priority: node.priority,
            owner: node.owner,
            successors: &self.successors[widened(&node.successors)],
            label: &self.scanner.text[widened(&node.label)],
        });
        Ok(GameText {
            game: Arc::new(Game::new(nodes, start_index as usize)),
            spans: self.spans,
            overridden,
            comments: self.comments,
            warnings: self.problems,
            start_note: (written_start.is_none() && first_listed != 0).then(|| start_note(start, first_listed)),
        })
    }
}

fn start_note(start: u32, first_listed: u32) -> String {
    if start == first_listed {
        return format!("The game has no `start`, so the answer is for node {start}, which is listed first.");
    }
    format!(
        "The game has no `start`, so the answer is for node {start}; mCRL2 takes node {first_listed}, which is listed first."
    )
}
