//! Writes a `.hes` file as mCRL2's text.

use crate::data::Data;
use crate::source::Source;
use crate::token::words_of;
use crate::typed::Lowered;
use fes_data::{
    Body, Equation, Formula, FormulaKind, Local, Printer, Revision, Term, TypedSystem, Variable, Vocabulary,
};
use fes_syntax::{Namer, Remarks, TextRange, percent};
use fes_theory::Sign;
use std::sync::Arc;

impl Source {
    /// Of a text without errors: the new text, which is not laid out, and the system that it is to state.
    pub fn in_mcrl2(&self) -> Lowered<(String, TypedSystem)> {
        let mut data = Data::for_mcrl2(&self.text, &self.datatypes);
        let mut system = self.typed(&mut data, &self.duals())?.system;
        let count = system.equations.len();
        let names = data.namer.take_all(system.equations.iter().map(|equation| equation.name.as_str()));
        for (equation, name) in system.equations.iter_mut().zip(names) {
            Arc::make_mut(equation).name = name.into();
        }
        system = with_instance_as_init(system, &mut data.namer);
        let first = system.equations.len() - count;
        for equation in &mut system.equations {
            let Equation { arity, body: Body { locals, formula }, .. } = Arc::make_mut(equation);
            Speller { locals, namer: &mut data.namer }
                .within((0..*arity).collect(), |speller| speller.formula(formula));
        }

        let heads: Vec<_> = system.equations.iter().map(|own| (own.name.to_string(), own.parameter_sorts())).collect();
        let vocabulary = Vocabulary::new(&system.spec.functions, &[], &heads);
        let printed = |print: &dyn Fn(&mut Printer<'_>)| {
            let mut printer = Printer::new(&vocabulary, None, usize::MAX);
            print(&mut printer);
            printer.finish().unwrap_or_default()
        };
        let parts: Vec<TextRange> = self.parts().map(|part| part.item.range).collect();
        let remarks = Remarks::new(&self.text, self.comments.iter().copied(), &parts, words_of);
        let mut text = remarks.around(0, "", percent) + &data.sections() + "pbes\n";
        for (index, equation) in system.equations.iter().enumerate() {
            let line = printed(&|printer| printer.equation(equation));
            let is_own = (first..first + self.heads.len()).contains(&index);
            text += &if is_own { remarks.around(index - first + 1, &line, percent) } else { line + "\n" };
        }
        text.extend(system.init.iter().map(|init| printed(&|printer| printer.init(init)) + "\n"));
        Ok((text + &remarks.around(parts.len(), "", percent), system))
    }
}

/// mCRL2's `init` is one instance, so any other query gets an equation before the others.
fn with_instance_as_init(mut system: TypedSystem, namer: &mut Namer<'_>) -> TypedSystem {
    let Some(body) = system.init.take_if(|query| !matches!(query.formula.kind, FormulaKind::Instance(..))) else {
        return system;
    };
    let (index, query) =
        (system.equations.len(), Equation { sign: Sign::Nu, name: namer.take("Query").into(), arity: 0, body });
    let equations = [(0, vec![(index, query.into()), (0, system.equations[0].clone())])].into();
    let init = Body { locals: Vec::new(), formula: FormulaKind::Instance(index, Vec::new()).into() };
    Revision { equations, init: Some(init) }.applied_to(system)
}

/// Gives each variable a name that mCRL2 takes, and that hides no other variable, predicate or function.
struct Speller<'a> {
    locals: &'a mut [Variable],
    namer: &'a mut Namer<'static>,
}

impl Speller<'_> {
    fn within(&mut self, bound: Vec<Local>, inside: impl FnOnce(&mut Self)) {
        let names = self.namer.take_all(bound.iter().map(|&local| self.locals[local].name.as_str()));
        bound.iter().zip(&names).for_each(|(&local, name)| self.locals[local].name = name.into());
        inside(self);
        names.iter().for_each(|name| self.namer.release(name));
    }

    fn formula(&mut self, formula: &Formula) {
        formula.data().iter().for_each(|term| self.term(term));
        self.within(formula.bound().to_vec(), |speller| formula.operands().for_each(|own| speller.formula(own)));
    }

    fn term(&mut self, term: &Term) {
        self.within(term.bound().collect(), |speller| term.parts().for_each(|part| speller.term(part)));
    }
}
