//! Moves a selected subformula to a new equation.

use super::fresh;
use crate::formats::equations::db::{Db, language};
use crate::formats::equations::edits::write;
use crate::formats::equations::layout::{equation_count, item_at};
use crate::formats::equations::logic::polarity::{Polarity, of_place};
use crate::formats::equations::queries::graph::system;
use crate::formats::equations::queries::polarity::of_factor;
use crate::formats::equations::queries::rules::rules;
use crate::formats::equations::typed::{is_unclear, typed_equation};
use crate::gate::{Draft, Meaning};
use crate::reductions::Extraction;
use crate::results::Hover;
use crate::wording::shortened;
use fes_data::Revision;
use fes_flow::Guards;
use fes_syntax::ast::{Equation, Typed, Val};
use fes_syntax::{Kind, Node, TextRange, TextSize, Tok, tokenize};
use rustc_hash::FxHashSet;

/// A variable that reaches more equations than this is taken to need its guards.
const MOST_EXPLORED: usize = 64;

/// The subformula has to stay where it is.
struct IsGuard;

pub(super) fn extraction(db: &Db, selection: TextRange) -> Option<Extraction> {
    let (name, revision) = revision(db, selection)?.ok()?;
    let edits = write::edits(db, &revision, None).ok()?;
    let mention = tokenize(&edits.first()?.text).find(|token| edits[0].text[token.range()] == name)?;
    let occurrence = edits[0].range.start() + mention.start();
    Some(Extraction { name, draft: Draft::new(edits, Meaning::Revised(revision)), occurrence })
}

/// On the word `val` or a quantifier's: why that condition or that body cannot be extracted, if that is so.
pub(crate) fn guard_hover(db: &Db, offset: TextSize) -> Option<Hover> {
    let item = item_at(db, offset).filter(|item| item.is_small())?;
    let value = item.root()?.covering(offset - item.start);
    let (part, note) = match value.typed() {
        Typed::Val(_) => (value, "This condition is not extracted: pbessolve needs it here as a guard."),
        Typed::Binder(binder) => {
            (binder.body(), "This body is not extracted: pbessolve needs it here to end the search.")
        }
        _ => return None,
    };
    let word = value.tokens().first()?.range() + item.start;
    if !word.contains_inclusive(offset) || revision(db, part.range() + item.start)?.is_ok() {
        return None;
    }
    Some(Hover {
        range: word,
        code: shortened(&value.flat_text()),
        comment: String::new(),
        notes: vec![note.to_owned()],
    })
}

/// With the name of the new variable. Nothing if no subformula is selected.
fn revision(db: &Db, selection: TextRange) -> Option<Result<(String, Revision), IsGuard>> {
    // In Helix a cursor is a selection of one character.
    let item = item_at(db, selection.start())
        .filter(|item| selection.len() > TextSize::from(1) && item.range().contains_range(selection))?;
    let (position, selection) = (item.position?, item.relative(selection));
    selected(item.lowered.equation().filter(|_| !is_unclear(db, item))?.body(), selection)?;
    let operands = selected(Equation::cast(item.item().whole().root()?)?.body(), selection)?;
    let polarity = of_place(operands[0], &mut |factor| of_factor(db, factor));
    if polarity == Polarity::Unknown {
        return None;
    }
    let (old, spec) = (typed_equation(db, position).ok()?, rules(db).known());
    let name = fresh::namer(db, item.name().trim_end_matches(|last: char| last.is_ascii_digit())).numbered(item.name());
    let guards = Guards::new(&spec);
    let extraction = fes_flow::Extraction {
        spec: &spec,
        equation: &old,
        selected: operands[0].id()..operands[operands.len() - 1].ids().end,
        is_negated: polarity == Polarity::Negative,
        is_real: language(db).real,
        variable: (equation_count(db), &name),
        is_tame: &|variable| is_tame(db, &guards, variable),
    };
    let Some([left, new]) = extraction.equations() else { return Some(Err(IsGuard)) };
    let equations = vec![(position, left.into()), (equation_count(db), new.into())];
    Some(Ok((name, Revision { equations: [(position, equations)].into(), init: None })))
}

fn is_tame(db: &Db, guards: &Guards<'_>, variable: usize) -> bool {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![variable]);
    while let Some(next) = pending.pop() {
        if !seen.insert(next) {
            continue;
        }
        if seen.len() > MOST_EXPLORED || !typed_equation(db, next).is_ok_and(|own| guards.is_tame(&own)) {
            return false;
        }
        pending.extend(system(db).dependencies.successors(next));
    }
    true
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
