//! Finds rules that contradict each other.
//!
//! Unification only suggests values for the variables of two rules. A conflict is reported if, with those,
//! both conditions are true, both left sides have the same arguments, and the right sides are different
//! values. So each report has a witness.

use crate::evaluator::{Evaluator, Proceed};
use crate::samples::{number_term, sample_terms};
use fes_data::{Builtin, Local, Role, Rule, Sort, Spec, Term, TermKind, Variable};
use fes_eval::Value;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The work after which no more rules with variables are compared.
const MOST_STEPS: u64 = 1 << 22;
/// How many assignments to the variables of two rules are tried.
const MOST_TRIALS: usize = 48;
/// A longer list in a pattern stays flat, since nesting takes stack.
const MOST_CELLS: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// Indices of rules, in order.
    pub rules: [usize; 2],
    /// A term to which both apply, and what each makes of it.
    pub witness: String,
    pub results: [String; 2],
    /// Whether each rule fixes an argument that the other leaves open, and a result is computed. The base cases
    /// of a recursion often meet like that, at arguments that never occur.
    pub is_corner_case: bool,
}

/// A term of the first or of the second rule.
type Sided<'a> = (usize, &'a Term);
type Assignment = [FxHashMap<Local, Value>; 2];

/// For each rule that contradicts an earlier one, the first such conflict.
pub fn conflicts<'a>(spec: &'a Spec, proceed: Proceed<'a>) -> Vec<Conflict> {
    let rules: Vec<Rule> = spec.rules.iter().map(in_standard_form).collect();
    let evaluator = Evaluator::new(spec, proceed);
    let mut finder = Finder { spec, rules: &rules, evaluator, samples: FxHashMap::default() };
    let mut groups: FxHashMap<usize, Group> = FxHashMap::default();
    let mut found = Vec::new();
    for (index, rule) in rules.iter().enumerate() {
        let Some((function, arguments)) = call(&rule.left) else { continue };
        let Group { all, open, closed } = groups.entry(function).or_default();
        let is_affordable = finder.evaluator.machine.steps() < MOST_STEPS;
        let values: Option<Vec<Value>> =
            arguments.iter().map(|term| finder.value(rule, term, &FxHashMap::default())).collect();
        let mut rivals = Vec::new();
        if let Some(values) = values {
            let first = closed.entry(values).or_insert(index);
            if *first != index && finder.outcome(&rules[*first], &FxHashMap::default()).is_some() {
                rivals.push(*first);
            } else {
                *first = index;
            }
            if is_affordable {
                rivals.extend(&*open);
            }
        } else {
            if is_affordable {
                rivals.extend(&*all);
            }
            open.push(index);
        }
        found.extend(rivals.into_iter().find_map(|earlier| finder.conflict([earlier, index])));
        all.push(index);
    }
    if finder.evaluator.is_stopped() { Vec::new() } else { found }
}

/// The rules of one function so far.
#[derive(Default)]
struct Group {
    all: Vec<usize>,
    /// Those with a variable on the left.
    open: Vec<usize>,
    /// For the arguments of the others, the first rule that gives them a value.
    closed: FxHashMap<Vec<Value>, usize>,
}

/// An equal rule that unifies with all that it overlaps: `f = g` is `f(x) = g(x)`, and `[n]` is `n |> []`.
fn in_standard_form(rule: &Rule) -> Rule {
    let mut rule = rule.clone();
    write_cells(&mut rule.left);
    while let Sort::Function(domain, result) = rule.left.sort.clone() {
        let mut arguments = Vec::new();
        for sort in domain.iter() {
            arguments.push(Term::new(sort.clone(), TermKind::Local(rule.locals.len())));
            rule.locals.push(Variable::new("x", sort.clone()));
        }
        let applied =
            |function: Term| Term::new((*result).clone(), TermKind::Apply(function.into(), arguments.clone()));
        (rule.left, rule.right) = (applied(rule.left), applied(rule.right));
    }
    rule
}

fn write_cells(pattern: &mut Term) {
    match &mut pattern.kind {
        TermKind::Apply(function, parts) => parts.iter_mut().chain([&mut **function]).for_each(write_cells),
        TermKind::Builtin(Builtin::Cons, parts) => parts.iter_mut().for_each(write_cells),
        TermKind::List(elements) if (1..=MOST_CELLS).contains(&elements.len()) => {
            let head = elements.remove(0);
            let tail = Term::new(pattern.sort.clone(), TermKind::List(std::mem::take(elements)));
            pattern.kind = TermKind::Builtin(Builtin::Cons, vec![head, tail]);
            write_cells(pattern);
        }
        _ => {}
    }
}

/// The declared function at the head of a left side, with all its arguments.
fn call(term: &Term) -> Option<(usize, Vec<&Term>)> {
    match &term.kind {
        TermKind::Function(function) => Some((*function, Vec::new())),
        TermKind::Apply(head, arguments) => {
            call(head).map(|(function, first)| (function, first.into_iter().chain(arguments).collect()))
        }
        _ => None,
    }
}

struct Finder<'a> {
    spec: &'a Spec,
    rules: &'a [Rule],
    evaluator: Evaluator<'a>,
    samples: FxHashMap<Sort, Rc<[Value]>>,
}

impl<'a> Finder<'a> {
    fn value(&mut self, rule: &'a Rule, term: &'a Term, given: &FxHashMap<Local, Value>) -> Option<Value> {
        match term.kind {
            TermKind::Local(local) => given.get(&local).copied(),
            TermKind::Number(_) | TermKind::Function(_) => self.evaluator.atom(term).listed()?.first().copied(),
            _ => self.evaluator.whole(term, &rule.locals, |local| given.get(&local).copied()),
        }
    }

    fn conflict(&mut self, indices: [usize; 2]) -> Option<Conflict> {
        self.evaluator.machine.spend(4);
        let rules = indices.map(|index| &self.rules[index]);
        let mut bindings = Vec::new();
        if !self.unify((0, &rules[0].left), (1, &rules[1].left), &mut bindings) {
            return None;
        }
        let variables =
            (0..2).flat_map(|side| rules[side].left.free_locals().into_iter().map(move |local| (side, local)));
        let free: Vec<(usize, Local)> =
            variables.filter(|variable| bindings.iter().all(|(bound, _)| bound != variable)).collect();
        let is_narrowed = |side: usize| {
            bindings.iter().any(|((own, _), (_, term))| *own == side && !matches!(term.kind, TermKind::Local(_)))
        };
        let is_computed = |rule: &&Rule| !rule.right.free_locals().is_empty();
        let is_corner_case = is_narrowed(0) && is_narrowed(1) && rules.iter().any(is_computed);
        let hints = self.hints(rules);
        let choices: Vec<Vec<Value>> =
            free.iter().map(|&(side, local)| self.candidates(&rules[side].locals[local].sort, &hints)).collect();
        let trials = choices.iter().try_fold(1usize, |product, values| product.checked_mul(values.len()));
        (0..trials.map_or(MOST_TRIALS, |trials| trials.min(MOST_TRIALS))).find_map(|trial| {
            let (mut assignment, mut rest) = (Assignment::default(), trial);
            for (&(side, local), values) in free.iter().zip(&choices) {
                assignment[side].insert(local, *values.get(rest % values.len().max(1))?);
                // With too many combinations each variable still gets each of its values.
                rest = if trials.is_some_and(|all| all <= MOST_TRIALS) {
                    rest / values.len()
                } else {
                    rest + trial / values.len()
                };
            }
            self.complete(rules, &bindings, &mut assignment)?;
            Some(Conflict { is_corner_case, ..self.witness(indices, rules, &assignment)? })
        })
    }

    /// False if two constructors clash. What is no pattern is left to the trials.
    fn unify(&self, a: Sided<'a>, b: Sided<'a>, bindings: &mut Vec<((usize, Local), Sided<'a>)>) -> bool {
        let resolve = |mut term: Sided<'a>| {
            while let TermKind::Local(local) = term.1.kind
                && let Some((_, bound)) = bindings.iter().find(|(variable, _)| *variable == (term.0, local))
            {
                term = *bound;
            }
            term
        };
        let (a, b) = (resolve(a), resolve(b));
        let is_constructor = |term: &Term| {
            call(term).map(|(head, _)| head).filter(|&head| self.spec.functions[head].role == Role::StructConstructor)
        };
        match (&a.1.kind, &b.1.kind) {
            (TermKind::Local(own), TermKind::Local(theirs)) if (a.0, own) == (b.0, theirs) => {}
            (TermKind::Local(_), _) | (_, TermKind::Local(_)) if bindings.len() > 256 => return false,
            (&TermKind::Local(local), _) => {
                bindings.extend((!occurs((a.0, local), b, bindings)).then_some(((a.0, local), b)))
            }
            (_, &TermKind::Local(local)) => {
                bindings.extend((!occurs((b.0, local), a, bindings)).then_some(((b.0, local), a)))
            }
            (TermKind::Bool(_), TermKind::Bool(_)) | (TermKind::Number(_), TermKind::Number(_)) => {
                return a.1.kind == b.1.kind;
            }
            (TermKind::List(own), TermKind::List(theirs)) if own.len() != theirs.len() => return false,
            (TermKind::List(elements), TermKind::Builtin(Builtin::Cons | Builtin::Snoc, _))
            | (TermKind::Builtin(Builtin::Cons | Builtin::Snoc, _), TermKind::List(elements)) => {
                return !elements.is_empty();
            }
            _ if is_constructor(a.1).zip(is_constructor(b.1)).is_some_and(|(own, theirs)| own != theirs) => {
                return false;
            }
            (TermKind::Builtin(own, _), TermKind::Builtin(theirs, _)) if own != theirs => {}
            (TermKind::Apply(..), TermKind::Apply(..))
                if call(a.1).map(|call| call.0) != call(b.1).map(|call| call.0) => {}
            (own, theirs) if std::mem::discriminant(own) == std::mem::discriminant(theirs) => {
                return a
                    .1
                    .parts()
                    .zip(b.1.parts())
                    .all(|(own, theirs)| self.unify((a.0, own), (b.0, theirs), bindings));
            }
            _ => {}
        }
        true
    }

    /// Gives the variables that unification has bound their values.
    fn complete(
        &mut self,
        rules: [&'a Rule; 2],
        bindings: &[((usize, Local), Sided<'a>)],
        assignment: &mut Assignment,
    ) -> Option<()> {
        let mut waiting: Vec<_> = bindings.iter().collect();
        while !waiting.is_empty() {
            let is_ready =
                |(side, term): Sided<'_>| term.free_locals().iter().all(|local| assignment[side].contains_key(local));
            let &((side, local), (source, term)) =
                waiting.swap_remove(waiting.iter().position(|(_, term)| is_ready(*term))?);
            let value = self.value(rules[source], term, &assignment[source])?;
            self.evaluator.machine.is_of_sort(value, &rules[side].locals[local].sort).then_some(())?;
            assignment[side].insert(local, value);
        }
        Some(())
    }

    /// The arguments of a rule and its result, if its condition holds and that is a value.
    fn outcome(&mut self, rule: &'a Rule, given: &FxHashMap<Local, Value>) -> Option<(Vec<Value>, Value)> {
        if let Some(condition) = &rule.condition
            && self.value(rule, condition, given)? != Value::TRUE
        {
            return None;
        }
        let arguments = call(&rule.left)?.1.iter().map(|term| self.value(rule, term, given)).collect::<Option<_>>()?;
        let result = self.value(rule, &rule.right, given)?;
        result.is_exact().then_some((arguments, result))
    }

    fn witness(&mut self, indices: [usize; 2], rules: [&'a Rule; 2], assignment: &Assignment) -> Option<Conflict> {
        let (arguments, first) = self.outcome(rules[0], &assignment[0])?;
        let (others, second) = self.outcome(rules[1], &assignment[1])?;
        (arguments == others && first != second).then(|| Conflict {
            rules: indices,
            is_corner_case: false,
            witness: self.show_call(&rules[0].left, &mut &arguments[..]),
            results: [first, second].map(|result| self.evaluator.machine.show(result, &rules[0].left.sort)),
        })
    }

    fn show_call(&mut self, left: &Term, values: &mut &[Value]) -> String {
        match &left.kind {
            TermKind::Apply(head, arguments) => {
                let head = self.show_call(head, values);
                let own = values.split_off(..arguments.len()).unwrap_or_default().iter().zip(arguments);
                let shown: Vec<String> =
                    own.map(|(&value, term)| self.evaluator.machine.show(value, &term.sort)).collect();
                format!("{head}({})", shown.join(", "))
            }
            _ => call(left).map(|(function, _)| self.spec.functions[function].name.to_string()).unwrap_or_default(),
        }
    }

    /// The numbers that two rules compare with or match, and their neighbours.
    fn hints(&mut self, rules: [&'a Rule; 2]) -> Vec<Value> {
        let mut numbers = Vec::new();
        for rule in rules {
            let mut pending: Vec<&'a Term> = rule.condition.iter().chain([&rule.left]).collect();
            while let Some(term) = pending.pop() {
                if matches!(term.kind, TermKind::Number(_) | TermKind::Function(_)) && term.sort.number_rank().is_some()
                {
                    let shown = self
                        .value(rule, term, &FxHashMap::default())
                        .map(|value| self.evaluator.machine.show(value, &term.sort));
                    numbers.extend(shown.and_then(|text| text.parse::<i32>().ok()).map(i64::from));
                }
                pending.extend(term.parts());
            }
        }
        numbers
            .into_iter()
            .flat_map(|number| [number, number + 1, number - 1])
            .filter_map(|number| self.closed(&number_term(number)))
            .collect()
    }

    fn closed(&mut self, term: &Term) -> Option<Value> {
        let open = self.evaluator.machine.open(term, &[], &[]);
        if let fes_eval::Partial::Value(value) = self.evaluator.machine.attempt(&open, &[], 1 << 10) {
            Some(value)
        } else {
            None
        }
    }

    fn candidates(&mut self, sort: &Sort, hints: &[Value]) -> Vec<Value> {
        if !self.samples.contains_key(sort) {
            let values = sample_terms(self.spec, sort, 2).iter().filter_map(|term| self.closed(term)).collect();
            self.samples.insert(sort.clone(), values);
        }
        let hinted = hints
            .iter()
            .filter(|&&value| sort.number_rank().is_some() && self.evaluator.machine.is_of_sort(value, sort));
        let mut values: Vec<Value> = hinted.chain(self.samples[sort].iter()).copied().collect();
        let mut seen = rustc_hash::FxHashSet::default();
        values.retain(|&value| seen.insert(value));
        values
    }
}

fn occurs(variable: (usize, Local), (side, term): Sided<'_>, bindings: &[((usize, Local), Sided<'_>)]) -> bool {
    term.free_locals().into_iter().any(|local| {
        (side, local) == variable
            || bindings.iter().any(|(bound, term)| *bound == (side, local) && occurs(variable, *term, bindings))
    })
}
