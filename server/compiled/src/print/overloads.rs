//! Which functions can share a name in the text, and where their arguments must tell them apart.

use crate::model::{Expr, Exprs, Function, Kind, Name, Sort, System};
use rustc_hash::{FxHashMap, FxHashSet};

/// Beyond this many overloads, each is taken for a rival without a look at it.
const MAX_COMPARED: usize = 256;
const COMPARED_DEPTH: usize = 8;

pub struct Overloads<'a> {
    exprs: &'a Exprs,
    /// The functions that keep each name.
    by_name: FxHashMap<Name, Vec<Function>>,
    is_renamed: Vec<bool>,
}

impl<'a> Overloads<'a> {
    pub fn new(system: &'a System, is_used: &[bool]) -> Self {
        let exprs = &system.exprs;
        let mut overloads =
            Overloads { exprs, by_name: FxHashMap::default(), is_renamed: vec![false; exprs.functions.len()] };
        let mut domains = FxHashSet::default();
        for (index, &(name, sort)) in exprs.functions.iter().enumerate() {
            // Only the context could tell it from an earlier one.
            if domains.insert((name, exprs.sorts.function(sort).map(|sort| sort.0))) {
                overloads.by_name.entry(name).or_default().push(Function(index as u32));
            } else {
                overloads.is_renamed[index] = true;
            }
        }
        let in_pattern = exprs.reached(system.rules.iter().map(|rule| rule.left));
        let rule_parts = system.rules.iter().flat_map(|rule| [rule.left, rule.right]);
        rule_parts.for_each(|part| overloads.note_value(part));
        for expr in exprs.all().filter(|expr| is_used[expr.0 as usize]) {
            let is_call = exprs.kind(expr) == Kind::Apply;
            exprs.parts(expr)[usize::from(is_call)..].iter().for_each(|&part| overloads.note_value(part));
            if is_call && in_pattern[expr.0 as usize] {
                overloads.note_pattern(expr);
            }
        }
        let Overloads { by_name, is_renamed, .. } = &mut overloads;
        by_name.values_mut().for_each(|functions| functions.retain(|function| !is_renamed[function.0 as usize]));
        overloads
    }

    /// A function that is not applied has no arguments to tell it from its namesakes.
    fn note_value(&mut self, expr: Expr) {
        if let Kind::Function(function) = self.exprs.kind(expr)
            && self.exprs.sorts.function(self.exprs.sort(expr)).is_some()
            && self.namesakes(function).len() > 1
        {
            self.is_renamed[function.0 as usize] = true;
        }
    }

    /// In a pattern, a conversion that is written out would not match.
    fn note_pattern(&mut self, call: Expr) {
        let (exprs, parts) = (self.exprs, self.exprs.parts(call));
        let is_loose = |&argument: &Expr| matches!(exprs.kind(argument), Kind::Widen | Kind::Empty | Kind::Item);
        if let Kind::Function(function) = exprs.kind(parts[0])
            && (parts[1..].iter().any(is_loose) || exprs.sorts.function(exprs.sort(call)).is_some())
            && self.has_rival(function, &parts[1..])
        {
            self.is_renamed[function.0 as usize] = true;
        }
    }

    pub fn is_renamed(&self, function: Function) -> bool {
        self.is_renamed[function.0 as usize]
    }

    fn namesakes(&self, function: Function) -> &[Function] {
        if self.is_renamed(function) { &[] } else { &self.by_name[&self.exprs.functions[function.0 as usize].0] }
    }

    /// Whether another function of this name might take the arguments, if their conversions are left out.
    pub fn has_rival(&self, function: Function, arguments: &[Expr]) -> bool {
        let takes = |rival: Function| {
            self.exprs.sorts.function(self.exprs.functions[rival.0 as usize].1).is_some_and(|(domain, _)| {
                domain.len() == arguments.len()
                    && arguments.iter().zip(domain).all(|(&argument, &sort)| self.might_fit(argument, sort))
            })
        };
        let namesakes = self.namesakes(function);
        namesakes.len() > MAX_COMPARED || namesakes.iter().any(|&other| other != function && takes(other))
    }

    fn might_fit(&self, argument: Expr, parameter: Sort) -> bool {
        let sort = self.exprs.sort(self.exprs.bare(argument));
        match (sort.rank(), parameter.rank()) {
            (Some(given), Some(needed)) => given <= needed,
            _ => {
                let depth = if self.exprs.is_hollow(argument) { 1 } else { COMPARED_DEPTH };
                self.exprs.sorts.resemble(sort, parameter, depth)
            }
        }
    }
}
