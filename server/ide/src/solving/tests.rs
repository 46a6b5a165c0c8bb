use crate::testing::fixture;
use crate::{Budget, Control, Document, Format, Refusal, Unknown, read_aut};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

const GLOBS: &str = "sort D = struct b | a; glob g, unused: D;\npbes nu X$0 = val(g == b); nu Y = Y;\ninit X;";
const NOTE: &str = "This is for the `glob` value `g = a`; other values may give another answer.";

#[test]
fn every_result_that_rests_on_a_glob_says_so() {
    let (analysis, cursor) = fixture(GLOBS);
    let (solver, budget, control) = (analysis.solver(None).unwrap(), &Budget::UNLIMITED, &Control::NONE);
    assert_eq!(solver.solve(budget, control).unwrap().notes, [NOTE]);
    assert_eq!(solver.solve_all(budget, control).unwrap().notes, [NOTE]);
    assert_eq!(solver.explain(budget, control).unwrap().notes, [NOTE]);
    assert_eq!(analysis.convert(Format::Game, None, budget, control).unwrap().notes, [NOTE]);
    assert_eq!(analysis.hover(cursor.start()).unwrap().notes[0], format!("Solution: false. {NOTE}"));
    let on_init = analysis.hover(analysis.size() - crate::offset(2)).unwrap();
    assert_eq!(on_init.notes, [format!("The value of `init` is false. {NOTE}")]);
    let hints: Vec<String> =
        analysis.inlay_hints(crate::TextRange::up_to(analysis.size())).into_iter().map(|hint| hint.label).collect();
    assert_eq!(hints, ["⇒ false for glob g = a", "⇒ true", "⇒ false for glob g = a"]);
}

#[test]
fn a_modal_system_is_converted_on_its_model() {
    let convert = |text: &str, target| {
        let model = read_aut("des (0,2,2)\n(0,a,1)\n(1,b,1)").ok();
        fixture(text).0.convert(target, model, &Budget::UNLIMITED, &Control::NONE).unwrap()
    };
    let modal = "mu X = <b>true || <a>X";
    assert_eq!(
        convert(modal, Format::Game).result,
        "parity 1;\n0 1 0 1 \"X in state 0\";\n1 0 0 1 \"X in state 1\";\n"
    );
    assert_eq!(
        convert(modal, Format::Mcrl2).result,
        "pbes mu X0 = X1; % X in state 0\n     nu X1 = X1; % X in state 1\ninit X0;\n"
    );
    assert_eq!(
        convert("mu X = X", Format::Game).notes,
        ["There are no modalities, so the transition system is not used."]
    );
}

#[test]
fn an_action_may_have_data_be_a_multi_action_or_be_negated() {
    let model = "des (0,3,2)\n(0,\"send(2, d)\",1)\n(0,\"b|a(-1)\",0)\n(1,tau,1)";
    let cases = [
        ("<send(2,d)><tau>true", true),
        ("<send(2)>true", false),
        ("<a(-1) | b><send(2, d)>true", true),
        ("[!send(2, d)]<!tau>true", true),
        ("<send(2, d)><¬\"tau\">true", false),
        ("<!false>[!true]false", true),
    ];
    for (formula, expected) in cases {
        let solver = fixture(&format!("mu X = {formula}")).0.solver(read_aut(model).ok()).unwrap();
        assert_eq!(
            solver.solve(&Budget::UNLIMITED, &Control::NONE).unwrap().result.as_bool(),
            Some(expected),
            "{formula}"
        );
    }
}

#[test]
fn making_the_terms_of_one_equation_can_be_stopped_and_begun_again() {
    let operands: String = (0..2000).map(|n| format!(" || val(n == {n}) && X({n})")).collect();
    let document = Document::new(&format!("pbes nu X(n: Nat) = false{operands}; init X(7);"), Format::Mcrl2);
    let solver = document.analysis().solver(None).unwrap();
    let polls = AtomicUsize::new(0);
    let cancelled = || polls.fetch_add(1, Relaxed) >= 100;
    let control = Control { cancelled: &cancelled, progress: &|_| panic!("the solver has started"), ..Control::NONE };
    assert!(matches!(solver.solve(&Budget::UNLIMITED, &control), Err(Refusal::Unknown(Unknown::Cancelled))));
    assert_eq!(solver.solve(&Budget::UNLIMITED, &Control::NONE).unwrap().result.as_bool(), Some(true));
}
