//! Converts between mCRL2's text, the paper's notation and parity games.

use crate::queries::game::GameSystem;
use crate::{Analysis, Budget, Control, Document, Format, Lts, Noted, Refusal};
use fes_solve::Player;
use fes_syntax::{Code, Edit, ItemKind, Kind, Problem, Severity, Tok, apply_edits};
use rustc_hash::FxHashMap;
use std::fmt::Write;

impl Analysis {
    /// The text in another format. A game is instantiated within the budget, and so is a modal
    /// system that is given its model.
    pub fn convert(
        &self,
        target: Format,
        model: Option<Lts>,
        budget: &Budget,
        control: &Control,
    ) -> Result<Noted<String>, Refusal> {
        self.refuse_errors()?;
        let onwards =
            |text: &str, format| Document::new(text, format).analysis().convert(target, None, budget, control);
        match (self.game(), model) {
            (None, Some(model)) if self.is_modal() => {
                let game = self.solver(Some(model))?.to_game(budget, control)?;
                Ok(Noted { notes: game.notes, ..onwards(&game.result, Format::Game)? })
            }
            (_, Some(_)) => {
                let mut converted = self.convert(target, None, budget, control)?;
                converted.notes.push("There are no modalities, so the transition system is not used.".to_owned());
                Ok(converted)
            }
            _ if target == self.format() => Ok(self.text().into()),
            (Some(game), _) => onwards(&self.game_as_equations(game), Format::Mcrl2),
            _ if target == Format::Game => self.solver(None)?.to_game(budget, control),
            _ => self.respelt(target).map(Noted::from),
        }
    }

    /// The comments of a game by the node that they stand beside or above. The heading has no node.
    fn comments_by_node(&self, game: &GameSystem) -> FxHashMap<Option<usize>, Vec<String>> {
        let (text, mut comments) = (self.text(), FxHashMap::<_, Vec<String>>::default());
        for comment in &game.text.comments {
            let node = game.text.nodes_up_to(comment.start).checked_sub(1).map(|last| {
                let end = game.ranges(last)[2].end.min(comment.start);
                let is_below = text[end..comment.start].contains(['\n', '\r']);
                (last + usize::from(is_below)).min(game.game.node_count() - 1)
            });
            comments.entry(node).or_default().push(text[comment.clone()].to_owned());
        }
        comments
    }

    fn game_as_equations(&self, game: &GameSystem) -> String {
        let name = |node: usize| format!("X{}", game.game.number(node));
        let comments = self.comments_by_node(game);
        let lines = |node: Option<usize>, indent: &str| -> String {
            comments.get(&node).into_iter().flatten().map(|comment| format!("{indent}{comment}\n")).collect()
        };
        let mut text = lines(None, "");
        for (position, sign) in self.system().signs.iter().enumerate() {
            let node = game.node(position);
            let operands: Vec<String> = game.game.successors(node).iter().map(|&next| name(next as usize)).collect();
            let body = operands.join(if game.game.owner(node) == Player::Even { " || " } else { " && " });
            let label = game
                .game
                .label(node)
                .map(|label| format!(" % {}", label.replace(['\n', '\r'], " ")))
                .unwrap_or_default();
            text += &lines(Some(node), if position == 0 { "" } else { "     " });
            let _ = writeln!(
                text,
                "{} {sign} {} = {body};{label}",
                if position == 0 { "pbes" } else { "    " },
                name(node)
            );
        }
        text + &format!("init {};\n", name(game.game.start()))
    }

    fn respelt(&self, target: Format) -> Result<String, Refusal> {
        let mut edits = Vec::new();
        for item in self.items() {
            if item.item().kind() == ItemKind::Pbes && target == Format::Paper {
                edits.push(Edit::replace(item.keyword_range(), ""));
            }
            // Angle brackets are comparisons as often as not, so they stay as they are.
            for token in
                item.item().tokens().iter().filter(|token| token.kind.spelling() != token.kind.paper_spelling())
            {
                match (target, token.kind) {
                    (Format::Paper, Tok::Less | Tok::Greater) => {}
                    (Format::Paper, kind) => {
                        edits.push(Edit::replace(item.absolute(token.range()), kind.paper_spelling()))
                    }
                    (_, kind) => {
                        edits.push(Edit::replace(item.absolute(token.range()), format!(" {} ", kind.spelling())))
                    }
                }
            }
        }
        if target == Format::Mcrl2 {
            edits.extend(self.what_mcrl2_requires()?);
        }
        let converted = Document::new(&apply_edits(&self.text(), &edits), target);
        let analysis = converted.analysis();
        if let Some(error) = analysis.errors().first() {
            return Err(Refusal::Unsupported(format!("the result would have an error: {}", error.message)));
        }
        Ok(apply_edits(&analysis.text(), &analysis.format_edits(0..analysis.size())?))
    }

    /// The edits that add `pbes`, `;` and `init`, or the problems that no edit solves.
    fn what_mcrl2_requires(&self) -> Result<Vec<Edit>, Refusal> {
        let (mut edits, mut problems) = (Vec::new(), Vec::new());
        for item in self.items() {
            let Some(root) = item.root() else { continue };
            if item.item().tokens().last().is_some_and(|token| token.kind != Tok::Semicolon) {
                edits.push(Edit::insert(item.code_range().end, ";"));
            }
            let modality = root.descendants().find(|node| node.kind() == Kind::Modality);
            problems.extend(modality.map(|node| {
                Problem::new(Code::PaperNotation, item.absolute(node.range()), "a PBES has no modalities")
            }));
            for free in self.problems_of(item).filter(|problem| problem.code == Code::FreeVariable) {
                let mut problem = free.clone().shifted(item.start);
                (problem.severity, problem.message) =
                    (Severity::Error, format!("{}, which mCRL2 does not allow", free.message));
                problems.push(problem);
            }
        }
        let first = self.equation(0);
        if self.first_of(ItemKind::Pbes).or_else(|| self.first_of(ItemKind::Pres)).is_none() {
            edits.push(Edit::insert(first.start, "pbes "));
        }
        if self.first_of(ItemKind::Init).is_none() {
            edits.push(Edit::insert(self.size(), format!("{}init {};", self.line_ending(), self.name(0))));
            if first.root().is_some_and(|root| root.child(Kind::Variables).is_some()) {
                problems.push(Problem::new(
                    Code::MissingInit,
                    first.name_range(),
                    "mCRL2 needs an `init`, with arguments for this variable",
                ));
            }
        }
        if problems.is_empty() { Ok(edits) } else { Err(Refusal::Problems(problems)) }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;
    use crate::{Budget, Control, Format, Refusal};
    use expect_test::expect;

    fn convert(text: &str, target: Format) -> String {
        match fixture(text).0.convert(target, None, &Budget::UNLIMITED, &Control::NONE) {
            Ok(text) => text.result,
            Err(Refusal::Problems(problems)) => format!("{}\n", problems[0].message),
            Err(other) => format!("{other:?}\n"),
        }
    }

    #[test]
    fn between_the_formats() {
        let cases = [
            ("% c\nνY=X(⊤)∧∀b:Bool.X(¬b) % d\nμX(b:Bool)=b→Y", Format::Mcrl2),
            ("pbes nu X(n: Nat) = val(n < 2 => true) && X(n); % c\ninit X(0);", Format::Paper),
            ("parity 7; start 7;\n0 1 0 0,7 \"a\";\n7 2 1 0,7;", Format::Mcrl2),
            ("nu X = X && Y; mu Y = Y || X", Format::Game),
            ("nu X = Free", Format::Mcrl2),
            ("nu X = [a]X", Format::Mcrl2),
            ("nu X(n: Nat) = X(n)", Format::Mcrl2),
            ("nu tau = tau", Format::Mcrl2),
        ];
        expect![[r#"
            % c
            pbes nu Y = X(true) && forall b: Bool. X(!b); % d
                 mu X(b: Bool) = b => Y;
            init Y;
            --
            ν X(n: Nat) = val(n < 2 → ⊤) ∧ X(n); % c
            init X(0);
            --
            pbes nu X7 = X0 && X7;
                 mu X0 = X0 || X7; % a
            init X7;
            --
            parity 1;
            0 2 1 0,1 "X";
            1 1 0 0,1 "Y";
            --
            `Free` has no equation, so it is free, which mCRL2 does not allow
            --
            a PBES has no modalities
            --
            mCRL2 needs an `init`, with arguments for this variable
            --
            Unsupported("the result would have an error: expected a name, found `tau`, which is a keyword in mCRL2")
        "#]]
        .assert_eq(&cases.map(|(text, target)| convert(text, target)).join("--\n"));
    }
}
