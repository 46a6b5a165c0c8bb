//! The semantics of section 3.2 of the paper, taken literally. It reads text with a parser of its
//! own, and shares no code with the product.

use std::collections::BTreeMap;

pub type Value = i8;
pub type Valuation = BTreeMap<String, Value>;

#[derive(Clone, Debug)]
pub enum Lattice {
    /// Sets of states as bits, with the transitions. One state gives the Booleans.
    Sets { states: u32, transitions: Vec<(u32, String, u32)> },
    /// Minus infinity, -1, 0, 1 and infinity, as -2 to 2.
    Chain,
}

pub const BOOLEANS: Lattice = Lattice::Sets { states: 1, transitions: Vec::new() };

impl Lattice {
    pub fn elements(&self) -> std::ops::RangeInclusive<Value> {
        match self {
            Lattice::Sets { states, .. } => 0..=(1 << states) - 1,
            Lattice::Chain => -2..=2,
        }
    }

    fn extreme(&self, top: bool) -> Value {
        if top { *self.elements().end() } else { *self.elements().start() }
    }

    fn combine(&self, join: bool, a: Value, b: Value) -> Value {
        match (self, join) {
            (Lattice::Chain, true) => a.max(b),
            (Lattice::Chain, false) => a.min(b),
            (_, true) => a | b,
            (_, false) => a & b,
        }
    }

    pub fn is_below(&self, a: Value, b: Value) -> bool {
        self.combine(true, a, b) == b
    }

    fn negate(&self, a: Value) -> Value {
        if matches!(self, Lattice::Chain) { -a } else { self.extreme(true) & !a }
    }

    fn diamond(&self, action: &str, target: Value) -> Value {
        let Lattice::Sets { transitions, .. } = self else { panic!("no modalities on a chain") };
        let enabled =
            transitions.iter().filter(|(_, label, to)| (action == "true" || label == action) && target >> to & 1 == 1);
        enabled.fold(0, |set, (from, ..)| set | 1 << from)
    }
}

#[derive(Clone, Debug)]
pub enum Formula {
    Extreme(bool),
    Number(Value),
    Variable(usize),
    Not(Box<Formula>),
    Combine(bool, Box<Formula>, Box<Formula>),
    Diamond(String, Box<Formula>),
}

impl Formula {
    pub fn value(&self, lattice: &Lattice, values: &[Value]) -> Value {
        match self {
            Formula::Extreme(top) => lattice.extreme(*top),
            Formula::Number(number) => *number,
            Formula::Variable(index) => values[*index],
            Formula::Not(operand) => lattice.negate(operand.value(lattice, values)),
            Formula::Combine(join, a, b) => lattice.combine(*join, a.value(lattice, values), b.value(lattice, values)),
            Formula::Diamond(action, operand) => lattice.diamond(action, operand.value(lattice, values)),
        }
    }

    /// The variables, each with whether it is negated.
    pub fn occurrences(&self) -> Vec<(usize, bool)> {
        match self {
            Formula::Extreme(_) | Formula::Number(_) => Vec::new(),
            Formula::Variable(index) => vec![(*index, false)],
            Formula::Not(operand) => {
                operand.occurrences().into_iter().map(|(index, negated)| (index, !negated)).collect()
            }
            Formula::Combine(_, a, b) => [a.occurrences(), b.occurrences()].concat(),
            Formula::Diamond(_, operand) => operand.occurrences(),
        }
    }
}

pub struct System {
    /// The variables in the order of their equations, and then `F`, which is free.
    pub names: Vec<String>,
    /// Whether each is a greatest fixpoint, and its right-hand side.
    pub equations: Vec<(bool, Formula)>,
}

impl System {
    pub fn parse(text: &str) -> System {
        let spellings = [
            ("μ", " mu "),
            ("ν", " nu "),
            ("∧", "&&"),
            ("∨", "||"),
            ("¬", "!"),
            ("→", "=>"),
            ("⊤", " true "),
            ("⊥", " false "),
            ("⟨", "<"),
            ("⟩", ">"),
        ];
        let code = text.lines().map(|line| line.split('%').next().unwrap()).collect::<Vec<_>>().join(" ");
        let mut code = spellings.iter().fold(code, |code, (from, to)| code.replace(from, to));
        for (from, to) in [("=>", " IMPLIES "), ("pbes", " "), ("pres", " ")] {
            code = code.replace(from, to);
        }
        let code = ["&&", "||", "!", "-", "(", ")", "[", "]", "<", ">", "=", ";"]
            .iter()
            .fold(code, |code, symbol| code.replace(symbol, &format!(" {symbol} ")));
        let words: Vec<&str> =
            code.split_whitespace().take_while(|&word| word != "init").filter(|&word| word != ";").collect();
        let mut names: Vec<String> =
            words.windows(2).filter(|pair| matches!(pair[0], "mu" | "nu")).map(|pair| pair[1].to_owned()).collect();
        names.push("F".to_owned());
        let mut parser = Parser { words: &words, names: &names };
        let mut equations = Vec::new();
        while let [sign @ ("mu" | "nu"), _, "=", rest @ ..] = parser.words {
            parser.words = rest;
            equations.push((*sign == "nu", parser.binary(0)));
        }
        assert!(parser.words.is_empty(), "{text}");
        System { names, equations }
    }

    pub fn is_monotone(&self) -> bool {
        self.equations
            .iter()
            .flat_map(|(_, body)| body.occurrences())
            .all(|(index, negated)| !negated || index == self.equations.len())
    }

    /// The solution for each value of the free variable.
    pub fn solutions(&self, lattice: &Lattice) -> Vec<Valuation> {
        let monotone = self.is_monotone();
        let solve = |free| {
            let mut values = vec![free; self.names.len()];
            self.solve_from(0, lattice, monotone, &mut values);
            self.names.iter().cloned().zip(values).collect()
        };
        lattice.elements().map(solve).collect()
    }

    fn solve_from(&self, first: usize, lattice: &Lattice, monotone: bool, values: &mut [Value]) {
        let Some((greatest, body)) = self.equations.get(first) else { return };
        let mut apply = |value: Value| {
            values[first] = value;
            self.solve_from(first + 1, lattice, monotone, values);
            body.value(lattice, values)
        };
        let mut fixpoint = lattice.extreme(*greatest);
        if monotone {
            while let Some(next) = Some(apply(fixpoint)).filter(|&next| next != fixpoint) {
                fixpoint = next;
            }
            // The last application has left the values of the fixpoint.
            return;
        }
        // The definition of section 2, which holds for any function.
        fixpoint = lattice.extreme(!greatest);
        for value in lattice.elements() {
            let image = apply(value);
            if if *greatest { lattice.is_below(value, image) } else { lattice.is_below(image, value) } {
                fixpoint = lattice.combine(*greatest, fixpoint, value);
            }
        }
        apply(fixpoint);
    }
}

struct Parser<'a> {
    words: &'a [&'a str],
    names: &'a [String],
}

impl<'a> Parser<'a> {
    fn next(&mut self) -> &'a str {
        self.words.split_off_first().unwrap()
    }

    fn binary(&mut self, level: usize) -> Formula {
        let Some(operator) = ["IMPLIES", "||", "&&"].get(level) else { return self.unary() };
        let left = self.binary(level + 1);
        if self.words.first() != Some(operator) {
            return left;
        }
        self.next();
        let left = if level == 0 { Formula::Not(left.into()) } else { left };
        Formula::Combine(level < 2, left.into(), self.binary(level).into())
    }

    fn unary(&mut self) -> Formula {
        match self.next() {
            "!" | "-" => Formula::Not(self.unary().into()),
            "val" => self.unary(),
            word @ ("true" | "false") => Formula::Extreme(word == "true"),
            word @ ("0" | "1") => Formula::Number(word.parse().unwrap()),
            "(" => (self.binary(0), assert_eq!(self.next(), ")")).0,
            opening @ ("[" | "<") => match (self.next().to_owned(), self.next(), self.unary()) {
                (action, _, operand) if opening == "<" => Formula::Diamond(action, operand.into()),
                (action, _, operand) => {
                    Formula::Not(Formula::Diamond(action, Formula::Not(operand.into()).into()).into())
                }
            },
            name => Formula::Variable(self.names.iter().position(|known| known == name).expect(name)),
        }
    }
}
