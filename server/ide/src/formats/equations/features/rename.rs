//! The edits of a rename.

use super::navigation::references;
use super::symbol::{Symbol, mention_at};
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{items_in, size, slice};
use crate::front_end::NOTHING_TO_RENAME;
use fes_syntax::{Edit, TextRange, TextSize, is_name, tokenize};

pub(crate) fn renameable(db: &Db, offset: TextSize) -> Option<TextRange> {
    mention_at(db, offset).filter(|mention| !matches!(mention.symbol, Symbol::Builtin(_))).map(|mention| mention.range)
}

pub(crate) fn rename(db: &Db, offset: TextSize, new: &str) -> Result<Vec<Edit>, String> {
    let range = renameable(db, offset).ok_or(NOTHING_TO_RENAME)?;
    let old = slice(db, range);
    if !is_name(new) {
        return Err(format!(
            "`{new}` is not a name: it is a keyword, or has other characters than letters, digits, `_` and `'`"
        ));
    }
    let is_local = mention_at(db, offset).is_some_and(|mention| matches!(mention.symbol, Symbol::Local(..)));
    let reach = if is_local { range } else { TextRange::up_to(size(db)) };
    let mut damaged = items_in(db, reach).filter(|item| item.item().is_damaged());
    if damaged.any(|item| tokenize(item.text()).any(|token| [old.as_str(), new].contains(&&item.text()[token.range()])))
    {
        return Err(format!("a syntax error may hide a use of `{old}` or `{new}`: mend it first"));
    }
    Ok(references(db, offset).into_iter().map(|reference| Edit::replace(reference.range, new)).collect())
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;
    use expect_test::expect;

    #[test]
    fn renames_or_says_why_not() {
        let cases = [
            ("pbes nu X$0 = X; init X;", "Safe'"),
            ("nu X(n$0: Nat) = X(n) && forall m: Nat. X(m)", "m"),
            ("sort D$0 = struct d; pbes nu X(x: List(D)) = true; init X([d]);", "Data"),
            ("nu X(n$0: Nat) = forall m: Nat. X(m + n)", "m"),
            ("nu X(n: Nat) = forall m$0: Nat. X(m + n)", "n"),
            ("nu X$0 = Y; mu Y = X", "Y"),
            ("nu X$0 = Free", "Free"),
            ("nu X(b$0: Bool) = b; mu Y = Y", "Y"),
            ("map f: Nat; pbes nu X(n$0: Nat) = true; init X(f);", "f"),
            ("map f$0: Nat -> Bool; g: Pos -> Bool; pbes nu X = val(f(1)); init X;", "g"),
            ("nu X$0 = X", "tau"),
            ("nu X$0 = Y; mu Y = X &&", "Z"),
        ];
        let rename = |(text, new): (&str, &str)| {
            let (analysis, cursor) = fixture(text);
            analysis.rename(cursor.start(), new).map_or_else(
                |reason| format!("refused: {reason}"),
                |edits| crate::apply_edits(&crate::testing::text_of(&analysis), &edits),
            )
        };
        expect![[r#"
            pbes nu Safe' = Safe'; init Safe';
            nu X(m: Nat) = X(m) && forall m: Nat. X(m)
            sort Data = struct d; pbes nu X(x: List(Data)) = true; init X([d]);
            refused: `m` would capture another name, or be captured by one
            refused: `n` would capture another name, or be captured by one
            refused: `Y` would clash: `Y` already has an equation
            refused: `Free` would capture another name, or be captured by one
            refused: `Y` would capture another name, or be captured by one
            refused: `f` would clash: the variable `f` has the name of the map `f: Nat`
            refused: `g` would capture another name, or be captured by one
            refused: `tau` is not a name: it is a keyword, or has other characters than letters, digits, `_` and `'`
            refused: a syntax error may hide a use of `X` or `Z`: mend it first"#]]
        .assert_eq(&cases.map(rename).join("\n"));
    }
}
