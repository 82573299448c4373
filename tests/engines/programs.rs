//! Random programs over the whole grammar, and damaged copies of them.

use fastrand::Rng;
use rant_syntax::Dialect;

/// Templates; each capital letter after `§` is filled in by the rule of that letter.
fn choices(rule: char, dialect: Dialect, deep: bool) -> Vec<&'static str> {
    let (shared, ranty): (&[&str], &[&str]) = match rule {
        'S' => (&["§I", "§I", "§I§_§I", "§I §I", "§_§I§_§I§_§I§_", "§I§_§O§_§I", "@not §I", "§I @neg §I"], &[]),
        'I' if deep => (&["§W"], &[]),
        'I' => (
            &[
                "§W",
                "§W",
                "§W",
                "§W",
                "§W",
                "§W",
                "§F§B",
                "§B",
                "§F<§_§A§_>",
                "<§A>",
                "<§A;§_§A>",
                "<§A;>",
                "§F[§C]",
                "[§C]",
                "[§C§_|>§_§C]",
                "[cat: §S |> §N: []]",
                "[§N: §S > §T]",
                "[§D§R§N§G]§_{§S}",
                "[$§N/§N§G] @text {§S}",
                "[?§G]§_{§S}",
                "(§S)",
                "(§S;§_§S)",
                "(:§_§S;§_§S;)",
                "()",
                "(:)",
                "(::§_§E;§_§E)",
                "(::)",
                "@if §S:§_§B",
                "@if §W: §B§_@elseif §W: §B§_@else:§_§B",
                "@require \"kit\"",
                "@require §N: \"a/kit\"",
                "{§S @return §S}",
                "{@break}",
                "{§W @continue}",
            ],
            &["@rep §W: §B", "@sep §S: §B", "@step", "<@total>", "<@sep = §S>", "@rep"],
        ),
        'W' => (
            &[
                "ash", "elm", "it's", "né", "Well,", "7", "42", "1.5", "2e3", "-3", "- 2", "-", "a-b", "\"x y\"",
                "\"\"\"\"", "\\n", "\\s", "\\x41", "\\u00e9", "\\<", "<>", "@true", "@false", "?", "$", "=", "..",
                "😀", "2*3", "<§N>", "<§N>", "<§N>", "`<§N>", "~\"q\"", "so:",
            ],
            &[],
        ),
        '_' => (
            &[
                "",
                "",
                "",
                " ",
                " ",
                " ",
                "  ",
                "\n",
                "\n  ",
                " \n ",
                "\r\n",
                " # note\n",
                "\n  # note\n  ",
                " ##note## ",
                "\t",
            ],
            &[],
        ),
        'O' => (&["+", "- ", "* ", "/", "%", "** ", "&", "^", " @eq ", " @lt ", "|"], &[]),
        'F' => (&["`", "~", "`\n"], &[]),
        'B' => (&["{§H}", "{§H|§H}", "{§_§H§_|§_§H§_|}", "@{§H|§H}"], &[]),
        'H' => (
            &["§S", "§S", "§S", "§S", "§S @weight 2", "§W @weight §W", "@edit §N: §S", "@edit: §S"],
            &["§S @on §W", "§W @on 1 @weight 3"],
        ),
        'A' => (
            &["§P", "§P", "§P ? §S", "§P = §S", "§P += §S", "§D§R§N = §S", "§D§R§N=§W", "§D§N", "@text §D§N = §S"],
            &["§D§N ?= §S"],
        ),
        'P' => (&["§R§N", "§R§N", "§R§N", "§N/§K", "§N / §K/§K", "(§S)/§K"], &[]),
        'K' => (&["key", "0", "-1", "(§S)", "1..2", "..", "..(§W)", "(§W).."], &[]),
        'N' => (&["a", "b", "val", "a", "b", "f-2"], &[]),
        'R' => (&["", "", "", "", "", "^", "^^", "/"], &[]),
        'D' => (&["$", "$", "$", "%"], &[]),
        'C' => (
            &[
                "§R§N",
                "len:§_§S",
                "cat: §S;§_§S",
                "§N/key: §S",
                "(§S)",
                "cat: *§_(§W; §W)",
                "cat: **(§W; §W)",
                "cat: *x* §W",
            ],
            &[],
        ),
        'T' => (&["§R§N", "§D§R§N", "§N/§K", "@text $§N"], &[]),
        'G' => (
            &["", ": a", ": a; b", ":§_a; b?", ": a ? §W; val*", ": @text a; b+"],
            &[": @lazy a", ": @lazy @text b ? §W"],
        ),
        'E' => (&["key = §S", "\"a b\" = §S", "(§S) = §W", "<§N>", "<§N ? §W>"], &[]),
        _ => unreachable!("no rule {rule}"),
    };
    [shared, if dialect == Dialect::Ranty { ranty } else { &[] }].concat()
}

fn expand(template: &str, rng: &mut Rng, dialect: Dialect, depth: u32, program: &mut String) {
    let mut chars = template.chars();
    while let Some(c) = chars.next() {
        match c {
            '§' => {
                let chosen = rng.choice(choices(chars.next().unwrap(), dialect, depth == 0)).unwrap();
                expand(chosen, rng, dialect, depth.saturating_sub(1), program);
            }
            _ => program.push(c),
        }
    }
}

/// Most of these compile. None loops or multiplies out far.
pub fn program(rng: &mut Rng, dialect: Dialect) -> String {
    let template =
        rng.choice(["§S", "§S§_§S", "<$a = 1; $b = (:: key = 2); $val = (: 1; 2; 3)>[$f-2: a*]{<a>}§_§S§_§I"]).unwrap();
    let (mut program, depth) = (String::new(), rng.u32(3..9));
    expand(template, rng, dialect, depth, &mut program);
    program
}

/// `program` with one character dropped or added, or with its end cut off.
pub fn damaged(program: &str, rng: &mut Rng) -> String {
    let mut chars: Vec<char> = program.chars().collect();
    let at = rng.usize(..chars.len());
    let marks: Vec<char> = "{}[]()<>|:;.?@$%/^*+-&=`~\"\\#!_ \n1eUé".chars().collect();
    match rng.u8(..5) {
        0 | 1 => _ = chars.remove(at),
        2 | 3 => chars.insert(at, rng.choice(marks).unwrap()),
        _ => chars.truncate(at),
    }
    chars.into_iter().collect()
}

/// A quarter of these are whole.
pub fn maybe_damaged(rng: &mut Rng, dialect: Dialect) -> String {
    let program = program(rng, dialect);
    if rng.u8(..4) == 0 { program } else { damaged(&program, rng) }
}
