use rant_syntax::{
    Dialect, SyntaxKind as K, TextRange,
    ast::{self, AstNode, Reach},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{edits, excuses::Excuses, places};
use crate::{
    analysis::{Def, DefKind, Definition, File, Module, Reference, Role, Target},
    rules::{Context, Diagnostic, Example, Rule, Severity},
    text::Edit,
};

pub static RULE: Rule = Rule {
    code: "constant-write",
    severity: Severity::Error,
    summary: "A write to a constant that the compiler misses",
    explanation:
        "The compiler does not keep track of every constant. Assigning to one of these, or defining it again in
        its own scope, fails only when the program runs: a global constant, a name of the standard library, a module's
        name, and a constant made by `> %name`.

        A function keeps the names that it captures in the scope of its body. So a body that mentions an outer constant
        cannot also define that name, except in an inner block.",
    examples: &[
        Example::new("<%/gold = 1></gold = 2><gold>", "<$/gold = 1></gold = 2><gold>").mended_prints("2"),
        Example::new(
            "[$size: word] {<$len = [len: <word>]><len>}[size: owl]",
            "[$size: word] {<$letters = [len: <word>]><letters>}[size: owl]",
        )
        .mended_prints("3"),
    ],
};

pub fn check(context: &mut Context<'_>) {
    let (file, excuses) = (context.file, Excuses::new(context));
    if file.dialect == Dialect::Alpha10 {
        return;
    }
    let refused = file.parse.findings().iter().filter(|finding| matches!(finding.problem.code(), "R0100" | "R0101"));
    let refused: FxHashSet<_> = refused.map(|finding| finding.range).collect();
    for write in file.analysis.references.iter().filter(|reference| writes_constant(file, reference)) {
        if !refused.contains(&write.range) && !excuses.cover_value(write.range.start()) {
            report_write(context, write);
        }
    }
    let required = required_constants(file);
    let descoped = file.analysis.definitions.rows().iter().rev().filter(|it| matches!(it.reach, Reach::Descope(_)));
    let descoped: FxHashMap<_, _> = descoped.map(|it| (&*it.name, it.range)).collect();
    for definition in file.analysis.definitions.rows() {
        let replaced = definition.replaces.and_then(|replaced| Constant::of(file, replaced));
        let is_global = definition.reach == Reach::Global;
        let imported = || required.get(&*definition.name).filter(|(after, _)| after.end() <= definition.extent.end());
        let Some(constant) = replaced.or_else(|| Some(Constant::Defined(is_global.then(imported)??.1))) else {
            continue;
        };
        let is_hidden = || !is_global && matches!(constant, Constant::Library) && excuses.is_supplied(&definition.name);
        // A descoped definition trades places with the one it hides, which may carry the constant away.
        let may_be_gone = || !is_global && descoped.get(&*definition.name).is_some_and(|&it| it != definition.range);
        if !refused.contains(&definition.range)
            && !excuses.cover(definition.range.start())
            && !is_hidden()
            && !may_be_gone()
        {
            report_redefinition(context, definition, constant);
        }
    }
}

#[derive(Clone, Copy)]
enum Constant<'a> {
    Library,
    Defined(Def<'a>),
}

impl<'a> Constant<'a> {
    fn of(file: &'a File, target: Target) -> Option<Self> {
        match target {
            Target::Library(_) => Some(Self::Library),
            Target::Defined(definition) => Some(file.def(definition)).filter(|def| def.is_constant).map(Self::Defined),
            _ => None,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Library => "a constant of the standard library",
            Self::Defined(def) if def.kind == DefKind::Module => "the constant name of a module",
            Self::Defined(def) if def.kind == DefKind::Parameter => "a parameter, and so a constant",
            Self::Defined(def) if def.reach == Reach::Global => "a global constant",
            Self::Defined(_) => "a constant",
        }
    }

    /// Points at the definition, and offers to make it a variable.
    fn explain(self, file: &File, diagnostic: &mut Diagnostic) {
        let Self::Defined(def) = self else { return };
        super::relate(diagnostic, file, def, format!("`{}` is defined as a constant here", def.name));
        if let Some(sigil) = places::construct(def.file, def.range).and_then(|construct| construct.token(K::Percent)) {
            let title = format!("Make `{}` a variable", def.name);
            diagnostic.offer(edits::fix_in(def.file, file, title, Edit::replace(sigil.range(), "$")));
        }
    }
}

fn writes_constant(file: &File, reference: &Reference) -> bool {
    // A descoped definition may not have been made, and the write then reaches what it would hide.
    let is_certain = |def: Def<'_>| !matches!(def.reach, Reach::Descope(_)) || def.shadows.is_none();
    matches!(reference.role, Role::Write | Role::Update)
        && Constant::of(file, reference.target).is_some()
        && reference.reached().map(|reached| file.def(reached)).all(|def| def.is_constant && is_certain(def))
}

/// The global constants that a module is sure to have defined, with the place where it is required.
fn required_constants(file: &File) -> FxHashMap<&str, (TextRange, Def<'_>)> {
    let (mut constants, mut seen) = (FxHashMap::default(), FxHashSet::default());
    if !file.analysis.definitions.rows().iter().any(|definition| definition.reach == Reach::Global) {
        return constants;
    }
    for require in file.analysis.requires.iter().filter(|require| require.is_certain) {
        let Module::Loaded(module) = &require.module else { continue };
        let is_on_top = |def: &Def<'_>| {
            places::scope_of(module, def).map(|scope| scope.range()) == Some(module.parse.program().range())
        };
        let globals = if seen.insert(&module.key) { module.globals() } else { Vec::new() };
        for def in globals.into_iter().filter(|def| def.is_constant && def.file.key == module.key && is_on_top(def)) {
            constants.entry(&*def.get().name).or_insert((require.range, def));
        }
    }
    constants
}

fn report_write(context: &mut Context<'_>, write: &Reference) {
    let (file, name) = (context.file, &context.file.text[write.range]);
    let Some(constant) = Constant::of(file, write.target) else { return };
    let message = format!("`{name}` is {}, so assigning to it fails", constant.noun());
    let diagnostic = context.report(&RULE, write.range, message);
    constant.explain(file, diagnostic);
    if write.role == Role::Write && write.reach == Reach::Local && can_shadow(file, write, constant) {
        diagnostic.fix(format!("Shadow `{name}` with a new variable"), [Edit::insert(write.range.start(), "$")]);
    }
}

/// A function that mentions the name elsewhere would still capture it.
fn can_shadow(file: &File, write: &Reference, constant: Constant<'_>) -> bool {
    let block = places::innermost::<ast::BlockElement<'_>>(file, write.range.start()).map(AstNode::range);
    write.function.is_none()
        && match constant {
            Constant::Defined(def) if def.reach != Reach::Global => {
                block.is_some_and(|block| !block.contains_range(def.range))
            }
            _ => true,
        }
}

fn report_redefinition(context: &mut Context<'_>, definition: &Definition, constant: Constant<'_>) {
    let (file, name, noun) = (context.file, &definition.name, constant.noun());
    let is_captured = definition.replaces.is_some() && definition.replaces == definition.shadows;
    let message = match constant {
        _ if is_captured => format!(
            "`{name}` is {noun}, which this {} has taken into its own scope, so defining it again fails; choose another name",
            if definition.function.is_some() { "function mentions and" } else { "lazy value" }
        ),
        Constant::Defined(def) if def.kind == DefKind::Module && definition.kind == DefKind::Module => {
            format!("a module named `{name}` is already required in this scope, so requiring one again fails")
        }
        _ => format!("`{name}` is already {noun}, so defining it again fails"),
    };
    let diagnostic = context.report(&RULE, definition.range, message);
    constant.explain(file, diagnostic);
    match constant {
        Constant::Library if is_captured => reach_past(file, definition, diagnostic),
        Constant::Defined(def) if is_required_twice(file, def, definition) => {
            diagnostic.fix("Remove the second require", [edits::delete_statement(file, definition.extent)]);
        }
        _ => {}
    }
}

/// A name with a slash before it is not captured.
fn reach_past(file: &File, definition: &Definition, diagnostic: &mut Diagnostic) {
    let Some(function) = definition.function.map(|function| file.analysis.functions[function].range) else { return };
    let mentions = file.references_in(function).iter().filter(|mention| file.text[mention.range] == *definition.name);
    let captured: Vec<_> =
        mentions.filter(|mention| file.parse.captor(mention.range.start()) == Some(function.start())).collect();
    if captured.iter().all(|mention| matches!(mention.target, Target::Library(_))) && !captured.is_empty() {
        let slashes: Vec<_> = captured.iter().map(|mention| Edit::insert(mention.range.start(), "/")).collect();
        diagnostic.fix(format!("Write `/{}` for the library's", definition.name), slashes);
    }
}

fn is_required_twice(file: &File, first: Def<'_>, second: &Definition) -> bool {
    first.kind == DefKind::Module && first.file.text[first.extent] == file.text[second.extent]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn writes_that_the_compiler_misses() {
        let global = check(&RULE, "<%/g = 1></«g» = 2><g>");
        global.fails().says("a global constant").fixed("variable", "<$/g = 1></g = 2><g>").prints("2");
        assert_eq!(global.diagnostics[0].related[0].range, TextRange::new(3.into(), 4.into()));
        check(&RULE, "<«len» = 3><len>")
            .fails()
            .says("standard library")
            .fixed("Shadow", "<$len = 3><len>")
            .prints("3");
        check(&RULE, "[add: 1; 2 > %c]<«c» += 1><c>")
            .fails()
            .fixed("variable", "[add: 1; 2 > $c]<c += 1><c>")
            .prints("4");
        check(&RULE, "[add: 1; 2 > «max»]").fails();
        check(&RULE, "[$f] {<«len» = 1>}[f]").fails().offers(&[]);
    }

    #[test]
    fn redefinitions() {
        check(&RULE, "<$/«len» = 3>").fails();
        check(&RULE, "<%/g = 1>[$/«g»] {a}[g]").fails().fixed("variable", "<$/g = 1>[$/g] {a}[g]").prints("a");
        check(&RULE, "<%c = 1>[add: <c>; 2 > $«c»]<c>").fails();
    }

    #[test]
    fn a_captured_constant_lies_in_the_bodys_scope() {
        let library = check(&RULE, "[$f] {<$«len» = [len: abc]><len>}[f]");
        library.fails().says("another name").fixed("`/len`", "[$f] {<$len = [/len: abc]><len>}[f]").prints("3");
        let outer = check(&RULE, "<%x = 1>[$f] {<$«x» = <x>><x>}[f]");
        outer.fails().fixed("variable", "<$x = 1>[$f] {<$x = <x>><x>}[f]").prints("1");
        check(&RULE, "<%x = 1>[$f] {{<$x = <x>><x>}}[$g] {<$len = 2><len>}[f][g]").prints("3");
    }

    #[test]
    fn modules() {
        let with_kit = |marked| Fixture::new(marked).file("kit.ranty", "<%/g = 1>").check(&RULE);
        with_kit("@require \"kit\"\n<«kit» = 1>").says("name of a module").offers(&[]);
        with_kit("@require \"kit\"\n@require \"«kit»\"\n<g>").fixed("Remove", "@require \"kit\"\n<g>");
        with_kit("@require \"kit\"\n<«g» = 2><g>").fixed("variable", "<$/g = 1>");
        with_kit("@require \"kit\"\n<$/«g» = 2>").says("already a global constant");
        with_kit("@require \"kit\"\n{@require \"kit\"}<$g = 2><g>");
    }

    #[test]
    fn silent_where_the_compiler_speaks_or_the_write_may_work() {
        check(&RULE, "<%c = 1><c = 2><$c = 3>");
        check(&RULE, "<%l = (: 1)><l/0 = 2><$len = 1><len = 2>{<$l = 3><l = 4>}<l/0>").prints("2");
        check(&RULE, "<$/c = 1>{<%^c = 1> @weight 0|}<c = 2><c>").prints("2");
        check(&RULE, "[$f: b] {[$g: x ? <$^b = 1>] {<x>}[g]<$b = 2><b>}[f: 0]").prints("2");
        Fixture::new("<len = 3>").dialect(Dialect::Alpha10).check(&RULE);
        Fixture::new("<len = 3>").file("top.ranty", "<$len>@require \"main\"").check(&RULE);
    }
}
