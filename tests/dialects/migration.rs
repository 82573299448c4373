use expect_test::expect;
use rant_lsp::rewrite::migrate::migrate;
use rant_syntax::{
    Dialect::{self, *},
    parse,
};

use super::cases::*;
use crate::engines::{hold, judge, programs};

#[test]
fn migrated_programs_print_the_same() {
    for (from, cases) in [(Alpha22, ALPHA22_KEPT), (Alpha10, ALPHA10_KEPT)] {
        for (&(source, output), to) in cases.iter().flat_map(|case| [(case, Rant), (case, Ranty)]) {
            let migration = migrate(source, from, to);
            assert_eq!(judge::run(&migration.text, to, 1).as_deref(), Ok(output), "{source} as {migration:?}");
            assert_eq!(migration.losses, [], "{source}");
        }
    }
}

#[test]
fn a_change_of_meaning_is_listed() {
    for (from, cases) in [(Alpha22, ALPHA22_CHANGED), (Alpha10, ALPHA10_CHANGED)] {
        for (source, output) in cases {
            let migration = migrate(source, from, Rant);
            assert_ne!(judge::run(&migration.text, Rant, 1).as_deref(), Ok(*output), "{source} belongs to the kept");
            assert_ne!(migration.losses, [], "{source}");
        }
    }
}

#[test]
fn comments_and_layout_stay() {
    let source = "# rant-lsp: dialect=alpha22\r\n<$loot = @(\r\n  coins = (1; 2); # few\r\n  gem = ~\r\n)>\r\n\
        [$count: v2] {\r\n  <v2> coins \\& '[string: <loot/coins/{0}>] more\r\n}\r\n_[count: 1]\r\n[rep: 2] {[step]}\r\n";
    expect![[r##"
        # rant-lsp: dialect=rant
        <$loot = (::
          coins = (: 1; 2); # few
          gem = <>
        )>
        [$count: v-2] {
          `<v-2> coins "&" `[to-string: <loot/coins/(0)>] more
        }
        ""[count: 1 |> tap]
        [rep: 2] {[step]}
    "##]]
    .assert_eq(&migrate(source, Alpha22, Rant).text.replace('\n', "").replace('\r', "\n"));
}

#[test]
fn nested_blocks_keep_their_odds() {
    let to_ranty = |source| migrate(source, Rant, Ranty).text;
    assert_eq!(to_ranty("{a|{b|c|d}}"), "{a|@{b|c|d}}");
    assert_eq!(to_ranty("{ {a @weight 2|b} @weight 1 | c }"), "{ @{a @weight 2|b} @weight 1 | c }");
    assert_eq!(to_ranty("{[rep: 2]{a|b}|c}"), "{([rep: 2]{a|b})|c}");
    assert_eq!(to_ranty("so {[rep: 2]{a|b};|1} on"), "so {`([rep: 2]{a|b}[cat: \";\"])|1} on");
    assert_eq!(to_ranty("<x ?= y>"), "<x ? = y>");
}

#[test]
fn what_cannot_be_migrated_stays_as_it_is() {
    for (source, from, to) in [("{a", Alpha22, Rant), ("a", Ranty, Rant), ("a", Alpha10, Alpha22)] {
        let migration = migrate(source, from, to);
        assert_eq!((migration.text.as_str(), migration.dialect, migration.losses.len()), (source, from, 1));
    }
}

/// The two engines draw the same numbers, so equal outputs on equal seeds mean equal odds.
fn prints_the_same_in_ranty(source: &str) -> Option<Result<(), String>> {
    let outputs =
        |source, dialect: Dialect| (1..5).map(|seed| judge::run(source, dialect, seed).ok()).collect::<Vec<_>>();
    let before = outputs(source, Rant);
    let migration = migrate(source, Rant, Ranty);
    let is_comparable =
        !parse(source, Rant).has_errors() && before.iter().flatten().all(|output| !output.contains("[function"));
    let is_excused = migration.losses.iter().any(|loss| loss.reason.contains("`@edit`"));
    (is_comparable && !is_excused).then(|| match outputs(&migration.text, Ranty) {
        after if after == before && migration.losses.is_empty() => Ok(()),
        after => Err(format!("{source:?} printed {before:?}; {migration:?} prints {after:?}")),
    })
}

fn nested_blocks(rng: &mut fastrand::Rng, depth: u32) -> String {
    let item = |rng: &mut fastrand::Rng| {
        if depth == 0 || rng.bool() {
            let words = ["oak", "7", "[step]", ";", ":", "\"x\"", "<$^v = 1>", "<v ? 0>", "(: 1)", "[twice]"];
            return rng.choice(words).unwrap().to_owned();
        }
        let lead =
            rng.choice(["", "", "", "`", "~", "@", "[rep: 2]", "[sel: reverse]", "[if: [maybe]]", "@if 1: "]).unwrap();
        let element =
            |rng: &mut fastrand::Rng| nested_blocks(rng, depth - 1) + rng.choice(["", "", " @weight 3"]).unwrap();
        format!("{lead}{{{}}}", (0..rng.u8(1..4)).map(|_| element(rng)).collect::<Vec<_>>().join("|"))
    };
    (0..rng.u8(1..4)).map(|_| item(rng) + rng.choice(["", " "]).unwrap()).collect()
}

#[test]
fn rant_to_ranty_keeps_the_outputs_of_nested_blocks() {
    hold("nested blocks", 300, |rng, _| {
        let twice = rng.choice(["[$twice] {[rep: 2]}", "[$twice] {2}"]).unwrap();
        prints_the_same_in_ranty(&format!("{twice}{}", nested_blocks(rng, 3)))
    });
}

#[test]
fn rant_to_ranty_keeps_the_outputs_of_any_program() {
    hold("any program", 600, |rng, _| prints_the_same_in_ranty(&programs::program(rng, Rant)));
}
