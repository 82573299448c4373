//! Whether the spelling of a key may reach the output, or a use that the analysis does not tie to it.

use rustc_hash::FxHashSet;

use super::{Group, Refusal};
use crate::{
    analysis::{Def, File, Known, Target},
    ide::project::{Name, Project, identity},
};

pub fn check(project: &Project, group: &Group) -> Result<(), Refusal> {
    let keys = &group.definitions;
    let is_reader = |file: &File| keys.iter().any(|key| project.run_together(file, key.file));
    let is_exposing = |file| keys.iter().any(|&key| File::exposes(file, key));
    let mut readers = project.files.iter().filter(|file| is_reader(file));
    match readers.find(|file| is_exposing(file) || prints(project, file, keys) || borrows(project, file, keys)) {
        Some(file) => Err(format!(
            "The spelling of `{}` may matter: {} prints its map, passes it on, or reads it with a computed key.",
            group.name.text, file.key
        )),
        None => Ok(()),
    }
}

/// Whether the file's result holds a key, and is meant as output: nothing requires it, and it offers no function.
fn prints(project: &Project, file: &File, keys: &[Def]) -> bool {
    let held = contents([file.known(file.analysis.result)]);
    let mut requires = project.files.iter().flat_map(|other| &other.analysis.requires);
    held.iter().any(|member| keys.contains(member))
        && held.iter().all(|member| member.known().callee().is_none())
        && !requires.any(|require| require.module.key() == Some(&file.key))
}

/// Whether the file may find a key's map in its callers' scopes, from where no value is followed.
fn borrows<'a>(project: &Project<'a>, file: &'a File, keys: &[Def]) -> bool {
    let (mut found, mut unbounded) = (Vec::new(), FxHashSet::default());
    let references = file.analysis.references.iter();
    for reference in references.filter(|it| it.owner.is_none() && !matches!(it.target, Target::Library(_))) {
        let (used, name) = (project.resolve(file, reference), Name::used(file, reference));
        let followed = reference.definition().map(|followed| file.def(followed));
        let conceivable = project.conceivable(&used);
        found.extend(used.reached.into_iter().chain(conceivable.definitions).filter(|&def| Some(def) != followed));
        if conceivable.is_unbounded && unbounded.insert(name.text.clone()) {
            found.extend(project.namesakes(&name).all.iter().filter(|def| project.run_together(def.file, file)));
        }
    }
    contents(found.into_iter().map(Def::known)).iter().any(|member| keys.contains(member))
}

/// The keys of these maps and of the maps in them.
fn contents<'a>(maps: impl IntoIterator<Item = Known<'a>>) -> Vec<Def<'a>> {
    let (mut unvisited, mut visited, mut members) = (Vec::from_iter(maps), FxHashSet::default(), Vec::new());
    while let Some(map) = unvisited.pop() {
        for member in map.members().into_iter().filter(|&member| visited.insert(identity(member))) {
            unvisited.push(member.known());
            members.push(member);
        }
    }
    members
}
