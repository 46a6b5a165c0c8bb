//! The dependency graph, one equation at a time.

use crate::front_end::FrontEnd;
use crate::results::{Dependency, OutlineEntry};
use fes_syntax::TextSize;

const MAX_DEPENDENCIES: usize = 1_000;

pub(crate) fn root(front: &dyn FrontEnd, offset: TextSize) -> Option<OutlineEntry> {
    let variables = front.variables()?;
    let named = front.definition(offset).and_then(|declared| variables.position_at(declared.start()));
    Some(variables.entry(named.or_else(|| variables.position_at(offset))?))
}

pub(crate) fn dependents(front: &dyn FrontEnd, offset: TextSize) -> Option<Vec<Dependency>> {
    let variables = front.variables()?;
    let position = variables.position_at(offset)?;
    let edge = |user| Dependency { other: variables.entry(user), occurrences: variables.occurrences(position, user) };
    Some(variables.system().dependencies.predecessors(position).map(edge).collect())
}

pub(crate) fn dependencies(front: &dyn FrontEnd, offset: TextSize) -> Option<Vec<Dependency>> {
    let variables = front.variables()?;
    let position = variables.position_at(offset)?;
    let edge = |used| Dependency { other: variables.entry(used), occurrences: variables.occurrences(used, position) };
    Some(variables.system().dependencies.successors(position).take(MAX_DEPENDENCIES).map(edge).collect())
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;

    #[test]
    fn follows_edges_both_ways() {
        let (analysis, cursor) = fixture("nu X = $0Y && Y; mu Y = Z; nu Z = Y");
        let root = analysis.hierarchy_root(cursor.start()).unwrap();
        let ends = |edges: Vec<crate::Dependency>| {
            edges.into_iter().map(|edge| format!("{}×{}", edge.other.name, edge.occurrences.len())).collect::<Vec<_>>()
        };
        assert_eq!(ends(analysis.dependents(root.name_range.start())), ["X×2", "Z×1"]);
        assert_eq!(ends(analysis.dependencies(root.name_range.start())), ["Z×1"]);
    }
}
