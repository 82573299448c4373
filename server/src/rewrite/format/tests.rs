use expect_test::expect;
use rant_syntax::Dialect::*;

use super::*;

/// Formats the text between two `§`, or all of it, and checks that a second pass changes nothing.
fn formatted_with(marked: &str, dialect: Dialect, indent: Indent) -> String {
    let run = |text: &str, range| {
        apply(text, &format(text, &parse(text, dialect), dialect, Options { indent }, range).unwrap())
    };
    if let [before, inside, _] = marked.split('§').collect::<Vec<_>>()[..] {
        return run(&marked.replace('§', ""), Some(TextRange::at(TextSize::of(before), TextSize::of(inside))));
    }
    let result = run(marked, None);
    assert_eq!(run(&result, None), result);
    result
}

#[track_caller]
fn becomes(dialect: Dialect, marked: &str, expected: &str) {
    assert_eq!(formatted_with(marked, dialect, Indent::default()), expected);
}

#[track_caller]
fn stays(dialect: Dialect, source: &str) {
    becomes(dialect, source, source);
}

#[test]
fn indents_a_program() {
    let source = "  # Deals a hand.\n[$deal:n;suit?]{   \n<\n$cards=(:\nace;\n# Low ones.\ntwo\n);\n$note=\nnone;\n>\n\n\
        @if <n>@gt 2:{\n[\nshuffled:<cards>\n|>join:\n\\s\n]\n}\n        @else :{\n{ pass\n    | fold\n}\n{\nhit\n|\nstand\n\
        # More to come.\n}\n}\n}\n";
    expect![[r#"
        # Deals a hand.
        [$deal: n; suit?] {
          <
            $cards = (:
              ace;
              # Low ones.
              two
            );
            $note =
              none;
          >

          @if <n> @gt 2: {
            [
              shuffled: <cards>
              |> join:
                \s
            ]
          }
          @else: {
            { pass
            | fold
            }
            {
              hit
              |
              stand
              # More to come.
            }
          }
        }
    "#]]
    .assert_eq(&formatted_with(source, Ranty, Indent::default()));
}

#[test]
fn brackets_opened_on_one_line_make_one_level() {
    becomes(Rant, "[cat: (: {\na\n})]", "[cat: (: {\n  a\n})]");
    becomes(Rant, "[$f:\na] {\n<a>\n}", "[$f:\n  a] {\n  <a>\n}");
}

#[test]
fn spaces_accessors() {
    becomes(Ranty, "< $ a=1 ;%b ?=2;a+=<a>*<b> >", "<$a = 1; %b ?= 2; a += <a> * <b>>");
    becomes(Rant, "< ^ a / - 1 / ( <i> ) .. 4?x><a ? ><a=>", "<^a/-1/(<i>)..4 ? x><a?><a = >");
    becomes(Ranty, "< @rep=3 >< @text  $t=x >", "<@rep = 3><@text $t = x>");
}

#[test]
fn spaces_calls_functions_and_collections() {
    becomes(Rant, "[ f :a ;;b|>g:c>$x ]", "[f: a; ; b |> g: c > $x]");
    becomes(Rant, "[f:* <a>;**  (1;2);*n*<b>;* word]", "[f: *<a>; **(1; 2); *n* <b>; * word]");
    becomes(Rant, "[f: 1 |> g:** * <a>;** [];**word]", "[f: 1 |> g: ***<a>; **[]; **word]");
    becomes(Rant, "[ $ f:a;b?1;c * ]@text{ x }[ ? :a ]{<a>}", "[$f: a; b ? 1; c*] @text { x }[?: a] {<a>}");
    becomes(Rant, "( :1;2 ; )( :: k=v;\"a b\"=( 1; );<k> )( : )", "(: 1; 2;)(:: k = v; \"a b\" = (1;); <k>)(:)");
    becomes(Ranty, "@require  k :\"kit\" @rep  3 :{a}", "@require k: \"kit\" @rep 3: {a}");
}

#[test]
fn spaces_the_old_dialects() {
    becomes(Alpha22, "<$m=@ ( k=( 1;2 ) )>< m / { k } / 0 : 1 >", "<$m = @(k = (1; 2))><m/{k}/0:1>");
    becomes(Alpha22, "[ ! <f> :x|>g:[?:a]<a>]", "[!<f>: x |> g: [?: a] <a>]");
    becomes(Alpha10, "[$f:a;b ?]{\n[ add:<a>;1 ]\n}", "[$f: a; b?] {\n  [add: <a>; 1]\n}");
    stays(Alpha22, "[?] one \n  two");
}

#[test]
fn leaves_prose() {
    stays(Rant, "Well ,  then ; a ( sort of ) { tale |story  } : Fish&chips  # and so\non");
    becomes(Rant, "[cat:two  words;either/or;( an aside )]", "[cat: two  words; either/or; ( an aside )]");
    stays(Rant, "{\n  \"one  \n      two\"\n\u{a0}x\n}");
}

#[test]
fn leaves_white_space_that_prints() {
    stays(Rant, "{\n  one  \n      two\n}");
    stays(Rant, "one  \n     [f]two");
    stays(Rant, "[cat: a - ]");
    stays(Rant, "[cat: a\\ ; \\U(41) ]");
    becomes(Rant, "{\none \ntwo  \n}", "{\n  one\n  two\n}");
}

#[test]
fn indents_after_a_comment_only_where_that_prints_nothing() {
    becomes(Rant, "{\n# a\none\n# b\ntwo\n}", "{\n  # a\n  one\n  # b\ntwo\n}");
    becomes(Rant, "{\none\n# a\n[f]\n# b\n[f]\ntwo\n}", "{\n  one\n  # a\n[f]\n  # b\n[f]\n  two\n}");
    becomes(Rant, "{\n[f]\n# a\n[f]\n# b\none\n}", "{\n  [f]\n  # a\n  [f]\n  # b\n  one\n}");
    becomes(Rant, "{\r\none\r\n# b\r\ntwo\r\n}", "{\r\n  one\r\n  # b\r\n  two\r\n}");
}

#[test]
fn leaves_white_space_that_the_grammar_minds() {
    stays(Rant, "{\n  `# a\n[f]\n}");
    stays(Rant, "[cat: 1~+ 2]");
    stays(Ranty, "@rep 2: @ \n {a}");
}

#[test]
fn comments_move_whole() {
    becomes(Rant, "{\n##\n  a\n\n##\n# b\n#\n# c\n}", "{\n  ##\n    a\n\n  ##\n  # b\n  #\n  # c\n}");
    becomes(Rant, "    ## a\nb ##", "## a\nb ##");
}

#[test]
fn keeps_each_line_end_and_takes_any_indent() {
    assert_eq!(formatted_with("{ \r\n  {\ra \n} \r\n}", Rant, Indent::Tab), "{\r\n\t{\r\t\ta\n\t}\r\n}");
    assert_eq!(formatted_with("{\n\ta\n}", Rant, Indent::Spaces(4)), "{\n    a\n}");
}

#[test]
fn a_range_changes_only_its_lines() {
    becomes(Rant, "{\n[f:1]\n[f§:2]\n[f:3]\n§[f:4]\n}", "{\n[f:1]\n  [f: 2]\n  [f: 3]\n[f:4]\n}");
    becomes(Rant, "[f:1]\n§§[f:2]\n[f:3]", "[f:1]\n[f: 2]\n[f:3]");
    becomes(Rant, "{\none \n§two§\n}", "{\none\n  two\n}");
}

#[test]
fn edits_are_minimal() {
    let source = "{\n [f:a   ]\n}";
    let edits = format(source, &parse(source, Rant), Rant, Options::default(), None).unwrap();
    let changes: Vec<_> = edits.iter().map(|edit| (&source[edit.range], edit.text.as_str())).collect();
    assert_eq!(changes, [("", " "), ("", " "), ("   ", "")]);
}

#[test]
fn refuses_errors_and_any_change_of_reading() {
    let refusal = |text, dialect| format(text, &parse(text, dialect), dialect, Options::default(), None).unwrap_err();
    assert!(refusal("[f:a] {b", Rant).to_string().starts_with("not formatted because of error R0006: "));
    assert_eq!(refusal("{[?] a# b\nc}", Alpha22), Refusal::WouldChange(10.into()));
}
