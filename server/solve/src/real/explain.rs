//! Writes out the equations that remain when each choice is made.

use super::explore::Run;
use super::states::Head;
use crate::answer::{Ending, Explanation, Move, Occurrence, Value};
use crate::instantiate::applied;
use crate::unknown::Unknown;
use fes_data::{Body, FormulaKind};
use fes_reals::{Node, Operator, Real, Side, System, Test};

const MOST_EQUATIONS: usize = 50;
/// In one equation. An ellipsis stands for the others.
const MOST_OPERANDS: usize = 12;

struct Writer<'r, 'a> {
    run: &'r mut Run<'a>,
    /// The instances that were named, each with the equation that named it first.
    named: Vec<(Node, Option<usize>)>,
    within: Option<usize>,
    operands_left: usize,
    has_chosen: bool,
}

/// Of the only goal.
pub(super) fn explain(run: &mut Run, goal: &Body) -> Result<Explanation, Unknown> {
    let solution = run.answers().remove(0)?;
    let (root, system) = (run.roots[0], run.expander.system);
    let (mut path, mut moves, mut remarks) = (Vec::new(), Vec::new(), Vec::new());
    let mut writer = Writer { run, named: Vec::new(), within: None, operands_left: MOST_OPERANDS, has_chosen: false };
    if writer.run.solutions.is_empty() {
        remarks.push("A lower and an upper bound meet in this value.".to_owned());
    } else if writer.run.expander.states.instance(root).is_some() {
        writer.named.push((root, None));
    } else {
        path.push(writer.equation("init".to_owned(), root, root));
        moves.push(Move { operand: None, actions: None });
    }
    let mut written = 0;
    while written < writer.named.len().min(MOST_EQUATIONS) {
        let (node, within) = writer.named[written];
        let (head, name) = writer.instance(node).expect("only instances are named");
        let variable = head.equation as usize;
        (writer.within, writer.operands_left) = (Some(variable), MOST_OPERANDS);
        let body = writer.graph().operands(node)[0];
        path.push(writer.equation(format!("{} {name}", head.sign(system)), body, node));
        let formula = &within.map_or(goal, |position| &system.equations[position].body).formula;
        let places = formula
            .subformulas()
            .filter(|part| matches!(&part.kind, FormulaKind::Instance(own, _) if *own == variable));
        let operand = (places.count() == 1).then_some(Occurrence { within, variable, ordinal: 0 });
        moves.push(Move { operand, actions: None });
        written += 1;
    }
    remarks.extend(writer.remarks(written));
    Ok(Explanation {
        solution,
        path,
        moves,
        ending: Ending::Equations { remarks },
        opponent_had_choices: writer.has_chosen,
    })
}

fn shown(value: &Real) -> String {
    Value::from(value.clone()).brief()
}

/// A number within a formula: itself if it is short, and else its decimal.
fn shown_inline(value: &Real) -> String {
    let (exact, brief) = (Value::from(value.clone()).to_string(), shown(value));
    if brief.starts_with(&exact) { exact } else { brief.split(' ').skip(1).collect::<String>().replace('=', "") }
}

impl Writer<'_, '_> {
    fn graph(&self) -> &System {
        &self.run.expander.graph
    }

    /// Unless it turns on what was left open.
    fn value(&self, node: Node) -> Option<&Real> {
        let (lower, upper) = (self.run.solutions.first()?, self.run.solutions.last()?);
        Some(lower.value(node)).filter(|&value| value == upper.value(node))
    }

    /// Its head and its name.
    fn instance(&mut self, node: Node) -> Option<(Head, String)> {
        let Run { expander, parameters, .. } = &mut *self.run;
        let (head, arguments) = expander.states.instance(node)?;
        let equation = &expander.system.equations[head.equation as usize];
        let sorted = arguments.iter().zip(&equation.body.locals).enumerate();
        let is_idle = |at| parameters.is_idle(head.equation as usize, at);
        let arguments = sorted
            .map(
                |(at, (&value, own))| {
                    if is_idle(at) { "_".to_owned() } else { expander.machine.show(value, &own.sort) }
                },
            )
            .collect();
        Some((head, format!("{}{}", if head.is_negated { "-" } else { "" }, applied(&equation.name, arguments))))
    }

    fn equation(&mut self, left: String, body: Node, node: Node) -> String {
        let right = self.formula(body, false);
        let value = self.value(node).expect("only decided instances are named");
        if right == shown_inline(value) {
            format!("{left} = {}", shown(value))
        } else {
            format!("{left} = {right} = {}", shown(value))
        }
    }

    fn formula(&mut self, node: Node, is_operand: bool) -> String {
        if self.value(node).is_none() {
            return "…".to_owned();
        }
        if let Some((_, name)) = self.instance(node) {
            // One more than is written tells that some are left out.
            if self.named.len() <= MOST_EQUATIONS && self.named.iter().all(|named| named.0 != node) {
                self.named.push((node, self.within));
            }
            return name;
        }
        match self.graph().operator(node) {
            Operator::Constant | Operator::Variable { .. } => self.value(node).map(shown_inline).unwrap_or_default(),
            Operator::Extreme(side) => {
                self.has_chosen = true;
                // What a player gets against the worst for the open variables, it surely gets.
                let solution = if side == Side::High { self.run.solutions.first() } else { self.run.solutions.last() };
                self.formula(solution.expect("it has a value").choice(self.graph(), node), is_operand)
            }
            Operator::Test(test) => {
                let operand = self.formula(self.graph().operands(node)[0], false);
                match test {
                    Test::Top => format!("eqinf({operand})"),
                    Test::AboveBottom => format!("eqninf({operand})"),
                    Test::NotNegative => format!("({operand} >= 0)"),
                    Test::Positive => format!("({operand} > 0)"),
                }
            }
            Operator::Sum(_) => self.sum(node, is_operand),
        }
    }

    fn sum(&mut self, node: Node, is_operand: bool) -> String {
        let (graph, mut parts) = (self.graph(), Vec::new());
        let is_nothing = |node| {
            let is_leaf = matches!(graph.operator(node), Operator::Variable { .. });
            is_leaf && self.run.expander.states.instance(node).is_none() && graph.operands(node) == [System::ZERO]
        };
        let terms: Vec<_> = graph.terms(node).filter(|term| !is_nothing(term.node)).take(MOST_OPERANDS + 1).collect();
        for term in terms {
            let Some(left) = self.operands_left.checked_sub(1) else {
                parts.push("…".to_owned());
                break;
            };
            self.operands_left = left;
            let operand = self.formula(term.node, term.factor != System::ONE);
            parts.push(match self.graph().as_constant(term.factor) {
                Some(factor) if term.factor != System::ONE => format!("{} * {operand}", shown_inline(factor)),
                _ => operand,
            });
        }
        match parts.len() {
            0 => "0".to_owned(),
            2.. if is_operand => format!("({})", parts.join(" + ")),
            _ => parts.join(" + "),
        }
    }

    fn remarks(&self, written: usize) -> Vec<String> {
        let (run, mut remarks) = (&*self.run, Vec::new());
        if written < self.named.len() {
            remarks.push(format!("These are the first {written} equations on which the value rests."));
        }
        if self.has_chosen {
            remarks.push("Of each maximum and minimum, only an operand that gives its value is shown.".to_owned());
        }
        let equations = run.expander.system.equations.iter().enumerate();
        let mut carried = equations.filter_map(|(at, equation)| Some((equation, run.parameters.accumulator(at)?)));
        remarks.extend(carried.next().map(|(equation, local)| {
            let (name, rate) = (&equation.body.locals[local].name, shown(&run.expander.drift.rate().into()));
            format!("Each unit of `{name}` adds {rate} to `{}`, so such parameters are left at 0.", equation.name)
        }));
        remarks
    }
}
