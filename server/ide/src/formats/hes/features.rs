//! Hover, colours, folds, completion, and help with arguments.

use crate::formats::comments::{comment_folds, comment_highlights, spans_lines};
use crate::front_end::Topic;
use crate::results::*;
use fes_hes::{Duty, Level, Role, Source, Symbol, Tok, Token, is_name_char, keywords};
use fes_syntax::{TextRange, TextSize, span, touch};

/// Shorter argument lists are easy to read as they are.
const MIN_HINTED_ARGUMENTS: usize = 4;
const MAX_COMPLETIONS: usize = 200;

pub(super) fn topic(source: &Source, offset: TextSize) -> Option<Topic> {
    let named = source.named_at(offset)?;
    let (range, within) = (named.range, named.within);
    let name_of = |sort| source.datatypes.name_of(&source.text, sort);
    let (detail, notes) = match named.symbol {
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

pub(super) fn highlights(source: &Source, range: TextRange) -> Vec<Highlight> {
    let first = source.tokens.partition_point(|token| token.range.end() < range.start());
    let tokens =
        source.prelude.iter().chain(&source.tokens[first..]).take_while(|token| token.range.start() <= range.end());
    let mut highlights: Vec<Highlight> = tokens.filter_map(|&token| highlight(source, token)).collect();
    highlights.extend(comment_highlights(&source.text, &source.comments, range));
    highlights.sort_by_key(|highlight| highlight.range.start());
    highlights
}

fn highlight(source: &Source, Token { kind, range }: Token) -> Option<Highlight> {
    let mut is_declaration = false;
    let kind = match kind {
        Tok::Name => {
            let named = source.named_at(range.start())?;
            is_declaration = source.definition(range.start()) == Some(range);
            match named.symbol {
                Symbol::Predicate(_) => SymbolKind::Predicate,
                Symbol::Local(local) => {
                    let role = source.part(named.within).facts.locals[local].role;
                    is_declaration &= role != Role::Free;
                    kind_of(role)
                }
                Symbol::Sort(_) => SymbolKind::Sort,
                Symbol::Function(index) => kind_of_function(source, index),
                Symbol::Undefined => return None,
            }
        }
        Tok::Integer | Tok::Decimal => SymbolKind::Number,
        Tok::Sort(_) => SymbolKind::Sort,
        Tok::Bool(_) | Tok::Truth(_) | Tok::Sign(_) | Tok::Forall | Tok::Exists => SymbolKind::Keyword,
        Tok::Where | Tok::Declare | Tok::Abs => SymbolKind::Keyword,
        Tok::Operator(_) | Tok::Not if source.text[range].starts_with(char::is_alphabetic) => SymbolKind::Keyword,
        Tok::Operator(operator) if Level::of(operator) < Level::Comparison => SymbolKind::Operator,
        Tok::Not => SymbolKind::Operator,
        _ => return None,
    };
    Some(Highlight { range, kind, is_declaration })
}

fn kind_of(role: Role) -> SymbolKind {
    if role == Role::Parameter { SymbolKind::Parameter } else { SymbolKind::Variable }
}

fn kind_of_function(source: &Source, index: usize) -> SymbolKind {
    if source.datatypes.functions[index].duty == Duty::Constructor {
        SymbolKind::Constructor
    } else {
        SymbolKind::Function
    }
}

pub(super) fn folds(source: &Source) -> Vec<Fold> {
    let items = source.parts().map(|part| part.item.range).filter(|&range| spans_lines(&source.text, range));
    let mut folds: Vec<Fold> = items.map(|range| Fold { range, is_comment: false }).collect();
    folds.extend(comment_folds(&source.text, &source.comments));
    folds
}

pub(super) fn completions(source: &Source, offset: TextSize) -> Completions {
    let before = source.text.get(..offset.into()).unwrap_or_default();
    let next_comment = source.comments.get(source.comments.partition_point(|comment| comment.end() < offset));
    if next_comment.is_some_and(|comment| comment.start() < offset) {
        return Completions::none_at(offset);
    }
    let typed = &before[before.trim_end_matches(is_name_char).len()..];
    let range = TextRange::new(offset - TextSize::of(typed), offset);
    let previous = &source.tokens[..source.tokens.partition_point(|token| token.range.end() <= range.start())];
    let wants_sort = previous.last().is_some_and(|token| token.kind == Tok::Colon);
    let item =
        |label: &str, kind, detail| Completion { label: label.to_owned(), kind, detail, placeholders: Vec::new() };
    let matches = |label: &str| label.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed));
    let locals = source.part(source.last_started(offset)).facts.locals.iter().rev();
    let locals =
        locals.filter(|local| local.scope.contains_inclusive(range.start()) && !local.name.contains_range(range));
    let mut items: Vec<Completion> = Vec::new();
    let datatypes = &source.datatypes;
    if wants_sort {
        let sorts = datatypes.sorts.iter().map(|&name| &source.text[name]).filter(|name| matches(name));
        items.extend(sorts.take(MAX_COMPLETIONS).map(|name| item(name, SymbolKind::Sort, String::new())));
    } else {
        for local in locals.filter(|local| matches(&source.text[local.name])).take(MAX_COMPLETIONS) {
            if items.iter().all(|inner| inner.label != source.text[local.name]) {
                items.push(item(
                    &source.text[local.name],
                    kind_of(local.role),
                    datatypes.name_of(&source.text, local.sort).to_owned(),
                ));
            }
        }
        let predicates = (0..source.heads.len()).filter(|&position| matches(source.name_of(position)));
        let predicates = predicates.map(|at| item(source.name_of(at), SymbolKind::Predicate, source.head_text(at)));
        items.extend(predicates.take(MAX_COMPLETIONS));
        let functions = datatypes.functions.iter().enumerate().filter(|(_, function)| matches(&function.name));
        items.extend(functions.take(MAX_COMPLETIONS).map(|(index, function)| {
            item(&function.name, kind_of_function(source, index), datatypes.signature(&source.text, index))
        }));
    }
    let is_incomplete = items.len() >= MAX_COMPLETIONS;
    let words = keywords().filter(|(word, kind)| matches(word) && wants_sort == matches!(kind, Tok::Sort(_)));
    items.extend(
        words.map(|(word, _)| {
            item(word, if wants_sort { SymbolKind::Sort } else { SymbolKind::Keyword }, String::new())
        }),
    );
    Completions { range, items, is_incomplete }
}

/// It reads tokens, since an instance that is being typed has no tree.
pub(super) fn signature_help(source: &Source, offset: TextSize) -> Option<SignatureHelp> {
    let part = source.part(source.last_started(offset));
    let before = |range: TextRange| range.end() < offset;
    let (position, name) = part.occurrences().take_while(|(_, mention)| before(mention.range)).last()?;
    let after_name = &source.tokens[source.tokens.partition_point(|token| token.range.start() < name.range.end())..];
    let (mut depth, mut active_parameter) = (0_usize, 0);
    for token in after_name.iter().take_while(|token| token.range.start() < offset) {
        match token.kind {
            Tok::Open => depth += 1,
            Tok::Close => depth = depth.checked_sub(1)?,
            kind if kind.is_atom() => {}
            Tok::Operator(_) | Tok::Abs if depth > 0 => {}
            _ => return None,
        }
        active_parameter += usize::from(depth == 0 && before(token.range));
    }
    let (mut label, mut parameters) = (source.name_of(position).to_owned(), Vec::new());
    for binding in &source.heads[position].parameters {
        let start = label.len() + 1;
        label += &format!(" {}", binding.shown(&source.text));
        parameters.push(span(start..label.len()));
    }
    let has_more = active_parameter < parameters.len();
    has_more.then(|| SignatureHelp {
        signatures: vec![Signature { label, parameters }],
        active_signature: 0,
        active_parameter,
    })
}

/// Generated files pass most parameters on unchanged, so the hints mark what changes.
pub(super) fn parameter_hints(source: &Source, range: TextRange) -> Vec<InlayHint> {
    let instances = source.parts().filter(|part| touch(part.item.range, range)).flat_map(|part| part.instances());
    let long = instances.filter(|instance| instance.expr.parts.len() >= MIN_HINTED_ARGUMENTS);
    let pairs = long.flat_map(|instance| instance.expr.parts.iter().zip(&source.heads[instance.variable].parameters));
    let changed = pairs.filter(|(argument, binding)| source.text[argument.range] != source.text[binding.name]);
    let hints = changed.map(|(argument, binding)| InlayHint {
        offset: argument.range.start(),
        label: format!("{}:", &source.text[binding.name]),
        kind: InlayKind::Parameter,
    });
    hints.collect()
}
