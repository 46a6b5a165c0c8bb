//! The built-in functions, and the sort that mCRL2 infers for them.
//!
//! All overloads of a built-in function agree where their domains overlap. So conversions move from
//! its operands to its result, and the meaning stays whichever overload mCRL2 picks for the text.

use super::{Expr, Exprs, Kind, Rank, Sort};

/// By their number of arguments.
const BUILTINS: [&str; 3] = [
    "! - # abs succ pred sqrt floor ceil round head tail rhead rtail pick Set2Bag Bag2Set Pos2Nat Pos2Int Pos2Real \
     Nat2Pos Nat2Int Nat2Real Int2Pos Int2Nat Int2Real Real2Pos Real2Nat Real2Int",
    "=> || && == != < <= > >= in |> <| ++ + - / div mod * . exp min max count",
    "if",
];

/// The name itself, if a built-in function of that many arguments has it.
pub fn builtin(name: &str, arity: usize) -> Option<&'static str> {
    BUILTINS.get(arity.checked_sub(1)?)?.split(' ').find(|&builtin| builtin == name)
}

impl Exprs {
    /// Applies a built-in function. `sort` is the result's, where that does not follow from numbers or sets.
    pub fn operate(&mut self, name: &'static str, operands: &[Expr], sort: Sort) -> Expr {
        let mut bare: Vec<Expr> = operands.iter().map(|&operand| self.bare(operand)).collect();
        let ranks: Option<Vec<Rank>> =
            bare[usize::from(name == "if")..].iter().map(|&operand| self.sort(operand).rank()).collect();
        if let Some(result) = ranks.and_then(|ranks| arithmetic(name, &ranks)) {
            let is_conversion = name.contains('2');
            return if is_conversion {
                self.convert(bare[0], result)
            } else {
                self.add(Kind::Operator(name), result, &bare)
            };
        }
        let is_finite = |expr: Expr| self.sorts.is_finite(self.sort(expr));
        let sort = match (name, &bare[..]) {
            ("if" | "+" | "-" | "*", &[.., left, right]) if is_finite(left) && is_finite(right) => {
                return self.add(Kind::Operator(name), self.sort(left), &bare);
            }
            ("+", &[left, right]) => {
                let sort = self.sorts.widened(self.sort(left));
                bare = vec![self.convert(left, sort), self.convert(right, sort)];
                return self.add(Kind::Operator(name), sort, &bare);
            }
            ("in", _) => return self.add(Kind::Operator(name), Sort::BOOL, &[operands[0], bare[1]]),
            ("|>", _) => return self.insert(&operands[..1], operands[1]),
            ("count" | "#", _) => Sort::NAT,
            ("=>" | "||" | "&&" | "==" | "!=" | "<" | "<=" | ">" | ">=", _) => Sort::BOOL,
            ("!", _) => self.sort(operands[0]),
            ("if", _) => self.sort(operands[1]),
            _ => sort,
        };
        self.add(Kind::Operator(name), sort, operands)
    }
}

/// The result of the narrowest overload that takes these numbers.
fn arithmetic(name: &str, ranks: &[Rank]) -> Option<Sort> {
    use Rank::*;
    let (&lowest, &highest) = (ranks.iter().min()?, ranks.iter().max()?);
    let rank = match name {
        "==" | "!=" | "<" | "<=" | ">" | ">=" => return Some(Sort::BOOL),
        "+" if highest <= Nat => lowest,
        "max" if highest < Real => lowest,
        "succ" if highest <= Nat => Pos,
        "pred" if highest == Pos => Nat,
        "abs" if highest < Real => Nat,
        "exp" if ranks[1] <= Nat => ranks[0],
        "+" | "*" | "min" | "max" | "succ" | "abs" | "if" => highest,
        "-" | "pred" => highest.max(Int),
        "div" => ranks[0].max(Nat),
        "Nat2Pos" | "Int2Pos" | "Real2Pos" => Pos,
        "mod" | "sqrt" | "Pos2Nat" | "Int2Nat" | "Real2Nat" => Nat,
        "floor" | "ceil" | "round" | "Pos2Int" | "Nat2Int" | "Real2Int" => Int,
        "/" | "exp" | "Pos2Real" | "Nat2Real" | "Int2Real" => Real,
        _ => return None,
    };
    Some(rank.sort())
}
