use std::cell::LazyCell;

use rant_syntax::{
    Dialect, TextRange,
    ast::{self, AstNode, Reach},
};
use rustc_hash::FxHashSet;

use super::{edits, excuses::Excuses, guess::Guesser, host::HostGlobals, places};
use crate::{
    analysis::{File, Reference, Role, Target},
    rules::{Context, Diagnostic, Example, Rule, Severity},
    text::Edit,
};

pub static RULE: Rule = Rule {
    code: "undefined-name",
    severity: Severity::Warning,
    summary: "A read, write or call of a name that is not in scope",
    explanation:
        "The program stops when it reaches a name that nothing defines. If the name stands in a function, it stops
        as soon as the function is created. A variable ends with the block, argument or value that it is defined in, and
        `<name = …>` only assigns: `<$name = …>` defines.

        If the program that embeds the engine provides the name, list it under `globals` in the `[host]` table of
        `rant-lsp.toml`. In a module, a name that a requiring file defines is not reported.",
    examples: &[
        Example::new("<$colour = red><color>", "<$colour = red><colour>").mended_prints("red"),
        Example::new("{<$pet = cat>}<pet>", "{<$^pet = cat>}<pet>").mended_prints("cat"),
    ],
};

pub fn check(context: &mut Context<'_>) {
    let (file, workspace, excuses) = (context.file, context.workspace, Excuses::new(context));
    let descopes = file.analysis.descopes.iter().filter(|descope| descope.nearest.is_some());
    let skipped: LazyCell<FxHashSet<_>, _> = LazyCell::new(|| descopes.map(|descope| descope.name).collect());
    let is_missing = |used: &&Reference| used.target == Target::Missing && used.owner.is_none() && !used.has_fallback;
    let mut guesser = None;
    let host = LazyCell::new(|| HostGlobals::of(workspace, file));
    for reference in file.analysis.references.iter().filter(is_missing) {
        if skipped.contains(&reference.range) || excuses.cover_absence(reference) {
            continue;
        }
        let name = &file.text[reference.range];
        let guess = guesser.get_or_insert_with(|| Guesser::new(file)).guess(reference);
        let diagnostic = context.report(&RULE, reference.range, guess.message(file, reference));
        guess.offer(file, reference, diagnostic);
        offer_definition(file, reference, diagnostic);
        offer_fallback(file, reference, diagnostic);
        diagnostic.fixes.extend(host.as_ref().and_then(|host| host.fix(name)));
    }
}

fn offer_definition(file: &File, reference: &Reference, diagnostic: &mut Diagnostic) -> Option<()> {
    let (name, title) = (&file.text[reference.range], format!("Define `{}`", &file.text[reference.range]));
    let path = places::innermost::<ast::Path<'_>>(file, reference.range.start())?;
    path.sole_name()?;
    let slash = if reference.reach == Reach::Local { "" } else { "/" };
    let edit = match reference.role {
        Role::Write if reference.function.is_none() => Edit::insert(path.syntax().trimmed_range().start(), "$"),
        Role::Call => edits::insert_first(file, &format!("[${slash}{name}{}", stub(file, reference.range)?)),
        _ => edits::insert_first(file, &format!("<${slash}{name} = \"\">")),
    };
    diagnostic.fix(title, [edit]);
    Some(())
}

/// The rest of a function that takes what the call gives.
fn stub(file: &File, name: TextRange) -> Option<String> {
    let count = places::call_of(file, places::construct(file, name)?)?.argument_count.filter(|&count| count <= 26)?;
    let parameters: Vec<_> = ('a'..='z').take(count).map(String::from).collect();
    Some(match count {
        0 => "] {}".to_owned(),
        _ => format!(": {}] {{<{}>}}", parameters.join("; "), parameters.join("><")),
    })
}

/// A fallback does not keep a function from capturing the name.
fn offer_fallback(file: &File, reference: &Reference, diagnostic: &mut Diagnostic) {
    let getter =
        places::construct(file, reference.range).and_then(ast::Getter::cast).filter(|getter| !getter.is_depth());
    let helps = file.dialect != Dialect::Alpha10 && file.parse.captor(reference.range.start()).is_none();
    if let Some(getter) = getter.filter(|_| helps) {
        diagnostic.fix("Add an empty fallback", [Edit::insert(getter.syntax().trimmed_range().end(), " ? \"\"")]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn offers_each_way_out() {
        let read = check(&RULE, "<$colour = red><colour><«color»>");
        read.fails().says("did you mean `colour`?");
        read.fixed("Write", "<$colour = red><colour><colour>").prints("redred");
        read.fixed("Define", "<$color = \"\"><$colour = red><colour><color>").prints("red");
        read.fixed("fallback", "<$colour = red><colour><color ? \"\">").prints("red");
        let call = check(&RULE, "[«uper»: a]");
        call.fails().fixed("Write", "[upper: a]").prints("A");
        call.fixed("Define", "[$uper: a] {<a>}[uper: a]").prints("a");
        check(&RULE, "<«name» = Bo><name ? x>").fails().fixed("Define", "<$name = Bo><name ? x>").prints("Bo");
    }

    #[test]
    fn a_near_name_must_be_in_scope_and_serve() {
        for marked in [
            "{<$colour = 1><colour>}<«color»>",
            "<$colour = 1><colour>[«color»]",
            "<%colour = 1><colour><«color» += 1><color ? 1>",
            "<«uper»>",
        ] {
            assert!(!check(&RULE, marked).diagnostics[0].message.contains("mean"), "{marked}");
        }
        check(&RULE, "[$f: amount] {<amount>{<«amont»>}}[f: 1]").says("creating the function").says("`amount`?");
    }

    #[test]
    fn points_at_a_definition_that_is_out_of_scope() {
        let ended = check(&RULE, "@if @true: {{<$a = x><a>}}<«a»>");
        ended.fails().says("scope that has ended").fixed("outside", "@if @true: {{<$^^a = x><a>}}<a>").prints("xx");
        check(&RULE, "<«a»><$a = 1><a>").fails().says("not defined yet");
        check(&RULE, "<$a = 1><a></«a»>").fails().says("not a global");
        check(&RULE, "<$b = {<$a = 1><a>}><b><«a»>").offers(&[
            "Define `a`",
            "Add an empty fallback",
            "Declare `a` as the host's in rant-lsp.toml",
        ]);
    }

    #[test]
    fn knows_keys_modules_and_other_dialects() {
        let key = check(&RULE, "<%m = (::)>[$m/a] {x}[$m/b] {[«a»]}[m/b]");
        key.fails().fixed("`m/a`", "<%m = (::)>[$m/a] {x}[$m/b] {[m/a]}[m/b]").prints("x");
        let module = Fixture::new("# rant-lsp: dialect=ranty\n# Greets.\n<«kit»/a>").file("kit.ranty", "(:: a = 1)");
        module.check(&RULE).fixed("Require", "# rant-lsp: dialect=ranty\n@require \"kit\"\n# Greets.\n<kit/a>");
        let aliased = |marked| Fixture::new(marked).file("kit.ranty", "(:: a = 1)").check(&RULE);
        aliased("@require k: \"kit\" <«a»>").fixed("Write", "@require k: \"kit\" <k/a>");
        aliased("@require k: \"kit\" <«kit»/a>").fixed("Write", "@require k: \"kit\" <k/a>");
        check(&RULE, "[«nop»: a]").fails().fixed("`tap`", "[tap: a]").prints("");
        Fixture::new("[«tap»: a]").dialect(Dialect::Alpha22).check(&RULE).says("calls it `nop`");
        check(&RULE, "[rep: 2]{[«break»]}").says("write `@break`");
    }

    #[test]
    fn silent_where_the_name_may_be_there_or_need_not_be() {
        check(&RULE, "<a ? x><b/c ? y>{<$^d = z>}<d>[$f] {<$/e = w>}[f]<e>").prints("xyzw");
        check(&RULE, "[try: [?] {</a>}][try: [?] {<«b»>}]");
        check(&RULE, "if a < b then");
        check(&RULE, "<$idle ?= [a]>[$skip: @lazy p] {x}[skip: [b]]").prints("x");
        check(&RULE, "<$replaced ?= [a]><replaced = x><replaced>").prints("x");
        check(&RULE, "<$read ?= [«a»]><read>").fails();
        Fixture::new("<hero>").file("rant-lsp.toml", "host.globals = ['hero']").check(&RULE);
        Fixture::new("<hero><«foe»>").file("top.ranty", "<$hero = Bo>@require \"main\"").check(&RULE);
    }
}
