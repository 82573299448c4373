//! Writes messages on a thread of its own, so that a client that is slow to read stalls nothing.

use std::{
    io::{BufWriter, Write},
    thread,
    time::Duration,
};

use serde::Serialize;
use serde_json::Value;
use tokio::sync::mpsc;
use tower_lsp::jsonrpc::{Request, Response};

use super::{frames, spelling::Spellings};

/// How long a client that has left or stopped reading may keep the process alive.
const LAST_WORDS: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub struct Outbox(mpsc::UnboundedSender<Order>);

enum Order {
    Send(Message),
    Remember(String),
    Finish,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Message {
    Request(Request),
    Response(Response),
}

impl Outbox {
    pub fn new(output: impl Write + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::unbounded_channel();
        thread::spawn(move || write_all(receiver, BufWriter::new(output)));
        Self(sender)
    }

    pub fn send(&self, message: impl Into<Message>) {
        self.0.send(Order::Send(message.into())).ok();
    }

    pub fn learn_spelling(&self, request: &Request) {
        let opened = request.params().filter(|_| request.method() == "textDocument/didOpen");
        if let Some(uri) = opened.and_then(|params| params["textDocument"]["uri"].as_str()) {
            self.0.send(Order::Remember(uri.to_owned())).ok();
        }
    }

    /// Returns when nothing more can be written.
    pub async fn closed(&self) {
        self.0.closed().await;
    }

    pub async fn finish(&self) {
        self.0.send(Order::Finish).ok();
        tokio::time::timeout(LAST_WORDS, self.closed()).await.ok();
    }
}

fn write_all(mut orders: mpsc::UnboundedReceiver<Order>, mut output: impl Write) -> std::io::Result<()> {
    let mut spellings = Spellings::default();
    loop {
        match orders.blocking_recv() {
            Some(Order::Send(message)) => frames::write(&mut output, &spellings.serialize(&message)?)?,
            Some(Order::Remember(uri)) => spellings.remember(uri),
            Some(Order::Finish) | None => return Ok(()),
        }
    }
}

impl From<Request> for Message {
    /// tower-lsp gives a request without parameters `"params": null`, which JSON-RPC forbids.
    fn from(request: Request) -> Self {
        match (request.id(), request.params()) {
            (Some(id), Some(Value::Null)) => {
                Self::Request(Request::build(request.method().to_owned()).id(id.clone()).finish())
            }
            _ => Self::Request(request),
        }
    }
}

impl From<Response> for Message {
    fn from(response: Response) -> Self {
        Self::Response(response)
    }
}
