//! Cuts a text into its query and its equations, and parses each by itself, which confines a syntax error.

use crate::cursor::{Binding, Cursor, Misfit};
use crate::token::{Tok, Token};
use crate::tree::Expr;
use fes_syntax::{Code, Edit, Problem, TextRange};
use fes_theory::Sign;
use std::ops::Range;

/// The tokens of `(name: sort)`.
const BINDING_LENGTH: usize = 5;

/// The query, or an equation.
#[derive(Default)]
pub struct Item {
    /// Its indices among the tokens of the file.
    pub tokens: Range<usize>,
    /// With the `;` of an equation, and without the `s.t.` of the query.
    pub range: TextRange,
    pub body: Option<Expr>,
    /// Whether it has a syntax error, so that its end and its dependencies are a guess.
    pub is_damaged: bool,
}

pub struct Head {
    pub name: TextRange,
    pub parameters: Vec<Binding>,
    /// False if an error may hide a parameter.
    pub is_whole: bool,
    pub sign: Sign,
    pub sign_range: TextRange,
}

pub struct Items {
    pub query: Item,
    pub equations: Vec<(Head, Item)>,
    /// Whether some text is neither the query nor an equation.
    pub has_stray_text: bool,
}

pub fn parse(text: &str, tokens: &[Token], problems: &mut Vec<Problem>) -> Items {
    let mut reader = Reader { text, tokens, problems };
    let mut stretches = stretches(text, tokens).into_iter().peekable();
    let has_sign =
        |stretch: &Range<usize>| tokens[stretch.clone()].iter().any(|token| matches!(token.kind, Tok::Sign(_)));
    let is_query = |stretch: &Range<usize>| !has_sign(stretch) || tokens[stretch.end - 1].kind == Tok::Where;
    let query = match stretches.next_if(is_query) {
        Some(stretch) => reader.formula(stretch.clone(), stretch.start, Tok::Where),
        None => {
            let range = tokens.first().map(|token| token.range).unwrap_or_default();
            let message = "expected a query and `s.t.` before the equations, as in `X 0 s.t. X (n: int): bool =nu …;`";
            reader.problems.push(Problem::new(Code::MissingInit, range, message));
            Item { is_damaged: true, ..Item::default() }
        }
    };
    if stretches.peek().is_none() && !query.is_damaged {
        let range = tokens[query.tokens.end - 1].range;
        reader.problems.push(Problem::new(Code::MissingEquations, range, "MuVal needs at least one equation"));
    }
    let mut items = Items { query, equations: Vec::new(), has_stray_text: false };
    for stretch in stretches {
        if let Some(equation) = reader.equation(stretch) {
            items.equations.push(equation);
        } else {
            // It may be the rest of what stands before it, after an early `;`.
            items.equations.last_mut().map_or(&mut items.query, |(_, item)| item).is_damaged = true;
            items.has_stray_text = true;
        }
    }
    items
}

/// An item ends with `;` or `s.t.`, or else where the head of an equation starts.
fn stretches(text: &str, tokens: &[Token]) -> Vec<Range<usize>> {
    let starts_line =
        |at: usize| text[TextRange::new(tokens[at - 1].range.end(), tokens[at].range.start())].contains(['\n', '\r']);
    let (mut stretches, mut start) = (Vec::new(), 0);
    // The last sign in the present stretch.
    let mut sign: Option<usize> = None;
    for (at, token) in tokens.iter().enumerate() {
        let end = match token.kind {
            Tok::Semicolon | Tok::Where => Some(at + 1),
            Tok::Sign(_) => {
                let floor = sign.replace(at).unwrap_or(start);
                let is_second = matches!(tokens[floor].kind, Tok::Sign(_)) || stretches.is_empty();
                let has_result = matches!(tokens[..at], [.., Token { kind: Tok::Colon, .. }, _]);
                match start_of_head(tokens, at) {
                    Some(head) if head > floor && (is_second || starts_line(head)) => Some(head),
                    _ if is_second && has_result => {
                        (floor + 1..at).rfind(|&at| starts_line(at) && tokens[at].kind == Tok::Name)
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        if let Some(end) = end {
            stretches.push(start..end);
            (start, sign) = (end, sign.filter(|&sign| sign >= end));
        }
    }
    stretches.extend((start < tokens.len()).then_some(start..tokens.len()));
    stretches
}

/// The index of the name, if a well-formed head ends with the sign at an index.
fn start_of_head(tokens: &[Token], sign: usize) -> Option<usize> {
    let mut at = sign.checked_sub(2).filter(|&colon| tokens[colon].kind == Tok::Colon)?;
    while at >= BINDING_LENGTH && (Cursor { tokens, at: at - BINDING_LENGTH }).binding().is_ok() {
        at -= BINDING_LENGTH;
    }
    at.checked_sub(1).filter(|&name| tokens[name].kind == Tok::Name)
}

struct Reader<'a> {
    text: &'a str,
    tokens: &'a [Token],
    problems: &'a mut Vec<Problem>,
}

impl Reader<'_> {
    /// Nothing if the stretch lacks a name or a sign.
    fn equation(&mut self, stretch: Range<usize>) -> Option<(Head, Item)> {
        let tokens = &self.tokens[stretch.clone()];
        let (mut cursor, mut parameters) = (Cursor { tokens, at: 0 }, Vec::new());
        let outcome = cursor.head(&mut parameters);
        self.problems.extend(outcome.err().map(|misfit| misfit.problem(self.text, tokens)));
        let name = Some(tokens[0]).filter(|first| first.kind == Tok::Name)?.range;
        let (sign, sign_range) = tokens.iter().find_map(|token| match token.kind {
            Tok::Sign(sign) => Some((sign, token.range)),
            _ => None,
        })?;
        let item = match outcome {
            Ok(()) => self.formula(stretch.clone(), stretch.start + cursor.at, Tok::Semicolon),
            Err(_) => {
                let range = name.cover(tokens[tokens.len() - 1].range);
                Item { tokens: stretch, range, body: None, is_damaged: true }
            }
        };
        Some((Head { name, parameters, is_whole: outcome.is_ok(), sign, sign_range }, item))
    }

    /// The item whose formula starts at an index, and should be followed by `closer`.
    fn formula(&mut self, stretch: Range<usize>, start: usize, closer: Tok) -> Item {
        let tokens = &self.tokens[stretch.clone()];
        let last = tokens[tokens.len() - 1];
        let mut cursor = Cursor { tokens, at: start - stretch.start };
        let (body, problem) = match (cursor.formula(), cursor.peek()) {
            (Err(misfit), _) => (None, Some(misfit.problem(self.text, tokens))),
            (Ok(body), None) => (Some(body), Some(unclosed(last.range, closer))),
            (Ok(body), Some(next)) if next == closer => (Some(body), None),
            (Ok(_), Some(_)) => {
                let expected = if closer == Tok::Where { "an operator or `s.t.`" } else { "an operator or `;`" };
                (None, Some(Misfit::Expected(cursor.at, expected).problem(self.text, tokens)))
            }
        };
        let end = match tokens {
            [.., end, _] if closer == Tok::Where && last.kind == closer => *end,
            _ => last,
        };
        let is_damaged = problem.is_some();
        self.problems.extend(problem);
        Item { tokens: stretch, range: tokens[0].range.cover(end.range), body, is_damaged }
    }
}

fn unclosed(last: TextRange, closer: Tok) -> Problem {
    let spelling = closer.spelling();
    let insertion = if closer == Tok::Where { format!(" {spelling}") } else { spelling.to_owned() };
    let problem = Problem::new(Code::Syntax, last, format!("expected `{spelling}` after this"));
    problem.with_fix(format!("Insert `{spelling}`"), vec![Edit::insert(last.end(), insertion)])
}
