//! What evaluation needs to know of sorts: their constructors, sizes and values.

use crate::value::Kind;
use crate::{Machine, Value};
use fes_data::{Builtin, Container, Role, Sort, Spec, TermKind};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SortId(pub u32);

impl SortId {
    pub const UNKNOWN: SortId = SortId(0);
    pub const BOOL: SortId = SortId(1);
    pub const NAT: SortId = SortId(2);
    pub const REAL: SortId = SortId(3);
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
}

#[derive(Clone)]
pub(crate) struct Signature {
    /// Empty for a constant.
    pub domain: Rc<[SortId]>,
    pub result: SortId,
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
        for sort in [Sort::Unknown, Sort::Bool, Sort::Nat, Sort::Real] {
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
            if in_struct || function.role == Role::Constructor {
                constructors.entry(result).or_default().push(index);
            }
            let is_free = in_struct && !own_equality.contains(&result);
            sorts.signatures.push(Signature { domain, result, is_free });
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
        self.infos.push(Info { sort: sort.clone(), shape, size: None, values: None });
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
                _ if domain.len() > 1 => Size::Unsure,
                values => {
                    values.combine(self.size(domain[0]), |values, keys| values.saturating_pow(keys.min(64) as u32))
                }
            },
        };
        self.infos[id.0 as usize].size = Some(size);
        size
    }

    fn product(&mut self, sorts: &[SortId]) -> Size {
        let sizes = sorts.iter().map(|&sort| self.size(sort));
        sizes.fold(Size::Finite(1), |product, size| product.combine(size, u64::saturating_mul))
    }
}

/// The narrowest sort to which both widen.
pub(crate) fn widest(a: &Sort, b: &Sort) -> Sort {
    match (a, b) {
        (Sort::Container(first, a), Sort::Container(second, b)) => {
            let is_finite = matches!(first, Container::FSet | Container::FBag);
            Sort::Container(if is_finite { *second } else { *first }, Arc::new(widest(a, b)))
        }
        (_, Sort::Unknown) => a.clone(),
        (Sort::Unknown | Sort::Pos, _) | (Sort::Nat, Sort::Int) | (_, Sort::Real) => b.clone(),
        _ => a.clone(),
    }
}

impl Machine<'_> {
    /// All values of a sort that has at most `most`.
    pub(crate) fn values_of(&mut self, sort: SortId, most: u64) -> Option<Rc<[Value]>> {
        if self.sorts.size(sort) > Size::Finite(most) {
            return None;
        }
        if let Some(values) = &self.sorts.infos[sort.0 as usize].values {
            return Some(values.clone());
        }
        let mut values = Vec::new();
        match self.sorts.shape(sort).clone() {
            Shape::Named(constructors) => {
                for &constructor in constructors.iter() {
                    let fields = self.sorts.signatures[constructor].domain.clone();
                    for arguments in self.tuples_of(&fields)? {
                        values.push(self.call_with(constructor, &arguments));
                    }
                }
            }
            Shape::Table { domain, range } => {
                let keys = self.values_of(domain[0], u64::MAX)?;
                let base = self.some_value(sort)?;
                for results in self.tuples_of(&vec![range; keys.len()])? {
                    values.push(self.with_entries(base, keys.iter().copied().zip(results), sort));
                }
            }
            _ => values.extend([Value::FALSE, Value::TRUE]),
        }
        Some(self.sorts.infos[sort.0 as usize].values.insert(values.into()).clone())
    }

    pub(crate) fn tuples_of(&mut self, sorts: &[SortId]) -> Option<Vec<Vec<Value>>> {
        sorts.iter().try_fold(vec![vec![]], |tuples: Vec<Vec<Value>>, &sort| {
            let values = self.values_of(sort, u64::MAX)?;
            let extend =
                |tuple: &Vec<Value>| -> Vec<_> { values.iter().map(|value| [tuple, &[*value][..]].concat()).collect() };
            Some(tuples.iter().flat_map(extend).collect())
        })
    }

    /// Always the same value of a sort.
    pub(crate) fn some_value(&mut self, sort: SortId) -> Option<Value> {
        self.value_avoiding(sort, &mut Vec::new())
    }

    fn value_avoiding(&mut self, sort: SortId, enclosing: &mut Vec<SortId>) -> Option<Value> {
        match self.sorts.shape(sort).clone() {
            Shape::Unknown => None,
            Shape::Bool => Some(Value::FALSE),
            Shape::Integer(Some(1)) => Some(Value::ONE),
            Shape::Integer(_) | Shape::Real => Some(Value::ZERO),
            Shape::List(_) => Some(Value::NIL),
            Shape::Table { range, .. } => {
                self.value_avoiding(range, enclosing).map(|result| self.constant_function(result))
            }
            Shape::Named(_) if enclosing.contains(&sort) || !self.may_recurse() => None,
            Shape::Named(constructors) => {
                let mut constructors = constructors.to_vec();
                constructors.sort_by_key(|&index| !self.sorts.signatures[index].domain.is_empty());
                enclosing.push(sort);
                let found = constructors.into_iter().find_map(|constructor| {
                    let fields = self.sorts.signatures[constructor].domain.clone();
                    let values = fields.iter().map(|&field| self.value_avoiding(field, enclosing));
                    let arguments: Vec<Value> = values.collect::<Option<_>>()?;
                    Some(self.call_with(constructor, &arguments))
                });
                enclosing.pop();
                found
            }
        }
    }

    /// Whether a closed value of a sort to which `sort` widens is in `sort`, if that can be told.
    pub(crate) fn fits(&mut self, value: Value, sort: SortId) -> Option<bool> {
        let parts = match self.sorts.shape(sort) {
            &Shape::Integer(least) => {
                let number = self.as_number(value)?;
                return Some(number.is_int() && least.is_none_or(|least| number >= least.into()));
            }
            Shape::List(_) => self.elements(value).ok()?,
            Shape::Table { .. } if matches!(self.sorts.sort(sort), Sort::Container(..)) => {
                self.finite_entries(value)?.into_iter().map(|(key, _)| key).collect()
            }
            _ => return (self.store.kind(value) != Kind::Opaque).then_some(true),
        };
        let element = self.sorts.element(sort);
        parts.into_iter().try_fold(true, |all, part| Some(all && self.fits(part, element)?))
    }
}
