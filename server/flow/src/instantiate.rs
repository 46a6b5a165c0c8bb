//! Gives each value of a parameter an equation.

use crate::fold::{Folder, Interest, Mode};
use crate::guards::Guards;
use crate::influence::Parameter;
use crate::invariant::Invariant;
use crate::known::{Known, Values};
use crate::study::{Fact, Obstacle, Study};
use fes_data::{
    Body, Builtin, Equation, Formula, FormulaKind, Logic, Revision, Sort, Spot, Term, TermKind, TypedSystem,
};
use fes_eval::Value;
use rustc_hash::{FxHashMap, FxHashSet};

struct Split<'a, 'i> {
    system: &'a TypedSystem,
    invariant: Option<&'i Invariant>,
    parameter: Parameter,
    /// Each with the number of its constant.
    values: Vec<(Value, usize)>,
    guards: Guards<'a>,
    /// The parameters that may be given a term without a value.
    doubtful: FxHashSet<Parameter>,
}

/// Wants every call of the equation, for the one argument.
impl Interest for Parameter {
    fn wants(&self, equation: usize, index: usize) -> bool {
        *self == Parameter { equation, index }
    }

    fn classes(&self, _: usize) -> Option<&[usize]> {
        None
    }

    fn is_news(&self, equation: usize, _: &[Known], _: &[usize]) -> bool {
        equation == self.equation
    }
}

impl<'a> Study<'a> {
    /// For the values in an invariant, or else for all of the parameter's sort. `name` is given the text of each.
    ///
    /// An argument that may have no value must not be tested, so such a call stays as it is, and so does the old equation.
    pub fn instantiated(
        &mut self,
        system: &'a TypedSystem,
        invariant: Option<&Invariant>,
        parameter: Parameter,
        name: &mut dyn FnMut(&str) -> String,
    ) -> Result<Revision, Obstacle> {
        let (position, old) = (parameter.equation, &system.equations[parameter.equation]);
        let values = match invariant {
            Some(invariant) => self.reached(system, invariant, parameter),
            None => self.of_sort(&old.body.locals[parameter.index].sort),
        };
        let guards = Guards::new(self.evaluator.spec);
        let doubtful = guards.doubtful_parameters(system, |to, argument| {
            let state = invariant.and_then(|invariant| invariant.state(to.equation));
            state.is_some_and(|state| self.is_computed(argument, &state.values[to.index]))
        });
        let split =
            Split { system, invariant, parameter, values: values.ok_or(Obstacle::TooMuchWork)?, guards, doubtful };
        let (mut revision, mut own) = (Revision::default(), Vec::new());
        let others: Vec<usize> = (0..old.arity).filter(|&index| index != parameter.index).collect();
        for (index, &(value, number)) in (system.equations.len()..).zip(&split.values) {
            self.make_room(old.body.formula.size())?;
            let copy = old.with_body(self.specialised(&split, Some(position), &old.body, Some((value, number)))?);
            let name = name(&self.show(&old.body, Fact::Constant(number))).into();
            own.push((index, Equation { name, ..copy.with_parameters(&others) }.into()));
        }
        let calls = |body: &Body| body.formula.instances().any(|(target, _)| target == position);
        for (within, body) in system.bodies().filter(|&(within, body)| within != Some(position) && calls(body)) {
            let new = self.specialised(&split, within, body, None)?;
            match within {
                Some(at) => _ = revision.equations.insert(at, vec![(at, system.equations[at].with_body(new).into())]),
                None => revision.init = Some(new),
            }
        }
        // An `init` can only name one variable, so the old one makes the choice for it.
        let is_chosen_late =
            revision.init.take_if(|init| !matches!(init.formula.kind, FormulaKind::Instance(..))).is_some();
        let equations = revision.equations.values().flatten().chain(&own).map(|(_, equation)| &equation.body);
        if equations.chain(&revision.init).any(calls) {
            let body = self.specialised(&split, Some(position), &old.body, None)?;
            own.insert(0, (position, old.with_body(body).into()));
        } else if is_chosen_late {
            let arguments = (0..old.arity).map(|local| Term::local(local, &old.body.locals)).collect();
            let call = Formula::from(FormulaKind::Instance(position, arguments));
            let choice = split.distinction(&old.body, &call, &(0..split.values.len()).collect::<Vec<_>>());
            own.insert(
                0,
                (position, old.with_body(self.finished(&old.body, choice.put_for(old.body.formula.spot))?).into()),
            );
        }
        revision.equations.insert(position, own);
        Ok(revision)
    }

    /// Whether it has been seen to have a value each time. Of a choice, only the values of the branches have been seen.
    fn is_computed(&mut self, argument: &Term, given: &Values) -> bool {
        let mut is_choice = |part: &Term| {
            matches!(part.kind, TermKind::Builtin(Builtin::If, _))
                || part.applied_function().is_some_and(|index| self.evaluator.selection(index).is_some())
        };
        given.listed().is_some_and(|values| values.iter().all(|value| value.is_exact()))
            && !argument.has(&mut is_choice)
    }

    /// A body that calls the new equations. With a value for the parameter, it is folded too.
    fn specialised(
        &mut self,
        split: &Split<'a, '_>,
        within: Option<usize>,
        body: &'a Body,
        own: Option<(Value, usize)>,
    ) -> Result<Body, Obstacle> {
        let Parameter { equation: target, index } = split.parameter;
        self.evaluator.allow_for(body.formula.size());
        let (left, calls) =
            self.folded(body, Mode::Guarded, Some(&split.parameter), |folder| split.enter(folder, within, own))?;
        // By the node that a call was read from, which folding keeps. One that is absent has no effect.
        let mut cases: FxHashMap<Option<usize>, Option<Vec<usize>>> = FxHashMap::default();
        for call in calls {
            let given = &call.arguments[index].values;
            let possible: Vec<usize> =
                (0..split.values.len()).filter(|&at| !given.excludes(&Values::One(split.values[at].0))).collect();
            let argument = &call.instance.data()[index];
            let has_value = self.is_computed(argument, given) || split.guards.is_total(argument, &body.locals);
            let is_safe = possible.len() < 2 || has_value && !split.is_doubtful(within, argument);
            self.make_room(possible.len().saturating_sub(1) * call.instance.size())?;
            cases.insert(call.instance.spot.origin(), is_safe.then_some(possible));
        }
        let specialised = left.with_instances(&mut |call| match call.kind {
            FormulaKind::Instance(variable, _) if variable == target => match cases.get(&call.spot.origin()) {
                Some(cases) => Some(split.distinction(body, call, cases.as_ref()?)),
                None => Some(Formula::truth(false)),
            },
            _ => None,
        });
        self.finished(body, specialised)
    }
}

impl<'a> Split<'a, '_> {
    fn enter(&self, folder: &mut Folder<'a, '_>, within: Option<usize>, own: Option<(Value, usize)>) {
        match (within, self.invariant) {
            (Some(position), Some(invariant)) => invariant.enter(folder, position),
            (Some(position), None) => (0..self.system.equations[position].arity).for_each(|at| folder.open(at)),
            (None, _) => {}
        }
        let Some((value, number)) = own else {
            folder.constants = None;
            return;
        };
        let (index, values) = (self.parameter.index, Values::One(value));
        let first = folder.lookup(index).local.unwrap_or(index);
        folder.scope[first] = values.clone().into();
        folder.put_constant(index, number, &values);
    }

    fn is_doubtful(&self, within: Option<usize>, argument: &Term) -> bool {
        let Some(equation) = within else { return false };
        argument.free_locals().into_iter().any(|index| self.doubtful.contains(&Parameter { equation, index }))
    }

    /// A call of the new equation for each of some values, under the condition that its argument has that value.
    fn distinction(&self, body: &Body, call: &Formula, cases: &[usize]) -> Formula {
        let mut arguments = call.data().to_vec();
        let tested = arguments.remove(self.parameter.index).put_for(Spot::NONE);
        let sort = &self.system.equations[self.parameter.equation].body.locals[self.parameter.index].sort;
        let case = |&case: &usize| {
            let instance = Formula {
                kind: FormulaKind::Instance(self.system.equations.len() + case, arguments.clone()),
                spot: call.spot,
            };
            let (value, number) = self.values[case];
            let test = match value.as_bool() {
                _ if cases.len() == 1 => return instance,
                Some(true) => tested.clone(),
                Some(false) => Term::not(tested.clone()),
                None => {
                    let constant = Term::new(sort.clone(), TermKind::Local(body.locals.len() + number));
                    Term::builtin(Builtin::Equal, Sort::Bool, [tested.clone().widened(sort), constant])
                }
            };
            Formula::junction(false, vec![FormulaKind::Data(test).into(), instance])
        };
        Formula::junction(true, cases.iter().map(case).collect())
    }
}
