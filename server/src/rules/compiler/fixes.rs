//! The plain ways out of what a compiler reports.

use rant_syntax::{
    Dialect, Finding, Node, Problem, SyntaxKind as K, TextRange, TextSize,
    ast::{self, AstNode, Reach},
};

use crate::{analysis::File, rules::Diagnostic, text::Edit};

pub(super) fn offer(file: &File, finding: &Finding, diagnostic: &mut Diagnostic) {
    let mut fixer = Fixer { file, range: finding.range, diagnostic };
    fixer.offer(&finding.problem);
}

struct Fixer<'a> {
    file: &'a File,
    range: TextRange,
    diagnostic: &'a mut Diagnostic,
}

impl<'a> Fixer<'a> {
    fn offer(&mut self, problem: &Problem) -> Option<()> {
        use Problem::*;
        match problem {
            Unclosed { closer, insert_at, .. } => self.insert(format!("Close it with `{closer}`"), *insert_at, *closer),
            UnclosedString | MisplacedHint | MisplacedSink => self.escape(),
            UnknownKeyword(_) => self.respell_keyword().or(self.escape()),
            UnknownEscape(escape) => self.mend_escape(escape),
            StrayMark(_) | IntegerOutOfRange | MalformedFloat | MissingLeftOperand(_) | MissingRightOperand(_) => {
                self.quote()
            }
            SplitName(name) => {
                let (letter, rest) = name.split_at(name.ceil_char_boundary(1));
                self.replace(format!("Write `{letter}-{rest}`"), format!("{letter}-{rest}"))
            }
            AttributeTakenForBlock { keyword, .. } => {
                self.replace(format!("Write `<{keyword}>`"), format!("<{keyword}>"))
            }
            DuplicateMetadata { inner_block, .. } => {
                self.diagnostic.safe_fix("Protect the inner block with `@{`", [Edit::insert((*inner_block)?, "@")]);
                Some(())
            }
            ConstantMember => {
                let edit = Edit::replace(self.percent_sign(self.range)?, "$");
                self.diagnostic.safe_fix("Write `$`", [edit]);
                Some(())
            }
            ConstantReassigned { name, definition } => self.make_variable(name, *definition).or(self.shadow(name)),
            WrittenIntoConstant { name, definition } | ConstantRedefined { name, definition } => {
                self.make_variable(name, *definition)
            }
            OptionalWithoutFallback { .. } => self.add_fallback(),
            _ => None,
        }
    }

    fn make_variable(&mut self, name: &str, definition: TextRange) -> Option<()> {
        let edit = Edit::replace(self.percent_sign(definition)?, "$");
        self.diagnostic.fix(format!("Make `{name}` a variable"), [edit]);
        Some(())
    }

    fn shadow(&mut self, name: &str) -> Option<()> {
        let setter = ast::Setter::cast(self.construct(self.range)?).filter(|setter| !setter.is_compound())?;
        let name_token = setter.path().filter(|path| path.reach() == Reach::Local)?.sole_name()?;
        self.insert(format!("Shadow `{name}` with a new variable"), name_token.range().start(), '$')
    }

    fn add_fallback(&mut self) -> Option<()> {
        let getter = ast::Getter::cast(self.construct(self.range)?)?;
        self.insert("Add an empty fallback".to_owned(), getter.syntax().trimmed_range().end(), " ? \"\"")
    }

    fn mend_escape(&mut self, escape: &str) -> Option<()> {
        let escaped = escape.strip_prefix('\\')?;
        if matches!(escaped.as_bytes(), [mark] if mark.is_ascii_punctuation()) {
            let edit = Edit::replace(self.range, self.literal(escaped));
            self.diagnostic.safe_fix(format!("Write `{}` to print `{escaped}`", edit.text), [edit]);
        }
        self.insert("Escape the backslash".to_owned(), self.range.start(), '\\')
    }

    fn respell_keyword(&mut self) -> Option<()> {
        let shared = "@require @return @break @continue @weight @if @elseif @else @true @false @text @edit @not @neg";
        let own = if self.file.dialect == Dialect::Ranty { "@rep @sep @sel @mut @step @total @lazy" } else { "" };
        let written = self.file.text[self.range].to_lowercase();
        let is_near = |keyword: &&str| strsim::osa_distance(keyword, &written) <= usize::from(written.len() > 4);
        let keyword = shared.split(' ').chain(own.split_whitespace()).find(is_near)?;
        self.replace(format!("Write `{keyword}`"), keyword.to_owned())
    }

    fn escape(&mut self) -> Option<()> {
        self.insert("Escape it, so that it prints".to_owned(), self.range.start(), '\\')
    }

    fn quote(&mut self) -> Option<()> {
        self.replace("Quote it, so that it prints".to_owned(), self.literal(&self.file.text[self.range]))
    }

    /// Beside another string, two quotes would stand for one that prints.
    fn literal(&self, text: &str) -> String {
        let (before, after) =
            (&self.file.text[..self.range.start().into()], &self.file.text[self.range.end().into()..]);
        match before.ends_with('"') || after.starts_with('"') {
            true => text.chars().map(|c| format!("\\u{:04x}", u32::from(c))).collect(),
            false => format!("\"{text}\""),
        }
    }

    /// The `%` of the construct that defines `name`.
    fn percent_sign(&self, name: TextRange) -> Option<TextRange> {
        Some(self.construct(name)?.token(K::Percent)?.range())
    }

    /// The innermost node around `range` that is more than a path.
    fn construct(&self, range: TextRange) -> Option<Node<'a>> {
        let (_, ancestors) = self.file.parse.root().token_at(range.start())?;
        ancestors.into_iter().rfind(|node| node.kind() != K::Path)
    }

    fn insert(&mut self, title: String, at: TextSize, text: impl Into<String>) -> Option<()> {
        self.diagnostic.fix(title, [Edit::insert(at, text)]);
        Some(())
    }

    fn replace(&mut self, title: String, text: String) -> Option<()> {
        self.diagnostic.fix(title, [Edit::replace(self.range, text)]);
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::{
        compiler::rule,
        fixture::{self, Checked},
    };

    #[track_caller]
    fn check(code: &str, marked: &str) -> Checked {
        fixture::check(rule(code).unwrap(), marked)
    }

    #[test]
    fn a_constant_becomes_a_variable_or_is_shadowed() {
        let inner = check("R0100", "<%c = 1>{<«c» = 2><c>}<c>");
        inner.fixed("Make `c` a variable", "<$c = 1>{<c = 2><c>}<c>").prints("4");
        inner.fixed("Shadow", "<%c = 1>{<$c = 2><c>}<c>").prints("3");
        check("R0100", "<%c = 1><«c» = 2><c>").offers(&["Make `c` a variable"]);
        check("R0100", "[$f: p] {<«p» += 2><p>}[f: 1]").offers(&[]);
        check("R0101", "[%f] {a}[f][$«f»] {b}[f]").fixed("variable", "[$f] {a}[f][$f] {b}[f]").prints("ab");
    }

    #[test]
    fn delimiters_are_closed_where_they_are_missing() {
        check("R0006", "«{»a|a\n").fixed("`}`", "{a|a}\n").prints("a");
        check("R0009", "«<»$a = 1\n<a>").fixed("`>`", "<$a = 1>\n<a>").prints("1");
    }

    #[test]
    fn marks_are_made_to_print() {
        check("R0004", r"a «\&» b").fixed("Write", r#"a "&" b"#).prints("a & b");
        check("R0004", r#""a"«\#»"#).fixed("Write", r#""a"\u0023"#).prints("a#");
        check("R0004", r"C:«\d»ata").offers(&["Escape the backslash"]).fixed("", r"C:\\data").prints(r"C:\data");
        check("R0010", "six«\"» nail").fixed("Escape", "six\\\" nail").prints("six\" nail");
        check("R0252", "A«+»").fixed("Quote", "A\"+\"").prints("A+");
        check("R0000", "a«)» b").fixed("Quote", "a\")\" b").prints("a) b");
        check("R0131", "it«`»s").fixed("Escape", "it\\`s").prints("it`s");
    }

    #[test]
    fn a_keyword_is_respelled_or_escaped() {
        check("R0200", "{a «@wieght» 2}").fixed("`@weight`", "{a @weight 2}").prints("a");
        check("R0200", "ask «@owl»").offers(&["Escape it, so that it prints"]);
    }

    #[test]
    fn the_certain_fixes_are_safe() {
        let lifted = check("R0041", "{{a «@weight» 2|a} @weight 1|a}");
        lifted.offers(&["Protect the inner block with `@{` (safe)"]);
        lifted.fixed("Protect", "{@{a @weight 2|a} @weight 1|a}").prints("a");
        check("R1005", "<$m = (::)>[«%»m/f] {a}[m/f]").offers(&["Write `$` (safe)"]);
    }

    #[test]
    fn an_optional_parameter_gets_a_fallback() {
        check("R0067", "[$f: p?] {a<«p»>}[f]").fixed("fallback", "[$f: p?] {a<p ? \"\">}[f]").prints("a");
    }
}
