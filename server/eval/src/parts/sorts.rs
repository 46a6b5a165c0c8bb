//! What evaluation needs to know of sorts: their constructors, sizes and values.

use crate::parts::value::Value;
use fes_data::{Builtin, Container, Role, Sort, Spec, Term, TermKind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SortId(pub u32);

impl SortId {
    pub const UNKNOWN: SortId = SortId(0);
    pub const BOOL: SortId = SortId(1);
    pub const NAT: SortId = SortId(2);
    pub const REAL: SortId = SortId(3);
    pub const INT: SortId = SortId(4);
    pub const POS: SortId = SortId(5);

    /// The integers from 0 or from 1, or else all of them.
    pub fn with_least(least: i64) -> SortId {
        match least {
            0 => SortId::NAT,
            1 => SortId::POS,
            _ => SortId::INT,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Unknown,
    Bool,
    /// With its least value, unless it is `Int`.
    Integer(Option<i64>),
    Real,
    /// With its constructors.
    Named(Rc<[usize]>),
    List(SortId),
    /// A function; or a set or a bag, which are functions to `Bool` and to `Nat`.
    Table {
        domain: Rc<[SortId]>,
        range: SortId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Size {
    /// At most this many values, which can be listed. The count saturates.
    Finite(u64),
    Unsure,
    Infinite,
}

impl Size {
    fn combine(self, other: Size, operation: impl Fn(u64, u64) -> u64) -> Size {
        match (self, other) {
            (Size::Finite(a), Size::Finite(b)) => Size::Finite(operation(a, b)),
            _ => self.max(other),
        }
    }
}

struct Info {
    sort: Sort,
    shape: Shape,
    size: Option<Size>,
    values: Option<Rc<[Value]>>,
    holds_functions: Option<bool>,
}

#[derive(Clone)]
pub(crate) struct Signature {
    /// Empty for a constant.
    pub domain: Rc<[SortId]>,
    pub result: SortId,
    pub is_constructor: bool,
    /// Whether it constructs values that equal no others.
    pub is_free: bool,
}

pub(crate) struct Sorts {
    ids: FxHashMap<Sort, SortId>,
    infos: Vec<Info>,
    pub signatures: Vec<Signature>,
}

impl Sorts {
    pub fn new(spec: &Spec) -> Self {
        let mut sorts = Sorts { ids: FxHashMap::default(), infos: vec![], signatures: vec![] };
        for sort in [Sort::Unknown, Sort::Bool, Sort::Nat, Sort::Real, Sort::Int, Sort::Pos] {
            sorts.id(&sort);
        }
        let own_equality: Vec<SortId> = (spec.rules.iter())
            .filter_map(|rule| match &rule.left.kind {
                TermKind::Builtin(Builtin::Equal, operands) => Some(sorts.id(&operands[0].sort)),
                _ => None,
            })
            .collect();
        let mut constructors: FxHashMap<SortId, Vec<usize>> = FxHashMap::default();
        for (index, function) in spec.functions.iter().enumerate() {
            let (domain, result) = match &function.sort {
                Sort::Function(domain, result) => (&domain[..], &**result),
                constant => (&[][..], constant),
            };
            let (domain, result) = (domain.iter().map(|s| sorts.id(s)).collect(), sorts.id(result));
            let in_struct = function.role == Role::StructConstructor;
            let is_constructor = in_struct || function.role == Role::Constructor;
            if is_constructor {
                constructors.entry(result).or_default().push(index);
            }
            let is_free = in_struct && !own_equality.contains(&result);
            sorts.signatures.push(Signature { domain, result, is_constructor, is_free });
        }
        for (sort, list) in constructors {
            if let Shape::Named(known) = &mut sorts.infos[sort.0 as usize].shape {
                *known = list.into();
            }
        }
        sorts
    }

    pub fn id(&mut self, sort: &Sort) -> SortId {
        if let Some(&id) = self.ids.get(sort) {
            return id;
        }
        let shape = match sort {
            Sort::Unknown => Shape::Unknown,
            Sort::Bool => Shape::Bool,
            Sort::Pos => Shape::Integer(Some(1)),
            Sort::Nat => Shape::Integer(Some(0)),
            Sort::Int => Shape::Integer(None),
            Sort::Real => Shape::Real,
            Sort::Named(_) => Shape::Named([].into()),
            Sort::Container(Container::List, element) => Shape::List(self.id(element)),
            Sort::Container(container, element) => {
                let is_set = matches!(container, Container::Set | Container::FSet);
                let range = if is_set { SortId::BOOL } else { SortId::NAT };
                Shape::Table { domain: [self.id(element)].into(), range }
            }
            Sort::Function(domain, result) => {
                let domain = domain.iter().map(|sort| self.id(sort)).collect();
                Shape::Table { domain, range: self.id(result) }
            }
        };
        let id = SortId(self.infos.len() as u32);
        self.infos.push(Info { sort: sort.clone(), shape, size: None, values: None, holds_functions: None });
        self.ids.insert(sort.clone(), id);
        id
    }

    pub fn sort(&self, id: SortId) -> &Sort {
        &self.infos[id.0 as usize].sort
    }

    #[inline]
    pub fn shape(&self, id: SortId) -> &Shape {
        &self.infos[id.0 as usize].shape
    }

    pub fn is_number(&self, id: SortId) -> bool {
        matches!(self.shape(id), Shape::Integer(_) | Shape::Real)
    }

    /// The sort of a list's elements, or of a table's keys.
    pub fn element(&self, id: SortId) -> SortId {
        match self.shape(id) {
            Shape::List(element) => *element,
            Shape::Table { domain, .. } => domain[0],
            _ => SortId::UNKNOWN,
        }
    }

    /// The sort of a table's values.
    pub fn range(&self, id: SortId) -> SortId {
        if let Shape::Table { range, .. } = self.shape(id) { *range } else { SortId::UNKNOWN }
    }

    pub fn size(&mut self, id: SortId) -> Size {
        if let Some(size) = self.infos[id.0 as usize].size {
            return size;
        }
        let size = match self.shape(id).clone() {
            Shape::Unknown => Size::Unsure,
            Shape::Bool => Size::Finite(2),
            Shape::Integer(_) | Shape::Real | Shape::List(_) => Size::Infinite,
            Shape::Named(constructors) if constructors.is_empty() => Size::Unsure,
            Shape::Named(constructors) => {
                let is_free = constructors.iter().all(|&index| self.signatures[index].is_free);
                let most = if is_free { Size::Infinite } else { Size::Unsure };
                // This is what a sort that contains itself finds.
                self.infos[id.0 as usize].size = Some(most);
                constructors.iter().fold(Size::Finite(0), |sum, &index| {
                    let fields = self.product(&self.signatures[index].domain.clone());
                    sum.combine(fields, u64::saturating_add).min(most)
                })
            }
            Shape::Table { domain, range } => match self.size(range) {
                Size::Finite(..2) | Size::Unsure => Size::Unsure,
                values => {
                    values.combine(self.product(&domain), |values, keys| values.saturating_pow(keys.min(64) as u32))
                }
            },
        };
        self.infos[id.0 as usize].size = Some(size);
        size
    }

    /// The place for all values of a sort, once they are listed.
    pub fn listed(&mut self, id: SortId) -> &mut Option<Rc<[Value]>> {
        &mut self.infos[id.0 as usize].values
    }

    /// `A -> B -> C` for `A # B -> C`. Nothing for any other sort.
    pub fn curried(&mut self, id: SortId) -> Option<SortId> {
        let (domain, result) = self.sort(id).as_function().filter(|(domain, _)| domain.len() > 1)?;
        let taking = |result: Sort, argument: &Sort| Sort::Function([argument.clone()].into(), Arc::new(result));
        Some(self.id(&domain.iter().rev().fold(result.clone(), taking)))
    }

    /// Whether a value of this sort may be or hold a function, or an infinite set or bag.
    pub fn holds_functions(&mut self, id: SortId) -> bool {
        if let Some(known) = self.infos[id.0 as usize].holds_functions {
            return known;
        }
        let (mut pending, mut seen, mut found) = (vec![id], FxHashSet::default(), false);
        while let Some(part) = pending.pop() {
            match self.shape(part) {
                _ if !seen.insert(part) => {}
                Shape::Named(constructors) => {
                    pending.extend(constructors.iter().flat_map(|&index| self.signatures[index].domain.iter()));
                }
                Shape::List(element) => pending.push(*element),
                Shape::Table { .. } => {
                    found |= !matches!(self.sort(part), Sort::Container(Container::FSet | Container::FBag, _))
                }
                _ => {}
            }
        }
        *self.infos[id.0 as usize].holds_functions.insert(found)
    }

    pub fn product(&mut self, sorts: &[SortId]) -> Size {
        let sizes = sorts.iter().map(|&sort| self.size(sort));
        sizes.fold(Size::Finite(1), |product, size| product.combine(size, u64::saturating_mul))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Operation {
    pub builtin: Builtin,
    /// The sort that tells the overloads apart: that of the container, if there is one.
    pub sort: SortId,
}

impl Sorts {
    /// Tells overloads apart by the widest sort of the container or the numbers involved.
    pub(crate) fn operation(&mut self, builtin: Builtin, operands: &[Term]) -> Operation {
        let (first, last) = (&operands[0].sort, &operands[operands.len() - 1].sort);
        let widest = |a: &Sort, b: &Sort| a.join(b).unwrap_or_else(|| a.clone());
        let holding = |container: &Sort, element: &Sort| match container {
            Sort::Container(kind, own) => Sort::Container(*kind, Arc::new(widest(own, element))),
            _ => Sort::Container(Container::List, Arc::new(element.clone())),
        };
        let sort = match builtin {
            Builtin::In | Builtin::Count | Builtin::Cons => holding(last, first),
            Builtin::Snoc => holding(first, last),
            Builtin::ElementAt | Builtin::Update => first.clone(),
            _ => widest(first, last),
        };
        let id = self.id(&sort);
        // A total operation means the same in all sorts of numbers.
        let keeps_sort = matches!(builtin, Builtin::Equal | Builtin::NotEqual | Builtin::Divide | Builtin::Convert);
        Operation { builtin, sort: if self.is_number(id) && !keeps_sort { SortId::REAL } else { id } }
    }
}
