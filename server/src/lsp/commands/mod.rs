//! `workspace/executeCommand`. Each command takes one object.

mod effects;
mod preview;

use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json};
use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::{Command, ExecuteCommandParams, Range, Url},
};

pub use self::effects::{apply, warn};
use super::{answer::refusal, session::Session, snapshot::Snapshot};
use crate::workspace::dialect::Source;

const PREVIEW: &str = "rant-lsp.preview";
const SHOW_PREVIEW: &str = "rant-lsp.showPreview";
const DIALECT: &str = "rant-lsp.dialect";
const APPLY: &str = "rant-lsp.apply";

pub const ALL: [&str; 4] = [PREVIEW, SHOW_PREVIEW, DIALECT, APPLY];

#[derive(Deserialize)]
struct Target {
    uri: Url,
}

pub async fn execute(session: &Session, params: ExecuteCommandParams) -> Result<Value> {
    match params.command.as_str() {
        PREVIEW => Ok(json!(preview::run(session, argument(&params)?).await?)),
        SHOW_PREVIEW => preview::show(session, argument(&params)?).await.map(|()| Value::Null),
        DIALECT => on_document(session, argument::<Target>(&params)?.uri, |snapshot| Ok(dialect(snapshot))).await,
        APPLY => Ok(effects::execute(session, argument(&params)?)),
        unknown => Err(Error::invalid_params(format!("unknown command `{unknown}`; there are {}", ALL.join(", ")))),
    }
}

/// The command of a lens or an action that previews a file, or a range of it.
pub fn show_preview(title: String, uri: &Url, range: Option<Range>) -> Command {
    let argument = range.map_or_else(|| json!({"uri": uri}), |range| json!({"uri": uri, "range": range}));
    Command::new(title, SHOW_PREVIEW.to_owned(), Some(vec![argument]))
}

fn argument<T: DeserializeOwned>(params: &ExecuteCommandParams) -> Result<T> {
    let complaint = |cause| Error::invalid_params(format!("`{}` takes one object: {cause}", params.command));
    match params.arguments.as_slice() {
        [argument] => T::deserialize(argument).map_err(|error| complaint(error.to_string())),
        others => Err(complaint(format!("it got {} arguments", others.len()))),
    }
}

async fn on_document<T: Send + 'static>(
    session: &Session,
    uri: Url,
    work: impl FnOnce(&Snapshot) -> Result<T> + Send + 'static,
) -> Result<T> {
    let context = session.context();
    let key = context.key(&uri);
    session.compute(move || work(&context.snapshot(&uri).map_err(|error| refusal(format!("{key} {error}")))?)).await
}

fn dialect(snapshot: &Snapshot) -> Value {
    let source = match snapshot.file.dialect_source {
        Source::Flag => "the command line",
        Source::Comment => "a comment in the file",
        Source::Config => "rant-lsp.toml",
        Source::Editor => "the editor's settings",
        Source::Extension => "the file's extension",
        Source::Fallback => "the editor's language",
    };
    json!({"dialect": snapshot.file.dialect.name(), "source": source})
}
