//! The solver that reasons about formulas, and so needs no finite number of states.

use crate::answer::{
    Answer, Ending, Explanation, Findings, GlobChoice, Move, Occurrence, Solution, SolvedForm, Survey, Value,
};
use crate::budget::{Budget, Control};
use crate::goals;
use crate::instantiate::applied;
use crate::solver::Solver;
use crate::unknown::Unknown;
use fes_data::{Body, Equation, Formula, FormulaKind, TypedSystem};
use fes_meter::{Halt, Limits, Meter};
use fes_symbolic::{ClosedForm, Failure, Proof, Z3};
use std::collections::BTreeMap;
use std::time::Instant;

/// It needs the Z3 of the [`Control`].
#[derive(Clone, Copy)]
pub struct Symbolic<'a> {
    pub system: &'a TypedSystem,
}

fn instance(equation: &Equation) -> String {
    let parameters = &equation.body.locals[..equation.arity];
    applied(&equation.name, parameters.iter().map(|parameter| parameter.name.to_string()).collect())
}

/// Runs a job on one in `shares` parts of the time that is left.
fn run<T>(
    budget: &Budget,
    control: &Control,
    shares: usize,
    job: impl FnOnce(&Z3, &Meter) -> Result<T, Failure>,
) -> Result<T, Unknown> {
    let whole = control.meter(budget).limits;
    let time = whole.time_left() / u32::try_from(shares).unwrap_or(u32::MAX);
    let limits = Limits { time, since: Some(Instant::now()), ..whole };
    let meter = Meter::new(limits, |_| !(control.cancelled)() && !(control.outdated)());
    job(control.z3.ok_or(Unknown::NoProof)?, &meter).map_err(|failure| match failure {
        Failure::Stopped(Halt::Time(_)) => Unknown::Time(budget.time),
        Failure::Stopped(halt) => halt.into(),
        Failure::Depends(constant) => Unknown::Undefined(constant),
        Failure::Unsuitable | Failure::GaveUp => Unknown::NoProof,
        Failure::Missing(_) | Failure::Broken(_) => Unknown::WithoutZ3(Box::new(Unknown::NoProof), failure.to_string()),
    })
}

impl Symbolic<'_> {
    fn answer(&self, goal: &Body, budget: &Budget, control: &Control, shares: usize) -> Answer {
        Ok(self.solution(&run(budget, control, shares, |z3, meter| {
            fes_symbolic::decide(self.system, goal, false, z3, meter)
        })?))
    }

    fn solution(&self, proof: &Proof) -> Solution {
        let choice = |(index, value): &(usize, String)| GlobChoice {
            name: self.system.spec.globals[*index].name.to_string(),
            value: value.clone(),
        };
        Solution { value: Value::Truth(proof.value), globs: proof.globs.iter().map(choice).collect() }
    }

    /// The first place outside its own equation where a variable is named.
    fn first_use(&self, variable: usize) -> Option<Occurrence> {
        let equations = self.system.equations.iter().enumerate().map(|(at, equation)| (Some(at), &equation.body));
        let names_it = |body: &Body| {
            body.formula.subformulas().any(|own| matches!(&own.kind, FormulaKind::Instance(at, _) if *at == variable))
        };
        let mut bodies = self.system.init.iter().map(|init| (None, init)).chain(equations);
        let (within, _) = bodies.find(|(within, body)| *within != Some(variable) && names_it(body))?;
        Some(Occurrence { within, variable, ordinal: 0 })
    }

    /// Solves what the survey has left open.
    pub(crate) fn completed(&self, mut survey: Survey, budget: &Budget, control: &Control) -> Findings {
        let (system, control) = (self.system, &control.started());
        if let (Some(init), Some(Err(reason))) = (&system.init, &survey.init)
            && reason.may_yield_to_reasoning()
        {
            survey.init = Some(self.answer(init, budget, control, 2).map_err(|own| reason.clone().after(own)));
        }
        let open: Vec<usize> = (0..system.equations.len()).filter(|&at| survey.variables[at].is_none()).collect();
        let mut formulas = BTreeMap::new();
        let report = |position: usize, form| match (form, &*system.equations[position]) {
            (ClosedForm::Constant(value), _) => survey.variables[position] = Some(value.into()),
            // It says its solution itself.
            (_, Equation { body: Body { formula: Formula { kind: FormulaKind::Data(_), .. }, .. }, .. }) => {}
            (ClosedForm::Term(condition), equation) => {
                _ = formulas.insert(position, SolvedForm { instance: instance(equation), condition })
            }
        };
        if !open.is_empty() {
            // What was reported before a failure holds.
            let _ = run(budget, control, 1, |z3, meter| fes_symbolic::closed_forms(system, &open, z3, meter, report));
        }
        if let (
            Some(Body { formula: Formula { kind: FormulaKind::Instance(position, _), .. }, .. }),
            Some(Ok(solution)),
        ) = (&system.init, &survey.init)
            && system.equations[*position].arity == 0
        {
            survey.variables[*position].get_or_insert_with(|| solution.clone());
        }
        Findings { survey, formulas }
    }
}

impl Solver for Symbolic<'_> {
    fn solve(&self, budget: &Budget, control: &Control) -> Answer {
        self.answer(&goals::main(self.system)?, budget, &control.started(), 1)
    }

    fn solve_all(&self, budget: &Budget, control: &Control) -> Result<Vec<(String, Answer)>, Unknown> {
        let control = &control.started();
        goals::all_plain(self.system, |goals| {
            goals
                .iter()
                .enumerate()
                .map(|(done, goal)| self.answer(goal, budget, control, goals.len() - done))
                .collect()
        })
    }

    fn survey(&self, budget: &Budget, control: &Control) -> Result<Survey, Unknown> {
        let init = self.system.init.as_ref().map(|_| Err(Unknown::NoProof));
        Ok(self.completed(Survey { init, variables: vec![None; self.system.equations.len()] }, budget, control).survey)
    }

    fn explain(&self, budget: &Budget, control: &Control) -> Result<Explanation, Unknown> {
        let goal = goals::main(self.system)?;
        let proof =
            run(budget, &control.started(), 1, |z3, meter| fes_symbolic::decide(self.system, &goal, true, z3, meter))?;
        Ok(Explanation {
            solution: self.solution(&proof),
            path: proof.facts.iter().map(|fact| instance(&self.system.equations[fact.position])).collect(),
            moves: proof
                .facts
                .iter()
                .map(|fact| Move { operand: self.first_use(fact.position), actions: None })
                .collect(),
            ending: Ending::Proof(proof.facts),
            opponent_had_choices: false,
        })
    }
}
