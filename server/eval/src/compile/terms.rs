//! Compiles terms, folding what is constant.

use crate::compile::scope::{Binding, Compiler};
use crate::parts::allowance::Allowance;
use crate::parts::expr::{Expr, ExprKind, Quantifier};
use crate::parts::sorts::{Operation, SortId};
use crate::parts::store::{Cause, Kind};
use crate::parts::value::Value;
use fes_data::{Binder, Builtin, Container, Local, Sort, Term, TermKind};
use std::rc::Rc;

/// Up to this many elements, `x in {a, b}` becomes `x == a || x == b`.
const FEW_ELEMENTS: usize = 8;

impl Compiler<'_, '_> {
    /// Compiles an argument of an instance, so that equal values are identical where possible.
    pub fn argument(&mut self, term: &Term, parameter: &Sort) -> Expr {
        let expr = self.term(term);
        let sort = self.machine.sorts.id(parameter);
        match self.machine.sorts.holds_functions(sort) && expr.as_slot().is_none() {
            true => Expr(ExprKind::Canonical(expr.into(), sort)),
            false => expr,
        }
    }

    /// Compiles a Boolean term if it is `positive`, and else its negation.
    pub fn condition(&mut self, term: &Term, positive: bool) -> Expr {
        match &term.kind {
            TermKind::Builtin(Builtin::Not, operands) => self.condition(&operands[0], !positive),
            TermKind::Builtin(builtin @ (Builtin::And | Builtin::Or | Builtin::Implies), parts) => {
                let is_premise = |index| *builtin == Builtin::Implies && index == 0;
                let operands =
                    (parts.iter().enumerate()).map(|(index, part)| self.condition(part, positive != is_premise(index)));
                Expr::junction((*builtin != Builtin::And) == positive, operands.collect())
            }
            TermKind::Bind(binder @ (Binder::Forall | Binder::Exists), locals, body) => {
                let decisive = (*binder == Binder::Exists) == positive;
                let copies = self.quantify(locals, |inner| inner.condition(body, positive));
                let copies = copies.into_iter().map(|(q, body)| Expr::quantified(decisive, q, body));
                Expr::junction(decisive, copies.collect())
            }
            _ if positive => self.term(term),
            _ => self.term(term).negated(),
        }
    }

    pub(crate) fn term(&mut self, term: &Term) -> Expr {
        self.terms += 1;
        if !self.machine.spend(4) {
            return Expr(ExprKind::Const(self.machine.opaque(Cause::Endless)));
        }
        let (expr, closed) = self.scoped(|inner| inner.unfolded(term));
        // A slot is mostly an argument that stays as it is, which is not kept.
        self.machine.code.bytes += if expr.as_slot().is_none() { size_of::<Expr>() } else { 0 };
        let all_constant = |parts: &[Expr]| parts.iter().all(|part| part.as_const().is_some());
        // Declared functions wait until they are needed, as they may take long.
        let is_quick = match &expr.0 {
            ExprKind::Equal(operands, _) | ExprKind::Less { operands, .. } => all_constant(&operands[..]),
            ExprKind::Operate(_, parts) | ExprKind::List(parts) | ExprKind::Closure(_, parts) => all_constant(parts),
            ExprKind::Collect { entries, .. } => all_constant(entries.as_flattened()),
            ExprKind::Call(function, parts) => !self.machine.code.has_rules(*function) && all_constant(parts),
            _ => false,
        };
        match is_quick.then(|| self.folded(&expr)).flatten() {
            Some(value) => Expr(ExprKind::Const(value)),
            None if closed => expr.once(),
            None => expr,
        }
    }

    fn terms<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Box<[Expr]> {
        terms.into_iter().map(|term| self.term(term)).collect()
    }

    fn unfolded(&mut self, term: &Term) -> Expr {
        let machine = &mut *self.machine;
        Expr(match &term.kind {
            TermKind::Invalid => ExprKind::Const(machine.opaque(Cause::Value(Value::NONE))),
            TermKind::Bool(value) => ExprKind::Const(Value::of_bool(*value)),
            TermKind::Number(digits) => ExprKind::Const(machine.literal(digits)),
            TermKind::Local(local) => return self.read(*local),
            TermKind::Global(index) => ExprKind::Const(machine.global(*index)),
            TermKind::Function(function) => match machine.code.defined_literal(*function) {
                Some(literal) => return self.term(literal),
                None => ExprKind::Call(*function, [].into()),
            },
            TermKind::Builtin(Builtin::Not | Builtin::And | Builtin::Or | Builtin::Implies, _)
            | TermKind::Bind(Binder::Forall | Binder::Exists, ..)
                if term.sort == Sort::Bool =>
            {
                return self.condition(term, true);
            }
            TermKind::Builtin(builtin, operands) => return self.builtin(*builtin, operands, term),
            TermKind::Apply(function, arguments) => return self.apply(function, arguments, term),
            TermKind::List(elements) => ExprKind::List(self.terms(elements)),
            TermKind::Set(elements) => {
                let entries = elements.iter().map(|key| [self.term(key), Expr::of_bool(true)]);
                let entries = entries.collect();
                let (empty, sort) = self.empty(&term.sort);
                ExprKind::Collect { empty, entries, sort }
            }
            TermKind::Bag(pairs) => {
                let entries = pairs.iter().map(|(key, count)| [self.term(key), self.term(count)]);
                let entries = entries.collect();
                let (empty, sort) = self.empty(&term.sort);
                ExprKind::Collect { empty, entries, sort }
            }
            TermKind::Bind(Binder::Lambda, locals, body) => return self.closure(locals, body),
            TermKind::Bind(_, locals, body) => self.comprehension(locals, body, &term.sort),
            TermKind::Where(definitions, body) => {
                let locals: Vec<Local> = definitions.iter().map(|(local, _)| *local).collect();
                let first = self.bind(&locals);
                let values = self.terms(definitions.iter().map(|(_, value)| value));
                for (local, value) in locals.into_iter().zip(&values) {
                    if let Some(constant) = value.as_const() {
                        self.bindings[local] = Binding::Const(constant);
                    }
                }
                ExprKind::Let { first, values, body: self.term(body).into() }
            }
        })
    }

    fn empty(&mut self, sort: &Sort) -> (Value, SortId) {
        let is_bag = matches!(sort, Sort::Container(Container::Bag | Container::FBag, _));
        let absent = if is_bag { Value::ZERO } else { Value::FALSE };
        (self.machine.constant_function(absent), self.machine.sorts.id(sort))
    }

    fn comprehension(&mut self, locals: &[Local], body: &Term, sort: &Sort) -> ExprKind {
        let closure = self.closure(locals, body).into();
        let first = self.reserve(locals.len());
        let quantifier = Quantifier::new(self.declared(locals), first, Allowance::for_comprehension());
        let (empty, sort) = self.empty(sort);
        ExprKind::Comprehension { closure, quantifier: quantifier.into(), empty, sort }
    }

    fn builtin(&mut self, builtin: Builtin, operands: &[Term], whole: &Term) -> Expr {
        use Builtin::*;
        let (first, last) = (&operands[0], &operands[operands.len() - 1]);
        let operation = self.machine.sorts.operation(builtin, operands);
        let sort = operation.sort;
        let has_own_rules = self.machine.code.has_rules_for(operation);
        match (builtin, &last.kind) {
            (If, _) => {
                let cases = [(Value::TRUE, &operands[1]), (Value::FALSE, last)];
                self.select(first, &cases, &whole.sort)
            }
            (Equal, _) => {
                let (a, b) = (self.term(first), self.term(last));
                self.equality_by_fields(a, b, sort)
            }
            (NotEqual, _) if !has_own_rules => self.builtin(Equal, operands, whole).negated(),
            (Less | LessEqual, _) => {
                let operands = [self.term(first), self.term(last)].into();
                Expr(ExprKind::Less { operands, strict: builtin == Less, sort })
            }
            (Greater | GreaterEqual, _) if !has_own_rules => {
                let operands = [self.term(last), self.term(first)].into();
                Expr(ExprKind::Less { operands, strict: builtin == Greater, sort })
            }
            (In, TermKind::List(elements) | TermKind::Set(elements))
                if matches!(first.kind, TermKind::Local(_)) && elements.len() <= FEW_ELEMENTS =>
            {
                let element = self.machine.sorts.element(sort);
                let test = |other| equality(self.term(first), self.term(other), element);
                Expr::junction(true, elements.iter().map(test).collect())
            }
            (Convert, _) => self.conversion(operation, first, &whole.sort),
            _ => Expr(ExprKind::Operate(operation, self.terms(operands))),
        }
    }

    fn conversion(&mut self, operation: Operation, operand: &Term, to: &Sort) -> Expr {
        let operand = operand.bare();
        if operand.sort.number_rank() <= to.number_rank() {
            return self.term(operand);
        }
        // A real goes by way of `Int`, so that the later step knows that it has an integer.
        let to_int = (operand.sort == Sort::Real).then_some(-1);
        let to_least = [(Sort::Nat, 0), (Sort::Pos, 1)].into_iter().find(|(sort, _)| sort == to);
        to_int.into_iter().chain(to_least.map(|(_, least)| least)).fold(self.term(operand), |from, least| {
            let least = Expr(ExprKind::Const(self.machine.integer(least)));
            Expr(ExprKind::Operate(operation, [from, least].into()))
        })
    }

    fn select(&mut self, selector: &Term, cases: &[(Value, &Term)], sort: &Sort) -> Expr {
        let selector = self.term(selector);
        if let Some((_, chosen)) = cases.iter().find(|case| Some(case.0) == selector.as_const()) {
            return self.term(chosen);
        }
        let cases = cases.iter().map(|&(case, branch)| (case, self.term(branch))).collect();
        Expr(ExprKind::Select { selector: selector.into(), cases, sort: self.machine.sorts.id(sort) })
    }

    fn apply(&mut self, function: &Term, arguments: &[Term], whole: &Term) -> Expr {
        let declared = match function.kind {
            TermKind::Function(declared) if !self.machine.code.has_rules_unapplied(declared) => declared,
            _ => {
                let sort = self.machine.sorts.id(&function.sort);
                let parts = self.terms([function].into_iter().chain(arguments));
                return Expr(ExprKind::Apply(parts, self.machine.sorts.element(sort)));
            }
        };
        let usage = self.machine.usage(declared);
        if let Some(selection) = &usage.selection {
            let cases: Vec<_> = selection.iter().map(|&(case, at)| (case, &arguments[at])).collect();
            return self.select(&arguments[0], &cases, &whole.sort);
        }
        let argument = |(index, argument): (usize, &Term)| {
            let is_lazy = self.in_rule && usage.is_lazy(index);
            match self.term(argument) {
                Expr(ExprKind::Force(slot)) if is_lazy => Expr(ExprKind::Slot(slot)),
                expr if is_lazy && self.may_diverge(argument) => Expr(ExprKind::Delay(Rc::new(expr))),
                expr => expr,
            }
        };
        Expr(ExprKind::Call(declared, arguments.iter().enumerate().map(argument).collect()))
    }

    /// Makes `c(n) == c(1)` into `n == 1`, which builds no value and can serve as a guard.
    fn equality_by_fields(&self, a: Expr, b: Expr, sort: SortId) -> Expr {
        let is_swapped = a.as_const().is_some();
        let (built, known) = if is_swapped { (b, a) } else { (a, b) };
        let value = known.as_const().filter(|&value| value.is_exact() && self.machine.store.kind(value) == Kind::Term);
        match (built.0, value) {
            (ExprKind::Call(function, fields), Some(value))
                if self.machine.sorts.signatures[function].is_free && !self.machine.code.has_rules(function) =>
            {
                if self.machine.store.head(value) != function {
                    return Expr::of_bool(false);
                }
                let test = |(at, field)| {
                    let wanted = Expr(ExprKind::Const(self.machine.store.children(value)[at]));
                    self.equality_by_fields(field, wanted, self.machine.sorts.signatures[function].domain[at])
                };
                Expr::junction(false, fields.into_iter().enumerate().map(test).collect())
            }
            (other, _) if is_swapped => equality(known, Expr(other), sort),
            (other, _) => equality(Expr(other), known, sort),
        }
    }

    /// The value of an expression with constant operands, unless more may be known of it later.
    fn folded(&mut self, expr: &Expr) -> Option<Value> {
        let opaque_before = self.machine.store.opaque_count;
        let value = self.machine.value(expr, 0);
        (value.is_exact() || self.machine.store.opaque_count == opaque_before).then_some(value)
    }

    /// Whether a term calls a function with rules.
    fn may_diverge(&mut self, term: &Term) -> bool {
        let (mut found, mut size) = (false, 0);
        term.visit(&mut |part| {
            size += 1;
            found |= match &part.kind {
                TermKind::Apply(function, _) => match function.kind {
                    TermKind::Function(declared) => self.machine.code.has_rules(declared),
                    _ => true,
                },
                _ => false,
            };
        });
        self.machine.spend(size);
        found
    }
}

fn equality(a: Expr, b: Expr, sort: SortId) -> Expr {
    Expr(match (&a.0, &b.0) {
        (&ExprKind::Slot(slot), &ExprKind::Const(value)) | (&ExprKind::Const(value), &ExprKind::Slot(slot))
            if value.is_exact() =>
        {
            ExprKind::Is { slot, value, sort, expected: true }
        }
        (&ExprKind::Const(a), &ExprKind::Const(b)) if a.max(b).is_exact() => ExprKind::Const(Value::of_bool(a == b)),
        _ => ExprKind::Equal([a, b].into(), sort),
    })
}
