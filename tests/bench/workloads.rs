//! Large programs in the shapes that people write.

use fastrand::Rng;

/// Makes a program of a size.
pub type Shape = fn(usize) -> String;

pub const SHAPES: [(&str, Shape); 3] = [("prose", prose), ("code", code), ("word list", word_list)];

const WORDS: [&str; 16] = [
    "anvil", "bramble", "cobalt", "dune", "elm", "flint", "grotto", "harbour", "inlet", "lantern", "marsh", "oak",
    "pebble", "thicket", "déjà", "piñata",
];

fn words(rng: &mut Rng, count: usize, separator: &str) -> String {
    (0..count).map(|_| WORDS[rng.usize(..WORDS.len())]).collect::<Vec<_>>().join(separator)
}

/// Sentences, each with two choices and two variables.
pub fn prose(lines: usize) -> String {
    let rng = &mut Rng::with_seed(1);
    let mut sentence = |_| {
        let [first, one, other, last] = [(4, " "), (5, "|"), (5, "|"), (4, " ")].map(|(most, separator)| {
            let count = rng.usize(2..=most);
            words(rng, count, separator)
        });
        format!("One {first} {{{one}}} saw <guest> at the {{{other}}} {last} in <port>.\\n\n")
    };
    format!("<@text $guest = Ines>\n<@text $port = Saltmere>\n{}", (2..lines).map(&mut sentence).collect::<String>())
}

/// Ten-line functions with a shadowed name, a descope and a call.
pub fn code(lines: usize) -> String {
    let (rng, count) = (&mut Rng::with_seed(1), (lines - 3) / 10);
    let function = |index: usize| {
        let (items, factor, earlier) = (words(rng, 3, "; "), rng.u8(2..10), index - 1);
        format!(
            "# Adds up turn {index}.\n[%turn-{index}: n] {{\n  <$score = <n> + <start>; %loot = (: {items})>\n  {{\n    \
             <$score = [len: <loot>] * {factor}>\n    <^score += <score>>\n  }}\n  \
             @if <score> @gt 5000: {{ <score = [turn-{earlier}: 1]> }}\n  <score>\n}}\n"
        )
    };
    format!(
        "<%start = 10>\n[%turn-0: n] {{ <n> }}\n{}[turn-{count}: 1]\n",
        (1..=count).map(function).collect::<String>()
    )
}

/// A generated module with a list of twelve strings on each line.
pub fn word_list(lines: usize) -> String {
    let rng = &mut Rng::with_seed(1);
    let list = |index| format!("<module/set-{index} = (: \"{}\")>\n", words(rng, 12, "\"; \""));
    format!("<%module = (::)>\n{}<module>\n", (2..lines).map(list).collect::<String>())
}

/// Prose of about this many bytes, with no line break.
pub fn one_line(bytes: usize) -> String {
    prose(bytes / 115).replace('\n', "")
}

/// One undefined name on each line.
pub fn mistakes(count: usize) -> String {
    (0..count).map(|index| format!("<$known-{index} = <unknown-{index}>><known-{index}>\n")).collect()
}
