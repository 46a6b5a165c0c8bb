//! Moves a selected subformula to a new equation.

use super::fresh::{NewEquations, separator};
use crate::formats::equations::db::{Db, language};
use crate::formats::equations::edits::capture::data_references;
use crate::formats::equations::edits::print::Printer;
use crate::formats::equations::edits::reorder::unit_range;
use crate::formats::equations::edits::rewrite::spaced;
use crate::formats::equations::edits::spelling::Spellings;
use crate::formats::equations::layout::{Located, item_at, line_ending, next};
use crate::formats::equations::logic::polarity::{Polarity, of_place};
use crate::formats::equations::problems::has_error;
use crate::formats::equations::queries::polarity::of_factor;
use crate::reductions::Extraction;
use fes_syntax::ast::{Equation, Val};
use fes_syntax::{Edit, Kind, Level, Node, TextRange, TextSize, Tok, around, offset};

pub(super) fn extraction(db: &Db, selection: TextRange) -> Option<Extraction> {
    // In Helix a cursor is a selection of one character.
    let item = item_at(db, selection.start())
        .filter(|item| selection.len() > TextSize::from(1) && item.range().contains_range(selection))?;
    let selection = item.relative(selection);
    selected(item.lowered.equation().filter(|_| !has_error(db, item))?.body(), selection)?;
    let tree = item.item().opened(selection);
    let root = Equation::cast(tree.root()?)?;
    let operands = selected(root.body(), selection)?;
    let (first, range) = (operands[0], operands[0].range().cover(operands[operands.len() - 1].range()));
    let negation = match of_place(first, &mut |factor| of_factor(db, factor)) {
        Polarity::Positive => "",
        Polarity::Negative if language(db).real => "-",
        Polarity::Negative => item.spell(Tok::Not),
        Polarity::Unknown => return None,
    };
    let stem = item.name().trim_end_matches(|character: char| character.is_ascii_digit());
    let name = NewEquations::new(db, stem).take((1..).map(|number| format!("{stem}{number}")));
    let spellings = Spellings::none(db);
    let printer = Printer::new(db, item, *root, &spellings, &[]);
    let is_free = |&(name, variable): &(Node<'_>, Node<'_>)| {
        range.contains_range(name.range()) && !range.contains_range(variable.range())
    };
    let mut free: Vec<Node<'_>> =
        data_references(db, *root).into_iter().filter(is_free).map(|(_, variable)| variable).collect();
    free.sort_by_key(|variable| variable.id());
    free.dedup();
    let list = |each: &dyn Fn(Node<'_>) -> String| match free
        .iter()
        .map(|&variable| each(variable))
        .collect::<Vec<_>>()
        .join(", ")
    {
        list if list.is_empty() => list,
        list => format!("({list})"),
    };
    let parameters = list(&|variable| {
        format!("{}: {}", variable.text(), variable.written_sort().map(Node::flat_text).unwrap_or_default())
    });
    let body = match (&operands[..], negation) {
        ([only], "") => printer.as_it_is(*only).text,
        ([only], _) => negation.to_owned() + &printer.as_it_is(*only).fit(Level::Value),
        (_, "") => printer.copy(range),
        _ => format!("{negation}({})", printer.copy(range)),
    };
    // A real minus is as weak as a product.
    let opening = if negation == "-" { "(-" } else { negation };
    let call = format!(
        "{opening}{name}{}{}",
        list(&|variable| variable.text().to_owned()),
        if negation == "-" { ")" } else { "" }
    );
    let (before, after) = around(item.text(), range);
    let call = spaced(before, call, after);
    let occurrence = item.start + range.start() + offset(call.find(&name)?);
    let sign = &item.text()[item.keyword_range() - item.start];
    let end = if root.tokens().last()?.kind == Tok::Semicolon { ";" } else { "" };
    let edits = vec![
        Edit::replace(range + item.start, call),
        below(db, item, &format!("{sign} {name}{parameters} = {body}{end}")),
    ];
    Some(Extraction { name, edits, occurrence })
}

fn below(db: &Db, item: Located<'_>, equation: &str) -> Edit {
    let end = unit_range(db, item).end();
    let follows_comment = end > item.code_range().end();
    let before = Some(separator(db, item))
        .filter(|blank| blank != " " || !follows_comment)
        .unwrap_or_else(|| line_ending(db).to_owned());
    let after = if end == item.range().end() && next(db, item).is_some() { " " } else { "" };
    Edit::insert(end, format!("{before}{equation}{after}"))
}

/// The formula, or the neighbouring operands of one chain, whose tokens are just those of a selection.
fn selected(body: Node<'_>, selection: TextRange) -> Option<Vec<Node<'_>>> {
    let tokens = body.tree().tokens();
    let first = tokens.partition_point(|token| token.end() <= selection.start());
    let end = tokens.partition_point(|token| token.start() < selection.end());
    // A selection up to the end of the line takes the `;` along.
    let end = end - usize::from(end > first && tokens[end - 1].kind == Tok::Semicolon);
    let covers =
        |node: &Node<'_>| node.is_formula() && node.token_indices().start <= first && end <= node.token_indices().end;
    let is_whole = first < end && selection.contains_range(tokens[first].range().cover(tokens[end - 1].range()));
    let node =
        std::iter::successors(Some(body).filter(|body| is_whole && covers(body)), |node| node.children().find(covers))
            .last()?;
    if node.token_indices() == (first..end) {
        return Val::cast(node).is_none_or(|value| !value.is_factor()).then(|| vec![node]);
    }
    let is_inside = |part: &Node<'_>| first <= part.token_indices().start && part.token_indices().end <= end;
    let operands: Vec<Node<'_>> = node.children().filter(is_inside).collect();
    let is_chain = node.kind() == Kind::Binary && matches!(node.operator(), Tok::And | Tok::Or | Tok::Plus);
    (is_chain && operands.first()?.token_indices().start == first && operands.last()?.token_indices().end == end)
        .then_some(operands)
}
