use rant_syntax::{Dialect, TextRange, TextSize};

use super::{Context, Example, Rule, Severity};
use crate::{text::Edit, workspace::dialect};

pub static RULE: Rule = Rule {
    code: "unknown-dialect",
    severity: Severity::Error,
    summary: "A dialect comment that names no dialect",
    explanation: "A `# rant-lsp: dialect=…` comment takes `ranty`, `rant`, `alpha22` or `alpha10`. With any other name
        the file is checked as if the comment were not there, and the other commands refuse it.",
    examples: &[Example::new("# rant-lsp: dialect=rnat\noak", "# rant-lsp: dialect=rant\noak")],
};

pub fn check(context: &mut Context<'_>) {
    let text = &context.file.text;
    let Some(dialect::Directive { range, dialect: Err(message) }) = dialect::directive(text) else { return };
    let range = TextRange::new(TextSize::of(&text[..range.start]), TextSize::of(&text[..range.end]));
    let diagnostic = context.report(&RULE, range, message);
    if let Some(name) = super::registry::nearest(&text[range], Dialect::ALL.map(Dialect::name)) {
        diagnostic.fix(format!("Write `{name}`"), [Edit::replace(range, name)]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn offers_the_near_name() {
        check(&RULE, "# rant-lsp: dialect=«Alpha-22»\nHi").fixed("alpha22", "# rant-lsp: dialect=alpha22\nHi");
        check(&RULE, "# rant-lsp: dialect=«python»\nHi").says("unknown dialect `python`").offers(&[]);
        check(&RULE, "# rant-lsp: dialect=rant\nHi");
    }
}
