//! The typed rules of a file, and those that contradict each other.

use super::data::{declarations, sections};
use super::lower::{Lowered, lower};
use fes_data::{Declarations, Purpose, Spec, check_rules};
use fes_flow::Conflict;
use fes_syntax::limits::RULES_AT_ONCE;
use fes_syntax::{Item, ItemKind, Problem, TextRange};
use std::sync::{Arc, OnceLock};

/// What the values of one study of the data may take.
const MAX_MEMORY: usize = 200 << 20;

/// The index of a section, and a range in it.
pub(crate) type RulePlace = (usize, TextRange);

/// It does not need the snapshot, and keeps what it has worked out until the data changes.
pub(crate) struct Rules {
    declarations: Arc<Declarations>,
    sections: Vec<Arc<Lowered>>,
    typed: OnceLock<Option<(Arc<Spec>, Vec<RulePlace>)>>,
    conflicts: OnceLock<Vec<([RulePlace; 2], Conflict)>>,
}

#[salsa::tracked(no_eq)]
pub(crate) fn rules(db: &dyn salsa::Database) -> Arc<Rules> {
    let sections = sections(db).iter().map(|&source| lower(db, source).clone()).collect();
    Arc::new(Rules {
        declarations: declarations(db).clone(),
        sections,
        typed: OnceLock::new(),
        conflicts: OnceLock::new(),
    })
}

/// What lets a study go on. `poll` may unwind.
pub(crate) fn proceeding(poll: impl Fn()) -> impl Fn(usize) -> bool {
    move |bytes| {
        poll();
        bytes < MAX_MEMORY
    }
}

impl Rules {
    /// Without any rule if the data has an error.
    pub(crate) fn known(&self) -> Arc<Spec> {
        let Declarations { functions, globals, .. } = &*self.declarations;
        let declared = || Spec { functions: functions.clone(), globals: globals.clone(), rules: Vec::new() }.into();
        self.spec().cloned().unwrap_or_else(declared)
    }

    /// Nothing if the data has an error, which may hide a rule.
    pub(crate) fn spec(&self) -> Option<&Arc<Spec>> {
        Some(&self.typed()?.0)
    }

    fn typed(&self) -> Option<&(Arc<Spec>, Vec<RulePlace>)> {
        let check = || {
            let Declarations { functions, globals, problems, .. } = &*self.declarations;
            let is_sound = |problems: &[Problem]| !problems.iter().any(Problem::is_error);
            let mut spec = Spec { functions: functions.clone(), globals: globals.clone(), rules: Vec::new() };
            let (mut places, mut previous) = (Vec::new(), None);
            for (index, item) in self.sections.iter().map(|section| &section.item).enumerate() {
                let tree = item.whole_for_now(&|| ());
                let root = tree.root().filter(|_| is_sound(item.problems()) && is_sound(&problems[index]))?;
                let checked = check_rules(&self.declarations, Purpose::Terms, root, previous);
                places.extend(root.children().take(checked.value.len()).map(|rule| (index, rule.range())));
                spec.rules.extend(is_sound(&checked.problems).then_some(checked.value)?);
                previous = item.skeleton().root();
            }
            Some((Arc::new(spec), places))
        };
        self.typed.get_or_init(check).as_ref()
    }

    fn size(&self) -> usize {
        let items = self.sections.iter().map(|section| &section.item);
        items.filter(|item| item.kind() == ItemKind::Eqn).map(Item::text).map(str::len).sum()
    }

    pub(crate) fn is_small(&self) -> bool {
        self.size() <= RULES_AT_ONCE
    }

    /// Among many rules, none until [`Rules::compare`] has run.
    pub(crate) fn conflicts(&self) -> &[([RulePlace; 2], Conflict)] {
        if self.is_small() {
            self.compare(&|| false);
        }
        self.conflicts.get().map_or(&[], Vec::as_slice)
    }

    /// Tells whether it has found conflicts that were not known.
    pub(crate) fn compare(&self, is_cancelled: &dyn Fn() -> bool) -> bool {
        if self.conflicts.get().is_some() || self.size() == 0 {
            return false;
        }
        let Some((spec, places)) = self.typed() else { return false };
        let found = fes_flow::conflicts(spec, &|bytes| bytes < MAX_MEMORY && !is_cancelled());
        let located: Vec<_> =
            found.into_iter().map(|conflict| (conflict.rules.map(|rule| places[rule]), conflict)).collect();
        !is_cancelled() && !self.conflicts.get_or_init(|| located).is_empty()
    }
}
