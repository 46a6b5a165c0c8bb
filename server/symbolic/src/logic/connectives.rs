//! Builds formulas in negation normal form, with quantifiers as far inside as they go.

use super::arithmetic::{Linear, Relation};
use super::expr::{Expr, Kind, Op};
use dashu_base::Abs;
use dashu_ratio::RBig;
use rustc_hash::{FxHashMap, FxHashSet};

/// Each operand of a wide junction would otherwise be held against all the others.
const MOST_FACTS: usize = 100;

impl Expr {
    /// A call stays as it is, and now means the variable of the dual system.
    pub fn not(&self) -> Expr {
        let negated = |op| Expr::node(op, Kind::Bool, self.operands().iter().map(Expr::not).collect());
        let bound = |op| Expr::node(op, Kind::Bool, vec![self.operands()[0].clone(), self.operands()[1].not()]);
        match self.op() {
            Op::Bool(value) => Expr::truth(!value),
            Op::Call(_) => self.clone(),
            Op::Not => self.operands()[0].clone(),
            Op::And => negated(Op::Or),
            Op::Or => negated(Op::And),
            Op::Forall => bound(Op::Exists),
            Op::Exists => bound(Op::Forall),
            _ => Expr::node(Op::Not, Kind::Bool, vec![self.clone()]),
        }
    }

    pub fn and(&self, other: &Expr) -> Expr {
        Expr::all([self.clone(), other.clone()])
    }

    pub fn or(&self, other: &Expr) -> Expr {
        Expr::any([self.clone(), other.clone()])
    }

    pub fn all(operands: impl IntoIterator<Item = Expr>) -> Expr {
        junction(Op::And, operands)
    }

    pub fn any(operands: impl IntoIterator<Item = Expr>) -> Expr {
        junction(Op::Or, operands)
    }

    pub fn forall(variable: &Expr, body: &Expr) -> Expr {
        Expr::exists(variable, &body.not()).not()
    }

    pub fn exists(variable: &Expr, body: &Expr) -> Expr {
        if !body.mentions(variable) {
            return body.clone();
        }
        if *body.op() == Op::Or {
            return Expr::any(body.operands().iter().map(|operand| Expr::exists(variable, operand)));
        }
        let conjuncts = body.parts(&Op::And);
        if let Some(value) = conjuncts.iter().find_map(|conjunct| conjunct.solved_for(variable)) {
            return body.with(variable, &value);
        }
        let (inside, outside): (Vec<Expr>, Vec<Expr>) =
            conjuncts.iter().cloned().partition(|conjunct| conjunct.mentions(variable));
        if !outside.is_empty() {
            return Expr::all(outside).and(&Expr::exists(variable, &Expr::all(inside)));
        }
        if variable.kind() == Kind::Bool && body.size() < 200 {
            return Expr::any([false, true].map(|value| body.with(variable, &Expr::truth(value))));
        }
        Expr::node(Op::Exists, Kind::Bool, vec![variable.clone(), body.clone()])
    }

    /// Of a junction: a condition without which its operands with calls or quantifiers do not matter.
    pub fn guard(&self) -> Expr {
        let plain = self.operands().iter().filter(|own| !own.has_call() && !own.has_quantifier());
        let plain = plain.take(MOST_FACTS).cloned();
        if *self.op() == Op::And { Expr::all(plain) } else { Expr::any(plain).not() }
    }

    /// An equal formula without the literals that those around them decide.
    pub fn pruned(&self) -> Expr {
        self.assuming(&mut Vec::new())
    }

    fn assuming(&self, facts: &mut Vec<(Expr, bool)>) -> Expr {
        let is_literal = |part: &Expr| !matches!(part.op(), Op::And | Op::Or | Op::Forall | Op::Exists | Op::Call(_));
        match (self.op(), self.operands()) {
            (Op::And | Op::Or, operands) => {
                let (outer, is_and) = (facts.len(), *self.op() == Op::And);
                let literals: Vec<Expr> =
                    operands.iter().filter(|own| is_literal(own)).map(|own| own.assuming(facts)).collect();
                facts.extend(literals.iter().map(Expr::signed).map(|(atom, sign)| (atom.clone(), sign == is_and)));
                let others: Vec<Expr> =
                    operands.iter().filter(|own| !is_literal(own)).map(|own| own.assuming(facts)).collect();
                facts.truncate(outer);
                self.rebuilt([literals, others].concat())
            }
            (Op::Forall | Op::Exists, [variable, body]) => {
                let nearest = facts[facts.len().saturating_sub(MOST_FACTS)..].iter();
                let mut visible = nearest.filter(|(atom, _)| !atom.mentions(variable)).cloned().collect();
                self.rebuilt(vec![variable.clone(), body.assuming(&mut visible)])
            }
            _ if is_literal(self) => {
                let (atom, sign) = self.signed();
                let decides = |(known, holds): &(Expr, bool)| match known.as_comparison().zip(atom.as_comparison()) {
                    Some((a, b)) if a.0 == b.0 => {
                        [true, false].into_iter().find(|&own| implies((known, *holds), (atom, own)))
                    }
                    _ => (known == atom).then_some(*holds),
                };
                facts
                    .iter()
                    .rev()
                    .take(MOST_FACTS)
                    .find_map(decides)
                    .map_or_else(|| self.clone(), |holds| Expr::truth(holds == sign))
            }
            _ => self.clone(),
        }
    }

    /// The one value of the variable for which this literal holds.
    pub fn solved_for(&self, variable: &Expr) -> Option<Expr> {
        if let (atom, positive) = self.signed()
            && atom == variable
        {
            return Some(Expr::truth(positive));
        }
        let (difference, Relation::Equal) = self.as_constraint()? else { return None };
        let coefficient = Linear::of(&difference).coefficient(variable);
        if coefficient.is_zero() || variable.kind() == Kind::Int && !coefficient.clone().abs().is_one() {
            return None;
        }
        let value = variable.minus(&difference.scaled(&(RBig::ONE / coefficient)));
        (!value.mentions(variable) && (variable.kind() == Kind::Real || value.kind() == Kind::Int)).then_some(value)
    }
}

/// Whether one literal implies another on the same sum. Each is an atom with its sign.
fn implies((premise, holds): (&Expr, bool), (conclusion, wanted): (&Expr, bool)) -> bool {
    let (Some((_, first, a)), Some((_, second, b))) = (premise.as_comparison(), conclusion.as_comparison()) else {
        return false;
    };
    // The two bounds cut the line into at most five stretches, and one value stands for each.
    let samples = [a.min(b) - RBig::ONE, a.clone(), (a + b) / RBig::from(2), b.clone(), a.max(b) + RBig::ONE];
    samples.iter().all(|value| first.holds(value, a) != holds || second.holds(value, b) == wanted)
}

fn junction(op: Op, operands: impl IntoIterator<Item = Expr>) -> Expr {
    /// Beyond this many literals on one sum, they are not compared with each other.
    const MOST_COMPARED: usize = 16;
    let neutral = op == Op::And;
    let mut kept: Vec<Option<Expr>> = Vec::new();
    let mut seen: FxHashSet<(Expr, bool)> = FxHashSet::default();
    let mut by_sum: FxHashMap<Expr, Vec<usize>> = FxHashMap::default();
    for operand in operands {
        'parts: for part in operand.parts(&op) {
            let (atom, positive) = part.signed();
            if part.is(!neutral) || seen.contains(&(atom.clone(), !positive)) {
                return Expr::truth(!neutral);
            }
            if !seen.insert((atom.clone(), positive)) {
                continue;
            }
            if let Some((sum, ..)) = atom.as_comparison() {
                // A disjunction is read as the conjunction of the negations.
                let new = (atom, positive == neutral);
                let related = by_sum.entry(sum.clone()).or_default();
                for &index in related.iter().take(MOST_COMPARED) {
                    let Some((other, sign)) = kept[index].as_ref().map(Expr::signed) else { continue };
                    let old = (other, sign == neutral);
                    if implies(old, new) {
                        continue 'parts;
                    } else if implies(old, (new.0, !new.1)) {
                        return Expr::truth(!neutral);
                    } else if implies(new, old) {
                        kept[index] = None;
                    }
                }
                related.retain(|&index| kept[index].is_some());
                related.push(kept.len());
            }
            kept.push(Some(part.clone()));
        }
    }
    let mut kept: Vec<Expr> = kept.into_iter().flatten().collect();
    match kept.len() {
        0 => Expr::truth(neutral),
        1 => kept.remove(0),
        _ => Expr::node(op, Kind::Bool, kept),
    }
}
