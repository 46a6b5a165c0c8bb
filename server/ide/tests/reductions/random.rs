//! Random monotone systems over small sorts, with shadowing, a `glob`, and comments anywhere.

use crate::semantics::Lattice;
use fastrand::Rng;

const DATA: &str = "sort D = struct a | b | c;
map by: D # Nat # Nat # Nat -> Nat;
var x, y, z: Nat;
eqn by(a, x, y, z) = x; by(b, x, y, z) = y; by(c, x, y, z) = z;
glob g: Bool;
";
const SORTS: [&str; 4] = ["Bool", "Nat", "Nat", "D"];
const NAMES: [&str; 4] = ["u", "v", "w", "g"];

type Scope = Vec<(&'static str, &'static str)>;

struct Generator {
    random: Rng,
    lattice: Lattice,
    parameters: Vec<Scope>,
    /// How often in ten an argument is a variable.
    passing: u8,
}

fn with(scope: &Scope, name: &'static str, sort: &'static str) -> Scope {
    scope.iter().copied().filter(|variable| variable.0 != name).chain([(name, sort)]).collect()
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.random.choice(choices).unwrap()
    }

    fn variable(&mut self, sort: &str, scope: &Scope) -> Option<&'static str> {
        self.random
            .choice(scope.iter().filter(|variable| variable.1 == sort).map(|variable| variable.0).collect::<Vec<_>>())
    }

    fn data(&mut self, sort: &'static str, scope: &Scope, depth: usize) -> String {
        if let Some(name) =
            self.variable(sort, scope).filter(|_| self.random.u8(..10) < if depth < 2 { self.passing } else { 1 })
        {
            return name.to_owned();
        }
        let template = match (sort, depth > 0 && self.random.u8(..4) > 0) {
            ("Bool", false) => self.pick(&["true", "false"]),
            ("Nat", false) => self.pick(&["0", "1", "2"]),
            (_, false) => self.pick(&["a", "b", "c"]),
            ("Bool", _) if self.random.u8(..8) == 0 => return self.quantified_data(scope, depth - 1),
            ("Bool", _) => {
                self.pick(&["$N == $N", "$N < $N", "$D != $D", "$D == $D", "!$B", "$B && $B", "$B || $B", "$B => $B"])
            }
            ("Nat", _) => {
                self.pick(&["($N + 1) mod 3", "if($B, $N, $N)", "min($N, $N)", "($N * $N) mod 3", "by($D, $N, $N, $N)"])
            }
            _ => "if($B, $D, $D)",
        };
        let mut pieces = template.split('$');
        let first = pieces.next().unwrap().to_owned();
        pieces.fold(first, |text, piece| {
            let data = self.data(["Bool", "Nat", "D"]["BND".find(&piece[..1]).unwrap()], scope, depth - 1);
            text + &if data.contains(' ') { format!("({data})") } else { data } + &piece[1..]
        })
    }

    /// Data may hide a variable only with one of the same sort.
    fn quantified_data(&mut self, scope: &Scope, depth: usize) -> String {
        let name = self.variable("D", scope).unwrap_or("q");
        let (value, inner) = (self.data("D", scope, 0), self.data("Bool", &with(scope, name, "D"), depth));
        match self.random.bool() {
            true => format!("exists {name}: D. {name} == {value} && ({inner})"),
            false => format!("forall {name}: D. {inner}"),
        }
    }

    fn instance(&mut self, index: usize, scope: &Scope) -> String {
        let arguments: Vec<String> =
            self.parameters[index].clone().iter().map(|own| self.data(own.1, scope, 1)).collect();
        if arguments.is_empty() { format!("X{index}") } else { format!("X{index}({})", arguments.join(", ")) }
    }

    fn condition(&mut self, scope: &Scope) -> String {
        match self.variable("Bool", scope).filter(|_| self.lattice != Lattice::Reals && self.random.u8(..4) == 0) {
            Some(name) => name.to_owned(),
            None => format!("val({})", self.data("Bool", scope, 2)),
        }
    }

    fn formula(&mut self, scope: &Scope, depth: usize) -> String {
        let is_real = self.lattice == Lattice::Reals;
        let [all, any, not] = if is_real { ["inf", "sup", "-"] } else { ["forall", "exists", "!"] };
        let (name, sort) = (self.pick(&NAMES), self.pick(&SORTS));
        match self.random.u8(if depth == 0 { 0..5 } else { 3..19 }) {
            0 if is_real => format!("val({} - 1)", self.data("Nat", scope, 0)),
            0 if self.lattice == Lattice::Sets => self.pick(&["F", "true"]).to_owned(),
            0 | 1 => self.condition(scope),
            2..5 => {
                let index = self.random.usize(..self.parameters.len());
                self.instance(index, scope)
            }
            5 | 6 if sort != "Nat" => {
                format!(
                    "({} {name}: {sort}. {})",
                    self.pick(&[all, any]),
                    self.formula(&with(scope, name, sort), depth - 1)
                )
            }
            5..8 => {
                let inner = with(scope, name, sort);
                // A value that mentions the variable does not fix it. That of a number must, to keep it in range.
                let is_circular = sort != "Nat" && self.random.bool();
                let others: Scope =
                    inner.iter().copied().filter(|variable| is_circular || variable.0 != name).collect();
                let (value, body) = (self.data(sort, &others, 1), self.formula(&inner, depth - 1));
                match self.random.u8(..4) {
                    0 if sort == "Nat" => format!("({any} {name}: Nat. val({name} < 3) && ({body}))"),
                    0 | 1 => format!("({any} {name}: {sort}. ({body}) && val(({value}) == {name}))"),
                    2 => format!("({all} {name}: {sort}. val({name} != ({value})) || {body})"),
                    _ => format!("({all} {name}: {sort}. val({name} == ({value})) => {body})"),
                }
            }
            8 | 9 => format!("({} => {})", self.condition(scope), self.formula(scope, depth - 1)),
            10 => format!("({not}({} => {not}({})))", self.formula(scope, 0), self.formula(scope, depth - 1)),
            11 | 12 if is_real => {
                let (operator, body) =
                    (self.pick(&["val(1) * (_)", "(_) * val(1)", "eqinf(_)"]), self.formula(scope, depth - 1));
                format!("({})", operator.replace('_', &body))
            }
            11..14 if self.lattice == Lattice::Sets => {
                format!("{}({})", self.pick(&["[a]", "<a>"]), self.formula(scope, depth - 1))
            }
            _ => format!(
                "{} {} {}",
                self.formula(scope, depth - 1),
                self.pick(&["&&", "||"]),
                self.formula(scope, depth - 1)
            ),
        }
    }
}

pub fn system(seed: u64, lattice: Lattice) -> String {
    let mut random = Rng::with_seed(seed);
    let parameters = |_| {
        let mut names = NAMES;
        random.shuffle(&mut names);
        names.into_iter().take(random.usize(..4)).map(|name| (name, *random.choice(&SORTS).unwrap())).collect()
    };
    let parameters: Vec<Scope> = (0..1 + seed % 3).map(parameters).collect();
    let mut generator = Generator { passing: random.u8(4..10), random, lattice, parameters: parameters.clone() };
    let mut text = DATA.to_owned() + if lattice == Lattice::Reals { "pres" } else { "pbes" };
    let global = vec![("g", "Bool")];
    for (index, parameters) in parameters.iter().enumerate() {
        let list: Vec<String> = parameters.iter().map(|(name, sort)| format!("{name}: {sort}")).collect();
        let head = if list.is_empty() { String::new() } else { format!("({})", list.join(", ")) };
        let scope = parameters.iter().fold(global.clone(), |scope, (name, sort)| with(&scope, name, sort));
        let (gap, sign) = (generator.pick(&[" ", "\n", "\n  "]), generator.pick(&["mu", "nu"]));
        text += &format!("{gap}{sign} X{index}{head} = {};", generator.formula(&scope, 3));
    }
    generator.passing = 2;
    text += &format!("\ninit {};\n", generator.instance(0, &global));
    let has_comments = generator.random.u8(..3) == 0;
    let commented = text.split_inclusive(' ').enumerate().map(|(index, word)| {
        match has_comments && generator.random.u8(..12) == 0 {
            true => format!("{word}% note {index}.\n "),
            false => word.to_owned(),
        }
    });
    commented.collect()
}
