//! Moves a selection into a new variable or function.

use rant_syntax::{SyntaxKind as K, TextRange, TextSize};

use super::{
    places::{Place, places},
    safety::{any_file, can_be_wrapped},
    selection::{Selection, is_flag},
    verify::{Moves, is_same_program},
};
use crate::{
    analysis::File,
    text::{Edit, apply, line_end},
    workspace::Workspace,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Variable,
    Function,
}

pub fn extract(workspace: &Workspace, file: &File, range: TextRange, form: Form) -> Option<Vec<Edit>> {
    let selection = Selection::new(file, range).filter(|it| !file.parse.has_errors() && can_be_wrapped(it))?;
    let name = unused_name(file)?;
    let attempts =
        places(&selection, form).into_iter().flat_map(|place| flags(&selection, form).map(move |flag| (place, flag)));
    attempts.map(|(place, flag)| attempt(&selection, form, &name, place, flag)).find_map(|(edits, moves)| {
        let copy = workspace.with_texts([(file.key.clone(), apply(&file.text, &edits))]);
        is_same_program(file, &*copy.file(&file.key).ok()?, &moves).then_some(edits)
    })
}

fn unused_name(file: &File) -> Option<String> {
    let is_taken =
        |name: &String| any_file(file, |file| file.text.contains(name)) || file.config.host.globals.contains(name);
    std::iter::once("extracted".to_owned())
        .chain((2..).map(|number| format!("extracted-{number}")))
        .find(|name| !is_taken(name))
}

fn hint(file: &File) -> &'static str {
    if file.dialect.is_old() { "'" } else { "`" }
}

/// What may have to stand before the use, so that the same white space prints.
fn flags(selection: &Selection<'_>, form: Form) -> impl Iterator<Item = &'static str> + use<> {
    let is_old = selection.file.dialect.is_old();
    let hint = Some(hint(selection.file)).filter(|_| !is_old || form == Form::Function);
    [Some(""), hint, (!is_old).then_some("~")].into_iter().flatten()
}

fn attempt(selection: &Selection<'_>, form: Form, name: &str, place: Place, flag: &str) -> (Vec<Edit>, Moves) {
    let (file, range) = (selection.file, selection.range);
    let own_hint = if relies_on_earlier_text(selection) { hint(file) } else { "" };
    let (opening, closing, usage) = match form {
        Form::Variable => (format!("<${name} = {own_hint}"), ">", format!("{flag}<{name}>")),
        Form::Function => (format!("[${name}] {{{own_hint}"), "}", format!("{flag}[{name}]")),
    };
    let mut definition = format!("{opening}{}{closing}", &file.text[range]);
    if place.starts_line {
        let indent = TextRange::new(file.lines().line_range(place.offset).start(), place.offset);
        definition.extend([line_end(&file.text), file.text[indent].trim_start_matches('\u{feff}')]);
    }
    let inserted = TextRange::at(place.offset, TextSize::of(&definition));
    let moves = Moves {
        selection: range,
        inserted,
        value: TextRange::at(place.offset + TextSize::of(&opening), range.len()),
        replacement: TextRange::at(range.start() + inserted.len(), TextSize::of(&usage)),
    };
    let edits = match place.offset == range.start() {
        true => vec![Edit::replace(range, definition + usage.as_str())],
        false => vec![Edit::insert(place.offset, definition), Edit::replace(range, usage)],
    };
    (edits, moves)
}

/// Whether a space in it prints before its first word, which takes a hint once it stands alone.
fn relies_on_earlier_text(selection: &Selection<'_>) -> bool {
    let kinds = selection.items.iter().map(|item| item.kind());
    let mut before_words = kinds.take_while(|&kind| !matches!(kind, K::Text | K::String | K::Escape) && !is_flag(kind));
    !selection.file.dialect.is_old() && before_words.any(|kind| matches!(kind, K::Space | K::MovedSpace))
}

#[cfg(test)]
mod tests {
    use crate::ide::refactor::{Refactoring::*, applied};

    #[track_caller]
    fn check(source: &str, variable: &str, function: &str) {
        let results = [ExtractVariable, ExtractFunction].map(|form| applied(form, source).replace("extracted", "x"));
        assert_eq!(results, [variable, function], "{source}");
    }

    #[test]
    fn the_definition_goes_above_the_line_and_its_comments() {
        check(
            "# Hi.\r\nHello «big world»!",
            "<$x = big world>\r\n# Hi.\r\nHello <x>!",
            "[$x] {big world}\r\n# Hi.\r\nHello `[x]!",
        );
        check(
            "[$f: n] {\n  [upper: «<n>»]\n}",
            "[$f: n] {\n  <$x = <n>>\n  [upper: <x>]\n}",
            "[$f: n] {\n  [$x] {<n>}\n  [upper: [x]]\n}",
        );
    }

    #[test]
    fn white_space_prints_as_before() {
        check("«Hello» you", "<$x = Hello>\n`<x> you", "[$x] {Hello}\n`[x] you");
        check("<%n = 1>\nOh «<n> cats»", "<%n = 1>\n<$x = `<n> cats>\nOh <x>", "<%n = 1>\n[$x] {`<n> cats}\nOh `[x]");
        check("a «[len: b]» c", "<$x = [len: b]>\na ~<x> c", "[$x] {[len: b]}\na [x] c");
    }

    #[test]
    fn a_value_is_computed_as_often_and_in_the_same_order() {
        check("[rep: 3]{«[rand: 1; 6]»}", "[rep: 3]{<$x = [rand: 1; 6]><x>}", "[$x] {[rand: 1; 6]}\n[rep: 3]{[x]}");
        check("{a|b}«{c|d}»", "{a|b}<$x = {c|d}><x>", "[$x] {{c|d}}\n{a|b}[x]");
        check("[cat: «{a|b}»; {c|d}]", "[cat: <$x = {a|b}><x>; {c|d}]", "[$x] {{a|b}}\n[cat: [x]; {c|d}]");
    }

    #[test]
    fn a_function_goes_where_it_can_capture() {
        check("<$a = 1>«<a>»", "<$a = 1><$x = <a>><x>", "<$a = 1>[$x] {<a>}[x]");
        check("[$f: a?]{«<a ? b>»}", "[$f: a?]{<$x = <a ? b>><x>}", "");
        check("<$a = 1>\n[$f]{\n«<a>»}", "<$a = 1>\n[$f]{\n<$x = <a>>\n<x>}", "<$a = 1>\n[$x] {<a>}\n[$f]{\n[x]}");
    }

    #[test]
    fn the_name_is_new() {
        check("extracted «a»", "<$x-2 = a>\nx <x-2>", "[$x-2] {a}\nx `[x-2]");
    }

    #[test]
    fn old_dialects() {
        let dialect = "# rant-lsp: dialect = alpha22\n";
        check(
            &format!("{dialect}a «b» c"),
            &format!("{dialect}<$x = b>\na <x> c"),
            &format!("{dialect}[$x] {{b}}\na '[x] c"),
        );
        check("# rant-lsp: dialect = alpha10\n[$f]{«a[return]»}", "", "");
        for source in ["«[step]»[step]", "[$f: a]{«<a>»}"] {
            assert_eq!(applied(ExtractFunction, &format!("# rant-lsp: dialect = alpha10\n{source}")), "");
        }
    }

    #[test]
    fn not_offered_where_it_would_change_something() {
        let changing = [
            "<$a = 1>{<$a = 2>«<^a>»}",
            "«<$a = 1>b»<a>",
            "[$f]{«a @return b»}",
            "{a|«{b|c}»}",
            "{«a @weight 2»|b}",
            "1 «2 3» [len: a]",
            "[len: a |> cat: «[]»]",
            "[$f]{<^^a>}{<$a = 1>«[f]»}",
            "[num-fmt-system: roman]«a 1»",
            "a «{b»|c}",
            "«a» {",
        ];
        changing.into_iter().for_each(|source| check(source, "", ""));
    }
}
