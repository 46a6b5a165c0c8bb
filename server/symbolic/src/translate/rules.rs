//! The user's functions: their rules become a chain of `if`s, which ends in an unknown value.

use super::layout::Shape;
use super::translator::{Frame, Meaning, Parts, Translator, Treatment};
use super::values::{choose, is_empty};
use crate::failure::{Failure, Outcome};
use crate::logic::Expr;
use fes_data::{Builtin, Role, Rule, Sort, Term, TermKind};

/// How often a function is unfolded within itself, for arguments that are not constant.
const MOST_REPEATS: usize = 2;
const DEEPEST: usize = 300;
/// The terms that unfolding one call may visit.
const MOST_STEPS: usize = 20_000;

fn arguments(rule: &Rule) -> &[Term] {
    if let TermKind::Apply(_, arguments) = &rule.left.kind { arguments } else { &[] }
}

/// The `f` of `f(1)(2)`.
fn head(term: &Term) -> &Term {
    if let TermKind::Apply(function, _) = &term.kind { head(function) } else { term }
}

impl<'a> Translator<'a, '_> {
    /// Such a rule might overturn the meaning that is given to the operation here.
    pub(super) fn refuse_rules_for_known_operations(&mut self) -> Outcome<()> {
        for rule in &self.spec.rules {
            let is_harmless = match &head(&rule.left).kind {
                TermKind::Function(function) => match &self.spec.functions[*function].role {
                    Role::Map | Role::Constructor => true,
                    Role::StructConstructor | Role::Recogniser(_) => false,
                    // It may give a value where the struct gives none.
                    Role::Projection(fields) => arguments(rule).first().is_some_and(|value| {
                        let TermKind::Function(own) = head(value).kind else { return false };
                        self.spec.functions[own].role == Role::StructConstructor
                            && fields.iter().all(|field| field.0 != own)
                    }),
                },
                TermKind::Builtin(
                    Builtin::Convert | Builtin::Head | Builtin::Tail | Builtin::RHead | Builtin::RTail,
                    _,
                ) => true,
                TermKind::Builtin(_, operands) => operands.iter().all(|operand| {
                    matches!(operand.sort, Sort::Named(_))
                        && matches!(self.layouts.of(&operand.sort).shape, Shape::Code)
                }),
                _ => false,
            };
            if !is_harmless {
                return Err(Failure::Unsuitable);
            }
        }
        Ok(())
    }

    /// A declared function on all its arguments, or without any as a value.
    pub(super) fn called(&mut self, function: usize, arguments: &[Parts]) -> Outcome<Parts> {
        let declared = &self.spec.functions[function];
        let signature = if arguments.is_empty() { None } else { declared.sort.as_function() };
        let (domain, result) = signature.unwrap_or((&[], &declared.sort));
        if let Some(parts) = self.constructed(function, arguments, result) {
            return Ok(parts);
        }
        let sorts: Vec<&Sort> = domain.iter().collect();
        let mut value = self.unknown(Meaning::Function(function), &arguments.concat(), &sorts, result);
        if arguments.is_empty() {
            self.describe(&value, result, &self.names.function(function));
            let is_scalar = matches!(self.layouts.of(result).shape, Shape::Scalar);
            if is_scalar && self.machine.rules_in_order(function, 0).is_empty() {
                self.names.undefined.insert(value[0].clone());
            }
        }
        match (&declared.role, arguments) {
            (Role::Recogniser(constructor), [argument]) => {
                Ok(self.destructed(argument, &domain[0], *constructor).map_or(value, |(is_it, _)| vec![is_it]))
            }
            (Role::Projection(fields), [argument]) => {
                // Of two fields with one name, the first counts.
                for &(constructor, position) in fields.iter().rev() {
                    if let Some((is_it, fields)) = self.destructed(argument, &domain[0], constructor) {
                        value = choose(&is_it, &fields[position], &value);
                    }
                }
                Ok(value)
            }
            _ if !self.may_unfold(function, arguments, domain, result)? => Ok(value),
            _ => {
                self.unfolding.push(function);
                let unfolded = self.unfolded(function, arguments, domain, result, &value);
                self.unfolding.pop();
                if unfolded == Err(Failure::Unsuitable) { Ok(value) } else { unfolded }
            }
        }
    }

    fn may_unfold(&mut self, function: usize, arguments: &[Parts], domain: &[Sort], result: &Sort) -> Outcome<bool> {
        if self.unfolding.is_empty() {
            self.steps_before_unfolding = self.steps;
        }
        if self.unfolding.len() >= DEEPEST {
            // A law must know all that it rests on.
            self.pending_calls.push(usize::MAX);
            return Ok(false);
        }
        let is_constant = !arguments.is_empty() && arguments.iter().flatten().all(|part| !part.has_variable());
        let treatment =
            if arguments.is_empty() { Treatment::Unfolded } else { self.treatment(function, domain, result)? };
        let repeats = self.unfolding.iter().filter(|&&known| known == function).count();
        Ok(self.steps - self.steps_before_unfolding < MOST_STEPS
            && match treatment {
                Treatment::Pending => false,
                Treatment::ByLaw => is_constant,
                Treatment::Unfolded => is_constant || repeats < MOST_REPEATS,
            })
    }

    pub(super) fn unfolded(
        &mut self,
        function: usize,
        values: &[Parts],
        domain: &[Sort],
        result: &Sort,
        otherwise: &Parts,
    ) -> Outcome<Parts> {
        let (bare, applied) = (self.machine.rules_in_order(function, 0), self.machine.rules_in_order(function, 1));
        let rules = match (&bare[..], values.is_empty()) {
            (_, true) => &bare,
            ([], false) => &applied,
            ([rule, ..], false) if rule.condition.is_none() => {
                return self.applied(&rule.right, values, domain, result, &mut Frame::new(&rule.locals));
            }
            _ => return Err(Failure::Unsuitable),
        };
        let mut cases: Vec<(Expr, Parts)> = Vec::new();
        for rule in rules {
            let (mut frame, mut fires) = (Frame::new(&rule.locals), Expr::truth(true));
            for ((pattern, value), sort) in arguments(rule).iter().zip(values).zip(domain) {
                fires = fires.and(&self.matches(pattern, value, sort, &mut frame)?);
            }
            if let Some(condition) = &rule.condition
                && !fires.is(false)
            {
                fires = fires.and(&self.scalar(condition, &mut frame)?);
            }
            if !fires.is(false) {
                cases.push((fires.clone(), self.value(&rule.right, result, &mut frame)?));
            }
            if fires.is(true) {
                break;
            }
        }
        let value = cases.iter().rev().fold(otherwise.clone(), |rest, (fires, value)| choose(fires, value, &rest));
        self.charge(&value)?;
        Ok(value)
    }

    /// Whether a value of `sort` matches. The variables of the pattern get their values.
    fn matches(&mut self, pattern: &'a Term, value: &Parts, sort: &Sort, frame: &mut Frame<'a>) -> Outcome<Expr> {
        let is_number = |term: &Term| matches!(term.kind, TermKind::Number(_));
        match &pattern.kind {
            TermKind::Local(local) => self.binds(*local, value, sort, frame),
            TermKind::Bool(_) | TermKind::Number(_) => Ok(self.scalar(pattern, frame)?.equals(&value[0])),
            TermKind::Builtin(Builtin::Negate, operands) if is_number(&operands[0]) => {
                Ok(self.scalar(pattern, frame)?.equals(&value[0]))
            }
            TermKind::Builtin(builtin @ (Builtin::Succ | Builtin::Plus), operands)
                if operands[1..].iter().all(is_number) =>
            {
                let offset =
                    if *builtin == Builtin::Succ { Expr::number(1) } else { self.scalar(&operands[1], frame)? };
                let sort = if *sort == Sort::Real { sort } else { &Sort::Int };
                self.matches(&operands[0], &vec![value[0].minus(&offset)], sort, frame)
            }
            TermKind::Function(function) => self.matches_constructor(*function, &[], value, sort, frame),
            TermKind::Apply(function, fields) => match function.kind {
                TermKind::Function(function) => self.matches_constructor(function, fields, value, sort, frame),
                _ => Err(Failure::Unsuitable),
            },
            TermKind::List(heads) => self.matches_list(heads, None, value, sort, frame),
            TermKind::Builtin(Builtin::Cons, operands) => {
                self.matches_list(&operands[..1], operands.last(), value, sort, frame)
            }
            _ => Err(Failure::Unsuitable),
        }
    }

    fn binds(&mut self, local: usize, value: &Parts, sort: &Sort, frame: &mut Frame<'a>) -> Outcome<Expr> {
        let own = &frame.locals[local].sort;
        let (fits, value) = match own.number_rank().and(sort.number_rank()) {
            Some(_) => {
                let (fits, number) = self.narrowed(&value[0], sort, own);
                (fits, vec![number])
            }
            None if own == sort => (Expr::truth(true), value.clone()),
            None => return Err(Failure::Unsuitable),
        };
        match frame.values[local].replace(value.clone()) {
            // A repeated variable matches by form, which for other sorts is not equality.
            Some(earlier) if self.is_plain(own) => Ok(fits.and(&self.equal(&earlier, &value, own))),
            Some(_) => Err(Failure::Unsuitable),
            None => Ok(fits),
        }
    }

    /// Whether its values are held without codes.
    fn is_plain(&mut self, sort: &Sort) -> bool {
        match &self.layouts.of(sort).shape {
            Shape::Scalar => true,
            Shape::Struct(variants) => {
                let mut fields = variants.iter().flat_map(|variant| &variant.fields);
                fields.all(|field| !field.is_packed && self.is_plain(&field.sort))
            }
            Shape::List(_) | Shape::Code => false,
        }
    }

    fn matches_constructor(
        &mut self,
        constructor: usize,
        patterns: &'a [Term],
        value: &Parts,
        sort: &Sort,
        frame: &mut Frame<'a>,
    ) -> Outcome<Expr> {
        let (mut holds, fields) = self.destructed(value, sort, constructor).ok_or(Failure::Unsuitable)?;
        let domain = self.spec.functions[constructor].sort.as_function().map_or(&[][..], |(domain, _)| domain);
        for ((pattern, field), sort) in patterns.iter().zip(&fields).zip(domain) {
            holds = holds.and(&self.matches(pattern, field, sort, frame)?);
        }
        Ok(holds)
    }

    /// Without a `rest`, the list must end after the heads.
    fn matches_list(
        &mut self,
        heads: &'a [Term],
        rest: Option<&'a Term>,
        list: &Parts,
        sort: &Sort,
        frame: &mut Frame<'a>,
    ) -> Outcome<Expr> {
        let element = self.element(sort).ok_or(Failure::Unsuitable)?;
        let Some((first, others)) = heads.split_first() else {
            return rest.map_or(Ok(is_empty(list)), |rest| self.matches(rest, list, sort, frame));
        };
        let (head, tail) = self.head_and_tail(list, &element, sort);
        self.charge(&tail)?;
        let begins = is_empty(list).not().and(&self.matches(first, &head, &element, frame)?);
        Ok(begins.and(&self.matches_list(others, rest, &tail, sort, frame)?))
    }
}
