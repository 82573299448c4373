//! A walk through a project of three files.

use serde_json::{Value, json};

use super::client::{Editor, neovim, vscode};

const MAIN: &str = "😀<$place = inn>\r\n@require \"lib/people\"\r\n[$scene]{[people/greet: Ada]}\r\n😀[scene]";
const PEOPLE: &str =
    "@require \"words\"\n<%module = (::)>\n[$module/greet: who]{<words/hello> <who> <place>}\n<module>";
const WORDS: &str = "## Words\nof welcome ##\n(:: hello = \"é\")";
const FILES: [(&str, &str); 3] = [("main.ranty", MAIN), ("lib/people.ranty", PEOPLE), ("lib/words.ranty", WORDS)];

/// With only the main file open, for each kind of client.
fn editors() -> impl Iterator<Item = Editor> {
    [vscode(), neovim(), json!({})].into_iter().map(|capabilities| {
        let mut editor = Editor::with(&FILES, capabilities);
        editor.open("main.ranty");
        editor
    })
}

fn list(answer: &Value) -> &[Value] {
    answer.as_array().unwrap_or_else(|| panic!("{answer} is no list"))
}

fn file_of(editor: &Editor, uri: &Value) -> &'static str {
    FILES.into_iter().find(|(name, _)| *uri == editor.uri(name)).unwrap().0
}

/// Each location or link as `file:line text`.
fn places(editor: &Editor, answer: &Value) -> Vec<String> {
    let describe = |place: &Value| {
        let file = file_of(editor, place.get("uri").unwrap_or(&place["targetUri"]));
        let range = place.get("range").unwrap_or(&place["targetSelectionRange"]);
        format!("{file}:{} {}", range["start"]["line"], editor.slice(file, range))
    };
    list(answer).iter().map(describe).collect()
}

fn output(editor: &Editor) -> String {
    let run = editor.project.run(&["run", "main.ranty", "--seed", "1"]);
    assert_eq!(run.code, 0, "{run:?}");
    run.stdout
}

#[test]
fn definitions_references_and_links_cross_files() {
    for mut editor in editors() {
        let context = |declaration| json!({"context": {"includeDeclaration": declaration}});
        let found = editor.ask_at("references", "main.ranty", "gr‸eet", context(true));
        assert_eq!(places(&editor, &found), ["lib/people.ranty:2 greet", "main.ranty:2 greet"]);
        let found = editor.ask_at("references", "main.ranty", "place", context(false));
        assert_eq!(places(&editor, &found), ["lib/people.ranty:2 place"]);

        for (file, from, to) in [
            ("main.ranty", "gr‸eet", "lib/people.ranty:2 greet"),
            ("main.ranty", "lib/peo‸ple", "lib/people.ranty:0 "),
            ("lib/people.ranty", "hello", "lib/words.ranty:2 hello"),
            ("lib/people.ranty", "place", "main.ranty:0 place"),
        ] {
            let found = editor.ask_at("definition", file, from, json!({}));
            assert_eq!(places(&editor, &found), [to]);
        }

        let found = editor.ask_at("documentHighlight", "main.ranty", "😀[sc‸ene]", json!({}));
        assert_eq!(list(&found).iter().map(|found| &found["kind"]).collect::<Vec<_>>(), [3, 2]);
        let link =
            json!({"range": editor.range_of("main.ranty", "lib/people"), "target": editor.uri("lib/people.ranty")});
        assert_eq!(editor.ask("documentLink", "main.ranty", json!({})), json!([link]));
    }
}

#[test]
fn calls_are_followed_up_and_down() {
    let mut editor = editors().next().unwrap();
    let mut item = editor.ask_at("prepareCallHierarchy", "main.ranty", "greet", json!({}))[0].take();
    let up = [("incoming", "from", "scene", "greet"), ("incoming", "from", "main.ranty", "scene")];
    let down = [("outgoing", "to", "scene", "scene"), ("outgoing", "to", "greet", "greet")];
    for (direction, end, name, called) in up.into_iter().chain(down) {
        let calls = editor.request(&format!("callHierarchy/{direction}Calls"), json!({"item": item}));
        let [call] = list(&calls) else { panic!("{calls}") };
        assert_eq!(editor.slice("main.ranty", &call["fromRanges"][0]), called);
        item = call[end].clone();
        assert_eq!(item["name"], name);
    }
}

#[test]
fn a_rename_keeps_the_output_or_says_why_not() {
    for mut editor in editors() {
        let printed = output(&editor);
        let name = editor.ask_at("prepareRename", "main.ranty", "gr‸eet", json!({}));
        assert_eq!(name, editor.range_of("main.ranty", "greet"));
        let refused = editor.ask_at("rename", "main.ranty", "place", json!({"newName": "who"}));
        assert!(refused["error"]["message"].as_str().unwrap().contains("line 3 of people.ranty"), "{refused}");

        let edit = editor.ask_at("rename", "main.ranty", "greet", json!({"newName": "welcome"}));
        for (name, text) in &FILES[..2] {
            assert_eq!(editor.edited(name, &edit), text.replace("greet", "welcome"));
            editor.project.write(name, editor.edited(name, &edit));
        }
        assert_eq!(output(&editor), printed);
    }
}

#[test]
fn a_moved_module_is_still_found_and_still_finds_its_own() {
    for mut editor in editors() {
        let printed = output(&editor);
        let files = json!([{"oldUri": editor.uri("lib/people.ranty"), "newUri": editor.uri("folk.ranty")}]);
        let edit = editor.request("workspace/willRenameFiles", json!({"files": files}));
        editor.project.write("main.ranty", editor.edited("main.ranty", &edit));
        editor.project.write("folk.ranty", editor.edited("lib/people.ranty", &edit));
        std::fs::remove_file(editor.project.path("lib/people.ranty")).unwrap();
        assert_eq!(output(&editor), printed);
    }
}

#[test]
fn symbols_are_nested_only_for_a_client_that_can_show_it() {
    let text = "[$outer]{<$first><$second>}<$last>";
    let names = |symbols: &Value| list(symbols).iter().map(|symbol| symbol["name"].clone()).collect::<Vec<_>>();
    let [nested, _, flat] = &Vec::from_iter(editors().map(|mut editor| {
        let found = editor.request("workspace/symbol", json!({"query": "hel"}));
        assert_eq!(places(&editor, &json!([found[0]["location"]])), ["lib/words.ranty:2 hello = \"é\""]);
        editor.open_with("untitled:1", text);
        editor.ask("documentSymbol", "untitled:1", json!({}))
    }))[..] else {
        unreachable!()
    };
    assert_eq!([names(nested), names(&nested[0]["children"])], [["outer", "last"], ["first", "second"]]);
    assert_eq!(names(flat), ["outer", "first", "second", "last"]);
    assert_eq!(flat[1]["containerName"], "outer");
}

#[test]
fn semantic_tokens_decode_to_the_text() {
    for mut editor in editors() {
        let tokens = editor.ask("semanticTokens/full", "lib/words.ranty", json!({}));
        let expected = ["## Words comment", "of welcome ## comment", "hello property", "= operator", "\"é\" string"];
        assert_eq!(decoded(&editor, "lib/words.ranty", &tokens), expected);
        let range = editor.range_of("main.ranty", "😀[scene]");
        let tokens = editor.ask("semanticTokens/range", "main.ranty", json!({"range": range}));
        assert_eq!(decoded(&editor, "main.ranty", &tokens), ["scene function"]);
    }
}

fn decoded(editor: &Editor, name: &str, tokens: &Value) -> Vec<String> {
    let kinds = &editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let numbers: Vec<usize> = serde_json::from_value(tokens["data"].clone()).unwrap();
    let (mut line, mut column) = (0, 0);
    let decode = |token: &[usize]| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let at = |column| json!({"line": line, "character": column});
        let text = editor.slice(name, &json!({"start": at(column), "end": at(column + token[2])}));
        format!("{text} {}", kinds[token[3]].as_str().unwrap())
    };
    numbers.chunks(5).map(decode).collect()
}
