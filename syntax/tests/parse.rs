use expect_test::{Expect, expect};
use rant_syntax::{Dialect, MAX_DEPTH, Problem, parse};

fn tree(source: &str, dialect: Dialect, expected: Expect) {
    let parsed = parse(source, dialect);
    assert!(!parsed.has_errors(), "{:?}", parsed.findings());
    expected.assert_eq(&format!("{:?}", parsed.root().nodes().next().unwrap()));
}

fn errors(source: &str, dialect: Dialect) -> Vec<(&'static str, &str)> {
    let parsed = parse(source, dialect);
    let errors = parsed.findings().iter().filter(|finding| finding.problem.is_error());
    errors.map(|finding| (finding.problem.code(), &source[finding.range])).collect()
}

/// `‹` stands before the opener, and `›` where its closer is missing.
fn unclosed(marked: &str) {
    let opener = marked.find('‹').unwrap();
    let closer = marked.replace('‹', "").find('›').unwrap();
    let source = marked.replace(['‹', '›'], "") + "\n<%last = 1><last = 2>";
    let parsed = parse(&source, Dialect::Ranty);
    let [first, rest] = parsed.findings() else { panic!("{marked}: {:#?}", parsed.findings()) };
    let Problem::Unclosed { insert_at, .. } = first.problem else { panic!("{marked}: {first:?}") };
    assert_eq!((first.range.start().into(), insert_at.into()), (opener, closer), "{marked}");
    assert_eq!(rest.problem.code(), "R0100", "{marked}");
}

#[test]
fn space_is_printed_dropped_or_moved() {
    tree(
        "Hi [f] you {<a>} all",
        Dialect::Ranty,
        expect![[
            r#"Sequence(Text"Hi" Whitespace" " Call([ CallStep(Path(Name"f")) ]) Space" " Text"you" Whitespace" " Block({ BlockElement(Sequence(Accessor(< Getter(Path(Name"a")) >))) }) Whitespace" " Text"all")"#
        ]],
    );
    tree(
        "Hi [f]!",
        Dialect::Ranty,
        expect![[r#"Sequence(Text"Hi" Whitespace" " Call([ CallStep(Path(Name"f")) ]) MovedSpace"" Text"!")"#]],
    );
}

#[test]
fn operators_nest_by_precedence_and_chain_flat() {
    tree(
        "1+2 * 3+4",
        Dialect::Ranty,
        expect![[
            r#"Sequence(Operation(Sequence(Integer"1") + Sequence(Operation(Sequence(Integer"2" Whitespace" ") * Sequence(Whitespace" " Integer"3"))) + Sequence(Integer"4")))"#
        ]],
    );
}

#[test]
fn a_text_variable_turns_minus_into_a_sign() {
    tree(
        "<$n><n> - 1",
        Dialect::Rant,
        expect![[
            r#"Sequence(Operation(Sequence(Accessor(< Definition($ Path(Name"n")) >) Accessor(< Getter(Path(Name"n")) >) Whitespace" ") - Sequence(Whitespace" " Integer"1")))"#
        ]],
    );
    tree(
        "<@text $n><n> - 1",
        Dialect::Rant,
        expect![[
            r#"Sequence(Accessor(< Definition(@text Whitespace" " $ Path(Name"n")) >) Accessor(< Getter(Path(Name"n")) >) Space" " NegativeNumber(- Whitespace" " Integer"1"))"#
        ]],
    );
}

#[test]
fn calls_and_paths() {
    tree(
        "[^f/0:*(1;) |>g:>$x]",
        Dialect::Ranty,
        expect![[
            r#"Sequence(Call([ CallStep(Path(^ Name"f" / Index(Integer"0")) : Argument(* Sequence(Tuple(( Sequence(Integer"1") ; Sequence() )) Whitespace" "))) |> CallStep(Path(Name"g") : Argument(Sequence())) AssignmentPipe(> $ Path(Name"x")) ]))"#
        ]],
    );
}

#[test]
fn old_dialects() {
    tree(
        "<!(k1;~)/0:>'[f]",
        Dialect::Alpha22,
        expect![[
            r#"Sequence(Accessor(< Getter(Path(DynamicKey(! Sequence(List(( Sequence(Text"k1") ; Sequence(Nothing"~") )))) / Slice(Index(Integer"0") :))) >) Hint"'" Call([ CallStep(Path(Name"f")) ]))"#
        ]],
    );
    tree(
        "@({k}=true)_*{<>}",
        Dialect::Alpha10,
        expect![[
            r#"Sequence(Map(@ ( MapEntry(DynamicKey({ Sequence(Text"k") }) = Sequence(true)) )) Sink"_" DeferredBlock(* Block({ BlockElement(Sequence(Nothing"<>")) })))"#
        ]],
    );
}

#[test]
fn a_missing_closer_is_one_error_at_its_place() {
    unclosed("Hello ‹<name›, how are <you>?");
    unclosed("‹<$a = 1›\n<$b = 2>\n<a><b>");
    unclosed("‹<$a = 1› <$b = 2>");
    unclosed("<$a = ‹<b› + 1>");
    unclosed("[cat: ‹<a›; b]");
    unclosed("<$a = ‹[len: abc›>");
    unclosed("{a|‹[upper: b›}");
    unclosed("‹[rep: 3›\n{a|b}");
    unclosed("‹[$f: a› {<a>}");
    unclosed("‹{a|b›\n{c|d}");
    unclosed("[$f] {\n  ‹{a|b›\n}\n[f]");
    unclosed("[$f] {\n  @if 1: ‹{\n    a›\n  b\n}\n[f]");
    unclosed("[$f] ‹{\n  {\n    a\n  }›\n[$g] {\n  b\n}");
    unclosed("{\nash|\nelm\n}\n‹{oak|yew›");
    unclosed("<$l = ‹(: 1; 2›>");
}

#[test]
fn a_missing_closer_carries_the_engines_first_code() {
    assert_eq!(errors("{a", Dialect::Ranty), [("R0006", "{")]);
    assert_eq!(errors("{<$a = 1}", Dialect::Ranty), [("R0000", "<")]);
}

#[test]
fn errors_sit_on_tight_ranges() {
    let found = |source| errors(source, Dialect::Ranty);
    assert_eq!(found("<$k1 = 2>"), [("R0000", "k1")]);
    assert_eq!(found("a } b \\# c"), [("R0000", "}"), ("R0004", "\\#")]);
    assert_eq!(found("say \"no <%c><c = 1>"), [("R0010", "\""), ("R0100", "c")]);
    assert_eq!(found("{ {a @weight 2|b} @weight 1 | c }"), [("R0041", "@weight")]);
    assert_eq!(found("{@step} Name: {a|b}"), [("R0206", "@step")]);
    assert_eq!(errors("<$a ?= 1>", Dialect::Rant), [("R0000", "?")]);
    assert_eq!(errors("<%c = (1)><c/0 = 2>", Dialect::Alpha22), [("R0100", "c")]);
}

#[test]
fn depth_is_bounded_and_long_chains_are_not_deep() {
    let nest = |levels| "{".repeat(levels) + &"}".repeat(levels);
    assert_eq!(errors(&nest(MAX_DEPTH), Dialect::Ranty), []);
    assert_eq!(errors(&nest(100_000), Dialect::Ranty), [("too-deep", "{")]);
    assert_eq!(errors(&"@not ".repeat(50_000), Dialect::Ranty), [("too-deep", "@not")]);
    assert_eq!(errors(&vec!["1"; 200_000].join(" + "), Dialect::Ranty), []);
    assert_eq!(errors(&"{@step}".repeat(50_000), Dialect::Ranty), []);
}
