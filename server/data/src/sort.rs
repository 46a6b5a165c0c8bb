//! Sorts, with aliases resolved, and the order in which they widen.

use smol_str::SmolStr;
use std::fmt;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Container {
    List,
    Set,
    Bag,
    FSet,
    FBag,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// Not determined, as the elements of `[]` in `#[]`. It fits every sort.
    Unknown,
    Bool,
    Pos,
    Nat,
    Int,
    Real,
    /// A declared sort or a struct.
    Named(SmolStr),
    Container(Container, Arc<Sort>),
    Function(Arc<[Sort]>, Arc<Sort>),
}

impl Container {
    /// Whether a value of this kind may stand for one of `other`, the elements aside.
    pub(crate) fn widens_to(self, other: Container) -> bool {
        self == other || matches!((self, other), (Container::FSet, Container::Set) | (Container::FBag, Container::Bag))
    }

    pub(crate) fn of(self, element: Sort) -> Sort {
        Sort::Container(self, Arc::new(element))
    }
}

impl Sort {
    pub(crate) fn function(domain: impl Into<Arc<[Sort]>>, result: Sort) -> Sort {
        Sort::Function(domain.into(), Arc::new(result))
    }

    /// The place of a number sort in Pos, Nat, Int, Real.
    pub fn number_rank(&self) -> Option<usize> {
        [Sort::Pos, Sort::Nat, Sort::Int, Sort::Real].iter().position(|sort| sort == self)
    }

    /// The domain and result of a function sort.
    pub fn as_function(&self) -> Option<(&[Sort], &Sort)> {
        match self {
            Sort::Function(domain, result) => Some((domain, result)),
            _ => None,
        }
    }

    /// Whether no part is unknown.
    pub fn is_known(&self) -> bool {
        *self != Sort::Unknown && self.parts().all(Sort::is_known)
    }

    /// This sort with `stand_in` for the unknown elements of its containers, or for itself.
    #[must_use]
    pub fn filled(&self, stand_in: &Sort) -> Sort {
        match self {
            Sort::Unknown => stand_in.clone(),
            Sort::Container(container, element) => container.of(element.filled(stand_in)),
            known => known.clone(),
        }
    }

    /// The sorts that this one is directly made of.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Sort> {
        let (domain, last) = match self {
            Sort::Container(_, element) => (&[][..], Some(&**element)),
            Sort::Function(domain, result) => (&**domain, Some(&**result)),
            _ => (&[][..], None),
        };
        domain.iter().chain(last)
    }

    /// Whether the two are equal wherever both are known.
    pub(crate) fn matches(&self, other: &Sort) -> bool {
        let parts_match = || self.parts().zip(other.parts()).all(|(a, b)| a.matches(b));
        match (self, other) {
            (Sort::Unknown, _) | (_, Sort::Unknown) => true,
            (Sort::Container(a, _), Sort::Container(b, _)) => a == b && parts_match(),
            (Sort::Function(a, _), Sort::Function(b, _)) => a.len() == b.len() && parts_match(),
            _ => self == other,
        }
    }

    /// Whether a value of this sort may stand where `needed` is.
    pub(crate) fn converts_to(&self, needed: &Sort) -> bool {
        match (self, needed) {
            (Sort::Container(from, a), Sort::Container(to, b)) => from.widens_to(*to) && a.matches(b),
            _ => self.matches(needed) || self.number_rank().is_some_and(|rank| Some(rank) <= needed.number_rank()),
        }
    }

    /// Whether an expression of this sort may be readable as `needed`: `[1]` is as a `List(Nat)`,
    /// but a variable of sort `List(Pos)` is not.
    pub fn widens_to(&self, needed: &Sort) -> bool {
        match (self, needed) {
            (Sort::Container(from, a), Sort::Container(to, b)) => from.widens_to(*to) && a.widens_to(b),
            _ => self.converts_to(needed),
        }
    }

    /// The narrowest sort that both widen to.
    pub fn join(&self, other: &Sort) -> Option<Sort> {
        match (self, other) {
            (Sort::Unknown, known) | (known, Sort::Unknown) => Some(known.clone()),
            (Sort::Container(a, left), Sort::Container(b, right)) => {
                let wider = if a.widens_to(*b) { b } else { b.widens_to(*a).then_some(a)? };
                Some(wider.of(left.join(right)?))
            }
            (Sort::Function(domain, left), Sort::Function(_, right)) if self.matches(other) => {
                Some(Sort::function(domain.clone(), left.join(right)?))
            }
            _ if self.converts_to(other) => Some(other.clone()),
            _ => other.converts_to(self).then(|| self.clone()),
        }
    }

    /// This sort with its unknown parts taken from another of the same shape.
    pub(crate) fn refined_by(&self, other: &Sort) -> Sort {
        match (self, other) {
            (Sort::Unknown, _) => other.clone(),
            (Sort::Container(container, a), Sort::Container(_, b)) => container.of(a.refined_by(b)),
            (Sort::Function(domain, a), Sort::Function(_, b)) => Sort::function(domain.clone(), a.refined_by(b)),
            _ => self.clone(),
        }
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Sort::Unknown => f.write_str("_"),
            Sort::Named(name) => f.write_str(name),
            Sort::Container(container, element) => write!(f, "{container:?}({element})"),
            Sort::Function(domain, result) => {
                for (index, sort) in domain.iter().enumerate() {
                    let separator = if index == 0 { "" } else { " # " };
                    match sort {
                        Sort::Function(..) => write!(f, "{separator}({sort})")?,
                        _ => write!(f, "{separator}{sort}")?,
                    }
                }
                write!(f, " -> {result}")
            }
            basic => write!(f, "{basic:?}"),
        }
    }
}
