//! The gate's work for this format. It reads only the items from the first that an edit touches to the last.

use super::heads::Heads;
use crate::formats::equations::db::{Db, language};
use crate::formats::equations::layout::{
    Located, equation, first_of, item_at, items, items_in, next, previous, size, slice,
};
use crate::formats::equations::problems::report;
use crate::gate::{Arrangement, Flaw, refuse_new};
use fes_data::{Body, Equation, Purpose, Revision, check_item, sign_of};
use fes_syntax::{Edit, Item, ItemKind, TextRange, Tok, apply_edits, ast, comments, split_items, tokenize};
use fes_theory::Sign;
use rustc_hash::FxHashSet;

/// What one item of the new text is to be.
enum Meant<'a> {
    /// With these words, but perhaps with another sign.
    Words(&'a str, Option<Sign>),
    Equation(&'a Equation),
    Init(&'a Body),
}

pub(crate) fn arranged(db: &Db, edits: &[Edit], arrangement: &Arrangement) -> Result<(), Flaw> {
    let places = arrangement.first..arrangement.first + arrangement.equations.len();
    let ends = places.clone().take(1).chain(places.last()).map(|place| equation(db, place).keyword_range());
    // A text without `init` asks for its first variable, so that has to be written down when it moves.
    let is_pinned = first_of(db, ItemKind::Init).is_none()
        && arrangement.at(0).is_some_and(|(position, _)| position > 0)
        && equation(db, 0).lowered.equation().is_some_and(|first| first.parameters().is_none());
    let init = is_pinned.then(|| format!("init {}", equation(db, 0).name()));
    let Some(window) = window(db, edits, ends.chain(is_pinned.then(|| TextRange::empty(size(db))))) else {
        return Ok(());
    };
    let meant = within(db, window).map(|item| match item.position.and_then(|place| arrangement.at(place)) {
        Some((position, sign)) => Meant::Words(equation(db, position).text(), Some(sign)),
        None => Meant::Words(item.text(), None),
    });
    let meant = meant.chain(init.as_deref().map(|init| Meant::Words(init, None)));
    compare(db, &Heads::new(db, &Revision::default()), window, edits, meant)
}

pub(crate) fn revised(db: &Db, edits: &[Edit], revision: &Revision) -> Result<(), Flaw> {
    let heads = Heads::new(db, revision);
    let is_revised = |item: Located<'_>| match item.position {
        Some(position) => revision.equations.contains_key(&position),
        None => item.item().kind() == ItemKind::Init && revision.init.is_some(),
    };
    // The same words would mean something else.
    let is_stale = |item: Located<'_>| item.lowered.instances().any(|own| heads.changed.contains(own.name().text()));
    if !heads.changed.is_empty() && items(db).any(|item| !is_revised(item) && is_stale(item)) {
        return Err(Flaw::Differs("an equation that stays as it is".to_owned()));
    }
    let equations = revision.equations.keys().map(|&position| equation(db, position));
    let touched = equations.chain(revision.init.as_ref().and(first_of(db, ItemKind::Init)));
    let Some(window) = window(db, edits, touched.map(Located::keyword_range)) else { return Ok(()) };
    let meant = within(db, window).flat_map(|item| match (item.position, &revision.init) {
        (Some(at), _) if is_revised(item) => {
            revision.equations[&at].iter().map(|(_, new)| Meant::Equation(new)).collect()
        }
        (None, Some(init)) if is_revised(item) => vec![Meant::Init(init)],
        _ => vec![Meant::Words(item.text(), None)],
    });
    compare(db, &heads, window, edits, meant)
}

/// Whole items, with one more on each side: an edit can spoil the word that starts the next, or put that in a comment.
fn window(db: &Db, edits: &[Edit], others: impl Iterator<Item = TextRange>) -> Option<TextRange> {
    let touched = edits.iter().map(|edit| edit.range).chain(others).reduce(TextRange::cover)?;
    let (first, last) = item_at(db, touched.start()).zip(item_at(db, touched.end()))?;
    Some(previous(db, first).unwrap_or(first).range().cover(next(db, last).unwrap_or(last).range()))
}

fn within(db: &Db, window: TextRange) -> impl Iterator<Item = Located<'_>> {
    items_in(db, window).take_while(move |item| item.start < window.end())
}

fn compare<'a>(
    db: &Db,
    heads: &Heads<'_>,
    window: TextRange,
    edits: &[Edit],
    meant: impl Iterator<Item = Meant<'a>>,
) -> Result<(), Flaw> {
    let old = slice(db, window);
    let relative: Vec<Edit> = edits.iter().map(|edit| Edit::replace(edit.range - window.start(), &edit.text)).collect();
    let new = apply_edits(&old, &relative);
    // Comments before the first word of a file count as an item.
    let mut read = split_items(&new).map(|range| &new[range]).filter(|text| tokenize(text).next().is_some());
    for meant in meant {
        db.unwind_if_revision_cancelled();
        if matches!(meant, Meant::Words(words, _) if tokenize(words).next().is_none()) {
            continue;
        }
        let text = read.next().unwrap_or_default();
        let (is_right, what) = match meant {
            Meant::Words(words, sign) => (has_words(text, words, sign), None),
            Meant::Equation(own) => (says(db, heads, text, Some(own), &own.body)?, Some(&*own.name)),
            Meant::Init(body) => (says(db, heads, text, None, body)?, Some("init")),
        };
        if !is_right {
            return Err(Flaw::Differs(what.map_or("the list of equations".to_owned(), |name| format!("`{name}`"))));
        }
    }
    if read.next().is_some() {
        return Err(Flaw::Differs("the list of equations".to_owned()));
    }
    let kept: FxHashSet<&str> = comments(&new).map(|comment| new[comment].trim_end()).collect();
    if comments(&old).all(|comment| kept.contains(old[comment].trim_end())) { Ok(()) } else { Err(Flaw::LostComment) }
}

/// The `;` of an `init` is optional where that can be missing.
fn has_words(text: &str, meant: &str, sign: Option<Sign>) -> bool {
    fn words(text: &str) -> impl Iterator<Item = &str> {
        let is_init = ItemKind::of(text) == ItemKind::Init;
        tokenize(text).filter(move |token| !is_init || token.kind != Tok::Semicolon).map(|token| &text[token.range()])
    }
    let Some(sign) = sign else { return text == meant || words(text).eq(words(meant)) };
    let keyword = if sign == Sign::Mu { Tok::Mu } else { Tok::Nu };
    tokenize(text).next().is_some_and(|first| first.kind == keyword) && words(text).skip(1).eq(words(meant).skip(1))
}

/// Whether a text is an equation with this head, or else an `init`, and has this body.
fn says(db: &Db, heads: &Heads<'_>, text: &str, head: Option<&Equation>, body: &Body) -> Result<bool, Flaw> {
    let (item, declarations) = (Item::parse(text, language(db)), heads.tables.declarations);
    let tree = item.whole_for_now(&|| db.unwind_if_revision_cancelled());
    let root = tree.root().filter(|root| root.formula().is_some());
    let checked = root
        .map(|root| check_item(declarations, Purpose::Terms, root, heads.tables.real, &|name| heads.predicate(name)));
    let problems = [item.problems(), checked.as_ref().map_or(&[], |checked| &checked.problems)].concat();
    // An equation with an error is never written anew, so errors elsewhere excuse none here.
    refuse_new(&problems, || report(db).problems.into_iter().filter(|problem| !problem.is_error()).collect())?;
    let Some((root, read)) = root.zip(checked) else { return Ok(false) };
    let read_head = ast::Equation::cast(root).map(|own| (sign_of(&tree), own.name().text(), own.declared().count()));
    let (mut digests, arity) = (heads.tables.fingerprints(), head.map_or(0, |own| own.arity));
    Ok(read_head == head.map(|own| (own.sign, &*own.name, arity))
        && digests.body(&read.value, arity) == digests.body(body, arity))
}
