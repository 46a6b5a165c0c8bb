//! Tells MuVal's text from other formats, and from the `.hes` files of the solvers for higher-order logic.

use crate::token::{Names, Operator, Sort, Tok, Token, tokenize};
use fes_syntax::{Code, Problem, TextRange};

const READS: &str = "fes reads MuVal's first-order `.hes` files: a query, `s.t.`, and equations over `int`, `bool`, `real` and datatypes";

/// How much of a text is searched for the head of an equation.
const SEARCHED: usize = 64 << 10;

/// Whether the query is followed by `s.t.` or `where` and the head of an equation. No other format has
/// `: bool =mu`, unless in a `%` comment.
pub fn is_hes(text: &str) -> bool {
    let start = &text[..text.floor_char_boundary(SEARCHED)];
    let tokens = if start.contains("=mu") || start.contains("=nu") {
        tokenize(start, Names::Current).tokens
    } else {
        Vec::new()
    };
    let mut first = tokens.split(|token| token.kind == Tok::Semicolon).next().unwrap_or_default().iter();
    let is_comment = |token: &Token| {
        let before = start[..usize::from(token.range.start())].trim_end_matches([' ', '\t', '\u{FEFF}']);
        &start[token.range] == "%" && (before.is_empty() || before.ends_with(['\n', '\r']))
    };
    first.find(|token| token.kind == Tok::Where || is_comment(token)).is_some_and(|token| token.kind == Tok::Where)
        && first
            .as_slice()
            .windows(2)
            .any(|pair| pair[0].kind == Tok::Sort(Sort::Bool) && matches!(pair[1].kind, Tok::Sign(_)))
}

/// The one problem of a higher-order file.
pub fn other_language(text: &str, tokens: &[Token]) -> Option<Problem> {
    let kind = |at: usize| tokens.get(at).map(|token| token.kind);
    let report =
        |range: TextRange, what: &str| Some(Problem::new(Code::OtherLanguage, range, format!("{what}; {READS}")));
    // The depth of the brackets since a `:`, while they hold only what a sort is made of.
    let mut in_sort: Option<usize> = None;
    for (at, token) in tokens.iter().enumerate() {
        let written = &text[token.range];
        match (token.kind, tokens.get(at + 1)) {
            (Tok::Operator(Operator::Mod(_)), Some(next))
                if matches!(&text[token.range.cover(next.range)], "%HES" | "%LTS")
                    && (at == 0 || matches!(kind(at - 1), Some(Tok::Dot | Tok::Semicolon))) =>
            {
                let range = token.range.cover(next.range);
                return report(range, &format!("`{}` starts a section of a higher-order HFL problem", &text[range]));
            }
            (Tok::Invalid, _) if written == "->" && in_sort.is_some() => {
                return report(token.range, "this sort of functions makes the system higher-order");
            }
            (Tok::Invalid, _)
                if matches!(written, "\\" | "λ")
                    && kind(at + 1) == Some(Tok::Name)
                    && matches!(kind(at + 2), Some(Tok::Dot | Tok::Colon)) =>
            {
                return report(token.range, "this lambda makes the system higher-order");
            }
            _ => {}
        }
        in_sort = match token.kind {
            Tok::Colon => Some(0),
            Tok::Sort(_) | Tok::Name => in_sort,
            Tok::Open => in_sort.map(|depth| depth + 1),
            Tok::Close => in_sort.and_then(|depth| depth.checked_sub(1)),
            _ => None,
        };
    }
    None
}
