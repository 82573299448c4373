//! In each program, `‸` stands in a name, and `«»` around the definitions that it may reach.

use super::{Known, Reference, Target, library::Type};
use crate::ide::fixture::Fixture;

fn at_cursor(fixture: &Fixture) -> &Reference {
    fixture.file.reference_at(fixture.cursor).expect("the cursor is on a reference")
}

/// Returns the kind of target.
#[track_caller]
fn reaches(source: &str) -> &'static str {
    let fixture = Fixture::new(source);
    let reference = at_cursor(&fixture);
    let reached = reference.reached().map(|reached| fixture.file.def(reached));
    fixture.expect_ranges(reached.map(|def| (def.file.key.clone(), def.range)));
    match reference.target {
        Target::Defined(_) => "defined",
        Target::Library(_) => "library",
        Target::Host => "host",
        Target::Caller => "caller",
        Target::Unknown => "unknown",
        Target::Early(_) => "early",
        Target::Missing => "missing",
    }
}

#[track_caller]
fn all_are(expected: &str, sources: &[&str]) {
    for source in sources {
        assert_eq!(reaches(source), expected, "{source}");
    }
}

fn sure_type(source: &str) -> Option<Type> {
    let fixture = Fixture::new(source);
    fixture.file.known(at_cursor(&fixture).value).sure().map(Known::kind)
}

#[test]
fn a_call_passes_over_what_is_no_function() {
    all_are("defined", &["<$«len» ?= <‸len>><len>"]);
    all_are("library", &["<$rep = x>[‸rep: 2]{a}", "<$len = [len: abc]>[‸len: x]"]);
    all_are("defined", &["[$«f»]{a}{<$f = 1>[‸f]}", "<$«f»>[$«f»]{[‸f]}", "<$«n» = 1>[‸n]"]);
}

#[test]
fn a_function_cannot_capture_what_comes_later() {
    let sources = [
        "[$«down»]{[‸down]}",
        "[$f]{[‸g]}[$«g»]{x}",
        "[$f]{[‸g]}[$/«g»]{x}",
        "[$f]{<$/«x» = 1><‸x>}",
        "[$f: «a»; b ? <‸a>]{<b>}",
        "[$f]{[cat: x > $«a»]<‸a>}",
        "[$make]{<$«x» = 1>[?]{[?]{<‸x>}}}",
        "<%«x» = 1><%m = (::)>[$m/f]{[?]{<‸x>}}<m>",
    ];
    all_are("early", &sources);
    all_are("defined", &["[$f]{[/‸g]}[$/«g»]{x}", "<%«x» = 1>[$f]{[?]{<‸x>}}[f]", "[$f]{[?]{<‸x>}}<$«x» = 1>[f]"]);
}

#[test]
fn carets_that_leave_a_function_depend_on_the_caller() {
    all_are("caller", &["<$«x» = 1>[$f]{<^‸x>}[f]{<$«x» = 2>[f]}", "<$«x» = 1>[$f]{<^‸x>}", "[$f]{<^‸x>}"]);
    all_are("defined", &["<$«x» = 1>[$f]{<x>{<$x = 2><^‸x>}}{<$x = 3>[f]}", "[$f: «x»?]{<‸x ? d>}<$«x» = 1>[f]"]);
}

#[test]
fn a_descoped_definition_may_not_have_been_made() {
    let sources = [
        "<$a = 1>{<$^«a» = 2>}<‸a>",
        "<$«a» = 1>{<$^«a» = 2>|b}<‸a>",
        "<$«a» = 1>[rep: 2]{<‸a><$^«a» = 2>}",
        "[$f]{<$^«a» = 2>}[f]<‸a>",
    ];
    all_are("defined", &sources);
    all_are("missing", &["{{<$^a = 1>}}<‸a>"]);
    all_are("missing", &["<‸a><$/«a» = 1>"]);
}

#[test]
fn unseen_code_may_define_anything() {
    all_are("missing", &["<‸x>@require \"absent\""]);
    assert_eq!(sure_type("<$t = (1; 2)>@require \"absent\"<‸t>"), Some(Type::Tuple));
    all_are("unknown", &["[require: {a|b}]<‸x>", "@require \"absent\"\n<‸x>", "{<$x = 1>}<‸x>[oops"]);
}

#[test]
fn modules_and_hosts_define_names() {
    let sources = [
        "@require \"sub/«kit»\"\n<‸kit>",
        "[require: «kit»]<‸kit>",
        "@require \"kit\"\n<‸g>\n--- kit.ranty\n@require \"base\"\n--- base.ranty\n<$/«g» = 1>",
        "@require \"kit\"\n<‸near>\n--- kit.ranty\n<$^«near» = 1>",
        "[‸mood]\n--- rant-lsp.toml\nhost.prelude = 'host.ranty'\n--- host.ranty\n[$/«mood»]{calm}",
    ];
    all_are("defined", &sources);
    all_are("host", &["<‸player>\n--- rant-lsp.toml\nhost.globals = ['player']"]);
}

#[test]
fn keys_are_known_however_they_are_made() {
    let sources = [
        "<%m = (:: a = (:: «b» = 1))><%alias = <m/a>><alias/‸b>",
        "<%m = (::)>[$m/f]{<m/sub/«x» = 1>}<m/sub = (::)><m/sub/‸x>",
        "<$v = 1><%m = (:: <«v»>)><m/‸v>",
        "<%m = (:: «\"key\"» = 1)><m/‸key = 2>",
        "[$new]{<$self = (::)>[$self/«go»]{x}<self>}<$o = [new]>[o/‸go]",
        "[$show: m]{<m/‸a>}[show: (:: «a» = 1)]",
        "<%p = (:: «a» = 1)><%m = (::)>[set-proto: <m>; <p>]<m/‸a>",
        "<%p = (:: a = 1)><%m = (::)>[set-proto: <m>; <p>]<m/a = 2><%n = (:: «a» = 3)><n/‸a>",
        "@require \"kit\"\n<kit/base/deep/‸x>\n--- kit.ranty\n@require \"base\"\n(:: <base>)\n--- base.ranty\n(:: deep = (:: «x» = 1))",
        "@require \"kit\"\n@require \"more\"\n<kit/‸x>\n--- kit.ranty\n(::)\n--- more.ranty\n@require \"kit\"\n<kit/«x» = 1>",
    ];
    all_are("defined", &sources);
}

#[test]
fn a_key_is_missing_only_from_a_map_that_is_fully_known() {
    let sources = [
        "<%m = (:: a = 1)>[len: <m>]<m/‸b>",
        "<%p = (::)><%m = (::)>[set-proto: <m>; <p>]<m/b = 1><p/‸b>",
        "--- main.rant\n<%p = (:: b = 1)><%m = (::)>[set-proto: <m>; <p>]<m/‸b>",
        "@require \"kit\"\n<kit/‸b>\n--- kit.ranty\n<%m = (::)>\n[$m/f]{x}\n[seed: 1 > $s]\n<m>\n",
    ];
    all_are("missing", &sources);
    let sources = [
        "<%m = (::)><m/({a|b}) = 1><m/‸b>",
        "<%m = (:: in = (::))><%l = (: <m>)><m/in/‸b>",
        "<$m = (::)>{<m = (:: b = 1)>|x}<m/‸b>",
        "<%m = (::)>[$f]{<^m/b = 1>}[f]<m/‸c>",
        "<%m = (::)>[set-proto: <m>; <host>]<m/‸b>",
        "<%m = (::)>[$f: m?]{<$n = <m ? 1>><n/b = 1>}[f]<m/‸b>",
        "<%m = (::)>[cat: <m> > $n]<n/b = 1><m/‸b>",
        "<%m = (::)><$n = <m ? 1>><n/b = 1><m/‸b>",
        "@require \"kit\"\n<kit/‸b>\n--- kit.ranty\n@require \"main\"\n(::)",
    ];
    all_are("unknown", &sources);
}

#[test]
fn a_value_is_sure_only_if_every_assignment_agrees() {
    assert_eq!(sure_type("<$t = (1; 2)><‸t>"), Some(Type::Tuple));
    assert_eq!(sure_type("<$n = 1><n = 2><‸n>"), Some(Type::Int));
    assert_eq!(sure_type("<$s = {a|b c}><$t = <s>><‸t>"), Some(Type::Text));
    assert_eq!(sure_type("<$n = 1><‸n><n = two>"), None);
    assert_eq!(sure_type("<$n = 1>[$f]{<^n = two>}<‸n>"), None);
    assert_eq!(sure_type("[$f: n]{<‸n>}[f: 1]"), None);
}

#[test]
fn long_chains_stay_within_the_stack() {
    let aliases: String = (0..20_000).map(|index| format!("<$name-{} = <name-{index}>>", index + 1)).collect();
    assert_eq!(sure_type(&format!("<$name-0 = 1>{aliases}<‸name-20000>")), Some(Type::Int));
    assert_eq!(reaches(&format!("<$a = 1><{}‸a>", "^".repeat(360))), "missing");
    assert_eq!(reaches(&format!("<%m = (::)><m/m = <m>><m{}/‸x>", "/m".repeat(5000))), "unknown");
}
