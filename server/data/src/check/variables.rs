//! Parameters and bound variables: their sorts, and the rules for their names.

use super::checker::{Binding, Checker, Origin, Purpose, Use};
use super::scope::Scope;
use crate::{Declarations, Local, Sort, Spot, Term, TermKind, Variable};
use fes_syntax::{Code, Kind, Node, Problem, TextRange, Tok};
use rustc_hash::FxHashMap;
use std::rc::Rc;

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
    pub(super) fn new(declarations: &'a Declarations, purpose: Purpose<'a>, root: Node<'a>, outer: Rc<Scope>) -> Self {
        let mut checker = Checker::empty(declarations, purpose, root, outer);
        checker.declare_locals();
        checker.resolve_references();
        checker
    }

    /// Gives every binder its locals. The sort of a `whr` variable is filled in when its clause is reached.
    fn declare_locals(&mut self) {
        for node in self.root.descendants() {
            let Some((names, _)) = node.binding() else { continue };
            let origin = match (node.kind(), node.operator()) {
                (Kind::Equation, _) => Origin::Parameter,
                (Kind::Binder, Tok::Forall | Tok::Exists | Tok::Inf | Tok::Sup) => Origin::Quantifier,
                _ => Origin::OtherBinder,
            };
            let what = if origin == Origin::Parameter { "parameter" } else { "variable" };
            check_names(self.declarations, &names, what, &mut self.problems);
            let mut sorts = self.declarations.declared(node, &mut self.problems).into_iter().map(|(_, sort)| sort);
            for name in names {
                let local = self.add_local(name.text(), name.range(), sorts.next().unwrap_or(Sort::Unknown), origin);
                self.locals[local].spot = Spot::of(name);
                let slot = self.slot(name);
                self.local_at[slot] = Some(local as u32);
            }
        }
    }

    /// Gives every reference to a variable its local.
    fn resolve_references(&mut self) {
        let outer = self.outer.clone();
        let references = match (self.locals.len(), outer.len()) {
            (0, 0) => return,
            (0, _) => self.root.descendants().filter(|node| node.is_reference()).map(|name| (name, None)).collect(),
            _ => self.root.references(),
        };
        let mut local_of_outer = vec![None; outer.len()];
        for (reference, binder) in references {
            let slot = self.slot(reference);
            self.local_at[slot] = match binder {
                Some(binder) => self.local_at[self.slot(binder)],
                None => outer.get(reference.text()).map(|(number, variable)| {
                    *local_of_outer[number].get_or_insert_with(|| {
                        let (sort, origin) = (variable.sort.clone(), Origin::Outer(number));
                        self.add_local(&variable.name, variable.declaration, sort, origin) as u32
                    })
                }),
            };
        }
    }

    pub(super) fn add_local(&mut self, name: &str, declaration: TextRange, sort: Sort, origin: Origin) -> Local {
        self.locals.push(Variable::new(name, sort));
        self.bindings.push(Binding { origin, declaration, is_used: false });
        self.locals.len() - 1
    }

    /// The locals that a binder, a comprehension or a `whr` declares.
    pub(super) fn bound_by(&self, node: Node<'a>) -> Vec<Local> {
        let names = node.binding().map(|(names, _)| names).unwrap_or_default();
        names.into_iter().filter_map(|name| self.local_at(name)).collect()
    }

    /// Like `bound_by`, and records the declarations.
    pub(super) fn enter(&mut self, node: Node<'a>) -> Vec<Local> {
        let bound = self.bound_by(node);
        for &local in &bound {
            self.note(self.bindings[local].declaration, |this| this.use_of(local));
        }
        if !node.is_formula() && node.kind() != Kind::Equation {
            let visible = node.scope();
            let clashes: Vec<Problem> = bound.iter().filter_map(|&local| self.hiding(local, &visible)).collect();
            self.problems.extend(clashes);
        }
        bound
    }

    /// In data, unlike in a formula, mCRL2 lets a variable hide another only if their sorts agree.
    fn hiding(&self, local: Local, visible: &[Node<'a>]) -> Option<Problem> {
        let Variable { name, sort, .. } = &self.locals[local];
        let in_tree = visible.iter().find(|outer| outer.text() == name).and_then(|&outer| self.local_at(outer));
        let (hidden, declaration) = match (in_tree, self.outer.get(name)) {
            (Some(outer), _) => (&self.locals[outer].sort, Some(self.bindings[outer].declaration)),
            (None, Some((_, outer))) => (&outer.sort, Some(outer.declaration).filter(|_| !self.outer.is_of_rule)),
            (None, None) => (&self.declarations.globals[self.global(name)?].sort, None),
        };
        (!hidden.matches(sort)).then(|| {
            let message = format!(
                "`{name}: {sort}` hides `{name}: {hidden}`; inside data, mCRL2 allows that only with the same sort"
            );
            let mut problem = Problem::new(Code::NameClash, self.bindings[local].declaration, message);
            problem.related.extend(declaration.map(|range| (range, "hidden here".to_owned())));
            problem
        })
    }

    /// Rules cannot see the global variables.
    fn global(&self, name: &str) -> Option<usize> {
        self.declarations.global(name).filter(|_| !self.outer.is_of_rule)
    }

    fn use_of(&self, local: Local) -> Use {
        let Binding { origin, declaration, .. } = self.bindings[local];
        let is_of_var = matches!(origin, Origin::Outer(_)) && self.outer.is_of_rule;
        (if is_of_var { Use::RuleVariable } else { Use::Local })(declaration, self.locals[local].sort.clone())
    }

    /// The variable that a name refers to, if any.
    pub(super) fn variable(&self, name: Node<'a>) -> Option<(TermKind, &Sort)> {
        if let Some(local) = self.local_at(name) {
            return Some((TermKind::Local(local), &self.locals[local].sort));
        }
        let global = self.global(name.text())?;
        Some((TermKind::Global(global), &self.declarations.globals[global].sort))
    }

    /// The term for a name that refers to a variable.
    pub(super) fn use_variable(&mut self, name: Node<'a>) -> Option<Term> {
        let (kind, sort) = self.variable(name).map(|(kind, sort)| (kind, sort.clone()))?;
        match kind {
            TermKind::Local(local) => {
                self.bindings[local].is_used = true;
                match self.bindings[local].origin {
                    Origin::Parameter => self.reads.push(local as u32),
                    Origin::Outer(number) => self.reads.push(number as u32),
                    Origin::Quantifier | Origin::OtherBinder => {}
                }
                self.note(name.range(), |this| this.use_of(local));
            }
            TermKind::Global(global) => self.note(name.range(), |_| Use::Global(global)),
            _ => {}
        }
        Some(Term::new(sort, kind))
    }
}
