//! The tokens of MuVal's text.

use fes_data::Builtin;
use fes_syntax::{TextRange, span};
use fes_theory::Sign;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Int,
    Bool,
    Real,
    /// The index of a datatype.
    Data(u32),
    /// An error hides it. It fits every sort.
    Unknown,
}

/// How a quotient of integers is rounded. The remainder is what that leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rounding {
    /// So that the remainder is not negative.
    Euclidean,
    ToZero,
    Down,
    Up,
}

/// One with a dot, such as `+.`, is the same operator, but takes only reals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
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
    Div(Rounding),
    Mod(Rounding),
}

/// What mCRL2 has for the operators. Its `div` and `mod` take only a positive divisor.
pub const BUILTINS: [(Operator, Builtin); 16] = [
    (Operator::Equal, Builtin::Equal),
    (Operator::Iff, Builtin::Equal),
    (Operator::Implies, Builtin::Implies),
    (Operator::Or, Builtin::Or),
    (Operator::And, Builtin::And),
    (Operator::NotEqual, Builtin::NotEqual),
    (Operator::Less, Builtin::Less),
    (Operator::LessEqual, Builtin::LessEqual),
    (Operator::Greater, Builtin::Greater),
    (Operator::GreaterEqual, Builtin::GreaterEqual),
    (Operator::Plus, Builtin::Plus),
    (Operator::Minus, Builtin::Minus),
    (Operator::Times, Builtin::Times),
    (Operator::Div(Rounding::Euclidean), Builtin::Div),
    (Operator::Div(Rounding::Euclidean), Builtin::Divide),
    (Operator::Mod(Rounding::Euclidean), Builtin::Mod),
];

impl Operator {
    pub fn builtin(self) -> Option<Builtin> {
        BUILTINS.iter().find(|entry| entry.0 == self).map(|entry| entry.1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tok {
    Name,
    Integer,
    /// Such as `0.5` or `real(1/2)`.
    Decimal,
    /// `true` and `false` are formulas.
    Bool(bool),
    /// `tt` and `ff` are terms.
    Truth(bool),
    Sort(Sort),
    Sign(Sign),
    Operator(Operator),
    Not,
    Abs,
    Forall,
    Exists,
    /// `s.t.` or `where`.
    Where,
    /// `declare-datatypes` or `declare-datatype`.
    Declare,
    Dot,
    Colon,
    Semicolon,
    Open,
    Close,
    Invalid,
}

/// A symbol comes before those that start it, and the usual spelling of a token first.
const SYMBOLS: [(&str, Tok); 25] = [
    ("(", Tok::Open),
    (")", Tok::Close),
    (":", Tok::Colon),
    (";", Tok::Semicolon),
    (".", Tok::Dot),
    ("s.t.", Tok::Where),
    ("abs.", Tok::Abs),
    ("=mu", Tok::Sign(Sign::Mu)),
    ("=nu", Tok::Sign(Sign::Nu)),
    ("<=>", Tok::Operator(Operator::Iff)),
    ("=>", Tok::Operator(Operator::Implies)),
    ("\\/", Tok::Operator(Operator::Or)),
    ("/\\", Tok::Operator(Operator::And)),
    ("=", Tok::Operator(Operator::Equal)),
    ("!=", Tok::Operator(Operator::NotEqual)),
    ("!", Tok::Not),
    ("<=", Tok::Operator(Operator::LessEqual)),
    ("<", Tok::Operator(Operator::Less)),
    (">=", Tok::Operator(Operator::GreaterEqual)),
    (">", Tok::Operator(Operator::Greater)),
    ("+", Tok::Operator(Operator::Plus)),
    ("-", Tok::Operator(Operator::Minus)),
    ("*", Tok::Operator(Operator::Times)),
    ("/", Tok::Operator(Operator::Div(Rounding::Euclidean))),
    ("%", Tok::Operator(Operator::Mod(Rounding::Euclidean))),
];

const OLDER_KEYWORDS: [(&str, Tok); 13] = [
    ("true", Tok::Bool(true)),
    ("false", Tok::Bool(false)),
    ("int", Tok::Sort(Sort::Int)),
    ("bool", Tok::Sort(Sort::Bool)),
    ("real", Tok::Sort(Sort::Real)),
    ("not", Tok::Not),
    ("and", Tok::Operator(Operator::And)),
    ("or", Tok::Operator(Operator::Or)),
    ("div", Tok::Operator(Operator::Div(Rounding::Euclidean))),
    ("mod", Tok::Operator(Operator::Mod(Rounding::Euclidean))),
    ("forall", Tok::Forall),
    ("exists", Tok::Exists),
    ("where", Tok::Where),
];

/// Older versions of MuVal take these for names.
const NEWER_KEYWORDS: [(&str, Tok); 11] = [
    ("tt", Tok::Truth(true)),
    ("ff", Tok::Truth(false)),
    ("ediv", Tok::Operator(Operator::Div(Rounding::Euclidean))),
    ("erem", Tok::Operator(Operator::Mod(Rounding::Euclidean))),
    ("tdiv", Tok::Operator(Operator::Div(Rounding::ToZero))),
    ("trem", Tok::Operator(Operator::Mod(Rounding::ToZero))),
    ("rem", Tok::Operator(Operator::Mod(Rounding::ToZero))),
    ("fdiv", Tok::Operator(Operator::Div(Rounding::Down))),
    ("frem", Tok::Operator(Operator::Mod(Rounding::Down))),
    ("cdiv", Tok::Operator(Operator::Div(Rounding::Up))),
    ("crem", Tok::Operator(Operator::Mod(Rounding::Up))),
];

pub fn keywords() -> impl Iterator<Item = (&'static str, Tok)> {
    OLDER_KEYWORDS.into_iter().chain(NEWER_KEYWORDS)
}

/// What people bring along from other notations, with MuVal's spelling of it.
pub const MISSPELLINGS: [(&str, &str); 24] = [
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
    pub fn is_atom(self) -> bool {
        matches!(self, Tok::Name | Tok::Integer | Tok::Decimal | Tok::Bool(_) | Tok::Truth(_))
    }

    /// The usual one, for a symbol or a keyword.
    pub fn spelling(self) -> &'static str {
        SYMBOLS.into_iter().chain(keywords()).find(|entry| entry.1 == self).map_or("", |entry| entry.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Token {
    pub kind: Tok,
    pub range: TextRange,
}

/// Which version of MuVal says what a name is. In older ones it may have `!`, and fewer words are reserved.
#[derive(Clone, Copy, PartialEq)]
pub enum Names {
    Current,
    Older,
}

pub fn is_name_char(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '\'' | '#' | '@')
}

pub fn is_name(text: &str) -> bool {
    !text.is_empty() && next(text, Names::Current) == (Lexeme::Token(Tok::Name), text.len())
}

/// A comment without its marks.
pub fn words_of(comment: &str) -> &str {
    comment.strip_prefix("//").or(comment.strip_prefix(';')).unwrap_or_else(|| &comment[2..comment.len() - 2])
}

#[derive(PartialEq)]
enum Lexeme {
    Token(Tok),
    Comment,
    Blank,
}

#[derive(Default)]
pub struct Lexed {
    /// The tokens of the SMT-LIB commands that declare datatypes before the query.
    pub prelude: Vec<Token>,
    pub tokens: Vec<Token>,
    pub comments: Vec<TextRange>,
}

/// A comment without an end is an invalid token.
pub fn tokenize(text: &str, names: Names) -> Lexed {
    let mut lexed = Lexed::default();
    let mut at = if text.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 };
    // The brackets that are open in a command of the prelude.
    let mut depth = 0;
    while at < text.len() {
        let rest = &text[at..];
        let is_in_prelude = depth > 0 || lexed.tokens.is_empty() && starts_command(rest);
        let (lexeme, length) = if is_in_prelude { next_in_prelude(rest) } else { next(rest, names) };
        let range = span(at..at + length);
        match lexeme {
            Lexeme::Token(kind) if is_in_prelude => {
                depth = depth + usize::from(kind == Tok::Open) - usize::from(kind == Tok::Close);
                lexed.prelude.push(Token { kind, range });
            }
            Lexeme::Token(kind) => lexed.tokens.push(Token { kind, range }),
            Lexeme::Comment => lexed.comments.push(range),
            Lexeme::Blank => {}
        }
        at += length;
    }
    lexed
}

fn starts_command(text: &str) -> bool {
    let word = text.strip_prefix('(').unwrap_or_default().trim_start();
    word.starts_with("declare") && next_in_prelude(word).0 == Lexeme::Token(Tok::Declare)
}

/// Where the run of wanted characters from an offset on ends.
fn end_of_run(text: &str, from: usize, wanted: impl Fn(char) -> bool) -> usize {
    text.len() - text[from..].trim_start_matches(wanted).len()
}

fn end_of_line(text: &str) -> usize {
    text.find(['\r', '\n']).unwrap_or(text.len())
}

fn end_of_digits(text: &str, from: usize) -> usize {
    end_of_run(text, from, |character| character.is_ascii_digit())
}

/// The kind and length of what a text starts with.
fn next(text: &str, names: Names) -> (Lexeme, usize) {
    let (kind, length) = match text.as_bytes() {
        [b' ' | b'\t' | b'\r' | b'\n', ..] => return (Lexeme::Blank, 1),
        [b'/', b'/', ..] => return (Lexeme::Comment, end_of_line(text)),
        [b'/', b'*', ..] => match text[2..].find("*/") {
            Some(at) => return (Lexeme::Comment, at + 4),
            None => (Tok::Invalid, text.len()),
        },
        [b'0'..=b'9', ..] => number(text),
        _ if text.starts_with("s.t.") || text.starts_with("abs.") || text.starts_with("!=") => symbol(text),
        _ if let Some(length) = length_of_fraction(text) => (Tok::Decimal, length),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'#', ..] => word(text, names),
        [b'!', ..] if names == Names::Older => word(text, names),
        _ => symbol(text),
    };
    (Lexeme::Token(kind), length)
}

fn number(text: &str) -> (Tok, usize) {
    let whole = if text.starts_with('0') { 1 } else { end_of_digits(text, 1) };
    if text[whole..].starts_with('.') { (Tok::Decimal, end_of_digits(text, whole + 1)) } else { (Tok::Integer, whole) }
}

/// Of `real(3)` or `real(-1/2)`.
fn length_of_fraction(text: &str) -> Option<usize> {
    fn after_digits(text: &str) -> Option<&str> {
        let end = end_of_digits(text, 0);
        (end > 0).then_some(&text[end..])
    }
    let inside = text.strip_prefix("real(")?;
    let mut rest = after_digits(inside.strip_prefix('-').unwrap_or(inside))?;
    if let Some(denominator) = rest.strip_prefix('/') {
        rest = after_digits(denominator)?;
    }
    Some(text.len() - rest.strip_prefix(')')?.len())
}

fn word(text: &str, names: Names) -> (Tok, usize) {
    let is_older = names == Names::Older;
    let word = &text[..end_of_run(text, 1, |character| is_name_char(character) || is_older && character == '!')];
    let newer = if is_older { &[("!", Tok::Not)][..] } else { &NEWER_KEYWORDS };
    let keyword = OLDER_KEYWORDS.iter().chain(newer).find(|entry| entry.0 == word);
    (keyword.map_or(Tok::Name, |entry| entry.1), word.len())
}

fn symbol(text: &str) -> (Tok, usize) {
    let misspellings = if text.starts_with(['(', ')', ':', ';']) { &[][..] } else { &MISSPELLINGS };
    let misspelt = misspellings.iter().map(|entry| (entry.0, Tok::Invalid));
    let Some((symbol, kind)) = misspelt.chain(SYMBOLS).find(|entry| text.starts_with(entry.0)) else {
        return (Tok::Invalid, text.ceil_char_boundary(1));
    };
    let takes_dot = matches!(symbol, "<" | "<=" | ">" | ">=" | "+" | "-" | "*" | "/");
    (kind, symbol.len() + usize::from(takes_dot && text[symbol.len()..].starts_with('.')))
}

fn next_in_prelude(text: &str) -> (Lexeme, usize) {
    let is_in_word = |character: char| character.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/#'".contains(character);
    let word = &text[..end_of_run(text, 0, is_in_word)];
    let kind = match word {
        "" if text.starts_with(';') => return (Lexeme::Comment, end_of_line(text)),
        "" if text.starts_with('|')
            && let Some(end) = text[1..].find('|') =>
        {
            return (Lexeme::Token(Tok::Name), end + 2);
        }
        "" => return next(text, Names::Current),
        "declare-datatypes" | "declare-datatype" => Tok::Declare,
        "Int" => Tok::Sort(Sort::Int),
        "Bool" => Tok::Sort(Sort::Bool),
        "Real" => Tok::Sort(Sort::Real),
        "0" => Tok::Integer,
        _ if word.starts_with(|first: char| first.is_ascii_digit()) => Tok::Invalid,
        _ => Tok::Name,
    };
    (Lexeme::Token(kind), word.len())
}
