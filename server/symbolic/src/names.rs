//! What the leaves of a formula are in the user's terms.

use crate::logic::Expr;
use crate::terms::Writer;
use fes_data::{Expression, Local, Sort, Spec, Substitution, Term, TermKind, Variable, Vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// How a variable or a constant symbol is written.
pub(crate) struct Name {
    pub term: Term,
    /// If it is the index of a struct's variant: the test for each, where there is one.
    pub variants: Vec<Option<Term>>,
    /// The least value of its sort.
    pub least: Option<usize>,
}

impl From<Term> for Name {
    fn from(term: Term) -> Name {
        Name { term, variants: Vec::new(), least: None }
    }
}

/// A Boolean term whose first variables are the parameters of an equation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub expression: Expression,
    /// For people to read.
    pub text: String,
}

/// Each with some value of its sort.
type Fields = Vec<(Expr, Expr)>;

#[derive(Default)]
pub(crate) struct Names {
    pub spec: Arc<Spec>,
    /// The parameters, and the words such as `code` and `depth` for what mCRL2 has no term for.
    locals: Vec<Variable>,
    /// Those of each equation, by its position.
    pub parameters: FxHashMap<usize, Vec<Local>>,
    pub leaves: FxHashMap<Expr, Name>,
    pub symbols: FxHashMap<usize, Term>,
    /// The numbers and truth values that are declared by `map` and have no rule.
    pub undefined: FxHashSet<Expr>,
    /// The index of each struct with several variants, the outer first, with the fields of each variant.
    pub structs: Vec<(Expr, Vec<Fields>)>,
}

impl Names {
    pub fn of(spec: Arc<Spec>) -> Names {
        Names { spec, ..Names::default() }
    }

    pub fn declare(&mut self, name: &str, sort: Sort) -> Local {
        self.locals.push(Variable::new(name, sort));
        self.locals.len() - 1
    }

    /// A term that is only for people to read.
    pub fn word(&mut self, name: &str, sort: Sort) -> Term {
        Term::local(self.declare(name, sort), &self.locals)
    }

    pub fn function(&self, index: usize) -> Term {
        Term::new(self.spec.functions[index].sort.clone(), TermKind::Function(index))
    }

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
        Vocabulary::of_data(&self.spec.functions, &self.spec.globals)
            .show(&Writer { names: self }.any(expr), &self.locals)
    }

    /// On the parameters of the equation at a position.
    pub fn condition(&self, position: usize, formula: &Expr) -> Condition {
        let (term, parameters) =
            (Writer { names: self }.any(formula), self.parameters.get(&position).cloned().unwrap_or_default());
        let words = term.free_locals().into_iter().filter(|local| !parameters.contains(local));
        let (mut locals, mut renumbering) = (Vec::new(), Substitution::default());
        renumbering.adopt(parameters.iter().copied().chain(words), &self.locals, &mut locals);
        Condition { expression: Expression { locals, term: renumbering.term(&term) }, text: self.show(formula) }
    }

    /// The same, if it is a term of mCRL2.
    pub fn exact(&self, position: usize, formula: &Expr) -> Option<Condition> {
        let condition = self.condition(position, formula);
        let Expression { locals, term } = &condition.expression;
        let has_words = locals.len() > self.parameters.get(&position).map_or(0, Vec::len);
        (!has_words && !term.has(&mut |part| part.sort == Sort::Unknown)).then_some(condition)
    }
}
