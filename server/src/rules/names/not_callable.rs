use rant_syntax::{
    TextRange, TextSize,
    ast::{self, AstNode},
};

use super::{excuses::Excuses, places};
use crate::{
    analysis::{Call, File, Reference, library::Type},
    rules::{Context, Example, Rule, Severity},
    text::Edit,
};

pub static RULE: Rule = Rule {
    code: "not-callable",
    severity: Severity::Warning,
    summary: "A call of a value that is not a function",
    explanation:
        "Square brackets call a function; angle brackets read a value. A call passes over variables that hold no
        function, and fails if no function of that name lies beyond them.",
    examples: &[Example::new("<$hero = Bo>[hero]", "<$hero = Bo><hero>").mended_prints("Bo")],
};

pub fn check(context: &mut Context<'_>) {
    let (file, excuses) = (context.file, Excuses::new(context));
    for call in &file.analysis.calls {
        let Some(callee) = file.known(call.callee).sure().filter(|callee| callee.kind() != Type::Function) else {
            continue;
        };
        let reference = call.name.and_then(|name| file.reference_at(name.start()));
        let may_pass_over = |variable: &Reference| {
            variable.owner.is_none()
                && (file.analysis.has_unseen_names || excuses.is_supplied(&file.text[variable.range]))
        };
        if excuses.cover_value(call.range.start()) || reference.is_some_and(may_pass_over) {
            continue;
        }
        let subject = call.name.map_or("this".to_owned(), |name| format!("`{}`", &file.text[name]));
        let message = format!("{subject} is {}, not a function, so calling it fails", super::a_value_of(callee.kind()));
        let diagnostic = context.report(&RULE, call.name.unwrap_or(call.range), message);
        if let Some(def) = reference.and_then(Reference::definition).map(|definition| file.def(definition)) {
            super::relate(diagnostic, file, def, format!("`{}` is defined here", def.name));
        }
        if let Some(edits) = as_getter(file, call).filter(|_| callee.kind() != Type::Nothing) {
            diagnostic.fix("Read it with `<…>`", edits);
        }
    }
}

fn as_getter(file: &File, call: &Call) -> Option<[Edit; 2]> {
    let whole = places::innermost::<ast::Call<'_>>(file, call.range.start())?;
    let (range, one) = (whole.range(), TextSize::new(1));
    let is_bare = call.argument_count == Some(0) && whole.syntax().nodes().count() == 1;
    let brackets = [(range.start(), "<"), (range.end() - one, ">")];
    is_bare.then(|| brackets.map(|(at, bracket)| Edit::replace(TextRange::at(at, one), bracket)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn a_value_is_read_instead() {
        check(&RULE, "<$n = 1>[«n»]").fails().says("a number").fixed("Read", "<$n = 1><n>").prints("1");
        check(&RULE, "<$m = (:: k = x)>[m/«k»]").fails().fixed("Read", "<$m = (:: k = x)><m/k>").prints("x");
        check(&RULE, "<$l = (: 1)>[$f] {[«l»: 0]}[f]").fails().says("a list").offers(&[]);
        check(&RULE, "<$f>[«f»]").fails().says("nothing").offers(&[]);
    }

    #[test]
    fn a_call_passes_over_values() {
        check(&RULE, "<$rep = text>[rep: 2]{a}[$f] {b}{<$f = 1>[f]}").prints("aab");
        check(&RULE, "<$f>[$g] {[f]}[$f] {a}[g]<$h><h = [?] {b}>[h]").prints("ab");
        Fixture::new("<$n = 1>[n]").file("top.ranty", "[$n] {}@require \"main\"").check(&RULE);
    }
}
