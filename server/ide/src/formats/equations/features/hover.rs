//! What hover shows of the text: declarations with their comments.

use super::parameter_notes;
use super::symbol::{Mention, Symbol, declaration, mention_at};
use crate::formats::equations::db::Db;
use crate::formats::equations::edits::reorder::unit_range;
use crate::formats::equations::layout::{equation, item_at, previous, slice};
use crate::formats::equations::queries::data::declarations;
use crate::formats::equations::queries::names::names;
use crate::formats::equations::reductions::extract::guard_hover;
use crate::front_end::Topic;
use crate::results::Hover;
use fes_syntax::ast::SortDeclaration;
use fes_syntax::{TextRange, TextSize, line_breaks};

pub(crate) fn topic(db: &Db, offset: TextSize) -> Option<Topic> {
    let Some(Mention { range, symbol, .. }) = mention_at(db, offset) else {
        return guard_hover(db, offset).map(Topic::Other);
    };
    let (name, declarations) = (slice(db, range), declarations(db));
    let (code, note) = match &symbol {
        Symbol::Predicate(_) => match names(db).get(&name) {
            Some(definition) => {
                let within = item_at(db, range.start()).and_then(|item| item.position);
                return Some(Topic::Occurrence { range, variable: definition.position(), within });
            }
            None => (name, Some("This variable has no equation.".to_owned())),
        },
        Symbol::Sort(_) => {
            let declared = declaration(db, &symbol)?.start();
            let section = item_at(db, declared)?;
            let declaration = SortDeclaration::cast(section.root()?.covering(declared - section.start).parent()?)?;
            let definition = declaration.definition().map(|sort| format!(" = {}", sort.flat_text()));
            (format!("sort {name}{}", definition.unwrap_or_default()), None)
        }
        Symbol::Function(index) => {
            let function = &declarations.functions[*index];
            (format!("{name}: {}", function.sort), Some(format!("A {}.", function.role.noun())))
        }
        Symbol::Global(index) => (format!("glob {name}: {}", declarations.globals[*index].sort), None),
        Symbol::Local(_, sort) => (format!("{name}: {sort}"), None),
        Symbol::Builtin(sort) => (format!("{name}: {sort}"), Some("Built in.".to_owned())),
    };
    let comment = declaration(db, &symbol).map(|declared| comment_above(db, declared.start())).unwrap_or_default();
    let notes = match symbol {
        Symbol::Local(declaration, _) => parameter_notes::notes(db, declaration.start()),
        _ => note.into_iter().collect(),
    };
    Some(Topic::Other(Hover { range, code, comment, notes }))
}

/// The head of an equation, and the comment above it or else after it.
pub(crate) fn introduction(db: &Db, position: usize) -> (String, String) {
    let equation = equation(db, position);
    let after = slice(db, TextRange::new(equation.code_range().end(), unit_range(db, equation).end()));
    let above = Some(comment_above(db, equation.start)).filter(|above| !above.is_empty());
    (equation.head_text(), above.unwrap_or_else(|| words_of(after.trim()).to_owned()))
}

/// The comment lines right above the line of an offset, if what is declared there starts that line.
fn comment_above(db: &Db, offset: TextSize) -> String {
    let Some(item) = item_at(db, offset) else { return String::new() };
    // Two items back is far enough, since a section's word may stand between the comment and the name.
    let start = std::iter::successors(Some(item), |&item| previous(db, item)).take(3).last().unwrap_or(item).start;
    let text = slice(db, TextRange::new(start, offset));
    let line_start = |end: usize| text[..end].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    let mut end = line_start(text.len());
    let in_head = item.position.is_some() && start + fes_syntax::offset(end) <= item.start && offset > item.start;
    if in_head || text[end..].contains([';', '=']) {
        return String::new();
    }
    let mut lines = Vec::new();
    loop {
        let line_end = text[..end].trim_end().len();
        let line = &text[line_start(line_end)..line_end];
        let Some(comment) = fes_syntax::comments(line).next() else { break };
        let before = fes_syntax::split_at(line, comment.start()).0.trim();
        if line_breaks(&text[line_end..end]) > 1 || before.ends_with([';', ',']) || before.contains('=') {
            break;
        }
        lines.push(words_of(&line[comment]));
        end = line_end - usize::from(comment.len());
    }
    lines.reverse();
    lines.join("\n")
}

fn words_of(comment: &str) -> &str {
    comment.trim_start_matches('%').trim()
}
