//! Traces and evidence of a PBES that records its model's transitions.

use crate::fes;
use expect_test::expect;
use std::path::Path;
use std::process::Command;

/// `[true*]<true>true` on a counter that goes `up`, may `skip`, and is stuck at 3.
const STUCK: &str = "pbes nu X(n: Nat, b: Bool) =
  (val(n < 3) && Zpos_0_up(n, b, n, n + 1, b) || val(n == 0) && Zpos_1_(n, b, 2, true))
  && (val(n < 3) => X(n + 1, b) && Zpos_0_up(n, b, n, n + 1, b) || Zneg_0_up(n, b, n, n + 1, b))
  && (val(n == 0) => X(2, true) && Zpos_1_(n, b, 2, true) || Zneg_1_(n, b, 2, true));
nu Zneg_0_up(n: Nat, b: Bool, v: Nat, n1: Nat, b1: Bool) = val(false);
nu Zneg_1_(n: Nat, b: Bool, n1: Nat, b1: Bool) = val(false);
nu Zpos_0_up(n: Nat, b: Bool, v: Nat, n1: Nat, b1: Bool) = val(true);
nu Zpos_1_(n: Nat, b: Bool, n1: Nat, b1: Bool) = val(true);
init X(0, false);";

#[test]
fn a_counterexample_is_shown_as_actions_and_written() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.aut");
    let (code, output, errors) = fes(&["solve", "-", "--explain", "--evidence", out.to_str().unwrap()], STUCK);
    assert_eq!((code, &*errors), (0, ""));
    expect![[r#"
        false
          1. line 9:6   X(n = 0, b = false)
          2. line 4:22  tau → X(n = 2, b = true)
          3. line 3:21  up(2) → X(n = 3)
        The right-hand side of the last step is false.
        Trace: tau . up(2)
    "#]]
    .assert_eq(&output);
    assert_eq!(std::fs::read_to_string(&out).unwrap(), "des (0,2,3)\n(0,\"tau\",1)\n(1,\"up(2)\",2)\n");
}

#[test]
fn without_evidence_nothing_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let names = ["old.aut", "other.txt"];
    names.iter().for_each(|name| std::fs::write(path(name), "old").unwrap());
    let stripped =
        "pbes nu X(n: Nat) = X(n) && Zpos_0_a || Zneg_0_a; nu Zneg_0_a = false; nu Zpos_0_a = true; init X(0);";
    for (text, name, exit, words) in [
        ("pbes nu X = X; init X;", "new.aut", 2, "lps2pbes -c"),
        ("0 0 0 0;", "new.aut", 2, "lps2pbes -c"),
        (stripped, "old.aut", 2, "whole transitions"),
        (&STUCK.replace("n < 3", "true"), "old.aut", 3, "100 states"),
        (STUCK, "other.txt", 2, "does not end in .aut"),
        (STUCK, "missing/new.aut", 2, "no such folder"),
    ] {
        let (code, _, errors) = fes(&["solve", "-", "--max-states", "100", "--evidence", &path(name)], text);
        assert!(code == exit && errors.contains(words), "{code}: {errors}");
        assert_eq!(std::fs::read_dir(&folder).unwrap().count(), names.len());
        assert!(names.iter().all(|name| std::fs::read_to_string(path(name)).unwrap() == "old"));
    }
}

const MODEL: &str = "sort D = struct red | blue;
act put, get: D; lose, halt, retry;
proc Empty = sum d: D. put(d) . Full(d, 0);
     Full(d: D, n: Nat) = get(d) . Empty + (n < 2) -> tau . (retry . Full(d, n + 1) + lose . Empty)
         + (n == 2 && d == blue) -> halt . delta;
init Empty;";

/// With their values on [`MODEL`].
const FORMULAS: [(&str, bool); 12] = [
    ("[true*]<true>true", false),
    ("[(!halt)*]<true>true", true),
    ("<true*.halt>true", true),
    ("[true*.lose]false", false),
    ("forall d: D. <put(d)>(<get(d)>true && <tau>(<lose>true && <retry>true))", true),
    ("<true>[true]<put(red)>true", false),
    ("<put(red).(!lose && !get(red))*.halt>true", false),
    ("nu X. mu Y. (<lose>X || <!lose>Y)", true),
    ("nu X. mu Y. ([get(red)]X && [!get(red)]Y)", false),
    ("[true*](forall d: D. [put(d)] mu Y. ([!get(d) && !lose && !halt]Y && <true>true))", true),
    ("nu X(k: Nat = 0). val(k < 3) && [lose]X(k + 1) && [!lose]X(k)", false),
    ("true", true),
];

fn run(folder: &Path, line: &str) -> String {
    let words: Vec<&str> = line.split(' ').collect();
    let output = Command::new(words[0]).args(&words[1..]).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn mcrl2_gives_the_formula_the_same_value_on_the_evidence() {
    if ["mcrl22lps", "lps2pbes", "lts2pbes", "pbespp", "pbessolve"].iter().any(|name| fes_testing::tool(name).is_none())
    {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let (folder, out) = (folder.path(), folder.path().join("out.aut"));
    std::fs::write(folder.join("model.mcrl2"), MODEL).unwrap();
    run(folder, "mcrl22lps model.mcrl2 model.lps");
    for (formula, value) in FORMULAS {
        std::fs::write(folder.join("f.mcf"), formula).unwrap();
        // The second is of the evidence of the first.
        for generate in ["lps2pbes -c -f f.mcf model.lps", "lts2pbes -c -m model.mcrl2 -f f.mcf out.aut"] {
            if formula == "true" && generate.starts_with("lts") {
                continue;
            }
            run(folder, &format!("{generate} recorded.pbes"));
            let text = run(folder, "pbespp recorded.pbes");
            let (code, output, errors) = fes(&["solve", "-", "--explain", "--evidence", out.to_str().unwrap()], text);
            assert!(code == 0 && output.starts_with(&format!("{value}\n")), "{generate}: {formula}: {output}{errors}");
            assert!(output.contains("\nTrace"), "{generate}: {formula}: {output}");
            run(folder, "lts2pbes -m model.mcrl2 -f f.mcf out.aut check.pbes");
            assert_eq!(run(folder, "pbessolve check.pbes").trim(), value.to_string(), "{generate}: {formula}");
        }
    }
}

#[test]
fn a_transition_is_found_although_its_data_binds_variables() {
    for next in ["if(exists k: Nat. k < 9 && k == n, n + 1, 0)", "(lambda k: Nat. k + 1)(n)", "k whr k = n + 1 end"] {
        let system = format!(
            "pbes nu X(n: Nat) = val(n < 2) && (X({next}) && Zpos_0_up(n, {next}) || Zneg_0_up(n, {next}));
            nu Zneg_0_up(n, n1: Nat) = false; nu Zpos_0_up(n, n1: Nat) = true; init X(0);"
        );
        let (_, output, _) = fes(&["solve", "-", "--explain"], &system);
        assert!(output.ends_with("Trace: up . up\n"), "{output}");
    }
}

#[test]
fn a_function_in_an_action_is_written_out() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.aut");
    for (sort, data, label) in [
        ("Nat -> Nat", "lambda m: Nat. m + 1", "lambda m: Nat. m + 1"),
        ("Nat -> Int", "lambda m: Nat. m * i", "lambda m: Nat. m * (-2)"),
        ("Nat -> Nat", "lambda m: Nat. g(m) + #l", "lambda m: Nat. (lambda k: Nat. k * 3)(m) + #[4, 5]"),
        ("Nat -> Nat", "g[1 -> 0]", "(lambda k: Nat. k * 3)[1 -> 0]"),
        ("Set(Int)", "{ m: Int | m > i }", "{ m: Int | m > -2 }"),
    ] {
        let state = "i: Int, l: List(Nat), g: Nat -> Nat";
        let arguments = format!("i, l, g, {data}, 0, l, g");
        let parameters = format!("{state}, v: {sort}, i1: Int, l1: List(Nat), g1: Nat -> Nat");
        let system = format!(
            "pbes nu X({state}) = val(i < 0) && (X(0, l, g) && Zpos_0_f({arguments}) || Zneg_0_f({arguments}));
            nu Zneg_0_f({parameters}) = false; nu Zpos_0_f({parameters}) = true;
            init X(-2, [4, 5], lambda k: Nat. k * 3);"
        );
        let (code, output, _) = fes(&["solve", "-", "--explain", "--evidence", out.to_str().unwrap()], &system);
        assert!(code == 0 && output.ends_with(&format!("Trace: f({label})\n")), "{output}");
        assert_eq!(std::fs::read_to_string(&out).unwrap(), format!("des (0,1,2)\n(0,\"f({label})\",1)\n"));
    }
}
