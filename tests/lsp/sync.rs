//! The server's text is the editor's.

use serde_json::json;

use super::client::{Editor, neovim, vscode};

#[test]
fn diagnostics_follow_the_edits() {
    for capabilities in [vscode(), neovim(), json!({})] {
        let mut editor = Editor::with(&[], capabilities);
        editor.open_with("a.rant", "😀é<%day = Monday>\r\n😀<day = Friday><day>");
        let [found] = &editor.diagnostics("a.rant")[..] else { panic!("not one diagnostic") };
        assert_eq!((&found["code"], &found["severity"]), (&json!("R0100"), &json!(1)));
        assert!(editor.slice("a.rant", &found["range"]).contains("day"));
        let definition = &found["relatedInformation"][0]["location"];
        assert_eq!(definition["uri"], editor.uri("a.rant"));
        assert_eq!(definition["range"], editor.range_of("a.rant", "day"));

        editor.replace("a.rant", "%", "$");
        assert!(editor.diagnostics("a.rant").iter().all(|found| found["severity"] != 1));
    }
}
