//! Reads tokens one by one: the heads of equations, bindings, and the first token that does not fit.

use crate::token::{MISSPELLINGS, Operator, Sort, Tok, Token, is_name_char};
use fes_syntax::{Code, Edit, MAX_NESTING, Problem, TextRange, split_at};

/// `(name: sort)`
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub name: TextRange,
    pub sort: Token,
    pub range: TextRange,
}

impl Binding {
    /// Without comments, and with the usual blanks.
    pub fn shown(&self, text: &str) -> String {
        format!("({}: {})", &text[self.name], &text[self.sort.range])
    }
}

#[derive(Clone, Copy)]
pub enum Misfit {
    /// The index of a token, and what might have stood in its place.
    Expected(usize, &'static str),
    TooDeep(TextRange),
}

/// It runs over the tokens of one item, of which there is at least one.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub tokens: &'a [Token],
    pub at: usize,
}

impl Cursor<'_> {
    pub fn peek(&self) -> Option<Tok> {
        self.tokens.get(self.at).map(|token| token.kind)
    }

    /// There must be a next token.
    pub fn advance(&mut self) -> Token {
        self.at += 1;
        self.tokens[self.at - 1]
    }

    pub fn passed(&self) -> TextRange {
        self.tokens[self.at - 1].range
    }

    /// Passes the next token if it is of this kind.
    pub fn eat(&mut self, kind: Tok) -> bool {
        self.expect(kind, "").is_ok()
    }

    pub fn sort(&mut self, what: &'static str) -> Result<Token, Misfit> {
        let Some(Tok::Sort(_) | Tok::Name) = self.peek() else { return Err(Misfit::Expected(self.at, what)) };
        Ok(self.advance())
    }

    pub fn expect(&mut self, kind: Tok, what: &'static str) -> Result<TextRange, Misfit> {
        if self.peek() == Some(kind) { Ok(self.advance().range) } else { Err(Misfit::Expected(self.at, what)) }
    }

    pub fn binding(&mut self) -> Result<Binding, Misfit> {
        let open = self.expect(Tok::Open, "`(`")?;
        let name = self.expect(Tok::Name, "the name of a variable")?;
        self.expect(Tok::Colon, "`:` and a sort")?;
        let sort = self.sort("`int`, `bool`, `real` or a datatype")?;
        Ok(Binding { name, sort, range: open.cover(self.expect(Tok::Close, "`)`")?) })
    }

    /// Those before a misfit are kept.
    pub fn bindings(&mut self, found: &mut Vec<Binding>) -> Result<(), Misfit> {
        while self.peek() == Some(Tok::Open) {
            found.push(self.binding()?);
        }
        Ok(())
    }

    /// All of an equation that stands before its formula.
    pub fn head(&mut self, parameters: &mut Vec<Binding>) -> Result<(), Misfit> {
        self.expect(Tok::Name, "an equation, such as `X (n: int): bool =mu …;`")?;
        self.bindings(parameters)?;
        self.expect(Tok::Colon, "a parameter such as `(n: int)`, or `: bool`")?;
        self.expect(Tok::Sort(Sort::Bool), "`bool`")?;
        let Some(Tok::Sign(_)) = self.peek() else { return Err(Misfit::Expected(self.at, "`=mu` or `=nu`")) };
        self.at += 1;
        Ok(())
    }
}

impl Misfit {
    pub fn problem(self, text: &str, tokens: &[Token]) -> Problem {
        let (at, expected) = match self {
            Misfit::Expected(at, expected) => (at, expected),
            Misfit::TooDeep(range) => {
                let message = format!("this is nested more than {MAX_NESTING} levels deep, which is the limit");
                return Problem::new(Code::LimitExceeded, range, message);
            }
        };
        let Some(&Token { kind, range }) = tokens.get(at) else {
            let last = tokens[tokens.len() - 1].range;
            return Problem::new(Code::Syntax, last, format!("expected {expected} after `{}`", &text[last]));
        };
        let (found, after) = (&text[range], split_at(text, range.end()).1);
        if found.starts_with("/*") {
            let opener = TextRange::at(range.start(), 2.into());
            return Problem::new(Code::Syntax, opener, "this comment has no `*/`, so it hides the rest of the file");
        }
        if let Some(&(_, spelling)) = MISSPELLINGS.iter().find(|entry| entry.0 == found) {
            let message = match spelling.trim() {
                "" => format!("MuVal does not read the blank `{}`", found.escape_unicode()),
                spelling => format!("MuVal writes `{found}` as `{spelling}`"),
            };
            return Problem::new(Code::LookAlike, range, message).with_replacement(spelling);
        }
        let shown = if kind == Tok::Invalid && found != "\\" { found.escape_debug().to_string() } else { found.into() };
        let mut problem = Problem::new(Code::Syntax, range, format!("expected {expected}, found `{shown}`"));
        let next = tokens.get(at + 1).map(|next| (&text[next.range], next.range));
        match (kind, next) {
            (Tok::Invalid, _) if found.starts_with(char::is_alphabetic) => {
                problem.message += "; the letters of a name are those of ASCII";
                problem
            }
            (Tok::Sign(_), _) if after.starts_with(is_name_char) => {
                problem.message += ", which is a sign also at the start of a name";
                problem.with_replacement(&found.replace('=', "= "))
            }
            (Tok::Operator(Operator::Equal), Some((word @ ("mu" | "nu"), end))) if expected.contains("=mu") => problem
                .with_fix(format!("Replace with `={word}`"), vec![Edit::replace(range.cover(end), format!("={word}"))]),
            _ => problem,
        }
    }
}
