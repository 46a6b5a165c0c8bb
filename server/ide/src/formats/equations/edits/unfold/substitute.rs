//! Writes a definition with the arguments of an occurrence in place of its parameters.

use crate::formats::equations::db::Db;
use crate::formats::equations::edits::capture::{
    FreshNames, data_references, rename_in_definition, rename_in_target, renames,
};
use crate::formats::equations::edits::exact::Exact;
use crate::formats::equations::edits::places::{applied_in, passed_on_as, takes_narrower_number};
use crate::formats::equations::edits::spelling::{Spelling, edited};
use crate::formats::equations::layout::Located;
use crate::formats::equations::queries::data::Tables;
use fes_data::Sort;
use fes_syntax::ast::{Equation, Instance};
use fes_syntax::{Edit, Level, Node};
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
        let spell = |(node, sort)| Spelling::of(&mut self.exact, node, sort, &self.target_renames);
        let arguments: Vec<Spelling> = site.arguments().zip(&self.sorts).map(spell).collect();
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

    /// Adds the edits that put an argument for a use of its parameter.
    fn put(&mut self, used: ParameterUse<'a>, argument: &Spelling, edits: &mut Vec<Edit>) {
        let ParameterUse { name, parameter, is_passed_on, takes_narrower_number } = used;
        let needs_exact = !(is_passed_on || takes_narrower_number && argument.is_plain_number);
        let (text, level) = argument.text(needs_exact);
        let instance = name.parent().and_then(Instance::cast);
        if let Some(call) = applied_in(name).filter(|_| !argument.can_be_applied(needs_exact)) {
            // A variable of the same sort is applied just as the parameter was.
            let stand_in = self.stand_ins.entry(parameter).or_insert_with(|| self.fresh.like("f"));
            edits.push(Edit::insert(call.range().start(), if instance.is_some() { "val(" } else { "(" }));
            edits.push(Edit::replace(name.range(), &*stand_in));
            return edits.push(Edit::insert(call.range().end(), format!(" whr {stand_in} = {text} end)")));
        }
        let Some(instance) = instance else {
            return edits.push(Edit::replace(name.range(), level.fit(text.to_owned(), Level::needed_at(name))));
        };
        // A parameter that stands without `val`: only a plain name or a constant may do so too.
        if argument.is_word(needs_exact) && self.tables.predicate(text).is_none() {
            edits.push(Edit::replace(name.range(), text));
        } else {
            let head = level
                .fit(text.to_owned(), if instance.arguments().next().is_some() { Level::Atom } else { Level::Where });
            edits.extend([
                Edit::replace(name.range(), format!("val({head}")),
                Edit::insert(instance.range().end(), ")"),
            ]);
        }
    }
}
