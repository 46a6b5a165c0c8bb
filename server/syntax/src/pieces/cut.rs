//! Cuts an item into nested pieces, by its brackets alone.

use crate::{ItemKind, Language, Tok, is_name_char, offset, span, tokenize};
use std::ops::Range;
use text_size::{TextRange, TextSize};
use xxhash_rust::xxh3::xxh3_128_with_seed;

/// An item with brackets deeper than this is read whole.
const MAX_DEPTH: usize = 1_000;

/// What a piece is taken for, from the word before its bracket. Parsing checks that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// All of the item.
    Item,
    /// In brackets.
    Formula,
    /// Of a `val`.
    Value,
    /// Of an instance.
    Arguments,
    /// In brackets.
    Data,
    /// The arguments of a function.
    Call,
    /// With its `;`.
    Rule,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Piece {
    /// Without the brackets.
    pub(crate) range: TextRange,
    pub(crate) role: Role,
    /// Of the text, the role and the language.
    pub(crate) digest: u128,
    children: Range<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pieces {
    /// In the order in which they end, so the item is last.
    all: Vec<Piece>,
    children: Vec<u32>,
    pub(crate) language: Language,
}

impl Pieces {
    /// A bracket becomes a piece if it has `smallest` bytes outside the pieces in it.
    pub(crate) fn cut(text: &str, kind: ItemKind, language: Language, smallest: usize) -> Option<Pieces> {
        let pieces = Pieces { all: Vec::new(), children: Vec::new(), language };
        let mut cutter = Cutter { text, smallest, pieces, orphans: Vec::new(), own_text: Vec::new(), comment: (0, 0) };
        match kind {
            ItemKind::Equation => {
                cutter.scan(tokenize(text).find(|token| token.kind == Tok::Assign)?.end(), Context::Formula)?
            }
            ItemKind::Eqn => cutter.scan(tokenize(text).next()?.end(), Context::Data)?,
            _ => return None,
        }
        cutter.add(0..text.len(), Role::Item, 0);
        Some(cutter.pieces)
    }

    pub(crate) fn item(&self) -> &Piece {
        &self.all[self.all.len() - 1]
    }

    pub(crate) fn children(&self, piece: &Piece) -> impl Iterator<Item = &Piece> + use<'_> {
        let indices = &self.children[piece.children.start as usize..piece.children.end as usize];
        indices.iter().map(|&index| &self.all[index as usize])
    }

    /// The piece that a hole with this range stands for.
    pub(crate) fn at(&self, hole: TextRange) -> &Piece {
        &self.all[self.all.partition_point(|piece| piece.range.end() < hole.end())]
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Context {
    Formula,
    Data,
    /// A sort or an action, in which nothing is cut.
    Other,
}

/// A bracket that is open, or the level outside all brackets.
struct Level {
    start: usize,
    closer: u8,
    role: Option<Role>,
    context: Context,
    /// After the `:` of a declaration, where a bracket holds a sort.
    is_declaring: bool,
    first_orphan: usize,
    bytes_in_pieces: usize,
}

impl Level {
    fn new(start: usize, closer: u8, (role, context): (Option<Role>, Context), first_orphan: usize) -> Level {
        Level { start, closer, role, context, is_declaring: false, first_orphan, bytes_in_pieces: 0 }
    }
}

struct Cutter<'a> {
    text: &'a str,
    smallest: usize,
    pieces: Pieces,
    /// The pieces that no other holds yet.
    orphans: Vec<u32>,
    /// What is hashed for a piece: its text, with digests for the pieces in it.
    own_text: Vec<u8>,
    /// Where the last comment ends, and where the code before it does.
    comment: (usize, usize),
}

const MARKS: [bool; 256] = {
    let (mut marks, listed, mut index) = ([false; 256], b"()[]{}:.;%\"", 0);
    while index < listed.len() {
        marks[listed[index] as usize] = true;
        index += 1;
    }
    marks
};

impl Cutter<'_> {
    fn scan(&mut self, start: TextSize, context: Context) -> Option<()> {
        let bytes = self.text.as_bytes();
        let find = |from: usize, ends: &[u8]| (from..bytes.len()).find(|&at| ends.contains(&bytes[at]));
        let mut at = usize::from(start);
        let mut level = Level::new(at, 0, (None, context), 0);
        let mut outer: Vec<Level> = Vec::new();
        while let Some(distance) = bytes[at..].iter().position(|&byte| MARKS[byte as usize]) {
            let mark = at + distance;
            at = mark + 1;
            match bytes[mark] {
                opener @ (b'(' | b'[' | b'{') => {
                    let closer = if opener == b'(' { b')' } else { opener + 2 };
                    let inner = Level::new(at, closer, self.guess(&level, mark), self.orphans.len());
                    outer.push(std::mem::replace(&mut level, inner));
                    if outer.len() > MAX_DEPTH {
                        return None;
                    }
                }
                closer @ (b')' | b']' | b'}') => {
                    let Some(around) = outer.pop() else { continue };
                    let closed = std::mem::replace(&mut level, around);
                    let is_piece =
                        closed.closer == closer && mark - closed.start - closed.bytes_in_pieces >= self.smallest;
                    level.bytes_in_pieces += match closed.role.filter(|_| is_piece) {
                        Some(role) => self.add(closed.start..mark, role, closed.first_orphan),
                        None => closed.bytes_in_pieces,
                    };
                }
                b':' => level.is_declaring = true,
                b'.' => level.is_declaring &= level.closer == b'}',
                b';' if context == Context::Data => {
                    let rule = outer.drain(..).next().unwrap_or(level);
                    let first = tokenize(&self.text[rule.start..]).next()?;
                    self.add(rule.start + usize::from(first.start())..at, Role::Rule, rule.first_orphan);
                    level = Level::new(at, 0, (None, context), self.orphans.len());
                }
                b'%' => {
                    at = find(at, b"\n\r").unwrap_or(bytes.len());
                    self.comment = (at, self.code_before(mark).len());
                }
                b'"' => at = find(at, b"\"\n\r").map_or(bytes.len(), |end| end + 1),
                _ => {}
            }
        }
        Some(())
    }

    /// The text before an index, without the blanks and comments at its end.
    fn code_before(&self, index: usize) -> &str {
        let code = self.text[..index].trim_ascii_end();
        if code.len() <= self.comment.0 { &self.text[..self.comment.1.min(code.len())] } else { code }
    }

    /// What the bracket at an index holds.
    fn guess(&self, around: &Level, index: usize) -> (Option<Role>, Context) {
        let is_round = self.text.as_bytes()[index] == b'(';
        if around.is_declaring || around.context == Context::Other || !is_round && around.context == Context::Formula {
            return (None, Context::Other);
        }
        let code = self.code_before(index);
        let word = &code[code.len() - code.bytes().rev().take_while(|&byte| is_name_char(byte.into())).count()..];
        match (around.context, word) {
            _ if !is_round => (None, Context::Data),
            (Context::Formula, "") => (Some(Role::Formula), Context::Formula),
            (Context::Formula, "eqinf" | "eqninf" | "condsm" | "condeq") => (None, Context::Formula),
            (Context::Formula, "val") => (Some(Role::Value), Context::Data),
            (Context::Formula, _) => (Some(Role::Arguments), Context::Data),
            (_, "" | "eqn" | "in" | "div" | "mod") if !code.ends_with([')', ']']) => (Some(Role::Data), Context::Data),
            _ => (Some(Role::Call), Context::Data),
        }
    }

    /// Makes a piece that adopts the orphans from `first_orphan` on, and gives its length.
    fn add(&mut self, range: Range<usize>, role: Role, first_orphan: usize) -> usize {
        let Pieces { all, children, language } = &mut self.pieces;
        let first_child = children.len() as u32;
        let mut copied = offset(range.start);
        self.own_text.clear();
        for child in self.orphans.drain(first_orphan..) {
            let inner = &all[child as usize];
            self.own_text.extend(self.text[TextRange::new(copied, inner.range.start())].bytes());
            self.own_text.extend(inner.digest.to_le_bytes());
            copied = inner.range.end();
            children.push(child);
        }
        self.own_text.extend(&self.text.as_bytes()[copied.into()..range.end]);
        let seed = (role as u64) << 2 | (language.dialect as u64) << 1 | u64::from(language.real);
        let digest = xxh3_128_with_seed(&self.own_text, seed);
        self.orphans.push(all.len() as u32);
        all.push(Piece { range: span(range.clone()), role, digest, children: first_child..children.len() as u32 });
        range.len()
    }
}
