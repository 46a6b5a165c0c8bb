//! Hover: what a name is, and for a variable what the solver and the theorems say of it.

use crate::front_end::{Head, Solved, Topic, Variables};
use crate::results::Hover;
use crate::snapshot::Snapshot;
use crate::solving::words::{closed_form, glob_note, start};
use crate::verdicts::{Step, ruling, steps};
use crate::wording::{irrelevance, reason, side_of};
use fes_solve::Solution;
use fes_syntax::TextSize;

pub(crate) fn hover(snapshot: &Snapshot, offset: TextSize) -> Option<Hover> {
    let variables = snapshot.front.variables()?;
    let (range, variable, notes) = match head_at(variables, offset) {
        Some((range, position)) => {
            let verdicts = steps(variables, position).into_iter().map(|step| verdict(variables, position, step));
            (range, position, solution_note(snapshot, variables, position).into_iter().chain(verdicts).collect())
        }
        None => match snapshot.front.topic(offset)? {
            Topic::Other(hover) => return Some(hover),
            Topic::Occurrence { range, variable, within: Some(within) } => {
                let unfolding = variables.equations().map(|_| verdict(variables, within, Step::Unfold(variable)));
                (range, variable, solution_note(snapshot, variables, variable).into_iter().chain(unfolding).collect())
            }
            Topic::Occurrence { range, variable, within: None } => {
                let opening = format!("The value of {} is", start(snapshot.front.notation().as_deref()));
                let note = snapshot.init().map(|answer| match answer {
                    Ok(solution) => stating(&opening, variables, solution),
                    Err(reason) => format!("{opening} unknown: {reason}."),
                });
                (range, variable, note.into_iter().collect())
            }
        },
    };
    let (code, comment) = variables.introduction(variable);
    Some(Hover { range, code, comment, notes })
}

fn head_at(variables: &dyn Variables, offset: TextSize) -> Option<(fes_syntax::TextRange, usize)> {
    let position = variables.position_at(offset)?;
    let Head { name, sign } = variables.head(position);
    Some(([name, sign].into_iter().find(|range| range.contains_inclusive(offset))?, position))
}

fn solution_note(snapshot: &Snapshot, variables: &dyn Variables, position: usize) -> Option<String> {
    if let Some(form) = snapshot.closed_form(variables, position) {
        return Some(format!("Solution: `{}`.", closed_form(form)));
    }
    Some(stating("Solution:", variables, snapshot.solution(variables, Solved::Variable(position))?))
}

fn stating(opening: &str, variables: &dyn Variables, solution: &Solution) -> String {
    let (wording, globs) = (variables.wording(), glob_note(&solution.globs).map(|note| format!(" {note}")));
    let (shown, globs) = ((wording.solution)(solution), globs.unwrap_or_default());
    let in_full = if shown.contains('…') { format!(" In full: `{}`", solution.value) } else { String::new() };
    format!("{opening} {shown}{}.{globs}{in_full}", wording.after_solution)
}

fn verdict(variables: &dyn Variables, position: usize, step: Step) -> String {
    let outcome = ruling(variables, position, step).map_err(|hindrance| reason(variables, position, step, hindrance));
    let caveat = match step.verdict(variables.written_system(), step.subject(variables, position)) {
        Ok(_) => "",
        Err(_) => {
            " This rests on semantic dependencies: constants or absorption show that an occurrence has no effect."
        }
    };
    let about = |subject: String| match &outcome {
        Ok(lawful) => format!("{subject}: allowed ({}).{caveat}", lawful.theorem()),
        Err(reason) => format!("{subject}: not offered, because {}.", reason.text),
    };
    match step {
        Step::Flip => match (&outcome, variables.wording().sign) {
            (Ok(lawful), _) => sentence(&irrelevance(variables, position, lawful.theorem())) + caveat,
            (Err(reason), sign) if reason.walk.is_empty() => {
                format!("Whether the {sign} matters is unknown: {}.", reason.text)
            }
            (Err(reason), sign) => format!("The {sign} matters: {}.", reason.text),
        },
        Step::Swap(neighbour) => {
            about(format!("Swap with the {} equation, `{}`", side_of(neighbour, position), variables.name(neighbour)))
        }
        Step::Unfold(variable) => {
            let name = variables.name(variable);
            let note = about(format!("Unfold `{name}` here"));
            let has_effect =
                variables.system().dependencies.successors(position).any(|successor| successor == variable);
            if has_effect { note } else { format!("{note} `{name}` has no effect on this right-hand side.") }
        }
    }
}

fn sentence(clause: &str) -> String {
    format!("{}{}.", clause[..1].to_uppercase(), &clause[1..])
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;
    use expect_test::expect;

    fn hover(text: &str) -> String {
        let (analysis, cursor) = fixture(text);
        let hover = analysis.hover(cursor.start()).unwrap();
        let lines = [hover.code, hover.comment].into_iter().chain(hover.notes).filter(|line| !line.is_empty());
        lines.collect::<Vec<_>>().join("\n  ")
    }

    #[test]
    fn on_an_equation() {
        let cases = [
            "% Outer.\n% Really.\n$0nu Y = X;\nmu X = Y;",
            "nu Y = X;\nmu X$0 = Y; % Inner.",
            "nu X$0 = Y; nu Y = X; mu Z = !Z;",
            "mu X$0 = Y || (Y && X); nu Y = Y;",
            "pbes nu X$0 = Y; mu Y = &&; init X;",
            "pbes nu X(n: Nat) = val(n < 2) && X(n + 1); init $0X(0);",
            "0 2$0 0 1 \"start\";\n1 1 1 0;",
        ];
        expect![[r#"
            nu Y
              Outer.
            Really.
              Solution: true.
              The sign matters: `Y` leads the loop `Y → X → Y`.
              Swap with the next equation, `X`: not offered, because `Y` leads the loop `Y → X → Y`, and the signs differ.
              Unfold `X` here: allowed (Theorem 4.3, unfold).
            mu X
              Inner.
              Solution: true.
              The sign of `X` is irrelevant: every loop through it also passes an earlier equation, such as `Y` (Theorem 6.7, signloop).
              Swap with the previous equation, `Y`: not offered, because `Y` leads the loop `Y → X → Y`, and the signs differ.
              Unfold `Y` here: not offered, because `Y` leads the loop `Y → X → Y`.
            nu X
              The sign matters: `X` leads the loop `X → Y → X`.
              Swap with the next equation, `Y`: not offered, because `X` leads the loop `X → Y → X`, and the system is not monotone: `Z` is negated in the equation of `Z`.
              Unfold `Y` here: not offered, because the system is not monotone: `Z` is negated in the equation of `Z`.
            mu X
              Solution: true.
              The sign of `X` is irrelevant: it is on no loop (Theorem 6.7, signloop). This rests on semantic dependencies: constants or absorption show that an occurrence has no effect.
              Swap with the next equation, `Y`: allowed (Theorem 6.9, swaploop).
              Unfold `X` here: allowed (Theorem 4.3, unfold). `X` has no effect on this right-hand side.
              Unfold `Y` here: allowed (Theorem 4.3, unfold).
            nu X
              Whether the sign matters is unknown: an error in the equation of `Y` may hide a dependency.
              Swap with the next equation, `Y`: not offered, because an error in the equation of `Y` may hide a dependency.
              Unfold `Y` here: not offered, because an error in the equation of `Y` may hide a dependency.
            nu X(n: Nat)
              The value of `init` is false.
            node 0, priority 2, owner even
              start
              Solution: even wins.
              The priority matters: `0` leads the loop `0 → 1 → 0`."#]].assert_eq(&cases.map(hover).join("\n"));
    }

    #[test]
    fn a_swap_with_a_damaged_equation_is_not_called_allowed() {
        let note = "Swap with the previous equation, `Y`: not offered, because an error in the equation of `Y` hides where it ends.";
        assert!(hover("pbes mu Y = &&; nu X$0 = true; init X;").ends_with(note));
    }

    #[test]
    fn on_a_parameter() {
        let file = "nu X(a, log: Nat) = Y(a mod 3, log) && X(a + 1, log + a); nu Y(s, t: Nat) = Z(s);\n\
                    nu Z(b: Nat) = val(b % small\n < 2); init X(0, 0)";
        expect![[r#"
            a: Nat
              It matters: it feeds `s` of `Y` → `b` of `Z`, and so the condition `val(b < 2)`.
            log: Nat
              It cannot affect the solution: no condition depends on it."#]]
        .assert_eq(&["a, log:", "log + a"].map(|at| hover(&file.replace(at, &format!("$0{at}")))).join("\n"));
    }

    #[test]
    fn on_data() {
        let file = "% The data.\nsort D = struct d(p: Nat)?is_d;\n% Doubles.\nmap twice: Nat -> Nat;\n    % Not used.\n    k: Pos;\nglob g: D;\npbes nu X(n: Nat) =\n  forall e: D. val(twice(n + p(e)) > k && is_d(g));\ninit X(0);";
        let cases = ["D. val", "twice(", "n +", "+ p", "p(e", "e))", "k &&", "is_d(g", "g))"];
        expect![[r#"
            sort D = struct d(p: Nat)?is_d
              The data.
            twice: Nat -> Nat
              Doubles.
              A map.
            n: Nat
              It matters through the condition `val(twice(n + p(e)) > k && is_d(g))`.
              Wherever `init` reaches, it equals `0`.
            +: Nat # Nat -> Nat
              Built in.
            p: D -> Nat
              A projection.
            e: D
            k: Pos
              Not used.
              A map.
            is_d: D -> Bool
              A recogniser.
            glob g: D"#]]
        .assert_eq(&cases.map(|at| hover(&file.replace(at, &format!("$0{at}")))).join("\n"));
    }
}
