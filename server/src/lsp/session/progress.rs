//! A progress bar in the client, which the work never waits for.

use tokio::sync::watch;
use tower_lsp::{
    Client,
    lsp_types::{notification, request::WorkDoneProgressCreate, *},
};

use super::Session;

/// Dropping it ends the bar. The default is shown nowhere.
#[derive(Default)]
pub struct Progress(watch::Sender<u32>);

impl Progress {
    pub fn show(session: &Session, title: &'static str) -> Self {
        let progress = Self::default();
        if session.context().client.has("window.workDoneProgress") {
            tokio::spawn(forward(session.client.clone(), title, progress.0.subscribe()));
        }
        progress
    }

    pub fn report(&self, done: usize, total: usize) {
        let percentage = (done * 100 / total) as u32;
        self.0.send_if_modified(|shown| std::mem::replace(shown, percentage) != percentage);
    }
}

async fn forward(client: Client, title: &str, mut percentages: watch::Receiver<u32>) {
    let token = ProgressToken::String(format!("rant-lsp/{:x}", fastrand::u64(..)));
    let creation = WorkDoneProgressCreateParams { token: token.clone() };
    if client.send_request::<WorkDoneProgressCreate>(creation).await.is_err() {
        return;
    }
    let send = |step| {
        let params = ProgressParams { token: token.clone(), value: ProgressParamsValue::WorkDone(step) };
        client.send_notification::<notification::Progress>(params)
    };
    let begin = WorkDoneProgressBegin { title: title.to_owned(), percentage: Some(0), ..Default::default() };
    send(WorkDoneProgress::Begin(begin)).await;
    while percentages.changed().await.is_ok() {
        let percentage = Some(*percentages.borrow_and_update());
        send(WorkDoneProgress::Report(WorkDoneProgressReport { percentage, ..Default::default() })).await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}
