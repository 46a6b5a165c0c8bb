//! Reads the blocks and their equations. After an error it goes on at the next equation or block.

use super::token::{Tok, Token, token_after, word};
use crate::report::MAX_ERRORS;
use fes_syntax::{Code, Problem, TextRange, TextSize};
use fes_theory::Sign;
use std::ops::Range;

pub(super) struct Block {
    /// Nothing if an error hides it.
    pub(super) index: Option<u32>,
    pub(super) name: TextRange,
    pub(super) sign: Sign,
    pub(super) sign_range: TextRange,
    pub(super) range: TextRange,
    pub(super) equations: Range<usize>,
}

pub(super) struct Equation {
    pub(super) index: u32,
    pub(super) name: TextRange,
    pub(super) end: TextSize,
    /// The place of its block among the blocks.
    pub(super) block: usize,
    pub(super) operands: Range<usize>,
    pub(super) is_conjunction: bool,
    /// Whether an error may hide a dependency, or leaves it without a meaning.
    pub(super) is_doubtful: bool,
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) blocks: Vec<Block>,
    pub(super) equations: Vec<Equation>,
    /// Constants and variables.
    pub(super) operands: Vec<Token>,
    pub(super) comments: Vec<TextRange>,
    pub(super) problems: Vec<Problem>,
}

pub(super) fn read(text: &str) -> Layout {
    let start = Token { kind: Tok::EndOfFile, range: TextRange::default() };
    let mut reader = Reader { text, last: start.range, next: start, after_next: start, layout: Layout::default() };
    reader.advance();
    reader.advance();
    loop {
        if reader.next.kind == Tok::Block {
            reader.block();
        } else {
            // It may be the rest of the block before it.
            reader.expected("`block`, as in `block mu B0 is X0 = true end block`");
            reader.doubt_last();
            reader.skip_until(|reader| reader.starts_block());
        }
        if reader.next.kind == Tok::EndOfFile {
            return reader.layout;
        }
    }
}

struct Reader<'a> {
    text: &'a str,
    /// Of the token that was taken last.
    last: TextRange,
    next: Token,
    after_next: Token,
    layout: Layout,
}

impl Reader<'_> {
    fn advance(&mut self) -> Token {
        let mut token = token_after(self.text, self.after_next.range.end());
        while token.kind == Tok::Comment {
            self.layout.comments.push(token.range);
            token = token_after(self.text, token.range.end());
        }
        if self.text[token.range].starts_with("(*") {
            let message = "this comment has no `*)`, so it hides the rest of the file";
            self.layout.problems.push(Problem::new(
                Code::Syntax,
                TextRange::at(token.range.start(), 2.into()),
                message,
            ));
        }
        self.last = self.next.range;
        std::mem::replace(&mut self.next, std::mem::replace(&mut self.after_next, token))
    }

    fn eat(&mut self, kind: Tok) -> bool {
        (self.next.kind == kind).then(|| self.advance()).is_some()
    }

    fn skip_until(&mut self, is_there: impl Fn(&Self) -> bool) {
        while self.next.kind != Tok::EndOfFile && !is_there(self) {
            self.advance();
        }
    }

    fn starts_block(&self) -> bool {
        self.next.kind == Tok::Block && matches!(self.after_next.kind, Tok::Sign(_) | Tok::BlockName(_))
    }

    fn starts_equation(&self) -> bool {
        matches!(self.next.kind, Tok::Variable(..)) && self.after_next.kind == Tok::Equals
    }

    /// Whether reading can go on here.
    fn is_at_landmark(&self) -> bool {
        self.starts_equation() || matches!(self.next.kind, Tok::End | Tok::Block | Tok::EndOfFile)
    }

    fn doubt_last(&mut self) {
        self.layout.equations.last_mut().into_iter().for_each(|equation| equation.is_doubtful = true);
    }

    fn expected(&mut self, what: &str) {
        let Token { kind, range } = self.next;
        let found = &self.text[range];
        if found.starts_with("(*") || self.text[self.last].starts_with("(*") {
            return;
        }
        let problem = |range: TextRange, message: String| Problem::new(Code::Syntax, range, message);
        let is_large =
            found.starts_with(['X', 'B']) && found[1..].split('_').all(|index| index.parse::<u128>().is_ok());
        let problem = match (kind, found) {
            (Tok::EndOfFile, _) => problem(self.last, format!("expected {what}, found the end of the file")),
            _ if self.starts_equation() && !self.last.is_empty() && !self.layout.blocks.is_empty() => {
                problem(self.last, format!("expected {what} after this, found the equation of `{found}`"))
            }
            (_, "&&" | "∧" | "||" | "∨") => {
                let spelling = if matches!(found, "&&" | "∧") { "and" } else { "or" };
                let is_apart = self.last.end() < range.start() && range.end() < self.after_next.range.start();
                let replacement = if is_apart { spelling.to_owned() } else { format!(" {spelling} ") };
                problem(range, format!("CADP writes `{found}` as `{spelling}`")).with_replacement(&replacement)
            }
            (_, ";") => problem(range, "CADP has no `;` after an equation".to_owned()).with_replacement(""),
            (Tok::Invalid, _) if is_large && found.matches('_').count() <= usize::from(found.starts_with('X')) => {
                Problem::new(Code::LimitExceeded, range, format!("an index can be at most {}", u32::MAX))
            }
            (Tok::Invalid, _)
                if let Some(meant) =
                    [found.to_ascii_lowercase(), found.to_ascii_uppercase()].into_iter().find(|meant| {
                        found.starts_with(|first: char| first.is_ascii_alphabetic()) && word(meant) != Tok::Invalid
                    }) =>
            {
                Problem::new(Code::KeywordCase, range, format!("`{found}` is written `{meant}`"))
                    .with_replacement(&meant)
            }
            _ => problem(range, format!("expected {what}, found `{}`", found.escape_debug())),
        };
        self.report(problem);
    }

    /// One more than are shown is kept, so that the report says that there are more.
    fn report(&mut self, problem: Problem) {
        let problems = &mut self.layout.problems;
        if problems.len() <= MAX_ERRORS && problems.last().is_none_or(|last| last.range != problem.range) {
            problems.push(problem);
        }
    }

    fn block(&mut self) {
        let keyword = self.advance().range;
        let first = self.layout.equations.len();
        let equations = first..first;
        let mut block =
            Block { index: None, name: keyword, sign: Sign::Mu, sign_range: keyword, range: keyword, equations };
        let mut is_sound = self.head(&mut block).map_err(|what| self.expected(what)).is_ok();
        while !is_sound && !self.is_at_landmark() {
            self.take_into(&mut block);
        }
        self.layout.blocks.push(block);
        while !matches!(self.next.kind, Tok::End | Tok::Block | Tok::EndOfFile) {
            if self.starts_equation() {
                self.equation();
            } else {
                self.expected("an equation such as `X0 = X1 or X2`, or `end block`");
                is_sound = false;
                self.advance();
                self.skip_until(Self::is_at_landmark);
            }
        }
        if !(self.eat(Tok::End) && !self.starts_block() && self.eat(Tok::Block)) {
            match (&self.text[self.last], self.next.kind) {
                ("end", Tok::Block) => {
                    let message = "this `block` starts the next block, so the `end` before it lacks its own";
                    self.report(Problem::new(Code::Syntax, self.next.range, message).with_replacement("block block"));
                }
                ("end", _) => self.expected("`block` after `end`"),
                _ => self.expected("`end block`"),
            }
            is_sound = false;
            self.skip_until(Self::starts_block);
        }
        self.layout.equations[first..].iter_mut().for_each(|equation| equation.is_doubtful |= !is_sound);
        if let Some(block) = self.layout.blocks.last_mut() {
            (block.range, block.equations) = (keyword.cover(self.last), first..self.layout.equations.len());
        }
    }

    /// Takes a token, which may be the sign or the name of a block.
    fn take_into(&mut self, block: &mut Block) {
        match self.advance() {
            Token { kind: Tok::Sign(sign), range } => (block.sign, block.sign_range) = (sign, range),
            Token { kind: Tok::BlockName(index), range } => (block.index, block.name) = (Some(index), range),
            _ => {}
        }
    }

    /// Fails with what is expected.
    fn head(&mut self, block: &mut Block) -> Result<(), &'static str> {
        let Tok::Sign(_) = self.next.kind else { return Err("`mu` or `nu`") };
        self.take_into(block);
        let Tok::BlockName(_) = self.next.kind else { return Err("the name of the block, such as `B0`") };
        self.take_into(block);
        let mut what = if self.eat(Tok::Unique) { "`mode` or `is`" } else { "`unique`, `mode` or `is`" };
        if self.eat(Tok::Mode) {
            what = self.eat(Tok::Number).then_some("`is`").ok_or("the number of a mode")?;
        }
        self.eat(Tok::Is).then_some(()).ok_or(what)
    }

    fn equation(&mut self) {
        let Token { kind: Tok::Variable(index, qualifier), range: name } = self.advance() else { return };
        if qualifier.is_some() {
            let problem = Problem::new(Code::Syntax, name, "a variable is defined without the index of its block");
            self.report(problem.with_replacement(&format!("X{index}")));
        }
        self.advance();
        let first = self.layout.operands.len();
        let (mut operator, mut is_doubtful) = (None, qualifier.is_some());
        while let Err(what) = self.formula(&mut operator, &mut is_doubtful) {
            if !std::mem::replace(&mut is_doubtful, true) {
                self.expected(what);
            }
            self.skip_until(|reader| reader.is_at_landmark() || matches!(reader.next.kind, Tok::Variable(..)));
            if self.is_at_landmark() {
                break;
            }
        }
        self.layout.equations.push(Equation {
            index,
            name,
            end: self.last.end(),
            block: self.layout.blocks.len() - 1,
            operands: first..self.layout.operands.len(),
            is_conjunction: operator == Some(Tok::And),
            is_doubtful,
        });
    }

    /// Fails with what is expected.
    fn formula(&mut self, operator: &mut Option<Tok>, is_doubtful: &mut bool) -> Result<(), &'static str> {
        loop {
            if !matches!(self.next.kind, Tok::Constant(_) | Tok::Variable(..)) || self.starts_equation() {
                return Err("`true`, `false` or a variable such as `X0` or `X0_1`");
            }
            let operand = self.advance();
            self.layout.operands.push(operand);
            if !matches!(self.next.kind, Tok::And | Tok::Or) {
                return self.is_at_landmark().then_some(()).ok_or("`and`, `or`, an equation or `end block`");
            }
            let Token { kind, range } = self.advance();
            if *operator.get_or_insert(kind) != kind && !std::mem::replace(is_doubtful, true) {
                let message = "a formula has only `and` or only `or`; give one part an equation of its own";
                self.report(Problem::new(Code::Syntax, range, message));
            }
        }
    }
}
