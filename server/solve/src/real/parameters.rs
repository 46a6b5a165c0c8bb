//! The parameters that make no new states: idle ones, and those that only carry a running total to the leaves.

use fes_data::{Builtin, Formula, FormulaKind, Local, Logic, RealOperator, Sort, Term, TermKind, TypedSystem};
use fes_flow::Parameter;

pub(super) struct Parameters<'a> {
    idle: &'a [Parameter],
    /// For each equation, at most one parameter that is in no condition, factor or other argument,
    /// and on which values and the arguments for accumulators depend linearly.
    accumulators: Vec<Option<Local>>,
}

/// A term does not depend on a variable linearly.
struct NotLinear;

impl<'a> Parameters<'a> {
    pub fn new(idle: &'a [Parameter]) -> Self {
        Parameters { idle, accumulators: Vec::new() }
    }

    pub fn with_accumulators(&self, system: &TypedSystem) -> Option<Self> {
        // Each is left at zero, so its sort must have that.
        let numbers = system.equations.iter().enumerate().map(|(position, equation)| {
            let has_zero =
                |&local: &Local| matches!(equation.body.locals[local].sort, Sort::Nat | Sort::Int | Sort::Real);
            (0..equation.arity).filter(has_zero).filter(|&local| !self.is_idle(position, local)).collect()
        });
        let mut candidates: Vec<Vec<Local>> = numbers.collect();
        self.drop_misused(system, &mut candidates)?;
        for (own, equation) in candidates.iter_mut().zip(&system.equations) {
            let is_in_value = |&local: &Local| {
                equation
                    .body
                    .formula
                    .subformulas()
                    .any(|part| matches!(&part.kind, FormulaKind::Data(term) if term.mentions(&[local])))
            };
            *own = own.iter().copied().find(is_in_value).or(own.first().copied()).into_iter().collect();
        }
        self.drop_misused(system, &mut candidates)?;
        let accumulators: Vec<Option<Local>> = candidates.into_iter().map(|mut own| own.pop()).collect();
        accumulators.iter().any(Option::is_some).then_some(Parameters { idle: self.idle, accumulators })
    }

    pub fn is_idle(&self, equation: usize, index: usize) -> bool {
        self.idle.binary_search(&Parameter { equation, index }).is_ok()
    }

    pub fn accumulator(&self, equation: usize) -> Option<Local> {
        *self.accumulators.get(equation)?
    }

    pub fn has_accumulators(&self) -> bool {
        !self.accumulators.is_empty()
    }

    /// What each unit of the equation's accumulator adds to a term, if anything.
    pub fn slope(&self, equation: usize, term: &Term) -> Option<Term> {
        slope(term, self.accumulator(equation)?).unwrap_or_else(|NotLinear| unreachable!("it would be no accumulator"))
    }

    /// Gives up if that takes many rounds: it only saves time.
    fn drop_misused(&self, system: &TypedSystem, candidates: &mut [Vec<Local>]) -> Option<()> {
        const MOST_ROUNDS: usize = 16;
        (0..MOST_ROUNDS).find_map(|_| {
            let mut is_stable = true;
            for (position, equation) in system.equations.iter().enumerate().rev() {
                let mut own = candidates[position].clone();
                own.retain(|&local| {
                    equation.body.formula.subformulas().all(|part| self.only_carries(part, local, candidates))
                });
                is_stable &= own.len() == candidates[position].len();
                candidates[position] = own;
            }
            is_stable.then_some(())
        })
    }

    fn only_carries(&self, formula: &Formula, local: Local, candidates: &[Vec<Local>]) -> bool {
        let fits = |term: &Term, may_carry: bool| {
            if may_carry { slope(term, local).is_ok() } else { !term.mentions(&[local]) }
        };
        match &formula.kind {
            FormulaKind::Data(term) => fits(term, term.sort != Sort::Bool),
            FormulaKind::Instance(equation, arguments) => arguments.iter().enumerate().all(|(at, argument)| {
                self.is_idle(*equation, at) || fits(argument, candidates[*equation].contains(&at))
            }),
            FormulaKind::Real(real) if real.operator == RealOperator::Times => real
                .operands
                .iter()
                .rev()
                .skip(1)
                .all(|factor| matches!(&factor.kind, FormulaKind::Data(term) if fits(term, false))),
            _ => true,
        }
    }
}

/// Nothing if the term does not read the variable.
fn slope(term: &Term, local: Local) -> Result<Option<Term>, NotLinear> {
    use Builtin::*;
    let real = |kind| Term::new(Sort::Real, kind);
    let apply = |builtin, operands: Vec<Term>| Ok(Some(real(TermKind::Builtin(builtin, operands))));
    let or_zero = |slope: &Option<Term>| slope.clone().unwrap_or_else(|| real(TermKind::Number("0".into())));
    let (builtin, operands) = match &term.kind {
        TermKind::Local(own) if *own == local => return Ok(Some(real(TermKind::Number("1".into())))),
        TermKind::Builtin(builtin, operands) => (*builtin, operands),
        _ => return if term.mentions(&[local]) { Err(NotLinear) } else { Ok(None) },
    };
    let slopes = operands.iter().map(|operand| slope(operand, local)).collect::<Result<Vec<_>, _>>()?;
    match (builtin, &slopes[..]) {
        _ if slopes.iter().all(Option::is_none) => Ok(None),
        (Plus | Minus | Negate, _) => apply(builtin, slopes.iter().map(or_zero).collect()),
        (Succ | Pred, [only]) => Ok(only.clone()),
        (Convert, [only]) if operands[0].sort.number_rank() <= term.sort.number_rank() => Ok(only.clone()),
        (Times | Divide, [Some(first), None]) => apply(builtin, vec![first.clone(), operands[1].clone()]),
        (Times, [None, Some(second)]) => apply(Times, vec![operands[0].clone(), second.clone()]),
        (If, [None, then, other]) => apply(If, vec![operands[0].clone(), or_zero(then), or_zero(other)]),
        _ => Err(NotLinear),
    }
}
