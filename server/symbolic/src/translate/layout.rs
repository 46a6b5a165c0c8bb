//! The parts in which the values of each sort are held.
//!
//! A *code* is an integer that stands for a value by some unknown rule. Every value has one, and may have several.

use crate::logic::{Kind, Range};
use fes_data::{Container, Role, Sort, Spec};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// A field with more parts than this is held as a code.
const WIDEST_FIELD: usize = 64;

const CODE: Range = Range::all(Kind::Int);
const NATURAL: Range = Range { low: Some(0), ..CODE };

pub(super) struct Field {
    pub sort: Sort,
    pub parts: std::ops::Range<usize>,
    /// Whether it is held as one code, as a recursive field must be.
    pub is_packed: bool,
}

pub(super) struct Variant {
    pub constructor: usize,
    pub fields: Vec<Field>,
}

pub(super) enum Shape {
    /// A number or a truth value.
    Scalar,
    /// The index of the variant, and then the fields of all variants. Those of the others mean nothing.
    /// With a single variant there is no index.
    Struct(Vec<Variant>),
    /// The length, and a code among the lists of that length. It has the sort of the elements.
    List(Sort),
    Code,
}

pub(super) struct Layout {
    pub shape: Shape,
    pub ranges: Vec<Range>,
}

pub(super) struct Layouts<'a> {
    /// For each sort that has only the constructors of a struct: those, with their domains.
    structs: FxHashMap<&'a Sort, Vec<(usize, &'a [Sort])>>,
    known: FxHashMap<Sort, Rc<Layout>>,
}

impl<'a> Layouts<'a> {
    pub fn new(spec: &'a Spec) -> Self {
        let (mut structs, mut free) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for (index, function) in spec.functions.iter().enumerate() {
            let (domain, result) = function.sort.as_function().unwrap_or((&[], &function.sort));
            match function.role {
                Role::StructConstructor => structs.entry(result).or_default().push((index, domain)),
                Role::Constructor => free.push(result),
                _ => {}
            }
        }
        structs.retain(|sort, _| !free.contains(sort));
        Layouts { structs, known: FxHashMap::default() }
    }

    pub fn of(&mut self, sort: &Sort) -> Rc<Layout> {
        if let Some(layout) = self.known.get(sort) {
            return layout.clone();
        }
        let scalar = |range| Layout { shape: Shape::Scalar, ranges: vec![range] };
        let layout = Rc::new(match sort {
            Sort::Bool => scalar(Range::all(Kind::Bool)),
            Sort::Pos => scalar(Range { low: Some(1), ..CODE }),
            Sort::Nat => scalar(NATURAL),
            Sort::Int => scalar(CODE),
            Sort::Real => scalar(Range::all(Kind::Real)),
            Sort::Container(Container::List, element) => {
                Layout { shape: Shape::List((**element).clone()), ranges: vec![NATURAL, CODE] }
            }
            _ if self.structs.contains_key(sort) => self.of_struct(sort),
            _ => Layout { shape: Shape::Code, ranges: vec![CODE] },
        });
        self.known.insert(sort.clone(), layout.clone());
        layout
    }

    fn of_struct(&mut self, sort: &Sort) -> Layout {
        let constructors = self.structs[sort].clone();
        let index = Range { high: Some(constructors.len() - 1), ..NATURAL };
        let mut ranges = if constructors.len() > 1 { vec![index] } else { Vec::new() };
        let mut variants = Vec::new();
        for (constructor, domain) in constructors {
            let mut fields = Vec::new();
            for own in domain {
                let inner = (!self.contains(own, sort)).then(|| self.of(own));
                let inner = inner.filter(|inner| inner.ranges.len() <= WIDEST_FIELD);
                let start = ranges.len();
                ranges.extend(inner.as_ref().map_or(&[CODE][..], |inner| &inner.ranges));
                fields.push(Field { sort: own.clone(), parts: start..ranges.len(), is_packed: inner.is_none() });
            }
            variants.push(Variant { constructor, fields });
        }
        Layout { shape: Shape::Struct(variants), ranges }
    }

    /// Whether `outer` is `inner`, or a struct with that among its fields, at any depth.
    fn contains(&self, outer: &Sort, inner: &Sort) -> bool {
        let (mut pending, mut seen) = (vec![outer], FxHashSet::default());
        while let Some(sort) = pending.pop() {
            if seen.insert(sort) {
                pending.extend(self.structs.get(sort).into_iter().flatten().flat_map(|(_, domain)| *domain));
            }
        }
        seen.contains(inner)
    }
}
