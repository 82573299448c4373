//! The formats of one line for each diagnostic.

use annotate_snippets::renderer::{AnsiColor, Style};

use super::{Entry, Span};
use crate::{cli::output::one_line, rules::Severity};

pub(super) fn concise(entry: &Entry<'_>, has_colour: bool) -> String {
    let (Span { path, start, .. }, diagnostic) = (&entry.span, entry.diagnostic);
    let colour = match diagnostic.severity {
        Severity::Error => AnsiColor::BrightRed,
        Severity::Warning => AnsiColor::Yellow,
        Severity::Info | Severity::Hint => AnsiColor::BrightBlue,
    };
    let style = if has_colour { colour.on_default().bold() } else { Style::new() };
    let label = format!("{style}{}[{}]{style:#}", diagnostic.severity, diagnostic.code);
    format!("{}:{}:{}: {label}: {}\n", one_line(path), start.line, start.column, one_line(&diagnostic.message))
}

/// A workflow command. The runner hides its properties in the log, so the message names the place again.
pub(super) fn github(entry: &Entry<'_>) -> String {
    let (Span { path, start, end, .. }, diagnostic) = (&entry.span, entry.diagnostic);
    let command = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "notice",
    };
    let file = escape(path).replace(':', "%3A").replace(',', "%2C");
    // Columns are allowed only on an annotation of one line.
    let extent = match start.line == end.line {
        true => format!("col={},endColumn={}", start.column, end.column),
        false => format!("endLine={}", end.line),
    };
    let message = escape(&format!("{path}:{}:{}: {}", start.line, start.column, diagnostic.message));
    format!("::{command} file={file},line={},{extent},title={}::{message}\n", start.line, diagnostic.code)
}

fn escape(text: &str) -> String {
    one_line(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
}
