use super::*;
use crate::{ide::fixture::Fixture, text::apply};

/// Each `«old»` becomes `new`; `«old→text»` becomes `text`. Nothing else changes.
#[track_caller]
fn check(source: &str, new_name: &str) {
    let version = |is_after: bool| {
        let mut pieces = source.split(['«', '»']).enumerate().map(|(index, piece)| match (index % 2, is_after) {
            (0, _) => piece,
            (_, false) => piece.split('→').next().unwrap(),
            (_, true) => piece.split_once('→').map_or(new_name, |(_, text)| text),
        });
        Fixture::new(&pieces.by_ref().collect::<String>())
    };
    let (before, after) = (version(false), version(true));
    let edits = rename(&before.workspace, &before.file, before.cursor, new_name).unwrap();
    let edited = |file: &Arc<File>| apply(&file.text, edits.get(&file.key).map_or(&[], Vec::as_slice));
    let expected: Vec<_> = after.workspace.files().iter().map(|file| file.text.to_string()).collect();
    assert_eq!(before.workspace.files().iter().map(edited).collect::<Vec<_>>(), expected);
}

#[track_caller]
fn refuses(source: &str, new_name: &str, reason: &str) {
    let fixture = Fixture::new(source);
    let refusal = rename(&fixture.workspace, &fixture.file, fixture.cursor, new_name).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

#[test]
fn only_one_variable_changes() {
    check("<$«‸a» = 1>{<$a = <«a»>><a><^«a»>}<«a» += 1> a", "count");
    check("[$f: «w‸ho»]{<«who»>}[$g: who]{<who>}", "guest");
    check("[$f: «w‸ho»]{<«who»>}[$g: guest]{<guest>}", "guest");
    check("[rep: 2]{@edit «s‸um»: <«sum»>x}", "total");
    check("<$«r‸ep» = 2>[rep: <«rep»>]{x}", "times");
    check("<%a = 1><%«‸a» = 2><«a»>", "b");
}

#[test]
fn all_that_one_use_may_reach_changes_together() {
    check("<$«f»>[$«‸f»]{{x|[«f»]}}[«f»]", "again");
    check("<$«a» = 0>{<$^«‸a» = 1>|x}<«a»>", "b");
    check("[$f]{<^«x»>}{<$«‸x» = 1>[f]}{<$«x» = 2>[f]}{<$x = 3><x>}", "y");
    check("[$f]{[?]{<«x»>}}[$«‸x»]{}<$«x» = [f]>[f]", "y");
    check("[$f]{<^«x»>}{<$«‸x» = 1>[try: <f>]}", "y");
}

#[test]
fn a_shorthand_keeps_its_other_half() {
    check("<$«‸a» = 1><$m = (:: «<a>→a = <b>»)><m/a>", "b");
    check("<$a = 1><$m = (:: «<a>→b = <a>»)><m/«‸a»>", "b");
    check("<$«a» = 1; $c = 2><$m = (:: «<‸a>→a = <b>;» <c>)><m/a>", "b");
}

#[test]
fn a_quoted_key_keeps_its_quotes() {
    check("<$m = (:: \"«k‸ey»\" = 1)><m/«key»>", "door");
    check("<$m = (:: \"«two w‸ords»\" = 1)>", "one");
}

#[test]
fn a_module_gets_an_alias() {
    let kit = "\n--- lib/kit.ranty\n(:: a = 1)";
    check(&format!("@require «→tools: »\"lib/kit\" <«k‸it»/a>{kit}"), "tools");
    check(&format!("@require«→ tools: »\"lib/k‸it\" <«kit»/a>{kit}"), "tools");
    check(&format!("@require «‸k»: \"lib/kit\" <«k»/a>{kit}"), "tools");
    check(&format!("«[require: \"lib/kit\"]→@require tools: \"lib/kit\"»\n<«k‸it»/a>{kit}"), "tools");
    check("@require «→gen: »\"absent\" <«abs‸ent»/a>", "gen");
    refuses("[require: kit]<k‸it>\n--- rant-lsp.toml\ndialect = 'alpha10'\n--- kit.rant\n", "tools", "Rename the file");
}

#[test]
fn a_modules_function_changes_in_every_file() {
    check(
        "@require \"kit\" [kit/«h‸i»: Ada]\n--- kit.ranty\n<%m = (::)>[$m/«hi»: who]{<who>}[$m/all]{[m/«hi»: all]}<m>\n\
         --- other.ranty\n@require k: \"kit\" [k/«hi»: Bo][$hi]{}[hi]",
        "greet",
    );
    check("<%m = (::)>[$m/«h‸i»]{}<m>", "greet");
    check("@require \"kit\" <kit/«m‸ood» = 1>\n--- kit.ranty\n<%m = (::)>[$m/f]{<m/«mood»>}<m>", "temper");
}

#[test]
fn a_modules_own_names_stay_in_it() {
    let main = "@require \"kit\" <$m = 1; $who = 2; $f = [?]{}>[kit/hi: <f>; <who>]\n--- kit.ranty\n";
    check(&format!("{main}<%«‸m» = (::)>[$«m»/hi: f; who?]{{[f]<who ? x><«m»/hi>}}<«m»>"), "module");
    check(&format!("{main}<%m = (::)>[$m/hi: f; «w‸ho»?]{{[f]<«who» ? x>}}<m>"), "guest");
    check(&format!("{main}<%m = (::)>[$m/hi: «‸f»; who?]{{[«f»]}}<m>"), "action");
}

#[test]
fn names_that_files_share_through_scopes_and_globals() {
    check(
        "<$«w‸ho» = Ada>@require \"kit\"\n--- kit.ranty\n<«who»>\n--- b.ranty\n<$«who» = Bo>@require \"kit\"",
        "guest",
    );
    check(
        "@require \"aa\" @require \"bb\"\n--- aa.ranty\n<$/«‸g» = 1>\n--- bb.ranty\n<«g»>\n--- cc.ranty\n<$/g><g>",
        "h",
    );
    check("@require \"kit\" <$«‸m» = (::)>[kit/f]\n--- kit.ranty\n(:: f = [?]{[$«m»/g]{}})", "table");
    check("@require \"kit\" [kit/f]<«x»>\n--- kit.ranty\n(:: f = [?]{<$^«‸x» = 1>})", "y");
}

#[test]
fn half_typed_code_and_old_dialects() {
    check("<$«‸name» = Ada>{<«name»>|[upper: <«name»", "who");
    check("<$m = @(«k‸ey» = 1)><m/«key»>\n--- rant-lsp.toml\ndialect = 'alpha22'", "door");
    check("[$«‸f»: a]{<a>}[«f»: 1]\n--- rant-lsp.toml\ndialect = 'alpha10'", "show");
    check("@require \"absent\" <$«‸a» = 1><«a»>", "b");
}

#[test]
fn the_new_name_must_be_a_name() {
    ["", "k1", "12", "a b", "a/b", "<a>"].into_iter().for_each(|name| refuses("<$‸a = 1><a>", name, "not a name"));
}

#[test]
fn nothing_is_captured() {
    refuses("<$‸a = 1>{<$b = 2><a>}", "b", "`a` on line 1 of main.ranty would reach the `b`");
    refuses("<$b = 1>{<$‸a = 2>\n<b>}", "b", "`b` on line 2 of main.ranty would reach the `b`");
    refuses("<$‸a = 1><b ? none>", "b", "would reach");
    refuses("<$‸a = 1><a><$b = 2><b>", "b", "defined twice");
    refuses("<$b = 1><$a = 2><%‸a = 3><a>", "b", "defined twice");
    refuses("<%b = 1>[$f]{<b><$‸a = 2>}", "b", "defined twice");
    refuses("[$f: b]{<$late ?= <$‸a = 1>><late>}", "b", "`b`");
    refuses("[$f: ‸a; b]{}", "b", "defined twice");
    refuses("[$f: b?]{<b ? none>}<$‸a = 1>[f]", "b", "would reach");
    refuses("<$m = (:: ‸a = 1; b = 2)><m/a>", "b", "already has a key");
    refuses("<$m = (:: ‸a = 1)><m/b ? none>", "b", "would reach");
    refuses("<$‸a = 1>@require \"kit\"\n--- kit.ranty\n<b ? none>", "b", "could capture");
    refuses("@require \"kit\" <$b = 1>[kit/f]\n--- kit.ranty\n(:: f = [?: ‸a?]{<a ? none>})", "b", "confused");
}

#[test]
fn the_library_and_the_host_keep_their_names() {
    let host = "\n--- rant-lsp.toml\nhost = { globals = ['hp'], prelude = 'host.ranty' }\n--- host.ranty\n<$/mp = 1>";
    refuses("[l‸en: a]", "size", "standard library");
    refuses("<$‸a = 1>", "len", "standard library");
    refuses("[$f: r‸ep]{[rep: <rep>]{x}}[f: 2]", "times", "standard library");
    refuses("[$f: m‸ax?]{<max ? 9>}[f]", "most", "standard library");
    for (source, new_name) in [("<h‸p>", "life"), ("<m‸p>", "mana"), ("<$‸a>", "hp"), ("<$‸a>", "mp"), ("<$/h‸p>", "a")]
    {
        refuses(&format!("{source}{host}"), new_name, "the host");
    }
    check("<$m = (:: «‸a» = 1)><m/«a»>", "len");
}

#[test]
fn a_key_whose_spelling_may_show_stays() {
    for shown in
        ["[keys: <m>]", "<m/({a|b})>", "It is <m>", "<m>", "[$get: it]{<it/a>}[get: <m>]", "[$f: m?]{<m ? none>!}[f]"]
    {
        refuses(&format!("<$m = (:: ‸a = 1)>{shown}"), "c", "spelling");
    }
    refuses("@require \"kit\" [keys: <kit>]\n--- kit.ranty\n(:: ‸a = 1)", "c", "main.ranty prints");
}

#[test]
fn computed_names_and_paths_are_not_guessed() {
    refuses("<$‸a = 1><{a}>\n--- rant-lsp.toml\ndialect = 'alpha22'", "b", "computes the name");
    refuses("<$‸a = 1>[require: {kit|kit}]\n--- kit.ranty\n<a>", "b", "cannot be followed");
    refuses("[require: {kit|kit}]<kit/a>\n--- kit.ranty\n(:: ‸a = [?]{})", "b", "cannot be followed");
    refuses("<abs‸ent>", "b", "No definition");
}

#[test]
fn preparing_gives_the_name_or_the_reason() {
    let prepared = |source| {
        let fixture = Fixture::new(source);
        let range = prepare(&fixture.workspace, &fixture.file, fixture.cursor)?;
        Ok::<_, Refusal>(range.map(|range| fixture.file.text[range].to_owned()))
    };
    assert_eq!(prepared("<$m = (:: \"k‸ey\" = 1)>"), Ok(Some("key".into())));
    assert_eq!(prepared("pro‸se"), Ok(None));
    assert_eq!(prepared("[l‸en: a]"), Err("`len` belongs to the standard library.".into()));
}
