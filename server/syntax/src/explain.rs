//! Puts a syntax error into words.

use crate::stuck::{Stuck, is_prefix};
use crate::{Code, Edit, ItemKind, Problem, Tok, Token};

const QUOTED_LENGTH: usize = 40;
/// After more tokens than this, trying each punctuation mark would take too long.
const MAX_PROBED: usize = 500;

pub(crate) fn syntax_error(text: &str, tokens: &[Token], real: bool) -> Problem {
    let stuck = Stuck::find(tokens, real);
    let (index, symbols) = (stuck.taken, stuck.expected());
    let (before, found) = (&tokens[..index], tokens.get(index));
    if let Some(problem) = found.into_iter().chain(before.last()).find_map(|&token| wrong_case(text, token)) {
        return problem;
    }
    if let Some(problem) = found.and_then(|&token| regular_formula(before, token, real)) {
        return problem;
    }
    let opening = innermost_opening(before);
    let expected = expectation(&symbols, before, opening, real);
    let mut problem = match found {
        Some(&token) => {
            let message = format!("expected {expected}, found {}", describe(text, token));
            let problem = Problem::new(Code::Syntax, token.range(), message);
            match (before.last().map(|token| token.kind), &text[token.range()]) {
                (_, "&") => problem.with_replacement("&&"),
                (_, "|") => problem.with_replacement("||"),
                (_, "->") if symbols.contains(&"=>") => problem.with_replacement("=>"),
                (_, "=") if symbols.contains(&"==") => problem.with_replacement("=="),
                _ => problem,
            }
        }
        None => {
            let last = tokens[tokens.len() - 1];
            let problem =
                Problem::new(Code::Syntax, last.range(), format!("expected {expected} after {}", describe(text, last)));
            let lacks_semicolon = opening.is_none() && symbols.contains(&";");
            if lacks_semicolon { problem.with_fix("Add `;`", vec![Edit::insert(last.end(), ";")]) } else { problem }
        }
    };
    if let Some(opening) = opening.filter(|_| found.is_none_or(|token| token.kind == Tok::Semicolon)) {
        problem = problem.with_related(opening.range(), "this bracket is still open");
    }
    problem
}

/// mCRL2's modalities take regular formulas, which an equation system spells out.
fn regular_formula(before: &[Token], found: Token, real: bool) -> Option<Problem> {
    let opening = before.iter().rfind(|token| matches!(token.kind, Tok::OpenList | Tok::Less))?;
    let advice = match (found.kind, opening.kind == Tok::OpenList) {
        (Tok::Star, true) => "for `[a*]F`, write a variable with the equation `nu X = F && [a]X`",
        (Tok::Star, false) => "for `<a*>F`, write a variable with the equation `mu X = F || <a>X`",
        (Tok::Dot, true) => "for `[a . b]F`, write `[a][b]F`",
        (Tok::Dot, false) => "for `<a . b>F`, write `<a><b>F`",
        (Tok::Plus | Tok::Or, true) => {
            "for `[a + b]F` or `[a || b]F`, write `[a]F && [b]F`, and for `[a+]F` write `[a][a*]F`"
        }
        (Tok::Plus | Tok::Or, false) => {
            "for `<a + b>F` or `<a || b>F`, write `<a>F || <b>F`, and for `<a+>F` write `<a><a*>F`"
        }
        (Tok::And, _) => "it may be negated, as in `[!a]F`, but actions cannot be joined by `&&`",
        _ => return None,
    };
    // Only a modality may be followed by a formula, and only in a formula may `<` be an operand.
    let closed = [
        opening.kind.closer().unwrap_or(Tok::Greater),
        Tok::Val,
        Tok::Open,
        Tok::True,
        Tok::Close,
        Tok::Implies,
        Tok::Less,
    ];
    let probe: Vec<Token> =
        before.iter().copied().chain(closed.map(|kind| Token::supplied(kind, found.start()))).collect();
    is_prefix(&probe, real)
        .then(|| Problem::new(Code::Syntax, found.range(), format!("a modality takes one action: {advice}")))
}

fn wrong_case(text: &str, token: Token) -> Option<Problem> {
    let written = &text[token.range()];
    let misleads = |keyword: &Tok| {
        ItemKind::of(keyword.spelling()) != ItemKind::Preamble
            || matches!(keyword, Tok::Forall | Tok::Exists | Tok::Lambda | Tok::Struct | Tok::Whr | Tok::Val)
    };
    let keyword = Tok::keyword(&written.to_ascii_lowercase()).filter(misleads).filter(|_| token.kind == Tok::Name)?;
    let message = format!("keywords are lower case: write `{}`, not `{written}`", keyword.spelling());
    Some(Problem::new(Code::KeywordCase, token.range(), message).with_replacement(keyword.spelling()))
}

fn innermost_opening(tokens: &[Token]) -> Option<Token> {
    let mut open = Vec::new();
    for &token in tokens {
        if token.kind.is_opening() {
            open.push(token);
        } else if token.kind.is_closing() {
            open.pop();
        }
    }
    open.pop()
}

fn describe(text: &str, token: Token) -> String {
    let written = &text[token.range()];
    match written.chars().next() {
        Some('"') if token.kind == Tok::Invalid => "a `\"` that is never closed".to_owned(),
        Some(character) if token.kind == Tok::Invalid && (!character.is_ascii_graphic() || character == '`') => {
            format!("the character U+{:04X}", u32::from(character))
        }
        _ if token.kind == Tok::Label => "a quoted label".to_owned(),
        _ if written.len() > QUOTED_LENGTH => {
            format!("`{}…`", &written[..written.floor_char_boundary(QUOTED_LENGTH)])
        }
        _ => format!("`{written}`"),
    }
}

/// The parser's states merge contexts, so each mark that they allow is tried.
fn expectation(symbols: &[&str], before: &[Token], opening: Option<Token>, real: bool) -> String {
    let allows = |symbol: &str| symbols.contains(&symbol);
    let keyword = before.first().map(|token| token.kind);
    let classes = [("val", "a formula"), ("lambda", "a data expression"), ("Bool", "a sort"), ("label", "an action")];
    if let Some((_, class)) = classes.iter().find(|(symbol, _)| allows(symbol)) {
        return (*class).to_owned();
    }
    match (keyword, before.last().map(|token| token.kind)) {
        (None, _) => return "`pbes`, `mu`, `nu` or a data section such as `sort`".to_owned(),
        (Some(Tok::Init), Some(Tok::Semicolon)) => return "the end of the file".to_owned(),
        (_, Some(Tok::Semicolon)) => return "`mu`, `nu` or `init`".to_owned(),
        (Some(Tok::Pbes | Tok::Pres), _) => return "`mu` or `nu`".to_owned(),
        _ => {}
    }
    let closer = opening.and_then(|token| token.kind.closer()).unwrap_or(Tok::Semicolon);
    let mut choices: Vec<String> = Vec::new();
    if allows("identifier") {
        choices.push("a name".to_owned());
    }
    let in_expression = allows("&&");
    if in_expression {
        choices.push(if allows("==") || real { "an operator" } else { "`&&`, `||`, `=>`" }.to_owned());
    }
    let is_possible = |&mark: &Tok| match before.len() {
        // Any operand can be applied, which is no news.
        _ if mark == Tok::Open && in_expression || !allows(mark.spelling()) => false,
        0..MAX_PROBED => is_prefix(&[before, &[Token::supplied(mark, 0.into())]].concat(), real),
        _ => mark == closer || !in_expression,
    };
    let marks =
        [Tok::Open, Tok::Comma, Tok::Colon, Tok::Assign, Tok::Close, Tok::CloseList, Tok::CloseSet, Tok::Semicolon];
    let also_operators = [Tok::Dot, Tok::Greater].into_iter().filter(|_| !in_expression);
    choices.extend(
        marks.into_iter().chain(also_operators).filter(is_possible).map(|mark| format!("`{}`", mark.spelling())),
    );
    match choices.pop() {
        None => "something else".to_owned(),
        Some(last) if choices.is_empty() => last,
        Some(last) => format!("{} or {last}", choices.join(", ")),
    }
}
