//! What type checking yields: terms and formulas with every name and overload resolved.
//!
//! Widening leaves no trace here. A number means the same in every number sort, and a finite set
//! the same as the equal set, so a term may stand where a wider sort is needed.

use crate::{Sort, Spot};
use fes_syntax::Tok;
use fes_theory::Sign;
use smol_str::SmolStr;
use std::sync::Arc;

/// A parameter, a bound variable or a `glob`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub name: SmolStr,
    pub sort: Sort,
    /// Of its name, where it is declared.
    pub spot: Spot,
}

impl Variable {
    pub fn new(name: impl Into<SmolStr>, sort: Sort) -> Variable {
        Variable { name: name.into(), sort, spot: Spot::NONE }
    }
}

/// An index into the `locals` of the enclosing [`Rule`] or [`Body`]. Two binders share one only if they are copies,
/// and then neither is inside the other.
pub type Local = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub sort: Sort,
    pub kind: TermKind,
    pub spot: Spot,
}

impl Term {
    pub const fn new(sort: Sort, kind: TermKind) -> Term {
        Term { sort, kind, spot: Spot::NONE }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TermKind {
    /// Stands for a part with a type error; a checked [`TypedSystem`] has none.
    Invalid,
    Bool(bool),
    /// Decimal digits, of any length.
    Number(SmolStr),
    Local(Local),
    /// An index into [`Spec::globals`].
    Global(usize),
    /// An index into [`Spec::functions`]: a constant, or a function that is not applied yet.
    Function(usize),
    /// A built-in operation with all its operands. One that is used as a value becomes a lambda.
    Builtin(Builtin, Vec<Term>),
    Apply(Box<Term>, Vec<Term>),
    List(Vec<Term>),
    Set(Vec<Term>),
    /// Elements with their counts.
    Bag(Vec<(Term, Term)>),
    Bind(Binder, Vec<Local>, Box<Term>),
    /// The values are all computed outside the scope of the new variables.
    Where(Vec<(Local, Term)>, Box<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binder {
    Forall,
    Exists,
    Lambda,
    SetComprehension,
    BagComprehension,
}

/// The built-in operations. The sorts of the operands tell the overloads of one apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    /// Negation, and the complement of a set.
    Not,
    /// Takes two or more operands.
    And,
    /// Takes two or more operands.
    Or,
    Implies,
    If,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    /// Addition, and the union of sets or bags.
    Plus,
    /// Subtraction, and the difference of sets or bags.
    Minus,
    /// Multiplication, and the intersection of sets or bags.
    Times,
    Negate,
    Divide,
    Div,
    Mod,
    Exp,
    Sqrt,
    Min,
    Max,
    Abs,
    Succ,
    Pred,
    Floor,
    Ceil,
    Round,
    /// `Int2Nat` and its kin, to the sort of the term. Undefined outside that sort.
    Convert,
    In,
    /// `#` of a list, a finite set or a finite bag.
    Size,
    Cons,
    Snoc,
    Concat,
    ElementAt,
    Head,
    Tail,
    RHead,
    RTail,
    Count,
    Pick,
    Set2Bag,
    Bag2Set,
    /// `f[x -> y]`, with the operands in that order.
    Update,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub name: SmolStr,
    /// A function sort, unless this is a constant.
    pub sort: Sort,
    pub role: Role,
}

/// How a function was declared. Constructors are named by their index in [`Spec::functions`].
#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    Map,
    /// Declared by `cons`: two different constructor terms may still be equal.
    Constructor,
    /// Declared in a `struct`, in which equality and order follow the constructors.
    StructConstructor,
    /// Each pair is a constructor and the position of the argument that is selected.
    Projection(Vec<(usize, usize)>),
    Recogniser(usize),
}

/// One `eqn` rule. `locals` holds the variables of `var` that it uses, and its bound variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    pub locals: Vec<Variable>,
    pub condition: Option<Term>,
    pub left: Term,
    pub right: Term,
}

/// The data part of a file, in the order of its declarations.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Spec {
    pub functions: Vec<Function>,
    pub globals: Vec<Variable>,
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    pub kind: FormulaKind,
    pub spot: Spot,
}

impl From<FormulaKind> for Formula {
    fn from(kind: FormulaKind) -> Formula {
        Formula { kind, spot: Spot::NONE }
    }
}

impl From<FormulaKind> for Box<Formula> {
    fn from(kind: FormulaKind) -> Box<Formula> {
        Box::new(kind.into())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum FormulaKind {
    Bool(bool),
    Data(Term),
    /// An index into [`TypedSystem::equations`], with the arguments.
    Instance(usize, Vec<Term>),
    /// A predicate variable without an equation.
    Free(SmolStr, Vec<Term>),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Forall(Vec<Local>, Box<Formula>),
    Exists(Vec<Local>, Box<Formula>),
    Box(Action, Box<Formula>),
    Diamond(Action, Box<Formula>),
    Real(Box<RealFormula>),
}

/// An operator that only real equation systems have. Their `inf` and `sup` are the quantifiers.
#[derive(Clone, Debug, PartialEq)]
pub struct RealFormula {
    pub operator: RealOperator,
    pub operands: Vec<Formula>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RealOperator {
    Minus,
    Plus,
    /// All operands but the last are data.
    Times,
    Sum(Vec<Local>),
    EqInf,
    EqNInf,
    CondSm,
    CondEq,
}

impl RealOperator {
    pub fn token(&self) -> Tok {
        match self {
            RealOperator::Minus => Tok::Minus,
            RealOperator::Plus => Tok::Plus,
            RealOperator::Times => Tok::Star,
            RealOperator::Sum(_) => Tok::Sum,
            RealOperator::EqInf => Tok::EqInf,
            RealOperator::EqNInf => Tok::EqNInf,
            RealOperator::CondSm => Tok::CondSm,
            RealOperator::CondEq => Tok::CondEq,
        }
    }
}

/// The transitions that a modality speaks of.
#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Any,
    None,
    /// Without its quotes.
    Label(SmolStr),
    AllBut(SmolStr),
}

/// A formula with its variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Body {
    pub locals: Vec<Variable>,
    pub formula: Formula,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    pub sign: Sign,
    pub name: SmolStr,
    /// The first `arity` locals of the body are the parameters.
    pub arity: usize,
    pub body: Body,
}

/// A file without errors.
#[derive(Clone, Debug, PartialEq)]
pub struct TypedSystem {
    pub spec: Arc<Spec>,
    pub equations: Vec<Arc<Equation>>,
    pub init: Option<Body>,
}
