use std::cell::LazyCell;

use rant_syntax::{
    Dialect, SyntaxKind as K, TextRange,
    ast::{self, AstNode, Reach},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{edits, excuses::Excuses, host::HostGlobals, places, spelling::did_you_mean, variables::Variables};
use crate::{
    analysis::{
        Def, File, Reference, Role, Target,
        library::{Library, successor},
    },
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

/// What the writer may have had in mind.
enum Guess<'a> {
    /// A variable of this name that is not in scope here.
    Elsewhere(Def<'a>),
    /// A key of this name, with the path to it.
    Key(&'a str),
    Module,
    /// What the library of another dialect calls so, and its name here.
    Renamed(&'static str),
    Spelling(&'a str),
    OtherDialect(Dialect),
    None,
}

struct Guesser<'a> {
    file: &'a File,
    variables: Variables<'a>,
    modules: FxHashMap<&'a str, bool>,
}

impl<'a> Guesser<'a> {
    fn new(file: &'a File) -> Self {
        Self { file, variables: Variables::new(file), modules: FxHashMap::default() }
    }

    fn guess(&mut self, reference: &Reference) -> Guess<'a> {
        let (name, offset) = (&self.file.text[reference.range], reference.range.start());
        if !is_sole(self.file, reference) && self.is_module(name) {
            return Guess::Module;
        }
        let has_it = |dialect: &Dialect| Library::of(*dialect).get(name).is_some() && reference.role == Role::Call;
        (self.path_to_key(reference).map(Guess::Key))
            .or_else(|| self.variables.namesake(name, offset).map(Guess::Elsewhere))
            .or_else(|| self.renamed(reference).map(Guess::Renamed))
            .or_else(|| self.variables.near(reference).map(Guess::Spelling))
            .or_else(|| Dialect::ALL.into_iter().find(has_it).map(Guess::OtherDialect))
            .unwrap_or(Guess::None)
    }

    fn is_module(&mut self, name: &'a str) -> bool {
        let File { modules, dialect, key, .. } = self.file;
        let find = || modules.find(*dialect, name, key.path(), &|_| false);
        *self.modules.entry(name).or_insert_with(|| find().is_some_and(|found| Some(&*found) != key.path()))
    }

    /// `[$module/greet]` defines no `greet`.
    fn path_to_key(&self, reference: &Reference) -> Option<&'a str> {
        let offset = reference.range.start();
        let key = self.variables.key(&self.file.text[reference.range], offset)?;
        let path = places::innermost::<ast::Path<'_>>(self.file, key.range.start())?;
        let written = path.syntax().trimmed_range();
        self.variables.visible(path.root_name()?.text(), offset)?;
        let is_plain =
            path.reach() == Reach::Local && reference.reach == Reach::Local && path.syntax().nodes().next().is_none();
        (is_plain && written.end() == key.range.end() && written != key.range).then(|| &self.file.text[written])
    }

    fn renamed(&self, reference: &Reference) -> Option<&'static str> {
        let (name, library) = (&self.file.text[reference.range], Library::of(self.file.dialect));
        let newer = successor(name).and_then(|newer| library.get(newer));
        let older = || library.entries().iter().find(|entry| successor(entry.name) == Some(name));
        let entry = newer.or_else(|| self.file.dialect.is_old().then(older)?)?;
        (reference.role == Role::Call).then_some(entry.name)
    }
}

impl Guess<'_> {
    fn message(&self, file: &File, reference: &Reference) -> String {
        let name = &file.text[reference.range];
        let failing = match reference.role {
            _ if file.parse.captor(reference.range.start()).is_some() => "creating the function that mentions it",
            Role::Read | Role::Update => "reading it",
            Role::Write => "assigning to it",
            Role::Call => "calling it",
        };
        let (state, advice) = match *self {
            Self::Elsewhere(def) if def.extent.end() > reference.range.start() => ("is not defined yet", String::new()),
            Self::Elsewhere(_) if reference.reach == Reach::Global => ("is not a global", String::new()),
            Self::Elsewhere(_) => ("is defined only in a scope that has ended", String::new()),
            Self::Key(meant) | Self::Spelling(meant) => ("is not defined", did_you_mean(Some(meant))),
            Self::Module => ("is not defined", "; require the module first".to_owned()),
            Self::Renamed(meant) => ("is not defined", format!("; the dialect `{}` calls it `{meant}`", file.dialect)),
            Self::OtherDialect(_) if matches!(name, "break" | "continue" | "return") => {
                ("is not defined", format!("; write `@{name}`"))
            }
            Self::OtherDialect(other) => ("is not defined", format!("; it is a function of the dialect `{other}`")),
            Self::None if reference.role == Role::Write => {
                ("is not defined", "; a `$` before it defines it".to_owned())
            }
            Self::None => ("is not defined", String::new()),
        };
        format!("`{name}` {state}, so {failing} fails{advice}")
    }

    fn offer(&self, file: &File, reference: &Reference, diagnostic: &mut Diagnostic) {
        let name = &file.text[reference.range];
        match *self {
            Self::Key(meant) | Self::Spelling(meant) | Self::Renamed(meant) => {
                diagnostic.fix(format!("Write `{meant}`"), [Edit::replace(reference.range, meant)]);
            }
            Self::Module => {
                let require =
                    if file.dialect.is_old() { format!("[require: {name}]") } else { format!("@require \"{name}\"") };
                diagnostic.fix(format!("Require `{name}`"), [edits::insert_first(file, &require)]);
            }
            Self::Elsewhere(def) => {
                diagnostic.relate(def.range, format!("`{name}` is defined here"));
                diagnostic.fixes.extend(descope_definition(file, def, reference));
            }
            Self::OtherDialect(_) | Self::None => {}
        }
    }
}

/// Lifts a definition out of the blocks that end before the reference.
fn descope_definition(file: &File, def: Def<'_>, reference: &Reference) -> Option<crate::rules::Fix> {
    let sigil =
        places::construct(file, def.range)?.tokens().find(|token| matches!(token.kind(), K::Dollar | K::Percent));
    let mut ended = places::ancestors(file, def.extent.start());
    ended.retain(|node| !node.range().contains_range(reference.range) && node.range().contains_range(def.extent));
    let is_plain = |kind| {
        matches!(
            kind,
            K::Block | K::BlockElement | K::Sequence | K::Conditional | K::Branch | K::Accessor | K::Definition
        )
    };
    let count = ended.iter().filter(|node| node.kind() == K::BlockElement).count();
    let is_possible = (def.reach, reference.reach) == (Reach::Local, Reach::Local)
        && def.extent.end() <= reference.range.start()
        && ended.iter().all(|node| is_plain(node.kind()) || node.range() == def.extent)
        && ended.first()?.kind() != K::BlockElement
        && ended.iter().filter(|node| node.kind() == K::Definition).all(|node| node.trimmed_range() == def.extent);
    let edit = Edit::insert(sigil?.range().end(), "^".repeat(count));
    (is_possible && count > 0)
        .then(|| edits::fix_in(file, file, format!("Define `{}` outside its block", def.name), edit))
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

fn is_sole(file: &File, reference: &Reference) -> bool {
    places::innermost::<ast::Path<'_>>(file, reference.range.start()).is_some_and(|path| path.sole_name().is_some())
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
        check(&RULE, "[«nop»: a]").fails().fixed("`tap`", "[tap: a]").prints("");
        Fixture::new("[«tap»: a]").dialect(Dialect::Alpha22).check(&RULE).says("calls it `nop`");
        check(&RULE, "[rep: 2]{[«break»]}").says("write `@break`");
    }

    #[test]
    fn silent_where_the_name_may_be_there_or_need_not_be() {
        check(&RULE, "<a ? x><b/c ? y>{<$^d = z>}<d>[$f] {<$/e = w>}[f]<e>").prints("xyzw");
        check(&RULE, "[try: [?] {</a>}][try: [?] {<«b»>}]");
        check(&RULE, "if a < b then");
        Fixture::new("<hero>").file("rant-lsp.toml", "host.globals = ['hero']").check(&RULE);
        Fixture::new("<hero><«foe»>").file("top.ranty", "<$hero = Bo>@require \"main\"").check(&RULE);
    }
}
