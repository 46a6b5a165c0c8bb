//! Writes a definition with the arguments of an occurrence in place of its parameters.

use super::capture::{FreshNames, Renaming, rename_in_definition, rename_in_target};
use super::exact::Exact;
use super::places::{applied_in, is_safe_head, passed_on_as, takes_narrower_number};
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::Located;
use crate::formats::equations::queries::data::Tables;
use crate::formats::equations::queries::names::names;
use fes_data::Sort;
use fes_syntax::ast::{Equation, Instance};
use fes_syntax::{Edit, Kind, Level, Node, apply_edits};
use rustc_hash::FxHashMap;

pub(super) struct Substitution<'a> {
    tables: Tables<'a>,
    definition: Equation<'a>,
    sorts: Vec<Sort>,
    sites: Vec<Instance<'a>>,
    /// The references in the definition to its variables, each with its declaration.
    references: Vec<(Node<'a>, Node<'a>)>,
    /// In the order of the text.
    parameter_uses: Vec<ParameterUse<'a>>,
    /// For the target, outside and inside the sites, in order.
    target_renames: Vec<Edit>,
    fresh: FreshNames<'a>,
    /// By parameter: a name for its argument, where that cannot be applied as it is.
    stand_ins: FxHashMap<usize, String>,
    exact: Exact<'a>,
}

#[derive(Clone, Copy)]
struct ParameterUse<'a> {
    name: Node<'a>,
    parameter: usize,
    /// It is an argument for a parameter of the same sort, so it is read as it was.
    is_passed_on: bool,
    takes_narrower_number: bool,
}

/// An argument, with the names that the target's variables get.
struct Argument<'a> {
    node: Node<'a>,
    as_written: String,
    /// The text that has the parameter's sort anywhere, if that is another.
    exact: Option<(String, Level)>,
    is_plain_number: bool,
}

impl<'a> Substitution<'a> {
    pub(super) fn new(db: &'a Db, definition: Located<'a>, target: Located<'a>) -> Option<Self> {
        let (definition, target) = (Equation::cast(definition.item().whole().root()?)?, target.item().whole().root()?);
        let instances = target.descendants().filter_map(Instance::cast);
        let sites: Vec<Instance<'a>> =
            instances.filter(|site| site.name().text() == definition.name().text()).collect();
        let tables = Tables::of(db);
        let sorts = fes_data::parameter_sorts(tables.declarations, *definition);
        let parameters: FxHashMap<usize, usize> = definition.declared().map(|(name, _)| name.id()).zip(0..).collect();
        let references = data_references(db, *definition);
        let describe = |&(name, binder): &(Node<'a>, Node<'a>)| {
            let parameter = *parameters.get(&binder.id())?;
            let is_passed_on = passed_on_as(tables, name) == Some(&sorts[parameter]);
            Some(ParameterUse {
                name,
                parameter,
                is_passed_on,
                takes_narrower_number: takes_narrower_number(tables, name),
            })
        };
        let parameter_uses = references.iter().filter_map(describe).collect();
        let mut fresh = FreshNames::new(db, [*definition, target]);
        let target_renames =
            renames(target, &data_references(db, target), &rename_in_target(*definition, &sites, &mut fresh));
        let (exact, stand_ins) = (Exact::new(tables, target, fresh.like("x")), FxHashMap::default());
        Some(Substitution {
            tables,
            definition,
            sorts,
            sites,
            references,
            parameter_uses,
            target_renames,
            fresh,
            stand_ins,
            exact,
        })
    }

    /// The edits of the target, relative to its item.
    pub(super) fn edits(mut self) -> Vec<Edit> {
        let sites = std::mem::take(&mut self.sites);
        let in_site = |edit: &&Edit| {
            let index = sites.partition_point(|site| site.range().end() < edit.range.end());
            sites.get(index).is_some_and(|site| site.range().start() <= edit.range.start())
        };
        let outside: Vec<Edit> = self.target_renames.iter().filter(|edit| !in_site(edit)).cloned().collect();
        let uses: Vec<(Node<'a>, usize)> = self.parameter_uses.iter().map(|used| (used.name, used.parameter)).collect();
        outside.into_iter().chain(sites.into_iter().map(|site| self.unfold_at(site, &uses))).collect()
    }

    fn unfold_at(&mut self, site: Instance<'a>, uses: &[(Node<'a>, usize)]) -> Edit {
        let renaming = rename_in_definition(self.tables.declarations, self.definition, uses, site, &mut self.fresh);
        let mut edits = renames(*self.definition, &self.references, &renaming);
        let arguments: Vec<Argument<'a>> =
            site.arguments().enumerate().map(|(index, node)| self.argument(node, index)).collect();
        for index in 0..self.parameter_uses.len() {
            let used = self.parameter_uses[index];
            self.put(used, &arguments[used.parameter], &mut edits);
        }
        edits.sort_by_key(|edit| edit.range.start());
        let (needed, body) = (Level::needed_at(*site), self.definition.body());
        let keeps_comments = body.text().matches('%').eq(body.ungrouped().text().matches('%'));
        let body = if Level::of(body.ungrouped()) >= needed && keeps_comments { body.ungrouped() } else { body };
        Edit::replace(site.range(), Level::of(body).fit(edited(body, &edits), needed))
    }

    fn argument(&mut self, written: Node<'a>, parameter: usize) -> Argument<'a> {
        let node = written.ungrouped();
        let mut conversions = self.exact.edits(node, &self.sorts[parameter]);
        let is_wrapped = conversions.first().is_some_and(|edit| edit.range.start() == node.range().start())
            && conversions.last().is_some_and(|edit| edit.range.end() == node.range().end());
        let exact = (!conversions.is_empty()).then(|| {
            conversions.extend(within(node, &self.target_renames).cloned());
            conversions.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
            (edited(node, &conversions), if is_wrapped { Level::Atom } else { Level::of(node) })
        });
        let is_plain_number = exact.is_some() && self.exact.is_plain_number(node);
        Argument { node, as_written: edited(node, &self.target_renames), exact, is_plain_number }
    }

    /// Adds the edits that put an argument for a use of its parameter.
    fn put(&mut self, used: ParameterUse<'a>, argument: &Argument<'a>, edits: &mut Vec<Edit>) {
        let ParameterUse { name, parameter, is_passed_on, takes_narrower_number } = used;
        let converted =
            argument.exact.as_ref().filter(|_| !(is_passed_on || takes_narrower_number && argument.is_plain_number));
        let (text, level) =
            converted.map_or((&argument.as_written, Level::of(argument.node)), |(text, level)| (text, *level));
        let instance = name.parent().and_then(Instance::cast);
        let is_safe_head =
            is_safe_head(argument.node, &self.sorts[parameter]) && (converted.is_none() || level < Level::Atom);
        if !is_safe_head && let Some(call) = applied_in(name) {
            // A variable of the same sort is applied just as the parameter was.
            let stand_in = self.stand_ins.entry(parameter).or_insert_with(|| self.fresh.like("f"));
            edits.push(Edit::insert(call.range().start(), if instance.is_some() { "val(" } else { "(" }));
            edits.push(Edit::replace(name.range(), &*stand_in));
            return edits.push(Edit::insert(call.range().end(), format!(" whr {stand_in} = {text} end)")));
        }
        let Some(instance) = instance else {
            return edits.push(Edit::replace(name.range(), level.fit(text.clone(), Level::needed_at(name))));
        };
        // A parameter that stands without `val`: only a plain name or a constant may do so too.
        let is_plain = matches!(argument.node.kind(), Kind::Boolean | Kind::Name) && converted.is_none();
        if is_plain && self.tables.predicate(text).is_none() {
            edits.push(Edit::replace(name.range(), text));
        } else {
            let head =
                level.fit(text.clone(), if instance.arguments().next().is_some() { Level::Atom } else { Level::Where });
            edits.extend([
                Edit::replace(name.range(), format!("val({head}")),
                Edit::insert(instance.range().end(), ")"),
            ]);
        }
    }
}

/// The references to parameters and bound variables, each with its declaration. In a formula, a
/// predicate variable goes before a variable of the same name.
fn data_references<'a>(db: &Db, root: Node<'a>) -> Vec<(Node<'a>, Node<'a>)> {
    let is_predicate =
        |name: Node<'_>| name.parent().and_then(Instance::cast).is_some() && names(db).get(name.text()).is_some();
    root.references()
        .into_iter()
        .filter_map(|(name, binder)| Some((name, binder.filter(|_| !is_predicate(name))?)))
        .collect()
}

fn renames(root: Node<'_>, references: &[(Node<'_>, Node<'_>)], renaming: &Renaming) -> Vec<Edit> {
    if renaming.is_empty() {
        return Vec::new();
    }
    let declarations = renaming.iter().map(|(&id, new)| Edit::replace(root.tree().node(id).range(), new));
    let uses =
        references.iter().filter_map(|(name, binder)| Some(Edit::replace(name.range(), renaming.get(&binder.id())?)));
    let mut edits: Vec<Edit> = declarations.chain(uses).collect();
    edits.sort_by_key(|edit| edit.range.start());
    edits
}

/// Those of the sorted edits that lie in a node.
fn within<'e>(node: Node<'_>, edits: &'e [Edit]) -> impl Iterator<Item = &'e Edit> + use<'e> {
    let range = node.range();
    edits[edits.partition_point(|edit| edit.range.start() < range.start())..]
        .iter()
        .take_while(move |edit| edit.range.end() <= range.end())
}

/// The text of a node after those edits.
fn edited(node: Node<'_>, edits: &[Edit]) -> String {
    let relative = within(node, edits).map(|edit| Edit::replace(edit.range - node.range().start(), &edit.text));
    apply_edits(node.text(), &relative.collect::<Vec<_>>())
}
