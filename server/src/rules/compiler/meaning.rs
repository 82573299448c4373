//! The manual's entries for text that can be parsed, and that a compiler objects to all the same.

use super::{Example, Rule, error, warning};

#[rustfmt::skip]
pub static RULES: &[&Rule] = &[
    &warning("R1000", "An unused variable",
        "The compiler sees nothing that reads the variable. It overlooks some reads, as when a function reaches into its
        caller's scope with `^`: the diagnostic is then only a hint. The editor offers to remove the definition where that
        cannot change the output.",
        &[Example::new("<$tree = oak>elm", "elm")]),
    &warning("R1002", "An unused parameter",
        "The compiler sees nothing in the function that reads the parameter. Where it overlooks a read, the diagnostic is
        only a hint.",
        &[Example::new("[$tree: kind] {oak}[tree: elm]", "[$tree: kind] {<kind>}[tree: elm]")
            .faulty_prints("oak").mended_prints("elm")]),
    &warning("R1003", "An unused function",
        "The compiler sees nothing that calls or reads the function. Where it overlooks a use, the diagnostic is only a
        hint. The editor offers to remove the function where that cannot change the output.",
        &[Example::new("[$tree] {oak}", "[$tree] {oak}[tree]").faulty_prints("").mended_prints("oak")]),
    &warning("R1005", "A member defined as a constant",
        "Only a variable can be constant. A function that is stored under a key can be replaced whatever its sign.",
        &[Example::new("<$wood = (::)>[%wood/tree] {oak}[wood/tree]", "<$wood = (::)>[$wood/tree] {oak}[wood/tree]")]),
    &error("R0021", "Parameters out of order",
        "Required parameters come first. After them may come one with `+`, or else optional ones and then one with `*`.",
        &[Example::new("[$tree: size ? tall; kind] {<size>\\s<kind>}[tree: oak]",
            "[$tree: kind; size ? tall] {<size>\\s<kind>}[tree: oak]").mended_prints("tall oak")]),
    &error("R0025", "Two parameters with one name",
        "Each parameter of a function needs a name of its own.",
        &[Example::new("[$both: a; a] {<a><a>}[both: x; y]", "[$both: a; b] {<a><b>}[both: x; y]").mended_prints("xy")]),
    &error("R0026", "Two parameters for the remaining arguments",
        "A parameter with `*` or `+` takes all the arguments that are left, so a function can have only one.",
        &[Example::new("[$count: oaks*; elms*] {[len: <oaks>]}[count: a; b]",
            "[$count: trees*] {[len: <trees>]}[count: a; b]").mended_prints("2")]),
    &warning("R0027", "A variable defined by a repeated call",
        "`**` runs the call once for each item, and each run defines the variable anew, so only the last result is kept.",
        &[Example::new("[upper: **(: oak; elm) > $trees]<trees>", "<$trees = [upper: **(: oak; elm)]><trees>")
            .faulty_prints("ELM").mended_prints("OAKELM")]),
    &error("R0028", "A constant defined by a repeated call",
        "`**` runs the call once for each item, and the second run would define the constant again.",
        &[Example::new("[upper: **(: oak; elm) > %trees]<trees>", "<%trees = [upper: **(: oak; elm)]><trees>")
            .mended_prints("OAKELM")]),
    &error("R0029", "A lazy parameter for the remaining arguments",
        "`@lazy` puts off one argument. It cannot be combined with `*` or `+`.",
        &[Example::new("[$count: @lazy trees*] {[len: <trees>]}[count: oak]",
            "[$count: trees*] {[len: <trees>]}[count: oak]").mended_prints("1")]),
    &error("R0041", "Two weights or tags on one choice",
        "A choice takes one `@weight` and one `@on`. Ranty multiplies an inner block into the choice around it, so the
        inner block's weight and the outer one meet. `@{` keeps the inner block whole, as `rant` does with every block.",
        &[Example::new("{{oak @weight 2|elm} @weight 3|fern}", "{@{oak @weight 2|elm} @weight 3|fern}")]),
    &error("R0066", "`[]` with nothing piped",
        r"`[]` stands for the result of the call before `|>`, and means nothing elsewhere. To print the brackets, write
        `\[\]`.",
        &[Example::new("[upper: []]", "[cat: oak |> upper: []]").mended_prints("OAK")]),
    &error("R0067", "An optional parameter read without a fallback",
        "A parameter with `?` and no default does not exist when the caller leaves it out. Give each read a fallback, or
        the parameter a default. In `alpha22` this is a warning.",
        &[Example::new("[$tree: kind?] {<kind>}[tree]", "[$tree: kind?] {<kind ? oak>}[tree]").mended_prints("oak")]),
    &error("R0100", "An assignment to a constant",
        "A name that is defined with `%`, and every parameter, keeps its value. Define it with `$`, or define a new
        variable of the same name in an inner scope. The items of a constant list or map can be changed.",
        &[Example::new("<%tree = oak><tree = elm><tree>", "<$tree = oak><tree = elm><tree>").mended_prints("elm")]),
    &error("R0101", "A constant defined again",
        "A constant's name cannot be defined a second time in its scope. An inner scope may shadow it.",
        &[Example::new("<%tree = oak><tree><%tree = elm><tree>", "<%tree = oak><tree>{<%tree = elm><tree>}")
            .mended_prints("oakelm")]),
];
