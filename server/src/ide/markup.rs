//! Text for a popup, written in Markdown and in plain form at once. What comes from the user's files stays text.

/// How much of the user's text a popup shows, in characters.
const MAX_INLINE: usize = 60;
const MAX_FENCED: usize = 400;
const MAX_QUOTED: usize = 2000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Markup {
    pub markdown: String,
    pub plain: String,
}

impl Markup {
    pub fn is_empty(&self) -> bool {
        self.plain.is_empty()
    }

    pub fn paragraph(&mut self) -> &mut Self {
        if self.is_empty() { self } else { self.push("\n\n", "\n\n") }
    }

    /// The first of a list's items follows a call of [`Self::paragraph`].
    pub fn item(&mut self) -> &mut Self {
        if self.plain.ends_with('\n') { self.push("- ", "- ") } else { self.push("\n- ", "\n- ") }
    }

    /// Our own Markdown, which has no marks but backticks.
    pub fn prose(&mut self, markdown: &str) -> &mut Self {
        self.push(markdown, &markdown.replace("`` ` ``", "\0").replace('`', "").replace('\0', "`"))
    }

    /// The user's words.
    pub fn text(&mut self, text: &str) -> &mut Self {
        let text = cut(text, MAX_QUOTED);
        self.push(&text.split('\n').map(escape).collect::<Vec<_>>().join("\n"), &text)
    }

    /// The user's code, on one line.
    pub fn code(&mut self, code: &str) -> &mut Self {
        let code = cut(code, MAX_INLINE).split_whitespace().collect::<Vec<_>>().join(" ");
        let (ticks, pad) = (ticks(&code, 1), if code.contains('`') || code.is_empty() { " " } else { "" });
        self.push(&format!("{ticks}{pad}{code}{pad}{ticks}"), &code)
    }

    /// The user's code, as a paragraph of its own.
    pub fn fenced(&mut self, language: &str, code: &str) -> &mut Self {
        let code = cut(code, MAX_FENCED);
        let ticks = ticks(&code, 3);
        self.paragraph().push(&format!("{ticks}{language}\n{code}\n{ticks}"), &code)
    }

    pub fn append(&mut self, other: &Self) -> &mut Self {
        if other.is_empty() { self } else { self.paragraph().push(&other.markdown, &other.plain) }
    }

    fn push(&mut self, markdown: &str, plain: &str) -> &mut Self {
        self.markdown.push_str(markdown);
        self.plain.push_str(plain);
        self
    }
}

/// At most `length` characters, with line feeds for line ends.
pub fn cut(text: &str, length: usize) -> String {
    let (kept, mark) = text.char_indices().nth(length).map_or((text, ""), |(end, _)| (&text[..end], "…"));
    kept.replace("\r\n", "\n").replace('\r', "\n") + mark
}

/// A run of backticks that nothing in `code` can close.
fn ticks(code: &str, least: usize) -> String {
    let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

/// Escapes no more than it must, as some editors show the backslashes.
fn escape(line: &str) -> String {
    let line = line.trim();
    let after_number = line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let mut escaped = String::with_capacity(line.len());
    for (at, c) in line.char_indices() {
        let is_mark = match c {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '|' | '~' | '$' | '@' => true,
            '#' | '-' | '+' | '=' => at == 0,
            '.' | ')' if at == after_number => at > 0 && !line[at + 1..].starts_with(char::is_alphanumeric),
            '.' => line[..at].ends_with("www"),
            ':' => at == 0 || line[at..].starts_with("://"),
            _ => false,
        };
        escaped.extend(is_mark.then_some('\\').into_iter().chain([c]));
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_cannot_become_links_images_or_headings() {
        let words = "# Big\r    ![x](http://a.example) <b>&amp;\n1. one, 2. two\n---";
        let markup = Markup::default().text(words).clone();
        let expected = "\\# Big\n!\\[x\\](http\\://a.example) \\<b\\>\\&amp;\n1\\. one, 2. two\n\\---";
        assert_eq!((markup.markdown.as_str(), markup.plain), (expected, words.replace('\r', "\n")));
    }

    #[test]
    fn code_cannot_close_its_fence() {
        assert_eq!(Markup::default().fenced("rant", "a\n````\nb").markdown, "`````rant\na\n````\nb\n`````");
        assert_eq!(Markup::default().code("`<a>\n\n# b").markdown, "`` `<a> # b ``");
    }

    #[test]
    fn long_text_is_cut_between_characters() {
        assert_eq!(Markup::default().code(&"é".repeat(99)).plain, "é".repeat(MAX_INLINE) + "…");
    }

    #[test]
    fn plain_prose_keeps_a_backtick_that_is_meant() {
        assert_eq!(Markup::default().prose("`a` or `` ` ``").plain, "a or `");
    }
}
