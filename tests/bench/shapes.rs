//! Generated systems. Equation `i` is on line `i + 1`.

use fastrand::Rng;

pub struct Shape {
    pub name: &'static str,
    /// The sign, the parameters and the right-hand side of an equation.
    equation: fn(index: usize, count: usize, random: &mut Rng) -> (bool, &'static str, String),
    arguments: &'static str,
}

pub const SHAPES: [Shape; 4] = [
    Shape { name: "random", equation: random_bes, arguments: "" },
    Shape {
        name: "path",
        equation: |index, count, _| (index.is_multiple_of(2), "", format!("X{}", (index + 1).min(count - 1))),
        arguments: "",
    },
    Shape { name: "nested", equation: nested, arguments: "" },
    Shape { name: "wide", equation: wide, arguments: "(0, 0, 0, 0, true, true)" },
];

/// Three operands, in eight sign blocks.
fn random_bes(index: usize, count: usize, random: &mut Rng) -> (bool, &'static str, String) {
    let [a, b, c] = [(); 3].map(|()| random.usize(..count));
    let [first, second] = [(); 2].map(|()| if random.bool() { "&&" } else { "||" });
    ((index * 8 / count).is_multiple_of(2), "", format!("X{a} {first} X{b} {second} X{c}"))
}

/// Each equation leads all later ones, and the sign changes at each.
fn nested(index: usize, count: usize, _: &mut Rng) -> (bool, &'static str, String) {
    (index.is_multiple_of(2), "", format!("X{} || X{}", (index + 1).min(count - 1), index.saturating_sub(1)))
}

/// Six parameters, a guard and a quantifier in every equation.
fn wide(index: usize, count: usize, random: &mut Rng) -> (bool, &'static str, String) {
    let [a, b] = [(); 2].map(|()| random.usize(..count));
    let body = format!(
        "X{a}(j, k, l, (i + 1) mod 5, q, !p) && (forall r: Bool. val(i < {}) || X{b}(i, j, k, l, r, q))",
        index % 7
    );
    ((index * 8 / count).is_multiple_of(2), "(i, j, k, l: Nat, p, q: Bool)", body)
}

impl Shape {
    pub fn text(&self, count: usize) -> String {
        let mut random = Rng::with_seed(1);
        let mut text = "pbes\n".to_owned();
        for index in 0..count {
            let (is_greatest, parameters, body) = (self.equation)(index, count, &mut random);
            text += &format!("{} X{index}{parameters} = {body};\n", if is_greatest { "nu" } else { "mu" });
        }
        text + &format!("init X0{};\n", self.arguments)
    }
}
