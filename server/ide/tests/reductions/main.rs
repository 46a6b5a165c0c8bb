//! Removing, inlining, instantiating, extracting and simplifying, on systems with data.

mod chains;
mod corpus;
mod hard;
#[path = "../ide/mcrl2.rs"]
mod mcrl2;
mod offered;
mod random;
mod rules;
mod semantics;
mod sound;
mod wild;

use fes_ide::{Action, ActionKind, ActionOptions, Analysis, Budget, Document, Format, TextRange, apply_edits, span};
use fes_syntax::{Dialect, Item};

const KINDS: [ActionKind; 7] = [
    ActionKind::RemoveEquation,
    ActionKind::RemoveParameter,
    ActionKind::InlineParameter,
    ActionKind::Instantiate,
    ActionKind::Extract,
    ActionKind::Simplify,
    ActionKind::Reduce,
];

struct Subject {
    text: String,
    dialect: Dialect,
    analysis: Analysis,
}

impl Subject {
    fn new(text: &str, dialect: Dialect) -> Subject {
        let analysis =
            Document::new(text, if dialect == Dialect::Paper { Format::Paper } else { Format::Mcrl2 }).analysis();
        analysis.value_search().into_iter().for_each(|search| search.run(&Budget::UNLIMITED));
        Subject { text: text.to_owned(), dialect, analysis }
    }

    fn at(&self, range: TextRange, kinds: &[ActionKind]) -> Vec<Action> {
        let mut options = ActionOptions::new(false);
        options.kinds = kinds.to_vec();
        self.analysis.actions(range, &options)
    }

    /// All that a cursor gets, once.
    fn actions(&self) -> Vec<Action> {
        let cursors = (0..).map(|position| self.analysis.cursors(position)).take_while(|cursors| !cursors.is_empty());
        let mut seen = std::collections::BTreeSet::new();
        let all = cursors.flatten().flat_map(|cursor| self.at(TextRange::empty(cursor), &KINDS));
        all.filter(|action| seen.insert(action.title.clone())).collect()
    }

    /// The ranges of all subformulas, each with whether it is a real factor.
    fn subformulas(&self) -> Vec<(TextRange, bool)> {
        let (mut start, mut found) = (0, Vec::new());
        for item in Item::parse_all(&self.text, self.dialect) {
            let formulas =
                item.whole().nodes().filter(|node| node.is_formula() && item.kind() == fes_syntax::ItemKind::Equation);
            let is_factor = |node| fes_syntax::ast::Val::cast(node).is_some_and(|value| value.is_factor());
            found.extend(formulas.map(|node| (node.range() + span(start..start).start(), is_factor(node))));
            start += item.text().len();
        }
        found
    }

    fn after(&self, action: &Action) -> Subject {
        let edits = self
            .analysis
            .try_edits(action)
            .unwrap_or_else(|refusal| panic!("{}: {refusal:?} in\n{:.3000}", action.title, self.text));
        assert!(!edits.is_empty(), "{} does nothing to\n{}", action.title, self.text);
        let result = Subject::new(&apply_edits(&self.text, &edits), self.dialect);
        assert_eq!(result.analysis.errors(), [], "{}\n{:.3000}\ngives\n{:.3000}", action.title, self.text, result.text);
        result
    }
}
