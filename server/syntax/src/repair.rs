//! Recovers from syntax errors by changing the tokens until they parse.

use crate::explain::syntax_error;
use crate::flatten::{Failure, MAX_NESTING};
use crate::parser::parse;
use crate::tree::Nodes;
use crate::{Code, Edit, ItemKind, Kind, Level, Problem, Tok, Token, Tree, tokenize};
use std::ops::Range;
use std::sync::Arc;
use text_size::TextRange;

/// After this many, the rest of a section is left unread.
pub(crate) const MAX_ERRORS_IN_SECTION: usize = 50;

/// The tree of what could be read, and the errors.
type Reading = (Tree, Vec<Problem>);

pub(crate) fn read(text: &Arc<str>, kind: ItemKind, tokens: Vec<Token>, real: bool) -> Reading {
    let reader = Reader { text, real };
    let failure = match reader.parse(&tokens) {
        Ok(nodes) => return (Tree::new(text.clone(), tokens, nodes), Vec::new()),
        Err(failure) => failure,
    };
    match kind {
        ItemKind::Equation => reader.equation(&tokens, failure),
        _ if kind.is_data() => reader.section(&tokens),
        _ => (reader.salvage(Vec::new()), vec![reader.problem(&tokens, failure)]),
    }
}

struct Reader<'a> {
    text: &'a Arc<str>,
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

    /// The tree of these tokens, or an empty one.
    fn salvage(&self, tokens: Vec<Token>) -> Tree {
        let (tokens, nodes) = self.parse(&tokens).map(|nodes| (tokens, nodes)).unwrap_or_default();
        Tree::new(self.text.clone(), tokens, nodes)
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
        (self.salvage(kept), problems)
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
                    return (Tree::new(self.text.clone(), wrapped, nodes), problems);
                }
                Err(deep @ Failure::TooDeep(_)) => (failure, joined) = (deep, wrapped),
                Err(Failure::Syntax) => {}
            }
        }
        problems.push(self.problem(&joined, failure));
        (head_alone(self.text, tokens, self.real), problems)
    }
}

/// An equation with `true` for its formula: with its parameters if they can be read, or else with its name.
pub(crate) fn head_alone(text: &Arc<str>, tokens: &[Token], real: bool) -> Tree {
    let reader = Reader { text, real };
    let head = tokens.iter().position(|token| token.kind == Tok::Assign).unwrap_or(tokens.len());
    let with_stand_in = |length: usize| {
        let end = tokens[length - 1].end();
        let stand_in = [Tok::Assign, Tok::True, Tok::Semicolon].map(|kind| Token::supplied(kind, end));
        reader.salvage([&tokens[..length], &stand_in].concat())
    };
    Some(with_stand_in(head)).filter(|tree| tree.root().is_some()).unwrap_or_else(|| with_stand_in(head.min(2)))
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
/// No LR grammar says that, so this gives the tree with the brackets that it comes to.
pub(crate) fn bracket_where_clauses(tree: Tree, real: bool, problems: &mut Vec<Problem>) -> Tree {
    let mut spans = Vec::new();
    for clause in tree.nodes().filter(|node| node.kind() == Kind::Where) {
        let Some(level) = clause.following_operator() else { continue };
        let mut body = clause.first_child();
        while body.kind() == Kind::Binder
            || body.kind() == Kind::Binary && Level::of_operator(body.operator(), false) < Some(level)
        {
            body = body.last_child();
        }
        if body != clause.first_child() {
            spans.push(body.token_indices().start..clause.token_indices().end);
            let range = TextRange::new(body.range().start(), clause.range().end());
            let message = "this `whr` covers only the marked part, because an operator follows it";
            let problem = Problem::new(Code::QuantifierScope, range, message);
            problems.push(problem.with_fix("Add the brackets that mCRL2 assumes", Edit::wrap(range, "(")));
        }
    }
    if spans.is_empty() {
        return tree;
    }
    let tokens = wrap(tree.tokens(), &spans, &[Tok::Open]);
    parse(&tokens, real).map(|nodes| Tree::new(tree.shared_text().clone(), tokens, nodes)).unwrap_or(tree)
}

fn missing_val(tokens: &[Token]) -> Problem {
    let range = TextRange::new(tokens[0].start(), tokens[tokens.len() - 1].end());
    Problem::new(Code::MissingVal, range, "a data expression in a formula must stand inside `val(…)`")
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
