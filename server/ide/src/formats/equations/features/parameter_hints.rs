//! The names of parameters in long argument lists.

use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{equation_named, items_in};
use crate::results::{InlayHint, InlayKind};
use fes_syntax::ast::Instance;
use fes_syntax::{TextRange, touch};

/// Shorter argument lists are easy to read as they are.
const MIN_ARGUMENTS: usize = 4;
/// Some clients ask for the whole file.
const ENOUGH: usize = 10_000;

pub(crate) fn parameter_hints(db: &Db, range: TextRange) -> Vec<InlayHint> {
    let mut hints = Vec::new();
    for item in items_in(db, range).filter(|item| !item.lowered.occurrences.is_empty()) {
        let wanted = item.relative(range);
        let tree = item.item().opened(wanted);
        let instances = tree.nodes().filter_map(Instance::cast).filter(|instance| touch(instance.range(), wanted));
        for instance in instances.filter(|instance| instance.arguments().nth(MIN_ARGUMENTS - 1).is_some()) {
            let Some(definition) = equation_named(db, instance.name().text()).and_then(|equation| equation.root())
            else {
                continue;
            };
            // Generated files pass most parameters on unchanged, so the hints mark what changes.
            let changed = instance
                .arguments()
                .zip(definition.declared())
                .filter(|(argument, (name, _))| argument.text() != name.text());
            hints.extend(changed.map(|(argument, (name, _))| InlayHint {
                offset: item.start + argument.range().start(),
                label: format!("{}:", name.text()),
                kind: InlayKind::Parameter,
            }));
        }
        if hints.len() > ENOUGH {
            break;
        }
    }
    hints
}
