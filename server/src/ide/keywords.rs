//! What each keyword does, and where it can stand.

use rant_syntax::Dialect::{self, *};

pub struct Keyword {
    pub name: &'static str,
    /// The oldest dialect that has it.
    since: Dialect,
    /// What follows it, as a snippet.
    pub continuation: &'static str,
    /// Markdown.
    pub doc: &'static str,
}

pub fn of(dialect: Dialect) -> impl Iterator<Item = &'static Keyword> {
    KEYWORDS.iter().filter(move |keyword| dialect <= keyword.since)
}

const fn keyword(name: &'static str, since: Dialect, continuation: &'static str, doc: &'static str) -> Keyword {
    Keyword { name, since, continuation, doc }
}

#[rustfmt::skip]
const KEYWORDS: &[Keyword] = &[
    keyword("@true", Alpha22, "", "The boolean true."),
    keyword("@false", Alpha22, "", "The boolean false."),
    keyword("@return", Alpha22, "",
        "Leaves the function. What follows becomes its result; if nothing does, it keeps what was printed so far."),
    keyword("@break", Alpha22, "",
        "Ends the nearest repeater. What follows takes the place of what this repetition has printed."),
    keyword("@continue", Alpha22, "",
        "Goes on to the next repetition. What follows takes the place of what this one has printed."),
    keyword("@weight", Alpha22, " ${1:2}",
        "Makes this choice more or less likely. The others count as 1, and a weight of 0 is never picked by chance."),
    keyword("@require", Rant, " \"$1\"",
        "Runs a module and binds what it prints to a constant, named after its file: `@require \"lib/kit\"` gives \
         `kit`. `@require other: \"lib/kit\"` picks the name."),
    keyword("@if", Rant, " ${1:condition}: {$2}", "Runs the block after the colon if the condition is truthy."),
    keyword("@elseif", Rant, " ${1:condition}: {$2}",
        "Runs its block if no earlier branch ran and its own condition is truthy."),
    keyword("@else", Rant, ": {$1}", "Runs its block if no earlier branch ran."),
    keyword("@text", Rant, "",
        "Makes a variable, parameter or function count as text wherever it is used, so that the spaces around it \
         print without a hint."),
    keyword("@edit", Rant, " ${1:text}: ",
        "Takes away what was printed before this block, and prints this choice in its place. A name before the colon \
         holds what was taken."),
    keyword("@not", Rant, "", "`@true` if what follows is falsy, and else `@false`."),
    keyword("@neg", Rant, "", "Changes the sign of the number that follows."),
    keyword("@eq", Rant, "", "Whether both sides are equal. An int equals the float of the same value."),
    keyword("@neq", Rant, "", "Whether the two sides differ."),
    keyword("@gt", Rant, "", "Whether the left side is greater than the right."),
    keyword("@ge", Rant, "", "Whether the left side is greater than the right, or equal to it."),
    keyword("@lt", Rant, "", "Whether the left side is less than the right."),
    keyword("@le", Rant, "", "Whether the left side is less than the right, or equal to it."),
    keyword("@on", Ranty, " ${1:tag}", "Tags this choice, so that `[match]` picks it when given an equal value."),
    keyword("@lazy", Ranty, "", "Leaves this parameter's argument unrun until it is first read, and then runs it once."),
    keyword("@rep", Ranty, " ${1:2}: {$2}",
        "How often a block runs. `@rep 3: {…}` sets it for that block, and `<@rep = 3>` for the next one."),
    keyword("@sep", Ranty, " ${1:separator}: {$2}",
        "What prints between repetitions. `@sep \\s: {…}` sets it for that block, and `<@sep = \\s>` for the next one."),
    keyword("@sel", Ranty, " ${1:deck}: {$2}",
        "How a block picks its choice. `@sel deck: {…}` sets it for that block, and `<@sel = deck>` for the next one."),
    keyword("@mut", Ranty, " ${1:function}: {$2}",
        "A function that runs in place of each picked choice, and is given that choice as a function to call."),
    keyword("@step", Ranty, "", "The number of this repetition, counted from 0. `[step]` counts from 1."),
    keyword("@total", Ranty, "", "How many repetitions the running block has in all."),
];

#[cfg(test)]
mod tests {
    use rant_syntax::{Element, SyntaxKind, parse};

    use super::*;

    #[test]
    fn each_dialect_has_those_that_its_parser_knows() {
        for (dialect, keyword) in
            Dialect::ALL.into_iter().flat_map(|dialect| KEYWORDS.iter().map(move |it| (dialect, it)))
        {
            let kind = parse(keyword.name, dialect).root().descendants().find_map(Element::into_token).unwrap().kind();
            let is_known = kind.is_keyword() && kind != SyntaxKind::UnknownKw;
            assert_eq!(of(dialect).any(|own| own.name == keyword.name), is_known, "{} in {dialect}", keyword.name);
        }
    }
}
