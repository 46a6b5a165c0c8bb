//! Simplify a right-hand side: constants, double negation, absorption, atoms that make no
//! difference, and bound variables that are not used.
//!
//! ```text
//! mu X = Y || (Y && X);   =>   mu X = Y;
//! ```

use super::rewrite::{replace, trimmed};
use super::{Action, ActionKind, Context};
use crate::logic::reduce::Reducer;
use crate::queries::data::{check, data_names};
use crate::queries::names::names;
use fes_data::{Builtin, Sort, Use};
use fes_syntax::{Edit, Item, Kind, Level, Node, Tok, apply_edits};
use rustc_hash::FxHashSet;

/// One step can make room for another. Real formulas need two rounds.
const MAX_ROUNDS: usize = 8;

pub(super) fn offer(context: &Context<'_>) -> Option<Action> {
    let (analysis, equation) = (context.analysis, context.equation);
    let body = equation.root().filter(|_| !analysis.has_error(equation))?.last();
    let mut item = equation.item().clone();
    for _ in 0..MAX_ROUNDS {
        let before = item.text().to_owned();
        for step in [double_negations, connectives, unused_variables] {
            let edits = step(context, item.root()?);
            if !edits.is_empty() {
                item = Item::parse(apply_edits(item.text(), &edits), analysis.language());
            }
        }
        if item.text() == before {
            break;
        }
    }
    let root = item.root().filter(|&root| {
        !item.is_damaged() && !check(analysis.db(), root).problems.iter().any(|problem| problem.is_error())
    })?;
    let edit = trimmed(body.text(), replace(analysis, equation, body.range(), root.last().text().to_owned()))?;
    let title = format!("Simplify the equation of {} (laws of the lattice)", analysis.name(context.position));
    Some(Action::plain(ActionKind::Simplify, title, vec![edit]))
}

fn connectives(context: &Context<'_>, root: Node<'_>) -> Vec<Edit> {
    let db = context.analysis.db();
    let bound: FxHashSet<&str> = root.references().into_iter().filter_map(|(_, binder)| Some(binder?.text())).collect();
    let is_data = |name: &str| names(db).get(name).is_none() && (bound.contains(name) || data_names(db).contains(name));
    let body = root.last();
    let reduced = Reducer::new(context.analysis.language().real, true, &is_data).reduce(body);
    let print =
        || Edit::replace(body.range(), format!("{} ", reduced.print(body, &|token| context.equation.spell(token))));
    (!reduced.fills(body)).then(print).into_iter().collect()
}

/// `!!b` and `!true` in data, and `--X` in a real formula. The outermost are taken first.
fn double_negations(context: &Context<'_>, root: Node<'_>) -> Vec<Edit> {
    let mut uses = None;
    let mut is_negation = |node: Node<'_>| {
        if node.kind() != Kind::Unary || node.operator() != if node.is_formula() { Tok::Minus } else { Tok::Not } {
            return false;
        }
        // The complement of a finite set has another sort than the set.
        let uses = uses.get_or_insert_with(|| check(context.analysis.db(), root).uses);
        let used = uses.binary_search_by_key(&node.range().start, |(range, _)| range.start).map(|index| &uses[index].1);
        node.is_formula()
            || matches!(used, Ok(Use::Builtin(Builtin::Not, Sort::Function(_, result))) if **result == Sort::Bool)
    };
    let mut edits: Vec<Edit> = Vec::new();
    for node in root.descendants() {
        if edits.last().is_some_and(|edit| node.range().start < edit.range.end) || !is_negation(node) {
            continue;
        }
        let mut rest = node;
        while is_negation(rest) && is_negation(rest.first().ungrouped()) {
            rest = rest.first().ungrouped().first().ungrouped();
        }
        let operand = node.first().ungrouped();
        if rest != node {
            edits.push(replace_node(node, Level::of(rest).fit(rest.text().to_owned(), Level::needed_at(node))));
        } else if operand.kind() == Kind::Boolean {
            edits.push(replace_node(
                node,
                context.equation.spell(if operand.operator() == Tok::True { Tok::False } else { Tok::True }).to_owned(),
            ));
        }
    }
    edits
}

/// Keeps the new text apart from a keyword such as `in` before it or `whr` after it.
fn replace_node(node: Node<'_>, text: String) -> Edit {
    let (range, whole) = (node.range(), node.item().text());
    let blank = |is_needed: bool| if is_needed { " " } else { "" };
    let (before, after) = (
        whole[..range.start].ends_with(fes_syntax::is_name_char),
        whole[range.end..].starts_with(fes_syntax::is_name_char),
    );
    Edit::replace(range, format!("{}{text}{}", blank(before), blank(after)))
}

fn unused_variables(_: &Context<'_>, root: Node<'_>) -> Vec<Edit> {
    let used: FxHashSet<usize> = root.references().into_iter().filter_map(|(_, binder)| Some(binder?.id())).collect();
    let quantifiers = root
        .descendants()
        .filter(|node| node.kind() == Kind::Binder && !matches!(node.operator(), Tok::Lambda | Tok::Sum));
    let mut edits = Vec::new();
    for binder in quantifiers.filter(|binder| binder.declared().any(|(name, _)| !used.contains(&name.id()))) {
        let remaining = |declaration: Node<'_>| {
            let kept: Vec<&str> = declaration
                .declared()
                .filter(|(name, _)| used.contains(&name.id()))
                .map(|(name, _)| name.text())
                .collect();
            (!kept.is_empty()).then(|| format!("{}: {}", kept.join(", "), declaration.last().text()))
        };
        let declarations: Vec<String> = binder.first().children().filter_map(remaining).collect();
        if !declarations.is_empty() {
            edits.push(Edit::replace(binder.first().range(), declarations.join(", ")));
            continue;
        }
        // The body already fits in the binder's place. Brackets around it may no longer be needed.
        let body = binder.last();
        match binder
            .parent()
            .filter(|&group| group.kind() == Kind::Group && Level::of(body) >= Level::needed_at(group).max(Level::Or))
        {
            Some(group) => edits.extend([
                Edit::replace(group.range().start..body.range().start, ""),
                Edit::replace(body.range().end..group.range().end, ""),
            ]),
            None if Level::of(body) < Level::Prefix && Level::needed_at(binder) > Level::Binder => {
                edits.extend([
                    Edit::replace(binder.range().start..body.range().start, "("),
                    Edit::insert(body.range().end, ")"),
                ]);
            }
            None => edits.push(Edit::replace(binder.range().start..body.range().start, "")),
        }
    }
    edits
}

#[cfg(test)]
mod tests {
    use crate::testing::{apply, check, check_no};
    use expect_test::expect;

    #[test]
    fn laws() {
        let cases = [
            ("Y || (Y && X)", "Y"),
            ("true && Y && (false || Z)", "Y && Z"),
            ("!!Y && Y", "Y"),
            ("(Y && Z) || X || (Z && Y)", "(Y && Z) || X"),
            ("(false => X) && (true => Y)", "Y"),
            ("val(true) && W(!!b, !true)", "W(b, false)"),
            ("(b && Y) || (val(!b) && Y)", "Y"),
            ("Z && (forall n: Nat. Y || Z && Y)", "Z && Y"),
            ("exists m, n: Nat, c: Bool. val(n > 0)", "exists n: Nat. val(n > 0)"),
            ("Z && (forall n: Nat. Y || X)", "Z && (Y || X)"),
            ("(exists n: Nat. val(n > 0) && false) || [a]true && <a>Y", "<a>Y"),
            ("X && forall c: Bool. c || false || Y", "(X && forall c: Bool. c) || Y"),
        ];
        for (before, after) in cases {
            assert_eq!(apply("Simplify", &format!("mu V$0(b: Bool) = {before};")), format!("mu V(b: Bool) = {after};"));
        }
    }

    #[test]
    fn keeps_layout_and_comments() {
        check("Simplify", "mu X$0 =\n  A % first\n  && true % second\n  && B\n  && C;", expect![[r#"
            Simplify the equation of X (laws of the lattice)
            mu X =
              % first
              A % second
              && B
              && C;"#]]);
    }

    #[test]
    fn the_reals_have_no_complements() {
        check_no("Simplify", "pres mu X$0 = (X || -X) && (X => X) && (sum b: Bool. X + X); init X;");
        check("Simplify", "pres mu X$0 = --X && (X || val(1)) && true; init X;", expect![[r#"
            Simplify the equation of X (laws of the lattice)
            pres mu X = X; init X;"#]]);
    }

    #[test]
    fn a_predicate_is_not_the_parameter_of_its_name() {
        check_no("Simplify", "mu X$0(Y: Bool) = Y || val(!Y); nu Y = Y");
    }
}
