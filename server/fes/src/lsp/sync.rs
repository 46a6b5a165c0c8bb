//! Keeps documents and settings in step with the client. Nothing here waits for a worker.

use super::document::OpenDocument;
use super::scheduler::{Kind, Work};
use super::server::Server;
use super::{settings, uri};
use crate::allocator;
use fes_ide::Format;
use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

fn format_of(item: &TextDocumentItem) -> Format {
    let name = uri::file_name(&item.uri);
    match (name.rsplit_once('.'), item.language_id.as_str()) {
        (_, "pgsolver") => Format::Game,
        (_, "hes") => Format::Hes,
        (_, "cadp") => Format::Cadp,
        (Some((_, extension)), _) => Format::of_file(extension, &item.text),
        (None, "fes") => Format::Paper,
        (None, "pbes" | "bes" | "pres") => Format::Mcrl2,
        (None, _) => Format::of_text(&item.text),
    }
}

impl Server {
    pub(super) fn open(&self, item: TextDocumentItem) {
        self.forget(&item.uri);
        let mut state = self.state();
        let (format, unit) = (format_of(&item), state.abilities.unit);
        let mut open = OpenDocument::new(item, format, unit, state.next_number());
        self.start_background_work(&mut open);
        state.documents.insert(open.current.uri.clone(), open);
    }

    pub(super) fn change(&self, parameters: DidChangeTextDocumentParams) {
        let mut state = self.state();
        let stamp = state.next_number();
        let Some(open) = state.documents.get_mut(&parameters.text_document.uri) else { return };
        open.edit(parameters.content_changes, parameters.text_document.version, stamp);
        self.scheduler.put_first(open.current.document);
        self.start_background_work(open);
    }

    pub(super) async fn close(&self, uri: Url) {
        if self.forget(&uri) {
            let parameters = PublishDiagnosticsParams::new(uri, Vec::new(), None);
            self.editor.notify::<notification::PublishDiagnostics>(parameters).await;
        }
    }

    /// Ends all work on a document, and tells whether it was open.
    fn forget(&self, uri: &Url) -> bool {
        let Some(OpenDocument { current, .. }) = self.state().documents.remove(uri) else { return false };
        let (scheduler, work) = (self.scheduler.clone(), Work::light(current.document, Kind::Check));
        tokio::spawn(async move {
            let free = move |_: &_| {
                current.free_analysis();
                drop(current);
                allocator::release_memory();
            };
            scheduler.run(work, free).await
        });
        true
    }

    /// Takes the settings if there are any, and tells whether there were.
    pub(super) fn configure(&self, sent: &Value) -> bool {
        let Some((settings, complaints)) = self.state().settings.updated(sent) else { return false };
        tracing::debug!(?settings);
        self.scheduler.set_memory(settings.solve.budget().memory);
        self.state().settings = settings;
        self.refresh_hints();
        if !complaints.is_empty() {
            let (editor, message) = (self.editor.clone(), format!("fes ignores the setting {}", complaints.join("; ")));
            tokio::spawn(async move { editor.show(MessageType::WARNING, &message).await });
        }
        true
    }

    /// Asks the client for the settings, without holding up its other messages.
    pub(super) fn fetch_settings(&self) {
        if self.abilities().configuration {
            let items = vec![ConfigurationItem { scope_uri: None, section: Some(settings::SECTION.to_owned()) }];
            let reply = self.editor.ask::<request::WorkspaceConfiguration>(ConfigurationParams { items });
            let server = self.clone();
            tokio::spawn(async move { reply.await.iter().flatten().for_each(|section| _ = server.configure(section)) });
        }
    }

    /// Asks to be told when the settings change.
    pub(super) fn watch_settings(&self) {
        if self.abilities().registers_configuration {
            let method = <notification::DidChangeConfiguration as notification::Notification>::METHOD.to_owned();
            let register_options = Some(json!({ "section": settings::SECTION }));
            let registrations = vec![Registration { id: method.clone(), method, register_options }];
            drop(self.editor.ask::<request::RegisterCapability>(RegistrationParams { registrations }));
        }
    }
}
