//! The names in the text. A compiled file may hold names that a text cannot: with an `@`, reserved
//! words, a variable named like a function, or one in the scope of a namesake of another sort.

use super::overloads::Overloads;
use crate::model::{Function, Kind, Name, System, Variable, Variables, builtin};
use fes_syntax::{Namer, is_name, is_name_char};
use rustc_hash::{FxHashMap, FxHashSet};

/// If more variables than this share a name, they are renamed without a look at their scopes.
const MAX_NAMESAKES: usize = 64;

pub struct Names<'a> {
    names: &'a [String],
    namer: Namer<'a>,
}

impl<'a> Names<'a> {
    pub fn new(names: &'a [String]) -> Self {
        let in_file: FxHashSet<&str> = names.iter().map(String::as_str).collect();
        Names { names, namer: Namer::new(move |name| is_name(name) && !is_builtin(name) && !in_file.contains(name)) }
    }

    /// A name like this one that nothing else has.
    pub fn fresh(&mut self, like: &str) -> String {
        let stem = like.trim_start_matches(|letter| !starts_name(letter));
        let stem: String =
            stem.chars().take(200).map(|letter| if is_name_char(letter) { letter } else { '_' }).collect();
        self.namer.take(if stem.is_empty() { "x" } else { &stem })
    }

    /// The spelling of a name that clashes with nothing.
    pub fn spell(&mut self, name: Name) -> String {
        let spelling = &self.names[name.0 as usize];
        if is_name(spelling) { spelling.clone() } else { self.fresh(spelling) }
    }

    /// `None` where the name stays.
    fn respell_data(&mut self, name: Name, clashes: bool) -> Option<String> {
        let spelling = &self.names[name.0 as usize];
        (clashes || is_builtin(spelling) || !is_name(spelling)).then(|| self.fresh(spelling))
    }

    /// The new name of each function that needs one.
    pub fn functions(&mut self, system: &System, overloads: &Overloads) -> Vec<Option<String>> {
        let functions = (0..).map(Function).zip(&system.exprs.functions);
        functions.map(|(function, entry)| self.respell_data(entry.0, overloads.is_renamed(function))).collect()
    }

    /// The new name of each variable that needs one.
    pub fn variables(&mut self, system: &System, is_used: &[bool]) -> Vec<Option<String>> {
        let functions: FxHashSet<Name> = system.exprs.functions.iter().map(|function| function.0).collect();
        let variables = system.exprs.variables.iter().zip(shadowing(system, is_used));
        variables
            .map(|(variable, shadows)| match variable.0 {
                Some(name) => self.respell_data(name, shadows || functions.contains(&name)),
                None => Some(self.fresh("x")),
            })
            .collect()
    }
}

fn starts_name(letter: char) -> bool {
    letter.is_ascii_alphabetic() || letter == '_'
}

fn is_builtin(name: &str) -> bool {
    (1..=3).any(|arity| builtin(name, arity).is_some())
}

/// For each variable, whether it may be declared in the scope of a namesake.
fn shadowing(system: &System, is_used: &[bool]) -> Vec<bool> {
    let exprs = &system.exprs;
    let mut namesakes: FxHashMap<Name, Vec<Variable>> = FxHashMap::default();
    for (variable, entry) in (0..).map(Variable).zip(&exprs.variables) {
        entry.0.into_iter().for_each(|name| namesakes.entry(name).or_default().push(variable));
    }
    let namesakes =
        |variable: Variable| exprs.variables[variable.0 as usize].0.map_or(&[][..], |name| &namesakes[&name]);

    // Sets of variables are bit masks. Where two share a bit, one may be renamed without need.
    let mut bits = vec![0u128; exprs.variables.len()];
    let mut handed_out = 0;
    let mut declared: Vec<Option<u128>> = vec![None; exprs.lists.len()];
    let mut in_scope = vec![0u128; exprs.lists.len()];
    let mut scope = |list: Variables, inside: u128| {
        in_scope[list.0 as usize] |= inside;
        let own = declared[list.0 as usize].get_or_insert_with(|| {
            exprs.list(list).iter().filter(|&&variable| namesakes(variable).len() > 1).fold(0, |mask, variable| {
                let bit = &mut bits[variable.0 as usize];
                if *bit == 0 {
                    (*bit, handed_out) = (1 << (handed_out % 128), handed_out + 1);
                }
                mask | *bit
            })
        });
        inside | *own
    };
    let mut inside = vec![0u128; exprs.all().len()];
    for expr in exprs.all().filter(|expr| is_used[expr.0 as usize]) {
        let below = exprs.parts(expr).iter().fold(0, |mask, part| mask | inside[part.0 as usize]);
        inside[expr.0 as usize] = match exprs.kind(expr) {
            Kind::Binder(_, list) | Kind::Comprehension(list) | Kind::Where(list) => scope(list, below),
            _ => below,
        };
    }
    for rule in &system.rules {
        let parts = [rule.condition, rule.left, rule.right];
        scope(rule.variables, parts.iter().fold(0, |mask, part| mask | inside[part.0 as usize]));
    }
    let equations = system.equations.iter().map(|it| scope(it.parameters, inside[it.formula.0 as usize]));
    let everything = equations.fold(inside[system.init.0 as usize], |mask, equation| mask | equation);
    scope(system.globals, everything);

    // One that is declared nowhere must not be captured either.
    let is_hopeless = |variable: Variable| match namesakes(variable).len() {
        0 | 1 => false,
        count => count > MAX_NAMESAKES || bits[variable.0 as usize] == 0,
    };
    let mut shadows: Vec<bool> = (0..exprs.variables.len() as u32).map(Variable).map(is_hopeless).collect();
    for (list, &mask) in exprs.lists.iter().zip(&in_scope) {
        let mut beside = FxHashMap::default();
        for &variable in list.iter().filter(|&&variable| (2..=MAX_NAMESAKES).contains(&namesakes(variable).len())) {
            let first = *beside.entry(exprs.variables[variable.0 as usize].0).or_insert(variable);
            shadows[variable.0 as usize] |= first != variable;
            for &other in namesakes(variable).iter().filter(|&&other| other != variable) {
                shadows[other.0 as usize] |= bits[other.0 as usize] & mask != 0;
            }
        }
    }
    shadows
}
