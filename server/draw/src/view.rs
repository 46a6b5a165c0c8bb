//! What a picture shows, whatever its format.

use crate::printable::shorten;
use crate::select::Quotient;
use crate::{Graph, Solution, Variable};

pub const DEFAULT_MAX_NODES: usize = 30;
/// Deeper boxes would leave no room for the nodes. They join the box around them.
const MAX_LOOP_DEPTH: usize = 6;
/// In part of a system, the boxes say less and their gaps are wider.
const MAX_PARTIAL_LOOP_DEPTH: usize = 2;

#[derive(Clone, Copy, Debug)]
pub enum Scope<'a> {
    /// Every variable if they fit, else the components if there are several, else the first variable's surroundings.
    Overview,
    /// One node for each strong component.
    Components,
    /// These variables, and what is near them.
    Around(&'a [usize]),
}

pub struct View<'a> {
    graph: &'a Graph,
    node_of: Vec<usize>,
    /// In the order of the equations.
    pub(crate) nodes: Vec<Node<'a>>,
    pub(crate) edges: Vec<(usize, usize)>,
    /// Outer loops come first.
    pub(crate) loops: Vec<Loop<'a>>,
    caption: Option<String>,
}

pub(crate) struct Node<'a> {
    pub(crate) position: usize,
    /// For a component, its leader.
    pub(crate) variable: &'a Variable,
    /// How many variables it stands for.
    pub(crate) size: usize,
    /// The solution, if all those variables have the same.
    pub(crate) solution: Option<&'a Solution>,
    /// How many of its edges, in or out, join it to nodes that are not shown.
    pub(crate) hidden_edges: usize,
    /// The leader of the innermost box around it.
    pub(crate) within: Option<usize>,
}

pub(crate) struct Loop<'a> {
    pub(crate) position: usize,
    pub(crate) leader: &'a Variable,
    pub(crate) within: Option<usize>,
}

impl<'a> View<'a> {
    pub fn new(graph: &'a Graph, scope: Scope<'_>, max_nodes: usize) -> View<'a> {
        let variables = || Quotient::of_variables(graph);
        let quotient = match scope {
            Scope::Around(_) => variables(),
            Scope::Components => Quotient::of_components(graph),
            Scope::Overview => Some(graph)
                .filter(|graph| graph.variables.len() <= max_nodes)
                .map(Quotient::of_variables)
                .filter(|whole| whole.fits(max_nodes))
                .or_else(|| Some(Quotient::of_components(graph)).filter(|parts| parts.nodes().nth(1).is_some()))
                .unwrap_or_else(variables),
        };
        let shown = match scope {
            _ if quotient.fits(max_nodes) => quotient.nodes().collect(),
            Scope::Around(seeds) => quotient.near(seeds, max_nodes, false),
            Scope::Overview | Scope::Components => quotient.near(&[], max_nodes, true),
        };
        let centre = if let Scope::Around([first, ..]) = scope { Some(&graph.variables[*first]) } else { None };
        let caption = caption(shown.len(), quotient.nodes().count(), graph.variables.len(), centre);
        let node = |position| {
            let variable = &graph.variables[position];
            Node { position, variable, size: 0, solution: variable.solution.as_ref(), hidden_edges: 0, within: None }
        };
        let nodes = shown.into_iter().map(node).collect();
        let mut view = View { graph, node_of: quotient.node_of, nodes, edges: Vec::new(), loops: Vec::new(), caption };
        view.count(quotient.edges);
        view.nest();
        view
    }

    /// What is left out or merged, if anything.
    pub fn caption(&self) -> Option<&str> {
        self.caption.as_deref()
    }

    /// The positions that name the nodes: a variable's own, or that of a component's first variable.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().map(|node| node.position)
    }

    /// The node that stands for a variable, if it is shown.
    pub fn node_for(&self, position: usize) -> Option<usize> {
        Some(*self.node_of.get(position)?).filter(|&node| self.index(node).is_some())
    }

    pub(crate) fn index(&self, position: usize) -> Option<usize> {
        self.nodes.binary_search_by_key(&position, |node| node.position).ok()
    }

    fn count(&mut self, edges: Vec<(usize, usize)>) {
        for (position, variable) in self.graph.variables.iter().enumerate() {
            if let Some(index) = self.index(self.node_of[position]) {
                let node = &mut self.nodes[index];
                node.size += 1;
                node.solution = node.solution.filter(|&value| variable.solution.as_ref() == Some(value));
            }
        }
        for (from, to) in edges {
            match (self.index(from), self.index(to)) {
                (Some(_), Some(_)) => self.edges.push((from, to)),
                (Some(index), None) | (None, Some(index)) => self.nodes[index].hidden_edges += 1,
                (None, None) => {}
            }
        }
    }

    /// A loop gets a box if it holds several nodes, and its leader is shown or leads a whole component.
    fn nest(&mut self) {
        let variables = &self.graph.variables;
        let max_depth = if self.caption.is_some() { MAX_PARTIAL_LOOP_DEPTH } else { MAX_LOOP_DEPTH };
        let mut members = vec![0_usize; variables.len()];
        self.nodes.iter().for_each(|node| members[node.position] = 1);
        for (position, variable) in variables.iter().enumerate().rev() {
            if let Some(leader) = variable.leader {
                members[leader] += members[position];
            }
        }
        let mut innermost: Vec<(Option<usize>, usize)> = Vec::with_capacity(variables.len());
        for (position, variable) in variables.iter().enumerate() {
            let (within, depth) = variable.leader.map_or((None, 0), |leader| innermost[leader]);
            let has_box = members[position] > 1
                && depth < max_depth
                && (variable.leader.is_none() || self.index(position).is_some());
            if has_box {
                self.loops.push(Loop { position, leader: variable, within });
            }
            innermost.push(if has_box { (Some(position), depth + 1) } else { (within, depth) });
        }
        self.nodes.iter_mut().for_each(|node| node.within = innermost[node.position].0);
    }
}

fn caption(shown: usize, nodes: usize, variables: usize, centre: Option<&Variable>) -> Option<String> {
    let components = if nodes == 1 { "component" } else { "components" };
    Some(match centre {
        _ if shown == variables => return None,
        Some(centre) => format!("{shown} of {variables} variables, around {}", shorten(&centre.name)),
        None if nodes == variables => format!("{shown} of {variables} variables"),
        None if shown == nodes => format!("{variables} variables in {nodes} {components}"),
        None => format!("{shown} of the {nodes} components of {variables} variables"),
    })
}
