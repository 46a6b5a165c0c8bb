//! Checks an `eqn` section, with the `var` section before it.

use super::checker::{Checked, Checker, Purpose, Use};
use super::scope::{Outer, Scope};
use super::variables::check_names;
use crate::{Declarations, Rule, Sort, Term};
use fes_syntax::{Kind, Node, Tok, ast};

/// Checks a section, given the one before it. One that is neither `var` nor `eqn` has nothing to check.
pub fn check_rules(
    declarations: &Declarations,
    purpose: Purpose<'_>,
    section: Node<'_>,
    previous: Option<Node<'_>>,
) -> Checked<Vec<Rule>> {
    let mut all: Checked<Vec<Rule>> = Checked::default();
    if section.operator() == Tok::Var {
        let declared = declarations.declared(section, &mut all.problems);
        all.uses
            .extend(declared.iter().map(|(name, sort)| (name.range(), Use::RuleVariable(name.range(), sort.clone()))));
        let names: Vec<Node<'_>> = declared.into_iter().map(|(name, _)| name).collect();
        check_names(declarations, &names, "variable", &mut all.problems);
    }
    if section.operator() != Tok::Eqn {
        return all;
    }
    let before = previous.filter(|previous| previous.operator() == Tok::Var);
    let declared = before.into_iter().flat_map(|section| declarations.declared(section, &mut Vec::new()));
    let variables = declared.map(|(name, sort)| Outer { name: name.text().into(), sort, declaration: name.range() });
    let scope = Scope::of_rules(variables.collect());
    let mut of_holes = Checker::empty(declarations, purpose, section, scope.clone());
    for rule in section.children() {
        if rule.kind() == Kind::Hole {
            of_holes.hole(rule, None, |inner, holder| holder.children().all(|rule| inner.sides(rule).is_some()));
            continue;
        }
        let mut checker = Checker::new(declarations, purpose, rule, scope.clone());
        let Some((condition, left, right)) = checker.sides(rule) else { continue };
        let checked = checker.finish(|locals| Rule { locals, condition, left, right });
        all.value.push(checked.value);
        all.problems.extend(checked.problems);
        all.uses.extend(checked.uses);
    }
    all.problems.extend(of_holes.finish(drop).problems);
    all
}

impl<'a> Checker<'a> {
    /// The condition, the left side and the right side.
    fn sides(&mut self, rule: Node<'a>) -> Option<(Option<Term>, Term, Term)> {
        let rule = ast::Rule::cast(rule)?;
        let condition = rule.condition().map(|condition| self.term(condition, &Sort::Bool));
        let left = self.term(rule.left(), &Sort::Unknown);
        let right = self.term(rule.right(), &left.sort);
        Some((condition, left, right))
    }
}
