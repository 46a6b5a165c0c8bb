//! Random systems with their literal semantics: nested fixpoints, each by iteration.

use fastrand::Rng;
use std::fmt::{self, Display, Formatter};

/// Parameters and bound variables stay below this.
const DOMAIN: usize = 3;
const LABELS: [&str; 3] = ["a", "b", "true"];

#[derive(Clone, Copy, Default)]
pub struct Features {
    pub data: bool,
    pub modal: bool,
    pub free: bool,
}

/// `(variable + offset) mod DOMAIN`
struct Number(usize, usize);

enum Formula {
    Constant(bool),
    Free,
    Less(Number, Number),
    Instance(usize, Option<Number>),
    Not(Box<Formula>),
    Binary(&'static str, Box<[Formula; 2]>),
    /// Whether it is universal, its variable, the shape of its guard, and its body.
    Quantifier(bool, usize, usize, Box<Formula>),
    /// Whether it is a box, and its label.
    Modality(bool, usize, Box<Formula>),
}

pub struct Example {
    features: Features,
    /// Each with whether it is a greatest fixpoint.
    equations: Vec<(bool, Formula)>,
    states: usize,
    transitions: Vec<(usize, usize, usize)>,
}

/// For each variable, the bits of the pairs of a state and a parameter for which it is true.
type Valuation = Vec<u32>;

impl Example {
    pub fn new(seed: u64, features: Features) -> Example {
        let random = &mut Rng::with_seed(seed);
        let size = random.usize(1..if features.data || features.modal { 5 } else { 9 });
        let states = if features.modal { random.usize(1..5) } else { 1 };
        let mut step = || (random.usize(..states), random.usize(..2), random.usize(..states));
        let transitions = (0..2 * states).map(|_| step()).collect();
        let mut equation = || (random.bool(), Formula::new(random, features, size, 1, 3, true));
        Example { features, equations: (0..size).map(|_| equation()).collect(), states, transitions }
    }

    pub fn lts(&self) -> fes_solve::Lts {
        crate::modal::lts(self.transitions.iter().map(|&(from, label, to)| (from as u32, LABELS[label], to as u32)))
    }

    /// Each variable in state 0 with parameter 0, when the free variable is `free`.
    pub fn solution(&self, free: bool) -> Vec<bool> {
        let solution = self.solve(0, vec![0; self.equations.len()], free);
        solution.iter().map(|bits| bits & 1 == 1).collect()
    }

    fn solve(&self, index: usize, mut values: Valuation, free: bool) -> Valuation {
        let Some((greatest, formula)) = self.equations.get(index) else { return values };
        let points = self.states * DOMAIN;
        values[index] = if *greatest { (1 << points) - 1 } else { 0 };
        loop {
            let inner = self.solve(index + 1, values.clone(), free);
            let holds = |&point: &usize| self.holds(formula, point / DOMAIN, &[point % DOMAIN], &inner, free);
            let next = (0..points).filter(holds).map(|point| 1 << point).sum();
            if next == values[index] {
                return inner;
            }
            values[index] = next;
        }
    }

    fn holds(&self, f: &Formula, state: usize, data: &[usize], values: &Valuation, free: bool) -> bool {
        let number = |Number(variable, offset): &Number| (data[*variable] + offset) % DOMAIN;
        let here = |f: &Formula| self.holds(f, state, data, values, free);
        match f {
            Formula::Constant(value) => *value,
            Formula::Free => free,
            Formula::Less(a, b) => number(a) < number(b),
            Formula::Instance(index, argument) => {
                values[*index] >> (state * DOMAIN + argument.as_ref().map_or(0, number)) & 1 == 1
            }
            Formula::Not(operand) => !here(operand),
            Formula::Binary("&&", sides) => here(&sides[0]) && here(&sides[1]),
            Formula::Binary("||", sides) => here(&sides[0]) || here(&sides[1]),
            Formula::Binary(_, sides) => !here(&sides[0]) || here(&sides[1]),
            Formula::Quantifier(universal, _, guard, body) => {
                let outer = data[data.len() - 1];
                let allowed = |&n: &usize| [true, n <= outer, n == outer, n != 1, n + outer == 2][*guard];
                let at = |n: usize| self.holds(body, state, &[data, &[n]].concat(), values, free);
                (0..DOMAIN).filter(allowed).any(|n| at(n) != *universal) != *universal
            }
            Formula::Modality(universal, label, body) => {
                let mut steps = self.transitions.iter().filter(|t| t.0 == state && [t.1, 2].contains(label));
                steps.any(|t| self.holds(body, t.2, data, values, free) != *universal) != *universal
            }
        }
    }
}

impl Formula {
    fn new(r: &mut Rng, with: Features, size: usize, scope: usize, depth: u32, positive: bool) -> Self {
        let number = |r: &mut Rng| Number(r.usize(..scope), r.usize(..DOMAIN));
        let part = |r: &mut Rng, scope, positive| Formula::new(r, with, size, scope, depth - 1, positive);
        match r.u8(..12) {
            0..5 if depth > 0 => {
                let operator = ["&&", "&&", "||", "=>"][r.usize(..4)];
                let left = part(r, scope, positive != (operator == "=>"));
                Formula::Binary(operator, [left, part(r, scope, positive)].into())
            }
            5..7 if depth > 0 && with.data => {
                Formula::Quantifier(r.bool(), scope, r.usize(..5), part(r, scope + 1, positive).into())
            }
            7..10 if depth > 0 && with.modal => {
                Formula::Modality(r.bool(), r.usize(..3), part(r, scope, positive).into())
            }
            10 if depth > 0 => Formula::Not(part(r, scope, !positive).into()),
            _ if !positive => Formula::Not(Formula::new(r, with, size, scope, 0, true).into()),
            _ => match r.u8(..16) {
                0 => Formula::Constant(r.bool()),
                1..3 if with.free => Formula::Free,
                3..7 if with.data => Formula::Less(number(r), number(r)),
                _ => Formula::Instance(r.usize(..size), with.data.then(|| number(r))),
            },
        }
    }
}

impl Display for Number {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Number(variable, 0) => write!(f, "n{variable}"),
            Number(variable, offset) => write!(f, "(n{variable} + {offset}) mod {DOMAIN}"),
        }
    }
}

impl Display for Formula {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Formula::Constant(value) => write!(f, "{value}"),
            Formula::Free => write!(f, "F"),
            Formula::Less(a, b) => write!(f, "val({a} < {b})"),
            Formula::Instance(index, None) => write!(f, "X{index}"),
            Formula::Instance(index, Some(argument)) => write!(f, "X{index}({argument})"),
            Formula::Not(operand) => write!(f, "!({operand})"),
            Formula::Binary(operator, sides) => write!(f, "({} {operator} {})", sides[0], sides[1]),
            Formula::Quantifier(universal, variable, guard, body) => {
                let guard = ["N < 3", "N <= M", "M == N", "N in {0, 2}", "N + M == 2"][*guard];
                let guard = guard.replace('N', &format!("n{variable}"));
                let guard = guard.replace('M', &format!("n{}", variable - 1));
                match universal {
                    true => write!(f, "(forall n{variable}: Nat. val({guard}) => {body})"),
                    false => write!(f, "(exists n{variable}: Nat. {body} && val({guard}))"),
                }
            }
            Formula::Modality(true, label, body) => write!(f, "([{}]({body}))", LABELS[*label]),
            Formula::Modality(false, label, body) => write!(f, "(<{}>({body}))", LABELS[*label]),
        }
    }
}

impl Display for Example {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let [parameter, argument] = if self.features.data { ["(n0: Nat)", "(0)"] } else { ["", ""] };
        writeln!(f, "pbes")?;
        for (index, (greatest, formula)) in self.equations.iter().enumerate() {
            writeln!(f, "{} X{index}{parameter} = {formula};", if *greatest { "nu" } else { "mu" })?;
        }
        writeln!(f, "init X0{argument};")
    }
}
