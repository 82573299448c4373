//! Runs a feature's handler on a snapshot, off the thread that reads and writes messages.

use std::{any::Any, panic};

use tower_lsp::{
    jsonrpc::{Error, ErrorCode, Result},
    lsp_types::*,
};

use super::{
    session::Session,
    snapshot::{Context, Snapshot},
};

/// The protocol's `RequestFailed`.
const REQUEST_FAILED: i64 = -32803;

/// The parameters of a request about one document.
pub trait AboutDocument: Send + 'static {
    fn uri(&self) -> &Url;
}

// Each method takes its context before its first `await`, and so sees exactly the edits that were sent before it.
impl Session {
    /// A document that cannot be read gets an empty answer.
    pub async fn answer<P: AboutDocument, T: Default + Send + 'static>(
        &self,
        params: P,
        handler: fn(&Snapshot, P) -> Result<T>,
    ) -> Result<T> {
        let context = self.context();
        self.compute(move || on_snapshot(context, params, handler)).await
    }

    /// For a request that looks at other files too: waits for the index, and holds all files still.
    pub async fn answer_indexed<P: AboutDocument, T: Default + Send + 'static>(
        &self,
        params: P,
        handler: fn(&Snapshot, P) -> Result<T>,
    ) -> Result<T> {
        self.answer_for_workspace(params, move |context, params| on_snapshot(context.clone(), params, handler)).await
    }

    /// As [`Self::answer_indexed`], for a request about no document in particular.
    pub async fn answer_for_workspace<P: Send + 'static, T: Send + 'static>(
        &self,
        params: P,
        handler: impl FnOnce(&Context, P) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let context = self.context();
        self.indexed().await;
        self.compute(move || {
            // What is analysed before the copy is made serves later requests too.
            context.workspace.files();
            handler(&context.frozen(), params)
        })
        .await
    }

    /// Turns a refusal into a message and an empty answer, for a request that editors also send by themselves.
    pub fn refuse_gently<T: Default>(&self, answer: Result<T>) -> Result<T> {
        answer.or_else(|error| match error.code.code() {
            REQUEST_FAILED => {
                self.show(MessageType::WARNING, &error.message);
                Ok(T::default())
            }
            _ => Err(error),
        })
    }

    /// A request that is cancelled while it waits for its turn costs nothing.
    pub async fn compute<T: Send + 'static>(&self, work: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
        let turn = self.turns.clone().acquire_owned().await;
        blocking(move || (work(), turn).0).await?
    }
}

fn on_snapshot<P: AboutDocument, T: Default>(
    context: Context,
    params: P,
    handler: fn(&Snapshot, P) -> Result<T>,
) -> Result<T> {
    context.snapshot(params.uri()).map_or_else(|_| Ok(T::default()), |snapshot| handler(&snapshot, params))
}

/// Runs `work` on a thread with a large stack. A panic becomes an error.
pub async fn blocking<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    let outcome = tokio::task::spawn_blocking(|| panic::catch_unwind(panic::AssertUnwindSafe(work))).await;
    outcome.map_err(|_| Error::request_cancelled())?.map_err(|panic| Error {
        message: format!("rant-lsp has a bug: {}", panic_message(&*panic)).into(),
        ..Error::internal_error()
    })
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied()).unwrap_or("it panicked")
}

/// A sound request that cannot be done. Clients show the reason to the user.
pub fn refusal(reason: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: reason.into().into(), data: None }
}

macro_rules! about_document {
    ($($($params:ty),+ => $field:ident $(. $inner:ident)*;)+) => {
        $(about_document!(@each [$($params),+] ($field $(. $inner)*));)+
    };
    (@each [$($params:ty),+] $path:tt) => { $(about_document!(@one $params, $path);)+ };
    (@one $params:ty, ($($path:tt)+)) => {
        impl AboutDocument for $params {
            fn uri(&self) -> &Url {
                &self.$($path)+.uri
            }
        }
    };
}

about_document! {
    CodeActionParams, CodeLensParams, DocumentDiagnosticParams, DocumentFormattingParams, DocumentLinkParams,
    DocumentRangeFormattingParams, DocumentSymbolParams, FoldingRangeParams, InlayHintParams, SelectionRangeParams,
    SemanticTokensParams, SemanticTokensRangeParams, TextDocumentPositionParams => text_document;
    CallHierarchyPrepareParams, DocumentHighlightParams, GotoDefinitionParams, HoverParams, SignatureHelpParams
        => text_document_position_params.text_document;
    CompletionParams, ReferenceParams, RenameParams => text_document_position.text_document;
    CallHierarchyIncomingCallsParams, CallHierarchyOutgoingCallsParams => item;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_becomes_an_error_and_work_goes_on() {
        let error = blocking(|| panic!("no {}", "way")).await.unwrap_err();
        assert_eq!((error.code, &*error.message), (ErrorCode::InternalError, "rant-lsp has a bug: no way"));
        assert_eq!(blocking(|| 1).await, Ok(1));
    }
}
