//! Where the parameters of a typed equation go, also after a rewrite.

use crate::influence::{Influence, Parameter};
use crate::rewrite::Rewrite;
use fes_data::{Equation, Flow, Formula, FormulaKind, Local, Pass, Term, TermKind, TypedSystem};
use rustc_hash::FxHashSet;

/// The parameters on which no solution depends, in order.
pub fn idle_parameters(system: &TypedSystem) -> Vec<Parameter> {
    let equations = system.equations.iter().enumerate().filter(|(_, equation)| equation.arity > 0);
    let flows: Vec<_> = equations.map(|(at, equation)| (at, flow(equation, &Rewrite::Kept, &|_| true))).collect();
    Influence::new(flows.iter().map(|(position, flow)| (*position, flow))).idle()
}

/// `stays` tells the parameters whose arguments count.
pub(crate) fn flow(equation: &Equation, rewrite: &Rewrite, stays: &dyn Fn(Parameter) -> bool) -> Flow {
    let mut reader = Reader { tested: vec![false; equation.arity], passes: FxHashSet::default(), stays };
    reader.formula(&equation.body.formula, rewrite);
    Flow::new(reader.tested, reader.passes.into_iter().collect())
}

struct Reader<'s> {
    tested: Vec<bool>,
    passes: FxHashSet<Pass>,
    stays: &'s dyn Fn(Parameter) -> bool,
}

impl Reader<'_> {
    fn formula(&mut self, formula: &Formula, rewrite: &Rewrite) {
        if matches!(rewrite, Rewrite::Dropped | Rewrite::Truth(_)) {
            return;
        }
        let (terms, arity) = (formula.data(), self.tested.len());
        for (index, (term, rewrite)) in terms.iter().zip(rewrite.parts(terms.len())).enumerate() {
            match formula.kind {
                FormulaKind::Instance(equation, _) if !(self.stays)(Parameter { equation, index }) => {}
                FormulaKind::Instance(equation, _) => read(term, rewrite, arity, &mut |from| {
                    self.passes.insert(Pass { from: from as u32, equation: equation as u32, parameter: index as u32 });
                }),
                _ => read(term, rewrite, arity, &mut |local| self.tested[local] = true),
            }
        }
        // The typed form of a free variable has lost its arguments.
        if matches!(&formula.kind, FormulaKind::Free(..)) {
            self.tested.fill(true);
        }
        let parts = formula.operands().zip(rewrite.parts(formula.operands().count()));
        parts.for_each(|(operand, rewrite)| self.formula(operand, rewrite));
    }
}

fn read(term: &Term, rewrite: &Rewrite, arity: usize, report: &mut impl FnMut(Local)) {
    match (&term.kind, rewrite) {
        (_, Rewrite::Truth(_) | Rewrite::Constant(_) | Rewrite::Dropped) => {}
        (_, &Rewrite::Parameter(local)) | (&TermKind::Local(local), _) if local < arity => report(local),
        (_, Rewrite::Kept) => term.parts().for_each(|part| read(part, rewrite, arity, report)),
        _ => {
            let parts = term.parts().zip(rewrite.parts(term.parts().count()));
            parts.for_each(|(part, rewrite)| read(part, rewrite, arity, report));
        }
    }
}
