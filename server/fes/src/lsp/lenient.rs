//! Reading JSON so that one value that does not fit costs only that value.

use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_path_to_error::Segment;

/// Each repair reads the whole value again.
const MAX_REPAIRS: usize = 200;

/// Makes `value` readable as a `T`, if that is possible: each part that does not fit gives way to the same part of
/// `fallback`, or is left out. Gives one line on each such part.
pub(super) fn repair<T: DeserializeOwned>(value: &mut Value, fallback: &Value) -> Vec<String> {
    let mut complaints = Vec::new();
    while complaints.len() < MAX_REPAIRS
        && let Err(error) = serde_path_to_error::deserialize::<_, T>(&*value)
        && replace(value, fallback, &error.path().iter().collect::<Vec<_>>())
    {
        complaints.push(error.to_string());
    }
    complaints
}

/// Replaces the innermost part that the path reaches, and tells whether there was one.
fn replace(value: &mut Value, fallback: &Value, path: &[&Segment]) -> bool {
    match (value, path) {
        (Value::Object(fields), [Segment::Map { key }, rest @ ..]) if fields.contains_key(key) => {
            if !replace(&mut fields[key], &fallback[key], rest) {
                match fallback.get(key).filter(|substitute| **substitute != fields[key]) {
                    Some(substitute) => fields.insert(key.clone(), substitute.clone()),
                    None => fields.remove(key),
                };
            }
            true
        }
        (Value::Array(items), [Segment::Seq { index }, rest @ ..]) if *index < items.len() => {
            if !replace(&mut items[*index], &Value::Null, rest) {
                items.remove(*index);
            }
            true
        }
        _ => false,
    }
}
