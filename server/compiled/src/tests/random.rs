//! Random well-typed systems, full of conversions, overloads, empty containers and clashing names.

use super::terms::*;
use fastrand::Rng;

const NUMBERS: [&str; 4] = ["Pos", "Nat", "Int", "Real"];
const SORTS: [&str; 23] = [
    "Bool",
    "Pos",
    "Nat",
    "Int",
    "Real",
    "D",
    "List(Pos)",
    "List(Nat)",
    "List(Int)",
    "List(D)",
    "List(List(Nat))",
    "List(Set(Nat))",
    "FSet(Pos)",
    "FSet(Nat)",
    "Set(Nat)",
    "FSet(List(Nat))",
    "FBag(Nat)",
    "Bag(Nat)",
    "Nat->Bool",
    "Nat->Nat",
    "Nat->Pos",
    "Nat->FSet(Nat)",
    "Nat->List(Int)",
];
/// A name, the sorts of the operands, and that of the result.
const OVERLOADS: &str = "+ Pos Pos Pos; + Nat Pos Pos; + Nat Nat Nat; + Int Int Int; + Real Real Real; \
    - Pos Pos Int; - Nat Nat Int; - Int Int Int; - Real Real Real; - Pos Int; - Int Int; - Real Real; \
    * Pos Pos Pos; * Nat Nat Nat; * Int Int Int; * Real Real Real; / Pos Pos Real; / Int Int Real; / Real Real Real; \
    div Nat Pos Nat; div Int Pos Int; mod Int Pos Nat; exp Pos Nat Pos; exp Int Nat Int; exp Real Int Real; \
    max Pos Int Pos; max Int Nat Nat; max Int Int Int; max Real Real Real; min Nat Nat Nat; min Real Real Real; \
    abs Int Nat; abs Real Real; succ Nat Pos; succ Int Int; pred Pos Nat; pred Nat Int; pred Real Real; sqrt Nat Nat; \
    floor Real Int; Int2Nat Int Nat; Real2Pos Real Pos; ! Bool Bool; && Bool Bool Bool; => Bool Bool Bool; \
    || Bool Bool Bool; g Nat Pos; g Int Nat; g Pos Real; g Real Int; ! Set(Nat) Set(Nat); \
    + Set(Nat) Set(Nat) Set(Nat); - Set(Nat) Set(Nat) Set(Nat); * Set(Nat) Set(Nat) Set(Nat); \
    + FSet(Nat) FSet(Nat) FSet(Nat); - FSet(Nat) FSet(Nat) FSet(Nat); * FSet(Nat) FSet(Nat) FSet(Nat); \
    * Set(Nat) FSet(Nat) FSet(Nat); - FSet(Nat) Set(Nat) FSet(Nat); + Bag(Nat) Bag(Nat) Bag(Nat); \
    - FBag(Nat) FBag(Nat) FBag(Nat); * FBag(Nat) Bag(Nat) FBag(Nat); Set2Bag Set(Nat) Bag(Nat); \
    Bag2Set Bag(Nat) Set(Nat); count Nat Bag(Nat) Nat; count Nat FBag(Nat) Nat; # List(D) Nat; # FSet(Nat) Nat; \
    pick FSet(Nat) Nat; in Nat Set(Nat) Bool; in Nat FSet(Nat) Bool; in Nat Bag(Nat) Bool; in Int List(Int) Bool; \
    in List(Nat) FSet(List(Nat)) Bool; in Set(Nat) List(Set(Nat)) Bool; @cNeg Pos Int; @monus Nat Nat Nat; \
    @set Nat->Bool FSet(Nat) Set(Nat); @cReal Int Pos Real; @pospred Pos Pos; @fset_cinsert Nat Bool FSet(Nat) FSet(Nat); @swap_zero Nat Nat Nat";

fn number(of: &str) -> usize {
    SORTS.iter().position(|&sort| sort == of).unwrap()
}

/// A system with that many equations, each holding one expression in some kind of place.
pub fn file(seed: u64, equations: usize) -> File {
    let mut file = File { sorts: vec![sort("D")], ..File::of(truth(true)) };
    file.maps.extend(["Nat->Pos", "Int->Nat", "Pos->Real", "Real->Int"].map(|of| symbol("g", of)));
    for (index, of) in SORTS.into_iter().enumerate() {
        let test = |function: &str| term("OpIdNoIndex", &[name(function), arrow(&[sort(of)], sort("Bool"))]);
        let make = term("OpIdNoIndex", &[name(&format!("make{index}")), arrow(&[sort("Bool")], sort(of))]);
        file.maps.extend([test(&format!("take{index}")), test("any"), make]);
        file.globals.push(var(&format!("v{index}"), of));
        file = file.with(&format!("Y{index}"), &[var("y", of)], truth(true));
    }
    let mut generator = Generator { rng: Rng::with_seed(seed), scope: Vec::new() };
    for index in 0..equations {
        let (of, depth) = (generator.pick(&SORTS), generator.rng.usize(1..5));
        let expr = generator.expr(of, depth);
        let formula = match generator.rng.usize(..4) {
            0 => op(&format!("take{}", number(of)), &[expr], "Bool"),
            1 => op("any", &[expr], "Bool"),
            2 => op("==", &[expr, generator.expr(of, depth - 1)], "Bool"),
            _ => instance(&format!("Y{}", number(of)), &[expr]),
        };
        file = file.with(&format!("Z{index}"), &[], formula);
    }
    file
}

struct Generator {
    rng: Rng,
    scope: Vec<T>,
}

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    /// All bound variables have one name.
    fn under(&mut self, bound: &str, of: &str, depth: usize) -> (T, T) {
        self.scope.push(var("b", bound));
        let body = self.expr(of, depth);
        (self.scope.pop().unwrap(), body)
    }

    fn expr(&mut self, of: &str, depth: usize) -> T {
        loop {
            let attempt = match (depth, self.rng.usize(..10)) {
                (0, 0..3) => Some(self.variable(of)),
                (0, _) | (_, 0..3) => self.literal(of, depth.saturating_sub(1)),
                (_, 3..5) => self.conversion(of, depth),
                (_, 5..7) => self.overload(of, depth - 1),
                _ => self.polymorphic(of, depth - 1),
            };
            if let Some(expr) = attempt {
                return expr;
            }
        }
    }

    fn variable(&mut self, of: &str) -> T {
        let bound = self.scope.iter().copied().find(|&variable| sort_of(variable) == sort(of));
        bound.unwrap_or_else(|| var(&format!("v{}", number(of)), of))
    }

    fn literal(&mut self, of: &str, depth: usize) -> Option<T> {
        if let Some((domain, result)) = of.split_once("->") {
            let (variable, body) = self.under(domain, result, depth);
            return Some(binder("Lambda", variable, body));
        }
        let (value, length) = (self.rng.u64(..3), self.rng.usize(..3));
        Some(match (of, of.strip_suffix(')').and_then(|of| of.split_once('('))) {
            ("Bool", _) => truth(value == 0),
            ("Pos", _) => pos(value + 1),
            ("Nat", _) => nat(value),
            (_, Some(("List" | "FSet", element))) => {
                enumeration(&(0..length).map(|_| self.expr(element, depth)).collect::<Vec<_>>(), of)
            }
            (_, Some(("FBag", element))) => (0..length).fold(symbol("{:}", of), |rest, _| {
                op("@fbag_cinsert", &[self.expr(element, depth), self.expr("Nat", depth), rest], of)
            }),
            (_, Some((container, element))) if value == 0 => {
                let (constructor, count, empty) =
                    if container == "Set" { ("@set", "Bool", "{}") } else { ("@bag", "Nat", "{:}") };
                let (variable, body) = self.under(element, count, depth);
                op(constructor, &[binder("Lambda", variable, body), symbol(empty, &format!("F{of}"))], of)
            }
            _ => return self.conversion(of, depth),
        })
    }

    fn conversion(&mut self, of: &str, depth: usize) -> Option<T> {
        Some(match of {
            "Nat" => op("Pos2Nat", &[self.expr("Pos", depth)], of),
            "Int" => op("@cInt", &[self.expr("Nat", depth)], of),
            "Real" => op("@cReal", &[self.expr("Int", depth), symbol("@c1", "Pos")], of),
            "Set(Nat)" => op("@set", &[symbol("@false_", "Nat->Bool"), self.expr("FSet(Nat)", depth)], of),
            "Bag(Nat)" => op("@bag", &[symbol("@zero_", "Nat->Nat"), self.expr("FBag(Nat)", depth)], of),
            _ => return None,
        })
    }

    fn overload(&mut self, of: &str, depth: usize) -> Option<T> {
        let overloads = OVERLOADS.split("; ").filter_map(|overload| overload.strip_suffix(of)?.strip_suffix(' '));
        let mut words = self.rng.choice(overloads.collect::<Vec<_>>())?.split(' ');
        let function = words.next()?;
        Some(op(function, &words.map(|operand| self.expr(operand, depth)).collect::<Vec<_>>(), of))
    }

    fn polymorphic(&mut self, of: &str, depth: usize) -> Option<T> {
        let (other, lists) = (self.pick(&SORTS), format!("List({of})"));
        let element = of.strip_prefix("List(").and_then(|of| of.strip_suffix(')'));
        let (functions, in_lists) = (format!("Nat->{of}"), SORTS.contains(&&*lists));
        let choice = self.rng.usize(..16);
        let comparison = self.pick(&["==", "!=", "<="]);
        let mut call = |function: &str, operands: &[&str]| {
            Some(op(function, &operands.iter().map(|operand| self.expr(operand, depth)).collect::<Vec<_>>(), of))
        };
        match (choice, element) {
            (0 | 1, _) => call("if", &["Bool", of, of]),
            (2, _) => call(&format!("make{}", number(of)), &["Bool"]),
            (3, _) if in_lists => call("head", &[&lists]),
            (4, _) if in_lists => call(".", &[&lists, "Nat"]),
            (5, Some(element)) => call("|>", &[element, of]),
            (6, Some(element)) => call("<|", &[of, element]),
            (7, Some(_)) => call("++", &[of, of]),
            (8, Some(_)) => call("tail", &[of]),
            (5..9, _) if of == "Bool" => call(comparison, &[other, other]),
            (5..9, _) if let Some((domain, result)) = of.split_once("->") => {
                call("@func_update", &[of, domain, result])
            }
            (9 | 10, _) if SORTS.contains(&&*functions) => {
                Some(apply(self.expr(&functions, depth), &[self.expr("Nat", depth)]))
            }
            (11, _) => {
                let value = self.expr(other, depth);
                let (variable, body) = self.under(other, of, depth);
                Some(term("Whr", &[body, list(&[term("DataVarIdInit", &[variable, value])])]))
            }
            (12, _) => {
                let (variable, body) = self.under(other, of, depth);
                Some(apply(binder("Lambda", variable, body), &[self.expr(other, depth)]))
            }
            (13, _) if of == "Bool" => {
                let bound = self.pick(&NUMBERS);
                let (variable, body) = self.under(bound, of, depth);
                Some(binder("Exists", variable, body))
            }
            _ => None,
        }
    }
}
