//! Checks an `eqn` section, with the `var` section before it.

use super::variables::check_names;
use super::{Checked, Checker};
use crate::{Declarations, Rule, Sort};
use fes_syntax::{Item, ItemKind, Node};

/// Checks a section, given the one before it. One that is neither `var` nor `eqn` has nothing to check.
pub fn check_rules(declarations: &Declarations, section: &Item, previous: Option<&Item>) -> Checked<Vec<Rule>> {
    let mut all = Checked { value: Vec::new(), problems: Vec::new(), uses: Vec::new() };
    let Some(root) = section.root() else { return all };
    if section.kind() == ItemKind::Var {
        let mut declared = declarations.declared(root, &mut all.problems);
        all.uses.extend(
            declared.iter().map(|(name, sort)| (name.range(), super::Use::RuleVariable(name.range(), sort.clone()))),
        );
        let names: Vec<Node<'_>> = declared.drain(..).map(|(name, _)| name).collect();
        check_names(declarations, &names, "variable", &mut all.problems);
    }
    if section.kind() != ItemKind::Eqn {
        return all;
    }
    let before = previous.filter(|item| item.kind() == ItemKind::Var).and_then(|item| item.root());
    let declared = before.into_iter().flat_map(|section| declarations.declared(section, &mut Vec::new()));
    let variables = declared.map(|(name, sort)| (name.text(), (name, sort))).collect();
    for rule in root.children() {
        let mut checker = Checker::new(declarations, rule, &variables);
        let parts: Vec<Node<'_>> = rule.children().collect();
        let condition = (parts.len() == 3).then(|| checker.term(parts[0], &Sort::Bool));
        let left = checker.term(parts[parts.len() - 2], &Sort::Unknown);
        let right = checker.term(rule.last(), &left.sort);
        let checked = checker.finish(|locals| Rule { locals, condition, left, right });
        all.value.push(checked.value);
        all.problems.extend(checked.problems);
        all.uses.extend(checked.uses);
    }
    all
}
