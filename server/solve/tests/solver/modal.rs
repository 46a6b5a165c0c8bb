//! Modal systems on transition systems.

use crate::{AMPLE, decide, system_in, truths, variable};
use fes_solve::{Control, Instantiation, Lts, LtsBuilder, Solver};
use fes_syntax::Dialect;

pub fn lts<'a>(transitions: impl IntoIterator<Item = (u32, &'a str, u32)>) -> Lts {
    let mut builder = LtsBuilder::default();
    transitions.into_iter().for_each(|(source, label, target)| builder.add(source, label, target));
    builder.finish(0)
}

fn holds(equations: &str, lts: &Lts) -> bool {
    truths(decide(&system_in(Dialect::Paper, equations), Some(lts), &[variable(0)])).remove(0).unwrap()
}

#[test]
fn labels_match_by_their_meaning() {
    let lts = lts([(0, "lock(1, 2)|log", 1), (0, "log|lock(1,2)", 2), (1, "put 1 23", 0)]);
    assert!(holds(r#"nu X = <"log | lock(1,2)"><"put 1  23">X"#, &lts));
    assert!(!holds(r#"nu X = ["lock(1, 2)|log"]<true>true"#, &lts));
    assert!(!holds(r#"nu X = <log>true || <true><"put 12 3">true"#, &lts));
}

#[test]
fn a_nested_modality_takes_only_the_variables_that_it_reads() {
    let lts = lts([(0, "a", 0)]);
    for (formula, value) in [
        ("(exists n: Nat. val(n > 3)) && (forall m: Nat. [a][a]X)", true),
        ("forall m: Nat. val(m > 3) => [a]<a>X", true),
        ("(exists l: List(Nat). val(#l > 1)) && (exists m: Nat. [a][a][a](exists k: Nat. val(k > 1) && X))", true),
        ("forall m: Nat. [a][a] val((lambda k: Nat. k)(1) == 1)", true),
        ("forall m, n: Nat. val(n < 3) => [a][a]<a> val((lambda k: Nat. k + n)(1) < 3)", false),
    ] {
        assert_eq!(holds(&format!("nu X = {formula}"), &lts), value, "{formula}");
    }
}

#[test]
fn nested_modalities_take_linear_time() {
    let lts = lts([(0, "a", 0), (0, "a", 1), (1, "a", 0), (1, "a", 1)]);
    assert!(holds(&format!("nu X = {}X", "[a]<a>".repeat(100)), &lts));
}

#[test]
fn an_explanation_names_the_states() {
    let (lts, system) = (lts([(0, "a", 2), (2, "i", 0)]), system_in(Dialect::Paper, "mu X = <i>true || <true>X"));
    let found = Instantiation { system: &system, lts: Some(&lts) }.explain(&AMPLE, &Control::NONE).unwrap();
    assert_eq!(found.path, ["X in state 0", "X in state 2"]);
}
