//! Renames the variables that would capture a name, and those that mCRL2 refuses.

use super::Vocabulary;
use crate::{Body, Formula, FormulaKind, Local, Term, TermKind, Variable};
use fes_syntax::{Namer, is_name};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A variable without a name gets one too.
pub(super) fn keep_apart(vocabulary: &Vocabulary<'_>, body: &mut Body, arity: usize) {
    let mut namer = None;
    // Once a variable has another name, those that it stood between may clash.
    loop {
        let mut scopes =
            Scopes { vocabulary, locals: &body.locals, visible: FxHashMap::default(), clashing: BTreeSet::new() };
        scopes.within(0..arity, false, |scopes| scopes.formula(&body.formula));
        let clashing = scopes.clashing;
        if clashing.is_empty() {
            return;
        }
        let namer = namer.get_or_insert_with(|| namer_for(vocabulary, body));
        for local in clashing {
            let old = &body.locals[local].name;
            let stem = old.trim_start_matches(|first: char| !first.is_ascii_alphabetic());
            body.locals[local].name = namer.numbered(if is_name(&format!("{stem}1")) { stem } else { "x" }).into();
        }
    }
}

fn namer_for<'a>(vocabulary: &'a Vocabulary<'a>, body: &Body) -> Namer<'a> {
    let mut namer = Namer::new(|name| {
        !vocabulary.is_function(name)
            && !vocabulary.global_sorts.contains_key(name)
            && !vocabulary.predicates.has_equation(name)
    });
    body.locals.iter().for_each(|variable| namer.reserve(&variable.name));
    for part in body.formula.subformulas() {
        if let FormulaKind::Free(name, _) = &part.kind {
            namer.reserve(name);
        }
    }
    namer
}

struct Scopes<'a> {
    vocabulary: &'a Vocabulary<'a>,
    locals: &'a [Variable],
    /// The variables in scope of each name, the innermost last.
    visible: FxHashMap<&'a str, Vec<Local>>,
    clashing: BTreeSet<Local>,
}

impl Scopes<'_> {
    fn formula(&mut self, formula: &Formula) {
        if let FormulaKind::Free(name, _) = &formula.kind {
            self.refer(name, None);
        }
        formula.data().iter().for_each(|term| self.term(term));
        let bound = formula.bound().iter().copied();
        self.within(bound, false, |scopes| formula.operands().for_each(|operand| scopes.formula(operand)));
    }

    fn term(&mut self, term: &Term) {
        match &term.kind {
            TermKind::Local(local) => self.refer(&self.locals[*local].name, Some(*local)),
            TermKind::Global(index) => self.refer(&self.vocabulary.globals[*index].name, None),
            TermKind::Bind(_, _, body) | TermKind::Where(_, body) => {
                term.parts().take(term.parts().count() - 1).for_each(|value| self.term(value));
                self.within(term.bound(), true, |scopes| scopes.term(body));
            }
            _ => term.parts().for_each(|part| self.term(part)),
        }
    }

    fn refer(&mut self, name: &str, meant: Option<Local>) {
        let namesakes = self.visible.get(name).into_iter().flatten().rev();
        self.clashing.extend(namesakes.take_while(|&&local| Some(local) != meant));
    }

    fn within(&mut self, bound: impl Iterator<Item = Local> + Clone, is_data: bool, inside: impl FnOnce(&mut Self)) {
        for (index, local) in bound.clone().enumerate() {
            let Variable { name, sort, .. } = &self.locals[local];
            let namesakes = self.visible.entry(name).or_default();
            let hidden = namesakes.last().copied();
            namesakes.push(local);
            let is_repeated = hidden.is_some_and(|hidden| bound.clone().take(index).any(|earlier| earlier == hidden));
            // In data, mCRL2 lets a variable hide another only if their sorts agree.
            let global = || self.vocabulary.global_sorts.get(name.as_str()).copied();
            let hidden_sort = hidden.map(|hidden| &self.locals[hidden].sort).or_else(global);
            let hides_wrongly = is_data && hidden_sort.is_some_and(|hidden| !hidden.matches(sort));
            if is_repeated || hides_wrongly || !is_name(name) || self.vocabulary.is_function(name) {
                self.clashing.insert(local);
            }
        }
        inside(self);
        for local in bound {
            self.visible.get_mut(self.locals[local].name.as_str()).and_then(Vec::pop);
        }
    }
}
