//! The literal semantics of Section 3.2 for systems with data: nested fixpoints of tables, each by iteration.
//! It shares only the type checker with the product.

use fes_data::{
    Action, Binder, Builtin, Formula, FormulaKind, RealOperator, Sort, Term, TermKind, TypedSystem, Variable,
    check_text,
};
use fes_syntax::Dialect;
use fes_theory::Sign;

/// Every number that a generated system passes on or quantifies over is below this.
pub const NUMBERS: i64 = 3;
/// For each of three states, the set of its successors.
const SUCCESSORS: [i8; 3] = [0b110, 0b001, 0b000];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lattice {
    Booleans,
    /// As bits.
    Sets,
    /// From -2 to 2, where those two are the infinities.
    Reals,
}

impl Lattice {
    pub fn dialect(self) -> Dialect {
        if self == Lattice::Sets { Dialect::Paper } else { Dialect::Mcrl2 }
    }

    fn of(self, truth: bool) -> i8 {
        [[0, 1], [0, 0b111], [-2, 2]][self as usize][usize::from(truth)]
    }

    fn join(self, upwards: bool, values: impl Iterator<Item = i8>) -> i8 {
        values.fold(self.of(!upwards), |a, b| match (self, upwards) {
            (Lattice::Sets, true) => a | b,
            (Lattice::Sets, false) => a & b,
            (_, true) => a.max(b),
            (_, false) => a.min(b),
        })
    }

    fn opposite(self, value: i8) -> i8 {
        if self == Lattice::Reals { -value } else { self.of(true) - value }
    }
}

/// A constructor is its index among the functions.
pub fn domain(sort: &Sort) -> std::ops::Range<i64> {
    if *sort == Sort::Bool { 0..2 } else { 0..NUMBERS }
}

fn points(variables: &[Variable]) -> Vec<Vec<i64>> {
    variables.iter().fold(vec![vec![]], |points, variable| {
        points
            .iter()
            .flat_map(|point| domain(&variable.sort).map(move |value| [&point[..], &[value]].concat()))
            .collect()
    })
}

pub struct Solved {
    pub system: TypedSystem,
    lattice: Lattice,
    /// The value of the `glob` and of the free variable.
    free: bool,
    tables: Vec<Vec<i8>>,
}

impl Solved {
    pub fn new(text: &str, lattice: Lattice, free: bool) -> Solved {
        let system = check_text(text, lattice.dialect()).unwrap_or_else(|error| panic!("{error} in\n{text}"));
        let mut solved = Solved { system, lattice, free, tables: Vec::new() };
        solved.tables = solved.solve(0, vec![Vec::new(); solved.system.equations.len()]);
        solved
    }

    pub fn parameters(&self, position: usize) -> &[Variable] {
        let equation = &self.system.equations[position];
        &equation.body.locals[..equation.arity]
    }

    pub fn table(&self, position: usize) -> impl Iterator<Item = (Vec<i64>, i8)> {
        points(self.parameters(position)).into_iter().zip(self.tables[position].iter().copied())
    }

    pub fn at(&self, position: usize, arguments: &[i64]) -> i8 {
        self.tables[position][self.index(position, arguments)]
    }

    pub fn init(&self) -> i8 {
        let init = self.system.init.as_ref().unwrap();
        self.formula(&init.formula, &init.locals, &mut vec![0; init.locals.len()], &self.tables)
    }

    fn index(&self, position: usize, arguments: &[i64]) -> usize {
        let digits = self.parameters(position).iter().zip(arguments);
        digits.fold(0, |index, (parameter, value)| {
            assert!(domain(&parameter.sort).contains(value));
            index * domain(&parameter.sort).end + value
        }) as usize
    }

    fn solve(&self, position: usize, mut tables: Vec<Vec<i8>>) -> Vec<Vec<i8>> {
        let Some(equation) = self.system.equations.get(position) else { return tables };
        let (points, locals) = (points(self.parameters(position)), &equation.body.locals);
        tables[position] = vec![self.lattice.of(equation.sign == Sign::Nu); points.len()];
        loop {
            let inner = self.solve(position + 1, tables.clone());
            let value = |point: &Vec<i64>| {
                let mut data = point.clone();
                data.resize(locals.len(), 0);
                self.formula(&equation.body.formula, locals, &mut data, &inner)
            };
            let next: Vec<i8> = points.iter().map(value).collect();
            if next == std::mem::replace(&mut tables[position], next.clone()) {
                return inner;
            }
        }
    }

    fn formula(&self, formula: &Formula, locals: &[Variable], data: &mut Vec<i64>, tables: &[Vec<i8>]) -> i8 {
        let lattice = self.lattice;
        let mut value = |formula: &Formula| self.formula(formula, locals, data, tables);
        match &formula.kind {
            FormulaKind::Bool(truth) => lattice.of(*truth),
            FormulaKind::Free(..) => lattice.of(self.free),
            FormulaKind::Data(term) if term.sort == Sort::Bool => lattice.of(self.term(term, locals, data) == 1),
            FormulaKind::Data(term) => self.term(term, locals, data) as i8,
            FormulaKind::Instance(position, arguments) => {
                let arguments: Vec<i64> = arguments.iter().map(|term| self.term(term, locals, data)).collect();
                tables[*position][self.index(*position, &arguments)]
            }
            FormulaKind::Not(operand) => lattice.opposite(value(operand)),
            FormulaKind::And(operands) | FormulaKind::Or(operands) => {
                lattice.join(matches!(&formula.kind, FormulaKind::Or(_)), operands.iter().map(value))
            }
            FormulaKind::Implies(premise, conclusion) => {
                lattice.join(true, [lattice.opposite(value(premise)), value(conclusion)].into_iter())
            }
            FormulaKind::Forall(bound, body) | FormulaKind::Exists(bound, body) => {
                let values = each_assignment(bound, locals, data, |data| self.formula(body, locals, data, tables));
                lattice.join(matches!(&formula.kind, FormulaKind::Exists(..)), values.into_iter())
            }
            FormulaKind::Box(Action::Label(_), body) | FormulaKind::Diamond(Action::Label(_), body) => {
                let (set, is_box) = (value(body), matches!(&formula.kind, FormulaKind::Box(..)));
                let holds =
                    |&state: &usize| if is_box { SUCCESSORS[state] & !set == 0 } else { SUCCESSORS[state] & set != 0 };
                (0..3).filter(holds).map(|state| 1 << state).sum()
            }
            FormulaKind::Real(real) => match (&real.operator, &real.operands[..]) {
                (RealOperator::Minus, [operand]) => -value(operand),
                (RealOperator::Times, [factor, operand]) => value(factor) * value(operand),
                (RealOperator::EqInf, [operand]) => lattice.of(value(operand) == 2),
                _ => unreachable!("{formula:?} is not generated"),
            },
            _ => unreachable!("{formula:?} is not generated"),
        }
    }

    fn term(&self, term: &Term, locals: &[Variable], data: &mut Vec<i64>) -> i64 {
        match &term.kind {
            TermKind::Bool(truth) => i64::from(*truth),
            TermKind::Number(digits) => digits.parse().unwrap(),
            TermKind::Local(local) => data[*local],
            TermKind::Global(_) => i64::from(self.free),
            TermKind::Function(constructor) => *constructor as i64,
            TermKind::Bind(binder, bound, body) => {
                let values = each_assignment(bound, locals, data, |data| self.term(body, locals, data));
                i64::from(if *binder == Binder::Exists { values.contains(&1) } else { !values.contains(&0) })
            }
            TermKind::Apply(function, arguments) => {
                let values: Vec<i64> = arguments.iter().map(|term| self.term(term, locals, data)).collect();
                match &function.kind {
                    // The one map selects by its first argument.
                    TermKind::Function(_) => values[1 + values[0] as usize],
                    _ => values[0],
                }
            }
            TermKind::Builtin(builtin, operands) => {
                let values: Vec<i64> = operands.iter().map(|term| self.term(term, locals, data)).collect();
                let (a, b) = (values[0], values[values.len() - 1]);
                match builtin {
                    Builtin::Not => 1 - a,
                    Builtin::And | Builtin::Min => values.into_iter().min().unwrap(),
                    Builtin::Or => values.into_iter().max().unwrap(),
                    Builtin::Implies | Builtin::LessEqual => i64::from(a <= b),
                    Builtin::If => values[2 - a as usize],
                    Builtin::Equal => i64::from(a == b),
                    Builtin::NotEqual => i64::from(a != b),
                    Builtin::Less => i64::from(a < b),
                    Builtin::Plus => a + b,
                    Builtin::Minus => a - b,
                    Builtin::Times => a * b,
                    Builtin::Negate => -a,
                    Builtin::Mod => a.rem_euclid(b),
                    Builtin::Convert => a,
                    _ => unreachable!("{builtin:?} is not generated"),
                }
            }
            _ => unreachable!("{term:?} is not generated"),
        }
    }
}

fn each_assignment<T>(
    bound: &[usize],
    locals: &[Variable],
    data: &mut Vec<i64>,
    mut value: impl FnMut(&mut Vec<i64>) -> T,
) -> Vec<T> {
    let variables: Vec<Variable> = bound.iter().map(|&local| locals[local].clone()).collect();
    let assign = |point: Vec<i64>| {
        bound.iter().zip(point).for_each(|(&local, value)| data[local] = value);
        value(data)
    };
    points(&variables).into_iter().map(assign).collect()
}
