//! Right drafts, with their text broken as a faulty printer would break it.

use super::{Arrangement, Draft, Flaw, Meaning, Statement, pass};
use crate::front_end::FrontEnd;
use crate::testing::fixture;
use fes_flow::Parameter;
use fes_syntax::{Edit, TextRange, apply_edits, trimmed};

/// The draft must pass, and must not once the last place that has the first text of a pair has the second.
fn catches(text: &str, make: impl Fn(&dyn FrontEnd) -> Draft, breaks: &[(&str, &str)]) {
    let (analysis, _) = fixture(text);
    let (front, format) = (&*analysis.snapshot().front, analysis.format());
    let draft = make(front);
    let right = apply_edits(text, &pass(front, format, draft.clone()).unwrap().edits());
    for (part, broken) in breaks {
        let (before, after) = right.rsplit_once(part).unwrap_or_else(|| panic!("no `{part}` in {right}"));
        let whole = Edit::replace(TextRange::up_to(front.size()), [before, broken, after].concat());
        let draft = Draft::new(trimmed(text, whole).into_iter().collect(), draft.meaning.clone());
        assert!(pass(front, format, draft).is_err(), "`{broken}` for `{part}` passes in {right:.300}");
    }
}

fn unfolding(front: &dyn FrontEnd) -> Draft {
    front.variables().unwrap().equations().unwrap().unfold(0, 1).unwrap()
}

#[test]
fn a_wrong_term_is_caught_at_every_size() {
    for padding in [0, 10_000, 200_000] {
        let text = format!(
            "map f: Pos -> Bool; f: Nat -> Bool;
             pbes mu Y(k: Nat) = val(f(k)) || (exists m: Nat. val(m < k * 2) && Y(m));
                  nu X(m: Nat) = %{}\n Y(m + 1) && X(m); % why\ninit X(0);",
            "-".repeat(padding)
        );
        let breaks = [
            ("(m + 1) * 2", "m + 1 * 2"),
            ("* 2", "* 6"),
            ("Pos2Nat(m + 1)", "m + 1"),
            ("m1: Nat. val(m1 < (m + 1) * 2) && Y(m1)", "m: Nat. val(m < (m + 1) * 2) && Y(m)"),
            ("m1: Nat", "m1: Pos"),
            ("exists", "forall"),
            ("Y(m1)", "X(m1)"),
            ("Y(m1)", "false"),
            ("Y(m1)", "Y(m1"),
            ("nu X", "mu X"),
            ("X(m: Nat)", "X(m: Int)"),
            ("X(m);", "X(m); nu Z = Z;"),
            ("% why\n", "% why "),
            (" % why", ""),
            ("init X(0)", "init X(1)"),
        ];
        catches(&text, unfolding, &breaks);
    }
}

#[test]
fn a_product_that_mcrl2_would_refuse_is_caught() {
    let text = "pres mu Y(c: Bool) = val(1 / 2) * c; nu X = Y(3 > 1); init X;";
    catches(text, unfolding, &[("(val(3 > 1))", "val(3 > 1)")]);
}

#[test]
fn an_occurrence_that_is_forgotten_is_caught() {
    let text = "pbes nu X(n, k: Nat) = X(n + 1, k); nu Far = true; nu Y = X(1, 2); init X(0, 0);";
    let removal = |front: &dyn FrontEnd| {
        front.reductions().unwrap().remove_parameters(&[Parameter { equation: 0, index: 1 }]).unwrap()
    };
    catches(text, removal, &[("X(1)", "X(2)"), ("X(1)", "X(1, 2)"), ("true", "false")]);
    let (analysis, _) = fixture(text);
    let front = &*analysis.snapshot().front;
    let Draft { mut edits, meaning: Meaning::Revised(mut revision) } = removal(front) else { panic!() };
    edits.remove(1);
    revision.equations.remove(&2);
    assert!(matches!(
        pass(front, analysis.format(), Draft::new(edits, Meaning::Revised(revision))),
        Err(Flaw::Differs(_))
    ));
}

#[test]
fn a_wrong_order_is_caught_in_every_format() {
    let swap = |front: &dyn FrontEnd| {
        let variables = front.variables().unwrap();
        let justification = variables.system().swap(0).unwrap();
        let arrangement = Arrangement::of(justification.operation(), variables.system().signs);
        Draft::new(variables.reorder(&justification), Meaning::Arranged(arrangement))
    };
    catches("mu X = Y;\nnu Y = Y;\n", swap, &[("mu", "nu"), ("X = Y", "X = X"), ("init X;", ""), ("init X", "init Y")]);
    catches(
        "X s.t.\nX: bool =mu Y;\nY: bool =nu Y;\n",
        swap,
        &[("=mu", "=nu"), ("=mu Y", "=mu X"), ("X s.t.", "Y s.t.")],
    );
    let flip = |front: &dyn FrontEnd| {
        let variables = front.variables().unwrap();
        Draft::new(vec![variables.flip(0).unwrap().1], Meaning::Arranged(variables.flipped(0)))
    };
    catches("parity 1;\n0 4 0 1;\n1 1 0 1;\n", flip, &[("0 3", "0 2"), ("3 0 1", "3 1 1"), ("3 0 1", "3 0 0")]);
    catches("block mu B0 is X0 = X1 X1 = true end block", flip, &[("nu", "mu"), ("true", "false")]);
}

#[test]
fn formatting_that_changes_a_word_is_caught() {
    let format = |front: &dyn FrontEnd| front.format(TextRange::up_to(front.size())).unwrap();
    catches("pbes nu X(n:Int)=%a\nX(n- -1);init X(0);", format, &[("%a\n", "%a "), ("%a", ""), ("-1", "1")]);
}

#[test]
fn data_that_should_stay_is_missed() {
    let text = "sort D = struct a | b; map f: D -> Bool; eqn f(a) = true; f(b) = false; pbes nu X = forall d: D. val(f(d)); init X;";
    let same = |front: &dyn FrontEnd| Draft::new(Vec::new(), Meaning::Stated(Statement::of(&front.typed().unwrap())));
    catches(text, same, &[("a | b", "b | a"), (" f(b) = false;", ""), ("= true", "= false"), ("nu", "mu")]);
}
