//! The text of a certificate. What the user wrote goes into string literals, and nowhere else.

use crate::front_end::Variables;
use fes_theory::{Sign, coq_checker};
use sha2::{Digest, Sha256};
use std::fmt::{Display, Formatter, Result};

const INTRODUCTION: &str = "\
(** A certificate written by fes. Check it with coqc, which needs no other file.

    The claim is at the end: two systems, and the theorem [same_solution] about them. It uses only the
    definitions that come first. All between is proof, and the same in every certificate.

    Coq checks that two systems with these signs, orders and dependencies have the same solution, whatever
    their right-hand sides are. It does not read the two texts.

    fes has checked the rest, without proof. It read the signs, the orders and the dependencies from the texts
    whose SHA-256 hashes are [text_before] and [text_after]. It found that each variable has the same parameters
    and right-hand side in both, word for word, and that both have the same data and ask for the same instance. *)
";

/// Coq reads a string slowly. Where the dependencies hold more bytes of names than this, each name is written once.
const MAX_SPELT_OUT: usize = 20_000;
/// A title or a caption is cut after this many characters.
const MAX_REMARK: usize = 200;

pub(super) struct Claim<'a> {
    pub(super) title: &'a str,
    /// The one before and the one after.
    pub(super) texts: [&'a str; 2],
    pub(super) variables: &'a dyn Variables,
    /// The signs of the result in its order, each with the position that its equation had.
    pub(super) after: &'a [(Sign, usize)],
    pub(super) is_monotone: bool,
}

impl Display for Claim<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        writeln!(f, "{INTRODUCTION}\n{}(** * The claim *)\n\nOpen Scope string_scope.\n", coq_checker())?;
        writeln!(f, "Definition refactoring := {}.\n", remark(self.title))?;
        let [before, after] = self.texts.map(hash);
        writeln!(f, "Definition text_before := {before}.\nDefinition text_after := {after}.\n")?;
        let system = self.variables.system();
        let names: Vec<String> = (0..system.signs.len()).map(|x| string(&self.variables.name(x))).collect();
        self.captions(f, &names)?;
        self.dependencies(f, &names)?;
        let equation = |(sign, x): (Sign, usize)| format!("({sign:?}, {})", names[x]);
        list(f, "before : specification", system.signs.iter().copied().zip(0..).map(equation))?;
        list(f, "after : specification", self.after.iter().copied().map(equation))?;
        let flipped = self.after.iter().filter(|&&(sign, x)| sign != system.signs[x]);
        let has_moved = !self.after.is_sorted_by_key(|&(_, x)| x);
        let reorder = has_moved.then(|| "Reorder after".to_owned());
        list(f, "steps : list step", flipped.map(|&(_, x)| format!("Flip {}", names[x])).chain(reorder))?;
        self.theorem(f)
    }
}

impl Claim<'_> {
    fn captions(&self, f: &mut Formatter<'_>, names: &[String]) -> Result {
        let captions = names.iter().enumerate().map(|(x, name)| (x, name, self.variables.caption(x)));
        let mut telling = captions.filter(|(x, _, caption)| *caption != self.variables.name(*x)).peekable();
        if telling.peek().is_none() {
            return Ok(());
        }
        let entry = |(_, name, caption): (_, _, String)| format!("({name}, {})", remark(&caption));
        list(f, "captions : list (string * string)", telling.map(entry))
    }

    fn dependencies(&self, f: &mut Formatter<'_>, names: &[String]) -> Result {
        let graph = self.variables.system().dependencies;
        let bytes: usize = (0..names.len()).flat_map(|x| graph.successors(x)).map(|y| names[y].len()).sum();
        let mut targets = names.to_vec();
        if bytes > MAX_SPELT_OUT {
            for (y, target) in targets.iter_mut().enumerate() {
                writeln!(f, "Definition v{y} := {target}.")?;
                *target = format!("v{y}");
            }
            writeln!(f)?;
        }
        let row = |(x, name): (usize, &String)| {
            format!("({name}, [{}])", graph.successors(x).map(|y| targets[y].as_str()).collect::<Vec<_>>().join("; "))
        };
        list(f, "dependencies : graph", names.iter().enumerate().map(row))
    }

    fn theorem(&self, f: &mut Formatter<'_>) -> Result {
        let (mode, adjective, premise) = if self.is_monotone {
            ("Monotone", "monotone ", "\n    monotone (variables before) E ->")
        } else {
            ("Arbitrary", "", "")
        };
        write!(
            f,
            "\
Lemma steps_are_lawful : check {mode} dependencies before steps after = true.
Proof. vm_compute. reflexivity. Qed.

(** In every complete lattice, for all {adjective}right-hand sides with these dependencies, and for all values of
    the free variables, both systems give each variable the same solution. *)
Theorem same_solution :
  forall (L : Lattice) (E : equations),
    respects dependencies (variables before) E ->{premise}
    forall (free : valuation) (x : string), solution E before free x = solution E after free x.
Proof. intros. apply (check_sound _ _ _ _ _ steps_are_lawful); easy. Qed.

Print Assumptions same_solution.
"
        )
    }
}

fn list(f: &mut Formatter<'_>, head: &str, entries: impl Iterator<Item = String>) -> Result {
    let entries: Vec<String> = entries.map(|entry| format!("\n  {entry}")).collect();
    writeln!(f, "Definition {head} := [{}{}].\n", entries.join(";"), if entries.is_empty() { "" } else { "\n" })
}

fn hash(text: &str) -> String {
    string(&Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect::<String>())
}

/// Coq's only escape is a doubled quote.
fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// Text that only a person reads. It stays on its line, so that it cannot look like a part of the claim.
fn remark(text: &str) -> String {
    let mut shown: String = text.chars().take(MAX_REMARK).map(|c| if c.is_control() { ' ' } else { c }).collect();
    shown.extend(text.chars().nth(MAX_REMARK).map(|_| '…'));
    string(&shown)
}
