//! Compiles right-hand sides: negations move into the data, and conditions come first.

use crate::lts::{Labels, Lts};
use crate::marks::{self, Mark};
use crate::unknown::Unknown;
use fes_data::{Body, Formula, FormulaKind, Term, TypedSystem};
use fes_eval::{Compiler, Expr, Index, Machine, Quantifier, Site, Value};
use fes_flow::Parameter;
use rustc_hash::FxHashMap;

/// In each of these, `decisive` is true for the disjunctive form and false for the conjunctive one.
pub(crate) enum Template {
    Data(Expr),
    /// The arguments are the frame's first `arity` slots, but for `changes`.
    Instance {
        definition: u32,
        arity: usize,
        changes: Box<[(usize, Expr)]>,
    },
    Undecided(Box<Unknown>),
    Junction {
        decisive: bool,
        operands: Box<[Operand]>,
        /// An operand is neutral unless this selects it.
        index: Option<Box<Index>>,
    },
    Remembered(Box<Remembered>),
    Quantify {
        decisive: bool,
        quantifier: Box<Quantifier>,
        body: Box<Template>,
    },
    Modal {
        decisive: bool,
        labels: Labels,
        body: Box<Template>,
    },
    /// Has the value of its first operand, and is never folded. Only tracing makes these.
    Noted {
        note: Note,
        operands: Box<[Template]>,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum Note {
    /// Of an instance, with its place among those of its variable.
    Occurrence(u32),
    /// Of what holds after a transition, and the instance of that transition's [`Mark`].
    Transition,
}

/// For each instance in a body, its variable and how often that is named before it.
type Ordinals = FxHashMap<*const Formula, (usize, u32)>;

pub(crate) fn ordinals(body: &Body) -> Ordinals {
    let (mut ordinals, mut counts) = (Ordinals::default(), FxHashMap::default());
    for (variable, formula) in body.formula.instances() {
        let count = counts.entry(variable).or_insert(0);
        ordinals.insert(formula, (variable, std::mem::replace(count, *count + 1)));
    }
    ordinals
}

pub(crate) struct Operand {
    /// The operand is neutral whenever this slot holds another exact value.
    pub guard: Option<(usize, Value)>,
    pub template: Template,
}

/// An operand whose results are kept by the values of the slots that they depend on.
pub(crate) struct Remembered {
    pub site: Site,
    /// The number of slots in scope. Those after them belong to quantifiers in the body.
    pub scope: usize,
    /// The positions in scope that some instance changes, in order.
    pub written: Box<[usize]>,
    pub body: Template,
}

/// The right-hand side of an equation, a goal, or a part of one that has states of its own.
pub(crate) struct Definition {
    pub template: Template,
    pub arity: usize,
    pub frame_size: usize,
    /// Whether more of its quantifiers could be written out.
    pub is_abridged: bool,
}

pub(crate) struct TemplateBuilder<'a> {
    system: &'a TypedSystem,
    idle: &'a [Parameter],
    lts: Option<&'a Lts>,
    /// The number of the first part.
    first_part: usize,
    /// Modalities within modalities, with their arities. Unfolded, they would take exponential time.
    parts: Vec<(Template, usize)>,
    widest_instance: usize,
    in_modality: bool,
    /// Nothing unless it is tracing.
    ordinals: Option<Ordinals>,
    /// See [`Compiler::allow_terms`].
    pub allowed_terms: usize,
}

impl<'a> TemplateBuilder<'a> {
    pub fn new(system: &'a TypedSystem, idle: &'a [Parameter], lts: Option<&'a Lts>, first_part: usize) -> Self {
        TemplateBuilder {
            system,
            idle,
            lts,
            first_part,
            parts: vec![],
            widest_instance: 0,
            in_modality: false,
            ordinals: None,
            allowed_terms: 0,
        }
    }

    /// Keeps the transitions and the place of each instance in `body`, and makes no parts.
    pub fn tracing(system: &'a TypedSystem, idle: &'a [Parameter], lts: Option<&'a Lts>, body: &Body) -> Self {
        TemplateBuilder { ordinals: Some(ordinals(body)), ..TemplateBuilder::new(system, idle, lts, 0) }
    }

    /// The definition of `body`, and those of its parts.
    pub fn define(
        mut self,
        machine: &mut Machine,
        body: &Body,
        arity: usize,
    ) -> (Definition, impl Iterator<Item = Definition> + use<>) {
        let mut compiler = Compiler::new(machine, &body.locals, arity);
        compiler.allow_terms(self.allowed_terms);
        let template = self.build(&mut compiler, &body.formula, true);
        // Parts have states, which compiling again would not find.
        let is_abridged = compiler.could_write_more() && self.lts.is_none();
        let frame_size = compiler.frame_size().max(self.widest_instance);
        let define = move |(template, arity)| Definition { template, arity, frame_size, is_abridged };
        (define((template, arity)), self.parts.into_iter().map(define))
    }

    fn build(&mut self, compiler: &mut Compiler, formula: &Formula, positive: bool) -> Template {
        let is_disjunctive =
            positive != matches!(&formula.kind, FormulaKind::And(_) | FormulaKind::Forall(..) | FormulaKind::Box(..));
        match &formula.kind {
            FormulaKind::Bool(value) => Template::Data(Expr::of_bool(*value == positive)),
            FormulaKind::Data(term) => Template::Data(compiler.condition(term, positive)),
            FormulaKind::Instance(equation, arguments) => {
                let ordinal = self.ordinals.as_ref().map(|ordinals| ordinals[&std::ptr::from_ref(formula)].1);
                match (Mark::of(&self.system.equations[*equation]), ordinal) {
                    (None, None) => self.instance(compiler, *equation, arguments),
                    (None, Some(ordinal)) => {
                        let operands = [self.instance(compiler, *equation, arguments)].into();
                        Template::Noted { note: Note::Occurrence(ordinal), operands }
                    }
                    (Some(mark), None) => Template::Data(Expr::of_bool(mark.value)),
                    (Some(mark), Some(_)) => {
                        self.transition(compiler, formula, Template::Data(Expr::of_bool(mark.value)))
                    }
                }
            }
            FormulaKind::Free(name, _) => Template::Undecided(Unknown::Free(name.to_string()).into()),
            FormulaKind::Real(_) => Template::Undecided(Unknown::Real.into()),
            FormulaKind::Not(operand) => self.build(compiler, operand, !positive),
            FormulaKind::And(operands) | FormulaKind::Or(operands) if self.ordinals.is_some() && positive => {
                self.traced_junction(compiler, is_disjunctive, operands)
            }
            FormulaKind::And(operands) | FormulaKind::Or(operands) => {
                let templates = operands.iter().map(|operand| self.build(compiler, operand, positive));
                Template::junction(is_disjunctive, templates)
            }
            FormulaKind::Implies(premise, conclusion) => {
                let sides = [(premise, !positive), (conclusion, positive)].into_iter();
                Template::junction(is_disjunctive, sides.map(|(f, sign)| self.build(compiler, f, sign)))
            }
            FormulaKind::Forall(locals, body) | FormulaKind::Exists(locals, body) => {
                let copies = compiler.quantify(locals, |inner| self.build(inner, body, positive));
                let quantified = |(quantifier, body)| Template::quantified(is_disjunctive, quantifier, body);
                Template::junction(is_disjunctive, copies.into_iter().map(quantified))
            }
            FormulaKind::Box(action, body) | FormulaKind::Diamond(action, body) => {
                let Some(lts) = self.lts else { return Template::Undecided(Unknown::Modality.into()) };
                let labels = lts.labels_of(action);
                if labels.is_empty() {
                    return Template::Data(Expr::of_bool(!is_disjunctive));
                }
                let is_nested = std::mem::replace(&mut self.in_modality, true);
                let (body, was_read) = compiler.noting_reads(|inner| self.build(inner, body, positive));
                self.in_modality = is_nested;
                let modal = Template::Modal { decisive: is_disjunctive, labels, body: body.into() };
                if is_nested && self.ordinals.is_none() { self.part(modal, &was_read) } else { modal }
            }
        }
    }

    fn traced_junction(&mut self, compiler: &mut Compiler, decisive: bool, mut operands: &[Formula]) -> Template {
        let mut templates = Vec::new();
        while let [first, rest @ ..] = operands {
            let is_neutral = |mark: &&Formula| Mark::value_of(self.system, mark) == Some(!decisive);
            let mark = rest.first().filter(is_neutral);
            match mark.and_then(|mark| marks::after_transition(self.system, compiler.locals, first, mark)) {
                Some(after) => {
                    let after = self.traced_junction(compiler, !decisive, after);
                    templates.push(self.transition(compiler, &rest[0], after));
                    operands = &rest[1..];
                }
                None => {
                    templates.push(self.build(compiler, first, true));
                    operands = rest;
                }
            }
        }
        Template::junction(decisive, templates.into_iter())
    }

    fn transition(&mut self, compiler: &mut Compiler, mark: &Formula, after: Template) -> Template {
        let FormulaKind::Instance(equation, arguments) = &mark.kind else { unreachable!("a mark is an instance") };
        Template::Noted {
            note: Note::Transition,
            operands: [after, self.instance(compiler, *equation, arguments)].into(),
        }
    }

    fn instance(&mut self, compiler: &mut Compiler, equation: usize, arguments: &[Term]) -> Template {
        let parameters = &self.system.equations[equation].body.locals;
        let values = arguments.iter().zip(parameters).enumerate().map(|(index, (argument, parameter))| {
            let is_idle = self.idle.binary_search(&Parameter { equation, index }).is_ok();
            if is_idle { Expr::of_bool(false) } else { compiler.argument(argument, &parameter.sort) }
        });
        let changes = values.enumerate().filter(|(slot, value)| value.as_slot() != Some(*slot));
        let arity = arguments.len();
        self.widest_instance = self.widest_instance.max(arity);
        Template::Instance { definition: equation as u32, arity, changes: changes.collect() }
    }

    /// The part's states leave out the slots that it does not read: those may hold anything.
    fn part(&mut self, template: Template, was_read: &[bool]) -> Template {
        let (definition, arity) = ((self.first_part + self.parts.len()) as u32, was_read.len());
        self.parts.push((template, arity));
        let changes = (0..arity).filter(|&slot| !was_read[slot]).map(|slot| (slot, Expr::of_bool(false)));
        Template::Instance { definition, arity, changes: changes.collect() }
    }
}

impl Template {
    fn junction(decisive: bool, parts: impl Iterator<Item = Template>) -> Template {
        let (mut conditions, mut operands) = (Vec::new(), Vec::with_capacity(parts.size_hint().0));
        let mut add = |operand: Operand| match operand.template {
            Template::Data(condition) => conditions.push(condition),
            _ => operands.push(operand),
        };
        for template in parts {
            match template {
                Template::Junction { decisive: theirs, operands, .. } if theirs == decisive => {
                    operands.into_iter().for_each(&mut add);
                }
                _ => add(Operand { guard: template.guard(!decisive), template }),
            }
        }
        let condition = Expr::junction(decisive, conditions);
        if operands.is_empty() || condition.as_bool() == Some(decisive) {
            return Template::Data(condition);
        }
        if condition.as_bool().is_none() {
            let guard = condition.guard(!decisive);
            operands.insert(0, Operand { guard, template: Template::Data(condition) });
        }
        match operands.len() {
            1 => operands.remove(0).template,
            _ => Template::Junction { decisive, operands: operands.into(), index: None },
        }
    }

    fn quantified(decisive: bool, quantifier: Option<Quantifier>, body: Template) -> Template {
        match (quantifier, body) {
            (quantifier, Template::Data(body)) => Template::Data(Expr::quantified(decisive, quantifier, body)),
            (None, body) => body,
            (Some(quantifier), body) => {
                Template::Quantify { decisive, quantifier: quantifier.into(), body: body.into() }
            }
        }
    }

    /// A slot and a value such that this is `result` whenever the slot holds another exact value.
    fn guard(&self, result: bool) -> Option<(usize, Value)> {
        match self {
            Template::Data(condition) => condition.guard(result),
            Template::Junction { decisive, operands, .. } if *decisive == result => operands[0].template.guard(result),
            Template::Quantify { quantifier, body, .. } => {
                body.guard(result).filter(|&(slot, _)| quantifier.is_outside(slot))
            }
            _ => None,
        }
    }
}
