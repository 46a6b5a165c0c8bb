//! The play that decides a goal.

use crate::answer::{Ending, Explanation, Move, Occurrence, Solution, Value};
use crate::graph::{FALSE, TRUE, winner_of};
use crate::instantiate::{Instantiator, applied};
use crate::parity::{self, Play, Solved};
use crate::template::ordinals;
use crate::trace::Tracer;
use crate::unknown::Unknown;
use fes_data::Body;
use fes_flow::Parameter;

/// Searching breadth first for this many states keeps most plays as short as they can be.
const DIVE_AFTER: usize = 1 << 17;

/// A goal that is decided, with the winner's moves.
pub(crate) struct Won {
    pub root: u32,
    pub value: bool,
    pub solved: Solved,
}

impl Instantiator<'_> {
    pub fn win(&mut self, goal: &Body) -> Result<Won, Unknown> {
        let mut roots = Vec::new();
        let decided = self.decide(std::slice::from_ref(goal), &mut roots, DIVE_AFTER);
        let Some(answer) = self.answers(&roots, decided.as_ref().err()).pop() else {
            return Err(decided.expect_err("the goal has no node only if solving was stopped"));
        };
        let (value, arena) = (answer?, &self.graph.arena);
        // Verdicts come without moves, so the game is solved again without them.
        let given = |node: u32| match node {
            TRUE | FALSE => Some(winner_of(node == TRUE)),
            _ => arena.successors(node).is_empty().then_some(winner_of(!value)),
        };
        let solved = parity::solve(arena, &arena.predecessors(self.meter)?, given, self.meter)?;
        Ok(Won { root: roots[0], value, solved })
    }

    pub fn solution(&mut self, value: bool) -> Solution {
        Solution { value: Value::Truth(value), globs: self.glob_choices().into_iter().flatten().collect() }
    }

    pub fn explain(&mut self, goal: &Body) -> Result<Explanation, Unknown> {
        let won = self.win(goal)?;
        let is_state = |node: u32| self.equation_of(node).is_some();
        let play = Play::shortest(&self.graph.arena, &won.solved, won.root, is_state, self.meter)?;
        let opponent_had_choices = play.has_choices(&self.graph.arena, winner_of(!won.value));
        let states: Vec<u32> = play.nodes.iter().copied().filter(|&node| is_state(node)).collect();
        let start = play.nodes[..play.start].iter().filter(|&&node| is_state(node)).count();
        let ending = match states[start..].iter().filter_map(|&node| self.equation_of(node)).min() {
            None => Ending::Constant,
            Some(leader) => {
                let leader = &self.system.equations[leader];
                Ending::Loop { start, variable: leader.name.to_string(), sign: leader.sign }
            }
        };
        let mut tracer = self.tracer(goal, won.value);
        let (mut path, mut moves, mut from) = (Vec::new(), Vec::new(), None);
        for &state in &states {
            moves.push(self.move_between(&mut tracer, goal, &won, from, Some(state))?);
            path.push(self.changes(from, state));
            let bytes = 256 + 2 * path[path.len() - 1].len();
            self.meter.hold(bytes);
            self.meter.spend(bytes / 4)?;
            from = Some(state);
        }
        moves.push(self.move_between(&mut tracer, goal, &won, from, states.get(start).copied())?);
        Ok(Explanation { solution: self.solution(won.value), path, moves, ending, opponent_had_choices })
    }

    /// From a state or else the goal, to a state or else a constant.
    fn move_between(
        &mut self,
        tracer: &mut Tracer,
        goal: &Body,
        won: &Won,
        from: Option<u32>,
        to: Option<u32>,
    ) -> Result<Move, Unknown> {
        let (within, variable) =
            (from.and_then(|node| self.equation_of(node)), to.and_then(|node| self.equation_of(node)));
        let helps = |node: u32| to.is_some() && won.solved.winners[node as usize] == winner_of(won.value);
        // Tracing would write nested modalities out, which may take exponential time.
        let reason = if self.has_parts() { None } else { self.trace(tracer, from, helps)? };
        let mut way = Vec::new();
        let ordinal = reason.as_ref().and_then(|reason| reason.route(to, &mut way)).or_else(|| {
            let body = within.map_or(goal, |within| &self.system.equations[within].body);
            (ordinals(body).values().filter(|(named, _)| Some(*named) == variable).count() == 1).then_some(0)
        });
        let size = reason.as_ref().and(tracer.state_size);
        let actions = size.map(|size| way.iter().rev().map(|step| self.action(step, size)).collect());
        let operand = variable.zip(ordinal).map(|(variable, ordinal)| Occurrence { within, variable, ordinal });
        Ok(Move { operand, actions })
    }

    /// A state with those of its parameters that the previous one lacks, or has another value for.
    fn changes(&mut self, previous: Option<u32>, node: u32) -> String {
        let parameters = |node: u32| {
            let state = self.graph.state(node).expect("a play is shown by its states");
            let equation = &self.system.equations[state.definition];
            (&equation.name, &equation.body.locals[..equation.arity], state)
        };
        let ((name, own, state), before) = (parameters(node), previous.map(parameters));
        let is_idle = |equation, index| self.idle.binary_search(&Parameter { equation, index }).is_ok();
        let mut changed = Vec::new();
        for (at, parameter) in own.iter().enumerate() {
            let value = state.argument(at);
            let old = before.as_ref().and_then(|(_, theirs, state)| {
                let is_in_place = theirs.get(at) == Some(parameter);
                let index = if is_in_place { at } else { theirs.iter().position(|other| other == parameter)? };
                (!is_idle(state.definition, index)).then(|| state.argument(index))
            });
            if old != Some(value) && !is_idle(state.definition, at) {
                changed.push(format!("{} = {}", parameter.name, self.expander.machine.show(value, &parameter.sort)));
            }
        }
        self.located(applied(name, changed), state.location)
    }
}
