//! Checks names, operators and applications, and explains why no overload fits.

use super::checker::{Checker, Origin, Use, arguments};
use super::overload::{Callee, Candidate, Choice, candidates, choose};
use super::term::{INVALID, is_lambda, mismatch};
use crate::{Binder, Builtin, Sort, Spot, Term, TermKind, builtin_names, nearest_name, suggest};
use fes_syntax::ast::Application;
use fes_syntax::{Code, Kind, Node, Problem, TextRange};

/// After this many problems in one item, no time goes into looking for similar names.
const MAX_SUGGESTIONS: usize = 20;
const MAX_LISTED_CANDIDATES: usize = 16;

impl<'a> Checker<'a> {
    pub(super) fn name(&mut self, node: Node<'a>, expected: &Sort) -> Term {
        if let Some(variable) = self.use_variable(node) {
            return variable;
        }
        if let Some(constant) = self.constant(node.text()) {
            self.note(node.range(), |_| Use::Function(constant));
            return Term::new(self.declarations.functions[constant].sort.clone(), TermKind::Function(constant));
        }
        let all: Vec<Candidate> = candidates(self.declarations, node.text()).collect();
        let (domain, result) = expected.as_function().unwrap_or((&[], &Sort::Unknown));
        let mut fitting: Vec<Candidate> = all.iter().map(|candidate| candidate.instantiated(domain, result)).collect();
        if fitting.iter().any(|candidate| candidate.sort().matches(expected)) {
            fitting.retain(|candidate| candidate.sort().matches(expected));
        } else if all.len() > 1 {
            let call = node.ancestors().find_map(Application::cast);
            let is_converted = call.is_some_and(|call| is_lambda(call.function()));
            fitting.retain(|candidate| {
                is_converted && *candidate.domain == *domain && candidate.result.converts_to(result)
            });
            fitting.iter_mut().for_each(|candidate| candidate.result = result.clone());
        }
        // mCRL2 compares overloaded functions without choosing one.
        if node.parent().is_some_and(|parent| parent.kind() == Kind::Binary) {
            fitting.truncate(1);
        }
        match &fitting[..] {
            [only] => return self.function_value(node, only),
            [] if all.is_empty() => self.undefined(node),
            [] => self.list(
                Code::NoOverload,
                node.range(),
                format!("no `{}` has the sort {expected}", node.text()),
                node.text(),
                &all,
            ),
            _ => self.list(
                Code::Ambiguous,
                node.range(),
                format!("`{}` is ambiguous here", node.text()),
                node.text(),
                &fitting,
            ),
        }
        INVALID
    }

    fn function_value(&mut self, name: Node<'a>, candidate: &Candidate) -> Term {
        self.record(name.range(), candidate);
        let kind = match candidate.callee {
            Callee::Function(index) => TermKind::Function(index),
            Callee::Builtin(builtin) => {
                let locals: Vec<_> = candidate
                    .domain
                    .iter()
                    .map(|sort| self.add_local(name.text(), name.range(), sort.clone(), Origin::OtherBinder))
                    .collect();
                let operands =
                    locals.iter().map(|&local| Term::new(self.locals[local].sort.clone(), TermKind::Local(local)));
                let body = Term::new(candidate.result.clone(), TermKind::Builtin(builtin, operands.collect()));
                TermKind::Bind(Binder::Lambda, locals, Box::new(body))
            }
        };
        Term::new(candidate.sort(), kind)
    }

    /// An application, or an instance in a formula that turns out to be data.
    pub(super) fn application(&mut self, node: Node<'a>, head: Node<'a>, expected: &Sort) -> Term {
        let operands: Vec<Node<'a>> = node.arguments().collect();
        if operands.is_empty() {
            return self.name(head, expected);
        }
        if let Some(name) = self.function_name(head) {
            let mut call = self.call(node, name.text(), name.range(), &operands, expected);
            if let TermKind::Apply(function, _) = &mut call.kind {
                function.spot = Spot::of(name);
            }
            return call;
        }
        let wanted = match self.natural(head) {
            Some(Sort::Function(domain, _)) if is_lambda(head) => Sort::function(domain, expected.clone()),
            Some(_) => Sort::Unknown,
            None => Sort::function(vec![Sort::Unknown; operands.len()], Sort::Unknown),
        };
        let function = self.term(head, &wanted);
        let message = match function.sort.clone() {
            Sort::Function(domain, result) if domain.len() == operands.len() => {
                let operands = self.arguments(&operands, &domain);
                return Term::new((*result).clone(), TermKind::Apply(Box::new(function), operands));
            }
            Sort::Unknown => return self.give_up(&operands),
            Sort::Function(domain, _) => {
                format!("this function takes {}, but gets {}", arguments(domain.len()), operands.len())
            }
            other => format!("expected a function, found {other}"),
        };
        let code = if function.sort.as_function().is_some() { Code::ArgumentCount } else { Code::TypeMismatch };
        self.problems.push(Problem::new(code, head.range(), message));
        self.give_up(&operands)
    }

    pub(super) fn call(
        &mut self,
        node: Node<'a>,
        name: &str,
        at: TextRange,
        operands: &[Node<'a>],
        expected: &Sort,
    ) -> Term {
        let naturals: Vec<Option<Sort>> = operands.iter().map(|&operand| self.natural(operand)).collect();
        let is_sound = naturals.iter().all(Option::is_some);
        let sorts: Vec<Sort> = naturals.into_iter().map(|sort| sort.unwrap_or(Sort::Unknown)).collect();
        let mut choice = choose(self.declarations, name, &sorts, expected);
        if matches!(choice, Choice::None) && name != "if" {
            // If only the result is wrong, the caller says so.
            choice = choose(self.declarations, name, &sorts, &Sort::Unknown);
        }
        let candidate = match choice {
            Choice::One(candidate) => Some(candidate),
            Choice::Ambiguous(fitting) if is_sound => {
                self.list(Code::Ambiguous, at, format!("`{name}` is ambiguous here"), name, &fitting);
                None
            }
            Choice::Ambiguous(_) => None,
            Choice::None => self.closest(node, name, at, &sorts, expected),
        };
        let Some(candidate) = candidate else { return self.give_up(operands) };
        self.record(at, &candidate);
        let reported = self.problems.len();
        let misfit = candidate
            .misfits(&sorts)
            .first()
            .map(|&position| mismatch(operands[position].ungrouped(), &sorts[position], &candidate.domain[position]));
        let operands = self.arguments(operands, &candidate.domain);
        // A lambda's result widens when a sort is asked of it, but not to make an overload fit.
        self.problems.extend(misfit.filter(|_| self.problems.len() == reported));
        let kind = match candidate.callee {
            Callee::Builtin(_) if !is_sound || self.problems.len() > reported => return INVALID,
            // Rules tell `Int2Pos(0)` from `Nat2Pos(0)`, so here widening must leave a trace.
            Callee::Builtin(Builtin::Convert) if operands[0].sort != candidate.domain[0] => {
                let widened = operands.into_iter().map(|operand| operand.widened(&candidate.domain[0]));
                TermKind::Builtin(Builtin::Convert, widened.collect())
            }
            Callee::Builtin(builtin) => TermKind::Builtin(builtin, operands),
            Callee::Function(index) => {
                TermKind::Apply(Box::new(Term::new(candidate.sort(), TermKind::Function(index))), operands)
            }
        };
        Term::new(candidate.result, kind)
    }

    /// When nothing fits: the signature that was plainly meant, so that the faulty arguments get
    /// the blame. If there is none, reports the call.
    fn closest(
        &mut self,
        node: Node<'a>,
        name: &str,
        at: TextRange,
        sorts: &[Sort],
        expected: &Sort,
    ) -> Option<Candidate> {
        let all: Vec<Candidate> = candidates(self.declarations, name).collect();
        let same_arity: Vec<Candidate> =
            all.iter().filter(|candidate| candidate.domain.len() == sorts.len()).cloned().collect();
        if same_arity.is_empty() {
            let mut arities: Vec<String> = all.iter().map(|candidate| arguments(candidate.domain.len())).collect();
            arities.extend(self.constant(name).map(|_| arguments(0)));
            arities.sort();
            arities.dedup();
            if arities.is_empty() {
                self.undefined(node.covering(at.start()));
            } else if !self.excuses(name) {
                let message = format!("`{name}` takes {}, but gets {}", arities.join(" or "), sorts.len());
                self.problems.push(Problem::new(Code::ArgumentCount, node.range(), message));
            }
            return None;
        }
        let follows = |candidate: &Candidate| {
            if candidate.callee == Callee::Builtin(Builtin::If) { expected } else { &Sort::Unknown }
        };
        let mut near: Vec<Candidate> =
            same_arity.iter().map(|candidate| candidate.instantiated(sorts, follows(candidate))).collect();
        let fewest = near.iter().map(|candidate| candidate.misfits(sorts).len()).min()?;
        near.retain(|candidate| candidate.misfits(sorts).len() == fewest);
        let blame = |candidate: &Candidate| -> Vec<(usize, Sort)> {
            candidate
                .misfits(sorts)
                .into_iter()
                .map(|position| (position, candidate.domain[position].clone()))
                .collect()
        };
        if near.iter().all(|candidate| blame(candidate) == blame(&near[0])) {
            return near.into_iter().next();
        }
        if !self.excuses(name) {
            let given: Vec<String> = sorts.iter().map(Sort::to_string).collect();
            self.list(Code::NoOverload, at, format!("no `{name}` takes {}", given.join(" # ")), name, &same_arity);
        }
        None
    }

    fn arguments(&mut self, operands: &[Node<'a>], domain: &[Sort]) -> Vec<Term> {
        operands.iter().zip(domain).map(|(&operand, needed)| self.argument(operand, needed)).collect()
    }

    /// Still looks for errors inside the operands.
    pub(super) fn give_up(&mut self, operands: &[Node<'a>]) -> Term {
        self.without_context(operands);
        INVALID
    }

    /// Checks operands of which no sort is asked.
    pub(super) fn without_context(&mut self, operands: &[Node<'a>]) -> Vec<Term> {
        let check = |&operand: &Node<'a>| {
            // An overloaded function's name needs a context, and that there is none is not its fault.
            if self.natural(operand) == Some(Sort::Unknown) && self.function_name(operand).is_some() {
                return Term { spot: Spot::of(operand.ungrouped()), ..INVALID };
            }
            self.term(operand, &Sort::Unknown)
        };
        operands.iter().map(check).collect()
    }

    fn record(&mut self, at: TextRange, candidate: &Candidate) {
        self.note(at, |_| match candidate.callee {
            Callee::Function(index) => Use::Function(index),
            Callee::Builtin(_) => Use::Builtin(candidate.sort()),
        });
    }

    fn list(&mut self, code: Code, at: TextRange, mut message: String, name: &str, candidates: &[Candidate]) {
        message += "; the candidates are";
        for candidate in candidates.iter().take(MAX_LISTED_CANDIDATES) {
            message += &format!("\n  {name}: {}", candidate.sort());
        }
        if candidates.len() > MAX_LISTED_CANDIDATES {
            message += &format!("\n  and {} more", candidates.len() - MAX_LISTED_CANDIDATES);
        }
        self.problems.push(Problem::new(code, at, message));
    }

    fn undefined(&mut self, name: Node<'a>) {
        if self.excuses(name.text()) {
            return;
        }
        let problem =
            Problem::new(Code::UndefinedName, name.range(), format!("`{}` is not declared here", name.text()));
        let nearest = (self.problems.len() < MAX_SUGGESTIONS).then(|| {
            let variables = name.scope().into_iter().map(Node::text).chain(self.outer.names());
            let globals =
                self.declarations.globals.iter().filter(|_| !self.outer.is_of_rule).map(|global| global.name.as_str());
            let functions = self.declarations.functions.iter().map(|function| function.name.as_str());
            let builtin = builtin_names().chain(["true", "false"]).map(|name| -> &str { name });
            nearest_name(name.text(), variables.chain(globals).chain(functions).chain(builtin))
        });
        self.problems.push(suggest(problem, nearest.flatten()));
    }
}
