//! Resolves the names of an item, checks its sorts, and reports the brackets that MuVal insists on.

use crate::cursor::{Binding, Cursor};
use crate::datatypes::{Datatypes, Duty};
use crate::item::{Head, Item};
use crate::names::{Facts, Local, Mention, Role, Symbol};
use crate::token::{Operator, Sort, Tok, Token};
use crate::tree::{Expr, Kind, Level};
use fes_data::{nearest_name, suggest};
use fes_syntax::{Code, Edit, Problem, TextRange, TextSize};
use rustc_hash::FxHashMap;

/// Each search for a near name takes a pass over all names.
const MAX_SUGGESTIONS: usize = 50;
const MAX_QUOTED: usize = 60;

/// What all items share.
pub struct Context<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub datatypes: &'a Datatypes,
    pub heads: &'a [Head],
    pub positions: FxHashMap<&'a str, usize>,
}

impl Context<'_> {
    /// An item without a head is the query.
    pub fn check(&self, head: Option<&Head>, item: &Item, problems: &mut Vec<Problem>) -> Facts {
        let (known, mut free_sorts) = (problems.len(), FxHashMap::default());
        loop {
            let inferred = free_sorts.len();
            let mut checker = Checker {
                context: self,
                query: head.is_none().then_some(item.range),
                visible: FxHashMap::default(),
                free_sorts: &mut free_sorts,
                facts: Facts { has_error: item.is_damaged, is_doubtful: item.is_damaged, ..Facts::default() },
                problems,
            };
            let parameters = head.map_or(&[][..], |head| &head.parameters);
            checker.declare(parameters, Role::Parameter, item.range);
            match &item.body {
                Some(body) => checker.formula(body, Place::default()),
                None => checker.guess(item, head.map_or(item.range.start(), |head| head.sign_range.end())),
            }
            let facts = checker.facts;
            if free_sorts.len() == inferred {
                return facts;
            }
            problems.truncate(known);
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Place {
    is_negated: bool,
    is_in_iff: bool,
}

struct Checker<'a, 'b> {
    context: &'a Context<'a>,
    /// The range of the item, if that is the query.
    query: Option<TextRange>,
    /// The locals in scope by name, the innermost last.
    visible: FxHashMap<&'a str, Vec<usize>>,
    /// The free variables that are known not to be integers. A check that adds one is repeated.
    free_sorts: &'b mut FxHashMap<&'a str, Sort>,
    facts: Facts,
    problems: &'b mut Vec<Problem>,
}

impl<'a> Checker<'a, '_> {
    fn text(&self, range: TextRange) -> &'a str {
        &self.context.text[range]
    }

    fn report(&mut self, problem: Problem) {
        self.facts.has_error |= problem.is_error();
        self.facts.is_doubtful |= matches!(problem.code, Code::Syntax | Code::UndefinedVariable | Code::UndefinedName);
        self.problems.push(problem);
    }

    fn needs_brackets(&mut self, range: TextRange, what: &str) {
        self.report(without_brackets(Code::Syntax, range, what));
    }

    fn local(&self, name: &str) -> Option<usize> {
        self.visible.get(name)?.last().copied()
    }

    /// A variable hides a predicate or a tester of its name, unless that is applied.
    fn lookup(&self, name: TextRange, is_applied: bool) -> Symbol {
        let name = self.text(name);
        let local = self.local(name).map(Symbol::Local);
        let global = || match self.context.positions.get(name) {
            Some(&position) => Some(Symbol::Predicate(position)),
            None => self.context.datatypes.function(name).map(Symbol::Function),
        };
        if is_applied { global().or(local) } else { local.or_else(global) }.unwrap_or(Symbol::Undefined)
    }

    /// What the name at the start of an expression stands for.
    fn head_of(&self, expr: &Expr) -> Symbol {
        match expr.kind {
            Kind::Name(name) => self.lookup(name, name != expr.range),
            _ => Symbol::Undefined,
        }
    }

    /// The token of a prefix or infix operation.
    fn operator_of(&self, operation: &Expr) -> TextRange {
        let is_infix = matches!(operation.kind, Kind::Binary(_));
        let start = if is_infix { operation.parts[0].range.end() } else { operation.range.start() };
        let tokens = self.context.tokens;
        tokens[tokens.partition_point(|token| token.range.start() < start)].range
    }

    fn is_for_reals(&self, expr: &Expr) -> bool {
        matches!(expr.kind, Kind::Binary(_) | Kind::Negate | Kind::Abs)
            && self.text(self.operator_of(expr)).ends_with('.')
    }

    fn mention(&mut self, range: TextRange, symbol: Symbol, place: Place) {
        if let Symbol::Local(local) = symbol {
            self.facts.locals[local].is_used |= self.facts.locals[local].name != range;
        }
        let is_negated = place.is_negated || place.is_in_iff;
        self.facts.mentions.push(Mention { range, symbol, is_negated });
    }

    fn declare(&mut self, bindings: &[Binding], role: Role, scope: TextRange) {
        let first = self.facts.locals.len();
        for &Binding { name, sort, .. } in bindings {
            let (written, local) = (self.text(name), self.facts.locals.len());
            if let Some(earlier) = self.local(written).filter(|&earlier| earlier >= first) {
                let message = format!("`{written}` is declared twice");
                let earlier = self.facts.locals[earlier].name;
                self.report(Problem::new(Code::DuplicateParameter, name, message).with_related(earlier, "first here"));
            }
            if let Some(problem) = self.context.datatypes.clash(written, name) {
                self.report(problem);
            }
            let resolved = self.context.datatypes.resolve(self.context.text, sort);
            let (sort, mention) = resolved.map_err(|problem| self.report(*problem)).unwrap_or((Sort::Unknown, None));
            self.visible.entry(written).or_default().push(local);
            self.facts.locals.push(Local { name, sort, role, scope, is_used: false });
            self.facts.mentions.push(Mention::plain(name, Symbol::Local(local)));
            self.facts.mentions.extend(mention);
        }
    }

    /// The names of an item without a tree, from an offset on. A binding is taken to hold to the end.
    fn guess(&mut self, item: &Item, start: TextSize) {
        let tokens = &self.context.tokens[item.tokens.clone()];
        let mut at = tokens.partition_point(|token| token.range.start() < start);
        while let Some(token) = tokens.get(at) {
            let mut cursor = Cursor { tokens, at };
            at += 1;
            if let Ok(binding) = cursor.binding() {
                self.declare(&[binding], Role::Bound, binding.range.cover_offset(item.range.end()));
                at = cursor.at;
            } else if token.kind == Tok::Name {
                self.mention(token.range, self.lookup(token.range, false), Place::default());
            }
        }
    }

    fn formula(&mut self, expr: &Expr, mut place: Place) {
        match &expr.kind {
            Kind::Bool(_) | Kind::Truth(_) => {}
            Kind::Brackets => self.formula(&expr.parts[0], place),
            Kind::Name(name) => self.application(*name, expr, Sort::Bool, place),
            Kind::Not => {
                self.require_brackets_after_not(expr);
                self.formula(&expr.parts[0], Place { is_negated: !place.is_negated, ..place });
            }
            Kind::Quantifier { bindings, .. } => {
                self.declare(bindings, Role::Bound, expr.range);
                self.formula(&expr.parts[0], place);
                for binding in bindings {
                    self.visible.get_mut(self.text(binding.name)).and_then(Vec::pop);
                }
            }
            &Kind::Binary(operator) if Level::of(operator) < Level::Comparison => {
                place.is_in_iff |= operator == Operator::Iff;
                for (index, part) in expr.parts.iter().enumerate() {
                    match part.level() {
                        Level::Quantifier => self.needs_brackets(part.range, "a quantifier that is an operand"),
                        Level::Iff => self.needs_brackets(part.range, "a `<=>` that is an operand"),
                        _ => {}
                    }
                    let negates = operator == Operator::Implies && index == 0;
                    self.formula(part, Place { is_negated: place.is_negated != negates, ..place });
                }
            }
            &Kind::Binary(operator) if Level::of(operator) == Level::Comparison => {
                let sort = self.natural_sort(expr);
                if !matches!(operator, Operator::Equal | Operator::NotEqual) {
                    self.require_number(expr, sort);
                }
                expr.parts.iter().for_each(|part| self.term(part, sort));
            }
            _ => self.misplaced_term(expr),
        }
    }

    /// Older versions of MuVal read `!X` as one name, so that much is no error.
    fn require_brackets_after_not(&mut self, negation: &Expr) {
        let operand = &negation.parts[0];
        if matches!(operand.kind, Kind::Brackets | Kind::Not) {
            return;
        }
        let is_word = operand.level() == Level::Atom && operand.range.len() + TextSize::of('!') == negation.range.len();
        self.report(without_brackets(
            if is_word { Code::OlderSyntax } else { Code::Syntax },
            operand.range,
            "what is negated",
        ));
    }

    /// A name with its arguments, if it has any.
    fn application(&mut self, name: TextRange, expr: &Expr, expected: Sort, place: Place) {
        let (context, written, symbol) = (self.context, self.text(name), self.head_of(expr));
        let mut sorts = Vec::new();
        match symbol {
            Symbol::Local(_) if name == expr.range => return self.variable(name, expected),
            Symbol::Local(_) => {
                let message = format!("`{written}` is a variable here, and takes no arguments");
                self.report(Problem::new(Code::Syntax, name, message));
            }
            Symbol::Predicate(position) => {
                let head = &context.heads[position];
                if !head.is_whole || self.has_arguments(name, expr, head.parameters.len(), head.name) {
                    sorts.extend(head.parameters.iter().map(|own| context.datatypes.sort(context.text, own.sort)));
                }
            }
            Symbol::Function(index) => {
                let function = &context.datatypes.functions[index];
                if self.has_arguments(name, expr, function.domain.len(), function.place) {
                    sorts.clone_from(&function.domain);
                    self.require(expr.range, function.result, expected);
                }
            }
            Symbol::Sort(_) | Symbol::Undefined => {
                let problem = Problem::new(Code::UndefinedVariable, name, format!("`{written}` has no equation"));
                self.report(self.explained(problem, context.heads.iter().map(|head| self.text(head.name))));
            }
        }
        self.mention(name, symbol, place);
        for (index, argument) in expr.parts.iter().enumerate() {
            self.term(argument, sorts.get(index).copied().unwrap_or(Sort::Unknown));
        }
    }

    /// Reports a wrong number of them.
    fn has_arguments(&mut self, name: TextRange, expr: &Expr, wanted: usize, declared: TextRange) -> bool {
        if wanted != expr.parts.len() {
            let noun = if wanted == 1 { "argument" } else { "arguments" };
            let message = format!("`{}` takes {wanted} {noun}, not {}", self.text(name), expr.parts.len());
            self.report(Problem::new(Code::ArgumentCount, name, message).with_related(declared, "declared here"));
        }
        wanted == expr.parts.len()
    }

    /// Says of an undefined name what it is likely to stand for: one of the candidates, or a function.
    fn explained(&self, problem: Problem, candidates: impl Iterator<Item = &'a str>) -> Problem {
        if self.problems.len() >= MAX_SUGGESTIONS {
            return problem;
        }
        let functions = self.context.datatypes.functions.iter().map(|function| function.name.as_str());
        let nearest = nearest_name(self.text(problem.range), candidates.chain(functions));
        suggest(problem, nearest)
    }

    fn misplaced_term(&mut self, expr: &Expr) {
        let mut innermost = expr;
        while let (Kind::Binary(_), [Expr { kind: Kind::Binary(_), .. }, _]) = (&innermost.kind, &innermost.parts[..]) {
            innermost = &innermost.parts[0];
        }
        match (&innermost.kind, &innermost.parts[..]) {
            // `X n - 1` and `X -1`
            (Kind::Binary(_), [first, _])
                if let Symbol::Predicate(position) = self.head_of(first)
                    && let wanted @ 1.. = self.context.heads[position].parameters.len() =>
            {
                let last = first.parts.get(wanted - 1..).and_then(<[Expr]>::last);
                let start = last.map_or(self.operator_of(innermost), |argument| argument.range).start();
                self.needs_brackets(TextRange::new(start, expr.range.end()), "an argument with an operator");
            }
            _ => {
                let message = "expected a formula, found a term; compare it with another";
                self.report(Problem::new(Code::Syntax, expr.range, message));
            }
        }
        self.skim(expr);
    }

    /// Notes the names in what has been reported.
    fn skim(&mut self, expr: &Expr) {
        expr.walk(&mut |part, _| match &part.kind {
            Kind::Name(name) => self.mention(*name, self.head_of(part), Place::default()),
            Kind::Quantifier { bindings, .. } => self.declare(bindings, Role::Bound, part.range),
            _ => {}
        });
    }

    /// The sort of the operands of a comparison. A number counts last, so that it takes the blame.
    fn natural_sort(&self, comparison: &Expr) -> Sort {
        let (mut pending, mut of_numbers) = (vec![comparison], Sort::Int);
        while let Some(expr) = pending.pop() {
            match (&expr.kind, self.head_of(expr)) {
                (_, Symbol::Function(index)) => return self.context.datatypes.functions[index].result,
                (_, Symbol::Local(at)) if self.facts.locals[at].role != Role::Free => {
                    return self.facts.locals[at].sort;
                }
                (Kind::Name(name), _) if let Some(&sort) = self.free_sorts.get(self.text(*name)) => return sort,
                (Kind::Truth(_), _) => return Sort::Bool,
                (Kind::Decimal, _) => of_numbers = Sort::Real,
                _ if self.is_for_reals(expr) => return Sort::Real,
                _ => pending.extend(expr.parts.iter().rev()),
            }
        }
        of_numbers
    }

    /// Gives the sort that the operands must have.
    fn require_number(&mut self, operation: &Expr, sort: Sort) -> Sort {
        let (message, of_operands) = match (sort, &operation.kind) {
            (Sort::Bool | Sort::Data(_), _) => {
                (format!("this operator is for numbers, not for `{}`", self.name_of(sort)), Sort::Unknown)
            }
            (Sort::Real, Kind::Binary(Operator::Mod(_))) => {
                ("a remainder is for `int`, not for `real`".to_owned(), sort)
            }
            _ => return sort,
        };
        self.report(Problem::new(Code::TypeMismatch, operation.range, message));
        of_operands
    }

    fn term(&mut self, expr: &Expr, expected: Sort) {
        let is_tester = |index: usize| matches!(self.context.datatypes.functions[index].duty, Duty::Tester(_));
        let problem = match (&expr.kind, self.head_of(expr)) {
            (Kind::Integer, _) => return self.require(expr.range, Sort::Int, expected),
            (Kind::Decimal, _) => return self.require(expr.range, Sort::Real, expected),
            (Kind::Truth(_), _) => return self.require(expr.range, Sort::Bool, expected),
            (Kind::Brackets, _) => return self.term(&expr.parts[0], expected),
            (&Kind::Name(name), Symbol::Function(index)) if !is_tester(index) => {
                return self.application(name, expr, expected, Place::default());
            }
            (&Kind::Name(name), Symbol::Local(_) | Symbol::Undefined) if name == expr.range => {
                return self.variable(name, expected);
            }
            (Kind::Negate | Kind::Abs | Kind::Binary(_), _) if expr.level() > Level::Comparison => {
                return self.arithmetic(expr, expected);
            }
            (&Kind::Name(name), Symbol::Predicate(_)) => {
                let message =
                    format!("expected a term, found the predicate `{}`; is an operator missing?", self.text(name));
                Problem::new(Code::Syntax, name, message)
            }
            (&Kind::Name(name), Symbol::Local(_) | Symbol::Undefined) => {
                let message = format!("`{}` is no constructor or selector, so it takes no arguments", self.text(name));
                self.explained(Problem::new(Code::UndefinedName, name, message), std::iter::empty())
            }
            (&Kind::Bool(value), _) if expected == Sort::Bool => {
                let spelling = Tok::Truth(value).spelling();
                let message = format!("`{value}` is a formula; as a term it is written `{spelling}`");
                Problem::new(Code::Syntax, expr.range, message).with_replacement(spelling)
            }
            _ => Problem::new(Code::Syntax, expr.range, "expected a term, found a formula"),
        };
        self.report(problem);
        self.skim(expr);
    }

    fn arithmetic(&mut self, operation: &Expr, expected: Sort) {
        let of_operands = if self.is_for_reals(operation) {
            self.require(operation.range, Sort::Real, expected);
            Sort::Real
        } else {
            self.require_number(operation, expected)
        };
        operation.parts.iter().for_each(|part| self.term(part, of_operands));
    }

    fn variable(&mut self, name: TextRange, expected: Sort) {
        let written = self.text(name);
        if let (None, Some(query)) = (self.local(written), self.query) {
            let message = format!("`{written}` is free, so the query must hold for all its values");
            self.report(self.explained(Problem::new(Code::FreeVariable, name, message), std::iter::empty()));
            let sort = self.free_sorts.get(written).copied().unwrap_or(Sort::Int);
            self.visible.entry(written).or_default().push(self.facts.locals.len());
            self.facts.locals.push(Local { name, sort, role: Role::Free, scope: query, is_used: true });
        }
        let local = self.local(written);
        self.mention(name, local.map_or(Symbol::Undefined, Symbol::Local), Place::default());
        let Some(local) = local else {
            let message = format!("`{written}` is neither a parameter nor bound by a quantifier");
            let in_scope = self.facts.locals.iter().filter(|local| local.scope.contains_range(name));
            let names = in_scope.map(|local| self.text(local.name));
            return self.report(self.explained(Problem::new(Code::UndefinedName, name, message), names));
        };
        let Local { sort, role, .. } = self.facts.locals[local];
        if role == Role::Free && !matches!(expected, Sort::Int | Sort::Unknown) {
            self.free_sorts.entry(written).or_insert(expected);
        }
        self.require(name, sort, expected);
    }

    fn name_of(&self, sort: Sort) -> &'a str {
        self.context.datatypes.name_of(self.context.text, sort)
    }

    fn require(&mut self, range: TextRange, found: Sort, expected: Sort) {
        if found == expected || found == Sort::Unknown || expected == Sort::Unknown {
            return;
        }
        let written = self.text(range);
        let subject = if written.len() > MAX_QUOTED { "this".to_owned() } else { format!("`{written}`") };
        let message = format!("expected `{}`, but {subject} is `{}`", self.name_of(expected), self.name_of(found));
        let problem = Problem::new(Code::TypeMismatch, range, message);
        let is_integer = expected == Sort::Real && written.bytes().all(|byte| byte.is_ascii_digit());
        self.report(if is_integer { problem.with_replacement(&format!("{written}.0")) } else { problem });
    }
}

fn without_brackets(code: Code, range: TextRange, what: &str) -> Problem {
    Problem::new(code, range, format!("MuVal needs brackets around {what}"))
        .with_fix("Add brackets", Edit::wrap(range, "("))
}
