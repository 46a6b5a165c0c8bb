//! MuVal's quotients and remainders of integers, as maps of mCRL2.
//!
//! mCRL2 divides only by a `Pos`. Each map has a rule for a positive divisor and one for a negative one.
//! It has none for zero, so the solvers assume nothing of that result, as in SMT-LIB.

use crate::token::{Operator, Rounding};
use fes_data::{Rule, TermKind};
use fes_syntax::Dialect;
use std::sync::LazyLock;

pub struct Division {
    pub operator: Operator,
    pub name: &'static str,
    /// The results for a positive and a negative divisor. `$a` is the dividend, and `$b` the divisor without its sign.
    results: [&'static str; 2],
}

/// The variables of the rules, which no function may be named after.
pub const VARIABLES: [&str; 2] = ["dividend", "divisor"];

pub static DIVISIONS: [Division; 8] = [
    Division { operator: Operator::Div(Rounding::Euclidean), name: "ediv", results: ["$a div $b", "-($a div $b)"] },
    Division { operator: Operator::Mod(Rounding::Euclidean), name: "erem", results: ["$a mod $b", "$a mod $b"] },
    Division { operator: Operator::Div(Rounding::Down), name: "fdiv", results: ["$a div $b", "(-$a) div $b"] },
    Division { operator: Operator::Mod(Rounding::Down), name: "frem", results: ["$a mod $b", "-((-$a) mod $b)"] },
    Division { operator: Operator::Div(Rounding::Up), name: "cdiv", results: ["-((-$a) div $b)", "-($a div $b)"] },
    Division { operator: Operator::Mod(Rounding::Up), name: "crem", results: ["-((-$a) mod $b)", "$a mod $b"] },
    Division {
        operator: Operator::Div(Rounding::ToZero),
        name: "tdiv",
        results: ["if($a >= 0, $a div $b, -((-$a) div $b))", "if($a >= 0, -($a div $b), (-$a) div $b)"],
    },
    Division {
        operator: Operator::Mod(Rounding::ToZero),
        name: "trem",
        results: ["if($a >= 0, $a mod $b, -((-$a) mod $b))"; 2],
    },
];

impl Division {
    /// The sections of mCRL2's text that define it.
    pub fn definition(&self) -> String {
        let ([a, b], name) = (VARIABLES, self.name);
        let result = |form: &str, sign: &str| form.replace("$a", a).replace("$b", &format!("Int2Pos({sign}{b})"));
        let (positive, negative) = (result(self.results[0], ""), result(self.results[1], "-"));
        format!(
            "map {name}: Int # Int -> Int;\nvar {a}, {b}: Int;\n\
             eqn {b} > 0 -> {name}({a}, {b}) = {positive};\n{b} < 0 -> {name}({a}, {b}) = {negative};\n"
        )
    }
}

/// The operator that a map is, if these rules of it are those of a [`Division::definition`].
pub fn defined_by(rules: &[&Rule]) -> Option<Operator> {
    static RULES: LazyLock<Vec<Vec<Rule>>> = LazyLock::new(|| {
        let check = |division: &Division| fes_data::check_text(&division.definition(), Dialect::Mcrl2);
        DIVISIONS.iter().map(|division| check(division).expect("the rules are well typed").spec.rules.clone()).collect()
    });
    let is_same = |(ours, theirs): (&Rule, &&Rule)| {
        matches!((&ours.left.kind, &theirs.left.kind), (TermKind::Apply(_, a), TermKind::Apply(_, b)) if a == b)
            && (&ours.locals, &ours.condition, &ours.right) == (&theirs.locals, &theirs.condition, &theirs.right)
    };
    let index = RULES.iter().position(|ours| ours.len() == rules.len() && ours.iter().zip(rules).all(is_same))?;
    Some(DIVISIONS[index].operator)
}
