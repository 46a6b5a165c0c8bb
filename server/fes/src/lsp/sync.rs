//! Keeps documents and settings in step with the client, and starts the work that follows a change.

use super::positions::Text;
use super::server::{OpenDocument, Server};
use super::snapshot::Snapshot;
use super::{settings, uri};
use crate::{allocator, z3};
use fes_ide::{Analysis, Document, Format, MAX_FILE_SIZE, Solver};
use serde_json::{Value, json};
use std::time::{Duration, Instant};
use tokio::sync::watch;
use tower_lsp::lsp_types::*;

/// Solving a large or slow document waits this long for the next edit.
const PAUSE: Duration = Duration::from_millis(400);
/// An edit throws away the terms made so far. Those grow with the text, so the pause does too.
const PAUSE_PER_MEGABYTE: Duration = Duration::from_millis(300);
const LONGEST_PAUSE: Duration = Duration::from_millis(1500);
/// The characters that tell whether an edit has changed the format.
const BEGINNING: usize = 200;
/// Spares a process for each key that is typed.
const PAUSE_BEFORE_Z3: Duration = Duration::from_millis(150);
/// A run that takes longer would still be at work when the next key is typed.
const SLOW: Duration = Duration::from_millis(80);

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
        let document = Document::new(&item.text, format_of(&item));
        let mut state = self.state();
        let text = Text { rope: item.text.as_str().into(), unit: state.abilities.unit };
        let (solved, reasoned) = (watch::channel(()).1, watch::channel(()).1);
        let open = OpenDocument { document, text, version: item.version, stamp: 0, solved, reasoned, was_slow: false };
        state.documents.insert(item.uri.clone(), open);
        drop(state);
        self.changed(item.uri);
    }

    pub(super) fn change(&self, parameters: DidChangeTextDocumentParams) {
        let mut state = self.state();
        let Some(open) = state.documents.get_mut(&parameters.text_document.uri) else { return };
        for change in parameters.content_changes {
            let size = open.text.rope.len_bytes();
            let range = change.range.map_or(open.text.all(), |range| open.text.offsets(range));
            open.text.replace(range, &change.text);
            if size.max(open.text.rope.len_bytes()) > MAX_FILE_SIZE {
                open.document = Document::new(&open.text.rope.to_string(), open.document.analysis().format());
            } else {
                open.document.edit(range, &change.text);
            }
        }
        let format = open.document.analysis().format();
        let new_format = format.after_edit(&open.text.rope.chars().take(BEGINNING).collect::<String>());
        if new_format != format {
            open.document.cancel();
            open.document = Document::new(&open.text.rope.to_string(), new_format);
        }
        open.version = parameters.text_document.version;
        drop(state);
        self.changed(parameters.text_document.uri);
    }

    pub(super) async fn close(&self, uri: Url) {
        let Some(mut open) = self.state().documents.remove(&uri) else { return };
        tokio::task::spawn_blocking(move || {
            open.document.cancel();
            drop(open);
            allocator::release_memory();
        });
        self.editor
            .notify::<notification::PublishDiagnostics>(PublishDiagnosticsParams::new(uri, Vec::new(), None))
            .await;
    }

    fn changed(&self, uri: Url) {
        let ((done, solved), (all_done, reasoned)) = (watch::channel(()), watch::channel(()));
        let mut state = self.state();
        let (stamp, pushes) = (state.next_number(), !state.abilities.pulls_diagnostics);
        let Some(open) = state.documents.get_mut(&uri) else { return };
        (open.stamp, open.solved, open.reasoned) = (stamp, solved, reasoned);
        let megabytes = (open.text.rope.len_bytes() >> 20) as u32;
        let pause = (!open.is_quick()).then(|| LONGEST_PAUSE.min(PAUSE + PAUSE_PER_MEGABYTE * megabytes));
        let server = self.clone();
        tokio::spawn(async move {
            if pushes {
                server.publish(&uri, stamp).await;
            }
            if let Some(pause) = pause {
                tokio::time::sleep(pause).await;
            }
            server.check_rules(&uri, stamp).await;
            let is_open = server.solve_in_background(&uri, stamp).await;
            if is_open.is_some() {
                drop(done);
                server.refresh_hints();
            }
            let all_done = (is_open == Some(true)).then_some(all_done);
            server.apart(&uri, stamp, Analysis::value_search, |search| search.run(&crate::limits::BACKGROUND)).await;
            if all_done.is_some() {
                server.reason_in_background(&uri, stamp).await;
            }
        });
    }

    async fn publish(&self, uri: &Url, stamp: u64) {
        if self.stamp(uri) != Some(stamp) {
            return;
        }
        let found = self.read(uri, |snapshot| (snapshot.diagnostics(), snapshot.version)).await;
        if let (Ok((diagnostics, version)), true) = (found, self.stamp(uri) == Some(stamp)) {
            let parameters = PublishDiagnosticsParams::new(uri.clone(), diagnostics, Some(version));
            self.editor.notify::<notification::PublishDiagnostics>(parameters).await;
        }
    }

    /// Runs work that does not need the snapshot, if there is any and the text has not changed.
    async fn apart<W: Send + 'static, T: Send + 'static>(
        &self,
        uri: &Url,
        stamp: u64,
        prepare: fn(&Analysis) -> Option<W>,
        run: fn(W) -> T,
    ) -> Option<T> {
        self.stamp(uri).filter(|&current| current == stamp)?;
        let work = self.read(uri, move |snapshot| prepare(&snapshot.analysis)).await.ok()??;
        let result = tokio::task::spawn_blocking(move || {
            let result = run(work);
            allocator::release_memory();
            result
        });
        result.await.ok()
    }

    async fn check_rules(&self, uri: &Url, stamp: u64) {
        if self.apart(uri, stamp, Analysis::rule_check, |check| check.run()).await != Some(true) {
            return;
        }
        if !self.abilities().pulls_diagnostics {
            self.publish(uri, stamp).await;
        } else if self.abilities().refreshes_diagnostics {
            drop(self.editor.ask::<request::WorkspaceDiagnosticRefresh>(()));
        }
    }

    /// Nothing unless there are new solutions to show. Otherwise it tells whether some are still unknown.
    async fn solve_in_background(&self, uri: &Url, stamp: u64) -> Option<bool> {
        if self.stamp(uri) != Some(stamp) {
            return None;
        }
        let Ok(Some(solver)) = self.read(uri, |snapshot: &Snapshot| snapshot.analysis.solver(None).ok()).await else {
            return None;
        };
        let (server, solved_uri) = (self.clone(), uri.clone());
        let is_open = tokio::task::spawn_blocking(move || {
            let started = Instant::now();
            solver.annotate(&crate::limits::BACKGROUND);
            if let Some(open) = server.state().documents.get_mut(&solved_uri) {
                // A run that an edit has cut short does not show that solving is quick.
                open.was_slow = started.elapsed() > SLOW || open.was_slow && open.stamp != stamp;
            }
            let is_open = solver.has_open_solutions();
            drop(solver);
            // The solver may have been the last to hold the items of a closed document.
            if server.stamp(&solved_uri).is_none_or(|current| current == stamp) {
                allocator::release_memory();
            }
            is_open
        })
        .await;
        (self.stamp(uri) == Some(stamp)).then_some(is_open.unwrap_or(false))
    }

    /// Lets the symbolic solver add to the solutions that are shown.
    async fn reason_in_background(&self, uri: &Url, stamp: u64) {
        if z3::chosen().is_none() {
            return;
        }
        tokio::time::sleep(PAUSE_BEFORE_Z3).await;
        let reason =
            |solver: Solver| z3::chosen().is_some_and(|z3| solver.annotate_further(&crate::limits::REASONING, z3));
        if self.apart(uri, stamp, |analysis| analysis.solver(None).ok(), reason).await == Some(true) {
            self.refresh_hints();
        }
    }

    fn refresh_hints(&self) {
        if self.abilities().refreshes_hints {
            drop(self.editor.ask::<request::InlayHintRefreshRequest>(()));
        }
    }

    /// Takes the settings if there are any, and tells whether there were.
    pub(super) fn configure(&self, sent: &Value) -> bool {
        let Some((settings, complaints)) = self.state().settings.updated(sent) else { return false };
        tracing::debug!(?settings);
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
