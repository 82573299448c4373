//! Folding, selection ranges and formatting.

use serde_json::{Value, json};

use super::client::Editor;

#[test]
fn folds_and_selections_reach_the_client() {
    let mut editor = Editor::new(&[("a.ranty", "# a\n# b\n{\n  😀 cat\n}")]);
    editor.open("a.ranty");
    let folds = json!([{"startLine": 0, "endLine": 1, "kind": "comment"}, {"startLine": 2, "endLine": 3}]);
    assert_eq!(editor.ask("foldingRange", "a.ranty", json!({})), folds);
    let positions = json!({"positions": [editor.range_of("a.ranty", "at")["start"]]});
    let inner = &editor.ask("selectionRange", "a.ranty", positions)[0];
    assert_eq!([inner, &inner["parent"]].map(|step| editor.slice("a.ranty", &step["range"])), ["cat", "😀 cat"]);
}

#[test]
fn formatting_follows_the_editors_indentation() {
    let mut editor = Editor::new(&[("a.ranty", "[$f] {\r\n<$a=1>\r\n<$b=2>\r\n}\r\n")]);
    editor.open("a.ranty");
    let text = editor.text("a.ranty");
    let edits = editor.ask("formatting", "a.ranty", json!({"options": {"tabSize": 4, "insertSpaces": true}}));
    assert_eq!(editor.columns.apply(&text, &edits), "[$f] {\r\n    <$a = 1>\r\n    <$b = 2>\r\n}\r\n");
    let more = json!({"options": {"tabSize": 4, "insertSpaces": false}, "range": editor.range_of("a.ranty", "$b")});
    let edits = editor.ask("rangeFormatting", "a.ranty", more);
    assert_eq!(editor.columns.apply(&text, &edits), "[$f] {\r\n<$a=1>\r\n\t<$b = 2>\r\n}\r\n");
}

#[test]
fn a_file_with_a_syntax_error_is_left_alone_with_a_message() {
    let mut editor = Editor::new(&[]);
    editor.open_with("a.ranty", "<$a=1>\n}");
    assert_eq!(
        editor.ask("formatting", "a.ranty", json!({"options": {"tabSize": 2, "insertSpaces": true}})),
        Value::Null
    );
    assert!(editor.receive("window/showMessage")["message"].as_str().unwrap().starts_with("a.ranty:2: not formatted"));
}
