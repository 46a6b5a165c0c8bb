//! Where a variable is named, in a format that has no other names.

use crate::front_end::Variables;
use crate::results::Reference;

/// Its declaration comes first.
pub(super) fn references_to(variables: &dyn Variables, position: usize) -> Vec<Reference> {
    let users = variables.written_system().dependencies.predecessors(position);
    let uses = users.flat_map(|user| variables.occurrences(position, user));
    let declaration = Reference { range: variables.head(position).name, is_declaration: true };
    [declaration].into_iter().chain(uses.map(|range| Reference { range, is_declaration: false })).collect()
}
