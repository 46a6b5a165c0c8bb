//! The tokens of CADP's text.

use fes_syntax::{TextRange, TextSize, span};
use fes_theory::Sign;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tok {
    Block,
    Sign(Sign),
    Unique,
    Mode,
    Is,
    End,
    Equals,
    And,
    Or,
    Constant(bool),
    Number,
    /// `B1`
    BlockName(u32),
    /// `X0`, or with its block `X0_1`.
    Variable(u32, Option<u32>),
    Comment,
    /// Also a comment without an end.
    Invalid,
    EndOfFile,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Tok,
    pub(super) range: TextRange,
}

/// The vertical tab counts too.
fn is_blank(character: char) -> bool {
    character.is_ascii_whitespace() || character == '\u{B}'
}

fn word_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count()
}

/// No other format starts with this comment, and mCRL2 reserves the word.
pub(super) fn is_cadp(text: &str) -> bool {
    let text = text.trim_start_matches('\u{FEFF}').trim_start_matches(is_blank);
    text.starts_with("(*") || text[..word_length(text)].eq_ignore_ascii_case("block")
}

pub(super) fn word(text: &str) -> Tok {
    let variable = |indices: &str| match indices.split_once('_') {
        Some((index, block)) => Some(Tok::Variable(index.parse().ok()?, Some(block.parse().ok()?))),
        None => Some(Tok::Variable(indices.parse().ok()?, None)),
    };
    match text {
        _ if let Some(indices) = text.strip_prefix('X') => variable(indices).unwrap_or(Tok::Invalid),
        "and" => Tok::And,
        "or" => Tok::Or,
        "true" => Tok::Constant(true),
        "false" => Tok::Constant(false),
        "block" => Tok::Block,
        "mu" => Tok::Sign(Sign::Mu),
        "nu" => Tok::Sign(Sign::Nu),
        "unique" => Tok::Unique,
        "mode" => Tok::Mode,
        "is" => Tok::Is,
        "end" => Tok::End,
        _ if let Some(index) = text.strip_prefix('B') => index.parse().map_or(Tok::Invalid, Tok::BlockName),
        _ if text.bytes().all(|byte| byte.is_ascii_digit()) => Tok::Number,
        _ => Tok::Invalid,
    }
}

/// The first token or comment from an offset on, which must not be inside one.
pub(super) fn token_after(text: &str, offset: TextSize) -> Token {
    let rest = &text[usize::from(offset)..];
    let rest = if offset == 0.into() { rest.strip_prefix('\u{FEFF}').unwrap_or(rest) } else { rest };
    let rest = rest.trim_start_matches(is_blank);
    let (kind, length) = match (word_length(rest), rest.as_bytes()) {
        (_, []) => (Tok::EndOfFile, 0),
        (0, [b'=', ..]) => (Tok::Equals, 1),
        (0, [b'(', b'*', ..]) => rest[2..].find("*)").map_or((Tok::Invalid, rest.len()), |at| (Tok::Comment, at + 4)),
        (0, [b'&', b'&', ..] | [b'|', b'|', ..]) => (Tok::Invalid, 2),
        (0, _) => (Tok::Invalid, rest.ceil_char_boundary(1)),
        (length, _) => (word(&rest[..length]), length),
    };
    let start = text.len() - rest.len();
    Token { kind, range: span(start..start + length) }
}

/// A comment without its marks.
pub(super) fn words_of(comment: &str) -> &str {
    &comment[2..comment.len() - 2]
}
