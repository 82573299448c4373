use rant_syntax::{
    TextRange, TextSize,
    ast::{self, AstNode},
};

use super::{edits, excuses::Excuses, places};
use crate::{
    analysis::{File, Known, library::Type},
    rules::{Context, Example, Rule, Severity},
    text::Edit,
};

pub static RULE: Rule = Rule {
    code: "immutable-write",
    severity: Severity::Warning,
    summary: "A write into a tuple, a text or a range",
    explanation:
        "Only lists and maps can be changed. Assigning to an item or a slice of anything else fails, and so does handing
        it to a function such as `[push]`. `(1; 2)` is a tuple; a list is written `(: 1; 2)`.",
    examples: &[Example::new(
        "<$bag = (rope; lamp)><bag/0 = map><bag/0>",
        "<$bag = (: rope; lamp)><bag/0 = map><bag/0>",
    )
    .mended_prints("map")],
};

pub fn check(context: &mut Context<'_>) {
    let (file, excuses) = (context.file, Excuses::new(context));
    for write in &file.analysis.item_writes {
        if let Some(owner) = file.known(write.owner).sure().filter(|&owner| is_immutable(owner))
            && !excuses.cover_value(write.path.start())
        {
            report(context, write.path, owner, "writing into it");
        }
    }
    for call in &file.analysis.calls {
        if let Some(entry) = places::library_callee(file, call).filter(|entry| entry.effects.mutates_first)
            && let Some(argument) = places::first_argument(file, call)
            && let Some(owner) = places::sure_value(file, argument).filter(|&owner| is_immutable(owner))
            && !excuses.cover_value(call.range.start())
            && !is_replaceable(file, &excuses, argument)
        {
            report(context, argument.syntax().trimmed_range(), owner, &format!("`[{}]`", entry.name));
        }
    }
}

pub(super) fn is_immutable(value: Known<'_>) -> bool {
    matches!(value.kind(), Type::Tuple | Type::Text | Type::Range)
}

fn is_replaceable(file: &File, excuses: &Excuses<'_>, argument: ast::Sequence<'_>) -> bool {
    places::sole_read(file, argument).is_some_and(|read| excuses.cover_value(read.range.start()))
}

fn report(context: &mut Context<'_>, range: TextRange, owner: Known<'_>, failing: &str) {
    let file = context.file;
    let advice = match owner.kind() {
        Type::Tuple => "a list is written `(: …)`",
        Type::Range => "`[to-list]` makes a list of it",
        _ => "assign a new text instead",
    };
    let advice = if file.dialect.is_old() { advice.replace("to-list", "list") } else { advice.to_owned() };
    let message = format!("{} cannot be changed, so {failing} fails; {advice}", super::a_value_of(owner.kind()));
    let diagnostic = context.report(&RULE, range, message);
    let Some((home, literal)) = owner.literal() else { return };
    super::relate_place(diagnostic, file, home, literal, "the value is made here".to_owned());
    if owner.kind() == Type::Tuple {
        let inside = literal.start() + TextSize::new(1);
        let colon = if home.text[inside.into()..].starts_with(char::is_whitespace) { ":" } else { ": " };
        diagnostic.offer(edits::fix_in(home, file, "Make the tuple a list".to_owned(), Edit::insert(inside, colon)));
    }
}

#[cfg(test)]
mod tests {
    use rant_syntax::Dialect;

    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn a_tuple_becomes_a_list() {
        check(&RULE, "<$t = (1; 2)><«t/0» += 4><t/0>")
            .fails()
            .fixed("list", "<$t = (: 1; 2)><t/0 += 4><t/0>")
            .prints("5");
        check(&RULE, "<$t = (1;)>[push: «<t>»; 2]<t/1>")
            .fails()
            .fixed("list", "<$t = (: 1;)>[push: <t>; 2]<t/1>")
            .prints("2");
        let module = Fixture::new("@require \"kit\"<«kit/pair/0» = 1>").file("kit.ranty", "(:: pair = (1; 2))");
        module.check(&RULE).fixed("list", "(:: pair = (: 1; 2))");
    }

    #[test]
    fn texts_and_ranges() {
        check(&RULE, "<$s = abc><«s/0..1» = x><s>").fails().offers(&[]);
        check(&RULE, "<$r = [range: 1; 3]><«r/0» = 1><r>").fails().says("a range");
    }

    #[test]
    fn silent_on_what_may_be_a_list() {
        check(&RULE, "<$t = (1; 2)><t = [to-list: <t>]><t/0 = 3><$n = ((: 1); 2)><n/0/0 = 4><t/0><n/0/0>").prints("7");
        Fixture::new("<$t = (1; 2)><t/0 = 3>").dialect(Dialect::Alpha22).check(&RULE);
    }
}
