//! What a request works on.

use super::abilities::Abilities;
use super::positions::Text;
use super::settings::Settings;
use fes_ide::{Analysis, Refusal};
use std::sync::Arc;
use tower_lsp::lsp_types::Url;

/// One document at one moment.
pub(super) struct Snapshot {
    pub(super) analysis: Analysis,
    pub(super) text: Text,
    pub(super) uri: Url,
    pub(super) version: i32,
    pub(super) stamp: u64,
    pub(super) abilities: Arc<Abilities>,
    pub(super) settings: Settings,
}

impl Snapshot {
    /// A refusal in one line.
    pub(super) fn reason(&self, refusal: Refusal) -> String {
        match refusal {
            Refusal::Unsupported(reason) => reason,
            Refusal::Unknown(reason) => reason.to_string(),
            Refusal::Problems(problems) => problems.first().map_or("the file has errors".to_owned(), |first| {
                format!("line {}: {}", self.text.position(first.range.start()).line + 1, first.message)
            }),
        }
    }
}
