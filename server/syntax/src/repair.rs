//! Recovers from syntax errors by changing the tokens until they parse.

use crate::explain::syntax_error;
use crate::parser::{Failure, MAX_NESTING, Nodes, parse};
use crate::{Code, Edit, Item, ItemKind, Kind, Level, Problem, Tok, Token, tokenize};
use std::ops::Range;

/// After this many, the rest of a section is left unread.
const MAX_ERRORS_IN_SECTION: usize = 50;

#[derive(Default)]
pub(crate) struct Reading {
    pub(crate) tokens: Vec<Token>,
    pub(crate) nodes: Nodes,
    pub(crate) problems: Vec<Problem>,
}

pub(crate) fn read(text: &str, kind: ItemKind, tokens: Vec<Token>, real: bool) -> Reading {
    let reader = Reader { text, real };
    let failure = match reader.parse(&tokens) {
        Ok(nodes) => return Reading { tokens, nodes, problems: Vec::new() },
        Err(failure) => failure,
    };
    match kind {
        ItemKind::Equation => reader.equation(&tokens, failure),
        _ if kind.is_data() => reader.section(&tokens),
        _ => reader.salvage(Vec::new(), vec![reader.problem(&tokens, failure)]),
    }
}

struct Reader<'a> {
    text: &'a str,
    real: bool,
}

impl Reader<'_> {
    fn parse(&self, tokens: &[Token]) -> Result<Nodes, Failure> {
        let mut depth = 0_usize;
        for (index, token) in tokens.iter().enumerate().filter(|_| tokens.len() > MAX_NESTING) {
            depth = (depth + usize::from(token.kind.is_opening())).saturating_sub(usize::from(token.kind.is_closing()));
            if depth > MAX_NESTING {
                return Err(Failure::TooDeep(index));
            }
        }
        parse(tokens, self.real)
    }

    fn problem(&self, tokens: &[Token], failure: Failure) -> Problem {
        match failure {
            Failure::Syntax => syntax_error(self.text, tokens, self.real),
            Failure::TooDeep(index) => {
                let message = format!("this is nested more than {MAX_NESTING} levels deep, which is the limit");
                Problem::new(Code::LimitExceeded, tokens[index].range(), message)
            }
        }
    }

    fn salvage(&self, tokens: Vec<Token>, problems: Vec<Problem>) -> Reading {
        match self.parse(&tokens) {
            Ok(nodes) => Reading { tokens, nodes, problems },
            Err(_) => Reading { problems, ..Reading::default() },
        }
    }

    /// Keeps the declarations that parse by themselves.
    fn section(&self, tokens: &[Token]) -> Reading {
        let mut kept = vec![tokens[0]];
        let mut problems = Vec::new();
        let statements = tokens[1..].split_inclusive(|token| token.kind == Tok::Semicolon);
        for statement in statements.chain((tokens.len() == 1).then_some(&[][..])) {
            let alone = [&tokens[..1], statement].concat();
            match self.parse(&alone) {
                Ok(_) => kept.extend(statement),
                Err(_) if problems.len() == MAX_ERRORS_IN_SECTION => break,
                Err(failure) => problems.push(self.problem(&alone, failure)),
            }
        }
        self.salvage(kept, problems)
    }

    /// Mends the two common slips, or else keeps the head alone.
    fn equation(&self, tokens: &[Token], mut failure: Failure) -> Reading {
        let head = tokens.iter().position(|token| token.kind == Tok::Assign).unwrap_or(tokens.len());
        let mut problems = Vec::new();
        let mut joined = tokens.to_vec();
        if matches!(failure, Failure::Syntax) && head < tokens.len() {
            joined = drop_early_semicolons(tokens, head, &mut problems);
            let bare = if self.real { Vec::new() } else { bare_data(&joined, head + 1) };
            let wrapped = wrap(&joined, &bare, &[Tok::Val, Tok::Open]);
            match self.parse(&wrapped) {
                Ok(nodes) => {
                    problems.extend(bare.iter().map(|span| missing_val(&joined[span.clone()])));
                    return Reading { tokens: wrapped, nodes, problems };
                }
                Err(deep @ Failure::TooDeep(_)) => (failure, joined) = (deep, wrapped),
                Err(Failure::Syntax) => {}
            }
        }
        problems.push(self.problem(&joined, failure));
        let with_stand_in = |length: usize| {
            let end = tokens[length - 1].end();
            let stand_in = [Tok::Assign, Tok::True, Tok::Semicolon].map(|kind| Token::supplied(kind, end));
            [&tokens[..length], &stand_in].concat()
        };
        let whole_head = with_stand_in(head);
        let kept = if self.parse(&whole_head).is_ok() { whole_head } else { with_stand_in(head.min(2)) };
        self.salvage(kept, problems)
    }
}

fn is_connective(kind: Tok) -> bool {
    matches!(kind, Tok::And | Tok::Or | Tok::Implies)
}

fn drop_early_semicolons(tokens: &[Token], head: usize, problems: &mut Vec<Problem>) -> Vec<Token> {
    let mut kept = tokens[..head].to_vec();
    for (index, &token) in tokens.iter().enumerate().skip(head) {
        match tokens.get(index + 1) {
            Some(next) if token.kind == Tok::Semicolon && is_connective(next.kind) => {
                let message =
                    format!("this `;` ends the equation, but the formula goes on with `{}`", next.kind.spelling());
                let problem = Problem::new(Code::Syntax, token.range(), message);
                problems.push(problem.with_related(next.range(), "it goes on here").with_replacement(""));
            }
            _ => kept.push(token),
        }
    }
    kept
}

/// The operands of connectives that can only be data, as spans of tokens.
fn bare_data(tokens: &[Token], body: usize) -> Vec<Range<usize>> {
    let mut partner = vec![tokens.len(); tokens.len()];
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if token.kind.is_opening() {
            open.push(index);
        } else if let Some(opening) = open.pop_if(|_| token.kind.is_closing()) {
            partner[opening] = index;
        }
    }
    let ends_operand = |kind: Tok| is_connective(kind) || kind == Tok::Semicolon;
    let mut found = Vec::new();
    let mut regions = vec![(body, tokens.len())];
    while let Some((mut at, limit)) = regions.pop() {
        while at < limit {
            match tokens[at].kind {
                Tok::Forall | Tok::Exists => {
                    at += tokens[at..limit].iter().take_while(|token| token.kind != Tok::Dot).count() + 1
                }
                kind if kind == Tok::Not || ends_operand(kind) => at += 1,
                _ => {
                    let start = at;
                    let mut outer = Vec::new();
                    while at < limit && !ends_operand(tokens[at].kind) {
                        outer.push(tokens[at].kind);
                        at = if tokens[at].kind.is_opening() { partner[at] + 1 } else { at + 1 };
                    }
                    at = at.min(limit);
                    let is_data = |kind: &Tok| Level::of_operator(*kind, false).is_some() || *kind == Tok::Whr;
                    if outer == [Tok::Open] {
                        regions.push((start + 1, at - 1));
                    } else if outer[0] != Tok::Less && outer.iter().any(is_data) {
                        found.push(start..at);
                    }
                }
            }
        }
    }
    found.sort_by_key(|span| span.start);
    found
}

/// Supplies tokens before each span and a closing bracket after it. Spans may nest.
fn wrap(tokens: &[Token], spans: &[Range<usize>], opening: &[Tok]) -> Vec<Token> {
    let mut counts = vec![(0, 0); tokens.len()];
    for span in spans {
        counts[span.start].0 += 1;
        counts[span.end - 1].1 += 1;
    }
    let mut wrapped = Vec::new();
    for (&token, (opened, closed)) in tokens.iter().zip(counts) {
        wrapped.extend(opening.repeat(opened).into_iter().map(|kind| Token::supplied(kind, token.start())));
        wrapped.push(token);
        wrapped.extend(std::iter::repeat_n(Token::supplied(Tok::Close, token.end()), closed));
    }
    wrapped
}

/// In mCRL2 a `whr` that is followed by an operator reaches back only to the first weaker one.
/// No LR grammar says that, so this gives the tokens with the brackets that it comes to.
pub(crate) fn bracket_where_clauses(item: &Item, problems: &mut Vec<Problem>) -> Option<Vec<Token>> {
    let mut spans = Vec::new();
    for clause in item.root()?.descendants().filter(|node| node.kind() == Kind::Where) {
        let Some(level) = clause.following_operator() else { continue };
        let mut body = clause.first();
        while body.kind() == Kind::Binder
            || body.kind() == Kind::Binary && Level::of_operator(body.operator(), false) < Some(level)
        {
            body = body.last();
        }
        if body != clause.first() {
            spans.push(body.token_indices().start..clause.token_indices().end);
            let range = body.range().start..clause.range().end;
            let message = "this `whr` covers only the marked part, because an operator follows it";
            let problem = Problem::new(Code::QuantifierScope, range.clone(), message);
            problems.push(problem.with_fix("Add the brackets that mCRL2 assumes", Edit::wrap(range, "(")));
        }
    }
    (!spans.is_empty()).then(|| wrap(item.tokens(), &spans, &[Tok::Open]))
}

fn missing_val(tokens: &[Token]) -> Problem {
    let range = tokens[0].start()..tokens[tokens.len() - 1].end();
    Problem::new(Code::MissingVal, range.clone(), "a data expression in a formula must stand inside `val(…)`")
        .with_fix("Wrap in `val`", Edit::wrap(range, "val("))
}

/// Closes all that is open at the end of an item's first part, so that the part can be parsed.
pub fn close_prefix(prefix: &str) -> String {
    let mut closers = Vec::new();
    let mut has_body = ItemKind::of(prefix) != ItemKind::Equation;
    for token in tokenize(prefix) {
        has_body |= token.kind == Tok::Assign;
        closers.extend(token.kind.closer().or((token.kind == Tok::Whr).then_some(Tok::End)));
        closers.pop_if(|closer| *closer == token.kind);
    }
    let closing: String = closers.iter().rev().flat_map(|closer| [" ", closer.spelling()]).collect();
    format!("{prefix}{closing}{};", if has_body { "" } else { " = true" })
}
