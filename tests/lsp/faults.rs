//! Faults that other servers on the same libraries have shipped.

use std::io::Write;

use serde_json::{Value, json};

use super::client::{Editor, vscode};
use crate::support::{Project, finish};

fn assert_serves(editor: &mut Editor) {
    editor.open_with("alive.ranty", "}");
    assert_eq!(editor.diagnostics("alive.ranty")[0]["severity"], 1);
}

#[test]
fn exit_ends_the_process_while_its_input_is_open() {
    for params in [None, Some(Value::Null), Some(json!({}))] {
        let mut editor = Editor::new(&[]);
        let mut shutdown = json!({"id": 99, "method": "shutdown"});
        shutdown.as_object_mut().unwrap().extend(params.map(|params| ("params".to_owned(), params)));
        editor.send(shutdown);
        assert_eq!(editor.answer(99), Value::Null);
        assert_eq!(editor.ask("foldingRange", "a.ranty", json!({}))["error"]["code"], -32600);
        editor.notify("exit", Value::Null);
        assert_eq!(editor.exit_code(), 0);
    }
    let mut editor = Editor::new(&[]);
    editor.send(json!({"method": "exit"}));
    assert_eq!(editor.exit_code(), 1);
}

#[test]
fn it_starts_with_or_without_the_flag_and_prints_only_protocol() {
    let body = json!({"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}).to_string();
    for args in [&[][..], &["--stdio"], &["--stdio", "--clientProcessId=1"]] {
        let input = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let finished = finish(&mut Project::new(&[]).command(args), input);
        let (header, answer) = finished.stdout.split_once("\r\n\r\n").unwrap();
        assert_eq!((header, finished.code), (&*format!("Content-Length: {}", answer.len()), 1));
        assert_eq!(serde_json::from_str::<Value>(answer).unwrap()["result"]["serverInfo"]["name"], "rant-lsp");
    }
}

#[test]
fn a_request_out_of_turn_is_refused() {
    let mut editor = Editor::start(Project::new(&[]));
    assert_eq!(editor.ask("foldingRange", "a.ranty", json!({}))["error"]["code"], -32002);
    let mut editor = editor.initialize(json!({"capabilities": {}, "workspaceFolders": null}));
    for unknown in ["no/such", "$/noSuch"] {
        editor.notify(unknown, json!({}));
        assert_eq!(editor.request(unknown, json!({}))["error"]["code"], -32601);
    }
    assert_eq!(editor.request("textDocument/foldingRange", json!({}))["error"]["code"], -32602);
    assert_serves(&mut editor);
}

#[test]
fn a_malformed_message_costs_one_error() {
    let mut editor = Editor::new(&[]);
    let deep = "[".repeat(100_000);
    let bodies: [(&[u8], _); 6] =
        [(b"{", -32700), (b"", -32700), (b"\xff", -32700), (deep.as_bytes(), -32700), (b"[]", -32600), (b"7", -32600)];
    for (body, code) in bodies {
        editor.send_body(body);
        assert_eq!(editor.wait(|message| message.get("error").is_some())["error"]["code"], code);
    }
    editor.server.stdin.as_mut().unwrap().write_all(b"Content-Length: many\r\n\r\nno header").unwrap();
    editor.send(json!({"id": "unasked", "result": null}));
    assert_serves(&mut editor);
}

#[test]
fn a_lone_surrogate_takes_one_column() {
    let mut editor = Editor::new(&[]);
    let item = r#"{"uri": "untitled:1", "languageId": "rant", "version": 1, "text": "\ud83d}"}"#;
    let open =
        format!(r#"{{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {{"textDocument": {item}}}}}"#);
    editor.send_body(open.as_bytes());
    let published = editor.receive("textDocument/publishDiagnostics");
    assert_eq!(published["diagnostics"][0]["range"]["start"], json!({"line": 0, "character": 1}));
}

#[test]
fn a_client_that_never_answers_holds_up_nothing() {
    let mut editor = Editor::start(Project::new(&[("a.ranty", "")]));
    editor.is_answering = false;
    let mut editor = editor.initialize(json!({"capabilities": vscode()}));
    for _ in 0..200 {
        editor.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    }
    assert_serves(&mut editor);
}

#[test]
fn a_client_that_skips_initialized_is_answered() {
    let mut editor = Editor::start(Project::new(&[]));
    editor.request("initialize", json!({"capabilities": {}}));
    editor.open_with("a.ranty", "<$a = 1><a>");
    let found = editor.ask_at("references", "a.ranty", "<‸a>", json!({"context": {"includeDeclaration": true}}));
    assert_eq!(found.as_array().unwrap().len(), 2);
}

#[test]
fn a_slow_request_is_overtaken() {
    let mut editor = Editor::new(&[]);
    editor.open_with("small.ranty", "{\na\n}");
    editor.open_with("large.ranty", &"{<$a = 1>[add: <a>; 2]|b}\n".repeat(100_000));
    let [_, quick] = ["large.ranty", "small.ranty"].map(|name| {
        editor.send_request("textDocument/foldingRange", json!({"textDocument": {"uri": editor.uri(name)}}))
    });
    assert_eq!(editor.wait(|message| message.get("result").is_some())["id"], quick);
}

#[test]
fn a_completion_replaces_the_whole_prefix() {
    let mut editor = Editor::new(&[]);
    for (typed, label, completed) in [("<first-na", "first-name", "<first-name"), ("@re", "@return", "@return")] {
        let before = "<$first-name = Ada>\n[$f] {";
        editor.open_with("a.ranty", &format!("{before}{typed}"));
        let found = editor.ask_at("completion", "a.ranty", &format!("{typed}‸"), json!({}));
        let item = found["items"].as_array().unwrap().iter().find(|item| item["label"] == label).unwrap();
        let text = editor.columns.apply(&editor.text("a.ranty"), &json!([item["textEdit"]]));
        assert!(text.starts_with(&format!("{before}{completed}")), "{text}");
        editor.close("a.ranty");
    }
}

#[test]
fn neovims_buffer_without_a_name_is_an_unsaved_one() {
    let mut editor = Editor::new(&[("kit.ranty", "Hi")]);
    editor.open_with("file://", "@require \"kit\"<kit>");
    assert_eq!(editor.diagnostics("file://"), [Value::Null; 0]);
    assert_eq!(editor.command("preview", "file://", json!({}))["samples"][0]["output"], "Hi");
    editor.replace("file://", "<kit>", "<gone>");
    assert_eq!(editor.command("preview", "file://", json!({}))["samples"][0]["error"]["path"], "file:///");
}

#[test]
fn depth_overflows_no_stack() {
    let mut editor = Editor::new(&[]);
    for text in ["{".repeat(10_000), "[f: ".repeat(10_000), format!("{}1", "1 + ".repeat(200_000))] {
        editor.open_with("deep.ranty", &text);
        editor.diagnostics("deep.ranty");
        let positions = json!({"positions": [{"line": 0, "character": 5000}]});
        assert!(editor.ask("selectionRange", "deep.ranty", positions)[0]["range"].is_object());
        editor.close("deep.ranty");
    }
    assert_serves(&mut editor);
}

#[test]
fn answers_keep_the_clients_spelling_of_a_uri() {
    let mut editor = Editor::new(&[]);
    let root = editor.uri("");
    let uris = ["a%20b.ranty", "raw é [1].ranty", "%c3%a9.ranty"].map(|name| format!("{root}{name}"));
    for uri in
        uris.iter().map(String::as_str).chain(["file:///c%3A/a.ranty", "file:///C:/b.ranty", "untitled:Untitled-1"])
    {
        editor.open_with(uri, "<%c = 1><c = 2><c>");
        assert_eq!(editor.diagnostics(uri)[0]["relatedInformation"][0]["location"]["uri"], uri);
    }
}

#[cfg(unix)]
#[test]
fn a_folder_behind_a_symlink_keeps_its_name() {
    let editor = Editor::start(Project::new(&[("real/rant-lsp.toml", "bad = 1"), ("real/kit.ranty", "}")]));
    std::os::unix::fs::symlink("real", editor.project.path("link")).unwrap();
    let folders = json!([{"uri": editor.uri("link"), "name": "link"}]);
    let mut editor = editor.initialize(json!({"capabilities": vscode(), "workspaceFolders": folders}));
    editor.await_code("link/rant-lsp.toml", "configuration", true);
    editor.open("link/kit.ranty");
    assert_eq!(editor.diagnostics("link/kit.ranty")[0]["severity"], 1);
}

#[cfg(target_os = "linux")]
#[test]
fn the_server_ends_with_the_process_that_started_it() {
    let project = Project::new(&[]);
    let mut parent = project.command(&["--stdio"]).spawn().unwrap();
    let mut editor = Editor::start(project).initialize(json!({"capabilities": {}, "processId": parent.id()}));
    assert_serves(&mut editor);
    parent.kill().unwrap();
    parent.wait().unwrap();
    assert_eq!(editor.exit_code(), 1);
}
