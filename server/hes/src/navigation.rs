//! What the name under the cursor stands for, where else it stands, and renaming it.

use crate::datatypes::Duty;
use crate::edits::spaced;
use crate::names::Symbol;
use crate::source::Source;
use crate::token::{Tok, is_name};
use fes_syntax::{Edit, TextRange, TextSize, around};

pub struct Named {
    pub range: TextRange,
    pub symbol: Symbol,
    /// The position of the equation that it stands in. Nothing for the query.
    pub within: Option<usize>,
}

impl Source {
    pub fn named_at(&self, offset: TextSize) -> Option<Named> {
        let within = self.last_started(offset);
        if let Some(position) = within.filter(|&position| self.heads[position].name.contains_inclusive(offset)) {
            return Some(Named { range: self.heads[position].name, symbol: Symbol::Predicate(position), within });
        }
        self.part(within).mention_at(offset).map(|mention| Named {
            range: mention.range,
            symbol: mention.symbol,
            within,
        })
    }

    pub fn definition(&self, offset: TextSize) -> Option<TextRange> {
        let named = self.named_at(offset)?;
        match named.symbol {
            Symbol::Predicate(position) => Some(self.heads[position].name),
            Symbol::Local(local) => Some(self.part(named.within).facts.locals[local].name),
            Symbol::Sort(index) => Some(self.datatypes.sorts[index]),
            Symbol::Function(index) => Some(self.datatypes.functions[index].place),
            Symbol::Undefined => None,
        }
    }

    /// The tester `is_C` counts as a mention of its constructor `C`.
    fn stem(&self, range: TextRange, symbol: Symbol) -> (TextRange, Symbol) {
        match symbol {
            Symbol::Function(index) if let Duty::Tester(constructor) = self.datatypes.functions[index].duty => {
                (TextRange::new(range.start() + TextSize::of("is_"), range.end()), Symbol::Function(constructor))
            }
            _ => (range, symbol),
        }
    }

    pub fn references(&self, offset: TextSize) -> Vec<TextRange> {
        let (Some(named), Some(declared)) = (self.named_at(offset), self.definition(offset)) else {
            return Vec::new();
        };
        let symbol = self.stem(named.range, named.symbol).1;
        let parts = match symbol {
            Symbol::Local(_) => vec![self.part(named.within)],
            _ => self.parts().collect(),
        };
        let mentions = parts.into_iter().flat_map(|part| &part.facts.mentions);
        let mentions = mentions.filter(|mention| self.stem(mention.range, mention.symbol).1 == symbol);
        let mut ranges: Vec<TextRange> =
            mentions.map(|mention| self.stem(mention.range, mention.symbol).0).chain([declared]).collect();
        ranges.sort_by_key(|range| range.start());
        ranges.dedup();
        ranges
    }

    pub fn renameable(&self, offset: TextSize) -> Option<TextRange> {
        self.named_at(offset)
            .filter(|named| named.symbol != Symbol::Undefined)
            .map(|named| self.stem(named.range, named.symbol).0)
    }

    /// `old` is what [`Source::renameable`] gave.
    pub fn rename(&self, old: TextRange, new: &str) -> Result<Vec<Edit>, String> {
        let (offset, old) = (old.start(), &self.text[old]);
        if !is_name(new) {
            return Err(format!(
                "`{new}` is not a name: it is a keyword, or has other characters than letters, digits, `_`, `'`, `#` and `@`"
            ));
        }
        if self.may_hide(offset, [old, new]) {
            return Err(format!("a syntax error may hide a use of `{old}` or `{new}`: mend it first"));
        }
        let edit = |range: TextRange| {
            let (before, after) = around(&self.text, range);
            let is_tester = before.ends_with("is_");
            Edit::replace(range, if is_tester { new.to_owned() } else { spaced(before, new.to_owned(), after) })
        };
        Ok(self.references(offset).into_iter().map(edit).collect())
    }

    /// Whether one of the names stands, within reach of what is under the cursor, in text that is not understood.
    fn may_hide(&self, offset: TextSize, names: [&str; 2]) -> bool {
        let is_local = self.named_at(offset).is_some_and(|named| matches!(named.symbol, Symbol::Local(_)));
        if is_local {
            return self.part(self.last_started(offset)).item.is_damaged;
        }
        self.prelude.iter().chain(&self.tokens).any(|token| {
            let (item, written) = (&self.part(self.last_started(token.range.start())).item, &self.text[token.range]);
            let is_hit = |name: &&str| {
                matches!(written.strip_suffix(name), Some("" | "is_"))
                    || token.kind == Tok::Invalid && written.contains(name)
            };
            item.is_damaged && names.iter().any(is_hit)
        })
    }

    /// From the smallest on.
    pub fn enclosing(&self, offset: TextSize) -> Vec<TextRange> {
        let item = &self.part(self.last_started(offset)).item;
        let path = std::iter::successors(item.body.as_ref(), |expr| {
            expr.parts.iter().rfind(|part| part.range.contains_inclusive(offset))
        });
        let mut ranges: Vec<TextRange> = [item.range].into_iter().chain(path.map(|expr| expr.range)).collect();
        ranges.retain(|range| range.contains_inclusive(offset));
        let innermost = ranges.last().copied().unwrap_or_default();
        ranges.extend(self.named_at(offset).map(|named| named.range).filter(|&name| innermost.contains_range(name)));
        ranges.reverse();
        ranges
    }
}
