//! The symbolic solver, with the Z3 on the PATH.

mod known;
mod random;

use crate::{AMPLE, system, with_condition};
use fes_data::TypedSystem;
use fes_solve::{Budget, Control, Findings, Input, Solver, Survey, Symbolic, Z3};
use std::sync::OnceLock;
use std::time::Duration;

fn z3() -> Option<Z3> {
    fes_testing::tool("z3").map(Z3::new)
}

/// For systems that the solver may fail on, where it would search for minutes.
const BRIEF: Budget = Budget { time: Duration::from_secs(3), ..AMPLE };

fn proved(z3: &Z3, system: &TypedSystem, budget: &Budget) -> Option<bool> {
    match (Symbolic { system }).solve(budget, &Control { z3: Some(z3), ..Control::NONE }) {
        Ok(solution) => solution.value.as_bool(),
        Err(reason) => {
            assert!(!reason.to_string().contains("Z3"), "{reason}");
            None
        }
    }
}

fn closed_forms(z3: &Z3, system: &TypedSystem, budget: &Budget) -> Findings {
    let nothing = Survey { init: None, variables: vec![None; system.equations.len()] };
    let input = Input::Equations { system: system.clone(), lts: None };
    input.solver().complete(&nothing, budget, &Control { z3: Some(z3), ..Control::NONE }).unwrap()
}

/// Every condition that the evaluator's tests know to be true is also put to the symbolic solver.
pub fn never_refutes(spec: &str, condition: &str) {
    static FOUND: OnceLock<Option<Z3>> = OnceLock::new();
    if let Some(z3) = FOUND.get_or_init(z3) {
        assert_ne!(proved(z3, &system(&with_condition(spec, condition)), &BRIEF), Some(false), "{condition}");
    }
}

pub fn proves(spec: &str, condition: &str) {
    if let Some(z3) = z3() {
        assert_eq!(proved(&z3, &system(&with_condition(spec, condition)), &AMPLE), Some(true), "{spec} {condition}");
    }
}
