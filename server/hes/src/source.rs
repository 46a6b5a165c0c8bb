//! All that is read from a text: its items, their names, its problems and its dependency graph.

use crate::check::Context;
use crate::datatypes::Datatypes;
use crate::effect::{Laws, effective};
use crate::foreign::other_language;
use crate::item::{self, Head, Item, Items};
use crate::names::{Facts, Mention, Role, Symbol};
use crate::token::{Lexed, Names, Token, is_name, tokenize};
use crate::tree::{Expr, Kind, Level};
use fes_syntax::{Code, Problem, TextRange, TextSize};
use fes_theory::{Dependencies, Monotonicity, Sign, System};
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

/// The query or an equation, with what its names mean.
pub struct Part {
    pub item: Item,
    pub facts: Facts,
}

pub struct Instance<'a> {
    pub expr: &'a Expr,
    pub variable: usize,
    /// The weakest that may stand in its place.
    pub needed: Level,
}

impl Part {
    /// Nothing if it has an error.
    pub fn sound_body(&self) -> Option<&Expr> {
        if self.facts.has_error { None } else { self.item.body.as_ref() }
    }

    pub fn mentions_in(&self, range: TextRange) -> &[Mention] {
        let index = |offset: TextSize| self.facts.mentions.partition_point(|mention| mention.range.start() < offset);
        &self.facts.mentions[index(range.start())..index(range.end())]
    }

    /// In the order of the text.
    pub fn instances(&self) -> Vec<Instance<'_>> {
        let mut instances = Vec::new();
        let Some(body) = &self.item.body else { return instances };
        body.walk(&mut |expr, needed| {
            if let Kind::Name(name) = expr.kind
                && let Symbol::Predicate(variable) = self.symbol(name)
            {
                instances.push(Instance { expr, variable, needed });
            }
        });
        instances
    }

    pub fn mention_at(&self, offset: TextSize) -> Option<&Mention> {
        let mentions = &self.facts.mentions;
        let last = mentions.partition_point(|mention| mention.range.start() <= offset).checked_sub(1)?;
        Some(&mentions[last]).filter(|mention| mention.range.contains_inclusive(offset))
    }

    pub fn symbol(&self, name: TextRange) -> Symbol {
        self.mention_at(name.start()).map_or(Symbol::Undefined, |mention| mention.symbol)
    }

    /// The mentions of predicates, each with the position of its equation.
    pub fn occurrences(&self) -> impl Iterator<Item = (usize, &Mention)> + Clone {
        self.facts.mentions.iter().filter_map(|mention| match mention.symbol {
            Symbol::Predicate(position) => Some((position, mention)),
            _ => None,
        })
    }
}

pub struct Source {
    pub text: Arc<str>,
    pub prelude: Vec<Token>,
    pub tokens: Vec<Token>,
    pub comments: Vec<TextRange>,
    pub datatypes: Datatypes,
    pub query: Part,
    pub heads: Vec<Head>,
    pub equations: Vec<Part>,
    pub problems: Vec<Problem>,
    pub has_stray_text: bool,
    /// A negation on a loop, which leaves the system without a solution.
    pub vicious_negation: Option<Problem>,
    monotonicity: Monotonicity,
    signs: Vec<Sign>,
    effective: OnceLock<Dependencies>,
    written: OnceLock<Dependencies>,
}

impl Source {
    /// A file in another language has one problem and nothing else.
    pub fn read(text: Arc<str>) -> Source {
        let lexed = tokenize(&text, Names::Current);
        if let Some(problem) = other_language(&text, &lexed.tokens) {
            return Source { problems: vec![problem], ..Source::of(text, Lexed::default()) };
        }
        let current = Source::of(text.clone(), lexed);
        if !current.has_errors() {
            return current;
        }
        let lexed = tokenize(&text, Names::Older);
        if lexed.tokens == current.tokens {
            return current;
        }
        let older = Source::of(text, lexed);
        if !older.has_errors() || older.older_names().any(|(_, is_declared)| is_declared) { older } else { current }
    }

    fn of(text: Arc<str>, Lexed { prelude, tokens, comments }: Lexed) -> Source {
        let mut problems = Vec::new();
        let datatypes = Datatypes::read(&text, &prelude, &mut problems);
        let Items { query, equations, has_stray_text } = item::parse(&text, &tokens, &mut problems);
        let (heads, items): (Vec<Head>, Vec<Item>) = equations.into_iter().unzip();
        problems.extend(heads.iter().filter_map(|head| datatypes.clash(&text[head.name], head.name)));
        let (positions, duplicated) = positions(&text, &heads, &mut problems);
        let context = Context { text: &text, tokens: &tokens, datatypes: &datatypes, heads: &heads, positions };
        let mut check = |head, item| Part { facts: context.check(head, &item, &mut problems), item };
        let mut query = check(None, query);
        query.facts.mentions.splice(..0, datatypes.mentions.iter().copied());
        query.item.is_damaged |= datatypes.is_damaged;
        let mut equations: Vec<Part> = heads.iter().zip(items).map(|(head, item)| check(Some(head), item)).collect();
        for (equation, &is_duplicated) in equations.iter_mut().zip(&duplicated) {
            let is_unclear = is_duplicated || equation.occurrences().any(|(position, _)| duplicated[position]);
            equation.facts.is_doubtful |= is_unclear;
            equation.facts.has_error |= is_duplicated;
        }
        let is_negated = |part: &Part| part.occurrences().any(|(_, mention)| mention.is_negated);
        let monotonicity = match equations.iter().position(is_negated) {
            Some(position) => Monotonicity::Negated(position),
            None => (equations.iter().position(|part| part.facts.is_doubtful))
                .map_or(Monotonicity::Holds, Monotonicity::Unknown),
        };
        let mut source = Source {
            signs: heads.iter().map(|head| head.sign).collect(),
            text,
            prelude,
            tokens,
            comments,
            datatypes,
            query,
            heads,
            equations,
            problems,
            has_stray_text,
            vicious_negation: None,
            monotonicity,
            effective: OnceLock::new(),
            written: OnceLock::new(),
        };
        source.vicious_negation = source.negation_on_loop();
        source.problems.extend(source.remarks());
        source
    }

    fn has_errors(&self) -> bool {
        self.problems.iter().any(Problem::is_error)
    }

    /// The names that the current MuVal does not read, and whether each is declared rather than free.
    fn older_names(&self) -> impl Iterator<Item = (TextRange, bool)> {
        let locals =
            self.parts().flat_map(|part| &part.facts.locals).map(|local| (local.name, local.role != Role::Free));
        self.heads.iter().map(|head| (head.name, true)).chain(locals).filter(|&(name, _)| !is_name(&self.text[name]))
    }

    fn remarks(&self) -> Vec<Problem> {
        let sound = self.equations.iter().filter(|part| !part.facts.has_error);
        let unused =
            sound.flat_map(|part| &part.facts.locals).filter(|local| local.role == Role::Parameter && !local.is_used);
        let mut remarks = Vec::new();
        for local in unused {
            let message = format!("the parameter `{}` is not used", &self.text[local.name]);
            remarks.push(Problem::new(Code::UnusedParameter, local.name, message));
        }
        for (name, _) in self.older_names() {
            let message = format!("only older versions of MuVal read `{}` as a name", &self.text[name]);
            remarks.push(Problem::new(Code::OlderSyntax, name, message));
        }
        remarks.extend(self.vicious_negation.clone());
        remarks
    }

    /// Off a loop, a negation speaks of equations that can be solved beforehand.
    ///
    /// An occurrence that only a truth table shows to have no effect still counts, as in `Y \/ not (Y)`:
    /// on a loop, the dual of `Y` is not its negation.
    fn negation_on_loop(&self) -> Option<Problem> {
        let Monotonicity::Negated(_) = self.monotonicity else { return None };
        let counted = |from: usize| effective(&self.text, &self.equations[from], Laws::OfConstants).into_iter();
        let edges = (0..self.heads.len()).map(|from| (counted(from).map(|(to, _)| to as u32).collect(), true));
        let component = Dependencies::of(edges).components();
        (0..self.heads.len()).find_map(|from| {
            let (_, mention) = counted(from).find(|&(to, own)| own.is_negated && component[to] == component[from])?;
            Some(Problem::new(Code::NonMonotone, mention.range, self.describe_negated(mention.range, from)))
        })
    }

    pub fn describe_negated(&self, name: TextRange, within: usize) -> String {
        let (name, within) = (&self.text[name], self.name_of(within));
        format!("the system is not monotone: `{name}` is negated in the equation of `{within}`")
    }

    /// The head of an equation on one line.
    pub fn head_text(&self, position: usize) -> String {
        let head = &self.heads[position];
        let parameters = head.parameters.iter().map(|binding| format!(" {}", binding.shown(&self.text)));
        format!("{}{}: bool ={}", self.name_of(position), parameters.collect::<String>(), head.sign)
    }

    pub fn comments_in(&self, range: TextRange) -> &[TextRange] {
        let index = |offset: TextSize| self.comments.partition_point(|comment| comment.start() < offset);
        &self.comments[index(range.start())..index(range.end())]
    }

    pub fn name_of(&self, position: usize) -> &str {
        &self.text[self.heads[position].name]
    }

    /// The equation at a position, or else the query.
    pub fn part(&self, position: Option<usize>) -> &Part {
        position.map_or(&self.query, |position| &self.equations[position])
    }

    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        std::iter::once(&self.query).chain(&self.equations)
    }

    /// The last equation that starts at or before an offset.
    pub fn last_started(&self, offset: TextSize) -> Option<usize> {
        self.heads.partition_point(|head| head.name.start() <= offset).checked_sub(1)
    }

    /// With `as_written`, an occurrence without effect is an edge too.
    pub fn graph(&self, as_written: bool) -> System<'_> {
        let (cell, laws) = if as_written { (&self.written, Laws::None) } else { (&self.effective, Laws::All) };
        let edges = |equation: &Part| {
            let targets = effective(&self.text, equation, laws).into_iter().map(|(position, _)| position as u32);
            (targets.collect(), !equation.facts.is_doubtful)
        };
        let dependencies = cell.get_or_init(|| Dependencies::of(self.equations.iter().map(edges)));
        System { dependencies, signs: &self.signs, monotonicity: self.monotonicity }
    }

    /// Marks the given equations and all that they reach.
    pub fn reached(&self, as_written: bool, roots: impl Iterator<Item = usize>) -> Vec<bool> {
        let dependencies = self.graph(as_written).dependencies;
        let (mut reached, mut pending) = (vec![false; self.equations.len()], Vec::from_iter(roots));
        while let Some(position) = pending.pop() {
            if !std::mem::replace(&mut reached[position], true) {
                pending.extend(dependencies.successors(position));
            }
        }
        reached
    }
}

/// The first equation of each name, and for each equation whether another has its name.
fn positions<'a>(text: &'a str, heads: &[Head], problems: &mut Vec<Problem>) -> (FxHashMap<&'a str, usize>, Vec<bool>) {
    let (mut positions, mut duplicated) = (FxHashMap::default(), vec![false; heads.len()]);
    for (position, head) in heads.iter().enumerate() {
        let first = *positions.entry(&text[head.name]).or_insert(position);
        if first != position {
            (duplicated[first], duplicated[position]) = (true, true);
            let message = format!("`{}` has an equation already", &text[head.name]);
            let problem = Problem::new(Code::DuplicateEquation, head.name, message);
            problems.push(problem.with_related(heads[first].name, "the first equation"));
        }
    }
    (positions, duplicated)
}
