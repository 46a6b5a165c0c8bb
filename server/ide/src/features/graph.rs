//! The dependency graph for drawing, and the figures of the whole system.

use crate::front_end::{FrontEnd, Solved, Variables};
use crate::results::{Forbidden, Summary};
use crate::snapshot::Snapshot;
use crate::verdicts::{Step, ruling, steps};
use crate::wording::{Reason, reason};
use fes_draw::{Graph, Solution, Variable};
use fes_solve::Value;

pub(crate) fn graph(snapshot: &Snapshot) -> Graph {
    let Some(variables) = snapshot.front.variables() else { return Graph { variables: Vec::new() } };
    let system = variables.system();
    let describe = |(position, &sign)| Variable {
        name: variables.caption(position),
        sign,
        irrelevant: Step::Flip.verdict(system, variables.sign_holder(position)).is_ok(),
        solution: snapshot.solution(variables, Solved::Variable(position)).map(|solution| drawn(&solution.value)),
        leader: system.dependencies.leader(position),
        successors: system.dependencies.successors(position).collect(),
        incomplete: !system.dependencies.is_complete(position),
        offset: variables.head(position).name.start().into(),
    };
    Graph { variables: system.signs.iter().enumerate().map(describe).collect() }
}

fn drawn(value: &Value) -> Solution {
    value.as_bool().map_or_else(|| Solution::Number { exact: value.to_string(), label: value.brief() }, Solution::Truth)
}

pub(crate) fn summary(variables: &dyn Variables) -> Option<Summary> {
    let equations = Some(variables.system().signs.len()).filter(|&count| count > 0)?;
    let blocks = variables.block_counts();
    Some(Summary {
        range: variables.heading(),
        equations,
        alternations: blocks.present - 1,
        fewest_alternations: blocks.fewest.map(|fewest| fewest - 1),
    })
}

pub(crate) fn forbidden(front: &dyn FrontEnd, position: usize) -> Vec<Forbidden> {
    let Some(variables) = front.variables() else { return Vec::new() };
    let name = variables.name(position);
    let by_loop = |step: Step| {
        let Reason { text, walk } = reason(variables, position, step, ruling(variables, position, step).err()?);
        let action = match step {
            Step::Flip => format!("Flip the sign of {name}"),
            Step::Swap(neighbour) => format!("Swap {name} with {}", variables.name(neighbour)),
            Step::Unfold(variable) => format!("Unfold {} in {name}", variables.name(variable)),
        };
        (!walk.is_empty()).then_some(Forbidden { action, reason: text, walk })
    };
    steps(variables, position).into_iter().filter_map(by_loop).collect()
}
