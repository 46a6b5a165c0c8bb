//! What `pbessolve` needs guarded.
//!
//! It reads a right-hand side from left to right, and skips an operand once an earlier one has decided. It lists the
//! values of a quantified variable until a condition rules out the rest, before those of the quantifiers around it are
//! known. A term without a value stops it only if a condition turns on that term. An action must keep all this working.

use crate::influence::Parameter;
use fes_data::{
    Body, Builtin, Container, Equation, Formula, FormulaKind, Local, Logic, Role, Rule, Sort, Spec, Term, TermKind,
    TypedSystem, Variable, View,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;

pub struct Guards<'a> {
    spec: &'a Spec,
    constructors: FxHashMap<&'a Sort, Vec<usize>>,
    rules: FxHashMap<usize, Vec<&'a Rule>>,
    /// Both hold false while the answer is being found, which is right for what is recursive.
    is_finite: RefCell<FxHashMap<Sort, bool>>,
    is_total: RefCell<FxHashMap<usize, bool>>,
}

/// A condition, and the value that it must have.
pub(crate) type Requirement<'t> = (&'t Term, bool);

/// What must hold for the body of a quantifier to be other than the opposite of `truth`.
pub(crate) fn requirements<T: Logic>(body: &T, truth: bool) -> Vec<Requirement<'_>> {
    match body.view() {
        View::Data(term) => requirements(term, truth),
        View::Not(operand) => requirements(operand, !truth),
        View::Junction { decisive, operands } if decisive != truth => {
            operands.iter().flat_map(|operand| requirements(operand, truth)).collect()
        }
        View::Implies(premise, conclusion) if !truth => {
            [requirements(premise, true), requirements(conclusion, false)].concat()
        }
        View::Quantifier { body, .. } => requirements(body, truth),
        _ => body.as_term().map(|term| (term, truth)).into_iter().collect(),
    }
}

/// The term that a requirement makes a variable equal to.
pub(crate) fn value_by<'t>((condition, truth): Requirement<'t>, local: Local) -> Option<&'t Term> {
    match (&condition.kind, truth) {
        (TermKind::Builtin(Builtin::Equal, sides), true) | (TermKind::Builtin(Builtin::NotEqual, sides), false) => {
            let own = sides.iter().position(|side| side.bare().kind == TermKind::Local(local))?;
            Some(&sides[1 - own]).filter(|value| !value.mentions(&[local]))
        }
        _ => None,
    }
}

/// The term by which a requirement leaves a variable finitely many values.
pub(crate) fn bound_by<'t>((condition, truth): Requirement<'t>, local: Local, sort: &Sort) -> Option<&'t Term> {
    use Builtin::*;
    let TermKind::Builtin(builtin, sides) = &condition.kind else { return None };
    let own = match (builtin, truth) {
        (Less | LessEqual, true) | (Greater | GreaterEqual, false) => 0,
        (Less | LessEqual, false) | (Greater | GreaterEqual, true) => 1,
        _ => return value_by((condition, truth), local),
    };
    let is_bound = matches!(sort, Sort::Pos | Sort::Nat) && sides[own].bare().kind == TermKind::Local(local);
    Some(&sides[1 - own]).filter(|bound| is_bound && !bound.mentions(&[local]))
}

fn conditions(formula: &Formula) -> impl Iterator<Item = &Term> {
    formula.subformulas().filter(|part| matches!(part.kind, FormulaKind::Data(_))).flat_map(Formula::data)
}

impl<'a> Guards<'a> {
    pub fn new(spec: &'a Spec) -> Self {
        let (mut constructors, mut rules) = (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, Vec<_>>::default());
        for (index, function) in spec.functions.iter().enumerate() {
            if matches!(function.role, Role::Constructor | Role::StructConstructor) {
                let result = function.sort.as_function().map_or(&function.sort, |(_, result)| result);
                constructors.entry(result).or_default().push(index);
            }
        }
        for rule in &spec.rules {
            let constant = if let TermKind::Function(index) = rule.left.kind { Some(index) } else { None };
            if let Some(index) = rule.left.applied_function().or(constant) {
                rules.entry(index).or_default().push(rule);
            }
        }
        Guards { spec, constructors, rules, is_finite: RefCell::default(), is_total: RefCell::default() }
    }

    fn is_finite(&self, sort: &Sort) -> bool {
        if let Some(&known) = self.is_finite.borrow().get(sort) {
            return known;
        }
        self.is_finite.borrow_mut().insert(sort.clone(), false);
        let has_finite_fields = |&constructor: &usize| {
            let domain = self.spec.functions[constructor].sort.as_function().map_or(&[][..], |(domain, _)| domain);
            domain.iter().all(|field| self.is_finite(field))
        };
        let is_finite = match sort {
            Sort::Bool => true,
            Sort::Named(_) => self.constructors.get(sort).is_some_and(|all| all.iter().all(has_finite_fields)),
            Sort::Container(Container::Set | Container::FSet, element) => self.is_finite(element),
            Sort::Function(domain, result) => domain.iter().chain([&**result]).all(|part| self.is_finite(part)),
            _ => false,
        };
        self.is_finite.borrow_mut().insert(sort.clone(), is_finite);
        is_finite
    }

    /// Those of a quantifier's variables that only a guard can keep to finitely many values.
    pub(crate) fn searched(&self, bound: &[Local], locals: &[Variable]) -> Vec<Local> {
        bound.iter().copied().filter(|&local| !self.is_finite(&locals[local].sort)).collect()
    }

    /// Whether a term surely has a value if its variables do, and finding that ends.
    pub(crate) fn is_total(&self, term: &Term, locals: &[Variable]) -> bool {
        use Builtin::*;
        !term.has(&mut |part| match (&part.kind, part.view()) {
            (_, View::Quantifier { locals: bound, .. }) => !self.searched(bound, locals).is_empty(),
            (TermKind::Builtin(Head | Tail | RHead | RTail | ElementAt | Pick, _), _) => true,
            (TermKind::Builtin(Divide, operands), _) => operands[1].bare().sort != Sort::Pos,
            (TermKind::Builtin(Convert, _), _) => part.widening_of().is_none(),
            (TermKind::Apply(..), _) => part.applied_function().is_none() && part.widening_of().is_none(),
            (TermKind::Function(index), _) => !self.is_total_function(*index),
            _ => false,
        })
    }

    fn is_total_function(&self, index: usize) -> bool {
        if let Some(&known) = self.is_total.borrow().get(&index) {
            return known;
        }
        self.is_total.borrow_mut().insert(index, false);
        let function = &self.spec.functions[index];
        let cases = |sort: &Sort| {
            if *sort == Sort::Bool { 2 } else { self.constructors.get(sort).map_or(usize::MAX, Vec::len) }
        };
        let first_cases = function.sort.as_function().map_or(usize::MAX, |(domain, _)| cases(&domain[0]));
        let is_total = match &function.role {
            Role::Constructor | Role::StructConstructor | Role::Recogniser(_) => true,
            Role::Projection(fields) => fields.len() >= first_cases,
            Role::Map => {
                let rules = self.rules.get(&index).map_or(&[][..], Vec::as_slice);
                let covered: FxHashSet<Option<&TermKind>> = rules.iter().filter_map(|rule| covered_by(rule)).collect();
                let is_defined = |rule: &&Rule| {
                    rule.condition.iter().chain([&rule.right]).all(|term| self.is_total(term, &rule.locals))
                };
                (covered.contains(&None) || covered.len() >= first_cases) && rules.iter().all(is_defined)
            }
        };
        self.is_total.borrow_mut().insert(index, is_total);
        is_total
    }

    /// Whether working a part out, up to the variables that it names, ends and gets stuck on nothing.
    pub(crate) fn is_harmless<T: Logic>(&self, part: &T, locals: &[Variable]) -> bool {
        match part.view() {
            View::Quantifier { locals: bound, body, .. } => {
                self.searched(bound, locals).is_empty() && self.is_harmless(body, locals)
            }
            View::Junction { operands, .. } => operands.iter().all(|operand| self.is_harmless(operand, locals)),
            View::Implies(premise, conclusion) => {
                self.is_harmless(premise, locals) && self.is_harmless(conclusion, locals)
            }
            View::Not(operand) => self.is_harmless(operand, locals),
            _ => part.all_data().all(|term| self.is_total(term, locals)),
        }
    }

    /// Whether an equation is harmless, and has finitely many instances.
    pub fn is_tame(&self, equation: &Equation) -> bool {
        let locals = &equation.body.locals;
        locals[..equation.arity].iter().all(|parameter| self.is_finite(&parameter.sort))
            && self.is_harmless(&equation.body.formula, locals)
    }

    /// The parameters that may be given a term without a value. `is_computed` tells the arguments whose values are known.
    pub(crate) fn doubtful_parameters(
        &self,
        system: &TypedSystem,
        mut is_computed: impl FnMut(Parameter, &Term) -> bool,
    ) -> FxHashSet<Parameter> {
        let (mut pending, mut feeds) = (Vec::new(), FxHashMap::<Parameter, FxHashSet<Parameter>>::default());
        for (within, body) in system.bodies() {
            for (equation, instance) in body.formula.instances() {
                for (index, argument) in instance.data().iter().enumerate() {
                    let to = Parameter { equation, index };
                    if !self.is_total(argument, &body.locals) && !is_computed(to, argument) {
                        pending.push(to);
                    }
                    for (equation, index) in within.into_iter().cycle().zip(argument.free_locals()) {
                        feeds.entry(Parameter { equation, index }).or_default().insert(to);
                    }
                }
            }
        }
        let mut doubtful = FxHashSet::default();
        while let Some(parameter) = pending.pop() {
            doubtful.insert(parameter);
            pending.extend(feeds.remove(&parameter).into_iter().flatten());
        }
        doubtful
    }

    /// A quantified variable of `definition` whose search may not end, and would come before a condition of `target`
    /// that can drop an occurrence of `variable`.
    pub fn searched_before_guard<'e>(
        &self,
        target: &Equation,
        variable: usize,
        definition: &'e Equation,
    ) -> Option<&'e Variable> {
        let is_guarded_later = |whole: &Formula| {
            let decisive = match whole.view() {
                View::Junction { decisive, .. } => decisive,
                View::Implies(..) => true,
                _ => return false,
            };
            let from_site =
                whole.operands().skip_while(|operand| operand.instances().all(|(index, _)| index != variable));
            from_site
                .skip(1)
                .any(|later| later.instances().next().is_none() || !requirements(later, !decisive).is_empty())
        };
        let mut arguments =
            target.body.formula.instances().filter(|(index, _)| *index == variable).flat_map(|(_, site)| site.data());
        let are_total = arguments.all(|argument| self.is_total(argument, &target.body.locals));
        let Body { locals, formula } = &definition.body;
        let mut endless = formula.subformulas().find_map(|part| self.unbounded(part, locals, are_total));
        for term in formula.terms() {
            term.visit(&mut |part| endless = endless.or_else(|| self.unbounded(part, locals, are_total)));
        }
        let endless = &locals[endless?];
        target.body.formula.subformulas().any(is_guarded_later).then_some(endless)
    }

    /// A variable of this quantifier that no condition surely keeps to finitely many values. A bound must have a value,
    /// and `are_total` says whether the parameters do.
    fn unbounded<T: Logic>(&self, quantifier: &T, locals: &[Variable], are_total: bool) -> Option<Local> {
        let View::Quantifier { decisive, locals: bound, body } = quantifier.view() else { return None };
        let required = requirements(body, decisive);
        let has_value = |bound: &Term| self.is_total(bound, locals) && (are_total || bound.free_locals().is_empty());
        let is_open = |&local: &Local| {
            !required.iter().any(|&own| {
                value_by(own, local).is_some() || bound_by(own, local, &locals[local].sort).is_some_and(has_value)
            })
        };
        self.searched(bound, locals).into_iter().filter(|&local| body.mentions(&[local])).find(is_open)
    }

    /// A quantified variable of `definition` that would come to be bounded by one of `target`, if `variable` were unfolded there.
    pub fn unbounded_by_unfolding<'e>(
        &self,
        target: &Equation,
        variable: usize,
        definition: &'e Equation,
    ) -> Option<&'e Variable> {
        let mut open = Vec::new();
        for quantifier in target.body.formula.subformulas() {
            let View::Quantifier { decisive, locals, body } = quantifier.view() else { continue };
            let required = requirements(body, decisive);
            // One that is equated with a term is put in first, and one that has no guard was never listed to its end.
            let is_listed = |&local: &Local| {
                required.iter().all(|&requirement| value_by(requirement, local).is_none())
                    && (self.is_finite(&target.body.locals[local].sort)
                        || conditions(body).any(|term| term.mentions(&[local])))
            };
            let listed: Vec<Local> = locals.iter().copied().filter(is_listed).collect();
            for (_, site) in body.instances().filter(|(index, _)| *index == variable) {
                open.extend((0..definition.arity).filter(|&parameter| site.data()[parameter].mentions(&listed)));
            }
            open.sort_unstable();
            open.dedup();
        }
        let locals = &definition.body.locals;
        definition.body.formula.subformulas().take_while(|_| !open.is_empty()).find_map(|quantifier| {
            let View::Quantifier { decisive, locals: bound, body } = quantifier.view() else { return None };
            let required = requirements(body, decisive);
            let depends_on_open = |&local: &Local| {
                let holds_anyway = |&requirement: &Requirement<'_>| {
                    value_by(requirement, local).is_some()
                        || bound_by(requirement, local, &locals[local].sort).is_some_and(|bound| !bound.mentions(&open))
                };
                !required.iter().any(holds_anyway) && conditions(body).any(|term| term.mentions(&open))
            };
            self.searched(bound, locals).into_iter().find(depends_on_open).map(|local| &locals[local])
        })
    }
}

/// The first arguments for which a rule applies whatever the others are: one constant, or else all.
fn covered_by(rule: &Rule) -> Option<Option<&TermKind>> {
    let (mut arguments, mut seen) = (rule.left.parts().skip(1), FxHashSet::default());
    let mut is_new_variable = |argument: &Term| matches!(argument.kind, TermKind::Local(local) if seen.insert(local));
    let first = match arguments.next() {
        Some(constant) if matches!(constant.kind, TermKind::Bool(_) | TermKind::Function(_)) => Some(&constant.kind),
        Some(pattern) if !is_new_variable(pattern) => return None,
        _ => None,
    };
    (rule.condition.is_none() && arguments.all(is_new_variable)).then_some(first)
}
