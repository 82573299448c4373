//! A popup's text in the form that the client reads.

use tower_lsp::lsp_types::{Documentation, MarkupContent, MarkupKind};

use crate::ide::markup::Markup;

pub fn content(markup: Markup, reads_markdown: bool) -> MarkupContent {
    match reads_markdown {
        true => MarkupContent { kind: MarkupKind::Markdown, value: markup.markdown },
        false => MarkupContent { kind: MarkupKind::PlainText, value: markup.plain },
    }
}

pub fn documentation(markup: Markup, reads_markdown: bool) -> Option<Documentation> {
    (!markup.is_empty()).then(|| match reads_markdown {
        true => Documentation::MarkupContent(content(markup, true)),
        false => Documentation::String(markup.plain),
    })
}
