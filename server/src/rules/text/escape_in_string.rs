use rant_syntax::{TextRange, TextSize, Token};

use crate::{
    rules::{Context, Example, Rule, Severity},
    text::Edit,
};

pub(super) static RULE: Rule = Rule {
    code: "escape-in-string",
    severity: Severity::Info,
    summary: r"`\n`, `\s` or `\t` between quotes, where it prints as written",
    explanation: r"A string has no escapes. End it before the escape, and open another after it if there is more.
        A backslash before a lower-case word, as in a Windows path, is left alone.",
    examples: &[Example::new(r#"[join: (: oak; elm); ",\s"]"#, r#"[join: (: oak; elm); ","\s]"#)
        .faulty_prints(r"oak,\selm")
        .mended_prints("oak, elm")],
};

#[inline]
pub(super) fn check(context: &mut Context<'_>, string: Token<'_>, is_alone: bool) {
    if string.text().as_bytes().contains(&b'\\') {
        report(context, string, is_alone);
    }
}

fn report(context: &mut Context<'_>, string: Token<'_>, is_alone: bool) {
    let Some(content) = string.text().strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else { return };
    let is_escape = |at: usize| matches!(content.as_bytes()[at..], [_, b'n' | b's' | b't', ..]);
    let starts: Vec<_> = content.match_indices('\\').map(|(at, _)| at).collect();
    let is_path = starts.iter().all(|&at| content.as_bytes().get(at + 2).is_some_and(u8::is_ascii_lowercase));
    if is_path || !starts.iter().all(|&at| is_escape(at)) {
        return;
    }
    let quoted = |text: &str| if text.is_empty() { String::new() } else { format!("\"{text}\"") };
    let mut pieces = content.split('\\');
    let first = pieces.next().map(quoted);
    let rest = pieces.map(|piece| format!("\\{}{}", &piece[..1], quoted(&piece[1..])));
    let split = String::from_iter(first.into_iter().chain(rest));
    let range = TextRange::at(string.range().start() + TextSize::new(starts[0] as u32 + 1), 2.into());
    let message = format!(
        "a string has no escapes, so `{}` prints as written; put it outside the quotes",
        &context.file.text[range]
    );
    let diagnostic = context.report(&RULE, range, message);
    // Among words, the pieces would look like quotations that have lost their marks.
    if is_alone {
        diagnostic.fix("Move the escapes out of the quotes", [Edit::replace(string.range(), split)]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn the_fix_makes_each_escape_work() {
        let lines = check(&RULE, r#"{ "Hi«\n»""you""\tall" }"#);
        lines.fixed("Move", r#"{ "Hi"\n"""you"""\t"all" }"#).prints("Hi\n\"you\"\tall");
        check(&RULE, r#"Say "Hi«\n»" now"#).offers(&[]);
        check(&RULE, r#"[rep: 2][sep: "«\n»"]{a}"#)
            .prints(r"a\na")
            .fixed("Move", r"[rep: 2][sep: \n]{a}")
            .prints("a\na");
    }

    #[test]
    fn other_backslashes_are_meant() {
        for sound in [r#""C:\temp\new""#, r#""\d\s*""#, r#""a\""#, r#""\é""#, r#"<$m = (:: "\n" = 1)><m>"#] {
            check(&RULE, sound);
        }
    }
}
