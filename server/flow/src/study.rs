//! The questions that the refactorings ask of one system.

use crate::evaluator::{Evaluator, Proceed};
use crate::fold::{Folder, Interest, Mode};
use crate::influence::Parameter;
use crate::invariant::Invariant;
use crate::known::{Known, Values};
use crate::parts::arguments_for;
use crate::rewrite::{Constant, Rewrite, Speller};
use fes_data::{Body, Formula, Local, Sort, Spec, Term, TermKind, TypedSystem};
use fes_eval::{Machine, Value};
use rustc_hash::FxHashMap;

/// Constants are given by the numbers of the speller.
#[derive(Clone, Debug, PartialEq)]
pub enum Fact {
    Constant(usize),
    /// It always equals this parameter of the same equation.
    Equal(usize),
}

/// A right-hand side, and the values that its calls of one equation may give one parameter.
#[derive(Debug, Default)]
pub struct Specialised {
    pub rewrite: Rewrite,
    /// By the place of the call among the instances: indices of values. A call that is absent has no effect.
    pub cases: FxHashMap<usize, Vec<usize>>,
}

/// An equation for each value of a parameter.
#[derive(Debug)]
pub struct Instances {
    pub values: Vec<usize>,
    pub copies: Vec<Specialised>,
    /// The other equations that name it, and `init`.
    pub callers: Vec<(Option<usize>, Specialised)>,
}

/// A method gives nothing once `proceed` has said no.
pub struct Study<'a, 's> {
    pub(crate) evaluator: Evaluator<'a>,
    spec: &'a Spec,
    speller: Speller<'s>,
    spelt: FxHashMap<(Value, &'a Sort), Option<usize>>,
}

/// Wants every call of one equation, for one of its arguments.
struct OneParameter(Parameter);

impl Interest for OneParameter {
    fn wants(&self, equation: usize, index: usize) -> bool {
        self.0 == Parameter { equation, index }
    }

    fn classes(&self, _: usize) -> Option<&[usize]> {
        None
    }

    fn is_news(&self, equation: usize, _: &[Known], _: &[usize]) -> bool {
        equation == self.0.equation
    }
}

impl<'a, 's> Study<'a, 's> {
    pub fn new(spec: &'a Spec, proceed: Proceed<'a>, speller: Speller<'s>) -> Self {
        Study { evaluator: Evaluator::new(spec, proceed), spec, speller, spelt: FxHashMap::default() }
    }

    /// It holds whatever values the globs have. Nothing without an `init`.
    pub fn invariant(&mut self, system: &'a TypedSystem) -> Option<Invariant> {
        Invariant::find(&mut self.evaluator, system)
    }

    /// What can be written for a parameter wherever `init` reaches.
    pub fn fact(&mut self, system: &'a TypedSystem, invariant: &Invariant, parameter: Parameter) -> Option<Fact> {
        let (state, index) = (invariant.state(parameter.equation)?, parameter.index);
        let sort = &system.equations[parameter.equation].body.locals[index].sort;
        let constant = match state.values[index] {
            Values::Global(global) => {
                (self.speller)(&Constant::Shown(self.spec.globals[global].name.to_string()), sort)
            }
            Values::One(value) => self.spell(value, sort).or_else(|| {
                let mut written = arguments_for(system, parameter);
                let (origin, ..) = written
                    .find(|(_, body, term)| self.evaluator.whole(term, &body.locals, |_| None) == Some(value))?;
                (self.speller)(&Constant::Written(origin), sort)
            }),
            _ => None,
        };
        let twin =
            (0..state.classes.len()).find(|&other| other != index && state.classes[other] == state.classes[index]);
        constant.map(Fact::Constant).or(twin.map(Fact::Equal))
    }

    fn spell(&mut self, value: Value, sort: &'a Sort) -> Option<usize> {
        spell(&mut self.spelt, self.speller, &mut self.evaluator.machine, value, sort)
    }

    /// Lends `work` a folder that writes down its result.
    pub(crate) fn rewriting<T>(
        &mut self,
        body: &'a Body,
        mode: Mode,
        interest: Option<&dyn Interest>,
        work: impl FnOnce(&mut Folder<'a, '_>) -> T,
    ) -> Option<T> {
        let Study { evaluator, speller, spelt, .. } = self;
        let mut spell = |machine: &mut Machine<'a>, value, sort| spell(spelt, speller, machine, value, sort);
        let mut folder = Folder::new(evaluator, &body.locals, mode);
        folder.spell = Some(&mut spell);
        folder.interest = interest;
        let result = work(&mut folder);
        (!self.evaluator.is_stopped()).then_some(result)
    }

    /// The right-hand side with a fact put for a parameter.
    pub fn inlined(
        &mut self,
        system: &'a TypedSystem,
        invariant: &Invariant,
        parameter: Parameter,
        fact: &Fact,
    ) -> Option<Rewrite> {
        let (body, state) = (&system.equations[parameter.equation].body, invariant.state(parameter.equation)?);
        self.rewriting(body, Mode::Plain, None, |folder| {
            folder.put(parameter.index, fact, &state.values[parameter.index]);
            folder.formula(&body.formula).1
        })
    }

    /// The right-hand side with its closed terms evaluated.
    pub fn evaluated(&mut self, body: &'a Body) -> Option<Rewrite> {
        self.rewriting(body, Mode::Closed, None, |folder| folder.formula(&body.formula).1)
    }

    /// The values of a small sort, each with its number, in the order of their constructors.
    fn of_sort(&mut self, sort: &'a Sort) -> Option<Vec<(Value, usize)>> {
        let mut values = self.evaluator.machine.all_values(sort, crate::MOST_VALUES)?.to_vec();
        let mut seen = rustc_hash::FxHashSet::default();
        values.retain(|&value| seen.insert(value));
        self.spell_all(&values, sort)
    }

    fn reached(&mut self, invariant: &Invariant, parameter: Parameter, sort: &'a Sort) -> Option<Vec<(Value, usize)>> {
        let Values::Among(values) = &invariant.state(parameter.equation)?.values[parameter.index] else { return None };
        self.spell_all(values, sort)
    }

    fn spell_all(&mut self, values: &[Value], sort: &'a Sort) -> Option<Vec<(Value, usize)>> {
        let spelt = values.iter().map(|&value| Some((value, self.spell(value, sort)?)));
        spelt.collect::<Option<Vec<_>>>().filter(|values| !values.is_empty())
    }

    /// How many values a sort has, if they are few and can be written.
    pub fn size_of(&mut self, sort: &'a Sort) -> Option<usize> {
        Some(self.of_sort(sort)?.len())
    }

    /// How many values a parameter takes, if they are several but few, and can be written.
    pub fn few_values(
        &mut self,
        system: &'a TypedSystem,
        invariant: &Invariant,
        parameter: Parameter,
    ) -> Option<usize> {
        let sort = &system.equations[parameter.equation].body.locals[parameter.index].sort;
        Some(self.reached(invariant, parameter, sort)?.len())
    }

    /// For the values in an invariant, or else for all of the parameter's sort.
    pub fn instances(
        &mut self,
        system: &'a TypedSystem,
        invariant: Option<&Invariant>,
        parameter: Parameter,
    ) -> Option<Instances> {
        let sort = &system.equations[parameter.equation].body.locals[parameter.index].sort;
        let values = match invariant {
            Some(invariant) => self.reached(invariant, parameter, sort),
            None => self.of_sort(sort),
        }?;
        let mut specialise = |within: Option<usize>, body: &'a Body, own: Option<(Value, usize)>| {
            self.rewriting(body, Mode::Guarded, Some(&OneParameter(parameter)), |folder| {
                match (within, invariant) {
                    (Some(position), Some(invariant)) => invariant.enter(folder, position),
                    (Some(position), None) => (0..system.equations[position].arity).for_each(|at| folder.open(at)),
                    (None, _) => {}
                }
                match own {
                    Some((value, number)) => {
                        let values = Values::One(value);
                        let first = folder.lookup(parameter.index).local.unwrap_or(parameter.index);
                        folder.scope[first] = values.clone().into();
                        folder.put(parameter.index, &Fact::Constant(number), &values);
                    }
                    None => folder.spell = None,
                }
                let rewrite = folder.formula(&body.formula).1;
                let ordinals: FxHashMap<*const Formula, usize> =
                    body.formula.instances().map(|(_, instance)| std::ptr::from_ref(instance)).zip(0..).collect();
                let cases = folder.calls.iter().map(|call| {
                    let given = &call.arguments[parameter.index].values;
                    let possible = (0..values.len()).filter(|&at| !given.excludes(&Values::One(values[at].0)));
                    (ordinals[&std::ptr::from_ref(call.instance)], possible.collect())
                });
                Specialised { rewrite: if own.is_some() { rewrite } else { Rewrite::Kept }, cases: cases.collect() }
            })
        };
        let (position, body) = (Some(parameter.equation), &system.equations[parameter.equation].body);
        let copies = values.iter().map(|&value| specialise(position, body, Some(value))).collect::<Option<_>>()?;
        let calls = |body: &Body| body.formula.instances().any(|(target, _)| target == parameter.equation);
        let callers = system.bodies().filter(|&(within, body)| within != position && calls(body));
        let callers =
            callers.map(|(within, body)| Some((within, specialise(within, body, None)?))).collect::<Option<_>>()?;
        Some(Instances { values: values.into_iter().map(|(_, number)| number).collect(), copies, callers })
    }

    /// For each value of a quantified variable, its number and what becomes of the body of its quantifier.
    pub fn written_out(&mut self, body: &'a Body, local: Local) -> Option<Vec<(usize, Rewrite)>> {
        let (mut in_formula, mut in_term) = (None, None);
        body.formula.subformulas().for_each(|formula| {
            in_formula = formula.operands().next().filter(|_| formula.bound().contains(&local)).or(in_formula);
            in_term = in_term.or_else(|| formula.data().iter().find_map(|term| scope_of(term, local)));
        });
        let values = self.of_sort(&body.locals[local].sort)?;
        let copy = |(value, number)| {
            self.rewriting(body, Mode::Plain, None, |folder| {
                folder.put(local, &Fact::Constant(number), &Values::One(value));
                let rewrite = in_formula.map(|formula| folder.formula(formula).1);
                Some((number, rewrite.or_else(|| Some(folder.term(in_term?).1))?))
            })?
        };
        values.into_iter().map(copy).collect()
    }
}

impl Folder<'_, '_> {
    /// Replaces a variable, which has these values.
    pub(crate) fn put(&mut self, local: Local, fact: &Fact, values: &Values) {
        let (known, rewrite) = match (fact, Known::from(values.clone())) {
            (Fact::Constant(number), known) => {
                let rewrite = known.truth().map_or(Rewrite::Constant(*number), Rewrite::Truth);
                (known, rewrite)
            }
            (&Fact::Equal(other), _) => (Known { values: Values::Any, local: Some(other) }, Rewrite::Parameter(other)),
        };
        self.scope[local] = known;
        self.replace(local, rewrite);
    }
}

fn scope_of(term: &Term, local: Local) -> Option<&Term> {
    match &term.kind {
        TermKind::Bind(_, locals, body) if locals.contains(&local) => Some(body),
        _ => term.parts().find_map(|part| scope_of(part, local)),
    }
}

fn spell<'a>(
    spelt: &mut FxHashMap<(Value, &'a Sort), Option<usize>>,
    speller: Speller<'_>,
    machine: &mut Machine<'a>,
    value: Value,
    sort: &'a Sort,
) -> Option<usize> {
    *spelt.entry((value, sort)).or_insert_with(|| {
        // A part that was left out, or that has no notation, makes it no term.
        let text =
            Some(value).filter(|value| value.is_exact() && sort.is_known()).map(|value| machine.show(value, sort))?;
        (!text.contains(['…', '?'])).then(|| speller(&Constant::Shown(text), sort))?
    })
}
