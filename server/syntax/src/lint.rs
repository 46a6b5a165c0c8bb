//! Problems in text that the parser reads all the same.

use crate::lexer::{is_reserved, look_alike, pieces};
use crate::{Code, Dialect, Edit, Item, ItemKind, Kind, Node, Problem, Tok, Token};

/// Enough to show the kind of mistake, also when a whole file is pasted from elsewhere.
const MAX_CHARACTER_PROBLEMS: usize = 1_000;

pub(crate) fn characters(text: &str, dialect: Dialect) -> Vec<Problem> {
    let mut problems = Vec::new();
    if text.bytes().all(|byte| matches!(byte, b'\t' | b'\n' | b'\r' | b' '..=b'?' | b'A'..=b'~')) {
        return problems;
    }
    for (kind, range) in pieces(text) {
        let written = &text[range.clone()];
        let is_byte_order_mark = range.start == 0 && written == "\u{FEFF}";
        if written.starts_with(['%', '"']) || is_byte_order_mark || problems.len() >= MAX_CHARACTER_PROBLEMS {
            continue;
        }
        for (offset, character) in written.char_indices() {
            if let Some((what, ascii)) = look_alike(character) {
                let in_paper =
                    |kind: &Tok| dialect == Dialect::Paper && matches!(kind, Tok::Mu | Tok::Nu | Tok::Implies);
                let meant = kind.filter(in_paper).map_or(ascii, Tok::paper_spelling);
                let advice = match meant {
                    "" => "remove it".to_owned(),
                    " " => "write a plain space".to_owned(),
                    _ => format!("write `{meant}`"),
                };
                let message =
                    format!("this is {what} (U+{:04X}), as pasted from a PDF: {advice}", u32::from(character));
                let start = range.start + offset;
                let problem = Problem::new(Code::LookAlike, start..start + character.len_utf8(), message);
                problems.push(with_word(problem, meant, text));
            }
        }
        match kind {
            Some(Tok::Name) if written.contains('@') => {
                let message = format!("`{written}` has an `@`: mCRL2 generates such names, but cannot read them");
                problems.push(Problem::new(Code::GeneratedName, range, message));
            }
            Some(kind) if dialect == Dialect::Mcrl2 && !written.is_ascii() && written == kind.paper_spelling() => {
                let ascii = kind.spelling();
                let message = format!("mCRL2 does not read `{written}`: write `{ascii}`, or name the file *.fes");
                problems.push(with_word(Problem::new(Code::PaperNotation, range, message), ascii, text));
            }
            _ => {}
        }
    }
    problems
}

/// Adds a fix that replaces the range, and keeps a keyword apart from the name after it.
fn with_word(problem: Problem, word: &str, text: &str) -> Problem {
    let runs_on = Tok::keyword(word).is_some() && text[problem.range.end..].starts_with(crate::is_name_char);
    let mut problem = problem.with_replacement(word);
    problem.fixes[0].edits[0].text.push_str(if runs_on { " " } else { "" });
    problem
}

pub(crate) fn is_within_name(problem: &Problem, tokens: &[Token]) -> bool {
    let index = tokens.partition_point(|token| token.end() <= problem.range.start);
    problem.code == Code::LookAlike
        && tokens.get(index).is_some_and(|token| token.kind == Tok::Name && token.start() <= problem.range.start)
}

pub(crate) fn tree(item: &Item, dialect: Dialect, problems: &mut Vec<Problem>) {
    let Some(root) = item.root() else { return };
    let last = item.tokens()[item.tokens().len() - 1];
    if dialect == Dialect::Mcrl2 && last.kind != Tok::Semicolon {
        let what = if item.kind() == ItemKind::Init { "`init`" } else { "the equation" };
        let problem = Problem::new(Code::Syntax, last.range(), format!("expected `;` to end {what}"));
        problems.push(problem.with_fix("Add `;`", vec![Edit::insert(last.end(), ";")]));
    }
    for node in root.descendants() {
        match node.kind() {
            Kind::Binder => problems.extend(cut_short(node)),
            Kind::Name | Kind::SortName if dialect == Dialect::Mcrl2 && is_reserved(node.text()) => {
                let message = format!("expected a name, found `{}`, which is a keyword in mCRL2", node.text());
                problems.push(Problem::new(Code::Syntax, node.range(), message));
            }
            Kind::Modality if dialect == Dialect::Mcrl2 => {
                let range = node.range().start..node.tokens()[2].end();
                let message = "mCRL2 does not read modalities in an equation system: name the file *.fes";
                problems.push(Problem::new(Code::PaperNotation, range, message));
            }
            Kind::Binary if node.is_formula() && node.operator() == Tok::Star => {
                if let Some(second) = node.children().filter(|factor| factor.kind() != Kind::Val).nth(1) {
                    problems.push(Problem::new(
                        Code::Syntax,
                        second.range(),
                        "expected `val(…)`: one side of `*` must be a constant",
                    ));
                }
            }
            _ => {}
        }
    }
}

/// Warns of a binder that is followed by an operator, which a reader takes to be in its scope.
fn cut_short(binder: Node<'_>) -> Option<Problem> {
    let item = binder.item();
    let next = item.tokens().get(binder.token_indices().end)?;
    binder.following_operator()?;
    let operation = binder.parent().filter(|parent| parent.kind() != Kind::Binder)?;
    let written = |token: Token| &item.text()[token.range()];
    let (keyword, stop) = (written(binder.keyword()), written(*next));
    let operator = if operation.kind() == Kind::Modality {
        "a modality".to_owned()
    } else {
        format!("`{}`", written(operation.keyword()))
    };
    let message =
        format!("this `{keyword}` ends before the `{stop}` that follows, because it is an operand of {operator}");
    let is_operation =
        |node: &Node<'_>| matches!(node.kind(), Kind::Binary | Kind::Unary | Kind::Binder | Kind::Modality);
    let widest = binder.ancestors().take_while(is_operation).last()?;
    let problem = Problem::new(Code::QuantifierScope, binder.range(), message)
        .with_related(next.range(), format!("outside the `{keyword}`"))
        .with_fix("Add the brackets that mCRL2 assumes", Edit::wrap(binder.range(), "("))
        .with_fix(
            format!("Extend the `{keyword}` over the `{stop}` (changes the meaning)"),
            Edit::wrap(binder.range().start..widest.range().end, "("),
        );
    Some(problem)
}
