//! Splits text into tokens. It reads through mistakes that have one plain meaning, such as a
//! character pasted from a PDF; `lint` reports those.

use crate::token::PAPER_SYMBOLS;
use crate::{Tok, Token, offset, span};
use text_size::TextRange;

pub const fn is_name_char(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '\'')
}

/// mCRL2 reserves the keywords of all its languages in each of them.
pub(crate) fn is_reserved(word: &str) -> bool {
    let of_processes =
        matches!(word, "act" | "proc" | "delta" | "tau" | "block" | "allow" | "hide" | "rename" | "comm" | "dist");
    of_processes || matches!(word, "delay" | "yaled" | "form") || Tok::keyword(word).is_some()
}

/// Whether the text is one name that mCRL2 accepts.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && text.chars().all(is_name_char)
        && !is_reserved(text)
}

/// What a character is called, and the ASCII that it passes for.
pub(crate) fn look_alike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '\u{A0}' | '\u{202F}' | '\u{2007}' => ("a no-break space", " "),
        '\u{C}' => ("a form feed", " "),
        '\u{2028}' | '\u{2029}' | '\u{85}' | '\u{B}' => ("a line separator", " "),
        '\u{2000}'..='\u{200A}' | '\u{205F}' | '\u{3000}' => ("a typographic space", " "),
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{AD}' | '\u{FEFF}' | '\u{1A}' => ("an invisible character", ""),
        '’' | '‘' | '´' | 'ʼ' => ("a curly quote", "'"),
        '′' | 'ʹ' => ("a typographic prime", "'"),
        '″' => ("a typographic double prime", "''"),
        '−' => ("a typographic minus sign", "-"),
        '‐' | '‑' | '‒' | '–' | '—' => ("a dash", "-"),
        'ﬀ' => ("a ligature", "ff"),
        'ﬁ' => ("a ligature", "fi"),
        'ﬂ' => ("a ligature", "fl"),
        'µ' => ("the micro sign", "mu"),
        '𝜇' => ("an italic mu", "mu"),
        '𝜈' => ("an italic nu", "nu"),
        '≤' | '⩽' => ("a typeset operator", "<="),
        '≥' | '⩾' => ("a typeset operator", ">="),
        '≠' => ("a typeset operator", "!="),
        '≈' => ("a typeset operator", "=="),
        '⇒' | '⟹' => ("a typeset operator", "=>"),
        '∗' | '×' => ("a typeset operator", "*"),
        '∶' | '：' => ("a typeset colon", ":"),
        '\u{37E}' | '；' => ("a look-alike semicolon", ";"),
        '\u{2329}' | '\u{3008}' => ("a look-alike angle bracket", "<"),
        '\u{232A}' | '\u{3009}' => ("a look-alike angle bracket", ">"),
        _ => return None,
    })
}

fn passes_for(character: char) -> Option<&'static str> {
    look_alike(character).map(|(_, ascii)| ascii)
}

/// mCRL2's tools put `@` in the names that they generate, but do not read it back.
fn continues_name(character: char) -> bool {
    is_name_char(character)
        || character == '@'
        || matches!(passes_for(character), Some("'" | "''" | "ff" | "fi" | "fl"))
}

/// By byte: those ASCII characters.
const ASCII_IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte.is_ascii() {
        table[byte as usize] = byte == b'@' || is_name_char(byte as char);
        byte += 1;
    }
    table
};

/// The length of the longest prefix without a line end.
fn line_length(text: &str) -> usize {
    text.bytes().position(|byte| byte == b'\n' || byte == b'\r').unwrap_or(text.len())
}

fn name_length(text: &str) -> usize {
    let ascii = text.bytes().position(|byte| !ASCII_IN_NAME[byte as usize]).unwrap_or(text.len());
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    text.find(|character| !continues_name(character)).unwrap_or(text.len())
}

/// The kind and length of what the text starts with. White space and comments have no kind.
#[inline(always)]
fn next(text: &str, first: char) -> (Option<Tok>, usize) {
    let width = first.len_utf8();
    match first {
        ' ' | '\t' | '\n' | '\r' => {
            (None, text.bytes().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r')).count())
        }
        '%' => (None, line_length(text)),
        'a'..='z' | 'A'..='Z' | '_' | '@' | 'ﬀ'..='ﬂ' => {
            let length = name_length(text);
            (Some(Tok::keyword(&text[..length]).unwrap_or(Tok::Name)), length)
        }
        '0' => (Some(Tok::Number), 1),
        '1'..='9' => (Some(Tok::Number), text.bytes().take_while(u8::is_ascii_digit).count()),
        '"' => match text[1..].find(['"', '\n', '\r']) {
            Some(inner) if text[1 + inner..].starts_with('"') => (Some(Tok::Label), inner + 2),
            _ => (Some(Tok::Invalid), line_length(text)),
        },
        _ if first.is_ascii() && first != '\u{B}' && first != '\u{C}' && first != '\u{1A}' => {
            match text.get(..2).and_then(Tok::symbol) {
                Some(pair) => (Some(pair), 2),
                None => (Some(Tok::symbol(&text[..1]).unwrap_or(Tok::Invalid)), 1),
            }
        }
        _ => match passes_for(first) {
            Some("" | " ") => (None, width),
            Some(ascii) => (Some(Tok::symbol(ascii).or(Tok::keyword(ascii)).unwrap_or(Tok::Invalid)), width),
            None => {
                let symbol = PAPER_SYMBOLS.iter().find(|entry| text.starts_with(entry.0));
                (Some(symbol.map_or(Tok::Invalid, |entry| entry.1)), width)
            }
        },
    }
}

/// Every token, comment and stretch of blanks.
pub(crate) fn lexemes(text: &str) -> impl Iterator<Item = (Option<Tok>, TextRange)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let rest = &text[offset..];
        let (kind, length) = next(rest, rest.chars().next()?);
        offset += length;
        Some((kind, span(offset - length..offset)))
    })
}

pub fn tokenize(text: &str) -> impl Iterator<Item = Token> {
    lexemes(text).filter_map(|(kind, range)| Some(Token::new(kind?, range)))
}

/// The tokens that may be keywords, and some others. It is several times as quick as [`tokenize`].
pub(crate) fn short_words(text: &str) -> impl Iterator<Item = Token> {
    const LONGEST_WANTED: usize = 4;
    let (bytes, mut at) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        loop {
            let is_notable =
                |byte: &u8| byte.is_ascii_alphabetic() || matches!(byte, b'_' | b'@' | b'%' | b'"' | 0x80..);
            at += bytes[at..].iter().position(is_notable)?;
            let (start, rest) = (at, &text[at..]);
            if ASCII_IN_NAME[bytes[at] as usize] {
                at += name_length(rest);
                if !(2..=LONGEST_WANTED).contains(&(at - start)) {
                    continue;
                }
            }
            let (kind, length) = next(rest, rest.chars().next()?);
            at = start + length;
            if let Some(kind) = kind {
                return Some(Token::new(kind, span(start..at)));
            }
        }
    })
}

/// The tokens of a part of a text that starts and ends between tokens.
pub fn tokenize_within(text: &str, range: TextRange) -> impl Iterator<Item = Token> {
    tokenize(&text[range]).map(move |token| Token::new(token.kind, token.range() + range.start()))
}

/// A range widened to whole tokens and comments, without reading the text from its start.
pub fn widen_to_tokens(text: &str, range: TextRange) -> TextRange {
    let before = &text.as_bytes()[..text.len().min(range.start().into())];
    let separator = before.iter().rposition(|byte| byte.is_ascii_whitespace() || b"(),;".contains(byte)).unwrap_or(0);
    // It may lie in a comment or a label, and neither spans lines.
    let line = text[..separator].rfind('\n').unwrap_or(0);
    let opener = ['%', '"'].into_iter().filter_map(|opener| text[line..separator].find(opener)).min();
    let start = offset(opener.map_or(separator, |column| line + column));
    let ends = lexemes(&text[usize::from(start)..]).map(|(_, lexeme)| start + lexeme.end());
    let end = ends.take_while(|_| range.end() < offset(text.len())).find(|&end| end > range.end());
    TextRange::new(start, end.unwrap_or(offset(text.len())))
}

/// The comments, each without its line end.
pub fn comments(text: &str) -> impl Iterator<Item = TextRange> {
    lexemes(text).map(|(_, range)| range).filter(|range| text[*range].starts_with('%'))
}
