use std::cell::LazyCell;

use rant_syntax::{
    SyntaxKind as K, TextRange, TextSize,
    ast::{self, AstNode, Reach, Varity},
};
use rustc_hash::FxHashMap;

use super::{edits, excuses::Excuses, host::HostGlobals, places};
use crate::{
    analysis::{Def, DefKind, File, FunctionId, Reference, Role, Target, library::Type},
    rules::{Context, Diagnostic, Example, Rule, Severity},
    text::Edit,
};

pub static RULE: Rule = Rule {
    code: "early-capture",
    severity: Severity::Warning,
    summary: "A function that mentions a name which does not exist when the function is created",
    explanation:
        "When a function is created, it captures every outer name that it mentions, and fails if one is not there,
        even one with a fallback. That rules out plain recursion, a name that is defined further down, a default that
        names another parameter, and a name made inside the function by `> $name` or by requiring a module. A function
        inside another can capture only what the one around it has captured too.

        Declare the name first and assign the function to it: `<$f><f = [?] {…}>`. The shorter `<$f>[$f] {…}` works only
        while the caller can see `f`, so not for a module's functions. Names with `/` or `^` are never captured.",
    examples: &[
        Example::new(
            "[$ha: n] {@if <n> @gt 0: {ha[ha: <n> - 1]}}[ha: 2]",
            "<$ha>\n[$ha: n] {@if <n> @gt 0: {ha[ha: <n> - 1]}}[ha: 2]",
        )
        .mended_prints("haha"),
        Example::new("[$pair: a; b ? <a>] {<a><b>}[pair: x]", "[$pair: a; b ? <^a>] {<a><b>}[pair: x]")
            .mended_prints("xx"),
    ],
};

/// A longer definition is not copied into each of its diagnostics.
const MAX_MOVED_BYTES: u32 = 2000;

pub fn check(context: &mut Context<'_>) {
    let (file, workspace, excuses) = (context.file, context.workspace, Excuses::new(context));
    let host = LazyCell::new(|| HostGlobals::of(workspace, file));
    let mut first_mentions = FxHashMap::default();
    for reference in file.analysis.references.iter().filter(|reference| reference.owner.is_none()) {
        let (name, start) = (&file.text[reference.range], reference.range.start());
        match (reference.target, reference.function) {
            (Target::Early(meant), Some(function)) if !excuses.cover_absence(reference) => {
                let first_mention = *first_mentions.entry(meant).or_insert(start);
                let early = Early { file, reference, def: file.def(meant), function, first_mention };
                early.report(context, !excuses.neighbour_files().is_empty());
            }
            (Target::Missing, _)
                if reference.has_fallback
                    && file.parse.captor(start).is_some()
                    && !excuses.cover_absence(reference) =>
            {
                let message = format!(
                    "`{name}` is not defined, so creating the function that mentions it fails in spite of the fallback"
                );
                let diagnostic = context.report(&RULE, reference.range, message);
                diagnostic.fix(format!("Look for the global `/{name}` when it runs"), [Edit::insert(start, "/")]);
                diagnostic.fix(format!("Look in the caller's scopes with `^{name}`"), [Edit::insert(start, "^")]);
                diagnostic.fixes.extend(host.as_ref().and_then(|host| host.fix(name)));
            }
            _ => {}
        }
    }
}

struct Early<'a> {
    file: &'a File,
    reference: &'a Reference,
    def: Def<'a>,
    function: FunctionId,
    /// Of all the references that come too early for this definition.
    first_mention: TextSize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    Default,
    /// Defined while the function runs, in a way that the compiler does not see.
    Unseen,
    Recursion,
    Later,
    Distance,
}

impl<'a> Early<'a> {
    fn report(&self, context: &mut Context<'_>, has_dependents: bool) {
        let (name, cause) = (&self.def.name, self.cause());
        let why = match cause {
            Cause::Default => "a default captures it before the parameters exist",
            Cause::Unseen => "the compiler does not see it defined inside, and captures it from outside",
            Cause::Recursion => "it is defined only once the function exists",
            Cause::Later => "it is defined only further down",
            Cause::Distance => "the function around this one does not mention it, and so does not pass it on",
        };
        let diagnostic = context.report(
            &RULE,
            self.reference.range,
            format!("creating this function fails for lack of `{name}`: {why}"),
        );
        super::relate(diagnostic, self.file, self.def, format!("`{name}` is defined here"));
        match cause {
            _ if self.def.reach == Reach::Global => self.avoid_capture(diagnostic, "/"),
            Cause::Default => self.avoid_capture(diagnostic, "^"),
            Cause::Unseen => self.declare_inside(diagnostic),
            Cause::Distance => self.pass_on(diagnostic),
            Cause::Recursion | Cause::Later => self.define_earlier(diagnostic, cause, has_dependents),
        };
    }

    fn avoid_capture(&self, diagnostic: &mut Diagnostic, mark: &str) -> Option<()> {
        let title = format!("Write `{mark}{}`, which is not captured", self.def.name);
        diagnostic.safe_fix(title, [Edit::insert(self.reference.range.start(), mark)]);
        Some(())
    }

    fn cause(&self) -> Cause {
        let (def, function) = (self.def, &self.file.analysis.functions[self.function]);
        let is_leaked = matches!(def.reach, Reach::Descope(_))
            && def.function.is_some_and(|home| !self.functions_around().any(|around| around == home));
        match def.file.key == self.file.key {
            true if def.kind == DefKind::Parameter && def.function == Some(self.function) => Cause::Default,
            true if def.extent.contains_range(function.range) => Cause::Recursion,
            true if def.extent.start() >= function.range.end() => Cause::Later,
            true if def.extent.end() <= function.range.start() && !is_leaked => Cause::Distance,
            _ => Cause::Unseen,
        }
    }

    /// The innermost first.
    fn functions_around(&self) -> impl Iterator<Item = FunctionId> {
        std::iter::successors(Some(self.function), |&inner| self.file.analysis.functions[inner].parent)
    }

    fn at_start_of(&self, function: FunctionId, statement: &str) -> Option<Edit> {
        let start = self.file.analysis.functions[function].range.start();
        let body = places::innermost::<ast::Function<'_>>(self.file, start)?.body()?;
        let first =
            body.syntax().solid_children().next().filter(|_| body.range().contains_range(self.reference.range))?;
        Some(edits::insert_before(self.file, first.range().start(), statement))
    }

    fn declare_inside(&self, diagnostic: &mut Diagnostic) -> Option<()> {
        let declaration = format!("<${}>", self.def.name);
        diagnostic
            .fix(format!("Start the function with `{declaration}`"), [self.at_start_of(self.function, &declaration)?]);
        Some(())
    }

    fn pass_on(&self, diagnostic: &mut Diagnostic) -> Option<()> {
        let home = self.def.function.map(|home| &self.file.analysis.functions[home]);
        let mut parameters = home.into_iter().flat_map(|home| &home.parameters);
        let may_be_absent = parameters
            .any(|each| each.definition == self.def.id && each.varity == Varity::Optional && each.default.is_none());
        let discard = if self.file.dialect.is_old() { "nop" } else { "tap" };
        let mention = format!("[{discard}: <{}>]", self.def.name);
        let between = self.functions_around().skip(1).take_while(|&around| Some(around) != self.def.function);
        let edits: Vec<_> = between.map(|function| self.at_start_of(function, &mention)).collect::<Option<_>>()?;
        if !may_be_absent {
            diagnostic.fix(format!("Pass it on with `{mention}`"), edits);
        }
        Some(())
    }

    fn define_earlier(&self, diagnostic: &mut Diagnostic, cause: Cause, has_dependents: bool) -> Option<()> {
        let (file, def, name) = (self.file, self.def, &self.def.name);
        let scope = places::scope_of(file, &def).filter(|_| def.reach == Reach::Local)?;
        let item = scope.children_from(self.first_mention).find(|item| item.range().contains(self.first_mention))?;
        let before_item = |statement: &str| edits::insert_before(file, item.range().start(), statement);
        if let Some(statement) = self.movable_statement().filter(|_| cause == Cause::Later) {
            diagnostic.fix(
                format!("Move `{name}` up"),
                [before_item(&file.text[statement]), edits::delete_statement(file, statement)],
            );
            return Some(());
        }
        // A call that has captured no function goes on to its caller's scopes. The program's own is always among them.
        let is_module = has_dependents || matches!(file.known(file.analysis.result).kind(), Type::Map | Type::Function);
        let is_always_seen =
            scope.range() == file.parse.program().range() && !is_module && self.reference.role == Role::Call;
        let assignment =
            if is_always_seen && def.kind == DefKind::Function { Vec::new() } else { self.as_assignment()? };
        let declaration = before_item(&format!("<{}${name}>", if def.is_text { "@text " } else { "" }));
        diagnostic.fix(format!("Declare `{name}` first"), [vec![declaration], assignment].concat());
        Some(())
    }

    /// The definition's statement, if it needs nothing from outside itself but the library.
    fn movable_statement(&self) -> Option<TextRange> {
        let (file, def) = (self.file, self.def);
        let mut ancestors = places::ancestors(file, def.range.start()).into_iter().rev();
        let statement =
            ancestors.find(|node| matches!(node.kind(), K::Accessor | K::Function | K::Require | K::Call))?;
        let range = Some(statement.range()).filter(|range| u32::from(range.len()) <= MAX_MOVED_BYTES)?;
        let is_inside = |used: &Reference| match used.target {
            Target::Defined(reached) => {
                reached.in_this_file().is_some() && range.contains_range(file.def(reached).range)
            }
            target => matches!(target, Target::Library(_) | Target::Host),
        };
        let is_alone = statement.kind() != K::Accessor || statement.nodes().count() == 1;
        let variables = file.references_in(range).iter().filter(|used| used.owner.is_none());
        (is_alone && variables.into_iter().all(is_inside)).then_some(range)
    }

    /// The edits that turn the definition into an assignment.
    fn as_assignment(&self) -> Option<Vec<Edit>> {
        let (def, construct) = (self.def, places::construct(self.file, self.def.range)?);
        let sigil = construct.tokens().find(|token| matches!(token.kind(), K::Dollar | K::Percent))?.range();
        match construct.kind() {
            K::Function if !def.is_text => {
                let opening = TextRange::new(def.extent.start(), def.range.end());
                Some(vec![Edit::replace(opening, format!("<{} = [?", def.name)), Edit::insert(def.extent.end(), ">")])
            }
            K::Definition if construct.token(K::Equals).is_some() => {
                Some(vec![Edit::delete(TextRange::new(def.extent.start(), sigil.end()))])
            }
            K::AssignmentPipe => Some(vec![Edit::delete(sigil)]),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{Fixture, check};

    const DOWN: &str = ": n] {@if <n> @gt 0: {x[«down»: <n> - 1]}}";

    #[test]
    fn recursion() {
        let down = DOWN.replace(['«', '»'], "");
        let plain = check(&RULE, &format!("# Counts.\n[$down{DOWN}[down: 2]"));
        plain.fails().says("once the function exists");
        plain.fixed("Declare", &format!("<$down>\n# Counts.\n[$down{down}[down: 2]")).prints("xx");
        let lambda = check(&RULE, &format!("<%down = [?{DOWN}>[down: 2]"));
        lambda.fails().fixed("Declare", &format!("<$down><down = [?{down}>[down: 2]")).prints("xx");
        let global = check(&RULE, &format!("[$/down{DOWN}[down: 2]"));
        global.fails().fixed("`/down`", &format!("[$/down{}[down: 2]", down.replace("[down", "[/down"))).prints("xx");
    }

    #[test]
    fn a_function_that_leaves_its_scope_is_assigned() {
        let down = DOWN.replace(['«', '»'], "");
        let leaving = check(&RULE, &format!("[({{[$down{DOWN}<down>}}): 2]"));
        leaving.fails().fixed("Declare", &format!("[({{<$down><down = [?{down}><down>}}): 2]")).prints("xx");
        let module = check(&RULE, &format!("[$down{DOWN}(:: <down>)"));
        module.fixed("Declare", &format!("<$down><down = [?{down}>(:: <down>)"));
    }

    #[test]
    fn a_later_definition() {
        let function = check(&RULE, "[$f] {[«g»]}\r\n[$g] {x}\r\n[f]");
        function.fails().says("further down").fixed("Move", "[$g] {x}\r\n[$f] {[g]}\r\n[f]").prints("x");
        let variable = check(&RULE, "[$f] {<«b»>}<$a = 1><$b = <a>>[f]");
        variable.fails().fixed("Declare", "<$b>[$f] {<b>}<$a = 1><b = <a>>[f]").prints("1");
        let mutual = check(&RULE, "[$a: n] {@if <n>: {[«b»]}}[$b] {x[a: @false]}[a: @true]");
        mutual.fixed("Declare", "<$b>[$a: n] {@if <n>: {[b]}}[$b] {x[a: @false]}[a: @true]").prints("x");
        let module = Fixture::new("[$f] {<«kit»>}@require \"kit\"[f]").file("kit.ranty", "x").check(&RULE);
        module.fixed("Move", "@require \"kit\"[$f] {<kit>}[f]");
    }

    #[test]
    fn names_that_the_compiler_does_not_see() {
        let default = check(&RULE, "[$f: a; b ? <«a»>] {<a><b>}[f: x]");
        default.fails().says("default").fixed("`^a`", "[$f: a; b ? <^a>] {<a><b>}[f: x]").prints("xx");
        let piped = check(&RULE, "[$f] {[add: 1; 2 > $a]<«a»>}[f]");
        piped.fails().says("does not see").fixed("`<$a>`", "[$f] {<$a>[add: 1; 2 > $a]<a>}[f]").prints("3");
        let module = Fixture::new("[$f] {@require \"kit\" <«kit»>}[f]").file("kit.ranty", "x").check(&RULE);
        module.fixed("`<$kit>`", "[$f] {<$kit>@require \"kit\" <kit>}[f]");
    }

    #[test]
    fn capture_through_two_functions() {
        let nested = check(&RULE, "[$make: x] {[?] {[?] {<«x»>}}}[([([make: 1])])]");
        nested.fails().says("pass it on");
        nested.fixed("Pass", "[$make: x] {[?] {[tap: <x>][?] {<x>}}}[([([make: 1])])]").prints("1");
    }

    #[test]
    fn a_fallback_does_not_help() {
        let fallback = check(&RULE, "[$f] {<«hero» ? none>}[f]");
        fallback.fails().fixed("global", "[$f] {</hero ? none>}[f]").prints("none");
        Fixture::new("[$f] {<hero ? none>}[f]").file("top.ranty", "<$hero>@require \"main\"").check(&RULE);
    }
}
