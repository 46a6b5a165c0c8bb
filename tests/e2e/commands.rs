//! The commands, their output and their exit codes.

use crate::fes;
use expect_test::expect;
use serde_json::{Value, json};

#[test]
fn check_shows_excerpts_also_of_long_lines() {
    let text = format!(
        "pbes nu X(k, k: Nat) = {}Saef;\n     mu Safe = X(1, 1) && Safe;\n     mu Safe = true;\ninit Safe;",
        "true && ".repeat(40)
    );
    let (code, output, errors) = fes(&["check", "-"], text);
    assert_eq!((code, errors.as_str()), (1, "-: 3 errors\n"));
    expect![[r#"
        error[duplicate-parameter]: the parameter `k` is declared twice
         --> -:1:14
          |
        1 | pbes nu X(k, k: Nat) = true && true && true 
          |              ^
          |
         ::: -:1:11
          |
        1 | pbes nu X(k, k: Nat) = true && true && tr
          |           - first declared here

        error[undefined-variable]: `Saef` has no equation; did you mean `Safe`?
         --> -:1:344
          |
        1 | ue && true && true && true && Saef;
          |                               ^^^^
          |
          = fix: Replace with `Safe`

        error[duplicate-equation]: `Safe` already has an equation
         --> -:3:9
          |
        3 |      mu Safe = true;
          |         ^^^^
          |
         ::: -:2:9
          |
        2 |      mu Safe = X(1, 1) && Safe;
          |         ---- its first equation

    "#]]
    .assert_eq(&output);
}

#[test]
fn check_prints_one_array_for_all_files() {
    let (code, output, _) = fes(&["check", "examples/gauss.fes", "-", "--format", "json"], "% é\nν X = X ∧ Y");
    let entries: Vec<Value> = serde_json::from_str(&output).unwrap();
    assert_eq!((code, &entries[0]["file"]), (0, &json!("examples/gauss.fes")));
    let last = json!({ "file": "-", "line": 2, "column": 11, "severity": "warning", "code": "free-variable", "message": "`Y` has no equation, so it is free" });
    assert_eq!(entries.last(), Some(&last));
}

#[test]
fn actions_are_listed_and_applied_by_number_kind_or_words() {
    let text = "nu Y = X;\nmu X = Y;\n";
    expect![[r#"
        1  1:1     refactor.inline.solution     Substitute the solution of Y, true (Theorem 4.4, partial)
        2  1:1     refactor.rewrite.minimise    Minimise alternations: 2 blocks to 1 (Theorems 6.7, signloop, and 6.9, swaploop)
        3  1:8     refactor.inline.unfold       Unfold X in the equation of Y (Theorem 4.3, unfold)
        4  2:1     refactor.rewrite.flipSign    Flip the sign of X to nu (Theorem 6.7, signloop)
        5  2:1     refactor.inline.solution     Substitute the solution of X, true (Theorem 4.4, partial)
    "#]].assert_eq(&fes(&["actions", "-"], text).1.lines().map(|line| format!("{}\n", line.trim())).collect::<String>());
    let listed: Value = serde_json::from_str(&fes(&["actions", "-", "--at", "X", "--format", "json"], text).1).unwrap();
    assert_eq!(listed[0]["kind"], "refactor.rewrite.flipSign");
    for arguments in [&["--at", "X", "1"][..], &["--at", "2:1", "refactor.rewrite.flipSign"], &["flip the sign of X"]] {
        assert_eq!(fes(&[&["apply", "-"], arguments].concat(), text).1, "nu Y = X;\nnu X = Y;\n");
    }
    for arguments in
        [&["--at", "X", "unfold Y"][..], &["substitute"], &["--at", "Q", "1"], &["--at", "9:1", "1"], &["approximate"]]
    {
        let (code, output, _) = fes(&[&["apply", "-"], arguments].concat(), text);
        assert_eq!((code, output.as_str()), (2, ""), "{arguments:?}");
    }
    assert_eq!(
        fes(&["apply", "-", "--approximations", "--at", "Y", "approximate: flip"], text).1,
        "mu Y = X;\nmu X = Y;\n"
    );
}

#[test]
fn solve_answers_or_says_why_not() {
    let cases: [(&[&str], &str); 12] = [
        (&["examples/buffer.pbes"], ""),
        (&["examples/migrate.fes", "--all"], ""),
        (&["examples/unfold.fes", "--explain"], ""),
        (&["examples/game.pg", "--explain"], ""),
        (&["examples/modal.fes", "--lts", "examples/modal.aut"], ""),
        (&["-", "--lts", "examples/modal.aut"], "nu X = <c>X"),
        (&["examples/modal.fes", "--lts", "-"], "des (0,1,1)\n(0,a,4)"),
        (&["examples/modal.fes"], ""),
        (&["examples/dice.pres"], ""),
        (&["-", "--max-states", "100"], "pbes nu X(n: Nat) = val(#{n} == 1) && X(n + 1); init X(0);"),
        (&["-", "--all"], "nu X = F; nu Y = F || Y"),
        (&["-"], "pbes mu X = X => false; init X;"),
    ];
    let run = |(arguments, input): (&[&str], &str)| {
        let (code, output, errors) = fes(&[&["solve"], arguments].concat(), input);
        format!(
            "$ {} (exit {code})\n{output}{}",
            arguments.join(" "),
            errors.lines().map(|line| format!("! {line}\n")).collect::<String>()
        )
    };
    expect![[r#"
        $ examples/buffer.pbes (exit 0)
        true
        $ examples/migrate.fes --all (exit 0)
        X = false
        Y = false
        Z = true
        W = true
        $ examples/unfold.fes --explain (exit 0)
        true
          1.           Y
          2. line 4:7  X
          3. line 5:7  back to step 1
        The earliest equation on this loop is `nu Y`, so the loop is true.
        $ examples/game.pg --explain (exit 0)
        false
          0 → 1 → 0
        The highest priority on the loop is 7, so odd wins, and does so against any other moves too.
        $ examples/modal.fes --lts examples/modal.aut (exit 0)
        true
        $ - --lts examples/modal.aut (exit 0)
        false
        ! warning: the transition system has no action `c`
        $ examples/modal.fes --lts - (exit 1)
        ! error[syntax-error]: there is no state 4: the header says 1 states, from 0
        !  --> -:2:6
        !   |
        ! 2 | (0,a,4)
        !   |      ^
        $ examples/modal.fes (exit 2)
        ! error: examples/modal.fes: a system with modalities needs a transition system: `fes solve FILE --lts MODEL.aut`
        $ examples/dice.pres (exit 0)
        6
        $ - --max-states 100 (exit 3)
        unknown
        ! unknown: the limit of 100 states was reached
        $ - --all (exit 3)
        X = unknown
        Y = true
        ! unknown: the answer depends on the free variable `F`
        $ - (exit 1)
        ! error[non-monotone]: the system is not monotone: `X` is negated in the equation of `X`
        !  --> -:1:13
        !   |
        ! 1 | pbes mu X = X => false; init X;
        !   |             ^
    "#]].assert_eq(&cases.map(run).concat());
}

#[test]
fn endless_rules_and_huge_numbers_end_in_unknown() {
    for (rules, data) in [
        ("map f: Nat -> Nat; var n: Nat; eqn f(n) = f(n + 1) + 1;", "f(0) > 0"),
        ("map c: Bool; eqn c = c;", "c"),
        ("", "exp(10, exp(10, 20)) > 0"),
    ] {
        let (code, output, _) =
            fes(&["solve", "-", "--time-limit", "2"], format!("{rules} pbes nu X = val({data}); init X;"));
        assert_eq!((code, output.as_str()), (3, "unknown\n"), "{data}");
    }
}

#[test]
fn minimise_explains_its_steps() {
    let (code, output, errors) =
        fes(&["minimize", "-", "--explain"], "mu X = X;\nnu Y = Y;\nmu Z = Z && W;\nmu V = V;\nnu W = X;\n");
    assert_eq!(code, 0);
    expect![[r#"
        mu X = X;
        mu Z = Z && W;
        mu V = V;
        nu Y = Y;
        nu W = X;
        Move Y to block 2: it neither leads nor is led by what it passes (Theorem 6.9, swaploop)
        -: 4 blocks to 2
    "#]]
    .assert_eq(&(output + &errors));
    assert_eq!(fes(&["minimise", "-"], "nu X = (").0, 1);
}

#[test]
fn a_converted_game_has_the_same_winner() {
    let game = fes(&["convert", "examples/buffer.pbes", "--to", "pg"], "").1;
    let equations = fes(&["convert", "-", "--to", "fes"], &game).1;
    assert!(game.starts_with("parity ") && equations.starts_with('ν'), "{game}{equations}");
    assert_eq!([fes(&["solve", "-"], game).1, fes(&["solve", "-"], equations).1], ["true\n", "true\n"]);
}

#[test]
fn the_examples_are_sound_and_formatted() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples")).unwrap();
    let paths: Vec<String> = folder.map(|entry| entry.unwrap().path().display().to_string()).collect();
    let systems: Vec<&str> = paths
        .iter()
        .map(String::as_str)
        .filter(|path| [".fes", ".pbes", ".pres", ".pg"].iter().any(|ending| path.ends_with(ending)))
        .collect();
    assert!(systems.len() >= 9);
    assert_eq!(
        [fes(&[&["check"], &systems[..]].concat(), "").0, fes(&[&["fmt", "--check"], &systems[..]].concat(), "").0],
        [0, 0]
    );
}

#[test]
fn help_has_examples_and_shells_get_completions() {
    for command in ["check", "actions", "apply", "solve", "minimise", "graph", "fmt", "convert"] {
        assert!(fes(&[command, "--help"], "").1.contains(&format!("Examples:\n  fes {command}")), "{command}");
    }
    assert!(fes(&["completions", "bash"], "").1.contains("--max-states"));
    assert_eq!([fes(&[], "").0, fes(&["check"], "").0, fes(&["solve", "-", "--time-limit", "soon"], "").0], [2, 2, 2]);
}
