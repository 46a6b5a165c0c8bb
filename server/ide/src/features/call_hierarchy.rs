//! The dependency graph, one equation at a time.

use super::OutlineEntry;
use crate::Analysis;
use std::ops::Range;

/// An edge, seen from one of its ends.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dependency {
    pub other: OutlineEntry,
    /// The occurrences that make the edge.
    pub occurrences: Vec<Range<usize>>,
}

impl Analysis {
    /// The variable that is named under the cursor, or else the one whose equation the cursor is in.
    pub fn hierarchy_root(&self, offset: usize) -> Option<OutlineEntry> {
        let named = self.definition(offset).and_then(|declared| self.variable_at(declared.start));
        Some(self.variable_entry(named.or_else(|| self.variable_at(offset))?))
    }

    /// What depends on the variable whose equation holds an offset.
    pub fn dependents(&self, offset: usize) -> Vec<Dependency> {
        let Some(position) = self.variable_at(offset) else { return Vec::new() };
        let users = self.system().dependencies.predecessors(position);
        users
            .map(|user| Dependency {
                other: self.variable_entry(user),
                occurrences: self.occurrences_of(position, user),
            })
            .collect()
    }

    /// What the variable whose equation holds an offset depends on.
    pub fn dependencies(&self, offset: usize) -> Vec<Dependency> {
        const MAX_LISTED: usize = 1_000;
        let Some(position) = self.variable_at(offset) else { return Vec::new() };
        let used = self.system().dependencies.successors(position).take(MAX_LISTED);
        used.map(|used| Dependency {
            other: self.variable_entry(used),
            occurrences: self.occurrences_of(used, position),
        })
        .collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;

    #[test]
    fn follows_edges_both_ways() {
        let (analysis, cursor) = fixture("nu X = $0Y && Y; mu Y = Z; nu Z = Y");
        let root = analysis.hierarchy_root(cursor.start).unwrap();
        let ends = |edges: Vec<super::Dependency>| {
            edges.into_iter().map(|edge| format!("{}×{}", edge.other.name, edge.occurrences.len())).collect::<Vec<_>>()
        };
        assert_eq!(ends(analysis.dependents(root.name_range.start)), ["X×2", "Z×1"]);
        assert_eq!(ends(analysis.dependencies(root.name_range.start)), ["Z×1"]);
    }
}
