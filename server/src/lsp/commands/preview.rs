//! Runs a document, or a part of it, as it stands in the editor.

use serde::Deserialize;
use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::{MessageType, Range, Url},
};

use super::on_document;
use crate::{
    ide::excerpt::{Excerpt, excerpt},
    lsp::{
        answer::{blocking, refusal},
        session::Session,
        snapshot::Snapshot,
    },
    preview::{self, Cancel, Failure, MAX_SAMPLES, Outcome, Report, Request, Sample, Source, seed},
};

/// Of an output in a message.
const MAX_SHOWN_BYTES: usize = 1000;

#[derive(Deserialize)]
pub struct Arguments {
    uri: Url,
    seed: Option<String>,
    samples: Option<usize>,
    range: Option<Range>,
}

/// A cancelled request is dropped, and so is every request when the server ends.
struct CancelOnDrop(Cancel);

pub async fn run(session: &Session, arguments: Arguments) -> Result<Report> {
    let (request, excerpt) = on_document(session, arguments.uri.clone(), move |it| prepare(it, &arguments)).await?;
    let (cancel, _turn) = (Cancel::default(), session.preview_turns.acquire().await);
    let _guard = CancelOnDrop(cancel.clone());
    blocking(move || {
        let mut report = preview::run(&request, &cancel);
        excerpt.inspect(|excerpt| excerpt.restore_places(&mut report, &request.source.name));
        report
    })
    .await
}

pub async fn show(session: &Session, arguments: Arguments) -> Result<()> {
    for Sample { seed, outcome } in run(session, Arguments { samples: None, ..arguments }).await?.samples {
        let (kind, text) = match outcome {
            Outcome::Output(output) => (MessageType::INFO, shortened(&output)),
            Outcome::Error(failure) => (MessageType::ERROR, described(&failure)),
        };
        session.show(kind, &format!("{text} (seed {})", seed::format(seed)));
    }
    Ok(())
}

fn prepare(snapshot: &Snapshot, arguments: &Arguments) -> Result<(Request, Option<Excerpt>)> {
    let seed =
        arguments.seed.as_deref().map_or_else(|| Ok(seed::random()), seed::parse).map_err(Error::invalid_params)?;
    let samples = arguments.samples.unwrap_or(1);
    if !(1..=MAX_SAMPLES).contains(&samples) {
        return Err(Error::invalid_params(format!("`samples` must be from 1 to {MAX_SAMPLES}")));
    }
    let range = arguments.range.map(|range| snapshot.text_range(range)).filter(|range| !range.is_empty());
    let excerpt = range.map(|range| excerpt(&snapshot.file, range));
    let text = excerpt.as_ref().map_or(&*snapshot.file.text, |excerpt| excerpt.program());
    Ok((Request { seed, samples, ..request(snapshot, text.to_owned())? }, excerpt))
}

fn request(snapshot: &Snapshot, text: String) -> Result<Request> {
    let file = &snapshot.file;
    if let Some(fault) = &file.config_error {
        return Err(refusal(fault.to_string()));
    }
    let source = match file.path() {
        Some(path) => Source::file(path, text),
        None => Source { path: None, name: snapshot.uri.to_string(), text },
    };
    let open = snapshot.documents.iter().filter(|document| !document.is_too_large());
    let overlays = open.filter_map(|document| Some((document.key.path()?.to_owned(), document.text().into())));
    let options = snapshot.workspace.options();
    Request::new(source, file.dialect, &file.config, options.root_for(file.path()), overlays.collect())
        .map_err(|error| refusal(error.to_string()))
}

fn shortened(output: &str) -> String {
    match output.len() {
        0 => "Nothing was printed.".to_owned(),
        1..=MAX_SHOWN_BYTES => output.to_owned(),
        _ => format!("{}…", &output[..output.floor_char_boundary(MAX_SHOWN_BYTES)]),
    }
}

fn described(failure: &Failure) -> String {
    let place = failure.place.as_ref().map(|place| format!("{}:{}:{}: ", place.path, place.line, place.column));
    format!("{}error[{}]: {}", place.unwrap_or_default(), failure.kind, failure.message)
}

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
