//! Writes a predicate's definition in the place of each of its occurrences in an equation.
//!
//! A binder of the definition is renamed if it would capture a variable of an argument. A variable of
//! the other equation is renamed if it would hide a predicate of the definition.

use crate::edits::spaced;
use crate::names::{Role, Symbol};
use crate::source::{Instance, Part, Source};
use crate::token::is_name;
use crate::tree::{Expr, Kind, Level};
use fes_syntax::Namer;
use fes_syntax::limits::{MAX_WRITTEN, too_large};
use fes_syntax::{Edit, MAX_NESTING, TextRange, around, offset};
use rustc_hash::{FxHashMap, FxHashSet};

impl Source {
    pub fn can_unfold(&self, variable: usize, into: usize) -> Result<(), String> {
        let body = |position: usize| {
            let body = self.equations[position].sound_body();
            body.ok_or_else(|| format!("the equation of `{}` has an error", self.name_of(position)))
        };
        let (definition, target) = (body(variable)?, body(into)?);
        if definition.depth + target.depth > MAX_NESTING {
            return Err(format!("it could be nested more than {MAX_NESTING} levels deep, which is the limit"));
        }
        let mut uses = vec![0_usize; self.equations[variable].facts.locals.len()];
        for mention in self.equations[variable].mentions_in(definition.range) {
            if let Symbol::Local(local) = mention.symbol {
                uses[local] += 1;
            }
        }
        let size_at = |site: &Instance<'_>| {
            let arguments =
                site.expr.parts.iter().zip(&uses).map(|(argument, uses)| uses * usize::from(argument.range.len()));
            usize::from(definition.range.len()) + arguments.sum::<usize>()
        };
        if self.sites(variable, into).iter().map(size_at).sum::<usize>() > MAX_WRITTEN {
            return Err(too_large());
        }
        Ok(())
    }

    fn sites(&self, variable: usize, into: usize) -> Vec<Instance<'_>> {
        let mut instances = self.equations[into].instances();
        instances.retain(|instance| instance.variable == variable);
        instances
    }

    pub fn unfolding(&self, variable: usize, into: usize) -> Vec<Edit> {
        let (definition, target) = (&self.equations[variable], &self.equations[into]);
        let Some(body) = definition.item.body.as_ref() else { return Vec::new() };
        let sites = self.sites(variable, into);
        let is_in_site = |range: TextRange| {
            let next = sites.partition_point(|site| site.expr.range.end() <= range.start());
            sites.get(next).is_some_and(|site| site.expr.range.contains_range(range))
        };
        let mut namer = Namer::new(is_name);
        let locals = definition.facts.locals.iter().chain(&target.facts.locals).map(|local| local.name);
        self.heads.iter().map(|head| head.name).chain(locals).for_each(|name| namer.reserve(&self.text[name]));
        let predicates: FxHashSet<&str> =
            definition.occurrences().map(|(position, _)| self.name_of(position)).collect();
        let mut outer = Renaming::default();
        for (index, local) in target.facts.locals.iter().enumerate() {
            let name = &self.text[local.name];
            if predicates.contains(name) && sites.iter().any(|site| local.scope.contains_range(site.expr.range)) {
                outer.insert(index, namer.take(name));
            }
        }
        let in_arguments = sites.iter().flat_map(|site| target.mentions_in(site.expr.range).iter().skip(1));
        let in_arguments: FxHashSet<&str> = in_arguments.map(|mention| &self.text[mention.range]).collect();
        let mut inner = Renaming::default();
        for (index, local) in definition.facts.locals.iter().enumerate() {
            if local.role == Role::Bound && in_arguments.contains(&self.text[local.name]) {
                inner.insert(index, namer.take(&self.text[local.name]));
            }
        }
        let unfolding = Unfolding { source: self, definition, target, outer, inner };
        let mut edits = renamed(target, target.item.range, &unfolding.outer);
        edits.retain(|edit| !is_in_site(edit.range));
        edits.extend(sites.iter().map(|site| self.replacement(site.expr.range, &unfolding.copy(body, site))));
        edits
    }
}

/// New names, by the indices of locals.
type Renaming = FxHashMap<usize, String>;

fn renamed(part: &Part, range: TextRange, renaming: &Renaming) -> Vec<Edit> {
    let edit = |range: TextRange, symbol: Symbol| match symbol {
        Symbol::Local(local) => Some(Edit::replace(range, renaming.get(&local)?)),
        _ => None,
    };
    part.mentions_in(range).iter().filter_map(|mention| edit(mention.range, mention.symbol)).collect()
}

struct Unfolding<'a> {
    source: &'a Source,
    definition: &'a Part,
    target: &'a Part,
    outer: Renaming,
    inner: Renaming,
}

impl Unfolding<'_> {
    /// The text that takes the place of one occurrence.
    fn copy(&self, body: &Expr, site: &Instance<'_>) -> String {
        let arguments: Vec<(Level, String)> = site.expr.parts.iter().map(|argument| self.argument(argument)).collect();
        let mut edits = renamed(self.definition, body.range, &self.inner);
        body.walk(&mut |expr, needed| {
            if let Kind::Name(name) = expr.kind
                && let Symbol::Local(local) = self.definition.symbol(name)
                && let Some((level, text)) = arguments.get(local)
            {
                let (before, after) = around(&self.source.text, name);
                let before = if name.start() == body.range.start() { "" } else { before };
                edits.push(Edit::replace(name, spaced(before, level.fit(text.clone(), needed), after)));
            }
        });
        body.level().fit(self.edited(body.range, edits), site.needed)
    }

    /// Without its brackets, and without its comments, which go before the copy.
    fn argument(&self, argument: &Expr) -> (Level, String) {
        let inner = argument.ungrouped();
        let mut edits = renamed(self.target, inner.range, &self.outer);
        for &comment in self.source.comments_in(inner.range) {
            let (before, after) = around(&self.source.text, comment);
            let with_blanks = comment.cover_offset(comment.end() + offset(after.len() - after.trim_start().len()));
            edits.push(Edit::replace(with_blanks, if before.ends_with(char::is_whitespace) { "" } else { " " }));
        }
        (inner.level(), self.edited(inner.range, edits))
    }

    fn edited(&self, range: TextRange, mut edits: Vec<Edit>) -> String {
        edits.iter_mut().for_each(|edit| edit.range -= range.start());
        fes_syntax::apply_edits(&self.source.text[range], &edits)
    }
}
