//! The server's text is the editor's.

use serde_json::{Value, json};

use super::client::{Editor, neovim, vscode, vscode_pulling};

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

#[test]
fn a_burst_of_edits_ends_where_a_fresh_open_starts() {
    let pieces = ["😀", "é", "\r\n", "\n", "\r", "\u{c}", "\u{2028}", " a ", "{a|b}", "}", "\\q", ""];
    for (seed, capabilities) in [(1, vscode()), (2, neovim())] {
        let (mut editor, mut random) = (Editor::with(&[], capabilities), fastrand::Rng::with_seed(seed));
        editor.open_with("burst.ranty", "");
        for _ in 0..3000 {
            let text = editor.text("burst.ranty");
            let place = |at: usize| {
                let at = text.floor_char_boundary(at);
                at - usize::from(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
            };
            let start = random.usize(..=text.len());
            editor.splice(
                "burst.ranty",
                place(start)..place(start + random.usize(..4)),
                random.choice(pieces).unwrap(),
            );
        }
        let (edited, text) = (editor.diagnostics("burst.ranty"), editor.text("burst.ranty"));
        editor.close("burst.ranty");
        editor.open_with("burst.ranty", &text);
        // Version 1 of the empty text may have been published too.
        let fresh = std::iter::repeat_with(|| editor.diagnostics("burst.ranty")).find(|found| !found.is_empty());
        assert!(edited.len() > 100, "{edited:#?}");
        assert_eq!(Some(edited), fresh);
    }
}

#[test]
fn a_request_is_answered_for_the_text_that_it_was_asked_about() {
    let mut editor = Editor::new(&[]);
    editor.open_with("a.ranty", "{\nx\n}");
    let ask_and_edit = |_| {
        let id =
            editor.send_request("textDocument/foldingRange", json!({"textDocument": {"uri": editor.uri("a.ranty")}}));
        editor.replace("a.ranty", "x", "y\nx");
        id
    };
    for (edits, id) in Vec::from_iter((0..200).map(ask_and_edit)).into_iter().enumerate() {
        assert_eq!(editor.answer(id)[0]["endLine"], edits + 1);
    }
}

#[test]
fn only_lf_and_cr_end_lines_and_positions_outside_the_text_are_clamped() {
    let mut editor = Editor::new(&[]);
    editor.open_with("a.ranty", "\u{c}\u{2028}\u{85}😀\r\nb");
    let change = |line: u32, character: u32, text: &str| {
        let position = json!({"line": line, "character": character});
        json!({"range": {"start": position, "end": position}, "text": text})
    };
    let changes = [change(0, 4, "x"), change(0, 99, "}"), change(u32::MAX, u32::MAX, "]")];
    let document = json!({"uri": editor.uri("a.ranty"), "version": 2});
    editor.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
    let published = editor.wait(|message| message["params"]["version"] == 2);
    let errors = published["params"]["diagnostics"].as_array().unwrap().iter().filter(|found| found["severity"] == 1);
    let starts = Value::from_iter(errors.map(|error| error["range"]["start"].clone()));
    assert_eq!(starts, json!([{"line": 0, "character": 6}, {"line": 1, "character": 1}]));
}

#[test]
fn an_unused_name_is_tagged_and_closing_clears_the_file() {
    let mut editor = Editor::new(&[("a.ranty", "<$idle = 1>")]);
    editor.open("a.ranty");
    assert_eq!(editor.diagnostics("a.ranty")[0]["tags"], json!([1]));
    editor.close("a.ranty");
    assert!(editor.diagnostics("a.ranty").is_empty());
}

#[test]
fn a_byte_order_mark_moves_nothing_and_is_not_printed() {
    for capabilities in [vscode(), neovim()] {
        let mut editor = Editor::with(&[], capabilities);
        editor.open_with("a.ranty", "\u{feff}é}");
        let error = editor.diagnostics("a.ranty").into_iter().find(|found| found["severity"] == 1).unwrap();
        assert_eq!(error["range"], editor.range_of("a.ranty", "}"));
        editor.replace("a.ranty", "}", "!");
        assert_eq!(editor.command("preview", "a.ranty", json!({}))["samples"][0]["output"], "é!");
    }
}

#[test]
fn a_buffer_over_the_limit_is_refused_until_it_shrinks() {
    let mut editor = Editor::with(&[], neovim());
    editor.open_with("a.ranty", &format!("}}\n{}", "a".repeat(32 << 20)));
    let [found] = &editor.diagnostics("a.ranty")[..] else { panic!("not one diagnostic") };
    assert!(found["message"].as_str().unwrap().contains("32 MiB"), "{found}");
    assert!(editor.command("preview", "a.ranty", json!({}))["error"]["message"].as_str().unwrap().contains("32 MiB"));
    assert_eq!(editor.ask("foldingRange", "a.ranty", json!({})), Value::Null);
    editor.splice("a.ranty", 1..2 + (32 << 20), "");
    assert_eq!(editor.diagnostics("a.ranty")[0]["range"], editor.range_of("a.ranty", "}"));
}

#[test]
fn diagnostics_are_pulled_or_pushed_and_never_both() {
    assert_eq!(Editor::with(&[], neovim()).capabilities["diagnosticProvider"], Value::Null);
    let mut editor = Editor::with(&[], vscode_pulling());
    assert_eq!(editor.capabilities["diagnosticProvider"]["interFileDependencies"], true);
    editor.open_with("a.ranty", "<%c = 1><c = 2><c>");
    assert_eq!(editor.ask("diagnostic", "a.ranty", json!({}))["items"][0]["code"], "R0100");
    editor.change_on_disk("rant-lsp.toml", Some(""));
    editor.receive("workspace/diagnostic/refresh");
    editor.close("a.ranty");
    editor.request("shutdown", Value::Null);
    assert!(editor.unread.iter().all(|message| message["method"] != "textDocument/publishDiagnostics"));
}
