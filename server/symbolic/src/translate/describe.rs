//! Records how the parts of a value are written.

use super::layout::{Layout, Shape, Variant};
use super::translator::Translator;
use crate::logic::{Expr, Kind};
use crate::names::Name;
use fes_data::{Builtin, Role, Sort, Term};

impl Translator<'_, '_> {
    /// `whole` is the term for all of the value.
    pub(super) fn describe(&mut self, parts: &[Expr], sort: &Sort, whole: &Term) {
        let layout = self.layouts.of(sort);
        let (term, variants) = match &layout.shape {
            Shape::Scalar => (whole.clone(), Vec::new()),
            Shape::Code => (self.spoken_of("code", whole), Vec::new()),
            Shape::List(_) => {
                let code = self.spoken_of("code", whole);
                self.names.leaves.insert(parts[1].clone(), code.into());
                (Term::builtin(Builtin::Size, Sort::Nat, [whole.clone()]), Vec::new())
            }
            Shape::Struct(variants) if variants.len() == 1 => return self.describe_fields(parts, &variants[0], whole),
            Shape::Struct(variants) => {
                self.note_struct(parts, &layout, variants);
                variants.iter().for_each(|variant| self.describe_fields(parts, variant, whole));
                (
                    self.spoken_of("variant", whole),
                    variants.iter().map(|variant| self.test(variant, sort, whole)).collect(),
                )
            }
        };
        self.names.leaves.insert(parts[0].clone(), Name { term, variants, least: layout.ranges[0].low });
    }

    fn spoken_of(&mut self, word: &str, whole: &Term) -> Term {
        self.names.word(word, Sort::Unknown).applied_to(vec![whole.clone()])
    }

    fn note_struct(&mut self, parts: &[Expr], layout: &Layout, variants: &[Variant]) {
        let any_value = |at: usize| match layout.ranges[at] {
            range if range.kind == Kind::Bool => Expr::truth(false),
            range => Expr::number(range.low.unwrap_or(0)),
        };
        let fields = |variant: &Variant| {
            variant
                .fields
                .iter()
                .flat_map(|field| field.parts.clone())
                .map(|at| (parts[at].clone(), any_value(at)))
                .collect()
        };
        if self.names.structs.iter().all(|(index, _)| *index != parts[0]) {
            self.names.structs.push((parts[0].clone(), variants.iter().map(fields).collect()));
        }
    }

    fn test(&self, variant: &Variant, sort: &Sort, whole: &Term) -> Option<Term> {
        if self.spec.functions[variant.constructor].sort == *sort {
            return Some(Term::builtin(
                Builtin::Equal,
                Sort::Bool,
                [whole.clone(), self.names.function(variant.constructor)],
            ));
        }
        let recogniser =
            self.spec.functions.iter().position(|known| known.role == Role::Recogniser(variant.constructor))?;
        self.is_unambiguous(recogniser).then(|| self.names.function(recogniser).applied_to(vec![whole.clone()]))
    }

    fn describe_fields(&mut self, parts: &[Expr], variant: &Variant, whole: &Term) {
        for (position, field) in variant.fields.iter().enumerate() {
            let selects = |role: &Role| match role {
                Role::Projection(fields) => {
                    fields.iter().find(|own| own.0 == variant.constructor).is_some_and(|own| own.1 == position)
                }
                _ => false,
            };
            let term = match self.spec.functions.iter().position(|known| selects(&known.role)) {
                Some(own) if self.is_unambiguous(own) => self.names.function(own).applied_to(vec![whole.clone()]),
                Some(own) => self.spoken_of(&self.spec.functions[own].name, whole),
                None => self.spoken_of(&format!("field{}", position + 1), whole),
            };
            self.describe(
                &parts[field.parts.clone()],
                if field.is_packed { &Sort::Unknown } else { &field.sort },
                &term,
            );
        }
    }

    /// Whether no other function of its name takes the same arguments.
    fn is_unambiguous(&self, index: usize) -> bool {
        let (functions, own) = (&self.spec.functions, &self.spec.functions[index]);
        let namesakes =
            functions.iter().filter(|other| other.name == own.name).filter_map(|other| other.sort.as_function());
        namesakes.filter(|(domain, _)| own.sort.as_function().is_some_and(|(own, _)| own == *domain)).count() == 1
    }
}
