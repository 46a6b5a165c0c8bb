//! The check of one item: its problems beyond the syntax, and its terms for the solver.

use super::data::{Tables, check_memo, declarations, previous_section, sections};
use super::lower::{Lowered, lower};
use super::names::names;
use super::polarity::polarities;
use crate::formats::equations::db::{Source, keeps_terms, language};
use crate::formats::equations::logic::polarity::Polarity;
use fes_data::{Body, Checked, Equation, Flow, Purpose, Rule, check_item, check_rules};
use fes_syntax::{Code, Dialect, Item, ItemKind, Problem, TextRange};
use std::sync::{Arc, OnceLock};

#[derive(Clone)]
pub(crate) enum Terms {
    Rules(Vec<Rule>),
    Equation(Arc<Equation>),
    Init(Body),
}

impl Terms {
    /// Checks all of an item, given the one before it. `poll` is called at each hole and each instance, and may unwind.
    pub(crate) fn of(tables: Tables<'_>, lowered: &Lowered, previous: Option<&Item>, poll: &dyn Fn()) -> Terms {
        let predicate = |name: &str| {
            poll();
            tables.predicate(name)
        };
        match lowered.item.whole_for_now(poll).root() {
            Some(root) if root.formula().is_some() => {
                let checked = check_item(tables.declarations, Purpose::Terms, root, tables.real, &predicate);
                Terms::of_body(lowered, checked.value)
            }
            Some(root) => {
                let previous = previous.and_then(|previous| previous.skeleton().root());
                Terms::Rules(check_rules(tables.declarations, Purpose::Terms, root, previous).value)
            }
            None => Terms::Rules(Vec::new()),
        }
    }

    fn of_body(lowered: &Lowered, body: Body) -> Terms {
        let Some(root) = lowered.equation() else { return Terms::Init(body) };
        let (name, arity) = (root.name().text().into(), root.declared().count());
        Terms::Equation(Arc::new(Equation { sign: lowered.sign, name, arity, body }))
    }
}

#[derive(Default)]
pub(crate) struct ItemCheck {
    /// With ranges relative to the item.
    pub(crate) problems: Box<[Problem]>,
    /// See [`Checked::has_idle_part`].
    pub(crate) has_idle_part: bool,
    /// After an error every parameter counts as tested.
    pub(crate) flow: Flow,
    /// See [`Checked::conditions`].
    pub(crate) conditions: Box<[Option<TextRange>]>,
    /// Nothing in a file with too many items to keep them. For an item with holes the solver fills it in.
    pub(crate) terms: Option<Arc<OnceLock<Terms>>>,
}

/// No query reads the terms or the conditions, so they do not count as a change.
impl PartialEq for ItemCheck {
    fn eq(&self, other: &Self) -> bool {
        self.problems == other.problems && self.has_idle_part == other.has_idle_part && self.flow == other.flow
    }
}

#[salsa::tracked]
pub(crate) fn item_check(db: &dyn salsa::Database, source: Source) -> ItemCheck {
    check(db, Tables::of(db), source, lower(db, source))
}

/// The same, without keeping the result.
pub(crate) fn check(db: &dyn salsa::Database, tables: Tables<'_>, source: Source, lowered: &Lowered) -> ItemCheck {
    let item = &lowered.item;
    let Some(root) = item.skeleton().root() else { return ItemCheck::default() };
    let purpose =
        if item.has_holes() { Purpose::Holes(item, check_memo(db).follow(declarations(db))) } else { Purpose::Terms };
    let keep = |terms: &mut dyn FnMut() -> Terms| {
        keeps_terms(db).then(|| Arc::new(if item.has_holes() { OnceLock::new() } else { terms().into() }))
    };
    if let Some(index) =
        item.kind().is_data().then(|| sections(db).iter().position(|&section| section == source)).flatten()
    {
        let mut checked = check_rules(declarations(db), purpose, root, previous_section(db, index));
        let problems = [&declarations(db).problems[index][..], &checked.problems].concat().into();
        return ItemCheck {
            problems,
            terms: keep(&mut || Terms::Rules(std::mem::take(&mut checked.value))),
            ..ItemCheck::default()
        };
    }
    let Checked { value, mut problems, uses: free, unused_parameters, has_idle_part, mut flow, conditions } =
        tables.check(purpose, root);
    for (range, _) in free {
        let name = &item.text()[range];
        problems.push(if language(db).dialect == Dialect::Paper && item.kind() != ItemKind::Init {
            Problem::new(Code::FreeVariable, range, format!("`{name}` has no equation, so it is free"))
        } else {
            Problem::new(Code::UndefinedVariable, range, format!("`{name}` has no equation"))
        });
    }
    problems.extend(negations(db, source, lowered));
    if !item.is_damaged() && !problems.iter().any(Problem::is_error) {
        let unused = |range| {
            Problem::new(Code::UnusedParameter, range, format!("the parameter `{}` is not used", &item.text()[range]))
        };
        problems.extend(unused_parameters.into_iter().map(unused));
    }
    if item.problems().iter().chain(&problems).any(Problem::is_error) {
        flow.tested.fill(true);
    }
    let mut body = Some(value);
    let terms = keep(&mut || Terms::of_body(lowered, body.take().expect("the terms are made once")));
    ItemCheck { problems: problems.into(), has_idle_part, flow, conditions: conditions.into(), terms }
}

fn negations<'a>(db: &'a dyn salsa::Database, source: Source, lowered: &'a Lowered) -> impl Iterator<Item = Problem> {
    let negated = polarities(db, source, lowered).filter(|(_, polarity)| *polarity == Polarity::Negative);
    let names_of = negated.map(|(occurrence, _)| lowered.instance(occurrence).name());
    names_of.filter(move |name| names(db).get(name.text()).is_some()).map(|name| {
        let message = format!(
            "`{}` is negated here, so the system is not monotone: it cannot be solved or unfolded",
            name.text()
        );
        Problem::new(Code::NonMonotone, name.range(), message)
    })
}
