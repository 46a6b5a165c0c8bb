//! Instantiation and the symbolic solver together. The first has a head start, and the first answer counts.

use crate::answer::{Answer, Evidence, Explanation, Findings, Survey};
use crate::budget::{Budget, Control};
use crate::solver::Solver;
use crate::symbolic::Symbolic;
use crate::unknown::Unknown;
use fes_data::{Sort, Term, TypedSystem};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

/// Most finite systems are done by then, and never start a second thread or a process.
const HEAD_START: Duration = Duration::from_millis(50);
/// A play tells more than an invariant, so it is worth waiting for.
const HEAD_START_TO_EXPLAIN: Duration = Duration::from_millis(500);
/// A large system was generated from a model, and those are nearly always finite.
const HEAD_START_IF_LARGE: Duration = Duration::from_secs(3);
/// In formulas and terms.
const LARGE: usize = 2_000;
/// The same for a system that has none of the sorts in which mCRL2 keeps the state of a process.
const LARGE_ARITHMETIC: usize = 50_000;
const STACK_SIZE: usize = 256 << 20;

pub(crate) struct Portfolio<'a, First> {
    pub first: First,
    pub system: &'a TypedSystem,
}

/// What a question gives, which may be unknown in part.
trait Verdicts: Send + Sized {
    /// Why each unknown part is so.
    fn reasons(&self) -> impl Iterator<Item = &Unknown>;

    /// This result of instantiation, with what the symbolic solver adds.
    fn merged(self, other: Self) -> Self;
}

fn either<T>(first: Result<T, Unknown>, second: Result<T, Unknown>) -> Result<T, Unknown> {
    first.or_else(|reason| second.map_err(|other| reason.after(other)))
}

struct Whole<T>(Result<T, Unknown>);

impl<T: Send> Verdicts for Whole<T> {
    fn reasons(&self) -> impl Iterator<Item = &Unknown> {
        self.0.as_ref().err().into_iter()
    }

    fn merged(self, other: Self) -> Self {
        Whole(either(self.0, other.0))
    }
}

impl Verdicts for Result<Vec<(String, Answer)>, Unknown> {
    fn reasons(&self) -> impl Iterator<Item = &Unknown> {
        self.iter().flatten().filter_map(|(_, answer)| answer.as_ref().err()).chain(self.as_ref().err())
    }

    fn merged(self, other: Self) -> Self {
        match (self, other) {
            (Ok(own), Ok(other)) => {
                Ok(own.into_iter().zip(other).map(|((name, a), (_, b))| (name, either(a, b))).collect())
            }
            (own, other) => either(own, other),
        }
    }
}

impl<First: Solver> Portfolio<'_, First> {
    /// Whether it has a variable or a `glob` of a sort other than `Bool`. Without one, instantiation misses nothing.
    fn has_data(&self) -> bool {
        let bodies = self.system.equations.iter().map(|equation| &equation.body).chain(&self.system.init);
        let mut variables = bodies.flat_map(|body| &body.locals);
        !self.system.spec.functions.is_empty() || variables.any(|variable| variable.sort != Sort::Bool)
    }

    fn is_large(&self) -> bool {
        let formulas = self.system.equations.iter().flat_map(|equation| equation.body.formula.subformulas());
        let mut variables = self.system.equations.iter().flat_map(|equation| &equation.body.locals);
        let is_arithmetic = variables.all(|variable| matches!(variable.sort, Sort::Bool | Sort::Int | Sort::Real));
        let (mut size, most) = (0, if is_arithmetic { LARGE_ARITHMETIC } else { LARGE });
        for formula in formulas {
            size += 1 + formula.data().iter().map(Term::size).sum::<usize>();
            if size > most {
                return true;
            }
        }
        false
    }

    fn race<T: Verdicts>(
        &self,
        budget: &Budget,
        control: &Control,
        head_start: Duration,
        ask: impl Fn(&dyn Solver, &Control) -> T + Sync,
    ) -> T {
        if control.z3.is_none() || !self.has_data() {
            return ask(&self.first, control);
        }
        let (control, started, system) = (control.started(), Instant::now(), self.system);
        let head_start = if self.is_large() { HEAD_START_IF_LARGE } else { head_start }.min(budget.time / 4);
        let is_over = AtomicBool::new(false);
        let cancelled = || is_over.load(Relaxed) || (control.cancelled)();
        let reason = || {
            let found = ask(&Symbolic { system }, &Control { cancelled: &cancelled, ..control });
            // It names a term without a value only if it has shown that the answer depends on that.
            is_over.fetch_or(found.reasons().all(|reason| matches!(reason, Unknown::Undefined(_))), Relaxed);
            found
        };
        std::thread::scope(|scope| {
            let second = OnceLock::new();
            let start_second = || {
                let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, reason);
                Mutex::new(thread.ok())
            };
            let polled = || {
                if started.elapsed() >= head_start {
                    second.get_or_init(start_second);
                }
                cancelled()
            };
            // The scope waits for the second thread, so that must be stopped also if the first panics.
            let _stop = Stop(&is_over);
            let found = ask(&self.first, &Control { cancelled: &polled, ..control });
            let is_beaten = is_over.load(Relaxed);
            if !is_beaten && !found.reasons().any(Unknown::may_yield_to_reasoning) {
                return found;
            }
            let thread = second.into_inner().and_then(|thread| thread.into_inner().ok().flatten());
            let joined = thread.map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            found.merged(joined.unwrap_or_else(reason))
        })
    }
}

struct Stop<'a>(&'a AtomicBool);

impl Drop for Stop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

impl<First: Solver> Solver for Portfolio<'_, First> {
    fn solve(&self, budget: &Budget, control: &Control) -> Answer {
        self.race(budget, control, HEAD_START, |solver, control| Whole(solver.solve(budget, control))).0
    }

    fn solve_all(&self, budget: &Budget, control: &Control) -> Result<Vec<(String, Answer)>, Unknown> {
        self.race(budget, control, HEAD_START, |solver, control| solver.solve_all(budget, control))
    }

    fn survey(&self, budget: &Budget, control: &Control) -> Result<Survey, Unknown> {
        self.first.survey(budget, control)
    }

    fn complete(&self, survey: &Survey, budget: &Budget, control: &Control) -> Option<Findings> {
        let is_worth_it = control.z3.is_some() && survey.is_open() && !self.is_large();
        is_worth_it.then(|| Symbolic { system: self.system }.completed(survey.clone(), budget, control))
    }

    fn explain(&self, budget: &Budget, control: &Control) -> Result<Explanation, Unknown> {
        self.race(budget, control, HEAD_START_TO_EXPLAIN, |solver, control| Whole(solver.explain(budget, control))).0
    }

    fn evidence(&self, budget: &Budget, control: &Control) -> Result<Evidence, Unknown> {
        self.first.evidence(budget, control)
    }
}
