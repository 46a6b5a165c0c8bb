//! Reads PGSolver's format. A bad line spoils no other.

use super::{Game, ParseError, Player};
use crate::scan::Scanner;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

struct Parser<'a> {
    scanner: Scanner<'a>,
    /// Its successors are numbers as written until they are resolved.
    game: Game,
    successors: Vec<u32>,
    start: Option<(u32, Range<usize>)>,
    /// The numbers of bad lines, so that edges to them are not reported too.
    spoilt: FxHashSet<u32>,
    errors: Vec<ParseError>,
}

pub(super) fn parse(text: &str) -> Result<Game, Vec<ParseError>> {
    let mut parser = Parser {
        scanner: Scanner::new(text).map_err(|error| vec![error])?,
        game: Game::default(),
        successors: Vec::new(),
        start: None,
        spoilt: FxHashSet::default(),
        errors: Vec::new(),
    };
    while parser.scanner.skip_lines() {
        if let Err(error) = parser.statement() {
            parser.errors.push(error);
            parser.scanner.skip_while(|byte| byte != b'\n' && byte != b'\r');
        }
    }
    if parser.game.numbers.is_empty() && parser.errors.is_empty() {
        parser.errors.push(parser.scanner.expected("a node"));
    }
    parser.resolve();
    parser.errors.sort_by_key(|error| error.range.start);
    if parser.errors.is_empty() { Ok(parser.game) } else { Err(parser.errors) }
}

impl Parser<'_> {
    fn statement(&mut self) -> Result<(), ParseError> {
        let in_header = self.game.numbers.is_empty();
        if in_header && self.scanner.eat("parity") {
            // Tools disagree on whether this is the count or the highest number.
            self.scanner.number("the size of the game")?;
        } else if self.start.is_none() && self.scanner.eat("start") {
            self.start = Some(self.scanner.number("the start node")?);
        } else {
            let (number, range) = self.scanner.number("a node's number")?;
            self.node(number, range).inspect_err(|_| _ = self.spoilt.insert(number))?;
        }
        let end = self.scanner.at;
        if !self.scanner.skip_lines() || self.scanner.eat(";") {
            return Ok(());
        }
        self.scanner.at = end;
        self.scanner.expect(";")
    }

    fn node(&mut self, number: u32, number_range: Range<usize>) -> Result<(), ParseError> {
        let scanner = &mut self.scanner;
        let (priority, priority_range) = scanner.number("a priority")?;
        let owner = match scanner.number("an owner")? {
            (0, _) => Player::Even,
            (1, _) => Player::Odd,
            (_, range) => {
                return Err(ParseError { range, message: "an owner is 0 (even) or 1 (odd)".into() });
            }
        };
        scanner.skip_blanks();
        if matches!(scanner.peek(), None | Some(b';' | b'"' | b'\n' | b'\r')) {
            let message = format!("node {number} has no successor");
            return Err(ParseError { range: number_range, message });
        }
        let mut list = scanner.at..scanner.at;
        self.successors.clear();
        loop {
            self.successors.push(scanner.number("a successor")?.0);
            list.end = scanner.at;
            if !scanner.eat(",") {
                break;
            }
            scanner.skip_lines();
        }
        let mut label = "";
        if scanner.eat("\"") {
            let start = scanner.at;
            scanner.skip_while(|byte| !matches!(byte, b'"' | b'\n' | b'\r'));
            label = &scanner.text[start..scanner.at];
            scanner.expect("\"")?;
        }
        self.game.push(number, priority, owner, &self.successors, label);
        let spans = [number_range, priority_range, list];
        self.game.spans.push(spans.map(|at| at.start as u32..at.end as u32));
        Ok(())
    }

    /// Turns numbers into indices.
    fn resolve(&mut self) {
        let Parser { game, errors, spoilt, .. } = self;
        let count = game.numbers.len() as u32;
        let in_order = game.numbers.iter().copied().eq(0..count);
        let mut indices = FxHashMap::default();
        for (node, &number) in game.numbers.iter().enumerate().filter(|_| !in_order) {
            if *indices.entry(number).or_insert(node as u32) != node as u32 {
                let at = &game.spans[node][0];
                let message = format!("node {number} is defined twice");
                errors.push(ParseError { range: at.start as usize..at.end as usize, message });
            }
        }
        let index = |number: u32| match in_order {
            true => (number < count).then_some(number),
            false => indices.get(&number).copied(),
        };
        let mut report = |(number, range): (u32, Range<usize>)| {
            if index(number).is_none() && !spoilt.contains(&number) {
                errors.push(ParseError { range, message: format!("there is no node {number}") });
            }
        };
        for node in 0..count {
            let mut complete = true;
            for successor in game.arena.successors_mut(node) {
                index(*successor).map_or_else(|| complete = false, |found| *successor = found);
            }
            if !complete {
                self.scanner.at = game.spans[node as usize][2].start as usize;
                while let Ok(successor) = self.scanner.number("a successor") {
                    report(successor);
                    if self.scanner.eat(",") {
                        self.scanner.skip_lines();
                    }
                }
            }
        }
        let start = self.start.take().inspect(|start| report(start.clone()));
        game.start = index(start.map_or(0, |(number, _)| number)).unwrap_or(0) as usize;
    }
}
