use crate::testing::fixture;
use crate::{ActionOptions, Edit, Refusal, span};
use expect_test::expect;

/// The claim in the certificate of the first action whose title has these words.
fn claim(title: &str, marked: &str) -> Result<String, Refusal> {
    let (analysis, range) = fixture(marked);
    let actions = analysis.actions(range, &ActionOptions::new(true));
    let action = actions.iter().find(|action| action.title.contains(title)).unwrap();
    Ok(analysis.certificate(action)?.split_once("string_scope.\n\n").unwrap().1.to_owned())
}

#[test]
fn the_theorem_speaks_of_both_systems() {
    expect![[r#"
        Definition refactoring := "Minimise alternations: 3 blocks to 2 (Theorems 6.7, signloop, and 6.9, swaploop)".

        Definition text_before := "b6bf037ccf63d489b21bab0a0aba88e80fa3926ac474de4ae7e559e1827e2aa2".
        Definition text_after := "d54af31d02d17327c1089b5788b92a9f15827b114a9497396547f88f323d0351".

        Definition dependencies : graph := [
          ("X", ["X"; "Y"]);
          ("Z", ["Z"]);
          ("Y", ["X"]);
          ("W", ["Z"; "W"])
        ].

        Definition before : specification := [
          (Mu, "X");
          (Nu, "Z");
          (Nu, "Y");
          (Mu, "W")
        ].

        Definition after : specification := [
          (Mu, "X");
          (Mu, "W");
          (Nu, "Z");
          (Nu, "Y")
        ].

        Definition steps : list step := [
          Reorder after
        ].

        Lemma steps_are_lawful : check Arbitrary dependencies before steps after = true.
        Proof. vm_compute. reflexivity. Qed.

        (** In every complete lattice, for all right-hand sides with these dependencies, and for all values of
            the free variables, both systems give each variable the same solution. *)
        Theorem same_solution :
          forall (L : Lattice) (E : equations),
            respects dependencies (variables before) E ->
            forall (free : valuation) (x : string), solution E before free x = solution E after free x.
        Proof. intros. apply (check_sound _ _ _ _ _ steps_are_lawful); easy. Qed.

        Print Assumptions same_solution.
    "#]]
    .assert_eq(&claim("Minimise", "$0mu X = X && Y; nu Z = Z; nu Y = X; mu W = W || Z;").unwrap());
}

#[test]
fn monotonicity_is_assumed_only_where_it_is_needed() {
    let assumes = |marked| claim("Swap", marked).unwrap().contains("monotone (variables before) E");
    assert!(assumes("$0mu X = Y; mu Y = X;"));
    assert!(!assumes("$0mu X = Y; mu Y = Y;"));
}

#[test]
fn a_game_is_read_back_in_its_new_order() {
    let claim = claim("Lower", "parity 1;\n1 1 0 1;\n$00 2 0 1 \"a *) b\";\n").unwrap();
    assert!(claim.contains("after : specification := [\n  (Mu, \"1\");\n  (Mu, \"0\")\n]"), "{claim}");
    assert!(claim.contains(r#"("0", "0 ""a *) b""")"#), "{claim}");
}

#[test]
fn other_actions_are_refused() {
    for (title, reason) in [("Eliminate", "changes more than signs and order"), ("Approximate", "may change")] {
        let refusal = claim(title, "$0mu X = X;");
        assert!(matches!(&refusal, Err(Refusal::Unsupported(text)) if text.contains(reason)), "{refusal:?}");
    }
}

#[test]
fn a_text_with_an_error_is_refused() {
    assert!(matches!(claim("Flip", "pbes $0mu X = true; nu Y = Z; init X;"), Err(Refusal::Problems(_))));
}

#[test]
fn an_edit_of_anything_but_signs_and_order_is_refused() {
    let (analysis, _) = fixture("mu X = Y; nu Y = Y || true; init X;");
    for (range, text) in
        [(3..4, "Z"), (7..8, "X"), (0..9, ""), (13..14, "X"), (19..21, "&&"), (22..26, "⊥"), (33..34, "Y")]
    {
        let edits = [Edit::replace(span(range), text)];
        let result = super::of_edits(analysis.snapshot(), "", &edits);
        assert!(matches!(result, Err(Refusal::Unsupported(_))), "{edits:?}");
    }
}
