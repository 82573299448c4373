//! Diagnostics with excerpts of the source, as rustc prints them.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet, Title};

use super::{Entry, Span};
use crate::{
    cli::output::one_line,
    rules::{Severity, safe_fix},
};

const SHORT_LINE_BYTES: usize = 130;
/// Of a longer line, this much is shown before the range, and twice as much from its start.
const CONTEXT_BYTES: usize = 40;

pub(super) fn render(entry: &Entry<'_>, has_colour: bool) -> String {
    let Entry { diagnostic, span, related } = entry;
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() }.term_width(u16::MAX.into());
    let title = level(diagnostic.severity).primary_title(one_line(&diagnostic.message)).id(diagnostic.code);
    let help = safe_fix(&span.file, diagnostic).map(|fix| format!("{} (`--fix` does this)", one_line(&fix.title)));
    let mut parts = vec![part(&renderer, title, span, help)];
    for (span, message) in related {
        parts.push(part(&renderer, Level::NOTE.secondary_title(one_line(message)), span, None));
    }
    parts.join("\n") + "\n\n"
}

fn level(severity: Severity) -> Level<'static> {
    match severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    }
}

fn part(renderer: &Renderer, title: Title<'_>, span: &Span, help: Option<String>) -> String {
    let (text, marked) = excerpt(span);
    // The library counts the column in the excerpt, which may begin in the middle of the line.
    let columns = [text[..marked.start].chars().count() + 1, span.start.column];
    let [counted, real] = columns.map(|column| format!(":{}:{column}\n", span.start.line));
    let snippet = Snippet::source(text).path(one_line(&span.path)).line_start(span.start.line);
    let group = title.element(snippet.annotation(AnnotationKind::Primary.span(marked)));
    renderer.render(&[group.elements(help.map(|help| Level::HELP.message(help)))]).replacen(&counted, &real, 1)
}

/// The range's first line, or of a long one the part around it, and the range in that.
fn excerpt(span: &Span) -> (String, Range<usize>) {
    let line = span.file.lines().line_range(span.range.start());
    let text = span.file.text[line].trim_end_matches(['\r', '\n']);
    let in_line = |offset| usize::from(offset - line.start()).min(text.len());
    let (start, end) = (in_line(span.range.start()), in_line(span.range.end()));
    let (from, to) = match text.len() <= SHORT_LINE_BYTES {
        true => (0, text.len()),
        false => (start.saturating_sub(CONTEXT_BYTES), start + 2 * CONTEXT_BYTES),
    };
    let (from, to) = (text.floor_char_boundary(from), text.floor_char_boundary(to));
    let (opening, closing) = (if from > 0 { "…" } else { "" }, if to < text.len() { "…" } else { "" });
    let marked = start - from + opening.len()..end.min(to) - from + opening.len();
    // The library replaces the ASCII controls, but terminals obey those above them too. `¿` is as long as they are.
    let shown = text[from..to].replace(|c: char| c.is_control() && !c.is_ascii(), "¿");
    (format!("{opening}{shown}{closing}"), marked)
}
