//! The rules in Markdown, for `explain` and for `docs/rules.md`.

use super::{Example, Rule, registry};

pub fn entry(rule: &Rule) -> String {
    let examples = rule.examples.iter().map(example).collect::<String>();
    let level =
        if rule.is_refusal() { "Always an error".to_owned() } else { format!("Default level: {}", rule.severity) };
    format!("## {}\n\n{}. {level}.\n\n{}\n{examples}", rule.code, rule.summary, explanation(rule))
}

pub fn explanation(rule: &Rule) -> String {
    rule.explanation.trim().lines().map(str::trim).collect::<Vec<_>>().join("\n")
}

/// Our own rules, then the compilers' by number.
pub fn rules_in_order() -> Vec<&'static Rule> {
    let mut rules: Vec<_> = registry::all().collect();
    rules.sort_by_key(|rule| rule.code.strip_prefix('R'));
    rules
}

fn example(example: &Example) -> String {
    let language = if example.dialect == rant_syntax::Dialect::Ranty { "ranty" } else { "rant" };
    let file = |(name, text): &(&str, &str)| {
        format!("\nWith `{name}`:\n\n{}", fenced(name.rsplit('.').next().unwrap_or_default(), text))
    };
    let program =
        |heading: &str, source, prints| format!("\n{heading}{}:\n\n{}", printing(prints), fenced(language, source));
    let dialect = if language == "ranty" { String::new() } else { format!(" in `{}`", example.dialect) };
    let faulty = program(&format!("Faulty{dialect}"), example.faulty, example.faulty_prints);
    example.files.iter().map(file).chain([faulty, program("Mended", example.mended, example.mended_prints)]).collect()
}

fn printing(output: Option<&str>) -> String {
    match output.map(|output| output.replace('\n', "⏎")) {
        None => String::new(),
        Some(output) if output.is_empty() => ", printing nothing".to_owned(),
        Some(output) if output.contains('`') => format!(", printing `` {output} ``"),
        Some(output) => format!(", printing `{output}`"),
    }
}

fn fenced(language: &str, text: &str) -> String {
    format!("```{language}\n{}\n```\n", text.trim_end_matches('\n'))
}

#[cfg(test)]
mod tests {
    use super::*;

    const INTRODUCTION: &str = "\
<!-- Generated from server/src/rules by `UPDATE_EXPECT=1 cargo test -p rant-lsp --lib rules::manual`. -->

# Rules

The editor and `rant-lsp check` report the same diagnostics, and `rant-lsp explain CODE` prints an entry of this page.
Rules with a name are rant-lsp's own. Codes with an `R` are those of the engines' compilers: a file has an `R`-coded error
exactly when its engine refuses it. Examples are in the dialect `ranty` unless they say otherwise.

See [levels and suppressions](suppressions.md) to change or silence a rule.

| Code | Default | Finds |
|---|---|---|
";

    #[test]
    fn the_published_page_is_current() {
        let rules = rules_in_order();
        let row = |rule: &&Rule| {
            let Rule { code, severity, summary, .. } = rule;
            format!("| [`{code}`](#{}) | {severity} | {} |\n", code.to_lowercase(), summary.replace('|', "\\|"))
        };
        let entries = rules.iter().map(|rule| format!("\n{}", entry(rule)));
        let page =
            [INTRODUCTION.to_owned()].into_iter().chain(rules.iter().map(row)).chain(entries).collect::<String>();
        expect_test::expect_file![concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/rules.md")].assert_eq(&page);
    }
}
