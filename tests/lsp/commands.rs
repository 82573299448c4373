//! The commands that editor plugins build on.

use serde_json::{Value, json};

use super::client::Editor;

const KIT: &str = "<%module = (::)>[$module/greet] {Hello}<module>";

#[test]
fn a_preview_runs_the_unsaved_text_of_the_file_and_its_modules() {
    let mut editor = Editor::new(&[("main.ranty", "@require \"kit\"\n[kit/greet]{a|b|c|d}"), ("kit.ranty", KIT)]);
    editor.open("main.ranty");
    let on_disk =
        editor.project.run(&["run", "main.ranty", "--seed", "ff", "--samples", "5", "--format", "json"]).json();
    assert_eq!(editor.command("preview", "main.ranty", json!({"seed": "ff", "samples": 5})), on_disk);

    editor.open("kit.ranty");
    editor.replace("kit.ranty", "Hello", "Bye");
    editor.replace("main.ranty", "{a|b|c|d}", "!");
    let report = editor.command("preview", "main.ranty", json!({"seed": "1"}));
    assert_eq!(report, json!({"samples": [{"seed": "1", "output": "Bye!"}]}));
}

#[test]
fn an_error_names_the_path_of_a_saved_file_and_the_uri_of_an_unsaved_one() {
    let mut editor = Editor::new(&[("a b.ranty", "")]);
    for (name, path) in [("a b.ranty", json!(editor.project.path("a b.ranty"))), ("untitled:1", json!("untitled:1"))] {
        editor.open_with(name, "x\né<gone>");
        let error = &editor.command("preview", name, json!({}))["samples"][0]["error"];
        assert_eq!((&error["path"], &error["line"], &error["column"]), (&path, &json!(2), &json!(2)));
    }
}

#[test]
fn bad_arguments_are_refused_with_their_cause() {
    let mut editor = Editor::new(&[("a.ranty", "a"), ("sub/b.ranty", "b"), ("sub/rant-lsp.toml", "\nbad = 1")]);
    for (command, name, more, cause) in [
        ("preview", "a.ranty", json!({"seed": "xyz"}), "is not a seed"),
        ("preview", "a.ranty", json!({"samples": 0}), "`samples` must be from 1"),
        ("preview", "a.ranty", json!({"range": 1}), "takes one object"),
        ("preview", "gone.ranty", json!({}), "gone.ranty"),
        ("preview", "sub/b.ranty", json!({}), "rant-lsp.toml:2:1"),
        ("dance", "a.ranty", json!({}), "unknown command"),
    ] {
        let answer = editor.command(command, name, more);
        assert!(answer["error"]["message"].as_str().is_some_and(|message| message.contains(cause)), "{answer}");
    }
}

#[test]
fn the_dialect_comes_with_its_source() {
    let mut editor = Editor::new(&[("a.rant", "")]);
    editor.open("a.rant");
    assert_eq!(
        editor.command("dialect", "a.rant", json!({})),
        json!({"dialect": "rant", "source": "the file's extension"})
    );
    editor.replace("a.rant", "", "# rant-lsp: dialect=alpha10");
    assert_eq!(editor.command("dialect", "a.rant", json!({}))["dialect"], "alpha10");
}

#[test]
fn each_lens_shows_its_preview_in_a_message() {
    let mut editor = Editor::new(&[("a.ranty", "top\n[$f] {\n  \"[x](y)\"\n}\n[$g: x] {<x>}\n[$h] {[error: no]}")]);
    editor.open("a.ranty");
    let lenses = editor.ask("codeLens", "a.ranty", json!({}));
    let expected = [(0, 3, "top (seed "), (1, 3, "[x]\u{200b}(y) (seed "), (5, 1, "a.ranty:6:7: error[runtime]: no")];
    assert_eq!(lenses.as_array().unwrap().len(), expected.len());
    for (lens, (line, kind, text)) in lenses.as_array().unwrap().iter().zip(expected) {
        let id = editor.send_request("workspace/executeCommand", lens["command"].clone());
        let first = editor.wait(|it| it["method"] == "window/showMessage" || it.get("result").is_some());
        let shown = first.get("params").expect("the message comes before the answer");
        assert_eq!(editor.answer(id), Value::Null);
        assert_eq!((&lens["range"]["start"]["line"], &shown["type"]), (&json!(line), &json!(kind)));
        assert!(shown["message"].as_str().unwrap().contains(text), "{shown}");
    }
}

#[cfg(target_os = "linux")]
mod workers {
    use std::fs;

    use super::*;
    use crate::lsp::client::eventually;

    /// An editor with a preview that would run for ten minutes, that request's id and its worker's.
    fn endless_preview() -> (Editor, i64, String) {
        let mut editor =
            Editor::new(&[("rant-lsp.toml", "[preview]\ntimeout-ms = 600000"), ("a.ranty", "[rep: forever]{}")]);
        editor.open("a.ranty");
        let id = editor.send_command("preview", "a.ranty", json!({}));
        let processes =
            || fs::read_dir("/proc").unwrap().filter_map(|entry| entry.ok()?.file_name().into_string().ok());
        let server = editor.server.id().to_string();
        let worker =
            eventually("a worker runs", || processes().find(|id| parent_if_alive(id).as_ref() == Some(&server)));
        (editor, id, worker)
    }

    fn parent_if_alive(id: &str) -> Option<String> {
        let status = fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
        let mut fields = status.rsplit_once(") ")?.1.split(' ');
        fields.next().filter(|&state| state != "Z").and(fields.next()).map(str::to_owned)
    }

    fn await_end(worker: &str) {
        eventually("the worker is gone", || parent_if_alive(worker).is_none().then_some(()));
    }

    #[test]
    fn the_server_answers_during_a_preview_and_cancelling_kills_it() {
        let (mut editor, id, worker) = endless_preview();
        editor.replace("a.ranty", "forever", "2");
        assert_eq!(editor.command("preview", "a.ranty", json!({}))["samples"][0]["output"], "");
        editor.notify("$/cancelRequest", json!({"id": id}));
        assert_eq!(editor.answer(id)["error"]["code"], -32800);
        await_end(&worker);
    }

    #[test]
    fn a_client_that_dies_leaves_no_server_and_no_worker() {
        let (mut editor, _, worker) = endless_preview();
        drop(editor.server.stdin.take());
        assert_eq!(editor.exit_code(), 1);
        await_end(&worker);
    }

    #[test]
    fn no_worker_outlives_a_killed_server() {
        let (mut editor, _, worker) = endless_preview();
        editor.server.kill().unwrap();
        await_end(&worker);
    }
}
