//! The parts of terms and formulas. Every pass that treats most kinds of node alike goes through these.

use crate::{Body, Formula, FormulaKind, Local, RealFormula, RealOperator, Term, TermKind, TypedSystem};

impl Term {
    /// In the order of the text, but for the body of a `whr`, which comes last.
    pub fn parts(&self) -> impl Iterator<Item = &Term> + Clone {
        let (mut first, mut listed, mut pairs, mut values, mut last) = (None, &[][..], &[][..], &[][..], None);
        match &self.kind {
            TermKind::Builtin(_, parts) | TermKind::List(parts) | TermKind::Set(parts) => listed = parts,
            TermKind::Apply(function, arguments) => (first, listed) = (Some(&**function), arguments),
            TermKind::Bag(entries) => pairs = entries,
            TermKind::Bind(_, _, body) => last = Some(&**body),
            TermKind::Where(definitions, body) => (values, last) = (definitions, Some(&**body)),
            TermKind::Invalid | TermKind::Bool(_) | TermKind::Number(_) => {}
            TermKind::Local(_) | TermKind::Global(_) | TermKind::Function(_) => {}
        }
        let pairs = pairs.iter().flat_map(|(element, count): &(Term, Term)| [element, count]);
        let values = values.iter().map(|(_, value): &(Local, Term)| value);
        first.into_iter().chain(listed).chain(pairs).chain(values).chain(last)
    }

    /// The same node with other parts. `change` gets them in the order of [`Term::parts`].
    #[must_use]
    pub fn map_parts<'a>(&'a self, mut change: impl FnMut(&'a Term) -> Term) -> Term {
        let kind = match &self.kind {
            TermKind::Builtin(builtin, parts) => TermKind::Builtin(*builtin, parts.iter().map(change).collect()),
            TermKind::List(parts) => TermKind::List(parts.iter().map(change).collect()),
            TermKind::Set(parts) => TermKind::Set(parts.iter().map(change).collect()),
            TermKind::Apply(function, arguments) => {
                TermKind::Apply(change(function).into(), arguments.iter().map(change).collect())
            }
            TermKind::Bag(entries) => {
                TermKind::Bag(entries.iter().map(|(element, count)| (change(element), change(count))).collect())
            }
            TermKind::Bind(binder, locals, body) => TermKind::Bind(*binder, locals.clone(), change(body).into()),
            TermKind::Where(definitions, body) => {
                let definitions = definitions.iter().map(|(local, value)| (*local, change(value))).collect();
                TermKind::Where(definitions, change(body).into())
            }
            TermKind::Invalid | TermKind::Bool(_) | TermKind::Number(_) => self.kind.clone(),
            TermKind::Local(_) | TermKind::Global(_) | TermKind::Function(_) => self.kind.clone(),
        };
        Term { sort: self.sort.clone(), kind, spot: self.spot }
    }

    /// The variables that this node binds itself, in its last part.
    pub fn bound(&self) -> impl Iterator<Item = Local> + Clone {
        let (declared, defined): (&[Local], &[(Local, Term)]) = match &self.kind {
            TermKind::Bind(_, locals, _) => (locals, &[]),
            TermKind::Where(definitions, _) => (&[], definitions),
            _ => (&[], &[]),
        };
        declared.iter().copied().chain(defined.iter().map(|(local, _)| *local))
    }

    /// Calls `visitor` on this term and all within it.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Term)) {
        self.has(&mut |part| {
            visitor(part);
            false
        });
    }

    /// Whether `test` holds of this term or of one within it.
    pub fn has<'a>(&'a self, test: &mut impl FnMut(&'a Term) -> bool) -> bool {
        test(self)
            || match &self.kind {
                // Most nodes are of these kinds, and building the iterator would take longer than the test.
                TermKind::Number(_) | TermKind::Local(_) | TermKind::Function(_) => false,
                TermKind::Builtin(_, parts) => parts.iter().any(|part| part.has(test)),
                _ => self.parts().any(|part| part.has(test)),
            }
    }

    /// The number of its nodes.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.visit(&mut |_| size += 1);
        size
    }

    /// In order, each once.
    pub fn free_locals(&self) -> Vec<Local> {
        let (mut used, mut bound) = (Vec::new(), Vec::new());
        self.note_locals(&mut used, &mut bound);
        without(used, bound)
    }

    fn note_locals(&self, used: &mut Vec<Local>, bound: &mut Vec<Local>) {
        self.visit(&mut |part| match part.kind {
            TermKind::Local(local) => used.push(local),
            _ => bound.extend(part.bound()),
        });
    }

    /// The index of the declared function that this term applies, if it applies one by its name.
    pub fn applied_function(&self) -> Option<usize> {
        let TermKind::Apply(function, _) = &self.kind else { return None };
        if let TermKind::Function(index) = function.kind { Some(index) } else { None }
    }
}

impl Formula {
    /// In the order of the text, but for what a real product scales, which comes last.
    pub fn operands(&self) -> impl DoubleEndedIterator<Item = &Formula> + Clone {
        let (first, rest): (Option<&Formula>, &[Formula]) = match &self.kind {
            FormulaKind::Bool(_) | FormulaKind::Free(..) | FormulaKind::Data(_) | FormulaKind::Instance(..) => {
                (None, &[])
            }
            FormulaKind::And(operands) | FormulaKind::Or(operands) => (None, operands),
            FormulaKind::Real(real) => (None, &real.operands),
            FormulaKind::Implies(premise, conclusion) => (Some(premise), std::slice::from_ref(conclusion)),
            FormulaKind::Not(body)
            | FormulaKind::Forall(_, body)
            | FormulaKind::Exists(_, body)
            | FormulaKind::Box(_, body)
            | FormulaKind::Diamond(_, body) => (Some(body), &[]),
        };
        first.into_iter().chain(rest)
    }

    /// The data of this node itself, without that of its operands.
    pub fn data(&self) -> &[Term] {
        match &self.kind {
            FormulaKind::Data(term) => std::slice::from_ref(term),
            FormulaKind::Instance(_, arguments) | FormulaKind::Free(_, arguments) => arguments,
            _ => &[],
        }
    }

    /// The same node with other operands, which `change` gets in the order of [`Formula::operands`].
    #[must_use]
    pub fn map_operands<'a>(&'a self, mut change: impl FnMut(&'a Formula) -> Formula) -> Formula {
        let kind = match &self.kind {
            FormulaKind::Bool(_) | FormulaKind::Free(..) | FormulaKind::Data(_) | FormulaKind::Instance(..) => {
                self.kind.clone()
            }
            FormulaKind::Not(operand) => FormulaKind::Not(change(operand).into()),
            FormulaKind::And(operands) => FormulaKind::And(operands.iter().map(change).collect()),
            FormulaKind::Or(operands) => FormulaKind::Or(operands.iter().map(change).collect()),
            FormulaKind::Implies(premise, conclusion) => {
                FormulaKind::Implies(change(premise).into(), change(conclusion).into())
            }
            FormulaKind::Forall(locals, body) => FormulaKind::Forall(locals.clone(), change(body).into()),
            FormulaKind::Exists(locals, body) => FormulaKind::Exists(locals.clone(), change(body).into()),
            FormulaKind::Box(action, body) => FormulaKind::Box(action.clone(), change(body).into()),
            FormulaKind::Diamond(action, body) => FormulaKind::Diamond(action.clone(), change(body).into()),
            FormulaKind::Real(real) => {
                let operands = real.operands.iter().map(change).collect();
                FormulaKind::Real(RealFormula { operator: real.operator.clone(), operands }.into())
            }
        };
        Formula { kind, spot: self.spot }
    }

    /// The same node with other data, which `change` gets in the order of [`Formula::data`].
    #[must_use]
    pub fn map_data<'a>(&'a self, mut change: impl FnMut(&'a Term) -> Term) -> Formula {
        let kind = match &self.kind {
            FormulaKind::Data(term) => FormulaKind::Data(change(term)),
            FormulaKind::Instance(index, arguments) => {
                FormulaKind::Instance(*index, arguments.iter().map(change).collect())
            }
            FormulaKind::Free(name, arguments) => {
                FormulaKind::Free(name.clone(), arguments.iter().map(change).collect())
            }
            without_data => without_data.clone(),
        };
        Formula { kind, spot: self.spot }
    }

    /// The variables that this node binds itself.
    pub fn bound(&self) -> &[Local] {
        match &self.kind {
            FormulaKind::Forall(locals, _) | FormulaKind::Exists(locals, _) => locals,
            FormulaKind::Real(real) if let RealOperator::Sum(locals) = &real.operator => locals,
            _ => &[],
        }
    }

    /// This formula and all within it, each before its operands.
    pub fn subformulas(&self) -> impl Iterator<Item = &Formula> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let formula = pending.pop()?;
            pending.extend(formula.operands().rev());
            Some(formula)
        })
    }

    /// The data of this formula and of all within it.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.subformulas().flat_map(Formula::data)
    }

    /// The occurrences of variables that have an equation, each with the index of that.
    pub fn instances(&self) -> impl Iterator<Item = (usize, &Formula)> {
        self.subformulas().filter_map(|part| match part.kind {
            FormulaKind::Instance(index, _) => Some((index, part)),
            _ => None,
        })
    }

    /// The number of its nodes, with those of its data.
    pub fn size(&self) -> usize {
        self.subformulas().map(|part| 1 + part.data().iter().map(Term::size).sum::<usize>()).sum()
    }

    /// In order, each once.
    pub fn free_locals(&self) -> Vec<Local> {
        let (mut used, mut bound) = (Vec::new(), Vec::new());
        for part in self.subformulas() {
            bound.extend(part.bound());
            part.data().iter().for_each(|term| term.note_locals(&mut used, &mut bound));
        }
        without(used, bound)
    }
}

impl TypedSystem {
    /// `init`, and then the equations with their positions.
    pub fn bodies(&self) -> impl Iterator<Item = (Option<usize>, &Body)> {
        let equations = self.equations.iter().enumerate().map(|(position, own)| (Some(position), &own.body));
        self.init.iter().map(|init| (None, init)).chain(equations)
    }
}

fn without(mut used: Vec<Local>, mut bound: Vec<Local>) -> Vec<Local> {
    used.sort_unstable();
    used.dedup();
    bound.sort_unstable();
    used.retain(|local| bound.binary_search(local).is_err());
    used
}
