//! Programs that are written for another dialect than the one they are read in.
//!
//! The file is parsed in another dialect only once a clue points to it, so an ordinary slip costs no second parse.

mod meaning;
mod spelling;

use rant_syntax::{Dialect, TextRange, parse};

use super::{Context, Diagnostic, Example, Rule, Severity};
use crate::{
    analysis::File,
    rewrite::migrate::{migrate, with_dialect_comment},
    text::Edit,
    workspace::dialect::Source,
};

/// Beyond this size a migration is left to the command, since diagnostics are computed on every keystroke.
const LARGEST_MIGRATION: usize = 32 * 1024;

pub static RULE: Rule = Rule {
    code: "other-dialect",
    severity: Severity::Warning,
    summary: "A program that is written for another dialect",
    explanation:
        "The file uses a form that only another dialect has, and is well formed in that dialect. Either it does
        not compile here, or it means something else: it writes into `(1; 2; 3)`, calls a function of another
        dialect's library, tests a bare `false`, or expects an old type name. The dialect is never changed in
        silence. Name it in a comment at the top, or migrate the program.

        A file that compiles is left alone if it has a dialect comment, or syntax that the older dialects lack.",
    examples: &[
        Example::new(
            "<$pet = @(kind = owl)><pet/kind>",
            "# rant-lsp: dialect=alpha22\n<$pet = @(kind = owl)><pet/kind>",
        )
        .dialect(Dialect::Rant)
        .mended_prints("owl"),
        Example::new("@rep 2: {la}", "# rant-lsp: dialect=ranty\n@rep 2: {la}")
            .dialect(Dialect::Rant)
            .mended_prints("lala"),
    ],
};

const OLD: &[Dialect] = &[Dialect::Alpha22, Dialect::Alpha10];

/// Something that points to other dialects.
struct Clue {
    range: TextRange,
    /// The likeliest first.
    dialects: Vec<Dialect>,
    /// Goes on with "in alpha22".
    claim: String,
    severity: Severity,
}

pub fn check(context: &mut Context<'_>) {
    let file = context.file;
    let clues = clues(file);
    let Some((clue, dialect)) = verdict(file, &clues) else { return };
    let advice = match file.dialect_source {
        Source::Flag => format!("pass `--dialect {dialect}`"),
        _ if dialect > file.dialect => "set the dialect, or migrate the program".to_owned(),
        _ => "set the dialect".to_owned(),
    };
    let message = format!("{} in {dialect}, but this file is read as {}; {advice}", clue.claim, file.dialect);
    offer_fixes(file, dialect, context.report(&RULE, clue.range, message).at_most(clue.severity));
}

/// Beside a syntax error, meanings only help to choose among the dialects that would accept the spelling.
fn clues(file: &File) -> Vec<Clue> {
    if !file.parse.is_malformed() {
        return meaning::clues(file);
    }
    let spellings = spelling::clues(file);
    let mut meanings = if spellings.is_empty() { Vec::new() } else { meaning::clues(file) };
    for clue in &mut meanings {
        clue.dialects.retain(|dialect| spellings.iter().any(|spelling| spelling.dialects.contains(dialect)));
    }
    spellings.into_iter().chain(meanings).collect()
}

/// The dialect that most clues agree on, of those in which the file is well formed.
fn verdict<'a>(file: &File, clues: &'a [Clue]) -> Option<(&'a Clue, Dialect)> {
    let votes = |dialect: &Dialect| clues.iter().filter(|clue| clue.dialects.contains(dialect)).count();
    let mut dialects: Vec<_> = Dialect::ALL.into_iter().filter(|it| *it != file.dialect && votes(it) > 0).collect();
    let rank = |dialect: &Dialect| clues.iter().find_map(|clue| clue.dialects.iter().position(|it| it == dialect));
    dialects.sort_by_key(|dialect| (std::cmp::Reverse(votes(dialect)), rank(dialect)));
    let dialect = dialects.into_iter().find(|&dialect| !parse(&file.text, dialect).is_malformed())?;
    let clue = clues.iter().filter(|clue| clue.dialects.contains(&dialect)).min_by_key(|clue| clue.severity)?;
    Some((clue, dialect))
}

fn offer_fixes(file: &File, dialect: Dialect, diagnostic: &mut Diagnostic) {
    // A comment does not outrank the flag.
    if file.dialect_source != Source::Flag {
        diagnostic
            .fix(format!("Read this file as {dialect}"), [change(file, &with_dialect_comment(&file.text, dialect))]);
    }
    if dialect > file.dialect && !file.dialect.is_old() && file.text.len() <= LARGEST_MIGRATION {
        let migration = migrate(&file.text, dialect, file.dialect);
        if migration.losses.is_empty() && *migration.text != *file.text {
            diagnostic.fix(format!("Migrate it from {dialect} to {}", file.dialect), [change(file, &migration.text)]);
        }
    }
}

/// The edit that leaves the common start and end alone.
fn change(file: &File, new: &str) -> Edit {
    fn common(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(same, _)| same.len_utf8()).sum()
    }
    let old = &*file.text;
    let start = common(old.chars().zip(new.chars()));
    let tail = common(old[start..].chars().rev().zip(new[start..].chars().rev()));
    Edit::replace(span(start, old.len() - tail), &new[start..new.len() - tail])
}

fn span(start: usize, end: usize) -> TextRange {
    TextRange::new((start as u32).into(), (end as u32).into())
}

impl Clue {
    fn new(range: TextRange, dialects: &[Dialect], claim: impl Into<String>) -> Self {
        Self { range, dialects: dialects.to_vec(), claim: claim.into(), severity: Severity::Warning }
    }

    /// For what a program of today's dialects might also say.
    fn weak(self) -> Self {
        Self { severity: Severity::Info, ..self }
    }
}

#[cfg(test)]
mod tests {
    use rant_syntax::Dialect::*;

    use super::*;
    use crate::rules::fixture::{Checked, Fixture};

    #[track_caller]
    fn check(dialect: Dialect, marked: &str) -> Checked {
        Fixture::new(marked).dialect(dialect).check(&RULE)
    }

    #[test]
    fn syntax_that_is_refused_names_its_dialect() {
        for (read_as, marked, meant) in [
            (Rant, r#"«<!»"hello"/0>"#, Alpha22),
            (Ranty, "<$m = «@(»a = 1)><m/a>", Alpha22),
            (Rant, "[type: «~»]", Alpha22),
            (Rant, "{a|«~»}", Alpha22),
            (Rant, "<$s = abc><s«/1:»2>", Alpha22),
            (Rant, "<$s = abc><s«/{»1}>", Alpha22),
            (Rant, "[upper: a |> «!»{<lower>}]", Alpha22),
            (Rant, "<$b = «*{»a|b}>[resolve: <b>]", Alpha10),
            (Rant, "<$m = «@(»a = 1)>[is-integer: <m/a>]", Alpha10),
            (Rant, "«@rep» 2: {a}", Ranty),
            (Rant, "<$a «?=» 1><a>", Ranty),
            (Alpha22, "«@if» 1: {a}", Rant),
            (Alpha10, "«<%»a = 1><a>", Alpha22),
        ] {
            let checked = check(read_as, marked);
            checked.says(&format!("in {meant}, but this file is read as {read_as}"));
            let mended = checked.fixed("Read", &format!("# rant-lsp: dialect={meant}\n{}", checked.file.text));
            assert!(!mended.file.parse.has_errors(), "{marked}");
        }
    }

    #[test]
    fn programs_that_compile_and_mean_something_else() {
        for (marked, meant) in [
            ("<$l = (1; 2)><«l/0» = 4><l/0>", "a list that can change in alpha22"),
            ("<$l = (1; 2)>[«push»: <l>; 3]", "a list that can change in alpha22"),
            ("[«filter»: (1; 2); <is-odd>]", "a list that can change in alpha22"),
            (r"[«join»: ,\s; (1; 2)]", "its separator first in alpha10"),
            ("[«sorted»: (2; 1)]", "`sorted` is a library function in alpha22"),
            ("[$f] {a[«return»]b}[f]", "in alpha10"),
            ("[if: «false»] {a}", "`false` is a boolean in alpha10"),
            ("[eq: [«type»: 1]; integer]", "in alpha10"),
            ("[«type»: <>] # empty", "in alpha10"),
            ("[«match»: a] {b}", "in ranty"),
        ] {
            check(Rant, marked).says(meant);
        }
    }

    #[test]
    fn the_fixes_set_the_dialect_or_migrate() {
        let checked = check(Rant, "# rant-lsp: dialect=rant\r\n<$m = «@(»a = 1)><m/a>");
        checked.offers(&["Read this file as alpha22", "Migrate it from alpha22 to rant"]);
        checked.fixed("Read", "# rant-lsp: dialect=alpha22\r\n<$m = @(a = 1)><m/a>");
        checked.fixed("Migrate", "# rant-lsp: dialect=rant\r\n<$m = (:: a = 1)><m/a>").prints("1");
    }

    #[test]
    fn slips_and_mistakes_in_modern_programs_are_left_alone() {
        for source in [
            "100%",
            "C++",
            r"a \& b",
            "about ~5",
            "<a",
            "[f: 1",
            "{a|b",
            "me@home",
            "<!-- note -->",
            "*sigh*",
            "<1/2>",
            "<$m = @(a = 1)> {",
            "<$t = (1; 2)><$l = (: 1)><t/0 = 4>",
            "# rant-lsp: dialect=rant\n<$t = (1; 2)><t/0 = 4>",
            "[sorted: (: 2; 1)]",
            "It is {true|false}, and [upper: true]",
            "[type: 1] # int",
        ] {
            check(Rant, source);
        }
    }
}
