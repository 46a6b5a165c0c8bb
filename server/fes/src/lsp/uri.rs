//! Gives a client its URIs back exactly as it sent them.
//!
//! The protocol's types hold a URI as a `Url`, which respells some (`file://` as `file:///`) and
//! refuses others (`file://host%40SSL/a`). Such a URI is wrapped in an opaque one while it is in the server.

use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;
use std::borrow::Cow;
use tower_lsp::lsp_types::Url;

const WRAPPER: &str = "fes-verbatim:";
/// The fields of the protocol that hold a URI. Those of `changes` have one as their name.
const FIELDS: [&str; 5] = ["uri", "rootUri", "scopeUri", "targetUri", "href"];

fn wrapped(uri: &str) -> Cow<'_, str> {
    if !uri.starts_with(WRAPPER) && Url::parse(uri).is_ok_and(|url| url.as_str() == uri) {
        return uri.into();
    }
    format!("{WRAPPER}{}", utf8_percent_encode(uri, NON_ALPHANUMERIC)).into()
}

fn unwrapped(uri: &str) -> Cow<'_, str> {
    uri.strip_prefix(WRAPPER).map_or(uri.into(), |inside| percent_decode_str(inside).decode_utf8_lossy())
}

fn replace_all(value: &mut Value, replace: fn(&str) -> Cow<'_, str>) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| replace_all(item, replace)),
        Value::Object(fields) => {
            for (name, field) in fields {
                match field {
                    Value::String(uri) if FIELDS.contains(&name.as_str()) => *uri = replace(uri).into_owned(),
                    Value::Object(changes) if name == "changes" => {
                        let renamed = |(uri, edits): (String, Value)| (replace(&uri).into_owned(), edits);
                        *changes = std::mem::take(changes).into_iter().map(renamed).collect();
                    }
                    _ => replace_all(field, replace),
                }
            }
        }
        _ => {}
    }
}

/// For a message from the client.
pub(super) fn wrap_all(message: &mut Value) {
    replace_all(message, wrapped);
}

/// For a message to the client.
pub(super) fn unwrap_all(message: &mut Value) {
    replace_all(message, unwrapped);
}

/// The URI as the client spells it.
pub(super) fn verbatim(uri: &Url) -> Cow<'_, str> {
    unwrapped(uri.as_str())
}

/// The last parts of the path, for people to read.
fn tail(uri: &Url, count: usize) -> String {
    let text = verbatim(uri);
    let path = text.split_once(':').map_or(&*text, |(_, rest)| rest).split(['?', '#']).next().unwrap_or_default();
    let mut parts: Vec<&str> = path.rsplit('/').filter(|part| !part.is_empty()).take(count).collect();
    parts.reverse();
    percent_decode_str(&parts.join("/")).decode_utf8_lossy().replace(char::is_control, "\u{FFFD}")
}

/// Empty for a URI without a path.
pub(super) fn file_name(uri: &Url) -> String {
    tail(uri, 1)
}

/// The file's name, with as many of its folders as tell it from the other documents.
pub(super) fn distinct_name<'a>(uri: &Url, documents: impl Iterator<Item = &'a Url> + Clone) -> String {
    let is_distinct = |count: usize, name: &str| {
        !name.is_empty() && documents.clone().all(|other| other == uri || tail(other, count) != name)
    };
    let mut names = (1..=verbatim(uri).split('/').count()).map(|count| (count, tail(uri, count)));
    names.find(|(count, name)| is_distinct(*count, name)).map_or_else(|| verbatim(uri).into_owned(), |(_, name)| name)
}
