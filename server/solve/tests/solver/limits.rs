//! Budgets, refusals, and inputs of hostile size.

use crate::{AMPLE, answer, decide, solve_init, solver, system, system_in, variable, with_condition};
use fes_data::{Body, Equation, FormulaKind, TypedSystem};
use fes_solve::{Budget, Control, Solver, Unknown};
use fes_syntax::Dialect;
use fes_theory::Sign;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

const ENDLESS: &str = "pbes nu X(n: Nat) = val(#{n} == 1) && X(n + 1); init X(0);";

#[test]
fn each_limit_is_reported() {
    let endless = system(ENDLESS);
    let time = Duration::ZERO;
    assert_eq!(solve_init(&endless, &Budget { time, ..AMPLE }), Err(Unknown::Time(time)));
    assert_eq!(solve_init(&endless, &Budget { states: 99, ..AMPLE }), Err(Unknown::States(99)));
    let memory = 1 << 20;
    assert_eq!(solve_init(&endless, &Budget { memory, ..AMPLE }), Err(Unknown::Memory(memory)));
}

#[test]
fn cancelling_stops_states_rules_and_quantifiers() {
    let rules = "map f: Nat # Nat -> Nat; var n, m: Nat;
        eqn f(n, m) = if(n == 0, m, f(Int2Nat(n - 1), 2 * m) + f(Int2Nat(n - 1), 2 * m + 1));";
    let range = "forall n: Nat. n < 1000000000000 => n * (n + 1) mod 2 == 0";
    for text in [ENDLESS.into(), with_condition(rules, "f(99, 0) == 0"), with_condition("", range)] {
        let (system, polls) = (system(&text), AtomicUsize::new(0));
        let control = Control {
            cancelled: &|| polls.load(Relaxed) > 20,
            progress: &|_| _ = polls.fetch_add(1, Relaxed),
            ..Control::NONE
        };
        assert_eq!(solver(&system).solve(&AMPLE, &control), Err(Unknown::Cancelled), "{text}");
        assert!(polls.into_inner() < 30);
    }
}

#[test]
fn an_infinite_system_is_decided_by_a_finite_part() {
    assert_eq!(answer("pbes nu X(n: Nat) = val(n != 5000) && X(n + 1); init X(0);"), "false");
    assert_eq!(answer("pbes nu X(n: Nat) = val(n > 0) && X(n + 1) || X(n div 2); init X(9);"), "true");
    assert_eq!(answer("pbes mu X(n: Nat) = (val(n == 0) || X(n + 1)) && X(n div 2); init X(9);"), "false");
    let deep = "pbes mu X(n, m: Nat) = val(n == 200) || X(n + 1, 2 * m) || X(n + 1, 2 * m + 1);";
    assert_eq!(answer(&format!("{deep} init X(0, 0);")), "true");
}

#[test]
fn idle_parameters_make_no_states() {
    let budget = Budget { states: 10, ..AMPLE };
    let log = "pbes mu X(b: Bool, log: List(Bool)) = b && Y(#log, !b); nu Y(n: Nat, b: Bool) = X(!b, [n > 1, n > 2]);";
    for (text, value) in
        [("pbes nu X(n: Nat) = X(n + 1); init X(0);", true), (&format!("{log} init X(true, []);"), false)]
    {
        let system = system(text);
        assert_eq!(solve_init(&system, &budget), Ok(value), "{text}");
        assert_eq!(solver(&system).explain(&budget, &Control::NONE).unwrap().solution, value.into());
    }
    let counter = system("pbes nu X(b: Bool, n: Nat) = val(b || !b) && X(b, n + 1); init X(true, 0);");
    assert_eq!(solver(&counter).explain(&budget, &Control::NONE).unwrap().path, ["X(b = true)"]);
    assert_eq!(solver(&counter).survey(&budget, &Control::NONE).unwrap().variables, [Some(true.into())]);
}

#[test]
fn endless_rules_end_in_unknown() {
    for right in ["f(n)", "f(n + 1)", "f(n + 1) + f(n + 2)", "(lambda m: Nat. f(m))(n)"] {
        let spec = format!("map f: Nat -> Nat; var n: Nat; eqn f(n) = {right};");
        let found = solve_init(&system(&with_condition(&spec, "f(0) == f(0)")), &AMPLE);
        assert_eq!(found, Err(Unknown::Endless("f".into())), "{right}");
    }
    let spec = "map f: Nat -> Nat; var n: Nat; eqn f(n) = exp(9, exp(9, 9 + n));";
    let determined = with_condition(spec, "forall l: List(Nat). l == [f(0)] => head(l) == 1");
    assert_eq!(answer(&determined), Unknown::HugeNumber.to_string());
    assert_eq!(answer(&with_condition("map c: Bool; eqn c = !c;", "c || 1 < 2")), "true");
}

#[test]
fn huge_values_end_in_unknown() {
    let huge = Unknown::HugeNumber.to_string();
    assert_eq!(answer(&with_condition("", "exp(9, exp(9, exp(9, 9))) mod 7 == 1")), huge);
    assert_eq!(answer(&with_condition("", &format!("{} mod 7 == 1", "9".repeat(200_000)))), huge);
    assert_eq!(answer("pbes nu X(n: Pos) = val(n > 1) && X(n * n); init X(2);"), huge);
    let memory = 32 << 20;
    for text in [
        "pbes nu X(l: List(Nat)) = val(l != []) && X(l ++ l); init X([0]);",
        "pbes nu X = forall n: Nat. val(n < 1000000000000) => Y(n); nu Y(n: Nat) = val(n != 2 * n + 1) && X; init X;",
    ] {
        let found = solve_init(&system(text), &Budget { memory, ..AMPLE });
        assert_eq!(found, Err(Unknown::Memory(memory)), "{text}");
    }
}

#[test]
fn refusals_name_their_cause() {
    assert_eq!(
        answer("pbes nu X = Y; mu Y = X => Y; init X;"),
        "the system is not monotone: `X` is negated in the equation of `Y`"
    );
    let paper = |text| solve_init(&system_in(Dialect::Paper, text), &AMPLE);
    assert_eq!(paper("nu X = X && !Y; init X;"), Err(Unknown::Free("Y".into())));
    assert_eq!(paper("mu X = X && !Y; init X;"), Ok(false));
    assert_eq!(paper("nu X = [a]X; init X;"), Err(Unknown::Modality));
    assert_eq!(solve_init(&system("pres mu X = X + val(1); init X;"), &AMPLE), Err(Unknown::Real));
}

fn bes(size: usize, equation: impl Fn(usize) -> (Sign, FormulaKind)) -> TypedSystem {
    let equations = (0..size).map(equation).map(|(sign, formula)| Equation {
        sign,
        name: "X".into(),
        arity: 0,
        body: Body { locals: vec![], formula: formula.into() },
    });
    TypedSystem { spec: Default::default(), equations: equations.map(Into::into).collect(), init: Some(variable(0)) }
}

#[test]
fn a_loop_of_a_million_alternating_equations() {
    const SIZE: usize = 1_000_000;
    let sign = |index: usize| if index.is_multiple_of(2) { Sign::Nu } else { Sign::Mu };
    let system = bes(SIZE, |index| (sign(index), variable((index + 1) % SIZE).formula.kind));
    let goals: Vec<Body> = (0..SIZE).map(variable).collect();
    let solution = decide(&system, None, &goals);
    assert_eq!(solution.states, SIZE);
    assert!(solution.answers == vec![Ok(true.into()); SIZE]);
}

#[test]
fn wide_and_deep_formulas() {
    const WIDTH: usize = 200_000;
    let wide = bes(WIDTH, |index| match index {
        0 => (Sign::Nu, FormulaKind::And((0..WIDTH).map(|other| variable(other).formula).collect())),
        _ => (Sign::Mu, FormulaKind::Bool(index + 1 < WIDTH)),
    });
    assert_eq!(solve_init(&wide, &AMPLE), Ok(false));
    let nested = |open: &str, inner: &str| format!("{}{inner}{}", open.repeat(1200), ")".repeat(1200));
    let formula = nested("X && (forall b: Bool. val(b) || ", "X");
    assert_eq!(answer(&format!("pbes nu X = {formula}; init X;")), "true");
    assert_eq!(answer(&with_condition("", &format!("{} == 1201", nested("1 + (", "1")))), "true");
}
