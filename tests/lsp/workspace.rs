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

#[test]
fn findings_follow_modules_dependents_and_siblings() {
    let main = "@require \"host\"\n@require \"kit\"\n<hero>";
    let mut editor = Editor::new(&[("main.ranty", main), ("host.ranty", "<$/hero = Ada>"), ("kit.ranty", "<hero>")]);
    ["main.ranty", "kit.ranty"].into_iter().for_each(|name| editor.open(name));
    let await_both = |editor: &mut Editor, is_undefined| {
        ["main.ranty", "kit.ranty"]
            .into_iter()
            .for_each(|name| editor.await_code(name, "undefined-name", is_undefined));
    };
    await_both(&mut editor, false);
    editor.change_on_disk("host.ranty", Some(""));
    await_both(&mut editor, true);
    editor.open_with("host.ranty", "<$/hero = Bo>");
    await_both(&mut editor, false);
    editor.close("host.ranty");
    await_both(&mut editor, true);
    editor.replace("main.ranty", "", "<$/hero = Cy>");
    await_both(&mut editor, false);
}

#[test]
fn a_module_follows_its_sibling_while_the_file_that_requires_both_is_closed() {
    let main = "@require \"host\"\n@require \"kit\"";
    let mut editor = Editor::new(&[("main.ranty", main), ("host.ranty", "<$/villain = Ada>"), ("kit.ranty", "<hero>")]);
    ["host.ranty", "kit.ranty"].into_iter().for_each(|name| editor.open(name));
    editor.request("workspace/symbol", json!({"query": ""}));
    editor.await_code("kit.ranty", "undefined-name", true);
    editor.replace("host.ranty", "villain", "hero");
    editor.await_code("kit.ranty", "undefined-name", false);
}

#[test]
fn a_module_that_is_deleted_and_put_back_is_followed() {
    for capabilities in [vscode(), neovim()] {
        let mut editor = Editor::with(&[("main.ranty", "@require \"kit\"<kit>"), ("kit.ranty", "x")], capabilities);
        editor.open("main.ranty");
        editor.await_code("main.ranty", "missing-module", false);
        editor.change_on_disk("kit.ranty", None);
        editor.await_code("main.ranty", "missing-module", true);
        editor.project.write("kit.ranty", "x");
        editor.await_code("main.ranty", "missing-module", false);
    }
}

#[test]
fn a_pull_that_cannot_be_refreshed_knows_every_file() {
    for (capabilities, is_offered) in [(neovim(), false), (json!({"textDocument": {"diagnostic": {}}}), true)] {
        let mut editor = Editor::with(&[("kit.ranty", "<hero>")], capabilities);
        assert_eq!(editor.capabilities["diagnosticProvider"].is_object(), is_offered);
        editor.open("kit.ranty");
        assert_eq!(editor.ask("diagnostic", "kit.ranty", json!({}))["items"][0]["code"], "undefined-name");
        editor.project.write("main.ranty", "<$/hero = Ada>@require \"kit\"<kit>");
        assert_eq!(editor.ask("diagnostic", "kit.ranty", json!({})), json!({"kind": "full", "items": []}));
    }
}

const KIT: &str = "(:: hero = Ada)";

/// Which of the files a rename of the member in `kit` changes.
fn renamed<'a>(editor: &mut Editor, kit: &str, files: &[(&'a str, &str)]) -> Vec<&'a str> {
    let edit = editor.ask_at("rename", kit, "hero", json!({"newName": "lead"})).to_string();
    files.iter().map(|file| file.0).filter(|name| edit.contains(&editor.uri(name))).collect()
}

#[test]
fn a_file_outside_every_folder_brings_in_its_neighbours() {
    let files = [
        ("p/lib/kit.ranty", KIT),
        ("p/lib/near.ranty", "@require \"kit\"<kit/hero>"),
        ("p/far.ranty", "@require \"lib/kit\"<kit/hero>"),
        ("outside.ranty", "@require \"p/lib/kit\"<kit/hero>"),
    ];
    for capabilities in [vscode(), json!({})] {
        let mut editor = Editor::without_folder(&files, capabilities);
        editor.open("p/lib/kit.ranty");
        assert_eq!(renamed(&mut editor, "p/lib/kit.ranty", &files[1..]), ["p/lib/near.ranty"]);
        editor.change_on_disk("p/rant-lsp.toml", Some(""));
        assert_eq!(renamed(&mut editor, "p/lib/kit.ranty", &files[1..]), ["p/lib/near.ranty", "p/far.ranty"]);
    }
}

#[cfg(unix)]
#[test]
fn the_home_folder_is_not_searched_in_depth() {
    let files = [
        ("home/rant-lsp.toml", ""),
        ("home/a.ranty", "<$top = 1>"),
        ("home/b.ranty", ""),
        ("home/deep/c.ranty", "<$below = 1>"),
    ];
    let mut editor = Editor::without_folder(&files, vscode());
    editor.open("home/b.ranty");
    let found = editor.request("workspace/symbol", json!({"query": ""}));
    assert_eq!(Vec::from_iter(found.as_array().unwrap().iter().map(|symbol| &symbol["name"])), ["top"]);
}
