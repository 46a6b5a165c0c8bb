//! The fixes that problems carry, and those that need the whole file.

use super::init::{add_init, applied, parameter_list, terminator};
use super::reorder::unit_range;
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{equation, equation_count, item_at, line_ending, previous, text};
use crate::formats::equations::problems::problems_at;
use crate::formats::equations::queries::data::{Tables, declarations};
use fes_data::{Purpose, Sort, Use};
use fes_syntax::{Code, Edit, Fix, Problem, TextRange, Tok, is_name, tokenize};
use rustc_hash::FxHashSet;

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
    let before =
        previous(db, last).map_or("", |previous| previous.text().rsplit(['\n', '\r']).next().unwrap_or_default());
    let indent: String = before.chars().take(8).map(|character| if character == '\t' { '\t' } else { ' ' }).collect();
    let equation =
        format!("{}{indent}{sign} {head} = {}{}", line_ending(db), last.spell(Tok::True), terminator(db, last));
    let edits = vec![Edit::insert(unit_range(db, last).end(), equation)];
    Some(Fix { title: format!("Create an equation for `{name}`"), edits })
}

/// Renames every name with an `@` in the file: they come in dozens.
fn rename_generated(db: &Db) -> Fix {
    let text = text(db);
    let names =
        || tokenize(&text).filter(|token| token.kind == Tok::Name).map(|token| (token.range(), &text[token.range()]));
    let mut taken: FxHashSet<String> =
        names().map(|(_, name)| name.to_owned()).chain(fes_data::builtin_names().map(str::to_owned)).collect();
    let mut renamed = rustc_hash::FxHashMap::default();
    let mut fresh = |name: &str| {
        let mut new: String =
            name.chars().map(|character| if fes_syntax::is_name_char(character) { character } else { '_' }).collect();
        while !is_name(&new) || !taken.insert(new.clone()) {
            new.push('_');
        }
        new
    };
    let generated = names().filter(|(_, name)| name.contains('@'));
    let edits = generated
        .map(|(range, name)| Edit::replace(range, renamed.entry(name).or_insert_with(|| fresh(name)).clone()))
        .collect();
    Fix { title: "Rename all names that contain `@`".to_owned(), edits }
}
