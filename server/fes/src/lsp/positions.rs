//! Between the protocol's positions and byte offsets.

use fes_ide::{TextRange, TextSize};
use ropey::Rope;
use tower_lsp::lsp_types::{Position, PositionEncodingKind, Range};

/// What the `character` of a position counts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    pub(super) fn of(encoding: &PositionEncodingKind) -> Option<Unit> {
        [Unit::Utf8, Unit::Utf16, Unit::Utf32].into_iter().find(|unit| unit.encoding() == *encoding)
    }

    pub(super) fn encoding(self) -> PositionEncodingKind {
        match self {
            Unit::Utf8 => PositionEncodingKind::UTF8,
            Unit::Utf16 => PositionEncodingKind::UTF16,
            Unit::Utf32 => PositionEncodingKind::UTF32,
        }
    }
}

/// The text of a document. Lines end at LF, CRLF and CR only, as the protocol says.
#[derive(Clone)]
pub(super) struct Text {
    pub(super) rope: Rope,
    pub(super) unit: Unit,
}

impl Text {
    /// A position past the end of its line or of the text means that end, and one inside a character its start.
    pub(super) fn offset(&self, position: Position) -> TextSize {
        narrowed(self.byte(position))
    }

    fn byte(&self, position: Position) -> usize {
        let Some(line) = self.rope.get_line(position.line as usize) else { return self.rope.len_bytes() };
        let ending = line
            .chars_at(line.len_chars())
            .reversed()
            .take(2)
            .take_while(|character| matches!(character, '\n' | '\r'))
            .count();
        let (content, column) = (line.slice(..line.len_chars() - ending), position.character as usize);
        let character = match self.unit {
            Unit::Utf8 => content.byte_to_char(column.min(content.len_bytes())),
            Unit::Utf16 => content.utf16_cu_to_char(column.min(content.len_utf16_cu())),
            Unit::Utf32 => column.min(content.len_chars()),
        };
        self.rope.line_to_byte(position.line as usize) + content.char_to_byte(character)
    }

    pub(super) fn all(&self) -> TextRange {
        TextRange::up_to(narrowed(self.rope.len_bytes()))
    }

    pub(super) fn offsets(&self, range: Range) -> TextRange {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        TextRange::new(start.min(end), start.max(end))
    }

    pub(super) fn position(&self, offset: TextSize) -> Position {
        let offset = usize::from(offset).min(self.rope.len_bytes());
        let line = self.rope.byte_to_line(offset);
        let start = self.rope.line_to_byte(line);
        let column = match self.unit {
            Unit::Utf8 => offset - start,
            Unit::Utf16 => self.rope.byte_slice(start..offset).len_utf16_cu(),
            Unit::Utf32 => self.rope.byte_slice(start..offset).len_chars(),
        };
        Position::new(line as u32, column as u32)
    }

    pub(super) fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    pub(super) fn replace(&mut self, range: TextRange, text: &str) {
        let start = self.rope.byte_to_char(range.start().into());
        self.rope.remove(start..self.rope.byte_to_char(range.end().into()));
        self.rope.insert(start, text);
    }
}

/// A text that is too long for that is refused, so its far end is of no interest.
fn narrowed(byte: usize) -> TextSize {
    TextSize::try_from(byte).unwrap_or(u32::MAX.into())
}
