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
