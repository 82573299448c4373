//! Reads a message, and mends what real clients send and tower-lsp would refuse.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

pub enum Incoming {
    /// Or a notification.
    Request(Request),
    Response(Response),
    /// With the answer that it gets.
    Malformed(Response),
}

pub fn parse(body: &[u8]) -> Incoming {
    let mended = || serde_json::from_str(&replace_lone_surrogates(&String::from_utf8_lossy(body)));
    match serde_json::from_slice(body).or_else(|_| mended()) {
        Ok(message) => classify(message),
        Err(cause) => malformed(Id::Null, Error::parse_error(), &cause),
    }
}

fn classify(mut message: Value) -> Incoming {
    let id = Id::deserialize(&message["id"]).unwrap_or(Id::Null);
    let is_response =
        message.get("method").is_none() && ["result", "error"].iter().any(|key| message.get(key).is_some());
    if is_response {
        let unreadable = |_| Response::from_error(id, Error::internal_error());
        return Incoming::Response(serde_json::from_value(message).unwrap_or_else(unreadable));
    }
    if !message["method"].is_string() {
        return malformed(id, Error::invalid_request(), &"the message has no method");
    }
    mend_params(&mut message);
    match serde_json::from_value(message) {
        Ok(request) => Incoming::Request(request),
        Err(cause) => malformed(id, Error::invalid_request(), &cause),
    }
}

fn malformed(id: Id, error: Error, cause: &dyn std::fmt::Display) -> Incoming {
    Incoming::Malformed(Response::from_error(
        id,
        Error { message: format!("{}: {cause}", error.message).into(), ..error },
    ))
}

fn mend_params(message: &mut Value) {
    match message["method"].as_str() {
        Some("shutdown") => drop(message.as_object_mut().and_then(|message| message.remove("params"))),
        Some("initialized") => message["params"] = json!({}),
        Some("workspace/didChangeConfiguration") if message["params"].get("settings").is_none() => {
            message["params"] = json!({"settings": null});
        }
        // lsp-types misnames some capabilities and refuses others that are newer than it, so they pass as plain JSON.
        Some("initialize") if message["params"].is_object() => {
            let capabilities = message["params"]["capabilities"].take();
            message["params"]["capabilities"] = json!({ "experimental": capabilities });
        }
        _ => {}
    }
}

/// U+FFFD takes the same room as the half of a pair, in UTF-16 and in UTF-8.
fn replace_lone_surrogates(json: &str) -> String {
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(backslash) = rest.find('\\') {
        let (before, escape) = rest.split_at(backslash);
        let (length, replacement) = match (code_unit(escape), escape.get(6..).and_then(code_unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\u{fffd}")),
            _ => (escape.ceil_char_boundary(2), None),
        };
        mended.extend([before, replacement.unwrap_or(&escape[..length])]);
        rest = &escape[length..];
    }
    mended + rest
}

fn code_unit(escape: &str) -> Option<u16> {
    u16::from_str_radix(escape.strip_prefix("\\u")?.get(..4)?, 16).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lone_surrogates_are_replaced() {
        let json = r"\ud83d\ude00 \ud83d\ud83d\ude00 \ude00 \\ud83d \é \";
        assert_eq!(replace_lone_surrogates(json), r"\ud83d\ude00 �\ud83d\ude00 � \\ud83d \é \");
    }
}
