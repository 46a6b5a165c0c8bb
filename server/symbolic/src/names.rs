//! Writes formulas in mCRL2's notation, with the user's names.

use crate::logic::{Expr, Kind, Linear, Op, Relation};
use dashu_base::Abs;
use dashu_ratio::RBig;
use rustc_hash::{FxHashMap, FxHashSet};

/// How a variable or a constant symbol is written.
pub(crate) struct Name {
    pub text: String,
    /// Whether the text is a term of mCRL2, and not only something for people to read.
    pub is_exact: bool,
    /// If it is the index of a struct's variant: the test for each, where that can be written.
    pub variants: Vec<Option<String>>,
    /// The least value of its sort.
    pub least: Option<usize>,
}

/// Each with some value of its sort.
type Fields = Vec<(Expr, Expr)>;

#[derive(Default)]
pub(crate) struct Names {
    pub leaves: FxHashMap<Expr, Name>,
    pub symbols: FxHashMap<usize, String>,
    /// The numbers and truth values that are declared by `map` and have no rule.
    pub undefined: FxHashSet<Expr>,
    /// The index of each struct with several variants, the outer first, with the fields of each variant.
    pub structs: Vec<(Expr, Vec<Fields>)>,
}

impl Names {
    /// An equal formula that does no arithmetic with the index of a variant, as that cannot be written.
    pub fn by_variants(&self, formula: &Expr) -> Expr {
        formula.rewritten(&mut |atom| {
            let (sum, ..) = atom.as_comparison()?;
            let count = |leaf: &Expr| self.leaves.get(leaf).map_or(0, |name| name.variants.len());
            let index = sum.leaves().into_iter().find(|leaf| count(leaf) > 0 && leaf != sum)?;
            let case = |value: usize| {
                let chosen = atom.rewritten(&mut |part| (*part == index).then(|| Expr::number(value)));
                index.equals(&Expr::number(value)).and(&chosen)
            };
            Some(Expr::any((0..count(&index)).map(case)))
        })
    }

    /// An equal formula that needs no field of one variant in a value of another, where mCRL2 has no rule
    /// for the projection. The formula must not depend on such a field.
    pub fn with_guarded_fields(&self, formula: Expr) -> Expr {
        self.structs.iter().rev().fold(formula, |formula, (index, variants)| {
            let chosen = |value: usize| formula.rewritten(&mut |part| (part == index).then(|| Expr::number(value)));
            let foreign = |value: usize, part: &Expr| {
                let others = variants.iter().enumerate().filter(|(other, _)| *other != value);
                others.flat_map(|(_, fields)| fields).find(|(field, _)| field == part).map(|(_, any)| any.clone())
            };
            let is_guarded = |value: usize| chosen(value).leaves().iter().all(|leaf| foreign(value, leaf).is_none());
            if (0..variants.len()).all(is_guarded) {
                return formula;
            }
            let case = |value| {
                index.equals(&Expr::number(value)).and(&chosen(value).rewritten(&mut |part| foreign(value, part)))
            };
            Expr::any((0..variants.len()).map(case))
        })
    }

    /// For people to read.
    pub fn show(&self, expr: &Expr) -> String {
        Writer { names: self, is_exact: true }.any(expr)
    }

    /// A Boolean term of mCRL2, if there is one.
    pub fn term(&self, formula: &Expr) -> Option<String> {
        let mut writer = Writer { names: self, is_exact: true };
        Some(writer.any(formula)).filter(|_| writer.is_exact)
    }
}

struct Writer<'a> {
    names: &'a Names,
    is_exact: bool,
}

impl Writer<'_> {
    fn any(&mut self, expr: &Expr) -> String {
        let operands = expr.operands();
        // The normal form of a divisor need not have the sort `Pos`.
        self.is_exact &= !matches!(expr.op(), Op::Div | Op::Mod) || operands[1].as_number().is_some();
        let mut infix =
            |operator: &str| format!("{} {operator} {}", self.tight(&operands[0]), self.tight(&operands[1]));
        match expr.op() {
            Op::Times => infix("*"),
            Op::Div => infix("div"),
            Op::Mod => infix("mod"),
            Op::Quotient => infix("/"),
            Op::Bool(value) => value.to_string(),
            Op::And | Op::Or => self.junction(expr),
            Op::Not => self.literal(&operands[0], false),
            Op::AtMost(_) | Op::Below(_) | Op::Equal(_) => self.literal(expr, true),
            Op::Sum(..) => self.sum(&Linear::of(expr)),
            Op::If => self.applied("if", operands),
            Op::Floor => self.applied("floor", operands),
            _ => {
                let name = self.names.leaves.get(expr);
                self.is_exact &= name.is_some_and(|name| name.is_exact);
                match (name, expr.op()) {
                    (Some(name), _) => name.text.clone(),
                    (_, Op::Apply(symbol)) => self.applied(&self.names.symbols[&symbol.id], operands),
                    _ => "_".to_owned(),
                }
            }
        }
    }

    fn applied(&mut self, name: &str, operands: &[Expr]) -> String {
        let operands: Vec<String> = operands.iter().map(|operand| self.any(operand)).collect();
        if operands.is_empty() { name.to_owned() } else { format!("{name}({})", operands.join(", ")) }
    }

    fn tight(&mut self, expr: &Expr) -> String {
        let is_natural = |number: &RBig| number.is_int() && *number >= RBig::ZERO;
        match expr.op() {
            Op::Variable(_) | Op::Apply(_) | Op::If | Op::Floor => self.any(expr),
            _ if expr.as_number().is_some_and(is_natural) => self.any(expr),
            _ => format!("({})", self.any(expr)),
        }
    }

    /// The variants that a literal allows, if it is about nothing but a struct's variant.
    fn variants<'e>(&self, literal: &'e Expr) -> Option<(&'e Expr, Vec<bool>)> {
        let (index, ..) = literal.signed().0.as_comparison()?;
        let count = self.names.leaves.get(index).map(|name| name.variants.len()).filter(|&count| count > 0)?;
        let at = |value: usize| literal.rewritten(&mut |part| (part == index).then(|| Expr::number(value))).is(true);
        Some((index, (0..count).map(at).collect()))
    }

    /// The text, and whether it is a disjunction.
    fn one_of(&mut self, index: &Expr, allowed: &[bool]) -> (String, bool) {
        let name = &self.names.leaves[index];
        let tests = |wanted: bool| -> Option<Vec<&str>> {
            let chosen = name.variants.iter().zip(allowed).filter(|(_, allowed)| **allowed == wanted);
            chosen.map(|(test, _)| test.as_deref()).collect()
        };
        let denied =
            |test: &&str| if test.contains(" == ") { test.replace(" == ", " != ") } else { format!("!{test}") };
        match (tests(true), tests(false)) {
            (_, Some(others)) if others.is_empty() => ("true".to_owned(), false),
            (Some(these), _) if these.is_empty() => ("false".to_owned(), false),
            (Some(these), others) if others.as_ref().is_none_or(|others| these.len() <= others.len()) => {
                (these.join(" || "), these.len() > 1)
            }
            (_, Some(others)) => (others.iter().map(denied).collect::<Vec<_>>().join(" && "), false),
            _ => {
                self.is_exact = false;
                let numbers = (1..).zip(allowed).filter(|(_, allowed)| **allowed).map(|(number, _)| number.to_string());
                (format!("{} in {{{}}}", name.text, numbers.collect::<Vec<String>>().join(", ")), false)
            }
        }
    }

    /// Tests of variants come first, as they guard the projections.
    fn junction(&mut self, formula: &Expr) -> String {
        let is_and = *formula.op() == Op::And;
        let (mut variants, mut others): (Vec<(&Expr, Vec<bool>)>, Vec<Expr>) = (Vec::new(), Vec::new());
        for operand in formula.operands() {
            let Some((index, allowed)) = self.variants(operand) else {
                others.push(operand.clone());
                continue;
            };
            match variants.iter_mut().find(|(known, _)| *known == index) {
                Some((_, known)) => {
                    known.iter_mut().zip(allowed).for_each(|(a, b)| *a = if is_and { *a && b } else { *a || b })
                }
                None => variants.push((index, allowed)),
            }
        }
        let mut texts: Vec<(String, bool)> =
            variants.iter().map(|(index, allowed)| self.one_of(index, allowed)).collect();
        // Lower bounds come before upper ones, and remainders last.
        let mut others = merged(others, is_and);
        others.sort_by_key(|operand| match operand.signed() {
            (atom, positive) if atom.as_comparison().is_some() => {
                (atom.operands()[0].order(), positive && !matches!(atom.op(), Op::Equal(_)))
            }
            _ => ((u8::MAX * u8::from(matches!(operand.op(), Op::And | Op::Or)), 0), false),
        });
        for operand in others {
            texts.push((self.any(&operand), *operand.op() == Op::Or));
        }
        texts.retain(|(text, _)| *text != is_and.to_string());
        let needs_brackets = is_and && texts.len() > 1;
        let bracketed =
            |(text, is_or): (String, bool)| if is_or && needs_brackets { format!("({text})") } else { text };
        let texts: Vec<String> = texts.into_iter().map(bracketed).collect();
        if texts.is_empty() { is_and.to_string() } else { texts.join(if is_and { " && " } else { " || " }) }
    }

    fn literal(&mut self, atom: &Expr, positive: bool) -> String {
        if let Some((index, allowed)) = self.variants(&if positive { atom.clone() } else { atom.not() }) {
            return self.one_of(index, &allowed).0;
        }
        let Some((sum, relation, bound)) = atom.as_comparison() else { return format!("!{}", self.any(atom)) };
        let (mut bound, is_whole) = (bound.clone(), sum.kind() == Kind::Int);
        let mut operator = match (relation, positive) {
            (Relation::AtMost, true) => "<=",
            (Relation::AtMost, false) => ">",
            (Relation::Below, true) => "<",
            (Relation::Below, false) => ">=",
            (Relation::Equal, true) => "==",
            (Relation::Equal, false) => "!=",
        };
        let least = self.names.leaves.get(sum).and_then(|name| name.least);
        if operator == "<=" && least.is_some_and(|least| bound == least.into()) {
            operator = "==";
        } else if is_whole && (operator == ">" && !bound.is_zero() || operator == "<=" && bound == RBig::NEG_ONE) {
            (operator, bound) = (if positive { "<" } else { ">=" }, bound + RBig::ONE);
        }
        let (left, right): (Vec<_>, Vec<_>) = Linear::of(sum).terms.into_iter().partition(|(_, own)| *own > RBig::ZERO);
        let right = right.into_iter().map(|(term, coefficient)| (term, -coefficient)).collect();
        let left = self.sum(&Linear { terms: left, constant: RBig::ZERO });
        format!("{left} {operator} {}", self.sum(&Linear { terms: right, constant: bound }))
    }

    fn sum(&mut self, linear: &Linear) -> String {
        let (positive, negative): (Vec<_>, Vec<_>) = linear.terms.iter().partition(|(_, own)| *own > RBig::ZERO);
        let mut written = |(term, coefficient): &(Expr, RBig)| {
            let text = match coefficient.clone().abs() {
                one if one.is_one() && (*coefficient > RBig::ZERO || !matches!(term.op(), Op::Div | Op::Mod)) => {
                    self.any(term)
                }
                one if one.is_one() => self.tight(term),
                factor if factor.is_int() => format!("{factor} * {}", self.tight(term)),
                factor => format!("({}) * {}", number(&factor), self.tight(term)),
            };
            (*coefficient < RBig::ZERO, text)
        };
        let mut parts: Vec<(bool, String)> = positive.iter().chain(&negative).map(|term| written(term)).collect();
        if !linear.constant.is_zero() || parts.is_empty() {
            let constant = (linear.constant < RBig::ZERO, number(&linear.constant.clone().abs()));
            parts.insert(if positive.is_empty() && !constant.0 { 0 } else { parts.len() }, constant);
        }
        let signed = |(index, (is_negative, text)): (usize, (bool, String))| match (index, is_negative) {
            (0, false) => text,
            (0, true) => format!("-{text}"),
            (_, false) => format!(" + {text}"),
            (_, true) => format!(" - {text}"),
        };
        parts.into_iter().enumerate().map(signed).collect()
    }
}

fn number(number: &RBig) -> String {
    if number.is_int() { number.to_string() } else { format!("{} / {}", number.numerator(), number.denominator()) }
}

/// Two bounds that leave one value become an equation, and in a disjunction its negation.
fn merged(mut operands: Vec<Expr>, is_and: bool) -> Vec<Expr> {
    let read = |literal: &Expr| if is_and { literal.clone() } else { literal.not() };
    let mut index = 0;
    while index < operands.len() {
        if let Some((number, Relation::AtMost)) = read(&operands[index]).as_constraint() {
            let opposite = read(&number.negative().compared(Relation::AtMost));
            if let Some(other) = operands.iter().position(|known| *known == opposite) {
                operands[index] = read(&number.compared(Relation::Equal));
                operands.remove(other);
            }
        }
        index += 1;
    }
    operands
}
