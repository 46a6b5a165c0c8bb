//! The bracketed lists in which Z3 answers.

const DEEPEST: usize = 2000;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Sexp<'a> {
    Word(&'a str),
    List(Vec<Sexp<'a>>),
}

impl<'a> Sexp<'a> {
    /// The items of a text that is one list.
    pub fn parse(text: &'a str) -> Option<Vec<Sexp<'a>>> {
        let mut open: Vec<Vec<Sexp>> = vec![Vec::new()];
        let mut rest = text.trim_start();
        while let Some(first) = rest.chars().next() {
            let mut length = 1;
            match first {
                '(' if open.len() < DEEPEST => open.push(Vec::new()),
                '(' => return None,
                ')' => {
                    let list = Sexp::List(open.pop()?);
                    open.last_mut()?.push(list);
                }
                ';' => length = rest.find('\n').unwrap_or(rest.len()),
                _ => {
                    length = rest.find(|next: char| next.is_whitespace() || "()".contains(next)).unwrap_or(rest.len());
                    open.last_mut()?.push(Sexp::Word(&rest[..length]));
                }
            }
            rest = rest[length..].trim_start();
        }
        let [top] = <[_; 1]>::try_from(open).ok()?;
        match <[_; 1]>::try_from(top).ok()? {
            [Sexp::List(items)] => Some(items),
            [Sexp::Word(_)] => None,
        }
    }

    pub fn word(&self) -> Option<&'a str> {
        if let Sexp::Word(word) = self { Some(word) } else { None }
    }

    pub fn list(&self) -> Option<&[Sexp<'a>]> {
        if let Sexp::List(items) = self { Some(items) } else { None }
    }
}

#[cfg(test)]
mod tests {
    use super::Sexp::{self, List, Word};

    #[test]
    fn reads_one_whole_list_and_nothing_else() {
        assert_eq!(Sexp::parse(" (a ; b\n(é))\n"), Some(vec![Word("a"), List(vec![Word("é")])]));
        for text in ["", "a", "(a", "a)", "(a))", "(a) (b)", &"(".repeat(100_000)] {
            assert_eq!(Sexp::parse(text), None);
        }
    }
}
