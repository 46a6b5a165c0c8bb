//! Hover: what a name is, and for an equation what the theorems say of it.

use super::symbol::{Mention, Symbol, head_text};
use crate::Analysis;
use crate::actions::{unfolding, unit_range};
use crate::queries::data::declarations;
use crate::queries::graph::written_dependencies;
use crate::solving::words::glob_note;
use fes_solve::Solution;
use fes_syntax::{Kind, comments, line_breaks};
use fes_theory::{System, Verdict};
use std::ops::Range;

/// The variables of a right-hand side that hover goes into.
const MAX_DISCUSSED: usize = 8;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hover {
    pub range: Range<usize>,
    /// One line of source text.
    pub code: String,
    /// The user's own words: plain text.
    pub comment: String,
    /// Paragraphs in which the only markup is `code`.
    pub notes: Vec<String>,
}

impl Analysis {
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        if let Some(position) = self.variable_at(offset) {
            let (name, sign) = self.head_ranges(position);
            let touched = [name, sign].into_iter().find(|range| range.start <= offset && offset <= range.end);
            if let Some(range) = touched {
                return Some(Hover { notes: self.verdicts(position), ..self.introduce(position, range) });
            }
        }
        let Mention { range, symbol, .. } = self.mention_at(offset)?;
        let (name, declarations) = (self.slice(range.clone()), declarations(self.db()));
        let code = match &symbol {
            Symbol::Predicate(_) => return Some(self.hover_occurrence(&name, range)),
            Symbol::Sort(_) => {
                let declared = self.declaration(&symbol)?;
                let section = self.item_at(declared.start)?;
                let declaration = section.root()?.covering(declared.start - section.start).parent()?;
                if declaration.last().kind() == Kind::Name {
                    format!("sort {name}")
                } else {
                    format!("sort {name} = {}", declaration.last().flat_text())
                }
            }
            Symbol::Function(index) => format!("{name}: {}", declarations.functions[*index].sort),
            Symbol::Global(index) => format!("glob {name}: {}", declarations.globals[*index].sort),
            Symbol::Local(_, sort) | Symbol::Builtin(sort) => format!("{name}: {sort}"),
        };
        let role = match &symbol {
            Symbol::Function(index) => Some(format!("A {}.", declarations.functions[*index].role.noun())),
            Symbol::Builtin(_) => Some("Built in.".to_owned()),
            _ => None,
        };
        let comment = self.declaration(&symbol).map(|declared| self.comment_above(declared.start)).unwrap_or_default();
        Some(Hover { range, code, comment, notes: role.into_iter().collect() })
    }

    /// The head of an equation with its comments.
    fn introduce(&self, position: usize, range: Range<usize>) -> Hover {
        if let Some(game) = self.game() {
            let node = game.node(position);
            let code = format!(
                "node {}, priority {}, owner {:?}",
                self.name(position),
                game.priority(position),
                game.game.owner(node)
            );
            return Hover {
                range,
                code: code.to_lowercase(),
                comment: game.game.label(node).unwrap_or_default().to_owned(),
                notes: Vec::new(),
            };
        }
        let equation = self.equation(position);
        let code =
            format!("{} {}", self.slice(equation.keyword_range()), equation.root().map(head_text).unwrap_or_default());
        let after = self.slice(equation.code_range().end..unit_range(self, equation).end);
        let comment = Some(self.comment_above(equation.start)).filter(|above| !above.is_empty());
        Hover { range, code, comment: comment.unwrap_or_else(|| words_of(after.trim()).to_owned()), notes: Vec::new() }
    }

    fn hover_occurrence(&self, name: &str, range: Range<usize>) -> Hover {
        let Some(variable) = self.equation_named(name).and_then(|equation| equation.position) else {
            return Hover {
                range,
                code: name.to_owned(),
                comment: String::new(),
                notes: vec!["This variable has no equation.".to_owned()],
            };
        };
        let mut hover = self.introduce(variable, range.clone());
        match self.item_at(range.start).and_then(|item| item.position) {
            Some(within) => {
                hover.notes.extend(self.solution_note(variable).into_iter().chain([self.unfold_note(variable, within)]))
            }
            None => hover.notes.extend(self.version.values().and_then(|values| values.init.as_ref()).map(|answer| {
                match answer {
                    Ok(solution) => stating("The value of `init` is", solution),
                    Err(reason) => format!("The value of `init` is unknown: {reason}."),
                }
            })),
        }
        hover
    }

    fn solution_note(&self, position: usize) -> Option<String> {
        Some(match self.game() {
            Some(_) => format!("Solution: {} wins.", if self.value(position)? { "even" } else { "odd" }),
            None => stating("Solution:", self.solution(position)?),
        })
    }

    fn verdicts(&self, position: usize) -> Vec<String> {
        let system = self.system();
        let what = if self.game().is_some() { "priority" } else { "sign" };
        let mut notes: Vec<String> = self.solution_note(position).into_iter().collect();
        notes.push(match system.flip(position) {
            Ok(lawful) => {
                sentence(&self.irrelevance(position, lawful.theorem)) + self.caveat(|system| system.flip(position))
            }
            Err(obstacle) => match self.describe(obstacle) {
                (reason, walk) if walk.is_empty() => format!("Whether the {what} matters is unknown: {reason}."),
                (reason, _) => format!("The {what} matters: {reason}."),
            },
        });
        if self.game().is_some() {
            return notes;
        }
        for (neighbour, which) in self.neighbours(position) {
            let upper = position.min(neighbour);
            let swap = |system: System<'_>| system.exchange(upper..upper + 1, upper + 2);
            let subject = format!("Swap with the {which} equation, `{}`", self.name(neighbour));
            notes.push(match swap(system) {
                Ok(lawful) => format!("{subject}: allowed ({}).{}", lawful.theorem, self.caveat(swap)),
                Err(obstacle) => {
                    format!("{subject}: not offered, because {}.", self.describe_swap_obstacle(upper, obstacle).0)
                }
            });
        }
        let mut successors: Vec<usize> = self.written_graph().dependencies.successors(position).collect();
        successors.sort_by_key(|&variable| (system.unfold(variable, position).is_ok(), variable));
        notes.extend(successors.into_iter().take(MAX_DISCUSSED).map(|variable| self.unfold_note(variable, position)));
        notes
    }

    fn unfold_note(&self, variable: usize, into: usize) -> String {
        let unfold = |system: System<'_>| system.unfold(variable, into);
        let outcome = unfold(self.system())
            .map_err(|obstacle| self.describe(obstacle).0)
            .and_then(|lawful| unfolding(self, &lawful).map(|_| lawful));
        let has_effect = self.system().dependencies.successors(into).any(|successor| successor == variable);
        let name = self.name(variable);
        let note = match outcome {
            Ok(lawful) => format!("Unfold `{name}` here: allowed ({}).{}", lawful.theorem, self.caveat(unfold)),
            Err(reason) => format!("Unfold `{name}` here: not offered, because {reason}."),
        };
        if has_effect { note } else { format!("{note} `{name}` has no effect on this right-hand side.") }
    }

    fn written_graph(&self) -> System<'_> {
        let system = self.system();
        System { dependencies: written_dependencies(self.db()).as_ref().unwrap_or(system.dependencies), ..system }
    }

    /// Says so if a verdict would not hold with every occurrence counted as a dependency.
    fn caveat(&self, verdict: impl Fn(System<'_>) -> Verdict) -> &'static str {
        if verdict(self.written_graph()).is_ok() {
            return "";
        }
        " This rests on semantic dependencies: constants or absorption show that an occurrence has no effect."
    }

    /// The comment lines right above the line of an offset, if what is declared there starts that line.
    fn comment_above(&self, offset: usize) -> String {
        let Some(item) = self.item_at(offset) else { return String::new() };
        let start = std::iter::successors(Some(item), |&item| self.previous(item)).take(3).last().unwrap_or(item).start;
        let text = self.slice(start..offset);
        let mut end = text.rfind(['\n', '\r']).map_or(0, |at| at + 1);
        let in_head = item.position.is_some() && start + end <= item.start && offset > item.start;
        if in_head || text[end..].contains([';', '=']) {
            return String::new();
        }
        let mut lines = Vec::new();
        for comment in comments(&text[..end]).collect::<Vec<_>>().into_iter().rev() {
            let (before, between) =
                (text[..comment.start].rsplit(['\n', '\r']).next().unwrap_or_default().trim(), &text[comment.end..end]);
            if !between.trim().is_empty()
                || line_breaks(between) > 1
                || before.ends_with([';', ','])
                || before.contains('=')
            {
                break;
            }
            lines.push(words_of(&text[comment.clone()]));
            end = comment.start;
        }
        lines.reverse();
        lines.join("\n")
    }
}

fn stating(opening: &str, Solution { value, globs }: &Solution) -> String {
    format!("{opening} {value}.{}", glob_note(globs).map(|note| format!(" {note}")).unwrap_or_default())
}

fn words_of(comment: &str) -> &str {
    comment.trim_start_matches('%').trim()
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
        let hover = analysis.hover(cursor.start).unwrap();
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
