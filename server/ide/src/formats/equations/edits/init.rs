//! Writes an `init` for the first equation.

use crate::formats::equations::db::{Db, language};
use crate::formats::equations::layout::{Located, first_of, heading_item, item_at, line_ending, size, text};
use crate::formats::equations::queries::data::declarations;
use fes_data::{Container, Declarations, Role, Sort};
use fes_syntax::{Dialect, Edit, Fix, ItemKind, Namer, TextRange, Tok, is_name, tokenize};

/// Constructors are nested no deeper than this to make a value.
const MAX_DEPTH: usize = 3;

/// Without `init` a file asks for its first variable, so that is written down before another comes first.
pub(super) fn pin_first_variable(db: &Db) -> Option<Edit> {
    let first = first_of(db, ItemKind::Equation).filter(|_| first_of(db, ItemKind::Init).is_none())?;
    let name = first.lowered.equation().filter(|equation| equation.parameters().is_none())?.name().text();
    Some(line_at_end(db, &format!("init {name}{}", terminator(db, first))))
}

/// The `;` of a new item, if the dialect or this equation has one.
pub(super) fn terminator(db: &Db, model: Located<'_>) -> &'static str {
    let is_closed = model.text()[TextRange::up_to(model.item().code_end())].ends_with(';');
    if is_closed || language(db).dialect == Dialect::Mcrl2 { ";" } else { "" }
}

fn line_at_end(db: &Db, line: &str) -> Edit {
    let has_line_end = item_at(db, size(db)).is_some_and(|last| last.text().ends_with(['\n', '\r']));
    let ending = line_ending(db);
    Edit::insert(size(db), format!("{}{line}{ending}", if has_line_end { "" } else { ending }))
}

/// With the simplest value of each parameter's sort. Where none can be written, a `glob` stands for any.
pub(super) fn add_init(db: &Db) -> Option<Fix> {
    let first = first_of(db, ItemKind::Equation)?;
    let (root, declarations) = (first.lowered.equation()?, declarations(db));
    let (mut values, mut globals, mut namer) = (Vec::new(), Vec::new(), None);
    for (name, written) in root.declared() {
        let sort = Some(declarations.sort(written)).filter(Sort::is_known)?;
        let global =
            declarations.globals.iter().find(|global| global.sort == sort).map(|global| global.name.to_string());
        values.push(simplest_value(declarations, &sort, 0).or(global).unwrap_or_else(|| {
            let fresh =
                namer.get_or_insert_with(|| self::namer(&text(db))).padded(&format!("any_{}", name.text()), '\'');
            globals.push(format!("{fresh}: {};", written.flat_text()));
            fresh
        }));
    }
    let init = format!("init {};", applied(root.name().text(), values));
    let (mut title, mut edits) = (format!("Add `{init}`"), vec![line_at_end(db, &init)]);
    if !globals.is_empty() {
        title += &format!(" and `glob {}`", globals.join(" "));
        edits.push(match first_of(db, ItemKind::Glob) {
            Some(section) => Edit::insert(section.code_range().end(), format!(" {}", globals.join(" "))),
            None => Edit::insert(
                heading_item(db).unwrap_or(first).start,
                format!("glob {}{}", globals.join(" "), line_ending(db)),
            ),
        });
    }
    Some(Fix { title, edits })
}

/// It gives no name that the file has.
pub(super) fn namer(text: &str) -> Namer<'static> {
    let mut namer = Namer::new(is_name);
    tokenize(text).filter(|token| token.kind == Tok::Name).for_each(|token| namer.reserve(&text[token.range()]));
    fes_data::builtin_names().for_each(|name| namer.reserve(name));
    namer
}

fn simplest_value(declarations: &Declarations, sort: &Sort, depth: usize) -> Option<String> {
    let inner = |sort: &Sort| (depth < MAX_DEPTH).then(|| simplest_value(declarations, sort, depth + 1)).flatten();
    Some(match sort {
        Sort::Bool => "true".to_owned(),
        Sort::Pos => "1".to_owned(),
        Sort::Container(Container::List, _) => "[]".to_owned(),
        Sort::Container(Container::Set | Container::FSet, _) => "{}".to_owned(),
        Sort::Container(..) => "{:}".to_owned(),
        Sort::Function(domain, result) => {
            format!("lambda {}. {}", parameter_list(declarations, domain), inner(result)?)
        }
        Sort::Named(_) => {
            let functions = &declarations.functions;
            let constant =
                functions.iter().find(|function| function.sort == *sort).map(|function| function.name.to_string());
            let mut constructors = functions
                .iter()
                .filter(|function| matches!(function.role, Role::Constructor | Role::StructConstructor));
            constant.or_else(|| {
                constructors.find_map(|function| {
                    let (domain, _) = function
                        .sort
                        .as_function()
                        .filter(|(domain, result)| *result == sort && !domain.contains(sort))?;
                    Some(applied(&function.name, domain.iter().map(inner).collect::<Option<_>>()?))
                })
            })?
        }
        Sort::Nat | Sort::Int | Sort::Real | Sort::Unknown => "0".to_owned(),
    })
}

pub(super) fn parameter_list(declarations: &Declarations, sorts: &[Sort]) -> String {
    let mut namer = Namer::new(|name| !declarations.is_function(name) && declarations.global(name).is_none());
    let declared = sorts.iter().map(|sort| format!("{}: {}", namer.numbered("x"), sort.filled(&Sort::Nat)));
    declared.collect::<Vec<_>>().join(", ")
}

pub(super) fn applied(name: &str, arguments: Vec<String>) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}
