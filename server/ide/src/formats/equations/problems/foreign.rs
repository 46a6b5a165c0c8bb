//! Recognises the files that `lps2pbes` starts from, which people open by mistake.

use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{Located, equation_count, first_of, heading_item, items, landmarks};
use crate::formats::equations::queries::graph::has_damage;
use fes_syntax::{Code, ItemKind, Problem, Tok, Token, tokenize};

const PROCESS: &str = "this is an mCRL2 process, not an equation system: `mcrl22lps` linearises it, and then \
    `lps2pbes -f FORMULA.mcf` makes a PBES of it";
const FORMULA: &str = "this is a modal formula, not an equation system: `lps2pbes -f FORMULA.mcf MODEL.lps` makes \
    a PBES of it";

/// The one problem of a file in another of mCRL2's languages.
#[salsa::tracked]
pub(crate) fn other_language(db: &dyn salsa::Database) -> Option<Problem> {
    if heading_item(db).is_some() || !has_damage(db) && equation_count(db) > 0 {
        return None;
    }
    let report = |(item, token): (Located<'_>, Token), message| {
        Problem::new(Code::OtherLanguage, token.range() + item.start, message)
    };
    if let Some(found) = opening_word(db, &["act", "proc"], &[Tok::Name]).filter(|_| !has_equation(db)) {
        let is_formula = landmarks(db).all(|item| item.item().kind() != ItemKind::Init) && form(db).is_some();
        return Some(report(found, if is_formula { FORMULA } else { PROCESS }));
    }
    if let Some(found) = process_without_actions(db) {
        return Some(report(found, PROCESS));
    }
    form(db).or_else(|| bare_formula(db)).filter(|_| !has_equation(db)).map(|found| report(found, FORMULA))
}

/// Whether something starts as an equation does: a sign, a name, perhaps parameters, and `=`.
fn has_equation(db: &Db) -> bool {
    items(db).filter(|item| item.position.is_some()).any(|item| after_head(item) == Some(Tok::Assign))
}

fn after_head(equation: Located<'_>) -> Option<Tok> {
    let mut depth = 0_usize;
    tokenize(equation.text()).skip(2).map(|token| token.kind).find(|&kind| {
        let is_outside = depth == 0 && kind != Tok::Open;
        depth = (depth + usize::from(kind == Tok::Open)).saturating_sub(usize::from(kind == Tok::Close));
        is_outside
    })
}

/// One of these words at the start of a statement, before a token of one of these kinds, or of any if none is given.
fn opening_word<'a>(db: &'a Db, words: &[&str], next: &[Tok]) -> Option<(Located<'a>, Token)> {
    items(db).filter(|item| item.item().is_damaged()).find_map(|item| {
        let tokens: Vec<Token> = tokenize(item.text()).collect();
        let found = tokens.windows(2).enumerate().find(|(index, pair)| {
            let starts_statement = index.checked_sub(1).is_none_or(|before| tokens[before].kind == Tok::Semicolon);
            starts_statement
                && words.contains(&&item.text()[pair[0].range()])
                && (next.is_empty() || next.contains(&pair[1].kind))
        });
        found.map(|(_, pair)| (item, pair[0]))
    })
}

/// The `init` of a file without equations, if it names one of the two built-in processes.
fn process_without_actions(db: &Db) -> Option<(Located<'_>, Token)> {
    let init = first_of(db, ItemKind::Init).filter(|_| equation_count(db) == 0)?;
    let is_process = |token: &Token| matches!(init.text()[token.range()].split('@').next(), Some("tau" | "delta"));
    Some((init, tokenize(init.text()).find(is_process)?))
}

fn form(db: &Db) -> Option<(Located<'_>, Token)> {
    opening_word(db, &["form"], &[])
}

/// The first token of a file that is one formula, with a fixpoint or a modality in it.
fn bare_formula(db: &Db) -> Option<(Located<'_>, Token)> {
    let (first, token) = items(db).find_map(|item| Some((item, tokenize(item.text()).next()?)))?;
    let has_fixpoint = items(db).any(|item| item.position.is_some() && after_head(item) == Some(Tok::Dot));
    let starts_formula =
        matches!(token.kind, Tok::OpenList | Tok::Less | Tok::Open | Tok::Not | Tok::Forall | Tok::Exists | Tok::Val);
    let has_modality = || tokenize(first.text()).any(|token| matches!(token.kind, Tok::CloseList | Tok::Greater));
    (has_fixpoint || starts_formula && has_modality()).then_some((first, token))
}
