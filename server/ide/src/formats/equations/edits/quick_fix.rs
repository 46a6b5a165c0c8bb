//! The fixes that problems carry, and those that need the whole file.

use super::init::{add_init, applied, namer, parameter_list, terminator};
use super::reorder::unit_range;
use super::write::separator;
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{equation, equation_count, item_at, text};
use crate::formats::equations::problems::problems_at;
use crate::formats::equations::queries::data::{Tables, declarations};
use fes_data::{Purpose, Sort, Use};
use fes_syntax::{Code, Edit, Fix, Problem, TextRange, Tok, is_name_char, tokenize};
use rustc_hash::FxHashMap;

pub(crate) fn fixes(db: &Db, range: TextRange) -> Vec<(Problem, Fix)> {
    let with_fixes = |mut problem: Problem| {
        let mut fixes = std::mem::take(&mut problem.fixes);
        fixes.extend(match problem.code {
            Code::MissingInit => add_init(db),
            Code::UndefinedVariable | Code::FreeVariable => create_equation(db, &problem),
            Code::GeneratedName => Some(rename_generated(db)),
            _ => None,
        });
        fixes.into_iter().map(move |fix| (problem.clone(), fix))
    };
    problems_at(db, range).into_iter().flat_map(with_fixes).collect()
}

fn create_equation(db: &Db, problem: &Problem) -> Option<Fix> {
    let user = item_at(db, problem.range.start())?;
    let uses = Tables::of(db).check(Purpose::Terms, user.item().whole().root()?).uses;
    let (range, Use::Free(sorts)) = uses.into_iter().find(|&(range, _)| range + user.start == problem.range)? else {
        return None;
    };
    let name = &user.text()[range];
    // A literal such as 1 is a Pos, but a parameter that receives it is meant to take 0 too.
    let sorts: Vec<Sort> = sorts.into_iter().map(|sort| if sort == Sort::Pos { Sort::Nat } else { sort }).collect();
    let last = equation(db, equation_count(db).checked_sub(1)?);
    let head =
        applied(name, (!sorts.is_empty()).then(|| parameter_list(declarations(db), &sorts)).into_iter().collect());
    let sign = if last.text().starts_with(['m', 'n']) { Tok::Nu.spelling() } else { Tok::Nu.paper_spelling() };
    let equation =
        format!("{}{sign} {head} = {}{}", separator(db, last, true), last.spell(Tok::True), terminator(db, last));
    let edits = vec![Edit::insert(unit_range(db, last).end(), equation)];
    Some(Fix { title: format!("Create an equation for `{name}`"), edits })
}

/// Renames every name with an `@` in the file: they come in dozens.
fn rename_generated(db: &Db) -> Fix {
    let text = text(db);
    let (mut namer, mut renamed) = (namer(&text), FxHashMap::default());
    let mut edits = Vec::new();
    for token in tokenize(&text).filter(|token| token.kind == Tok::Name && text[token.range()].contains('@')) {
        let old = &text[token.range()];
        let new = renamed.entry(old).or_insert_with(|| namer.padded(&old.replace(|own| !is_name_char(own), "_"), '_'));
        edits.push(Edit::replace(token.range(), new.clone()));
    }
    Fix { title: "Rename all names that contain `@`".to_owned(), edits }
}
