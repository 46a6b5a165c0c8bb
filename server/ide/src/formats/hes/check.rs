//! Resolves the names of an item, checks its sorts, and reports the brackets that MuVal insists on.

use super::cursor::{Binding, Cursor};
use super::item::{Head, Item};
use super::token::{Operator, Sort, Tok, Token};
use super::tree::{Expr, Kind, Level};
use crate::wording::count;
use fes_data::{nearest_name, suggest};
use fes_syntax::{Code, Edit, Problem, TextRange, TextSize};
use rustc_hash::FxHashMap;

/// Each search for a near name takes a pass over all names.
const MAX_SUGGESTIONS: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    /// The position of its equation.
    Predicate(usize),
    /// An index into [`Facts::locals`].
    Local(usize),
    Undefined,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mention {
    pub(super) range: TextRange,
    pub(super) symbol: Symbol,
    /// Whether it stands under an odd number of negations, or in a `<=>`.
    pub(super) is_negated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Parameter,
    Bound,
    /// A variable of the query that nothing binds. Its name is its first mention.
    Free,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Local {
    pub(super) name: TextRange,
    pub(super) sort: Sort,
    pub(super) role: Role,
    pub(super) scope: TextRange,
    pub(super) is_used: bool,
}

#[derive(Default)]
pub(super) struct Facts {
    /// The parameters come first.
    pub(super) locals: Vec<Local>,
    /// All names but the equation's own, in the order of the text.
    pub(super) mentions: Vec<Mention>,
    pub(super) has_error: bool,
    /// Whether an error may hide a dependency or a negation.
    pub(super) is_doubtful: bool,
}

/// What all items share.
pub(super) struct Context<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: &'a [Token],
    pub(super) heads: &'a [Head],
    pub(super) positions: FxHashMap<&'a str, usize>,
}

impl Context<'_> {
    /// An item without a head is the query.
    pub(super) fn check(&self, head: Option<&Head>, item: &Item, problems: &mut Vec<Problem>) -> Facts {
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
                Some(body) => checker.formula(body, Place::TOP),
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

#[derive(Clone, Copy)]
struct Place {
    is_negated: bool,
    is_in_iff: bool,
}

impl Place {
    const TOP: Place = Place { is_negated: false, is_in_iff: false };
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
        let problem = Problem::new(Code::Syntax, range, format!("MuVal needs brackets around {what}"));
        self.report(problem.with_fix("Add brackets", Edit::wrap(range, "(")));
    }

    fn lookup(&self, name: &str) -> Symbol {
        let local = self.visible.get(name).and_then(|locals| locals.last()).map(|&local| Symbol::Local(local));
        local.or_else(|| self.context.positions.get(name).map(|&at| Symbol::Predicate(at))).unwrap_or(Symbol::Undefined)
    }

    fn mention(&mut self, range: TextRange, place: Place) -> Symbol {
        let symbol = self.lookup(self.text(range));
        if let Symbol::Local(local) = symbol {
            self.facts.locals[local].is_used |= self.facts.locals[local].name != range;
        }
        let is_negated = place.is_negated || place.is_in_iff;
        self.facts.mentions.push(Mention { range, symbol, is_negated });
        symbol
    }

    fn declare(&mut self, bindings: &[Binding], role: Role, scope: TextRange) {
        let first = self.facts.locals.len();
        for &Binding { name, sort, .. } in bindings {
            if let Symbol::Local(earlier) = self.lookup(self.text(name))
                && earlier >= first
            {
                let message = format!("`{}` is declared twice", self.text(name));
                let earlier = self.facts.locals[earlier].name;
                self.report(Problem::new(Code::DuplicateParameter, name, message).with_related(earlier, "first here"));
            }
            self.visible.entry(self.text(name)).or_default().push(self.facts.locals.len());
            self.facts.locals.push(Local { name, sort, role, scope, is_used: false });
            self.mention(name, Place::TOP);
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
                self.mention(token.range, Place::TOP);
            }
        }
    }

    fn formula(&mut self, expr: &Expr, mut place: Place) {
        match &expr.kind {
            Kind::Bool(_) => {}
            Kind::Brackets => self.formula(&expr.parts[0], place),
            Kind::Name(name) => self.instance(*name, expr, place),
            Kind::Not => {
                if !matches!(expr.parts[0].kind, Kind::Brackets | Kind::Not) {
                    self.needs_brackets(expr.parts[0].range, "what is negated");
                }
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
                expr.parts.iter().for_each(|part| self.term(part, Some(sort)));
            }
            _ => self.misplaced_term(expr),
        }
    }

    fn instance(&mut self, name: TextRange, expr: &Expr, place: Place) {
        let (written, mut sorts) = (self.text(name), &[][..]);
        match self.lookup(written) {
            Symbol::Local(_) if expr.parts.is_empty() => return self.variable(name, Some(Sort::Bool)),
            Symbol::Local(_) => {
                let message = format!("`{written}` is a variable here, and takes no arguments");
                self.report(Problem::new(Code::Syntax, name, message));
            }
            Symbol::Predicate(position) => {
                let head = &self.context.heads[position];
                if head.is_whole && head.parameters.len() != expr.parts.len() {
                    let wanted = count(head.parameters.len(), "argument");
                    let message = format!("`{written}` takes {wanted}, not {}", expr.parts.len());
                    self.report(
                        Problem::new(Code::ArgumentCount, name, message).with_related(head.name, "its equation"),
                    );
                } else {
                    sorts = &head.parameters;
                }
            }
            Symbol::Undefined => {
                let problem = Problem::new(Code::UndefinedVariable, name, format!("`{written}` has no equation"));
                let names = self.context.heads.iter().map(|head| self.text(head.name));
                self.report(self.explained(problem, names));
            }
        }
        self.mention(name, place);
        for (index, argument) in expr.parts.iter().enumerate() {
            self.term(argument, sorts.get(index).map(|binding| binding.sort));
        }
    }

    /// Says of an undefined name what it is likely to stand for.
    fn explained(&self, mut problem: Problem, candidates: impl Iterator<Item = &'a str>) -> Problem {
        let (written, rest) = (self.text(problem.range), &self.context.text[usize::from(problem.range.end())..]);
        if let Some(operand) = written.strip_prefix('!') {
            problem.message += &format!("; `!` can start a name, so a negation is written `not ({operand} …)`");
            problem
        } else if let Some(operand) = written.strip_suffix('!').filter(|_| rest.starts_with('=')) {
            problem.message += "; `!` can end a name, so `!=` needs a blank before it";
            problem.with_replacement(&format!("{operand} !"))
        } else if self.problems.len() < MAX_SUGGESTIONS {
            suggest(problem, nearest_name(written, candidates))
        } else {
            problem
        }
    }

    fn misplaced_term(&mut self, expr: &Expr) {
        let operands = std::iter::successors(Some(expr), |expr| {
            expr.parts.first().filter(|_| matches!(expr.kind, Kind::Binary(_)))
        });
        let first = operands.last().unwrap_or(expr);
        match first.kind {
            // `X n - 1` and `X -1`
            Kind::Name(name) if matches!(self.lookup(self.text(name)), Symbol::Predicate(at) if !self.context.heads[at].parameters.is_empty()) =>
            {
                let tokens = self.context.tokens;
                let operator = tokens[tokens.partition_point(|token| token.range.start() < first.range.end())];
                let wanted = self.context.heads[self.context.positions[self.text(name)]].parameters.len();
                let last = first.parts.last().filter(|_| first.parts.len() >= wanted);
                let start = last.map_or(operator.range, |argument| argument.range).start();
                self.needs_brackets(TextRange::new(start, expr.range.end()), "an argument with an operator");
            }
            _ => self.report(Problem::new(
                Code::Syntax,
                expr.range,
                "expected a formula, found a term; compare it with another",
            )),
        }
        self.skim(expr);
    }

    /// Notes the names in what has been reported.
    fn skim(&mut self, expr: &Expr) {
        expr.walk(&mut |part, _| match &part.kind {
            Kind::Name(name) => drop(self.mention(*name, Place::TOP)),
            Kind::Quantifier { bindings, .. } => self.declare(bindings, Role::Bound, part.range),
            _ => {}
        });
    }

    /// The sort of the first variable in an expression, or else of a number, so that a number takes the blame.
    fn natural_sort(&self, expr: &Expr) -> Sort {
        let (mut of_variable, mut of_number) = (None, Sort::Int);
        expr.walk(&mut |part, _| match part.kind {
            Kind::Decimal => of_number = Sort::Real,
            Kind::Name(name) if of_variable.is_none() => {
                of_variable = match self.lookup(self.text(name)) {
                    Symbol::Local(at) if self.facts.locals[at].role != Role::Free => Some(self.facts.locals[at].sort),
                    _ => self.free_sorts.get(self.text(name)).copied(),
                }
            }
            _ => {}
        });
        of_variable.unwrap_or(of_number)
    }

    fn require_number(&mut self, operation: &Expr, sort: Sort) {
        let message = match (sort, &operation.kind) {
            (Sort::Bool, _) => "this operator is for numbers, not for `bool`",
            (Sort::Real, Kind::Binary(Operator::Mod)) => "a remainder is for `int`, not for `real`",
            _ => return,
        };
        self.report(Problem::new(Code::TypeMismatch, operation.range, message));
    }

    /// Without an expected sort, which an error has hidden, only the names are checked.
    fn term(&mut self, expr: &Expr, expected: Option<Sort>) {
        match expr.kind {
            Kind::Integer => self.require(expr.range, Sort::Int, expected),
            Kind::Decimal => self.require(expr.range, Sort::Real, expected),
            Kind::Brackets => self.term(&expr.parts[0], expected),
            Kind::Name(name) if expr.parts.is_empty() => self.variable(name, expected),
            Kind::Negate | Kind::Binary(_) if expr.level() > Level::Comparison => {
                expected.into_iter().for_each(|sort| self.require_number(expr, sort));
                expr.parts.iter().for_each(|part| self.term(part, expected.filter(|&sort| sort != Sort::Bool)));
            }
            _ => {
                let message = match expr.kind {
                    Kind::Name(_) => "expected a term, found an application; terms have no functions",
                    _ if expected == Some(Sort::Bool) => "expected a variable: MuVal has no other terms of sort `bool`",
                    _ => "expected a term, found a formula",
                };
                self.report(Problem::new(Code::Syntax, expr.range, message));
                self.skim(expr);
            }
        }
    }

    fn variable(&mut self, name: TextRange, expected: Option<Sort>) {
        let written = self.text(name);
        if let (Symbol::Undefined, Some(query)) = (self.lookup(written), self.query) {
            let message = format!("`{written}` is free, so the query must hold for all its values");
            self.report(self.explained(Problem::new(Code::FreeVariable, name, message), std::iter::empty()));
            let sort = self.free_sorts.get(written).copied().unwrap_or(Sort::Int);
            self.visible.entry(written).or_default().push(self.facts.locals.len());
            self.facts.locals.push(Local { name, sort, role: Role::Free, scope: query, is_used: true });
        }
        match self.mention(name, Place::TOP) {
            Symbol::Local(local) => {
                let Local { sort, role, .. } = self.facts.locals[local];
                if let Some(expected) = expected.filter(|&sort| role == Role::Free && sort != Sort::Int) {
                    self.free_sorts.entry(written).or_insert(expected);
                }
                self.require(name, sort, expected);
            }
            Symbol::Predicate(_) => {
                let message = format!("expected a term, found the predicate `{written}`; is an operator missing?");
                self.report(Problem::new(Code::Syntax, name, message));
            }
            Symbol::Undefined => {
                let message = format!("`{written}` is neither a parameter nor bound by a quantifier");
                let in_scope = self.facts.locals.iter().filter(|local| local.scope.contains_range(name));
                let names = in_scope.map(|local| self.text(local.name));
                self.report(self.explained(Problem::new(Code::UndefinedName, name, message), names));
            }
        }
    }

    fn require(&mut self, range: TextRange, found: Sort, expected: Option<Sort>) {
        let Some(expected) = expected.filter(|&expected| expected != found) else { return };
        let written = self.text(range);
        let problem =
            Problem::new(Code::TypeMismatch, range, format!("expected `{expected}`, but `{written}` is `{found}`"));
        let is_integer = expected == Sort::Real && written.bytes().all(|byte| byte.is_ascii_digit());
        self.report(if is_integer { problem.with_replacement(&format!("{written}.0")) } else { problem });
    }
}
