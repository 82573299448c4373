//! Code actions.

use serde_json::{Value, json};

use super::client::{Editor, neovim, vscode};

/// The actions for the first `part` of a file.
fn actions(editor: &mut Editor, name: &str, part: &str, mut context: Value) -> Vec<Value> {
    context["diagnostics"] = json!([]);
    let more = json!({"range": editor.range_of(name, part), "context": context});
    editor.ask("codeAction", name, more).as_array().unwrap().clone()
}

#[track_caller]
fn action(editor: &mut Editor, name: &str, part: &str, title: &str) -> Value {
    let all = actions(editor, name, part, json!({}));
    let found = all.iter().find(|action| action["title"].as_str().unwrap().contains(title));
    found.unwrap_or_else(|| panic!("no `{title}` in {all:#?}")).clone()
}

#[test]
fn a_fix_comes_in_the_form_that_the_client_knows() {
    for (capabilities, version) in [(vscode(), json!(1)), (neovim(), Value::Null)] {
        let mut editor = Editor::with(&[], capabilities);
        editor.open_with("a.ranty", "😀 \\& b\r\nc \\& d");
        let fix = &actions(&mut editor, "a.ranty", "\\&", json!({}))[0];
        assert_eq!(editor.edited("a.ranty", &fix["edit"]), "😀 \"&\" b\r\nc \\& d");
        assert_eq!(fix["edit"]["documentChanges"][0]["textDocument"]["version"], version);
        assert_eq!((&fix["kind"], &fix["isPreferred"]), (&json!("quickfix"), &json!(true)));
        assert_eq!(fix["diagnostics"][0], editor.diagnostics("a.ranty")[0]);
        let all = action(&mut editor, "a.ranty", "", "all safe fixes");
        assert_eq!(editor.edited("a.ranty", &all["edit"]), "😀 \"&\" b\r\nc \"&\" d");
    }
}

#[test]
fn a_client_that_knows_only_commands_is_sent_the_edit() {
    let mut editor = Editor::with(&[], json!({"workspace": {"applyEdit": true}}));
    editor.open_with("a.ranty", "a \\& b");
    let command = actions(&mut editor, "a.ranty", "\\&", json!({})).remove(0);
    editor.request("workspace/executeCommand", command);
    let edit = editor.receive("workspace/applyEdit")["edit"].take();
    assert_eq!(editor.edited("a.ranty", &edit), "a \"&\" b");
}

#[test]
fn only_the_kinds_that_are_asked_for_come() {
    let mut editor = Editor::new(&[]);
    editor.open_with("a.rant", "a \\& b");
    for (context, expected) in [
        (json!({"only": ["quickfix"]}), &["quickfix"][..]),
        (json!({"only": ["source"]}), &["source.fixAll", "source.preview"]),
        (json!({"only": ["source.fixAll"], "triggerKind": 2}), &["source.fixAll"]),
        (json!({"only": ["sour", "source.organizeImports"]}), &[]),
        (json!({"triggerKind": 2}), &["refactor.rewrite.escape", "source.preview"]),
    ] {
        let mut kinds =
            Vec::from_iter(actions(&mut editor, "a.rant", "\\&", context).iter().map(|it| it["kind"].clone()));
        kinds.dedup();
        assert_eq!(kinds, expected);
    }
}

#[test]
fn a_warning_can_be_suppressed() {
    let mut editor = Editor::new(&[]);
    editor.open_with("a.ranty", "<$idle = 1>\n");
    editor.await_code("a.ranty", "R1000", true);
    let edit = action(&mut editor, "a.ranty", "idle", "on this line")["edit"].take();
    editor.replace("a.ranty", &editor.text("a.ranty"), &editor.edited("a.ranty", &edit));
    assert!(editor.text("a.ranty").contains("<$idle = 1>") && editor.diagnostics("a.ranty").is_empty());
}

#[test]
fn a_hosts_name_is_declared_in_a_new_configuration() {
    for capabilities in [vscode(), neovim()] {
        let mut editor = Editor::with(&[("a.ranty", "<hero>")], capabilities);
        editor.open("a.ranty");
        editor.await_code("a.ranty", "undefined-name", true);
        let edit = action(&mut editor, "a.ranty", "hero", "as the host's")["edit"].take();
        let creation = &edit["documentChanges"][0];
        assert_eq!((&creation["kind"], &creation["uri"]), (&json!("create"), &json!(editor.uri("rant-lsp.toml"))));
        let text = editor.columns.apply("", &edit["documentChanges"][1]["edits"]);
        editor.project.write("rant-lsp.toml", text);
        editor.await_code("a.ranty", "undefined-name", false);
    }
    let mut editor = Editor::with(&[("a.ranty", "<hero>")], json!({}));
    editor.open("a.ranty");
    assert!(!json!(actions(&mut editor, "a.ranty", "hero", json!({}))).to_string().contains("as the host's"));
}

#[test]
fn a_byte_order_mark_can_be_removed() {
    for capabilities in [vscode(), neovim()] {
        let mut editor = Editor::with(&[], capabilities);
        editor.open_with("a.ranty", "\u{feff}Hi");
        let edit = action(&mut editor, "a.ranty", "", "byte-order mark")["edit"].take();
        assert_eq!(editor.edited("a.ranty", &edit), "Hi");
    }
}

#[test]
fn previews_are_offered_for_the_selection_its_function_and_the_file() {
    let mut editor = Editor::new(&[]);
    editor.open_with("a.ranty", "file [$f] {one two}");
    for (title, output) in [("the selection", "two ("), ("[f]", "one two ("), ("this file", "file")] {
        let command = action(&mut editor, "a.ranty", "two", &format!("Preview {title}"))["command"].take();
        editor.request("workspace/executeCommand", command);
        assert!(editor.receive("window/showMessage")["message"].as_str().unwrap().starts_with(output));
    }
}

#[test]
fn a_migration_tells_its_losses() {
    let mut editor = Editor::new(&[("rant-lsp.toml", "dialect = 'alpha22'")]);
    editor.open_with("a.rant", "<$l = (a; b)>\n<l&>");
    let migration = action(&mut editor, "a.rant", "", "Migrate this file to rant (");
    assert!(editor.edited("a.rant", &migration["edit"]).starts_with("# rant-lsp: dialect=rant\n<$l = (: a; b)>\n"));
    editor.request("workspace/executeCommand", migration["command"].clone());
    assert!(editor.receive("window/showMessage")["message"].as_str().unwrap().contains("\nline 3: "));
}
