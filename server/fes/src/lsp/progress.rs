//! The progress of a long command, and stopping it.

use super::scheduler::Stop;
use super::server::Server;
use tower_lsp::lsp_types::*;

/// Dropping it, as `$/cancelRequest` does, ends the report.
pub(super) struct Progress {
    server: Server,
    /// Nothing if the client shows no progress, or the report has ended.
    token: Option<ProgressToken>,
    /// Is set when the user cancels.
    pub(super) stop: Stop,
}

impl Progress {
    /// Uses the client's token, or else asks for one if the client can show progress.
    pub(super) async fn begin(server: &Server, mut token: Option<ProgressToken>, title: String) -> Progress {
        if token.is_none() && server.abilities().progress {
            let own = ProgressToken::String(format!("fes/solve/{}", server.state().next_number()));
            let parameters = WorkDoneProgressCreateParams { token: own.clone() };
            token = server.editor.ask::<request::WorkDoneProgressCreate>(parameters).await.ok().map(|()| own);
        }
        let progress = Progress { server: server.clone(), token, stop: Stop::default() };
        server.state().stops.extend(progress.token.clone().map(|token| (token, progress.stop.clone())));
        let begin = WorkDoneProgressBegin { title, cancellable: Some(true), message: None, percentage: None };
        send(server, progress.token.clone(), WorkDoneProgress::Begin(begin)).await;
        progress
    }

    pub(super) async fn report(&self, message: String) {
        let report = WorkDoneProgressReport { cancellable: Some(true), message: Some(message), percentage: None };
        send(&self.server, self.token.clone(), WorkDoneProgress::Report(report)).await;
    }

    /// The end must reach the client before the response does.
    pub(super) async fn end(mut self) {
        self.ending().await;
    }

    fn ending(&mut self) -> impl Future<Output = ()> + use<> {
        let (server, token) = (self.server.clone(), self.token.take());
        if let Some(token) = &token {
            server.state().stops.remove(token);
        }
        async move { send(&server, token, WorkDoneProgress::End(WorkDoneProgressEnd::default())).await }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        tokio::spawn(self.ending());
    }
}

async fn send(server: &Server, token: Option<ProgressToken>, progress: WorkDoneProgress) {
    if let Some(token) = token {
        let parameters = ProgressParams { token, value: ProgressParamsValue::WorkDone(progress) };
        server.editor.notify::<notification::Progress>(parameters).await;
    }
}

impl Server {
    pub(super) async fn cancel_progress(&self, parameters: WorkDoneProgressCancelParams) {
        if let Some(stop) = self.state().stops.get(&parameters.token) {
            stop.set();
        }
    }
}
