//! The user's settings, under the section `fes`.

use super::lenient;
use crate::limits::Limits;
use serde_json::{Value, json};

pub(super) const SECTION: &str = "fes";

#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Settings {
    pub(super) approximations: bool,
    pub(super) inlay_hints: InlayHints,
    pub(super) solve: Limits,
}

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct InlayHints {
    pub(super) solutions: bool,
    pub(super) parameter_names: bool,
}

impl Default for InlayHints {
    fn default() -> Self {
        InlayHints { solutions: true, parameter_names: true }
    }
}

impl Settings {
    /// Reads the section, or an object that holds it, and says which values do not fit: those settings stay as they
    /// are. Nothing if the client has sent no settings of ours.
    pub(super) fn updated(&self, sent: &Value) -> Option<(Settings, Vec<String>)> {
        let current = json!(self);
        let is_ours = |sent: &&Value| {
            sent.as_object().is_some_and(|fields| fields.keys().any(|name| current.get(name).is_some()))
        };
        let mut section =
            sent.get(SECTION).filter(|section| section.is_object()).or(Some(sent).filter(is_ours))?.clone();
        drop_nulls(&mut section);
        let complaints = lenient::repair::<Settings>(&mut section, &current);
        Some((serde_json::from_value(section).unwrap_or_else(|_| self.clone()), complaints))
    }
}

/// Editors send `null` for a setting that the user has cleared.
fn drop_nulls(value: &mut Value) {
    if let Value::Object(fields) = value {
        fields.retain(|_, field| !field.is_null());
        fields.values_mut().for_each(drop_nulls);
    }
}
