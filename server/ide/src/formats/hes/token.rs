//! The tokens of MuVal's text.

use fes_syntax::{TextRange, span};
use fes_theory::Sign;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Int,
    Bool,
    Real,
}

impl Sort {
    pub(super) fn in_mcrl2(self) -> fes_data::Sort {
        match self {
            Sort::Int => fes_data::Sort::Int,
            Sort::Bool => fes_data::Sort::Bool,
            Sort::Real => fes_data::Sort::Real,
        }
    }
}

impl std::fmt::Display for Sort {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(Tok::Sort(*self).spelling())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operator {
    Iff,
    Implies,
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Plus,
    Minus,
    Times,
    Div,
    Mod,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Tok {
    Name,
    Integer,
    Decimal,
    Bool(bool),
    Sort(Sort),
    Sign(Sign),
    Operator(Operator),
    Not,
    Forall,
    Exists,
    /// `s.t.` or `where`.
    Where,
    Dot,
    Colon,
    Semicolon,
    Open,
    Close,
    Invalid,
}

/// A symbol comes before those that start it, and the usual spelling of a token first.
const SYMBOLS: [(&str, Tok); 23] = [
    ("(", Tok::Open),
    (")", Tok::Close),
    (":", Tok::Colon),
    (";", Tok::Semicolon),
    (".", Tok::Dot),
    ("s.t.", Tok::Where),
    ("=mu", Tok::Sign(Sign::Mu)),
    ("=nu", Tok::Sign(Sign::Nu)),
    ("<=>", Tok::Operator(Operator::Iff)),
    ("=>", Tok::Operator(Operator::Implies)),
    ("\\/", Tok::Operator(Operator::Or)),
    ("/\\", Tok::Operator(Operator::And)),
    ("=", Tok::Operator(Operator::Equal)),
    ("!=", Tok::Operator(Operator::NotEqual)),
    ("<=", Tok::Operator(Operator::LessEqual)),
    ("<", Tok::Operator(Operator::Less)),
    (">=", Tok::Operator(Operator::GreaterEqual)),
    (">", Tok::Operator(Operator::Greater)),
    ("+", Tok::Operator(Operator::Plus)),
    ("-", Tok::Operator(Operator::Minus)),
    ("*", Tok::Operator(Operator::Times)),
    ("/", Tok::Operator(Operator::Div)),
    ("%", Tok::Operator(Operator::Mod)),
];

pub(super) const KEYWORDS: [(&str, Tok); 14] = [
    ("true", Tok::Bool(true)),
    ("false", Tok::Bool(false)),
    ("int", Tok::Sort(Sort::Int)),
    ("bool", Tok::Sort(Sort::Bool)),
    ("real", Tok::Sort(Sort::Real)),
    ("not", Tok::Not),
    ("!", Tok::Not),
    ("and", Tok::Operator(Operator::And)),
    ("or", Tok::Operator(Operator::Or)),
    ("div", Tok::Operator(Operator::Div)),
    ("mod", Tok::Operator(Operator::Mod)),
    ("forall", Tok::Forall),
    ("exists", Tok::Exists),
    ("where", Tok::Where),
];

/// What people bring along from other notations, with MuVal's spelling of it.
pub(super) const MISSPELLINGS: [(&str, &str); 24] = [
    ("&&", "/\\"),
    ("||", "\\/"),
    ("==", "="),
    ("<>", "!="),
    ("->", "=>"),
    ("=μ", "=mu"),
    ("=ν", "=nu"),
    ("∧", "/\\"),
    ("∨", "\\/"),
    ("¬", "not "),
    ("→", "=>"),
    ("⇒", "=>"),
    ("⇔", "<=>"),
    ("⊤", "true"),
    ("⊥", "false"),
    ("∀", "forall "),
    ("∃", "exists "),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("−", "-"),
    ("’", "'"),
    ("\u{A0}", " "),
    ("\u{200B}", ""),
];

impl Tok {
    /// The usual spelling, or an example for a kind that has many.
    pub(super) fn spelling(self) -> &'static str {
        match self {
            Tok::Name => "x",
            Tok::Integer => "0",
            Tok::Decimal => "0.0",
            _ => SYMBOLS.iter().chain(&KEYWORDS).find(|entry| entry.1 == self).map_or("$", |entry| entry.0),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Tok,
    pub(super) range: TextRange,
}

pub(super) fn is_name_char(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '\'' | '#' | '!')
}

pub(super) fn is_name(text: &str) -> bool {
    !text.is_empty() && next(text) == (Lexeme::Token(Tok::Name), text.len())
}

/// A comment without its marks.
pub(super) fn words_of(comment: &str) -> &str {
    comment.strip_prefix("//").unwrap_or_else(|| &comment[2..comment.len() - 2])
}

#[derive(PartialEq)]
enum Lexeme {
    Token(Tok),
    Comment,
    Blank,
}

/// The tokens and the comments. A comment without an end is an invalid token.
pub(super) fn tokenize(text: &str) -> (Vec<Token>, Vec<TextRange>) {
    let (mut tokens, mut comments) = (Vec::new(), Vec::new());
    let mut at = if text.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 };
    while at < text.len() {
        let (lexeme, length) = next(&text[at..]);
        let range = span(at..at + length);
        match lexeme {
            Lexeme::Token(kind) => tokens.push(Token { kind, range }),
            Lexeme::Comment => comments.push(range),
            Lexeme::Blank => {}
        }
        at += length;
    }
    (tokens, comments)
}

/// The kind and length of what a text starts with.
fn next(text: &str) -> (Lexeme, usize) {
    let run = |from: usize, wanted: fn(u8) -> bool| from + text[from..].bytes().take_while(|&b| wanted(b)).count();
    let token = |kind: Tok, length: usize| (Lexeme::Token(kind), length);
    match text.as_bytes() {
        [b' ' | b'\t' | b'\r' | b'\n', ..] => (Lexeme::Blank, 1),
        [b'/', b'/', ..] => (Lexeme::Comment, run(2, |byte| !matches!(byte, b'\r' | b'\n'))),
        [b'/', b'*', ..] => {
            text[2..].find("*/").map_or(token(Tok::Invalid, text.len()), |at| (Lexeme::Comment, at + 4))
        }
        [first @ b'0'..=b'9', ..] => {
            let whole = if *first == b'0' { 1 } else { run(1, |byte| byte.is_ascii_digit()) };
            if text[whole..].starts_with('.') {
                token(Tok::Decimal, run(whole + 1, |byte| byte.is_ascii_digit()))
            } else {
                token(Tok::Integer, whole)
            }
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'#' | b'!', ..]
            if !text.starts_with("!=") && !text.starts_with("s.t.") =>
        {
            let word = &text[..run(1, |byte| is_name_char(byte.into()))];
            token(KEYWORDS.iter().find(|entry| entry.0 == word).map_or(Tok::Name, |entry| entry.1), word.len())
        }
        bytes => {
            let is_plain = matches!(bytes, [b'(' | b')' | b':' | b';', ..]);
            let misspelt = MISSPELLINGS.iter().take_while(|_| !is_plain).map(|entry| (entry.0, Tok::Invalid));
            match misspelt.chain(SYMBOLS).find(|entry| text.starts_with(entry.0)) {
                Some((symbol, kind)) => token(kind, symbol.len()),
                None => token(Tok::Invalid, text.chars().next().map_or(1, char::len_utf8)),
            }
        }
    }
}
