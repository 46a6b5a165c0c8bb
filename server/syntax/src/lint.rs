//! Problems in text that the parser reads all the same.

use crate::lexer::{is_reserved, lexemes, look_alike};
use crate::{Code, Dialect, Edit, Kind, Node, Problem, Tok, Token, Tree, around, offset};
use text_size::{TextRange, TextSize};

/// Enough to show the kind of mistake, also when a whole file is pasted from elsewhere.
const MAX_CHARACTER_PROBLEMS: usize = 1_000;

/// Looks at a part of a text. True if a name is misspelt, and so may be that of another equation.
pub(crate) fn characters(text: &str, part: TextRange, dialect: Dialect, problems: &mut Vec<Problem>) -> bool {
    let is_plain = |byte| matches!(byte, b'\t' | b'\n' | b'\r' | b' '..=b'?' | b'A'..=b'~');
    if text[part].bytes().fold(true, |all, byte| all & is_plain(byte)) {
        return false;
    }
    let mut is_misspelt = false;
    for (kind, range) in lexemes(&text[part]) {
        let range = range + part.start();
        let written = &text[range];
        let is_byte_order_mark = range.start() == TextSize::default() && written == "\u{FEFF}";
        if written.starts_with(['%', '"']) || is_byte_order_mark || problems.len() >= MAX_CHARACTER_PROBLEMS {
            continue;
        }
        for (index, character) in written.char_indices() {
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
                let place = TextRange::at(range.start() + offset(index), TextSize::of(character));
                let problem = Problem::new(Code::LookAlike, place, message);
                problems.push(with_word(problem, meant, text));
                is_misspelt |= kind == Some(Tok::Name);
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
    is_misspelt
}

/// Adds a fix that replaces the range, and keeps a keyword apart from the name after it.
fn with_word(problem: Problem, word: &str, text: &str) -> Problem {
    let runs_on = Tok::keyword(word).is_some() && around(text, problem.range).1.starts_with(crate::is_name_char);
    let mut problem = problem.with_replacement(word);
    problem.fixes[0].edits[0].text.push_str(if runs_on { " " } else { "" });
    problem
}

pub(crate) fn tree(tree: &Tree, dialect: Dialect, problems: &mut Vec<Problem>) {
    let Some(root) = tree.root() else { return };
    let last = tree.tokens()[tree.tokens().len() - 1];
    if dialect == Dialect::Mcrl2 && last.kind != Tok::Semicolon {
        let what = if root.kind() == Kind::Init { "`init`" } else { "the equation" };
        let problem = Problem::new(Code::Syntax, last.range(), format!("expected `;` to end {what}"));
        problems.push(problem.with_fix("Add `;`", vec![Edit::insert(last.end(), ";")]));
    }
    let mut has_sum = false;
    for node in root.descendants() {
        match node.kind() {
            Kind::Binder => {
                problems.extend(cut_short(node));
                // A generated equation has dozens.
                if dialect == Dialect::Mcrl2 && node.operator() == Tok::Sum && !std::mem::replace(&mut has_sum, true) {
                    problems.push(sum_as_sup(node));
                }
            }
            Kind::Name | Kind::SortName if dialect == Dialect::Mcrl2 && is_reserved(node.text()) => {
                let message = format!("expected a name, found `{}`, which is a keyword in mCRL2", node.text());
                problems.push(Problem::new(Code::Syntax, node.range(), message));
            }
            Kind::Modality if dialect == Dialect::Mcrl2 => {
                let range =
                    TextRange::new(node.range().start(), tree.tokens()[node.first_child().token_indices().end].end());
                let message = "mCRL2 does not read modalities in an equation system: name the file *.fes";
                problems.push(Problem::new(Code::PaperNotation, range, message));
            }
            Kind::Label => problems.extend(computed_action(node)),
            Kind::Binary if node.is_formula() && node.operator() == Tok::Star => {
                if let Some(second) = node.children().filter(|factor| factor.kind() != Kind::Val).nth(1) {
                    problems.push(Problem::new(
                        Code::Syntax,
                        second.range(),
                        "expected `val(…)`: one side of `*` must be a constant",
                    ));
                } else {
                    problems.extend(ambiguous_product(node));
                }
            }
            _ => {}
        }
    }
}

/// An action is matched as text, so a variable or a sum in it would silently match nothing.
fn computed_action(action: Node<'_>) -> Option<Problem> {
    use Tok::*;
    let data = action.tokens().windows(2).skip_while(|pair| pair[0].kind != Open);
    let mut data = data.map(|pair| (pair[0].kind, pair[1], &action.tree().text()[pair[1].range()])).peekable();
    let variables = data.peek().map(|_| action.scope())?;
    let (_, token, written) = data.find(|&(before, token, written)| match token.kind {
        Name => before != Bar && variables.iter().any(|variable| variable.text() == written),
        Minus => !before.is_opening() && before != Comma,
        Number | True | False | Comma | Colon | Slash | Bar => false,
        other => !other.is_opening() && !other.is_closing(),
    })?;
    let message = format!(
        "an action is matched as it is written, so `{written}` is not evaluated: write the value, with one modality for each"
    );
    Some(Problem::new(Code::Syntax, token.range(), message))
}

fn sum_as_sup(sum: Node<'_>) -> Problem {
    let message = "`txt2pres` of mCRL2 202607 reads every `sum` as `sup`, so `pressolve` may find another value for \
        this text: write the sum out with `+`, or give it the file that `lps2pres` compiles";
    Problem::new(Code::SumAsSup, sum.tree().tokens()[sum.token_indices().start].range(), message)
}

/// A real product that `txt2pres` can read in two ways with the same value, and so refuses.
fn ambiguous_product(product: Node<'_>) -> Option<Problem> {
    let is_product = |node: Node<'_>| node.kind() == Kind::Binary && node.operator() == Tok::Star;
    let last = product.last_child();
    let is_ambiguous = match last.kind() {
        // A minus before the product makes its first operand no factor.
        Kind::Val => {
            product.children().all(|operand| operand.kind() == Kind::Val)
                && product.parent().is_none_or(|parent| parent.kind() != Kind::Unary)
        }
        Kind::Binder => is_product(last.last_child()) && last.last_child().last_child().kind() == Kind::Val,
        _ => false,
    };
    let message = "`txt2pres` refuses this product as ambiguous, since either side could be the factor: bracket one";
    let problem = is_ambiguous.then(|| Problem::new(Code::AmbiguousProduct, product.range(), message))?;
    Some(problem.with_fix("Bracket the last operand", Edit::wrap(last.range(), "(")))
}

/// Warns of a binder that is followed by an operator, which a reader takes to be in its scope.
fn cut_short(binder: Node<'_>) -> Option<Problem> {
    let tree = binder.tree();
    let next = tree.tokens().get(binder.token_indices().end)?;
    binder.following_operator()?;
    let operation = binder.parent().filter(|parent| parent.kind() != Kind::Binder)?;
    let written = |token: Token| &tree.text()[token.range()];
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
            Edit::wrap(TextRange::new(binder.range().start(), widest.range().end()), "("),
        );
    Some(problem)
}
