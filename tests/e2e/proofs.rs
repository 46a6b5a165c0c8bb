//! Coq checks what the binary writes, and agrees with it on which steps are lawful.
//!
//! These are left to `tests/run proofs`, since each run of Coq takes seconds.

use crate::fes;
use serde_json::Value;
use std::fmt::Write;
use std::process::Command;

const CLAIM: &str = "(** * The claim *)";

/// What Coq prints: as `Ok` if it accepts the text, which is alone in its folder.
fn coqc(text: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("out.v"), text).unwrap();
    let output = Command::new("coqc").arg("out.v").current_dir(&folder).output().unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() { Ok(printed) } else { Err(printed) }
}

fn certificate(arguments: &[&str], system: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.v");
    let (code, _, message) = fes(&[arguments, &["--certificate", path.to_str().unwrap()]].concat(), system);
    assert_eq!(code, 0, "{arguments:?} on {system}: {message}");
    std::fs::read_to_string(path).unwrap()
}

/// Many claims behind one copy of the checker.
#[derive(Default)]
struct Batch {
    text: String,
    count: usize,
}

impl Batch {
    fn add(&mut self, certificate: &str, more: &str) {
        let (checker, claim) = certificate.split_once(CLAIM).unwrap();
        if self.count == 0 {
            self.text += checker;
        }
        assert!(self.text.starts_with(checker));
        self.count += 1;
        let claim = claim.strip_suffix("Print Assumptions same_solution.\n").unwrap();
        writeln!(self.text, "Module Case{0}.{claim}{more}End Case{0}.", self.count).unwrap();
    }

    fn check(&self) {
        let Err(printed) = coqc(&self.text) else { return };
        let line: usize = printed.split_once("line ").unwrap().1.split(',').next().unwrap().parse().unwrap();
        let before = self.text.lines().take(line).collect::<Vec<_>>().join("\n");
        panic!("{printed}\n{}", before.rsplit("Module Case").next().unwrap());
    }
}

/// An equation with its sign and the positions that it depends on.
type Equation = (bool, Vec<usize>);

fn random_system(random: &mut fastrand::Rng, size: usize, degree: usize) -> Vec<Equation> {
    let equation = |_| (random.bool(), (0..random.usize(1..=degree)).map(|_| random.usize(..size)).collect());
    (0..size).map(equation).collect()
}

/// `negation` goes before each right-hand side.
fn equations(system: &[Equation], negation: &str) -> String {
    let line = |(x, (is_nu, targets)): (usize, &Equation)| {
        let operands: Vec<String> = targets.iter().map(|y| format!("X{y}")).collect();
        let body = operands.join(if x % 2 == 0 { " && " } else { " || " });
        format!("{} X{x} = {negation}({body});\n", if *is_nu { "nu" } else { "mu" })
    };
    system.iter().enumerate().map(line).collect()
}

fn hes(system: &[Equation]) -> String {
    let line = |(x, (is_nu, targets)): (usize, &Equation)| {
        let operands: Vec<String> = targets.iter().map(|y| format!("X{y} (n + 1)")).collect();
        format!("X{x} (n: int): bool ={} {};\n", if *is_nu { "nu" } else { "mu" }, operands.join(" /\\ "))
    };
    format!("X0 0\ns.t.\n{}", system.iter().enumerate().map(line).collect::<String>())
}

/// Blocks of two equations. Blocks may not form a cycle, so an edge to an earlier one is left out.
fn cadp(system: &[Equation]) -> String {
    let block = |(block, equations): (usize, &[Equation])| {
        let line = |(x, (_, targets)): (usize, &Equation)| {
            let onward = targets.iter().filter(|&y| y / 2 >= block);
            let operands: String = onward.map(|y| format!(" or X{}_{}", y % 2, y / 2)).collect();
            format!("X{x} = false{operands}\n")
        };
        let (sign, lines) = (if equations[0].0 { "nu" } else { "mu" }, equations.iter().enumerate().map(line));
        format!("block {sign} B{block} is\n{}end block\n", lines.collect::<String>())
    };
    system.chunks(2).enumerate().map(block).collect()
}

fn game(random: &mut fastrand::Rng, system: &[Equation]) -> String {
    let line = |(x, (_, targets)): (usize, &Equation)| {
        let successors: Vec<String> = targets.iter().map(usize::to_string).collect();
        format!("{x} {} {} {};\n", random.u8(..7), random.u8(..2), successors.join(","))
    };
    format!("parity {};\n{}", system.len() - 1, system.iter().enumerate().map(line).collect::<String>())
}

/// The kind and the title of each action, in the order of their numbers.
fn offers(format: &str, text: &str) -> Vec<(String, String)> {
    let listed: Vec<Value> =
        serde_json::from_str(&fes(&["actions", "-", "--from", format, "--format", "json"], text).1).unwrap();
    let field = |offer: &Value, name| offer[name].as_str().unwrap().to_owned();
    listed.iter().map(|offer| (field(offer, "kind"), field(offer, "title"))).collect()
}

#[test]
#[ignore = "tests/run proofs runs it"]
fn coq_accepts_the_certificates_of_random_systems() {
    let Some(_) = fes_testing::tool("coqc") else { return };
    let (mut random, mut batch) = (fastrand::Rng::with_seed(1), Batch::default());
    let mut certified = [("flipSign", 0), ("swap", 0), ("migrate", 0), ("split", 0), ("minimise", 0)];
    for round in 0..77 {
        let size = random.usize(2..14);
        let system = random_system(&mut random, size, 3);
        let (format, text) = match round % 7 {
            0 => ("fes", equations(&system, "")),
            1 => ("fes", equations(&system, "!")),
            2 => ("pbes", format!("pbes {}init X0;", equations(&system, ""))),
            3 => ("pbes", format!("pres {}init X0;", equations(&system, "val(2) * "))),
            4 => ("hes", hes(&system)),
            5 => ("cadp", cadp(&system)),
            _ => ("pg", game(&mut random, &system)),
        };
        batch.add(&certificate(&["minimise", "-", "--from", format], &text), "");
        let offers = offers(format, &text);
        for (kind, count) in &mut certified {
            let numbers: Vec<usize> = (1..=offers.len()).filter(|n| offers[n - 1].0.ends_with(*kind)).collect();
            let Some(number) = random.choice(numbers) else { continue };
            let written = certificate(&["apply", "-", "--from", format, &number.to_string()], &text);
            assert!(round % 7 != 1 || !written.contains("check Monotone dependencies"), "{text}");
            batch.add(&written, "");
            *count += 1;
        }
    }
    assert!(certified.iter().all(|&(_, count)| count >= 20), "{certified:?}");
    assert!(["check Monotone dependencies", "sign of block B"].iter().all(|words| batch.text.contains(words)));
    batch.check();
}

#[test]
#[ignore = "tests/run proofs runs it"]
fn coq_refuses_exactly_the_flips_and_swaps_that_are_not_offered() {
    let Some(_) = fes_testing::tool("coqc") else { return };
    let (mut random, mut batch, mut verdicts) = (fastrand::Rng::with_seed(2), Batch::default(), [0; 2]);
    for round in 0..50 {
        let size = random.usize(2..9);
        let system = random_system(&mut random, size, 3);
        let (mode, negation) = if round % 2 == 0 { ("Monotone", "") } else { ("Arbitrary", "!") };
        let text = equations(&system, negation);
        let offers = offers("fes", &text);
        let before: Vec<(bool, usize)> = system.iter().map(|(is_nu, _)| *is_nu).zip(0..).collect();
        let mut goals = String::new();
        let mut agree = |title: String, step: &str, after: &[(bool, usize)]| {
            let is_offered = offers.iter().any(|(_, offered)| offered.starts_with(&title));
            verdicts[usize::from(is_offered)] += 1;
            let entry = |&(is_nu, x): &(bool, usize)| format!("({}, \"X{x}\")", if is_nu { "Nu" } else { "Mu" });
            let after = after.iter().map(entry).collect::<Vec<_>>().join("; ");
            let claim = format!("let after := [{after}] in check {mode} dependencies before [{step}] after");
            writeln!(goals, "Goal ({claim}) = {is_offered}. Proof. vm_compute. reflexivity. Qed.").unwrap();
        };
        for x in 0..size {
            let (mut flipped, mut swapped) = (before.clone(), before.clone());
            flipped[x].0 ^= true;
            agree(format!("Flip the sign of X{x} "), &format!("Flip \"X{x}\""), &flipped);
            if x + 1 < size {
                swapped.swap(x, x + 1);
                agree(format!("Swap X{x} with the next"), "Reorder after", &swapped);
            }
        }
        batch.add(&certificate(&["minimise", "-", "--from", "fes"], &text), &goals);
    }
    assert!(verdicts.iter().all(|&count| count >= 100), "{verdicts:?}");
    batch.check();
}

#[test]
#[ignore = "tests/run proofs runs it"]
fn coq_refuses_a_certificate_that_was_tampered_with() {
    let Some(_) = fes_testing::tool("coqc") else { return };
    let text = "nu X = Y; mu Y = X; nu V = V; mu Z = Z; nu W = W || Z;";
    let written = certificate(&["minimise", "-", "--from", "fes"], text);
    assert!(coqc(&written).is_ok());
    for (old, new) in [
        // A flip of a leader, a move past a leader, a loop through Y, a result that the steps miss, a lost equation.
        ("list step := [", "list step := [Flip \"X\"; Flip \"X\";"),
        ("list step := [", "list step := [Reorder ((Mu, \"Y\") :: (Nu, \"X\") :: skipn 2 before); Reorder before;"),
        ("(\"Y\", [\"X\"])", "(\"Y\", [\"X\"; \"Y\"])"),
        ("  Flip \"Y\";\n", ""),
        ("after : specification := [", "after : specification := tl ["),
    ] {
        assert!(written.contains(old), "{old}");
        let printed = coqc(&written.replace(old, new)).unwrap_err();
        assert!(printed.contains(r#"Unable to unify "true" with "false""#), "{new}: {printed}");
    }
}

#[test]
#[ignore = "tests/run proofs runs it"]
fn names_stay_text_and_the_one_axiom_is_extensionality() {
    let Some(_) = fes_testing::tool("coqc") else { return };
    let labels = "0 4 0 1 \"*) Axiom no : False. (*\";\n1 3 1 0 \"é ∀ 😀 \\ \u{1b} (* \";\n2 1 0 2 \"Qed. '\";\n";
    let names = "pbes nu Qed = X'; mu X' = Qed && before; nu before = Mu; mu Mu = before; init Qed;";
    for (text, quoted) in [(labels, r#""0 ""*) Axiom no : False. (*""""#), (names, "Flip \"X'\"")] {
        let written = certificate(&["minimise", "-"], text);
        assert!(written.contains(quoted), "{written}");
        let printed = coqc(&written).unwrap();
        let unindented: Vec<&str> = printed.lines().filter_map(|line| line.split(' ').next()).collect();
        assert_eq!(unindented.concat(), "Axioms:functional_extensionality_dep", "{printed}");
    }
}

#[test]
#[ignore = "tests/run proofs runs it"]
fn coq_checks_two_hundred_equations_sparse_or_dense() {
    let Some(_) = fes_testing::tool("coqc") else { return };
    let mut random = fastrand::Rng::with_seed(3);
    for degree in [3, 200] {
        let text = equations(&random_system(&mut random, 200, degree), "");
        let written = certificate(&["minimise", "-", "--from", "fes"], &text);
        assert!(written.contains("Flip \"X"));
        coqc(&written).unwrap();
    }
}
