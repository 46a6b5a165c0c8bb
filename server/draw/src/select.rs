//! Chooses as many nodes as a reader can take in.

use crate::Graph;

/// More edges than this for each node that is allowed make a hairball.
const EDGES_PER_NODE: usize = 2;

/// A graph whose nodes each stand for one variable, or for a whole strong component.
pub(crate) struct Quotient {
    /// By variable: the position of the first variable of its node, which names the node.
    pub(crate) node_of: Vec<usize>,
    /// Sorted, and each once.
    pub(crate) edges: Vec<(usize, usize)>,
}

impl Quotient {
    pub(crate) fn of_variables(graph: &Graph) -> Quotient {
        Quotient::new(graph, (0..graph.variables.len()).collect())
    }

    /// The trees of the loop forest are the strong components.
    pub(crate) fn of_components(graph: &Graph) -> Quotient {
        let mut roots: Vec<usize> = Vec::with_capacity(graph.variables.len());
        for (position, variable) in graph.variables.iter().enumerate() {
            roots.push(variable.leader.map_or(position, |leader| roots[leader]));
        }
        Quotient::new(graph, roots)
    }

    fn new(graph: &Graph, node_of: Vec<usize>) -> Quotient {
        let mut is_merged = vec![false; node_of.len()];
        for (position, &node) in node_of.iter().enumerate() {
            is_merged[node] |= node != position;
        }
        let mut edges = Vec::new();
        for (variable, &from) in graph.variables.iter().zip(&node_of) {
            let targets = variable.successors.iter().map(|&successor| node_of[successor]);
            edges.extend(targets.filter(|&to| to != from || !is_merged[from]).map(|to| (from, to)));
        }
        edges.sort_unstable();
        edges.dedup();
        Quotient { node_of, edges }
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = usize> {
        self.node_of.iter().enumerate().filter(|(position, node)| position == *node).map(|(position, _)| position)
    }

    pub(crate) fn fits(&self, max_nodes: usize) -> bool {
        let links = self.edges.iter().filter(|(from, to)| from != to).count();
        self.nodes().count() <= max_nodes && links <= max_nodes.saturating_mul(EDGES_PER_NODE)
    }

    /// The nodes of the given variables and then their nearest neighbours in either direction, as
    /// many as fit, in order. With `roam`, unconnected nodes fill the room that is left.
    pub(crate) fn near(&self, variables: &[usize], max_nodes: usize, roam: bool) -> Vec<usize> {
        let mut reversed: Vec<(usize, usize)> = self.edges.iter().map(|&(from, to)| (to, from)).collect();
        reversed.sort_unstable();
        let neighbours = |node| targets(&self.edges, node).chain(targets(&reversed, node));
        let mut is_queued = vec![false; self.node_of.len()];
        let mut is_new = |node: &usize| !std::mem::replace(&mut is_queued[*node], true);
        let mut queue: Vec<usize> =
            variables.iter().map(|&variable| self.node_of[variable]).filter(&mut is_new).collect();
        let mut others = self.nodes().filter(|_| roam);
        let mut is_chosen = vec![false; self.node_of.len()];
        let (mut chosen, mut links) = (0, 0);
        while chosen < max_nodes {
            if chosen == queue.len() {
                queue.extend(others.find(&mut is_new));
            }
            let Some(&node) = queue.get(chosen) else { break };
            links += neighbours(node).filter(|&other| is_chosen[other]).count();
            if links > max_nodes.saturating_mul(EDGES_PER_NODE) {
                break;
            }
            is_chosen[node] = true;
            chosen += 1;
            queue.extend(neighbours(node).filter(&mut is_new));
        }
        queue.truncate(chosen);
        queue.sort_unstable();
        queue
    }
}

fn targets(edges: &[(usize, usize)], node: usize) -> impl Iterator<Item = usize> {
    let start = edges.partition_point(|&(from, _)| from < node);
    edges[start..].iter().take_while(move |&&(from, _)| from == node).map(|&(_, to)| to)
}
