use rant_syntax::{
    Element, SyntaxKind as K, TextRange,
    ast::{self, AstNode, Varity},
};

use super::{excuses::Excuses, places};
use crate::{
    analysis::{Call, Callee, File},
    rules::{Context, Diagnostic, Example, Rule, Severity},
    text::Edit,
};

pub static RULE: Rule = Rule {
    code: "argument-count",
    severity: Severity::Warning,
    summary: "A call with too few or too many arguments",
    explanation: "A call fails unless it gives each required parameter an argument and has none left over. Semicolons separate
        the arguments, so a comma does not, and a semicolon at the end adds an empty one. After `|>`, the piped value is the
        first argument unless `[]` places it.

        Functions of the library, the file and its modules are checked, where it is certain which one is called.",
    examples: &[Example::new("[add: 1, 2]", "[add: 1; 2]").mended_prints("3")],
};

/// A longer list of parameters is left out of the message.
const MAX_LISTED: usize = 12;

pub fn check(context: &mut Context<'_>) {
    let (file, excuses) = (context.file, Excuses::new(context));
    for call in &file.analysis.calls {
        let callee = file.known(call.callee).sure().and_then(|callee| callee.callee());
        let Some((callee, count)) = callee.zip(call.argument_count) else { continue };
        let accepted = Accepted::by(callee);
        if !accepted.holds(count) && !excuses.cover_value(call.range.start()) {
            report(context, call, callee, accepted, count);
        }
    }
}

#[derive(Clone, Copy)]
struct Accepted {
    least: usize,
    most: Option<usize>,
}

impl Accepted {
    fn by(callee: Callee<'_>) -> Self {
        let (least, most) = match callee {
            Callee::Library(entry) => entry.argument_range().unwrap_or((0, None)),
            Callee::Defined(_, function) => {
                let varities = || function.parameters.iter().map(|parameter| parameter.varity);
                let least = varities().filter(|varity| matches!(varity, Varity::Required | Varity::Plus)).count();
                (least, (!varities().any(Varity::is_variadic)).then_some(function.parameters.len()))
            }
        };
        Self { least, most }
    }

    fn holds(self, count: usize) -> bool {
        self.least <= count && self.most.is_none_or(|most| count <= most)
    }

    fn in_words(self) -> String {
        let arguments = |count| if count == 1 { "1 argument".to_owned() } else { format!("{count} arguments") };
        match (self.least, self.most) {
            (_, Some(0)) => "no arguments".to_owned(),
            (least, None) => format!("at least {}", arguments(least)),
            (least, Some(most)) if least == most => arguments(least),
            (0, Some(most)) => format!("at most {}", arguments(most)),
            (least, Some(most)) => format!("{least} to {most} arguments"),
        }
    }
}

fn report(context: &mut Context<'_>, call: &Call, callee: Callee<'_>, accepted: Accepted, count: usize) {
    let (file, name) = (context.file, call.name.map(|name| &context.file.text[name]));
    let subject = name.map_or("this function".to_owned(), |name| signature(name, callee));
    let piped = if call.is_piped_into { ", counting the piped value" } else { "" };
    let message = format!("{subject} takes {} but gets {count}{piped}, so the call fails", accepted.in_words());
    let diagnostic = context.report(&RULE, call.name.unwrap_or(call.range), message);
    if let Callee::Defined(home, function) = callee {
        let place = function.name.unwrap_or(TextRange::at(function.range.start(), 2.into()));
        super::relate_place(diagnostic, file, home, place, "the function is defined here".to_owned());
    }
    if let Some(step) = places::step(file, call) {
        offer(file, step, diagnostic, |change| {
            count.checked_add_signed(change).is_some_and(|count| accepted.holds(count))
        });
    }
}

fn signature(name: &str, callee: Callee<'_>) -> String {
    let parameters = callee.parameters();
    if parameters.is_empty() || parameters.len() > MAX_LISTED {
        return format!("`[{name}]`");
    }
    let parameters: Vec<_> = parameters.iter().map(|(name, varity)| format!("{name}{}", varity.suffix())).collect();
    format!("`[{name}: {}]`", parameters.join("; "))
}

/// `mends` says whether that many more arguments would be accepted.
fn offer(file: &File, step: ast::CallStep<'_>, diagnostic: &mut Diagnostic, mends: impl Fn(isize) -> bool) {
    let values = step.arguments().filter_map(ast::Argument::value);
    let marks = values.flat_map(|value| value.syntax().children());
    let commas: Vec<_> = marks.map(Element::range).filter(|&mark| &file.text[mark] == ",").collect();
    if !commas.is_empty() && mends(commas.len() as isize) {
        let semicolons: Vec<_> = commas.into_iter().map(|comma| Edit::replace(comma, ";")).collect();
        diagnostic.fix("Separate the arguments with `;`", semicolons);
    }
    let ends_empty = step.arguments().next_back().is_some_and(|last| last.value().is_none_or(ast::Sequence::is_empty));
    let separator = step.syntax().tokens().rfind(|token| matches!(token.kind(), K::Colon | K::Semicolon));
    if let Some(separator) = separator.filter(|_| ends_empty && mends(-1)) {
        diagnostic.fix("Remove the empty last argument", [Edit::delete(separator.range())]);
    }
}

#[cfg(test)]
mod tests {
    use rant_syntax::Dialect;

    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn says_what_the_function_takes() {
        check(&RULE, "[«upper»]").fails().says("takes 1 argument but gets 0");
        check(&RULE, "[$f: a; b?] {<a><b ? 1>}[«f»: 1; 2; 3]")
            .fails()
            .says("`[f: a; b?]` takes 1 to 2 arguments but gets 3");
        check(&RULE, "<$f = [?: a+] {<a>}>[«f»]").fails().says("at least 1 argument");
        check(&RULE, "[add: 1; 2 |> «mul»: 3; 4]").fails().says("gets 3, counting the piped value");
        check(&RULE, "[«([?] {a}): 1»]").fails().says("this function takes no arguments");
        Fixture::new("[«add»: 1]").dialect(Dialect::Alpha10).check(&RULE);
    }

    #[test]
    fn points_into_the_module() {
        let call = Fixture::new("@require \"kit\"[kit/«greet»]").file("kit.ranty", "(:: greet = [?: who] {<who>})");
        assert!(call.check(&RULE).diagnostics[0].related[0].file.is_some());
    }

    #[test]
    fn mends_commas_and_empty_arguments() {
        check(&RULE, "[«add»: 1, 2]").fails().fixed("`;`", "[add: 1; 2]").prints("3");
        check(&RULE, "[«add»: 1; 2;]").fails().fixed("Remove", "[add: 1; 2]").prints("3");
        check(&RULE, "[$f] {a}[«f»:]").fails().fixed("Remove", "[$f] {a}[f]").prints("a");
        check(&RULE, "[«add»: a, b, c]").offers(&[]);
    }

    #[test]
    fn silent_unless_the_call_must_fail() {
        check(&RULE, "[add: *(1; 2)][add: 1; 2 |> mul: []; 4][add: 1; 2 |> mul: 3]").prints("24");
        check(&RULE, "<$f = [?] {a}><f = [?: x] {<x>}>[f: b][$g: add] {[add]}[g: [?] {c}]").prints("bc");
        check(
            &RULE,
            "[$bad] {[add: 1]}[$fails: f] {[try: <f>]}[fails: [?] {[bad]}][try: [?] {[upper]}; [?: e] {[«lower»]}]",
        );
        check(&RULE, "[add: 1");
        Fixture::new("[add: 1]").file("top.ranty", "[$add: n] {<n>}@require \"main\"").check(&RULE);
    }
}
