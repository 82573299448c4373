//! Analyses the edited files anew, and checks that every name still means what it did.

use std::sync::Arc;

use rant_syntax::{SyntaxKind as K, ast::Reach};
use rustc_hash::FxHashSet;

use super::{Edits, Group, Refusal, find, place};
use crate::{
    analysis::{Def, DefKind, File, Reference, Target},
    ide::project::{Name, Project, identity, is_deferred},
    text::apply,
    workspace::Workspace,
};

pub fn check(
    workspace: &Workspace,
    before: &[Arc<File>],
    group: &Group,
    edits: &Edits,
    new_name: &str,
) -> Result<(), Refusal> {
    let texts = before.iter().filter_map(|file| Some((file.key.clone(), apply(&file.text, edits.get(&file.key)?))));
    let after = workspace.with_texts(texts).files();
    let pairs = before.iter().filter_map(|old| Some((&**old, find(&after, &old.key)?)));
    let changed: Vec<_> = pairs.filter(|(old, new)| !std::ptr::eq(*old, *new)).collect();
    changed.iter().try_for_each(|(old, new)| check_definitions(old, new, new_name))?;
    changed.iter().try_for_each(|(old, new)| check_references(old, new, new_name))?;
    changed.iter().try_for_each(|(old, new)| check_syntax(old, new))?;
    check_group(&after, group, Name { text: new_name.into(), ..group.name })
}

fn check_definitions(old: &File, new: &File, new_name: &str) -> Result<(), Refusal> {
    let [before, after] = [old, new].map(|file| file.analysis.definitions.rows());
    if before.len() > after.len() {
        return Err(format!("The map already has a key `{new_name}` in {}.", old.key));
    }
    match before.iter().zip(after).find(|(before, after)| after.replaces.is_some() && before.replaces != after.replaces)
    {
        Some((before, _)) => {
            Err(format!("`{new_name}` would be defined twice in one scope, on {}.", place(old, before.range)))
        }
        None => Ok(()),
    }
}

fn check_references(old: &File, new: &File, new_name: &str) -> Result<(), Refusal> {
    let mut pairs = references(old).zip(references(new));
    let Some((before, after)) = pairs.find(|(before, after)| !means_the_same((old, before), (new, after))) else {
        return Ok(());
    };
    let used = format!("`{}` on {}", &old.text[before.range], place(old, before.range));
    let earlier: Vec<_> = before.reached().map(|reached| identity(old.def(reached))).collect();
    Err(match after.reached().map(|reached| new.def(reached)).find(|&def| !earlier.contains(&identity(def))) {
        Some(def) => format!("{used} would reach the `{new_name}` on {} instead.", place(def.file, def.range)),
        None => format!("{used} would no longer reach what it does."),
    })
}

/// Without the calls of `[require]`, which may have become `@require`.
fn references(file: &File) -> impl Iterator<Item = &Reference> {
    let is_require = |it: &Reference| matches!(it.target, Target::Library(entry) if entry.name == "require");
    file.analysis.references.iter().filter(move |reference| !is_require(reference))
}

fn means_the_same(before: (&File, &Reference), after: (&File, &Reference)) -> bool {
    let [before, after] = [before, after].map(|(file, reference)| {
        let reached: Vec<_> = reference.reached().map(|reached| identity(file.def(reached))).collect();
        (reached, matches!(reference.target, Target::Library(_)), matches!(reference.target, Target::Early(_)))
    });
    before == after
}

fn check_syntax(old: &File, new: &File) -> Result<(), Refusal> {
    let errors = |file: &File| file.parse.findings().iter().filter(|finding| finding.problem.is_error()).count();
    let shape = |file: &File| {
        let kinds = file.parse.root().descendants().map(|element| element.kind());
        let spaces: Vec<_> = kinds.filter(|kind| matches!(kind, K::Space | K::MovedSpace)).collect();
        (spaces, file.analysis.definitions.rows().len(), references(file).count())
    };
    match errors(new) > errors(old) || shape(old) != shape(new) {
        true => Err(format!("The new name would change how {} is read.", old.key)),
        false => Ok(()),
    }
}

/// What no single file's analysis shows: meetings with the new name in other files and in callers' scopes.
fn check_group(after: &[Arc<File>], before: &Group, name: Name) -> Result<(), Refusal> {
    let project = Project::new(after);
    let moved = |def: &Def| Some(find(after, &def.file.key)?.own_def(def.id));
    let definitions: Vec<_> = before.definitions.iter().filter_map(moved).collect();
    let own: FxHashSet<_> = definitions.iter().copied().map(identity).collect();
    let (namesakes, group) = (project.namesakes(&name), Group::around(&project, name.clone(), &definitions));
    let is_foreign = |def: &&Def| !own.contains(&identity(**def));
    let mut rivals = namesakes.all.iter().filter(is_foreign).filter(|&&it| may_clash(&project, &definitions, it));
    if let Some(def) = group.definitions.iter().find(is_foreign).or_else(|| rivals.next()) {
        return Err(format!("It could be confused with the `{}` on {}.", name.text, place(def.file, def.range)));
    }
    match group.uses.len() > before.uses.len() {
        true => Err(format!("It could capture a `{}` that is looked up in the scopes of its callers.", name.text)),
        false => Ok(()),
    }
}

/// Carets may put a variable into the scope of a constant, or the other way round, which fails. So does defining one
/// in a lazy value, whose scope holds all that it could see.
fn may_clash(project: &Project, own: &[Def], other: Def) -> bool {
    let is_loose = |def: Def| {
        matches!(def.reach, Reach::Descope(_))
            || def.kind != DefKind::Parameter && is_deferred(def.file, def.range.start(), true)
    };
    own.iter().any(|&def| {
        (def.is_constant || other.is_constant)
            && (is_loose(def) || is_loose(other))
            && project.run_together(def.file, other.file)
    })
}
