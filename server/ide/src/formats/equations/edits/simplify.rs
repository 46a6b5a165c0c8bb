//! Simplifies the text of a right-hand side.

use super::print::Printer;
use super::quantifiers::{can_narrow, narrowing, one_point};
use super::rewrite::{replace, spaced};
use super::spelling::Spellings;
use super::study::study;
use crate::formats::equations::db::{Db, File, language};
use crate::formats::equations::layout::{Located, equation};
use crate::formats::equations::logic::proposition::Proposition;
use crate::formats::equations::logic::reduce::Reducer;
use crate::formats::equations::problems::has_error;
use crate::formats::equations::queries::check::item_check;
use crate::formats::equations::queries::data::{Tables, data_names};
use crate::formats::equations::queries::names::names;
use crate::formats::equations::queries::rules::rules;
use fes_data::{Builtin, Purpose, Sort, Use};
use fes_syntax::ast::{Binder, Declaration, Equation, Unary};
use fes_syntax::{Code, Edit, Item, Kind, Level, Node, Problem, TextRange, Tok, apply_edits, around, trimmed};
use rustc_hash::FxHashSet;

/// One step can make room for another, and a round takes one variable of a quantifier.
const MAX_ROUNDS: usize = 16;
/// A longer equation is not rewritten to find out whether that changes it.
const TRIED_SIZE: usize = 16 << 10;

#[salsa::tracked(returns(copy))]
fn can_change(db: &dyn salsa::Database, _: File, position: usize) -> bool {
    let equation = equation(db, position);
    let Some(root) = equation.lowered.equation().filter(|_| !has_error(db, equation)) else { return false };
    if equation.text().len() <= TRIED_SIZE {
        return edit(db, equation).is_some();
    }
    let is_minus = |node: Node<'_>| node.kind() == Kind::Unary && node.is_formula() && node.operator() == Tok::Minus;
    item_check(db, equation.source).has_idle_part
        || root.descendants().filter_map(Unary::cast).any(|minus| {
            let operand = minus.operand().ungrouped();
            is_minus(*minus) && (is_minus(operand) || operand.kind() == Kind::Boolean)
        })
        || !reduced(db, root).fills(root.body())
        || can_narrow(*root, 4 * TRIED_SIZE)
}

pub(crate) fn is_possible(db: &Db, equation: Located<'_>) -> bool {
    equation.position.is_some_and(|position| can_change(db, File::get(db), position))
}

pub(crate) fn edit(db: &Db, equation: Located<'_>) -> Option<Edit> {
    let body = equation.lowered.equation().filter(|_| !has_error(db, equation))?.body();
    let mut simplified: Option<Item> = None;
    for _ in 0..MAX_ROUNDS {
        let mut has_changed = false;
        for step in [double_negations, connectives, closed_terms, unused_variables, one_point, narrowing] {
            let item = simplified.as_ref().unwrap_or(equation.item());
            let edits = step(db, equation, Equation::cast(item.whole().root()?)?);
            if !edits.is_empty() {
                (simplified, has_changed) = (Some(edited(db, item, edits)), true);
            }
        }
        if !has_changed {
            break;
        }
    }
    let mut item = simplified?;
    // Taking a minus away can leave a product that mCRL2 refuses.
    let products = item.problems().iter().filter(|problem| problem.code == Code::AmbiguousProduct);
    let brackets: Vec<Edit> = products.flat_map(|problem| problem.fixes[0].edits.clone()).collect();
    if !brackets.is_empty() {
        item = edited(db, &item, brackets);
    }
    let root = Equation::cast(item.whole().root().filter(|_| !item.is_damaged())?)?;
    if Tables::of(db).check(Purpose::Terms, *root).problems.iter().any(Problem::is_error) {
        return None;
    }
    // A parameter that a value would capture gets another name, which is more than a simplification.
    let parameters = |root: Equation<'_>| root.parameters().map(Node::flat_text);
    (parameters(root) == parameters(equation.lowered.equation()?)).then_some(())?;
    trimmed(body.text(), replace(db, equation, body.range(), root.body().text().to_owned()))
}

/// No edit joins two words, such as a name and an `in` or a `whr` after it.
fn edited(db: &Db, item: &Item, mut edits: Vec<Edit>) -> Item {
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let mut joined: Vec<Edit> = Vec::new();
    for edit in edits {
        match joined.last_mut().filter(|last| last.range.end() == edit.range.start()) {
            Some(last) => {
                *last =
                    Edit::replace(last.range.cover(edit.range), spaced("", last.text.clone(), &edit.text) + &edit.text)
            }
            None => joined.push(edit),
        }
    }
    for edit in &mut joined {
        let (before, after) = around(item.text(), edit.range);
        edit.text = spaced(before, std::mem::take(&mut edit.text), after);
    }
    Item::parse(apply_edits(item.text(), &joined), language(db))
}

fn reduced<'a>(db: &Db, root: Equation<'a>) -> Proposition<'a> {
    let bound: FxHashSet<&str> = root.references().into_iter().filter_map(|(_, binder)| Some(binder?.text())).collect();
    let is_data = |name: &str| names(db).get(name).is_none() && (bound.contains(name) || data_names(db).contains(name));
    Reducer::new(language(db).real, true, &is_data).reduce(root.body())
}

fn connectives(db: &Db, original: Located<'_>, root: Equation<'_>) -> Vec<Edit> {
    let (body, reduced) = (root.body(), reduced(db, root));
    let print = || Edit::replace(body.range(), format!("{} ", reduced.print(body, &|token| original.spell(token))));
    (!reduced.fills(body)).then(print).into_iter().collect()
}

/// `!!b` and `!true` in data, and `--X` in a real formula. The outermost are taken first.
fn double_negations<'a>(db: &Db, original: Located<'_>, root: Equation<'a>) -> Vec<Edit> {
    let mut uses = None;
    let mut negated = |node: Node<'a>| {
        let negation =
            Unary::cast(node).filter(|_| node.operator() == if node.is_formula() { Tok::Minus } else { Tok::Not })?;
        // The complement of a finite set has another sort than the set.
        let mut is_boolean = || {
            let uses = uses.get_or_insert_with(|| Tables::of(db).check(Purpose::Uses, *root).uses);
            let used = uses
                .binary_search_by_key(&node.range().start(), |(range, _)| range.start())
                .map(|index| &uses[index].1);
            matches!(used, Ok(Use::Builtin(Builtin::Not, Sort::Function(_, result))) if **result == Sort::Bool)
        };
        (node.is_formula() || is_boolean()).then(|| negation.operand().ungrouped())
    };
    let mut edits: Vec<Edit> = Vec::new();
    for node in root.descendants() {
        let may_be_idle = |unary: Unary<'_>| matches!(unary.operand().ungrouped().kind(), Kind::Unary | Kind::Boolean);
        if !Unary::cast(node).is_some_and(may_be_idle)
            || edits.last().is_some_and(|edit| node.range().start() < edit.range.end())
        {
            continue;
        }
        let mut rest = node;
        while let Some(inner) = negated(rest).and_then(&mut negated) {
            rest = inner;
        }
        if rest != node {
            edits
                .push(Edit::replace(node.range(), Level::of(rest).fit(rest.text().to_owned(), Level::needed_at(node))));
        } else if let Some(constant) = negated(node).filter(|operand| operand.kind() == Kind::Boolean) {
            let opposite = if constant.operator() == Tok::True { Tok::False } else { Tok::True };
            edits.push(Edit::replace(node.range(), original.spell(opposite)));
        }
    }
    edits
}

/// Data without variables, an `if` on a constant, and what those decide.
fn closed_terms(db: &Db, original: Located<'_>, root: Equation<'_>) -> Vec<Edit> {
    let rewritten = || {
        let (spec, tables) = (rules(db).spec().filter(|_| !original.lowered.is_plain)?, Tables::of(db));
        let checked = Some(tables.check(Purpose::Terms, *root))
            .filter(|checked| !checked.problems.iter().any(Problem::is_error))?;
        let spellings = Spellings::new(tables, language(db), [root.text()].into_iter());
        let poll = || db.unwind_if_revision_cancelled();
        let (rewrite, spellings) =
            study(spec, &checked.value, spellings, &|_| None, &poll, |study, body| study.evaluated(body))?;
        let mut printer = Printer::new(db, original, *root, &spellings, &[]);
        printer.only_shortens = true;
        printer.item(None, &[], &rewrite).filter(|_| !printer.has_failed)
    };
    rewritten().map(|text| Edit::replace(root.range(), text)).into_iter().collect()
}

fn unused_variables(_: &Db, _: Located<'_>, root: Equation<'_>) -> Vec<Edit> {
    let used: FxHashSet<usize> = root.references().into_iter().filter_map(|(_, binder)| Some(binder?.id())).collect();
    let quantifiers = root
        .descendants()
        .filter_map(Binder::cast)
        .filter(|binder| !matches!(binder.operator(), Tok::Lambda | Tok::Sum));
    let mut edits = Vec::new();
    for binder in quantifiers.filter(|binder| binder.declared().any(|(name, _)| !used.contains(&name.id()))) {
        let remaining = |declaration: Declaration<'_>| {
            let kept = declaration.declared().map(|(name, _)| name).filter(|name| used.contains(&name.id()));
            let kept: Vec<&str> = kept.map(Node::text).collect();
            (!kept.is_empty()).then(|| format!("{}: {}", kept.join(", "), declaration.sort().text()))
        };
        let declarations: Vec<String> =
            binder.variables().children().filter_map(Declaration::cast).filter_map(remaining).collect();
        if !declarations.is_empty() {
            edits.push(Edit::replace(binder.variables().range(), declarations.join(", ")));
            continue;
        }
        // The body mostly fits in the binder's place. Brackets around it may no longer be needed.
        let (body, level, needed) = (binder.body().range(), Level::of(binder.body()), Level::needed_at(*binder));
        let head = TextRange::new(binder.range().start(), body.start());
        match binder
            .parent()
            .filter(|&group| group.kind() == Kind::Group && level >= Level::needed_at(group).max(Level::Or))
        {
            Some(group) => edits.extend([
                Edit::delete(group.range().start(), body.start()),
                Edit::delete(body.end(), group.range().end()),
            ]),
            None if level < needed.max(Level::Prefix) && needed > Level::Binder => {
                edits.extend([Edit::replace(head, "("), Edit::insert(body.end(), ")")])
            }
            None => edits.push(Edit::replace(head, "")),
        }
    }
    edits
}
