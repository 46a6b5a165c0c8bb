//! Text as a graph of shared pieces, whose length is known before it is written.

pub use fes_syntax::Level;
use fes_syntax::Tok;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Text(u32);

/// The text of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    pub text: Text,
    pub level: Level,
}

#[derive(Clone, Copy)]
pub enum Piece {
    Fixed(&'static str),
    Shared(Text),
    /// A range of [`Layout::words`].
    Word(u32, u32),
}

impl From<&'static str> for Piece {
    fn from(text: &'static str) -> Piece {
        Piece::Fixed(text)
    }
}

impl From<Text> for Piece {
    fn from(text: Text) -> Piece {
        Piece::Shared(text)
    }
}

impl From<Form> for Piece {
    fn from(form: Form) -> Piece {
        Piece::Shared(form.text)
    }
}

/// Joins strings, texts and forms.
macro_rules! text {
    ($layout:expr, $($piece:expr),+) => {{
        let pieces = [$($crate::print::layout::Piece::from($piece)),+];
        $layout.join(pieces)
    }};
}
pub(super) use text;

impl Text {
    pub fn at(self, level: Level) -> Form {
        Form { text: self, level }
    }
}

pub struct Layout {
    /// Where the pieces of each text end, and its length in bytes. The first is the empty text.
    texts: Vec<(usize, usize)>,
    pieces: Vec<Piece>,
    words: String,
}

impl Layout {
    pub fn new() -> Layout {
        Layout { texts: vec![(0, 0)], pieces: Vec::new(), words: String::new() }
    }

    pub fn length(&self, text: Text) -> usize {
        self.texts[text.0 as usize].1
    }

    pub fn word(&mut self, word: &str) -> Text {
        let start = self.words.len() as u32;
        self.words.push_str(word);
        self.join([Piece::Word(start, self.words.len() as u32)])
    }

    pub fn join(&mut self, pieces: impl IntoIterator<Item = Piece>) -> Text {
        let mut length = 0usize;
        for piece in pieces {
            length = length.saturating_add(match piece {
                Piece::Fixed(text) => text.len(),
                Piece::Shared(text) => self.length(text),
                Piece::Word(start, end) => (end - start) as usize,
            });
            self.pieces.push(piece);
        }
        self.texts.push((self.pieces.len(), length));
        Text(self.texts.len() as u32 - 1)
    }

    pub fn separated(&mut self, texts: impl IntoIterator<Item = impl Into<Piece>>, separator: &'static str) -> Text {
        self.join(texts.into_iter().flat_map(|text| [separator.into(), text.into()]).skip(1))
    }

    /// The form, in brackets if it is weaker than its place needs.
    pub fn fit(&mut self, form: Form, needed: Level) -> Text {
        if form.level < needed { text!(self, "(", form, ")") } else { form.text }
    }

    pub fn call(&mut self, function: impl Into<Piece>, arguments: impl IntoIterator<Item = Form>) -> Form {
        let arguments = self.separated(arguments, ", ");
        text!(self, function.into(), "(", arguments, ")").at(Level::Atom)
    }

    /// A built-in function or a connective with its operands.
    pub fn operation(&mut self, name: &'static str, operands: &[Form], in_formula: bool) -> Form {
        let operator = Tok::symbol(name).or(Tok::keyword(name));
        if let ("!" | "-" | "#", &[operand]) = (name, operands) {
            let operand = self.fit(operand, Level::Value);
            return text!(self, name, operand).at(Level::Prefix);
        }
        let Some((operator, level)) = operator.and_then(|own| Some((own, Level::of_operator(own, in_formula)?))) else {
            return self.call(name, operands.iter().copied());
        };
        let (mut left, right) = Level::of_operands(operator, in_formula);
        match level {
            // The text must give the same tree again, and mCRL2 groups a real sum to the right.
            Level::RealPlus => left = Level::Implies,
            Level::Times if operands[0].level == level => left = level,
            _ => {}
        }
        let (left, right) = (self.fit(operands[0], left), self.fit(operands[1], right));
        text!(self, left, " ", name, " ", right).at(level)
    }

    /// A text that was written before is copied from there.
    pub fn write(&self, root: Text) -> String {
        let mut output = String::with_capacity(self.length(root));
        let mut written_at = vec![None; self.texts.len()];
        let mut stack = vec![Piece::Shared(root)];
        while let Some(piece) = stack.pop() {
            match piece {
                Piece::Fixed(text) => output.push_str(text),
                Piece::Word(start, end) => output.push_str(&self.words[start as usize..end as usize]),
                Piece::Shared(text) => {
                    let index = text.0 as usize;
                    let (end, length) = self.texts[index];
                    if let Some(start) = written_at[index] {
                        output.extend_from_within(start..start + length);
                    } else if length > 0 {
                        written_at[index] = Some(output.len());
                        stack.extend(self.pieces[self.texts[index - 1].0..end].iter().rev());
                    }
                }
            }
        }
        output
    }
}
