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
    task::Poll,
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
    let (mut parent, mut was_shut_down) = (Parent::default(), false);
    loop {
        tokio::select! {
            biased;
            () = outbox.closed() => break,
            () = parent.died() => break,
            Some(message) = own_messages.next() => outbox.send(message),
            incoming = inbox.recv() => match incoming {
                None => break,
                Some(Incoming::Request(request)) if request.method() == "exit" => break,
                Some(Incoming::Request(request)) => {
                    was_shut_down |= request.method() == "shutdown";
                    parent.learn(&request);
                    dispatch(&mut service, request, &outbox).await;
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
async fn dispatch(service: &mut LspService<impl LanguageServer>, request: Request, outbox: &Outbox) {
    outbox.learn_spelling(&request);
    let id = request.id().cloned();
    let mut handler = AssertUnwindSafe(service.call(request)).catch_unwind().map(|outcome| match outcome {
        Ok(answer) => answer.ok().flatten(),
        Err(_) => id.map(|id| Response::from_error(id, Error::internal_error())),
    });
    match futures::poll!(&mut handler) {
        Poll::Ready(answer) => answer.into_iter().for_each(|answer| outbox.send(answer)),
        Poll::Pending => {
            let outbox = outbox.clone();
            tokio::spawn(async move { handler.await.into_iter().for_each(|answer| outbox.send(answer)) });
        }
    }
}
