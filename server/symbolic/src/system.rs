//! A system over numbers and Booleans.

use crate::logic::{Expr, Op};
use fes_theory::{Graph, Sign, strong_components};

#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub sign: Sign,
    /// Equations share a variable if they have a parameter of the same name and sort.
    pub parameters: Vec<Expr>,
    /// It holds of the arguments of every call that matters. What is known of the equation is known only there.
    pub domain: Expr,
    pub body: Expr,
}

/// The positions are those of the typed system. An equation that was not asked for is `false`.
#[derive(Clone, Debug)]
pub(crate) struct System {
    pub equations: Vec<Equation>,
}

/// A call, with the conditions under which its value matters.
pub(crate) struct Edge {
    pub guard: Expr,
    pub callee: usize,
    pub arguments: Vec<Expr>,
}

/// The bound variables are free in the edges, with names of their own.
pub(crate) fn edges(formula: &Expr) -> Vec<Edge> {
    fn walk(formula: &Expr, guard: &Expr, edges: &mut Vec<Edge>) {
        let operands = formula.operands();
        match formula.op() {
            Op::Call(callee) => {
                edges.push(Edge { guard: guard.clone(), callee: *callee, arguments: operands.to_vec() })
            }
            _ if !formula.has_call() => {}
            Op::Forall | Op::Exists => {
                walk(&operands[1].with(&operands[0], &Expr::fresh(operands[0].kind())), guard, edges);
            }
            _ => {
                let guard = guard.and(&formula.guard());
                operands.iter().for_each(|operand| walk(operand, &guard, edges));
            }
        }
    }
    let mut edges = Vec::new();
    walk(formula, &Expr::truth(true), &mut edges);
    edges
}

/// With one entry for each call.
pub(crate) fn callees(formula: &Expr) -> Vec<usize> {
    let mut found = Vec::new();
    formula.visit(&mut |part| {
        if let Op::Call(position) = part.op() {
            found.push(*position);
        }
        part.has_call()
    });
    found
}

impl System {
    /// The strong components that `roots` reach through equations that are `inside`, each after all that it reaches.
    /// Each is in the order of the file.
    pub fn components(&self, roots: &[usize], inside: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let successors = |(position, equation): (usize, &Equation)| {
            let called = if inside(position) { callees(&equation.body) } else { Vec::new() };
            called.into_iter().map(|callee| callee as u32)
        };
        let graph: Graph = self.equations.iter().enumerate().map(successors).collect();
        let roots = roots.iter().map(|&root| root as u32);
        let found = strong_components(graph.vertex_count(), roots, |at| &graph[at], |at| inside(at as usize));
        let mut components: Vec<Vec<usize>> =
            found.lists().map(|own| own.iter().map(|&at| at as usize).collect()).collect();
        components.iter_mut().for_each(|component| component.sort_unstable());
        components
    }

    pub fn is_loop(&self, component: &[usize]) -> bool {
        component.len() > 1 || callees(&self.equations[component[0]].body).contains(&component[0])
    }

    /// For each equation of a component, the number of changes of sign before it.
    pub fn blocks(&self, component: &[usize]) -> Vec<usize> {
        let sign = |index: usize| self.equations[component[index]].sign;
        let changes = (0..component.len()).scan(0, |block, index| {
            *block += usize::from(index > 0 && sign(index) != sign(index - 1));
            Some(*block)
        });
        changes.collect()
    }
}
