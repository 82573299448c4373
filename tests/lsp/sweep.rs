//! Every request at the offsets of the sample programs, whole and cut off. `RANT_LSP_STRIDE=1` skips no offset.

use serde_json::{Value, json};

use super::client::{Editor, vscode_pulling};

const OLD: &str = "<$m = @(k = (é; 😀))>\r\n[$f: a; b?] {'<a> {<$a = ~><^a>}}\r\n[rep: 2]{[f: <m/k/0> & cat]|x}";

const PROGRAMS: [(&str, &str); 6] = [
    ("duel.rant", include_str!("../samples/duel.rant")),
    ("weather.ranty", include_str!("../samples/weather.ranty")),
    ("tavern/main.ranty", include_str!("../samples/tavern/main.ranty")),
    ("tavern/menu.ranty", include_str!("../samples/tavern/menu.ranty")),
    ("tavern/names.ranty", include_str!("../samples/tavern/names.ranty")),
    ("old/old.rant", OLD),
];

const AT_A_POSITION: [&str; 9] = [
    "hover",
    "completion",
    "signatureHelp",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "prepareCallHierarchy",
];
const ON_A_RANGE: [&str; 5] = ["selectionRange", "codeAction", "inlayHint", "semanticTokens/range", "rangeFormatting"];
const ON_A_DOCUMENT: [&str; 7] =
    ["documentSymbol", "foldingRange", "documentLink", "codeLens", "semanticTokens/full", "formatting", "diagnostic"];

const REQUEST_FAILED: i64 = -32803;

#[test]
fn every_request_is_answered_everywhere() {
    sweep(vscode_pulling(), 11, &[]);
}

#[test]
fn a_client_without_capabilities_gets_nothing_that_needs_one() {
    sweep(json!({}), 61, &["insertTextFormat", "\"markdown\"", "targetUri", "documentChanges", "\"children\""]);
}

type Request = (String, Value);

struct Sweep {
    editor: Editor,
    forbidden: &'static [&'static str],
    count: usize,
}

fn sweep(capabilities: Value, quick_stride: usize, forbidden: &'static [&'static str]) {
    let stride = std::env::var("RANT_LSP_STRIDE").map_or(quick_stride, |stride| stride.parse().unwrap());
    let files = [&PROGRAMS[..], &[("old/rant-lsp.toml", "dialect = 'alpha22'")]].concat();
    let mut sweep = Sweep { editor: Editor::with(&files, capabilities), forbidden, count: 0 };
    for (name, text) in PROGRAMS {
        sweep.editor.open(name);
        sweep.walk(name, stride);
        // Each shorter copy is asked about at its end, and the half at every offset.
        let cuts = offsets(text, stride);
        for (index, &cut) in cuts.iter().enumerate().rev() {
            sweep.editor.splice(name, cut..sweep.editor.text(name).len(), "");
            sweep.send(name, [sweep.on_document(name), sweep.at(name, cut)].concat());
            if index == cuts.len() / 2 {
                sweep.walk(name, stride);
            }
        }
        sweep.editor.close(name);
    }
    println!("{} requests", sweep.count);
}

fn offsets(text: &str, stride: usize) -> Vec<usize> {
    let splits_line_end = |at: usize| text[..at].ends_with('\r') && text[at..].starts_with('\n');
    (0..=text.len()).filter(|&at| text.is_char_boundary(at) && !splits_line_end(at)).step_by(stride).collect()
}

impl Sweep {
    fn walk(&mut self, name: &str, stride: usize) {
        for batch in offsets(&self.editor.text(name), stride).chunks(8) {
            let mut requests: Vec<_> = batch.iter().flat_map(|&offset| self.at(name, offset)).collect();
            // A preview starts a process, so a batch has only one.
            let argument = json!({"uri": self.editor.uri(name), "seed": "1", "range": self.range(name, batch[0])});
            requests.push((
                "workspace/executeCommand".into(),
                json!({"command": "rant-lsp.preview", "arguments": [argument]}),
            ));
            self.send(name, requests);
        }
    }

    fn at(&self, name: &str, offset: usize) -> Vec<Request> {
        let (uri, range) = (self.editor.uri(name), self.range(name, offset));
        let params = json!({
            "textDocument": {"uri": uri}, "position": range["start"], "positions": [range["start"]], "range": range,
            "newName": "renamed", "options": {"tabSize": 2, "insertSpaces": true},
            "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false},
        });
        let item = json!({"item": {"name": "f", "kind": 12, "uri": uri, "range": range, "selectionRange": range}});
        let calls = ["incoming", "outgoing"].map(|way| (format!("callHierarchy/{way}Calls"), item.clone()));
        AT_A_POSITION
            .iter()
            .chain(&ON_A_RANGE)
            .map(|method| (format!("textDocument/{method}"), params.clone()))
            .chain(calls)
            .collect()
    }

    /// The rest of the line.
    fn range(&self, name: &str, offset: usize) -> Value {
        let text = self.editor.text(name);
        let end = text[offset..].find(['\r', '\n']).map_or(text.len(), |length| offset + length);
        self.editor.columns.range(&text, offset..end)
    }

    fn on_document(&self, name: &str) -> Vec<Request> {
        let uri = self.editor.uri(name);
        let params = json!({"textDocument": {"uri": uri}, "options": {"tabSize": 2, "insertSpaces": true}});
        let moves = json!({"files": [{"oldUri": uri, "newUri": self.editor.uri("moved/away.ranty")}]});
        let others = [("workspace/symbol".into(), json!({"query": ""})), ("workspace/willRenameFiles".into(), moves)];
        ON_A_DOCUMENT.iter().map(|method| (format!("textDocument/{method}"), params.clone())).chain(others).collect()
    }

    /// Sends them all before it reads an answer.
    fn send(&mut self, name: &str, requests: Vec<Request>) {
        let ids =
            Vec::from_iter(requests.iter().map(|(method, params)| self.editor.send_request(method, params.clone())));
        for (id, (method, params)) in ids.into_iter().zip(&requests) {
            let answer = self.editor.answer(id);
            if let Some(fault) = self.fault(method, params, &answer) {
                panic!("{fault}: {method} {params}\non {:?}\n{answer}", self.editor.text(name));
            }
        }
        self.count += requests.len();
        self.editor.unread.clear();
    }

    fn fault(&self, method: &str, params: &Value, answer: &Value) -> Option<&'static str> {
        if let Some(error) = answer.get("error") {
            let may_refuse = method.to_lowercase().ends_with("rename");
            return (!may_refuse || error["code"] != REQUEST_FAILED).then_some("an error");
        }
        let unwanted = self.forbidden.iter().copied().find(|word| answer.to_string().contains(word));
        unwanted.or_else(|| misplaced(method, &params["position"], answer)).or_else(|| malformed(answer))
    }
}

fn misplaced(method: &str, position: &Value, answer: &Value) -> Option<&'static str> {
    let cursor = json!({"start": position, "end": position});
    let fits = |range: &Value| holds(range, &cursor) && range["start"]["line"] == range["end"]["line"];
    let is_right = match method {
        "textDocument/completion" => {
            answer["items"].as_array().into_iter().flatten().all(|item| fits(&item["textEdit"]["range"]))
        }
        "textDocument/selectionRange" => holds(&answer[0]["range"], &cursor),
        "textDocument/prepareRename" => answer.is_null() || fits(answer),
        _ => true,
    };
    (!is_right).then_some("a range that misses the cursor")
}

/// What VS Code throws away a whole answer for.
fn malformed(value: &Value) -> Option<&'static str> {
    let Value::Object(fields) = value else { return value.as_array()?.iter().find_map(malformed) };
    let parent = value["parent"].get("range");
    let nests = [
        (fields.get("range"), fields.get("selectionRange")),
        (fields.get("targetRange"), fields.get("targetSelectionRange")),
        (parent, fields.get("range")),
    ];
    if nests.into_iter().any(|(outer, inner)| outer.zip(inner).is_some_and(|(outer, inner)| !holds(outer, inner))) {
        return Some("a range outside the one around it");
    }
    if fields.contains_key("start") && place(&value["start"]) > place(&value["end"]) {
        return Some("a range that runs backwards");
    }
    if ["name", "label", "title"].iter().any(|key| value[key].as_str().is_some_and(|text| text.trim().is_empty())) {
        return Some("a blank name");
    }
    fields.values().find_map(malformed)
}

fn holds(outer: &Value, inner: &Value) -> bool {
    place(&outer["start"]) <= place(&inner["start"]) && place(&inner["end"]) <= place(&outer["end"])
}

fn place(position: &Value) -> [u64; 2] {
    ["line", "character"].map(|key| position[key].as_u64().expect("a position"))
}
