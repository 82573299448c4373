use std::cell::{LazyCell, OnceCell};

use rant_syntax::{Dialect, ast};
use rustc_hash::FxHashSet;

use super::{
    excuses::Excuses,
    immutable_write::is_immutable,
    places,
    spelling::{Speller, did_you_mean},
    variables::Variables,
};
use crate::{
    analysis::{DefKind, File, Known, Reference, Role, Target, Value, library::Type},
    rules::{Context, Example, Rule, Severity},
    text::Edit,
};

pub static RULE: Rule = Rule {
    code: "unknown-member",
    severity: Severity::Warning,
    summary: "A key that a map or a module does not have",
    explanation:
        "Reading or calling a key that is not there fails, unless the getter has a fallback. Lists, texts and numbers
        have no keys at all. A word after a slash is the key itself: to use a variable's value, write `<map/(<name>)>`.

        A map is checked only if all its keys are known: not if it is handed to a function that might change it, or
        written with a computed key. A key that the program asks for with `[has]` is not reported.",
    examples: &[Example::new("<%owl = (:: size = 3)><owl/sise>", "<%owl = (:: size = 3)><owl/size>").mended_prints("3")],
};

/// Near spellings are looked for in this many maps of a file.
const MAX_MAPS: usize = 256;
const MAX_LISTED: usize = 6;

pub fn check(context: &mut Context<'_>) {
    let (file, excuses) = (context.file, Excuses::new(context));
    let tested = LazyCell::new(|| tested_keys(file));
    let mut adviser = Adviser { file, variables: OnceCell::new(), maps: Vec::new() };
    for key in file.analysis.references.iter().filter(|reference| !reference.has_fallback) {
        let Some(value) = key.owner else { continue };
        let (owner, name) = (file.known(value), &file.text[key.range]);
        let is_absent = match owner.kind() {
            Type::Map => key.target == Target::Missing && !excuses.may_gain_member(owner, name),
            _ => owner.is_sure() && !(matches!(key.role, Role::Write | Role::Update) && is_immutable(owner)),
        };
        if is_absent
            && !tested.contains(name)
            && !excuses.cover_value(key.range.start())
            && !may_be_guarded(file, key, owner)
        {
            adviser.report(context, key, value);
        }
    }
}

fn tested_keys(file: &File) -> FxHashSet<String> {
    let tests =
        |call: &&_| places::library_callee(file, call).is_some_and(|entry| matches!(entry.name, "has" | "has-key"));
    let steps = file.analysis.calls.iter().filter(tests).filter_map(|call| places::step(file, call));
    steps.filter_map(|step| step.arguments().next_back()?.value()?.literal_text(file.dialect)).collect()
}

/// A variable that is left empty, to be filled in by whoever edits the program, is tested before it is used.
fn may_be_guarded(file: &File, key: &Reference, owner: Known<'_>) -> bool {
    owner.kind() == Type::Nothing
        && module_name(file, key).is_none()
        && places::innermost::<ast::Block<'_>>(file, key.range.start()).is_some()
}

/// The name before the key, if that is a module's.
fn module_name<'a>(file: &'a File, key: &Reference) -> Option<&'a Reference> {
    let path = places::innermost::<ast::Path<'_>>(file, key.range.start())?;
    let is_second = matches!(path.segments().nth(1)?, ast::Segment::Name(second) if second.range() == key.range);
    let root = places::root_reference(file, key.range.start()).filter(|_| is_second)?;
    (file.def(root.definition()?).kind == DefKind::Module).then_some(root)
}

struct Adviser<'a> {
    file: &'a File,
    variables: OnceCell<Variables<'a>>,
    maps: Vec<(Value, Keys<'a>)>,
}

struct Keys<'a> {
    speller: Speller<'a>,
    /// Empty if there are too many.
    listed: String,
}

impl<'a> Adviser<'a> {
    fn report(&mut self, context: &mut Context<'_>, key: &Reference, owner: Value) {
        let (file, name, kind) = (self.file, &self.file.text[key.range], self.file.known(owner).kind());
        let module = module_name(file, key).map(|module| format!("the module `{}`", &file.text[module.range]));
        let state = match (module, kind) {
            (module, Type::Map) => {
                format!("{} has no key `{name}`, so this fails", module.as_deref().unwrap_or("the map"))
            }
            (Some(module), _) => {
                format!("{module} prints {}, not a map, so the key `{name}` fails", super::a_value_of(kind))
            }
            (None, _) => format!("this is {}, not a map, so the key `{name}` fails", super::a_value_of(kind)),
        };
        let computed = self.computed_key(key);
        let keys = self.keys(owner);
        let near = keys.and_then(|keys| keys.speller.near(name).into_iter().find(|near| is_name(near, file.dialect)));
        let advice = match near.or(computed.as_deref()) {
            None => keys.map(|keys| keys.listed.clone()).unwrap_or_default(),
            meant => did_you_mean(meant),
        };
        let diagnostic = context.report(&RULE, key.range, format!("{state}{advice}"));
        for meant in near.into_iter().chain(computed.as_deref()) {
            diagnostic.fix(format!("Write `{meant}`"), [Edit::replace(key.range, meant)]);
        }
    }

    /// `<list/i>` for `<list/(<i>)>`.
    fn computed_key(&self, key: &Reference) -> Option<String> {
        let (file, name) = (self.file, &self.file.text[key.range]);
        let variable = self.variables.get_or_init(|| Variables::new(file)).visible(name, key.range.start())?;
        let may_be_key = matches!(variable.known().kind(), Type::Unknown | Type::Text | Type::Int | Type::Number);
        may_be_key.then(|| if file.dialect.is_old() { format!("{{<{name}>}}") } else { format!("(<{name}>)") })
    }

    fn keys(&mut self, map: Value) -> Option<&Keys<'a>> {
        let index = self.maps.iter().position(|(known, _)| *known == map).unwrap_or(self.maps.len());
        if index == self.maps.len() && index < MAX_MAPS {
            let names: Vec<_> = self.file.known(map).members().into_iter().map(|member| &*member.get().name).collect();
            let is_listed = (1..=MAX_LISTED).contains(&names.len());
            let listed = if is_listed { format!("; it has `{}`", names.join("`, `")) } else { String::new() };
            self.maps.push((map, Keys { speller: Speller::new(names), listed }));
        }
        self.maps.get(index).map(|(_, keys)| keys)
    }
}

/// A quoted key may be anything, and a path holds only names.
fn is_name(key: &str, dialect: Dialect) -> bool {
    key.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_')
        && !rant_syntax::parse(&format!("<a/{key}>"), dialect).has_errors()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn offers_the_near_key() {
        check(&RULE, "<%m = (:: size = 1)><m/«sise»>").fails().fixed("", "<%m = (:: size = 1)><m/size>").prints("1");
        check(&RULE, "<%m = (:: a = (:: b = 1); \"c d\" = 2)><m/«cd»><m/a/«z»>")
            .fails()
            .says("it has `a`, `c d`")
            .offers(&[]);
        let module = Fixture::new("@require \"kit\"[kit/«gret»]").file("kit.ranty", "<%m = (::)>[$m/greet] {}<m>");
        module.check(&RULE).says("the module `kit` has no key `gret`").offers(&["Write `greet`"]);
    }

    #[test]
    fn only_a_map_has_keys() {
        let list = check(&RULE, "<$l = (: a; b)><$i = 1><i><l/«i»>");
        list.fails().says("a list, not a map").fixed("", "<$l = (: a; b)><$i = 1><i><l/(<i>)>").prints("1b");
        check(&RULE, "<$m>[$m/«f»] {}").fails().says("nothing, not a map");
        Fixture::new("@require \"kit\"[kit/«f»]")
            .file("kit.ranty", "<%m = (::)>[$m/f] {}")
            .check(&RULE)
            .says("prints nothing");
    }

    #[test]
    fn silent_where_the_key_may_be_there_or_need_not_be() {
        check(&RULE, "<%m = (::)>[$fill: into] {<into/b = 2>}[fill: <m>]<m/b>").prints("2");
        check(&RULE, "<%m = (::)><m/b ? x>@if [has: <m>; c]: {<m/c>}<$n>@if <n>: {<n/k>}").prints("x");
        let module = Fixture::new("<%m = (::)>[$m/f] {<m/mood><m/pace><m/«tone»>}<m>");
        let users = module.file("top.ranty", "@require \"main\"@require \"side\"<main/mood = 1>");
        users.file("side.ranty", "@require \"main\"<main/pace = 1>").check(&RULE);
    }
}
