use std::cell::LazyCell;

use rant_syntax::{
    Dialect, Node, SyntaxKind as K, TextRange,
    ast::{self, AstNode},
};

use super::{
    edits,
    excuses::Excuses,
    places,
    spelling::{Speller, did_you_mean},
    variables::Variables,
};
use crate::{
    analysis::{
        Call, File,
        library::{Entry, Library, Modes, Type},
    },
    rules::{Context, Example, Fix, Rule, Severity},
    text::Edit,
};

pub static RULE: Rule = Rule {
    code: "invalid-mode",
    severity: Severity::Error,
    summary: "A word that is none of the modes that a function accepts",
    explanation:
        "`[rep]`, `[sel]`, `[mksel]`, `@rep`, `@sel` and the formatting functions take one of a fixed set of words, and
        fail on any other.",
    examples: &[Example::new("[rep: all][sel: foward]{a|b}", "[rep: all][sel: forward]{a|b}").mended_prints("ab")],
};

pub fn check(context: &mut Context<'_>) {
    let (file, excuses) = (context.file, Excuses::new(context));
    let variables = LazyCell::new(|| Variables::new(file));
    let calls = file.analysis.calls.iter().flat_map(|call| given_in_call(file, call));
    for given in calls.chain(given_to_keywords(file)).flat_map(Given::choices) {
        let Some(word) = Word::of(file, given.value).filter(|word| !given.accepts(&word.text)) else { continue };
        let start = given.value.syntax().trimmed_range().start();
        if !excuses.cover_value(given.taker.start()) && !excuses.cover_value(start) {
            report(context, &given, &word, variables.visible(&word.text, start).is_some());
        }
    }
}

/// A value in a place that takes modes.
struct Given<'a> {
    taker: TextRange,
    modes: &'static Modes,
    value: ast::Sequence<'a>,
}

/// Text, and where it is written out.
struct Word<'a> {
    text: String,
    file: &'a File,
    range: TextRange,
}

fn given_in_call<'a>(file: &'a File, call: &Call) -> Vec<Given<'a>> {
    let takes_modes = |entry: &&Entry| entry.parameters.iter().flatten().any(|parameter| parameter.modes.is_some());
    let Some(entry) = places::library_callee(file, call).filter(takes_modes) else { return Vec::new() };
    let parameters = entry.parameters.iter().flatten().skip(usize::from(call.is_piped_into));
    let arguments = places::step(file, call).into_iter().flat_map(ast::CallStep::arguments);
    let placed = arguments.take_while(|argument| !argument.is_spread()).zip(parameters);
    let given = placed.filter(|(argument, _)| !argument.is_temporal()).filter_map(|(argument, parameter)| {
        Some(Given { taker: call.name?, modes: parameter.modes.as_ref()?, value: argument.value()? })
    });
    given.collect()
}

fn given_to_keywords(file: &File) -> impl Iterator<Item = Given<'_>> {
    let keywords = ["@rep", "@sel"].into_iter().filter(|_| file.dialect == Dialect::Ranty);
    keywords.flat_map(|keyword| places::keywords(file, keyword)).filter_map(|(keyword, ancestors)| {
        let entry = Library::of(file.dialect).get(&keyword.text()[1..])?;
        let modes = entry.parameters.as_ref()?.first()?.modes.as_ref()?;
        Some(Given { taker: keyword.range(), modes, value: attribute_value(*ancestors.last()?)? })
    })
}

fn attribute_value(node: Node<'_>) -> Option<ast::Sequence<'_>> {
    let in_block = ast::AttributeBlock::cast(node).and_then(ast::AttributeBlock::value);
    in_block.or_else(|| ast::AttributeAccess::cast(node)?.value())
}

impl Given<'_> {
    /// Each element of a block, or else the value itself.
    fn choices(self) -> Vec<Self> {
        let Some(ast::Item::Block(block)) = self.value.sole_item() else { return vec![self] };
        block
            .elements()
            .filter(|element| element.edit_clause().is_none())
            .filter_map(|element| Some(Self { value: element.content()?, ..self }))
            .collect()
    }

    fn accepts(&self, word: &str) -> bool {
        let Modes { words, ignore_case, closed } = self.modes;
        !closed || words.iter().any(|mode| *mode == word || (*ignore_case && mode.eq_ignore_ascii_case(word)))
    }
}

impl<'a> Word<'a> {
    fn of(file: &'a File, value: ast::Sequence<'a>) -> Option<Self> {
        let through_name = || {
            let (home, range) =
                places::sure_value(file, value).filter(|value| value.kind() == Type::Text)?.literal()?;
            Self::written(home, places::innermost(home, range.start())?)
        };
        Self::written(file, value).or_else(through_name)
    }

    fn written(file: &'a File, value: ast::Sequence<'a>) -> Option<Self> {
        let (node, range) = (value.syntax(), value.syntax().trimmed_range());
        // As in `3 times`.
        let is_phrase = node.token(K::Integer).and(node.token(K::Text)).is_some() && node.nodes().next().is_none();
        let text = if is_phrase { file.text[range].to_owned() } else { value.literal_text(file.dialect)? };
        Some(Self { text, file, range })
    }
}

fn report(context: &mut Context<'_>, given: &Given<'_>, word: &Word<'_>, is_variable: bool) {
    let (file, range, modes) = (context.file, given.value.syntax().trimmed_range(), &given.modes.words);
    let near = Speller::new(modes.iter().copied()).near(&word.text);
    let is_in_place = word.file.key == file.key && word.range == range;
    let getter = (is_variable && is_in_place).then(|| format!("<{}>", word.text));
    let advice = match getter.as_deref().or(near.first().copied()) {
        None => format!("; the modes are `{}`", modes.join("`, `")),
        meant => did_you_mean(meant),
    };
    let shown: String = word.text.escape_debug().take(40).collect();
    let message = format!("`{}` fails on `{shown}`, which is none of its modes{advice}", &file.text[given.taker]);
    let diagnostic = context.report(&RULE, range, message);
    if !is_in_place {
        super::relate_place(diagnostic, file, word.file, word.range, "the word comes from here".to_owned());
    }
    let is_safe = is_in_place && near.len() == 1 && getter.is_none();
    for meant in getter.as_deref().into_iter().chain(near) {
        let fix = edits::fix_in(word.file, file, format!("Write `{meant}`"), Edit::replace(word.range, meant));
        diagnostic.offer(Fix { is_safe, ..fix });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn offers_the_near_word() {
        let call = check(&RULE, "[sel: [mksel: «Forward»]]{a|b}");
        call.fails().offers(&["Write `forward` (safe)"]).fixed("", "[sel: [mksel: forward]]{a|b}").prints("a");
        check(&RULE, "@rep «al»: {a}").fails().fixed("", "@rep all: {a}").prints("a");
        check(&RULE, "<@sel = «\"revrse\"»>{a|b}").fails().fixed("", "<@sel = reverse>{a|b}").prints("b");
        check(&RULE, "[rep: «3 times»]{a}").fails();
        check(&RULE, "[sel: {«dek»|«forwad»}]{a}").fails().offers(&["Write `deck` (safe)"]);
        check(&RULE, "[rep: «sometimes»]{a}").fails().says("`once`, `all`, `forever`").offers(&[]);
        Fixture::new("[mksel: «match»]").dialect(Dialect::Rant).check(&RULE).fails();
    }

    #[test]
    fn follows_variables() {
        check(&RULE, "<$m = dek>[sel: «<m>»]{a}").fails().fixed("", "<$m = deck>[sel: <m>]{a}").prints("a");
        check(&RULE, "<$n = 2><n>[rep: «n»]{a}").fails().fixed("`<n>`", "<$n = 2><n>[rep: <n>]{a}").prints("2aa");
    }

    #[test]
    fn silent_on_what_is_accepted() {
        check(&RULE, "<$m = x><m = all>[rep: <m>][sel: forward]{a|b}[num-fmt-system: HEX][rep: 2]{c}").prints("abcc");
        check(&RULE, "[$rep: word] {<word>}[rep: x] \"@rep x: {}\"");
    }
}
