//! The user's settings, under the section `fes`.

use crate::limits::Limits;
use serde_json::Value;

#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Settings {
    pub(super) approximations: bool,
    pub(super) inlay_hints: InlayHints,
    pub(super) solve: Limits,
}

#[derive(Clone, Debug, serde::Deserialize)]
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
    /// Reads the section, or an object that holds it. Nothing if the client has sent no settings.
    pub(super) fn from_json(value: &Value) -> Option<serde_json::Result<Settings>> {
        let section = value.get("fes").unwrap_or(value);
        let is_given = section.as_object().is_some_and(|fields| !fields.is_empty())
            || value.get("fes").is_some_and(Value::is_object);
        is_given.then(|| serde_json::from_value(section.clone()))
    }
}
