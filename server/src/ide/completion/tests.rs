use super::*;
use crate::{
    ide::fixture::Fixture,
    text::{Edit, apply},
};

const KIT: &str = "
--- kit.ranty
<%module = (:: size = 3; \"two words\" = 1; sub = (::))>
# Says hello.
[$module/hello: who]{}[$module/sub/deep]{}<module>
--- lib/old.rant
--- lib/notes.txt
";

fn items(source: &str) -> Vec<Item> {
    let fixture = Fixture::new(source);
    completions(&fixture.file, fixture.cursor).unwrap_or_default().items
}

/// Without the library's.
fn labels(source: &str) -> String {
    let library = crate::analysis::library::Library::of(rant_syntax::Dialect::Ranty);
    let is_own =
        |item: &Item| library.get(&item.label).is_none() || !matches!(item.kind, Kind::Function | Kind::Constant);
    items(source).into_iter().filter(is_own).map(|item| item.label).collect::<Vec<_>>().join(" ")
}

/// The file's last line after the item is chosen.
#[track_caller]
fn choose(source: &str, label: &str) -> String {
    let item = items(source).into_iter().find(|item| item.label == label).expect(source);
    let edit = Edit::replace(item.range, item.snippet.unwrap_or(item.text));
    apply(&Fixture::new(source).file.text, &[edit]).lines().last().unwrap().to_owned()
}

/// With and without its closer, at the end of the file and before more of it.
#[track_caller]
fn check(before: &str, closer: &str, expected: &str) {
    for after in ["", closer, "\n{More|text} [len: x].", &format!("{closer} and so on")] {
        let source = format!("{before}‸{after}{KIT}");
        assert_eq!(labels(&source), expected, "{source}");
    }
}

#[test]
fn names_in_scope_the_nearest_first() {
    check("<$name = 1>{<$gone = 1>}<%nap = 2>Hi <", ">", "nap name");
    check("<$name = 1; $other = 2>Hi <na", ">", "name");
    check("<$first-name = 1><fn", ">", "first-name");
    check("<$a = 1; ", ">", "a");
    check("<$a = 1>[len: x > ", "]", "a");
    check("[$f: who]{<", ">}", "who");
}

#[test]
fn hidden_names_get_the_marks_that_reach_them() {
    check("<$a = 1>{<$a = 2><", ">}", "a ^a");
    check("<$a = 1>{<$a = 2>[cat: <", ">]}", "a ^^a");
    check("<$/a = 1; $a = 2; $len = 3><", ">", "len a /a /len");
    check("<$a = 1; $b = 1>{<$a = 2; $c = 3><^", ">}", "b a");
    check("<$/g = 1; $a = 2></", ">", "g");
    assert_eq!(choose("<$ab = 1>{<$ab = 2>[cat: <^a‸>]}", "^^ab"), "<$ab = 1>{<$ab = 2>[cat: <^^ab>]}");
    assert_eq!(choose("<$ab = 1>{<$ab = 2><^a‸>}", "ab"), "<$ab = 1>{<$ab = 2><^ab>}");
}

#[test]
fn functions_come_with_their_arguments() {
    let defined = "<$n = 1>[$greet: who; how; when?]{}\n";
    check(&format!("{defined}["), "]", "greet");
    check(&format!("{defined}[len: x |>"), "]", "greet");
    assert_eq!(choose(&format!("{defined}[‸]"), "greet"), "[greet: ${1:who}; ${2:how}]");
    assert_eq!(choose(&format!("{defined}[len: x |> gr‸]"), "greet"), "[len: x |> greet: ${1:how}]");
    assert_eq!(choose(&format!("{defined}[g‸r: a]"), "greet"), "[greet: a]");
    assert_eq!(choose(&format!("{defined}<gr‸>"), "greet"), "<greet>");
    assert_eq!(choose("<$rep = 1>[re‸", "rep"), "<$rep = 1>[rep: ${1:count}");
}

#[test]
fn the_whole_word_is_replaced_but_no_prose_after_it() {
    assert_eq!(choose("<$first-name = é>\n<first-na‸>", "first-name"), "<first-name>");
    assert_eq!(choose("<$name = é>\n<n‸ope>", "name"), "<name>");
    assert_eq!(choose("<$name = é>\n<‸Hello there", "name"), "<nameHello there");
}

#[test]
fn members() {
    check("@require \"kit\"<kit/", ">", "size two words sub hello");
    check("@require \"kit\"[kit/", "]", "sub hello");
    check("@require \"kit\"[kit/sub/", "]", "deep");
    check("<$m = (:: key = 1)><m/k", ">", "key");
    assert_eq!(choose(&format!("@require \"kit\"\n<kit/t‸>{KIT}"), "two words"), "<kit/(\"two words\")>");
    assert_eq!(items(&format!("@require \"kit\"[kit/he‸]{KIT}"))[0].documentation.plain, "Says hello.");
}

#[test]
fn the_dialects_keywords() {
    check("a @req", "", "@require");
    check("<@t", ">", "@text @total @mut @step");
    check("[$f: @", "]{}", "@text @lazy");
    assert_eq!(labels("@re‸"), "@return @require @rep @true @break");
    assert_eq!(labels("--- a.rant\n@rep‸"), "");
    assert_eq!(labels("# rant-lsp: dialect = alpha22\n@‸"), "@true @false @return @break @continue @weight");
    assert_eq!(labels("# rant-lsp: dialect = alpha10\n@‸"), "");
    assert_eq!(choose("@re‸", "@require"), "@require \"$1\"");
    assert_eq!(choose("@re‸ \"kit\"", "@require"), "@require \"kit\"");
}

#[test]
fn module_paths() {
    for before in ["@require \"", "@require k: \"", "[require: \""] {
        check(before, "\"", "kit lib/");
        check(&format!("{before}lib/"), "\"", "old");
    }
    check("[require: ", "]", "kit lib/");
    check("@require \"../", "\"", "");
    assert_eq!(choose(&format!("[require: l‸]{KIT}"), "lib/"), "[require: \"lib/$0\"]");
    assert_eq!(labels("@require \"‸\"\n--- a.ranty\n\n--- a.rant\n\n--- b.c.rant\n"), "a a.rant b.c.rant");
    assert_eq!(labels("--- main.rant\n@require \"‸\"\n--- a.ranty\n\n--- b.rant\n"), "b");
}

#[test]
fn mode_words() {
    for before in ["[rep: ", "[rep:", "[rep: \"", "@rep ", "<@rep = "] {
        check(before, "]", "once all forever");
    }
    check("[mksel: deck-", "]", "deck-loop deck-clamp deck-mirror");
    check("[mksel: match; ", "]", "");
    check("[$rep: a]{}[rep: ", "]", "");
}

#[test]
fn the_host_and_old_dialects() {
    assert_eq!(labels("<her‸\n--- rant-lsp.toml\nhost.globals = ['hero']"), "hero");
    for dialect in ["alpha22", "alpha10"] {
        let start = format!("# rant-lsp: dialect = {dialect}\n<$zed = @(key = 1)>");
        for rest in ["<‸>", "<z‸", "[‸]", "{<^‸>}"] {
            assert_eq!(items(&format!("{start}{rest}"))[0].label, "zed", "{dialect} {rest}");
        }
        assert_eq!(labels(&format!("{start}<zed/‸>")), "key");
        assert_eq!(labels(&format!("{start}he/‸")), "");
    }
}

#[test]
fn nothing_in_prose_comments_strings_or_new_names() {
    let prose = ["n‸", "he/‸", "so:‸", "so: ‸", "a; ‸", "2^‸", "{a|‸}", "<name>‸", "<>‸", "\\<‸", "ada@‸", "[len: ‸]"];
    for source in
        prose.into_iter().chain(["# <‸", "\"<‸\"", "\"‸", "\"a @‸\"", "<$‸>", "<$^‸>", "[$f: ‸]{}", "<name = ‸>"])
    {
        assert_eq!(items(&format!("<$name = 1>{source}")).len(), 0, "{source}");
    }
}

#[test]
fn a_long_list_is_filtered_and_cut() {
    let names: String = (0..2000).map(|number| format!("<$name-{number}>")).collect();
    let ask = |typed: &str| {
        let fixture = Fixture::new(&format!("{names}<{typed}‸>"));
        let found = completions(&fixture.file, fixture.cursor).unwrap();
        (found.items[0].label.clone(), found.items.len(), found.is_incomplete)
    };
    assert_eq!(ask("name-1"), ("name-1".to_owned(), MAX_ITEMS, true));
    assert_eq!(ask("name-1234"), ("name-1234".to_owned(), 1, false));
}
