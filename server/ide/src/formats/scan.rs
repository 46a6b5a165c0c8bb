//! A cursor over the line-based text formats.

use fes_syntax::{Code, Problem, span};
use std::ops::Range;

/// So many digits always fit a `u32`.
const SAFE_DIGITS: usize = 9;

/// Smaller than a [`Problem`], which keeps the results of the readers' inner loops small.
pub(crate) struct ScanError {
    pub range: Range<usize>,
    pub message: String,
}

impl From<ScanError> for Problem {
    fn from(error: ScanError) -> Problem {
        Problem::new(Code::Syntax, span(error.range), error.message)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Scanner<'a> {
    /// Refuses a text whose offsets do not fit in 32 bits.
    pub fn new(text: &'a str) -> Result<Self, ScanError> {
        if u32::try_from(text.len()).is_err() {
            return Err(ScanError { range: 0..0, message: "the file is larger than 4 GB".into() });
        }
        Ok(Scanner { text, at: text.len() - text.trim_start_matches('\u{feff}').len() })
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    pub fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        while self.peek().is_some_and(&wanted) {
            self.at += 1;
        }
    }

    #[inline]
    pub fn skip_blanks(&mut self) {
        self.skip_while(|byte| byte == b' ' || byte == b'\t');
    }

    /// Skips blanks and line ends, and says whether any text is left.
    #[inline]
    pub fn skip_lines(&mut self) -> bool {
        self.skip_while(|byte| byte.is_ascii_whitespace());
        self.at < self.text.len()
    }

    pub fn rest_of_line(&self) -> &'a str {
        let rest = &self.text[self.at..];
        &rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())]
    }

    #[inline]
    pub fn eat(&mut self, word: &str) -> bool {
        self.skip_blanks();
        let found = self.text.as_bytes()[self.at..].starts_with(word.as_bytes());
        self.at += if found { word.len() } else { 0 };
        found
    }

    pub fn expect(&mut self, word: &str) -> Result<(), ScanError> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    #[inline]
    pub fn number(&mut self, what: &str) -> Result<(u32, Range<usize>), ScanError> {
        self.skip_blanks();
        let (start, mut end, mut value) = (self.at, self.at, 0u32);
        while let Some(digit @ b'0'..=b'9') = self.text.as_bytes().get(end) {
            value = value.wrapping_mul(10).wrapping_add(u32::from(digit - b'0'));
            end += 1;
        }
        self.at = end;
        if (1..=SAFE_DIGITS).contains(&(end - start)) { Ok((value, start..end)) } else { self.odd_number(start, what) }
    }

    /// The digits from `start` up to here are none, or perhaps too many.
    #[cold]
    fn odd_number(&self, start: usize, what: &str) -> Result<(u32, Range<usize>), ScanError> {
        let range = start..self.at;
        match self.text[range.clone()].parse() {
            _ if range.is_empty() => Err(self.expected(what)),
            Ok(value) => Ok((value, range)),
            Err(_) => Err(ScanError { range, message: format!("{what} can be at most {}", u32::MAX) }),
        }
    }

    /// An error at the next character.
    #[cold]
    pub fn expected(&self, what: &str) -> ScanError {
        let (width, found) = match self.text[self.at..].chars().next() {
            None => (0, "the end of the file".into()),
            Some('\n' | '\r') => (0, "the end of the line".into()),
            Some('"') => (1, "`\"`".into()),
            Some(other) => (other.len_utf8(), format!("`{}`", other.escape_debug())),
        };
        let message = format!("expected {what}, found {found}");
        ScanError { range: self.at..self.at + width, message }
    }
}

/// Copies of `text` with a few characters dropped or replaced.
#[cfg(test)]
pub(crate) fn mutations(text: &str) -> impl Iterator<Item = String> {
    let letters: Vec<char> = "0123456789 ,;\"\n\r()%é".chars().collect();
    (0..5000).map(move |seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let mutate = |letter| match random.u8(0..50) {
            0 => None,
            1 => random.choice(&letters).copied(),
            _ => Some(letter),
        };
        text.chars().filter_map(mutate).collect()
    })
}
