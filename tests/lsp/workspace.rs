//! Folders, settings, and changes that come from outside a document.

use serde_json::{Value, json};

use super::client::{Editor, neovim, vscode, vscode_pulling};
use crate::support::Project;

/// Compiles in Ranty, and not in Rant.
const LAZY: &str = "<$a ?= 1><a>";

fn await_errors(editor: &mut Editor, name: &str, are_present: bool) {
    while editor.diagnostics(name).iter().any(|found| found["severity"] == 1) != are_present {}
}

#[test]
fn indexing_shows_progress_and_registers_watchers() {
    let mut editor = Editor::new(&[("a.ranty", "[rep: forever]{}"), ("b/c.rant", "")]);
    let token = editor.receive("window/workDoneProgress/create")["token"].take();
    let begin = editor.receive("$/progress");
    assert_eq!((&begin["token"], &begin["value"]["kind"]), (&token, &json!("begin")));
    while editor.receive("$/progress")["value"]["kind"] != "end" {}
    let watchers = editor.wait(|it| it["params"]["registrations"][0]["method"] == "workspace/didChangeWatchedFiles");
    assert!(watchers.to_string().contains("**/rant-lsp.toml"));
}

#[test]
fn a_client_without_capabilities_is_asked_nothing() {
    let mut editor = Editor::with(&[("a.ranty", LAZY)], json!({}));
    editor.open("a.ranty");
    editor.change_on_disk("rant-lsp.toml", Some("dialect = 'rant'"));
    await_errors(&mut editor, "a.ranty", true);
    editor.request("shutdown", Value::Null);
    assert!(editor.unread.iter().all(|message| message["method"] == "textDocument/publishDiagnostics"));
}

#[test]
fn a_fault_in_the_configuration_is_shown_at_its_line_until_it_is_mended() {
    let mut editor = Editor::new(&[("rant-lsp.toml", "# é\ndialect = 'beta'")]);
    assert_eq!(editor.diagnostics("rant-lsp.toml")[0]["range"], editor.range_of("rant-lsp.toml", "'beta'"));
    editor.change_on_disk("rant-lsp.toml", Some("dialekt = 'rant'"));
    assert_eq!(editor.diagnostics("rant-lsp.toml")[0]["range"], editor.range_of("rant-lsp.toml", "dialekt"));
    editor.change_on_disk("rant-lsp.toml", None);
    assert!(editor.diagnostics("rant-lsp.toml").is_empty());
}

#[test]
fn the_configuration_is_followed_for_a_client_that_watches_nothing() {
    let mut editor = Editor::with(&[("sub/a.ranty", LAZY)], neovim());
    editor.open("sub/a.ranty");
    await_errors(&mut editor, "sub/a.ranty", false);
    editor.project.write("rant-lsp.toml", "dialect = 'rant'");
    await_errors(&mut editor, "sub/a.ranty", true);
    editor.receive("workspace/inlayHint/refresh");
}

#[test]
fn a_configuration_is_polled_even_where_no_file_is_open() {
    let mut editor = Editor::with(&[("sub/a.ranty", "")], neovim());
    while editor.receive("$/progress")["value"]["kind"] != "end" {}
    editor.project.write("sub/rant-lsp.toml", "bad = 1");
    editor.await_code("sub/rant-lsp.toml", "configuration", true);
}

#[test]
fn folders_come_and_go() {
    let editor = Editor::start(Project::new(&[("rant-lsp.toml", "bad = 1")]));
    let mut editor = editor.initialize(json!({"capabilities": vscode(), "workspaceFolders": []}));
    let folders = json!([{"uri": editor.uri(""), "name": "project"}]);
    editor.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": folders, "removed": []}}));
    editor.await_code("rant-lsp.toml", "configuration", true);
    editor.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": [], "removed": folders}}));
    editor.await_code("rant-lsp.toml", "configuration", false);
}

#[test]
fn settings_come_in_three_ways_and_null_changes_nothing() {
    let options = json!({"dialect": "rant", "codeLens": false});
    let params = json!({"capabilities": vscode(), "initializationOptions": options});
    let mut editor = Editor::start(Project::new(&[("a.ranty", LAZY)])).initialize(params);
    editor.receive("workspace/configuration");
    editor.open("a.ranty");
    await_errors(&mut editor, "a.ranty", true);
    assert_eq!(editor.ask("codeLens", "a.ranty", json!({})), json!([]));

    editor.settings = json!({"dialect": "auto", "codeLens": null});
    editor.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    await_errors(&mut editor, "a.ranty", false);

    editor.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"rant-lsp": {"codeLens": true, "dialect": 4}}}),
    );
    assert_eq!(editor.ask("codeLens", "a.ranty", json!({}))[0]["command"]["title"], "Preview");
    assert!(editor.receive("window/showMessage")["message"].as_str().unwrap().contains("`rant-lsp.dialect`"));
    editor.receive("workspace/codeLens/refresh");
}

#[test]
fn a_module_and_its_dependent_refresh_each_other() {
    let mut editor = Editor::with(&[("main.ranty", "@require \"kit\"<kit>"), ("kit.ranty", "x")], vscode_pulling());
    while editor.receive("$/progress")["value"]["kind"] != "end" {}
    editor.open("kit.ranty");
    editor.ask("diagnostic", "kit.ranty", json!({}));
    editor.unread.clear();
    editor.open("main.ranty");
    editor.receive("workspace/diagnostic/refresh");
    editor.unread.clear();
    editor.replace("kit.ranty", "x", "y");
    editor.receive("workspace/inlayHint/refresh");
    editor.receive("workspace/diagnostic/refresh");
}
