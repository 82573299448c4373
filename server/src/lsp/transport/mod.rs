//! Carries messages between the streams and the service.
//!
//! It stands in for tower-lsp's own loop, which starts handlers in no fixed order, ends at the first malformed
//! message and outlives `exit`.

mod frames;
mod incoming;
mod outbox;
mod parent;
mod spelling;

use std::{
    io::{BufReader, Read, Write},
    panic::AssertUnwindSafe,
    thread,
};

use futures::{FutureExt, SinkExt, StreamExt};
use tokio::sync::mpsc;
use tower::Service;
use tower_lsp::{
    ClientSocket, LanguageServer, LspService,
    jsonrpc::{Error, Request, Response},
};

use self::{incoming::Incoming, outbox::Outbox, parent::Parent};
use super::tasks::begin;

/// How many messages may be read ahead of the one that is being handled.
const READ_AHEAD: usize = 64;

/// Runs until `exit` or until the client is gone. Says whether `shutdown` came first.
pub async fn serve(
    mut service: LspService<impl LanguageServer>,
    socket: ClientSocket,
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
) -> bool {
    let (mut inbox, outbox) = (read_in_background(input), Outbox::new(output));
    let (mut own_messages, mut client_answers) = socket.split();
    let (answerer, mut answers) = mpsc::unbounded_channel();
    let (mut parent, mut was_shut_down) = (Parent::default(), false);
    loop {
        tokio::select! {
            biased;
            () = outbox.closed() => break,
            () = parent.died() => break,
            // In this order, what a handler has told the client comes before its answer.
            Some(message) = own_messages.next() => outbox.send(message),
            Some(answer) = answers.recv() => outbox.send(answer),
            incoming = inbox.recv() => match incoming {
                None => break,
                Some(Incoming::Request(request)) if request.method() == "exit" => break,
                Some(Incoming::Request(request)) => {
                    was_shut_down |= request.method() == "shutdown";
                    parent.learn(&request);
                    outbox.learn_spelling(&request);
                    dispatch(&mut service, request, answerer.clone());
                }
                Some(Incoming::Response(response)) => drop(client_answers.send(response).await),
                Some(Incoming::Malformed(refusal)) => outbox.send(refusal),
            },
        }
    }
    outbox.finish().await;
    was_shut_down
}

/// A thread of its own, because nothing can interrupt a read of standard input.
fn read_in_background(input: impl Read + Send + 'static) -> mpsc::Receiver<Incoming> {
    let (sender, receiver) = mpsc::channel(READ_AHEAD);
    thread::spawn(move || {
        let mut input = BufReader::with_capacity(1 << 16, input);
        while let Ok(Some(body)) = frames::read(&mut input) {
            if sender.blocking_send(incoming::parse(&body)).is_err() {
                return;
            }
        }
    });
    receiver
}

/// Runs the handler up to its first `await` at once, so that handlers start in the order of their messages.
fn dispatch(service: &mut LspService<impl LanguageServer>, request: Request, answers: mpsc::UnboundedSender<Response>) {
    let id = request.id().cloned();
    begin(AssertUnwindSafe(service.call(request)).catch_unwind().map(move |outcome| {
        let refuse = |error| id.map(|id| Response::from_error(id, error));
        let answer = match outcome {
            // tower-lsp leaves a request unanswered whose unknown method starts with `$/`.
            Ok(answer) => answer.ok().flatten().or_else(|| refuse(Error::method_not_found())),
            Err(_) => refuse(Error::internal_error()),
        };
        answer.and_then(|answer| answers.send(answer).ok());
    }));
}

#[cfg(test)]
mod tests {
    use std::io;

    use serde_json::{Value, json};
    use tower_lsp::{jsonrpc::Result, lsp_types::*};

    use super::*;

    struct Fragile;

    #[tower_lsp::async_trait]
    impl LanguageServer for Fragile {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn initialized(&self, _: InitializedParams) {
            panic!("in a notification");
        }

        async fn symbol(&self, _: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
            panic!("in a request");
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }
    }

    #[tokio::test]
    async fn a_handler_that_panics_costs_one_error() {
        let mut input = Vec::new();
        for message in [
            json!({"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {}}),
            json!({"jsonrpc": "2.0", "method": "initialized"}),
            json!({"jsonrpc": "2.0", "id": 2, "method": "workspace/symbol", "params": {"query": ""}}),
            json!({"jsonrpc": "2.0", "id": 3, "method": "shutdown"}),
        ] {
            frames::write(&mut input, message.to_string().as_bytes()).unwrap();
        }
        let ((service, socket), (reader, writer)) = (LspService::new(|_| Fragile), io::pipe().unwrap());
        assert!(serve(service, socket, io::Cursor::new(input), writer).await);
        let mut reader = BufReader::new(reader);
        let answers = std::iter::from_fn(|| serde_json::from_slice::<Value>(&frames::read(&mut reader).ok()??).ok());
        let codes = Value::from_iter(answers.map(|answer| json!([answer["id"], answer["error"]["code"]])));
        assert_eq!(codes, json!([[1, null], [2, -32603], [3, null]]));
    }
}
