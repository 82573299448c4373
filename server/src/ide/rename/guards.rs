//! The reasons to refuse that show before anything is edited.

use rant_syntax::{
    Element,
    ast::{self, AstNode, Reach, Segment},
    literal,
};

use super::{Group, Refusal, keys, place};
use crate::{
    analysis::{
        Callee, Def, File, Module, Role, Target,
        library::{Library, Type},
    },
    ide::project::{Name, Project, Subject, Use},
};

pub fn check_subject(subject: &Subject) -> Result<(), Refusal> {
    let name = &subject.name.text;
    match subject.reference.map(|reference| reference.target) {
        Some(Target::Library(_)) => Err(format!("`{name}` belongs to the standard library.")),
        Some(Target::Host) => Err(format!("`{name}` belongs to the host.")),
        _ if subject.definitions.is_empty() => Err(format!("No definition of `{name}` is known.")),
        _ => Ok(()),
    }
}

pub fn check_group<'a>(project: &Project<'a>, group: &Group<'a>) -> Result<(), Refusal> {
    let name = &group.name.text;
    let is_hosts = |def: &Def| is_prelude(def.file) && (def.reach == Reach::Global || group.name.is_key);
    if group.definitions.iter().any(is_hosts) {
        return Err(format!("`{name}` belongs to the host: the prelude only stands in for it."));
    }
    if group.name.is_key {
        keys::check(project, group)?;
    } else {
        check_globals(project, group)?;
    }
    check_unseen(project, group, &group.name)
}

pub fn check_new_name(project: &Project, group: &Group, new_name: &str) -> Result<(), Refusal> {
    for file in group.files() {
        if !literal::is_name(new_name, file.dialect) {
            return Err(format!(
                "`{new_name}` is not a name. A name has letters, digits, `-` and `_`, is no number, \
                 and has no digit right after its first letter."
            ));
        }
        if let Some(owner) = owner(file, new_name).filter(|_| !group.name.is_key) {
            return Err(format!("`{new_name}` already belongs to {owner}."));
        }
    }
    check_unseen(project, group, &Name { text: new_name.into(), ..group.name })
}

/// Passes only a name that no program of the group has any use for, so that no second analysis is needed.
pub fn check_fresh<'a>(project: &Project<'a>, group: &Group<'a>, new_name: &str) -> Result<(), Refusal> {
    check_group(project, group)?;
    check_new_name(project, group, new_name)?;
    let (name, files) = (Name { text: new_name.into(), ..group.name }, group.files());
    let (defined, used) = (project.namesakes(&name), project.uses(&name));
    let mut taken = defined.all.iter().map(|def| def.file).chain(used.iter().map(|found| found.file));
    match taken.find(|other| files.iter().any(|file| project.run_together(file, other))) {
        Some(other) => Err(format!("`{new_name}` is in use in {}.", other.key)),
        None => Ok(()),
    }
}

/// A variable may share its name with a global that cannot be renamed, as long as no use may mean either.
fn check_globals<'a>(project: &Project<'a>, group: &Group<'a>) -> Result<(), Refusal> {
    let name = &group.name.text;
    let globals = group.definitions.iter().filter(|def| def.reach == Reach::Global).map(|def| (def.file, def.range));
    let uses = group.uses.iter().filter(|found| project.conceivable(found).may_be_global || may_pass_over(found));
    for (file, range) in globals.chain(uses.map(|found| (found.file, found.reference.range))) {
        if let Some(owner) = owner(file, name) {
            return Err(format!("`{name}` on {} may be the one that belongs to {owner}.", place(file, range)));
        }
    }
    Ok(())
}

fn may_pass_over(found: &Use) -> bool {
    let value = found.file.known(found.reference.value);
    found.reference.role == Role::Call && value.sure().is_none_or(|value| value.kind() != Type::Function)
}

fn owner(file: &File, name: &str) -> Option<&'static str> {
    let mut preludes = file.analysis.imports.iter().map(|import| &**import).chain([file]).filter(|it| is_prelude(it));
    let is_hosts = file.config.host.globals.iter().any(|global| global == name)
        || preludes.any(|prelude| prelude.globals().iter().any(|global| *global.name == *name));
    Library::of(file.dialect).get(name).map(|_| "the standard library").or(is_hosts.then_some("the host"))
}

fn is_prelude(file: &File) -> bool {
    file.path().is_some_and(|path| file.config.host.prelude.as_deref() == Some(path))
}

/// Where the analysis does not see everything, nothing that it misses may use `name`.
fn check_unseen(project: &Project, group: &Group, name: &Name) -> Result<(), Refusal> {
    let files = group.files();
    let is_near = |other: &File| files.iter().any(|file| project.run_together(file, other));
    let partly_seen: Vec<_> = project.files.iter().filter(|file| file.analysis.has_unseen_names).collect();
    let mut near = partly_seen.iter().filter(|file| !name.is_key && is_near(file));
    if let Some(file) = near.find(|file| computes_names(file)) {
        return Err(format!("{} computes the name of a variable, which may be `{}`.", file.key, name.text));
    }
    let loaders: Vec<_> = partly_seen.into_iter().filter(|file| loads_unseen(file)).collect();
    let near = loaders.iter().find(|loader| is_near(loader));
    let uses = if loaders.is_empty() { Vec::new() } else { project.uses(name) };
    for found in uses.iter().filter(|found| found.reached.is_empty()) {
        if let Target::Missing | Target::Unknown | Target::Caller = found.reference.target
            && let Some(loader) = near.or_else(|| loaders.iter().find(|loader| loader.key == found.file.key))
        {
            let (loader, name, place) = (&loader.key, &name.text, place(found.file, found.reference.range));
            return Err(format!("{loader} loads a module that cannot be followed, so `{name}` on {place} may be it."));
        }
    }
    Ok(())
}

/// Only the old dialects can, as in `<{name}>`.
fn computes_names(file: &File) -> bool {
    let paths = file.parse.root().descendants().filter_map(Element::into_node).filter_map(ast::Path::cast);
    let mut roots = paths.filter_map(|path| path.segments().next());
    file.dialect.is_old() && roots.any(|root| matches!(root, Segment::Dynamic(key) if key.is_braced()))
}

/// By a computed path, or in a cycle.
fn loads_unseen(file: &File) -> bool {
    let requires = &file.analysis.requires;
    let mut calls = file.analysis.calls.iter().filter(
        |call| matches!(file.known(call.callee).callee(), Some(Callee::Library(entry)) if entry.name == "require"),
    );
    requires.iter().any(|require| matches!(require.module, Module::Opaque(_)))
        || calls.any(|call| !requires.iter().any(|require| call.range.contains_range(require.range)))
}
