//! Aldebaran files, and modal systems on them.

use crate::{AMPLE, games, system_in, variable};
use fes_solve::Control;
use fes_solve::lts::Lts;
use fes_syntax::Dialect;

const MIXED: &str = "des (1, 3, 4000000000)\r\n(1,\"send(d1, [1, 2])\",2)\n( 2 , i , 0 )\n(0, GET !f(1, 2), 1)\n";

fn holds(equations: &str, lts: &Lts) -> bool {
    let system = system_in(Dialect::Paper, equations);
    let solution = fes_solve::solve_on(&system, &[variable(0)], lts, &AMPLE, &Control::NONE);
    solution.answers[0].clone().unwrap()
}

#[test]
fn labels_with_and_without_quotes() {
    let lts = Lts::parse(MIXED).unwrap();
    assert_eq!((lts.state_count(), lts.transition_count()), (4_000_000_000, 3));
    assert!(holds("nu X = <\"send(d1,[1,2])\"><i><\"GET !f(1, 2)\">X", &lts));
    assert!(!holds("nu X = <i>true || <absent>true || <false>true", &lts));
}

#[test]
fn errors_are_located() {
    for (text, part, message) in [
        ("", "", "expected the header `des (initial, transitions, states)`, found the end of the file"),
        ("des (0, 4000000000, 1)", "4000000000", "the header says 4000000000 transitions, but there are 0"),
        ("des (0,1,2)\n(0,a,2)", "2", "there is no state 2: the header says 2 states, from 0"),
        ("des (0,1,2)\n(0,\"a,1)", "\"a,1)", "expected a closing quote, a comma and a state"),
        ("des (0,1,2)\n(0,a,0 1/2 1)", "1/2 1)", "expected one state; probability distributions are not supported"),
    ] {
        let error = Lts::parse(text).unwrap_err();
        assert_eq!((&text[error.range], &*error.message), (part, message));
    }
    for text in games::mutations(MIXED) {
        assert!(Lts::parse(&text).err().is_none_or(|error| text.get(error.range).is_some()));
    }
}

#[test]
fn nested_modalities_take_linear_time() {
    let lts = Lts::parse("des (0,4,2)\n(0,a,0)\n(0,a,1)\n(1,a,0)\n(1,a,1)").unwrap();
    assert!(holds(&format!("nu X = {}X", "[a]<a>".repeat(100)), &lts));
}

#[test]
fn an_explanation_names_the_states() {
    let (lts, system) = (Lts::parse(MIXED).unwrap(), system_in(Dialect::Paper, "mu X = <i>true || <true>X"));
    let found = fes_solve::explain_on(&system, &variable(0), &lts, &AMPLE, &Control::NONE).unwrap();
    assert_eq!(found.path, ["X in state 1", "X in state 2"]);
}
