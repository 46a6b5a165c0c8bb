//! Parameters and bound variables: their sorts, and the rules for their names.

use super::{Checker, Use};
use crate::{Declarations, Local, Sort, TermKind, Variable};
use fes_syntax::{Code, Kind, Node, Problem};
use rustc_hash::FxHashMap;

/// Reports names that repeat in one list or that a function has.
pub(super) fn check_names(declarations: &Declarations, names: &[Node<'_>], what: &str, problems: &mut Vec<Problem>) {
    let mut seen = FxHashMap::default();
    for &name in names {
        problems.extend(declarations.clash(name));
        let first = *seen.entry(name.text()).or_insert(name);
        if first != name {
            let problem = Problem::new(
                Code::DuplicateParameter,
                name.range(),
                format!("the {what} `{}` is declared twice", name.text()),
            );
            problems.push(problem.with_related(first.range(), "first declared here"));
        }
    }
}

impl<'a> Checker<'a> {
    /// Gives every binder its locals and every reference its binder. The sort of a `whr` variable
    /// is filled in when its clause is reached.
    pub(super) fn declare_locals(&mut self) {
        for node in self.root.descendants() {
            let Some((names, _)) = node.binding() else { continue };
            let what = if node.kind() == Kind::Equation { "parameter" } else { "variable" };
            check_names(self.declarations, &names, what, &mut self.problems);
            let mut sorts = self.declarations.declared(node, &mut self.problems).into_iter().map(|(_, sort)| sort);
            for name in names {
                let slot = self.slot(name);
                self.local_at[slot] = Some(self.add_local(name, sorts.next().unwrap_or(Sort::Unknown)));
            }
        }
        if self.locals.is_empty() && self.rule_variables.is_empty() {
            return;
        }
        let mut used_rule_variables = FxHashMap::default();
        for (reference, binder) in self.root.references() {
            let slot = self.slot(reference);
            self.local_at[slot] = match binder {
                Some(binder) => self.local_at[self.slot(binder)],
                None => self.rule_variables.get(reference.text()).map(|(name, sort)| {
                    *used_rule_variables.entry(name.text()).or_insert_with(|| self.add_local(*name, sort.clone()))
                }),
            };
        }
    }

    pub(super) fn add_local(&mut self, name: Node<'a>, sort: Sort) -> Local {
        self.locals.push(Variable { name: name.text().into(), sort });
        self.origins.push(name);
        self.locals.len() - 1
    }

    /// The locals that a binder, a comprehension or a `whr` declares.
    pub(super) fn bound_by(&self, node: Node<'a>) -> Vec<Local> {
        let names = node.binding().map(|(names, _)| names).unwrap_or_default();
        names.into_iter().filter_map(|name| self.local_at[self.slot(name)]).collect()
    }

    /// Like `bound_by`, and records the declarations. In data, unlike in a formula, mCRL2 lets a
    /// variable hide another only if their sorts agree.
    pub(super) fn enter(&mut self, node: Node<'a>) -> Vec<Local> {
        let bound = self.bound_by(node);
        let is_data = !node.is_formula() && node.kind() != Kind::Equation;
        let scope = if is_data { node.scope() } else { Vec::new() };
        for &local in &bound {
            let (name, sort) = (self.origins[local], &self.locals[local].sort);
            self.uses.push((name.range(), Use::Local(name.range(), sort.clone())));
            let hidden = scope.iter().find(|outer| outer.text() == name.text());
            let outer = match hidden.and_then(|&outer| self.local_at[self.slot(outer)]) {
                Some(outer) => Some(&self.locals[outer].sort),
                None => self.rule_variables.get(name.text()).map(|(_, sort)| sort),
            };
            let outer = outer.or_else(|| Some(&self.declarations.globals[self.global(name.text())?].sort));
            if let Some(outer) = outer.filter(|outer| is_data && !outer.matches(sort)) {
                let message = format!(
                    "`{0}: {sort}` hides `{0}: {outer}`; inside data, mCRL2 allows that only with the same sort",
                    name.text()
                );
                let mut problem = Problem::new(Code::NameClash, name.range(), message);
                problem.related.extend(hidden.map(|outer| (outer.range(), "hidden here".to_owned())));
                self.problems.push(problem);
            }
        }
        bound
    }

    /// Rules cannot see the global variables.
    fn global(&self, name: &str) -> Option<usize> {
        self.declarations.global(name).filter(|_| self.root.kind() != Kind::Rule)
    }

    /// The variable that a name refers to, if any.
    pub(super) fn variable(&self, name: Node<'a>) -> Option<(TermKind, Sort, Use)> {
        if let Some(local) = self.local_at[self.slot(name)] {
            let (origin, sort) = (self.origins[local], self.locals[local].sort.clone());
            let make = if std::ptr::eq(origin.item(), name.item()) { Use::Local } else { Use::RuleVariable };
            return Some((TermKind::Local(local), sort.clone(), make(origin.range(), sort)));
        }
        let global = self.global(name.text())?;
        Some((TermKind::Global(global), self.declarations.globals[global].sort.clone(), Use::Global(global)))
    }
}
