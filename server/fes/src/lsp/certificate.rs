//! The command `fes.certificate`: a Coq file for what minimising would do to a document.

use super::server::Server;
use super::snapshot::Snapshot;
use std::io::Write;
use std::path::PathBuf;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

/// A result, or the reason why there is no certificate.
type Certified<T> = std::result::Result<T, String>;

impl Server {
    /// Writes it to a new temporary file.
    pub(super) async fn save_certificate(&self, uri: &Url) -> Result<Certified<PathBuf>> {
        let saved = self.read(uri, |snapshot| {
            Some(certificate(snapshot).and_then(|text| save(&text).map_err(|error| error.to_string())))
        });
        saved.await?.ok_or_else(Error::content_modified)
    }
}

fn certificate(snapshot: &Snapshot) -> Certified<String> {
    let minimised = snapshot.analysis.minimise().map_err(|refusal| snapshot.reason(refusal))?;
    if minimised.edits.is_empty() {
        return Err("the alternations are already minimal; ask for it before you minimise".to_owned());
    }
    snapshot.analysis.certificate_of_minimised(&minimised).map_err(|refusal| snapshot.reason(refusal))
}

fn save(text: &str) -> std::io::Result<PathBuf> {
    // Coq takes the name for a module's, so it has no hyphen.
    let mut file = tempfile::Builder::new().prefix("fes_certificate_").suffix(".v").tempfile()?;
    file.write_all(text.as_bytes())?;
    Ok(file.keep()?.1)
}
