//! What the name under the cursor stands for, where else it stands, and renaming it.

use super::datatypes::Duty;
use super::edits::spaced;
use super::names::{Role, Symbol};
use super::source::Source;
use super::token::{Tok, is_name};
use crate::front_end::{NOTHING_TO_RENAME, Topic};
use crate::results::{Hover, Reference};
use fes_syntax::{Edit, TextRange, TextSize, around};

pub(super) struct Named {
    range: TextRange,
    pub(super) symbol: Symbol,
    /// The position of the equation that it stands in. Nothing for the query.
    pub(super) within: Option<usize>,
}

pub(super) fn named_at(source: &Source, offset: TextSize) -> Option<Named> {
    let within = source.last_started(offset);
    if let Some(position) = within.filter(|&position| source.heads[position].name.contains_inclusive(offset)) {
        return Some(Named { range: source.heads[position].name, symbol: Symbol::Predicate(position), within });
    }
    source.part(within).mention_at(offset).map(|mention| Named { range: mention.range, symbol: mention.symbol, within })
}

pub(super) fn topic(source: &Source, offset: TextSize) -> Option<Topic> {
    let Named { range, symbol, within } = named_at(source, offset)?;
    let name_of = |sort| source.datatypes.name_of(&source.text, sort);
    let (detail, notes) = match symbol {
        Symbol::Predicate(variable) => return Some(Topic::Occurrence { range, variable, within }),
        Symbol::Local(local) => {
            let local = source.part(within).facts.locals[local];
            let note = "Free: the query must hold for all its values.";
            (name_of(local.sort).to_owned(), (local.role == Role::Free).then(|| note.to_owned()))
        }
        Symbol::Function(index) => (source.datatypes.signature(&source.text, index), None),
        Symbol::Sort(_) | Symbol::Undefined => return None,
    };
    let code = format!("{}: {detail}", &source.text[range]);
    Some(Topic::Other(Hover { range, code, comment: String::new(), notes: notes.into_iter().collect() }))
}

pub(super) fn definition(source: &Source, offset: TextSize) -> Option<TextRange> {
    let named = named_at(source, offset)?;
    match named.symbol {
        Symbol::Predicate(position) => Some(source.heads[position].name),
        Symbol::Local(local) => Some(source.part(named.within).facts.locals[local].name),
        Symbol::Sort(index) => Some(source.datatypes.sorts[index]),
        Symbol::Function(index) => Some(source.datatypes.functions[index].place),
        Symbol::Undefined => None,
    }
}

/// The tester `is_C` counts as a mention of its constructor `C`.
fn stem(source: &Source, range: TextRange, symbol: Symbol) -> (TextRange, Symbol) {
    match symbol {
        Symbol::Function(index) if let Duty::Tester(constructor) = source.datatypes.functions[index].duty => {
            (TextRange::new(range.start() + TextSize::of("is_"), range.end()), Symbol::Function(constructor))
        }
        _ => (range, symbol),
    }
}

pub(super) fn references(source: &Source, offset: TextSize) -> Vec<Reference> {
    let (Some(named), Some(declared)) = (named_at(source, offset), definition(source, offset)) else {
        return Vec::new();
    };
    let symbol = stem(source, named.range, named.symbol).1;
    let parts = match symbol {
        Symbol::Local(_) => vec![source.part(named.within)],
        _ => source.parts().collect(),
    };
    let mentions = parts.into_iter().flat_map(|part| &part.facts.mentions);
    let mentions = mentions.filter(|mention| stem(source, mention.range, mention.symbol).1 == symbol);
    let mut ranges: Vec<TextRange> =
        mentions.map(|mention| stem(source, mention.range, mention.symbol).0).chain([declared]).collect();
    ranges.sort_by_key(|range| range.start());
    ranges.dedup();
    ranges.into_iter().map(|range| Reference { range, is_declaration: range == declared }).collect()
}

pub(super) fn renameable(source: &Source, offset: TextSize) -> Option<TextRange> {
    named_at(source, offset)
        .filter(|named| named.symbol != Symbol::Undefined)
        .map(|named| stem(source, named.range, named.symbol).0)
}

/// The renamed text is read again, and each of its names must mean what it meant.
pub(super) fn rename(source: &Source, offset: TextSize, new: &str) -> Result<Vec<Edit>, String> {
    let old = &source.text[renameable(source, offset).ok_or(NOTHING_TO_RENAME)?];
    if !is_name(new) {
        return Err(format!(
            "`{new}` is not a name: it is a keyword, or has other characters than letters, digits, `_`, `'`, `#` and `@`"
        ));
    }
    if may_hide(source, offset, [old, new]) {
        return Err(format!("a syntax error may hide a use of `{old}` or `{new}`: mend it first"));
    }
    let edit = |Reference { range, .. }: Reference| {
        let (before, after) = around(&source.text, range);
        Edit::replace(
            range,
            if before.ends_with("is_") { new.to_owned() } else { spaced(before, new.to_owned(), after) },
        )
    };
    Ok(references(source, offset).into_iter().map(edit).collect())
}

/// Whether one of the names stands, within reach of what is under the cursor, in text that is not understood.
fn may_hide(source: &Source, offset: TextSize, names: [&str; 2]) -> bool {
    let is_local = named_at(source, offset).is_some_and(|named| matches!(named.symbol, Symbol::Local(_)));
    if is_local {
        return source.part(source.last_started(offset)).item.is_damaged;
    }
    source.prelude.iter().chain(&source.tokens).any(|token| {
        let (item, written) = (&source.part(source.last_started(token.range.start())).item, &source.text[token.range]);
        let is_hit = |name: &&str| {
            written.trim_start_matches("is_") == *name
                || written == *name
                || token.kind == Tok::Invalid && written.contains(name)
        };
        item.is_damaged && names.iter().any(is_hit)
    })
}

/// From the smallest on.
pub(super) fn enclosing(source: &Source, offset: TextSize) -> Vec<TextRange> {
    let item = &source.part(source.last_started(offset)).item;
    let path = std::iter::successors(item.body.as_ref(), |expr| {
        expr.parts.iter().rfind(|part| part.range.contains_inclusive(offset))
    });
    let mut ranges: Vec<TextRange> = [item.range].into_iter().chain(path.map(|expr| expr.range)).collect();
    ranges.retain(|range| range.contains_inclusive(offset));
    let innermost = ranges.last().copied().unwrap_or_default();
    ranges.extend(named_at(source, offset).map(|named| named.range).filter(|&name| innermost.contains_range(name)));
    ranges.reverse();
    ranges
}
