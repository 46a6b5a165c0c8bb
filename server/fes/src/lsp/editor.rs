//! The way to the client. tower-lsp's own is kept private here, because its requests must not be dropped.

use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::notification::{Notification, ShowMessage};
use tower_lsp::lsp_types::request::Request;
use tower_lsp::lsp_types::{MessageType, ShowMessageParams};

#[derive(Clone)]
pub(super) struct Editor(Client);

impl Editor {
    pub(super) fn new(client: Client) -> Editor {
        Editor(client)
    }

    /// Sends a request, whether or not the reply is awaited. tower-lsp panics at a reply for which nothing waits,
    /// as after a cancelled command, so a task of its own waits for each.
    pub(super) fn ask<R>(&self, parameters: R::Params) -> impl Future<Output = Result<R::Result>> + use<R>
    where
        R: Request<Params: Send, Result: Send> + 'static,
    {
        let client = self.0.clone();
        let reply = tokio::spawn(async move { client.send_request::<R>(parameters).await });
        async { reply.await.map_err(|_| Error::internal_error())? }
    }

    pub(super) async fn notify<N: Notification>(&self, parameters: N::Params) {
        self.0.send_notification::<N>(parameters).await;
    }

    pub(super) async fn show(&self, kind: MessageType, message: &str) {
        // VS Code shows `[text](command:…)` as a link, and a message may quote a file's name or text.
        let message = message.replace("](", "] (");
        self.notify::<ShowMessage>(ShowMessageParams { typ: kind, message }).await;
    }
}
