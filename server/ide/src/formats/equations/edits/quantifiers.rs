//! Simplifies quantifiers: the one-point rule, and narrowing a scope.

use super::capture::data_references;
use super::comments::append;
use super::exact::Exact;
use super::print::{Change, Printer, Text, by_names};
use super::spelling::Spellings;
use crate::formats::equations::db::{Db, language};
use crate::formats::equations::layout::Located;
use crate::formats::equations::queries::data::Tables;
use fes_data::NaturalSorts;
use fes_flow::Rewrite;
use fes_syntax::ast::{Binder, Equation, Instance, Typed};
use fes_syntax::{Edit, Kind, Level, Node, TextRange, Tok, tokenize};
use rustc_hash::FxHashMap;

/// The quantifiers at or below a node, each with whether it is existential.
fn quantifiers(root: Node<'_>) -> impl Iterator<Item = (Binder<'_>, bool)> {
    root.descendants().filter_map(Binder::cast).filter_map(|binder| match binder.operator() {
        Tok::Exists | Tok::Sup => Some((binder, true)),
        Tok::Forall | Tok::Inf => Some((binder, false)),
        _ => None,
    })
}

/// The comparisons whose sides must be equal for an expression to differ from the opposite of `truth`.
fn equalities<'a>(node: Node<'a>, truth: bool, found: &mut Vec<Node<'a>>) {
    let node = node.ungrouped();
    match (node.typed(), node.operator(), truth) {
        (Typed::Val(value), ..) => equalities(value.data(), truth, found),
        (Typed::Unary(negation), Tok::Not, _) => equalities(negation.operand(), !truth, found),
        (Typed::Binary(_), Tok::And, true) | (Typed::Binary(_), Tok::Or, false) => {
            node.children().for_each(|operand| equalities(operand, truth, found));
        }
        (Typed::Binary(implication), Tok::Implies, false) => {
            equalities(implication.left(), true, found);
            equalities(implication.right(), false, found);
        }
        (Typed::Binary(_), Tok::Equal, true) | (Typed::Binary(_), Tok::NotEqual, false) => found.push(node),
        (Typed::Binder(inner), Tok::Forall | Tok::Exists | Tok::Inf | Tok::Sup, _) => {
            equalities(inner.body(), truth, found)
        }
        _ => {}
    }
}

/// `exists n: Nat. val(n == e) && X(n)` becomes `val(true) && X(e)`, for one variable of each outermost quantifier that has one.
pub(super) fn one_point(db: &Db, original: Located<'_>, root: Equation<'_>) -> Vec<Edit> {
    let (tables, mut points) = (Tables::of(db), Vec::new());
    let mut context = None;
    for (binder, is_existential) in quantifiers(*root) {
        let mut found = Vec::new();
        if points.last().is_none_or(|&(outer, ..): &(Binder<'_>, _, _, _)| !outer.contains(*binder)) {
            equalities(binder.body(), is_existential, &mut found);
        }
        if found.is_empty() {
            continue;
        }
        let (declared_by, natural) = context.get_or_insert_with(|| {
            let references = data_references(db, *root).into_iter().map(|(name, variable)| (name.id(), variable));
            (references.collect::<FxHashMap<usize, Node<'_>>>(), NaturalSorts::new(tables.declarations, *root))
        });
        let sides = found.into_iter().flat_map(|equality| {
            let sides: Vec<Node<'_>> = equality.children().map(Node::ungrouped).collect();
            [(equality, sides[0], sides[1]), (equality, sides[1], sides[0])]
        });
        let mut candidates = sides.filter_map(|(equality, name, value)| {
            let variable = *declared_by.get(&name.id()).filter(|&&variable| binder.variables().contains(variable))?;
            let is_outer =
                |used: &Node<'_>| *used != variable && (!binder.body().contains(*used) || value.contains(*used));
            let is_independent = value.descendants().filter_map(|part| declared_by.get(&part.id())).all(is_outer);
            let sort = tables.declarations.sort(variable.written_sort()?);
            let fits = natural.of(value).is_some_and(|own| own != fes_data::Sort::Unknown && own.widens_to(&sort));
            (is_independent && fits).then_some((binder, variable, equality, value))
        });
        points.extend(candidates.next());
    }
    let Some((declared_by, _)) = context.filter(|_| !points.is_empty()) else { return Vec::new() };
    let mut spellings = Spellings::new(tables, language(db), [root.text()].into_iter());
    let mut exact = Exact::new(tables, *root, spellings.spare_name.clone());
    let mut chosen: FxHashMap<usize, Rewrite> = FxHashMap::default();
    let mut replaced = Vec::new();
    for &(_, variable, equality, value) in &points {
        let Some(sort) = variable.written_sort().map(|sort| tables.declarations.sort(sort)) else { continue };
        replaced.push((variable, Rewrite::Constant(spellings.add_open(&mut exact, value, &sort))));
        chosen.insert(variable.id(), replaced[replaced.len() - 1].1.clone());
        chosen.insert(equality.id(), Rewrite::Truth(equality.operator() == Tok::Equal));
    }
    let is_predicate = |node| Instance::cast(node).is_some_and(|own| !Printer::is_data(tables, own));
    let choose =
        |node: Node<'_>| chosen.get(&declared_by.get(&node.id()).map_or(node.id(), |variable| variable.id())).cloned();
    let rewrite = by_names(root.body(), &is_predicate, &choose);
    let written = Printer::new(db, original, *root, &spellings, &replaced).item(None, &[], &rewrite);
    written.map(|text| Edit::replace(root.range(), text)).into_iter().collect()
}

/// The operands of a quantifier's body that can stand outside it, if there are such and others.
fn independent<'a>(binder: Binder<'a>) -> Option<Vec<(Node<'a>, bool)>> {
    let (body, names) = (binder.body().ungrouped(), binder.declared().map(|(name, _)| name.text()).collect::<Vec<_>>());
    let is_implication = body.operator() == Tok::Implies;
    (body.kind() == Kind::Binary && (is_implication || matches!(body.operator(), Tok::And | Tok::Or))).then_some(())?;
    // By the words, which a hole has too.
    let is_free =
        |operand: Node<'_>| tokenize(operand.text()).all(|token| !names.contains(&&operand.text()[token.range()]));
    let operands: Vec<(Node<'a>, bool)> = body.children().map(|operand| (operand, is_free(operand))).collect();
    let is_mixed = operands.iter().any(|(_, is_free)| *is_free) && operands.iter().any(|(_, is_free)| !is_free);
    (is_mixed && (!is_implication || operands[0].1)).then_some(operands)
}

/// It reads no more than `room` bytes.
pub(super) fn can_narrow(root: Node<'_>, mut room: usize) -> bool {
    let affordable = quantifiers(root)
        .filter(|(binder, _)| room.checked_sub(binder.text().len()).inspect(|&left| room = left).is_some());
    affordable.into_iter().any(|(binder, _)| independent(binder).is_some())
}

/// `forall n: Nat. Y || X(n)` becomes `Y || (forall n: Nat. X(n))`. The outermost are taken first.
pub(super) fn narrowing(db: &Db, original: Located<'_>, root: Equation<'_>) -> Vec<Edit> {
    let (mut edits, spellings) = (Vec::<Edit>::new(), Spellings::none(db));
    let printer = Printer::verbatim(db, original, *root, &spellings);
    for (binder, _) in quantifiers(*root) {
        let is_outermost = edits.last().is_none_or(|edit| edit.range.end() <= binder.range().start());
        let Some(operands) = is_outermost.then(|| independent(binder)).flatten() else { continue };
        let (body, first) = (binder.body().ungrouped(), operands.iter().position(|(_, is_free)| !is_free));
        let bound: Vec<Text> =
            operands.iter().filter(|(_, is_free)| !is_free).map(|&(operand, _)| printer.as_it_is(operand)).collect();
        let level = Level::of_operator(body.operator(), body.is_formula()).unwrap_or(Level::Where);
        let needed = if bound.len() == 1 { Level::Binder } else { level };
        let mut inner = printer.copy(TextRange::new(binder.range().start(), binder.body().range().start()));
        let operator = format!(" {} ", &root.tree().text()[body.keyword().range()]);
        append(&mut inner, &bound.into_iter().map(|operand| operand.fit(needed)).collect::<Vec<_>>().join(&operator));
        let changes = operands.iter().enumerate().map(|(index, &(operand, is_free))| match is_free {
            true if Level::of(operand) == Level::Binder => (operand, Change::Written(format!("({})", operand.text()))),
            true => (operand, Change::Kept),
            false if Some(index) == first => (operand, Change::Written(format!("({inner})"))),
            false => (operand, Change::Moved),
        });
        let text = printer.in_place_of(
            binder.body(),
            body.range(),
            Text { text: printer.splice(body.range(), changes.collect()), level },
        );
        // Brackets that were there for the quantifier go if the operands need none.
        let group = binder.parent().filter(|&group| group.kind() == Kind::Group && level >= Level::needed_at(group));
        let place = group.unwrap_or(*binder);
        edits.push(Edit::replace(
            place.range(),
            printer.in_place_of(place, binder.range(), text).fit(Level::needed_at(place)),
        ));
    }
    edits
}
