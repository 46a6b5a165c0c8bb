//! Explanations and exported games.

use crate::{AMPLE, solver, system};
use fes_solve::{Control, Ending, Explanation, Player, Solver, Unknown};
use fes_theory::Sign;

fn explain(text: &str) -> Explanation {
    solver(&system(text)).explain(&AMPLE, &Control::NONE).unwrap()
}

fn ordinals(found: &Explanation) -> Vec<Option<usize>> {
    found.moves.iter().map(|way| Some(way.operand?.ordinal)).collect()
}

/// A line for each node: its priority, 0 if even owns it, its successors and its label.
fn game(text: &str) -> Result<String, Unknown> {
    let (game, _) = solver(&system(text)).to_game(&AMPLE, &Control::NONE)?;
    let line = |node: usize| {
        let (owner, label) = (u8::from(game.owner(node) == Player::Odd), game.label(node).unwrap_or("-"));
        format!("{} {owner} {:?} {label}\n", game.priorities()[node], game.successors(node))
    };
    Ok((0..game.node_count()).map(line).collect())
}

#[test]
fn the_shortest_path_to_a_constant() {
    let found = explain(
        "sort D = struct d1 | d2;
        pbes nu X(n: Nat, l: List(D)) = val(n != 3) && X(n + 1, l) && X(n + 3, d1 |> l);
        init X(0, []);",
    );
    assert_eq!(found.path, ["X(n = 0, l = [])", "X(n = 3, l = [d1])"]);
    assert_eq!(ordinals(&found), [Some(0), Some(1), None]);
    assert_eq!((found.solution, found.ending, found.opponent_had_choices), (false.into(), Ending::Constant, false));
}

#[test]
fn the_shortest_play_whoever_chooses() {
    for (sign, junction, value) in [("nu", "||", true), ("nu", "&&", true), ("mu", "||", false), ("mu", "&&", false)] {
        let found = explain(&format!(
            "pbes {sign} X(n: Nat) = X((n + 1) mod 50) {junction} X(if(n == 2, 1, (n + 1) mod 50)); init X(0);"
        ));
        assert_eq!(found.path, ["X(n = 0)", "X(n = 1)", "X(n = 2)"]);
        assert_eq!((found.moves[3].operand.unwrap().ordinal, found.solution), (1, value.into()));
    }
}

#[test]
fn a_short_loop_that_the_loser_would_win_is_not_taken() {
    let found = explain("pbes mu X = X || Y; nu Y = X || Z; nu Z = W; nu W = Y; init X;");
    assert_eq!(found.path, ["X", "Y", "Z", "W"]);
}

#[test]
fn the_operand_is_one_whose_guard_holds() {
    let found = explain(
        "pbes mu X(n: Nat, b: Bool) = val(n > 5) && Y(b, 1) || X(7, b) && Y(b, 1) && Y(b, 2) && val(n < 7)
            || (exists c: Bool. val(c) && Y(b, 1));
        mu Y(b: Bool, k: Nat) = val(k == 1); init X(0, true);",
    );
    assert_eq!(found.path, ["X(n = 0, b = true)", "Y(k = 1)"]);
    assert_eq!(ordinals(&found), [Some(0), Some(3), None]);
}

#[test]
fn a_loop_names_its_earliest_equation() {
    let found = explain("pbes mu W = Z && Y; nu Y = Z; mu Z = Z || Y; init W;");
    assert_eq!(found.path, ["W", "Z", "Y"]);
    let ending = Ending::Loop { start: 1, variable: "Y".into(), sign: Sign::Nu };
    assert_eq!((found.solution, found.ending, found.opponent_had_choices), (true.into(), ending, true));
}

#[test]
fn values_are_shown_as_they_are_written() {
    for (sort, value) in [
        ("Real", "-1/2"),
        ("Set(Int)", "{-1, 2, 10}"),
        ("Set(Nat)", "!{1}"),
        ("Bag(Bool)", "{false: 2, true: 1}"),
        ("FBag(Nat)", "{:}"),
        ("List(S)", "[c({}), c({3})]"),
        ("Nat -> Nat", "f[1 -> 2]"),
        ("Nat", "f(3) + 1"),
    ] {
        let spec = "sort S = struct c(FSet(Nat)); map f: Nat -> Nat;";
        let found = explain(&format!("{spec} pbes nu X(x: {sort}) = true; init X({value});"));
        assert_eq!(found.path, [format!("X(x = {value})")]);
    }
}

#[test]
fn a_plain_bes_has_one_node_for_each_equation() {
    assert_eq!(
        game("pbes nu X = X && Y; mu Y = Y || T; nu T = true; mu Unreached = false; init Y;").unwrap(),
        "3 0 [0, 2] Y\n4 1 [0, 1] X\n0 0 [2] T\n1 0 [3] Unreached\n"
    );
}

#[test]
fn a_pbes_is_instantiated_in_full() {
    assert_eq!(
        game("pbes mu X(b: Bool) = X(b) || X(true) && X(false); init X(true);").unwrap(),
        "1 0 [0, 2] X(true)\n1 0 [1, 3] X(false)\n1 1 [0, 1] -\n1 1 [0, 1] -\n"
    );
    let undefined = game("map c: Bool; pbes nu X = X || val(c); init X;");
    assert_eq!(undefined, Err(Unknown::Undefined("c".into())));
}
