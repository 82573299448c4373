use rant_syntax::{SyntaxKind as K, ast::Reach};

use super::{excuses::Excuses, leaving_carets, places};
use crate::{
    analysis::{Def, DefKind, Descope, File, Reference, Role, Target},
    rules::{Context, Diagnostic, Example, Rule, Severity},
    text::Edit,
};

pub static RULE: Rule = Rule {
    code: "ineffective-descope",
    severity: Severity::Warning,
    summary: "Carets that reach the same variable as none, or nothing at all",
    explanation:
        "Each `^` skips one scope, not one definition, and many things besides blocks have a scope: each argument,
        the value of a definition or setter, a fallback, and each item of a list or map. A caret there only leaves that
        small scope. Too many carets skip the variable altogether.

        Carets that leave only blocks and still reach the nearest variable get an `info`. Those on a name that hides no
        other are harmless, and get a `hint`.",
    examples: &[
        Example::new(
            "<$pet = cat>{<$pet = owl><pet>[upper: <^pet>]}<pet>",
            "<$pet = cat>{<$pet = owl><pet>[upper: <^^pet>]}<pet>",
        )
        .faulty_prints("owlOWLcat")
        .mended_prints("owlCATcat"),
        Example::new("<$pet = cat><^pet>", "<$pet = cat><pet>").mended_prints("cat"),
    ],
};

pub fn check(context: &mut Context<'_>) {
    let (file, excuses) = (context.file, Excuses::new(context));
    for descope in &file.analysis.descopes {
        let Some(reference) = file.reference_at(descope.name.start()).filter(|used| used.others.is_empty()) else {
            continue;
        };
        let Reach::Descope(count) = reference.reach else { continue };
        let carets = Carets { file, descope, reference, count: count as usize };
        match (descope.nearest.map(|nearest| file.own_def(nearest)), reference.target) {
            (Some(nearest), Target::Missing) if !reference.has_fallback && !excuses.cover_absence(reference) => {
                carets.report_excess(context, nearest);
            }
            (Some(nearest), Target::Defined(reached)) if descope.reaches_nearest && file.def(reached) == nearest => {
                carets.report_idle(context, nearest);
            }
            (None, Target::Defined(_) | Target::Library(_) | Target::Host) if descope.reaches_nearest => {
                carets.report_harmless(context);
            }
            _ => {}
        }
    }
    leaving_carets::check(context, &excuses);
}

struct Carets<'a> {
    file: &'a File,
    descope: &'a Descope,
    reference: &'a Reference,
    count: usize,
}

impl Carets<'_> {
    fn report_excess(&self, context: &mut Context<'_>, nearest: Def<'_>) {
        let message =
            format!("`{}` skips every `{}` that is in scope, so it fails", self.written(self.count), nearest.name);
        let diagnostic = self.report(context, message);
        diagnostic.relate(nearest.range, "this is the nearest one");
        self.descope.carets_past_nearest.into_iter().chain([0]).for_each(|count| self.offer(diagnostic, count));
    }

    fn report_idle(&self, context: &mut Context<'_>, nearest: Def<'_>) {
        let hidden =
            nearest.shadows.filter(|hidden| !matches!(hidden, Target::Library(_)) || self.reference.role == Role::Call);
        let Some(hidden) = hidden else {
            return if self.avoids_capture(nearest) {
            } else {
                self.report_harmless(context)
            };
        };
        let (name, needed) = (&nearest.name, self.descope.carets_past_nearest);
        let is_global = hidden.definition().is_none_or(|hidden| self.file.def(hidden).reach == Reach::Global);
        let outer = needed.map(|count| self.written(count)).or_else(|| is_global.then(|| format!("/{name}")));
        let (small_scope, is_counted) = self.skipped_scopes(nearest);
        let why = small_scope.map(|scope| format!(", since {scope} has a scope of its own")).unwrap_or_default();
        let advice = outer.as_ref().map(|outer| format!("; `{outer}` reaches the outer one")).unwrap_or_default();
        let diagnostic = self.report(
            context,
            format!("`{}` reaches the same variable as `{name}`{why}{advice}", self.written(self.count)),
        );
        diagnostic.relate(nearest.range, "it reaches this one");
        if let Some(hidden) = hidden.definition() {
            super::relate(diagnostic, self.file, self.file.def(hidden), "and not this one".to_owned());
        }
        if let Some(outer) = outer {
            let marks = &outer[..outer.len() - name.len()];
            diagnostic.fix(format!("Write `{outer}`"), [Edit::replace(self.descope.carets, marks)]);
        }
        if !self.avoids_capture(nearest) {
            self.offer(diagnostic, 0);
        }
        if is_counted || self.avoids_capture(nearest) {
            diagnostic.at_most(Severity::Info);
        }
    }

    fn report_harmless(&self, context: &mut Context<'_>) {
        let name = &self.file.text[self.descope.name];
        let message =
            format!("`{}` reaches the same variable as `{name}`, which hides no other", self.written(self.count));
        self.offer(self.report(context, message).at_most(Severity::Hint).unnecessary(), 0);
    }

    /// Without carets the function would try to capture a name that the compiler does not see inside it.
    fn avoids_capture(&self, nearest: Def<'_>) -> bool {
        let Some(function) = self.reference.function else { return false };
        let mut defaults = self.file.analysis.functions[function].parameters.iter().filter_map(|each| each.default);
        nearest.kind == DefKind::Module
            || nearest.function != Some(function)
            || places::construct(self.file, nearest.range)
                .is_some_and(|construct| construct.kind() == K::AssignmentPipe)
            || defaults.any(|default| default.contains_range(self.descope.name))
    }

    /// The innermost scope on the way to the definition that is no block's, and whether there is a block for each
    /// caret, so that the writer may well have counted right.
    fn skipped_scopes(&self, nearest: Def<'_>) -> (Option<&'static str>, bool) {
        let mut between = places::ancestors(self.file, self.descope.name.start());
        between.retain(|node| !node.range().contains_range(nearest.range));
        let holders = between.windows(2).rev().filter(|pair| pair[1].kind() == K::Sequence);
        let small_scope = holders.into_iter().find_map(|pair| match pair[0].kind() {
            K::Argument => Some("an argument"),
            K::Definition | K::Setter => Some("an assigned value"),
            K::Getter => Some("a fallback"),
            K::List | K::Tuple | K::MapEntry => Some("an item"),
            K::DynamicKey => Some("a computed key"),
            _ => None,
        });
        let blocks = between.iter().filter(|node| node.kind() == K::BlockElement).count();
        (small_scope, blocks >= self.count || matches!(nearest.reach, Reach::Descope(_)))
    }

    fn report<'c>(&self, context: &'c mut Context<'_>, message: String) -> &'c mut Diagnostic {
        context.report(&RULE, self.descope.carets.cover(self.descope.name), message)
    }

    fn offer(&self, diagnostic: &mut Diagnostic, count: usize) {
        diagnostic
            .fix(format!("Write `{}`", self.written(count)), [Edit::replace(self.descope.carets, "^".repeat(count))]);
    }

    fn written(&self, count: usize) -> String {
        "^".repeat(count) + &self.file.text[self.descope.name]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn a_small_scope_takes_the_caret() {
        let argument = check(&RULE, "<$a = x><a>{<$a = y><a>[cat: <«^a»>]}");
        argument.prints("xyy").says("an argument has a scope").has_severity(Severity::Warning);
        argument.fixed("`^^a`", "<$a = x><a>{<$a = y><a>[cat: <^^a>]}").prints("xyx");
        let global = check(&RULE, "<$/a = x><a>{<$a = y><a><$b = <«^a»>><b>}");
        global.prints("xyy").fixed("`/a`", "<$/a = x><a>{<$a = y><a><$b = </a>><b>}").prints("xyx");
        check(&RULE, "<$a = x><a>[$f: a] {[cat: <«^a»>]}[f: y]").prints("xy").offers(&["Write `a`"]);
    }

    #[test]
    fn too_many_carets() {
        let nested = check(&RULE, "<$a = x><a>{<$a = y><a><«^^^a»>}");
        nested.fails().offers(&["Write `^a`", "Write `a`"]).fixed("", "<$a = x><a>{<$a = y><a><^a>}").prints("xyx");
        assert_eq!(Fixture::new("<$a = 1><a><^a>").load().diagnostics.len(), 1);
    }

    #[test]
    fn harmless_carets_are_no_warning() {
        check(&RULE, "<$a = 1>{<«^a» = 2>}<a>")
            .has_severity(Severity::Hint)
            .fixed("", "<$a = 1>{<a = 2>}<a>")
            .prints("2");
        check(&RULE, "<$a = x><a>{<$a = y><a>{<«^a»>}}").has_severity(Severity::Info);
    }

    #[test]
    fn silent_where_the_carets_do_something() {
        check(&RULE, "<$a = x>{<$a = y><^a>[cat: <^^a>]}<^a ? z>").prints("xxz");
        check(&RULE, "[$f: a; b ? <^a>] {[add: <b>; 1 > $c]{<^c>}}[f: 1]").prints("2");
        Fixture::new("<$a = 1><^a>").file("top.ranty", "<$a = 2>@require \"main\"").check(&RULE);
    }
}
