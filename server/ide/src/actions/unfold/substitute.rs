//! Writes a definition with the arguments of an occurrence in place of its parameters.

use super::capture::{FreshNames, Renaming, rename_in_definition, rename_in_target};
use crate::Analysis;
use crate::queries::names::names;
use fes_syntax::{Edit, Kind, Level, Node, apply_edits};
use rustc_hash::FxHashMap;

/// The most text that one unfolding may write.
const MAX_UNFOLD_SIZE: usize = 16 << 20;

/// Gives the function, if any, to apply to an argument, by the indices of the site and the parameter.
pub(super) type Conversions<'a> = &'a dyn Fn(usize, usize) -> Option<String>;

pub(super) struct Substitution<'a> {
    analysis: &'a Analysis,
    pub(super) definition: Node<'a>,
    pub(super) target: Node<'a>,
    pub(super) sites: Vec<Node<'a>>,
    /// In the order of the text, each with the index of its parameter.
    pub(super) parameter_uses: Vec<(Node<'a>, usize)>,
    /// For the target, outside and inside the sites, in order.
    target_renames: Vec<Edit>,
    /// For the definition, by site.
    definition_renames: Vec<Vec<Edit>>,
    /// A name that nothing in reach has.
    pub(super) spare_name: String,
}

impl<'a> Substitution<'a> {
    pub(super) fn new(
        analysis: &'a Analysis,
        definition: Node<'a>,
        target: Node<'a>,
        sites: Vec<Node<'a>>,
    ) -> Result<Self, String> {
        let parameters: FxHashMap<usize, usize> = definition.declared().map(|(name, _)| name.id()).zip(0..).collect();
        let references = data_references(analysis, definition);
        let parameter_uses: Vec<_> =
            references.iter().filter_map(|&(name, binder)| Some((name, *parameters.get(&binder.id())?))).collect();
        let mut uses_of = vec![0; parameters.len()];
        parameter_uses.iter().for_each(|&(_, index)| uses_of[index] += 1);
        let written = |site: &Node<'_>| {
            site.arguments().zip(&uses_of).map(|(argument, uses)| argument.range().len() * uses).sum::<usize>()
        };
        if sites.iter().map(|site| definition.last().range().len() + written(site)).sum::<usize>() > MAX_UNFOLD_SIZE {
            return Err(format!("it would write more than {} MB, which is the limit", MAX_UNFOLD_SIZE >> 20));
        }
        let mut fresh = FreshNames::new(analysis, [definition, target]);
        let target_renames =
            renames(target, &data_references(analysis, target), &rename_in_target(definition, &sites, &mut fresh));
        let at_site = |&site: &Node<'a>| {
            renames(definition, &references, &rename_in_definition(definition, &parameter_uses, site, &mut fresh))
        };
        let definition_renames = sites.iter().map(at_site).collect();
        let spare_name = fresh.like("x");
        Ok(Substitution {
            analysis,
            definition,
            target,
            sites,
            parameter_uses,
            target_renames,
            definition_renames,
            spare_name,
        })
    }

    /// The edits of the target, relative to its item.
    pub(super) fn edits(&self, conversions: Conversions<'_>) -> Vec<Edit> {
        let in_site = |edit: &&Edit| {
            let index = self.sites.partition_point(|site| site.range().end < edit.range.end);
            self.sites.get(index).is_some_and(|site| site.range().start <= edit.range.start)
        };
        let outside = self.target_renames.iter().filter(|edit| !in_site(edit)).cloned();
        outside.chain((0..self.sites.len()).map(|index| self.unfold_at(index, conversions))).collect()
    }

    fn unfold_at(&self, index: usize, conversions: Conversions<'_>) -> Edit {
        let (site, body) = (self.sites[index], self.definition.last());
        let argument = |(parameter, node): (usize, Node<'a>)| {
            let bare = node.ungrouped();
            let text = edited(bare, &self.target_renames);
            match conversions(index, parameter) {
                Some(function) => (format!("{function}({text})"), Level::Atom, None),
                None => (text, Level::of(bare), Some(bare)),
            }
        };
        let arguments: Vec<_> = site.arguments().enumerate().map(argument).collect();
        let mut edits = self.definition_renames[index].clone();
        for &(name, parameter) in &self.parameter_uses {
            let (text, level, node) = &arguments[parameter];
            let edit = match name.parent().filter(|parent| parent.kind() == Kind::Instance) {
                // A parameter that stands without `val`: only a plain name or a constant may do so too.
                Some(_) if node.is_some_and(|node| self.may_stand_bare(node, name)) => {
                    Edit::replace(name.range(), text)
                }
                Some(instance) if instance.arguments().next().is_none() => {
                    Edit::replace(name.range(), format!("val({text})"))
                }
                Some(instance) => {
                    edits.push(Edit::insert(instance.range().end, ")"));
                    Edit::replace(name.range(), format!("val({}", level.fit(text.clone(), Level::Atom)))
                }
                None => Edit::replace(name.range(), level.fit(text.clone(), Level::needed_at(name))),
            };
            edits.push(edit);
        }
        edits.sort_by_key(|edit| edit.range.start);
        let needed = Level::needed_at(site);
        let body = if Level::of(body.ungrouped()) >= needed
            && body.text().matches('%').eq(body.ungrouped().text().matches('%'))
        {
            body.ungrouped()
        } else {
            body
        };
        Edit::replace(site.range(), Level::of(body).fit(edited(body, &edits), needed))
    }

    fn may_stand_bare(&self, argument: Node<'_>, parameter: Node<'_>) -> bool {
        let is_applied = parameter.parent().is_some_and(|instance| instance.arguments().next().is_some());
        match argument.kind() {
            Kind::Boolean => !is_applied,
            Kind::Name => names(self.analysis.db()).get(argument.text()).is_none(),
            _ => false,
        }
    }
}

/// The references to parameters and bound variables, each with its declaration. In a formula, a
/// predicate variable goes before a variable of the same name.
fn data_references<'a>(analysis: &Analysis, root: Node<'a>) -> Vec<(Node<'a>, Node<'a>)> {
    let is_predicate = |name: Node<'_>| {
        name.parent().is_some_and(|parent| parent.kind() == Kind::Instance)
            && names(analysis.db()).get(name.text()).is_some()
    };
    root.references()
        .into_iter()
        .filter_map(|(name, binder)| Some((name, binder.filter(|_| !is_predicate(name))?)))
        .collect()
}

fn renames(root: Node<'_>, references: &[(Node<'_>, Node<'_>)], renaming: &Renaming) -> Vec<Edit> {
    if renaming.is_empty() {
        return Vec::new();
    }
    let declarations = renaming.iter().map(|(&id, new)| Edit::replace(root.item().node(id).range(), new));
    let uses =
        references.iter().filter_map(|(name, binder)| Some(Edit::replace(name.range(), renaming.get(&binder.id())?)));
    let mut edits: Vec<Edit> = declarations.chain(uses).collect();
    edits.sort_by_key(|edit| edit.range.start);
    edits
}

/// The text of a node after those of the sorted edits that lie in it.
fn edited(node: Node<'_>, edits: &[Edit]) -> String {
    let range = node.range();
    let inside = edits[edits.partition_point(|edit| edit.range.start < range.start)..]
        .iter()
        .take_while(|edit| edit.range.end <= range.end);
    let relative: Vec<Edit> = inside
        .map(|edit| Edit::replace(edit.range.start - range.start..edit.range.end - range.start, &edit.text))
        .collect();
    apply_edits(node.text(), &relative)
}
