//! Expressions and formulas, each after its parts.

use super::{Container, Name, Rank, Shape, Sort, Sorts, Typed};
use dashu_int::UBig;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expr(pub u32);

/// mCRL2 tells variables apart by name and sort, and so it does functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function(pub u32);

/// A list of declared variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variables(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Variable(Variable),
    Function(Function),
    /// An index in [`Exprs::numbers`].
    Number(u32),
    Truth(bool),
    /// A conversion that loses nothing: of a number, or of a finite set or bag.
    Widen,
    Empty,
    /// An enumeration: its first element, in a bag its count, and the `Item` or `Empty` that follows.
    Item,
    /// A built-in function or operator on data, or a connective of formulas.
    Operator(&'static str),
    Update,
    /// The function, then its arguments.
    Apply,
    /// A quantifier or `lambda`.
    Binder(&'static str, Variables),
    Comprehension(Variables),
    /// The body, then the definitions.
    Where(Variables),
    /// A predicate variable, with `Arguments` if it has any.
    Instance(Name),
    /// An argument, and the further `Arguments` if there are any.
    Arguments,
    /// A formula and the factor that it is multiplied by.
    Scale {
        factor_first: bool,
    },
}

struct Node {
    kind: Kind,
    sort: Sort,
    /// Where its parts end in [`Exprs::parts`].
    end: u32,
    is_hollow: bool,
}

#[derive(Default)]
pub struct Exprs {
    pub sorts: Sorts,
    pub numbers: Vec<UBig>,
    /// The variables that the reader makes up have no name.
    pub variables: Vec<(Option<Name>, Typed)>,
    pub functions: IndexSet<(Name, Sort), FxBuildHasher>,
    pub lists: Vec<Vec<Variable>>,
    nodes: Vec<Node>,
    parts: Vec<Expr>,
    /// By name, or by the position of a made-up variable in its list.
    variable_nodes: FxHashMap<(Result<Name, usize>, Sort), Expr>,
}

impl Exprs {
    pub fn all(&self) -> impl DoubleEndedIterator<Item = Expr> + ExactSizeIterator + use<> {
        (0..self.nodes.len() as u32).map(Expr)
    }

    pub fn kind(&self, expr: Expr) -> Kind {
        self.nodes[expr.0 as usize].kind
    }

    pub fn sort(&self, expr: Expr) -> Sort {
        self.nodes[expr.0 as usize].sort
    }

    pub fn parts(&self, expr: Expr) -> &[Expr] {
        let start = expr.0.checked_sub(1).map_or(0, |previous| self.nodes[previous as usize].end);
        &self.parts[start as usize..self.nodes[expr.0 as usize].end as usize]
    }

    /// Whether it is an enumeration that is empty or holds an empty one, whose text leaves the sort open.
    pub fn is_hollow(&self, expr: Expr) -> bool {
        self.nodes[expr.0 as usize].is_hollow
    }

    /// For each expression, whether it is a root or occurs in one.
    pub fn reached(&self, roots: impl IntoIterator<Item = Expr>) -> Vec<bool> {
        let mut reached = vec![false; self.nodes.len()];
        roots.into_iter().for_each(|root| reached[root.0 as usize] = true);
        for expr in self.all().rev() {
            if reached[expr.0 as usize] {
                self.parts(expr).iter().for_each(|part| reached[part.0 as usize] = true);
            }
        }
        reached
    }

    pub fn list(&self, variables: Variables) -> &[Variable] {
        &self.lists[variables.0 as usize]
    }

    pub fn add(&mut self, kind: Kind, sort: Sort, parts: &[Expr]) -> Expr {
        let is_hollow = match (kind, parts) {
            (Kind::Empty, _) => true,
            (Kind::Widen, &[inner]) => self.is_hollow(inner),
            (Kind::Item, &[first, .., rest]) => {
                self.is_hollow(first) || self.kind(rest) == Kind::Item && self.is_hollow(rest)
            }
            _ => false,
        };
        self.parts.extend(parts);
        self.nodes.push(Node { kind, sort, end: self.parts.len() as u32, is_hollow });
        Expr(self.nodes.len() as u32 - 1)
    }

    pub fn add_list(&mut self, variables: Vec<Variable>) -> Variables {
        self.lists.push(variables);
        Variables(self.lists.len() as u32 - 1)
    }

    pub fn variable(&mut self, name: Name, sort: Typed) -> Expr {
        self.intern_variable(Ok(name), sort)
    }

    /// A variable that differs from all those of the file.
    pub fn made_up_variable(&mut self, position: usize, sort: Sort) -> Expr {
        self.intern_variable(Err(position), Typed { written: sort, normal: sort })
    }

    fn intern_variable(&mut self, key: Result<Name, usize>, sort: Typed) -> Expr {
        if let Some(&expr) = self.variable_nodes.get(&(key, sort.normal)) {
            return expr;
        }
        self.variables.push((key.ok(), sort));
        let expr = self.add(Kind::Variable(Variable(self.variables.len() as u32 - 1)), sort.normal, &[]);
        self.variable_nodes.insert((key, sort.normal), expr);
        expr
    }

    pub fn as_variable(&self, expr: Expr) -> Option<Variable> {
        match self.kind(expr) {
            Kind::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    pub fn truth(&mut self, value: bool) -> Expr {
        self.add(Kind::Truth(value), Sort::BOOL, &[])
    }

    pub fn number(&mut self, value: UBig) -> Expr {
        let sort = if value.is_zero() { Sort::NAT } else { Sort::POS };
        self.numbers.push(value);
        self.add(Kind::Number(self.numbers.len() as u32 - 1), sort, &[])
    }

    pub fn as_number(&self, expr: Expr) -> Option<&UBig> {
        match self.kind(self.bare(expr)) {
            Kind::Number(index) => Some(&self.numbers[index as usize]),
            _ => None,
        }
    }

    /// The expression without the conversion around it.
    pub fn bare(&self, expr: Expr) -> Expr {
        if self.kind(expr) == Kind::Widen { self.parts(expr)[0] } else { expr }
    }

    /// Converts an expression to a sort, if there is a conversion.
    pub fn convert(&mut self, expr: Expr, sort: Sort) -> Expr {
        if self.sort(expr) == sort {
            return expr;
        }
        let bare = self.bare(expr);
        let own = self.sort(bare);
        match (own.rank(), sort.rank()) {
            _ if own == sort => bare,
            (Some(from), Some(to)) if from > to => self.add(Kind::Operator(narrowing(from, to)), sort, &[bare]),
            (Some(_), Some(_)) => self.add(Kind::Widen, sort, &[bare]),
            _ if self.sorts.widened(own) == sort => self.add(Kind::Widen, sort, &[bare]),
            _ => expr,
        }
    }

    /// Puts an element, and in a bag its count, in front of a container.
    pub fn insert(&mut self, element: &[Expr], rest: Expr) -> Expr {
        let sort = self.sort(rest);
        let mut parts = element.to_vec();
        if let [_, count] = &mut parts[..] {
            *count = self.convert(*count, Sort::NAT);
        }
        if matches!(self.kind(rest), Kind::Empty | Kind::Item) {
            parts.push(rest);
            return self.add(Kind::Item, sort, &parts);
        }
        let container = match self.sorts.container(sort) {
            Some((Container::Set | Container::FSet, _)) => Container::FSet,
            Some((Container::Bag | Container::FBag, _)) => Container::FBag,
            _ => return self.add(Kind::Operator("|>"), sort, &[element[0], rest]),
        };
        let finite = self.sorts.intern(Shape::Container(container, self.sort(element[0])));
        parts.push(self.add(Kind::Empty, finite, &[]));
        let single = self.add(Kind::Item, finite, &parts);
        self.operate("+", &[single, rest], sort)
    }

    pub fn lambda(&mut self, variables: Variables, body: Expr) -> Expr {
        let domain = self.list(variables).iter().map(|variable| self.variables[variable.0 as usize].1.normal).collect();
        let sort = self.sorts.intern(Shape::Function(domain, self.sort(body)));
        self.add(Kind::Binder("lambda", variables), sort, &[body])
    }

    /// The variable and the body of a lambda of one variable.
    pub fn as_lambda(&self, expr: Expr) -> Option<(Variable, Expr)> {
        match self.kind(expr) {
            Kind::Binder("lambda", list) if self.list(list).len() == 1 => {
                Some((self.list(list)[0], self.parts(expr)[0]))
            }
            _ => None,
        }
    }

    /// The set for a Boolean body, and the bag for a number.
    pub fn comprehension(&mut self, variable: Variable, body: Expr) -> Expr {
        let container = if self.sort(body) == Sort::BOOL { Container::Set } else { Container::Bag };
        let sort = self.sorts.intern(Shape::Container(container, self.variables[variable.0 as usize].1.normal));
        let list = self.add_list(vec![variable]);
        self.add(Kind::Comprehension(list), sort, &[self.bare(body)])
    }

    /// `None` if it is no function of that many arguments.
    pub fn apply(&mut self, function: Expr, arguments: &[Expr]) -> Option<Expr> {
        let (_, result) = self.sorts.function(self.sort(function)).filter(|sort| sort.0.len() == arguments.len())?;
        if let (Some((variable, body)), &[argument]) = (self.as_lambda(function), arguments) {
            if self.as_variable(argument) == Some(variable) {
                return Some(body);
            } else if self.as_variable(body) == Some(variable) {
                return Some(argument);
            }
        }
        Some(self.add(Kind::Apply, result, &[&[function], arguments].concat()))
    }
}

fn narrowing(from: Rank, to: Rank) -> &'static str {
    match (from, to) {
        (Rank::Nat, _) => "Nat2Pos",
        (Rank::Int, Rank::Pos) => "Int2Pos",
        (Rank::Int, _) => "Int2Nat",
        (_, Rank::Pos) => "Real2Pos",
        (_, Rank::Nat) => "Real2Nat",
        _ => "Real2Int",
    }
}
