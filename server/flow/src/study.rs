//! The questions that the refactorings ask of one system.

use crate::evaluator::{Evaluator, Proceed};
use crate::fold::{Constants, Folder, Interest, Mode};
use crate::influence::Parameter;
use crate::invariant::Invariant;
use crate::known::{MOST_VALUES, Values};
use fes_data::{
    Body, Expression, Formula, Local, Logic, Sort, Spec, Substitution, Term, TermKind, TypedSystem, Vocabulary,
};
use fes_eval::Value;
use rustc_hash::FxHashSet;

/// The most nodes that one action may make. Their text has some four bytes for each.
pub(crate) const MOST_NODES: usize = 4 << 20;

/// Constants are given by their numbers in the study.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fact {
    Constant(usize),
    /// It always equals this parameter of the same equation.
    Equal(usize),
}

/// Why a lawful action has no result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    TooMuchWork,
    TooLarge,
}

pub struct Study<'a> {
    pub(crate) evaluator: Evaluator<'a>,
    pub(crate) constants: Constants<'a>,
    vocabulary: Vocabulary<'a>,
    /// The nodes that may still be made.
    room: usize,
}

impl<'a> Study<'a> {
    /// It ends when `proceed` says no, or after a number of steps that grows in proportion with what it reads.
    pub fn new(spec: &'a Spec, proceed: Proceed<'a>) -> Self {
        let vocabulary = Vocabulary::of_data(&spec.functions, &spec.globals);
        Study {
            evaluator: Evaluator::new(spec, proceed),
            constants: Constants::default(),
            vocabulary,
            room: MOST_NODES,
        }
    }

    /// It holds whatever values the globs have. Nothing without an `init`, or if the study has ended.
    pub fn invariant(&mut self, system: &'a TypedSystem) -> Option<Invariant> {
        Invariant::find(&mut self.evaluator, system)
    }

    /// What can be written for a parameter wherever `init` reaches.
    pub fn fact(&mut self, system: &'a TypedSystem, invariant: &Invariant, parameter: Parameter) -> Option<Fact> {
        let (state, index) = (invariant.state(parameter.equation)?, parameter.index);
        let sort = &system.equations[parameter.equation].body.locals[index].sort;
        let constant = match state.values[index] {
            Values::Global(global) => {
                let term = Term::new(self.evaluator.spec.globals[global].sort.clone(), TermKind::Global(global));
                Some(self.constants.add(term.into()))
            }
            Values::One(value) => {
                let written = self.constants.of_value(&mut self.evaluator, value, sort);
                written.or_else(|| self.argument_with(system, parameter, value))
            }
            _ => None,
        };
        if constant.is_some() || !state.has_twin[index] {
            return constant.map(Fact::Constant);
        }
        let class = state.classes[index];
        (class..state.classes.len()).find(|&other| other != index && state.classes[other] == class).map(Fact::Equal)
    }

    /// For a value without a notation of its own: an argument without variables that has it.
    fn argument_with(&mut self, system: &'a TypedSystem, parameter: Parameter, value: Value) -> Option<usize> {
        for (_, body) in system.bodies() {
            for (_, instance) in body.formula.instances().filter(|(to, _)| *to == parameter.equation) {
                let argument = &instance.data()[parameter.index];
                if self.evaluator.is_stopped() {
                    return None;
                }
                if argument.free_locals().is_empty()
                    && Folder::new(&mut self.evaluator, &body.locals, Mode::Plain).known(argument).value()
                        == Some(value)
                {
                    return Some(self.constants.add(Expression::of_closed(argument, &body.locals)));
                }
            }
        }
        None
    }

    /// For people to read.
    pub fn show(&self, body: &Body, fact: Fact) -> String {
        match fact {
            Fact::Constant(number) => {
                let Expression { locals, term } = &self.constants.all[number];
                self.vocabulary.show(term, locals)
            }
            Fact::Equal(other) => body.locals[other].name.to_string(),
        }
    }

    /// What is left of a body, still with a variable for each constant. `prepare` says what is known.
    pub(crate) fn folded(
        &mut self,
        body: &'a Body,
        mode: Mode,
        interest: Option<&dyn Interest>,
        prepare: impl FnOnce(&mut Folder<'a, '_>),
    ) -> Result<(Formula, Vec<crate::fold::Call<'a>>), Obstacle> {
        let mut folder = Folder::new(&mut self.evaluator, &body.locals, mode);
        (folder.constants, folder.interest) = (Some(&mut self.constants), interest);
        prepare(&mut folder);
        let left = folder.formula(&body.formula).1.unwrap_or_else(|| body.formula.clone());
        let calls = folder.calls;
        if self.evaluator.is_stopped() { Err(Obstacle::TooMuchWork) } else { Ok((left, calls)) }
    }

    /// Puts the constants into what is left of a body.
    pub(crate) fn finished(&mut self, body: &Body, left: Formula) -> Result<Body, Obstacle> {
        let (mut locals, mut substitution, mut has_constants) = (body.locals.clone(), Substitution::default(), false);
        for local in left.free_locals().into_iter().filter(|&local| local >= body.locals.len()) {
            substitution.put(local, self.constants.all[local - body.locals.len()].placed(0, &mut locals));
            has_constants = true;
        }
        self.make_room(substitution.size_of(&left).saturating_sub(body.formula.size()))?;
        Ok(Body { locals, formula: if has_constants { left.substituted(&substitution) } else { left } })
    }

    pub(crate) fn make_room(&mut self, nodes: usize) -> Result<(), Obstacle> {
        self.room = self.room.checked_sub(nodes).ok_or(Obstacle::TooLarge)?;
        Ok(())
    }

    fn rewritten(
        &mut self,
        body: &'a Body,
        mode: Mode,
        prepare: impl FnOnce(&mut Folder<'a, '_>),
    ) -> Result<Body, Obstacle> {
        self.evaluator.allow_for(body.formula.size());
        let (left, _) = self.folded(body, mode, None, prepare)?;
        self.finished(body, left)
    }

    /// The right-hand side with a fact put for a parameter.
    pub fn inlined(
        &mut self,
        system: &'a TypedSystem,
        invariant: &Invariant,
        parameter: Parameter,
        fact: Fact,
    ) -> Result<Body, Obstacle> {
        let body = &system.equations[parameter.equation].body;
        self.rewritten(body, Mode::Plain, |folder| folder.put(invariant, parameter, fact))
    }

    /// The right-hand side with its closed terms evaluated.
    pub(crate) fn evaluated(&mut self, body: &'a Body) -> Result<Body, Obstacle> {
        self.rewritten(body, Mode::Closed, |_| {})
    }

    /// The right-hand side with an operand for each value of a quantified variable.
    pub fn written_out(&mut self, body: &'a Body, local: Local) -> Result<Body, Obstacle> {
        let values = self.of_sort(&body.locals[local].sort).ok_or(Obstacle::TooMuchWork)?;
        self.rewritten(body, Mode::Plain, |folder| folder.expanded = Some((local, values)))
    }

    /// The values of a small sort, each with its number, in the order of their constructors.
    pub(crate) fn of_sort(&mut self, sort: &'a Sort) -> Option<Vec<(Value, usize)>> {
        let mut values = self.evaluator.machine.all_values(sort, MOST_VALUES)?.to_vec();
        let mut seen = FxHashSet::default();
        values.retain(|&value| seen.insert(value));
        self.numbered(&values, sort)
    }

    pub(crate) fn reached(
        &mut self,
        system: &'a TypedSystem,
        invariant: &Invariant,
        parameter: Parameter,
    ) -> Option<Vec<(Value, usize)>> {
        let Values::Among(values) = &invariant.state(parameter.equation)?.values[parameter.index] else { return None };
        self.numbered(values, &system.equations[parameter.equation].body.locals[parameter.index].sort)
    }

    fn numbered(&mut self, values: &[Value], sort: &'a Sort) -> Option<Vec<(Value, usize)>> {
        let numbered =
            values.iter().map(|&value| Some((value, self.constants.of_value(&mut self.evaluator, value, sort)?)));
        numbered.collect::<Option<Vec<_>>>().filter(|values| !values.is_empty())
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
        Some(self.reached(system, invariant, parameter)?.len())
    }
}

impl Folder<'_, '_> {
    pub(crate) fn put(&mut self, invariant: &Invariant, parameter: Parameter, fact: Fact) {
        match (fact, invariant.state(parameter.equation)) {
            (Fact::Constant(number), Some(state)) => {
                self.put_constant(parameter.index, number, &state.values[parameter.index])
            }
            (Fact::Constant(number), None) => self.put_constant(parameter.index, number, &Values::Any),
            (Fact::Equal(other), _) => self.put_variable(parameter.index, other),
        }
    }
}
