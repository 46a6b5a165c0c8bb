//! Sorts, each stored once.

use super::Name;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort(pub u32);

/// A sort as the file writes it, and with its aliases resolved.
#[derive(Clone, Copy)]
pub struct Typed {
    pub written: Sort,
    pub normal: Sort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rank {
    Pos,
    Nat,
    Int,
    Real,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Container {
    List,
    FSet,
    Set,
    FBag,
    Bag,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Number(Rank),
    Bool,
    /// What mCRL2's inference left open, as the elements in `#[]`.
    Unknown,
    /// Not a sort of data.
    Formula,
    Named(Name),
    /// A `struct` that no alias names, by its number.
    Anonymous(u32),
    Container(Container, Sort),
    Function(Box<[Sort]>, Sort),
}

impl Sort {
    pub const POS: Sort = Rank::Pos.sort();
    pub const NAT: Sort = Rank::Nat.sort();
    pub const INT: Sort = Rank::Int.sort();
    pub const REAL: Sort = Rank::Real.sort();
    pub const BOOL: Sort = Sort(4);
    pub const UNKNOWN: Sort = Sort(5);
    pub const FORMULA: Sort = Sort(6);

    pub fn rank(self) -> Option<Rank> {
        Rank::ALL.get(self.0 as usize).copied()
    }
}

impl Rank {
    const ALL: [Rank; 4] = [Rank::Pos, Rank::Nat, Rank::Int, Rank::Real];

    pub const fn sort(self) -> Sort {
        Sort(self as u32)
    }
}

impl Container {
    pub fn widened(self) -> Container {
        match self {
            Container::FSet => Container::Set,
            Container::FBag => Container::Bag,
            other => other,
        }
    }
}

pub struct Sorts {
    pub shapes: IndexSet<Shape, FxBuildHasher>,
    is_known: Vec<bool>,
}

impl Default for Sorts {
    fn default() -> Self {
        let mut sorts = Sorts { shapes: IndexSet::default(), is_known: Vec::new() };
        for shape in Rank::ALL.map(Shape::Number).into_iter().chain([Shape::Bool, Shape::Unknown, Shape::Formula]) {
            sorts.intern(shape);
        }
        sorts
    }
}

impl Sorts {
    pub fn intern(&mut self, shape: Shape) -> Sort {
        let (index, is_new) = self.shapes.insert_full(shape);
        if is_new {
            self.is_known.push(match &self.shapes[index] {
                Shape::Unknown => false,
                Shape::Container(_, element) => self.is_known(*element),
                Shape::Function(domain, result) => domain.iter().chain([result]).all(|&part| self.is_known(part)),
                _ => true,
            });
        }
        Sort(index as u32)
    }

    pub fn is_known(&self, sort: Sort) -> bool {
        self.is_known[sort.0 as usize]
    }

    pub fn container(&self, sort: Sort) -> Option<(Container, Sort)> {
        match self.shapes[sort.0 as usize] {
            Shape::Container(container, element) => Some((container, element)),
            _ => None,
        }
    }

    pub fn function(&self, sort: Sort) -> Option<(&[Sort], Sort)> {
        match &self.shapes[sort.0 as usize] {
            Shape::Function(domain, result) => Some((domain, *result)),
            _ => None,
        }
    }

    /// Whether it is an `FSet` or an `FBag`.
    pub fn is_finite(&self, sort: Sort) -> bool {
        matches!(self.container(sort), Some((Container::FSet | Container::FBag, _)))
    }

    /// The `Set` for an `FSet`, the `Bag` for an `FBag`, and any other sort itself.
    pub fn widened(&mut self, sort: Sort) -> Sort {
        match self.container(sort) {
            Some((container, element)) => self.intern(Shape::Container(container.widened(), element)),
            None => sort,
        }
    }

    /// Whether conversions might turn a term of one sort into the other, as far as `depth` containers tell.
    pub fn resemble(&self, mut left: Sort, mut right: Sort, depth: usize) -> bool {
        for _ in 0..depth {
            match (&self.shapes[left.0 as usize], &self.shapes[right.0 as usize]) {
                (Shape::Container(a, x), Shape::Container(b, y)) if a.widened() == b.widened() => {
                    (left, right) = (*x, *y);
                }
                (Shape::Number(_), Shape::Number(_)) | (Shape::Function(..), Shape::Function(..)) => return true,
                (Shape::Unknown, _) => return true,
                _ => return left == right,
            }
        }
        true
    }
}
