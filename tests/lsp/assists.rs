//! Hints, completion, hover, signature help and refactorings, as each kind of client gets them.

use serde_json::{Value, json};

use super::client::{Editor, neovim, vscode};
use crate::support::Project;

const KIT: (&str, &str) = ("kit.ranty", "<%module = (::)>\n# Says *hello*.\n[$module/héllo: whö; how]{Hi}<module>");

fn editor(capabilities: Value, text: &str) -> Editor {
    let mut editor = Editor::with(&[KIT], capabilities);
    editor.open_with("a.ranty", text);
    editor
}

fn hints(editor: &mut Editor) -> Vec<Value> {
    let range = json!({"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}});
    editor.ask("inlayHint", "a.ranty", json!({"range": range})).as_array().unwrap().clone()
}

fn label(hint: &Value) -> String {
    hint["label"].as_array().unwrap().iter().map(|part| part["value"].as_str().unwrap()).collect()
}

#[test]
fn hints_lead_to_definitions_and_can_be_switched() {
    let text = "😀<$day = 1>\n{<$day = 2><^day>}[rep: 2]{a @weight 3|b}";
    let mut editor = editor(vscode(), text);
    let shown = hints(&mut editor);
    assert_eq!(Vec::from_iter(shown.iter().map(label)), ["shadows day, line 1", "→ day, line 1", "75%", "25%"]);
    let definition = json!({"uri": editor.uri("a.ranty"), "range": editor.range_of("a.ranty", "day")});
    assert_eq!(shown[1]["label"][1]["location"], definition);

    let switches =
        json!({"inlayHints": {"shadowing": false, "descopes": false, "odds": false, "parameterNames": true}});
    let mut editor =
        Editor::start(Project::new(&[])).initialize(json!({"capabilities": {}, "initializationOptions": switches}));
    editor.open_with("a.ranty", text);
    assert_eq!(Vec::from_iter(hints(&mut editor).iter().map(label)), ["count:"]);
}

#[test]
fn completion_has_snippets_only_for_clients_that_take_them() {
    let with_stops = "héllo: ${1:whö}; ${2:how}";
    for (capabilities, written) in [(vscode(), with_stops), (neovim(), with_stops), (json!({}), "héllo")] {
        let mut editor = editor(capabilities, "@require \"kit\"\n😀[kit/hé] he/she");
        let item = editor.ask_at("completion", "a.ranty", "hé‸]", json!({}))["items"][0].take();
        assert_eq!(item["textEdit"], json!({"range": editor.range_of("a.ranty", "hé"), "newText": written}));
        assert_eq!(item["insertTextFormat"] == 2, written == with_stops);
        assert_eq!(editor.ask_at("completion", "a.ranty", "he/‸", json!({})), Value::Null);
    }
}

#[test]
fn hover_is_markdown_only_for_clients_that_read_it() {
    let likes_plain_text = json!({"textDocument": {"hover": {"contentFormat": ["plaintext", "markdown"]}}});
    for (capabilities, kind, comment) in [
        (vscode(), "markdown", "Says \\*hello\\*."),
        (json!({}), "plaintext", "Says *hello*."),
        (likes_plain_text, "plaintext", "Says *hello*."),
    ] {
        let mut editor = editor(capabilities, "@require \"kit\" [kit/héllo: a; b]");
        let hover = editor.ask_at("hover", "a.ranty", "hé‸llo", json!({}));
        assert_eq!((&hover["contents"]["kind"], &hover["range"]), (&json!(kind), &editor.range_of("a.ranty", "héllo")));
        assert!(hover["contents"]["value"].as_str().unwrap().ends_with(comment), "{hover}");
    }
}

#[test]
fn a_parameter_is_marked_in_the_clients_units() {
    for (capabilities, how) in [(vscode(), json!([13, 16])), (neovim(), json!([15, 18])), (json!({}), json!("how"))] {
        let mut editor = editor(capabilities, "@require \"kit\" [cat: a |> kit/héllo: ");
        let help = editor.ask_at("signatureHelp", "a.ranty", "héllo: ‸", json!({}));
        assert_eq!(
            (&help["signatures"][0]["label"], &help["activeParameter"]),
            (&json!("[héllo: whö; how]"), &json!(1))
        );
        assert_eq!(help["signatures"][0]["parameters"][1]["label"], how);
    }
}

#[test]
fn a_selection_can_be_escaped_or_extracted() {
    let mut editor = editor(vscode(), "😀 {a|b}");
    let params =
        json!({"range": editor.range_of("a.ranty", "{a|b}"), "context": {"diagnostics": [], "only": ["refactor"]}});
    let actions = editor.ask("codeAction", "a.ranty", params);
    let results: Vec<_> = actions.as_array().unwrap().iter().map(|it| editor.edited("a.ranty", &it["edit"])).collect();
    assert_eq!(
        results,
        ["😀 \\{a\\|b\\}", "<$extracted = {a|b}>\n😀 <extracted>", "[$extracted] {{a|b}}\n😀 `[extracted]"]
    );
}
