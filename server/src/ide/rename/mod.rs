//! Renames a variable or a key in all files, or says why that might change what a program prints.

mod group;
mod guards;
mod keys;
mod respell;
#[cfg(test)]
mod tests;
mod verify;

use std::{collections::BTreeMap, sync::Arc};

use rant_syntax::{TextRange, TextSize};

pub(super) use self::{group::Group, guards::check_fresh, respell::Respelling};
use super::{
    links::unquoted,
    project::{Project, Subject},
};
use crate::{
    analysis::{File, FileKey},
    text::Edit,
    workspace::Workspace,
};

pub type Edits = BTreeMap<FileKey, Vec<Edit>>;

/// A sentence for the user.
pub type Refusal = String;

/// The name at `offset`, without quotes, unless no new name would do.
pub fn prepare(workspace: &Workspace, file: &File, offset: TextSize) -> Result<Option<TextRange>, Refusal> {
    let files = workspace.files();
    let project = Project::new(&files);
    let Some(subject) = Subject::at(&project, file, offset) else { return Ok(None) };
    renamable(&project, &subject)?;
    Ok(Some(unquoted(file, subject.range)))
}

pub fn rename(workspace: &Workspace, file: &File, offset: TextSize, new_name: &str) -> Result<Edits, Refusal> {
    let files = workspace.files();
    let project = Project::new(&files);
    let subject = Subject::at(&project, file, offset).ok_or("There is no name here to rename.")?;
    let group = renamable(&project, &subject)?;
    if subject.name.text == new_name {
        return Ok(Edits::new());
    }
    guards::check_new_name(&project, &group, new_name)?;
    let mut respelling = Respelling::new(&group.name, new_name);
    group.definitions.iter().try_for_each(|&def| respelling.definition(def))?;
    respelling.uses(&group.uses);
    verify::check(workspace, &files, &group, &respelling.edits, new_name)?;
    Ok(respelling.edits)
}

fn renamable<'a>(project: &Project<'a>, subject: &Subject<'a>) -> Result<Group<'a>, Refusal> {
    guards::check_subject(subject)?;
    let group = Group::around(project, subject.name.clone(), &subject.definitions);
    guards::check_group(project, &group)?;
    Ok(group)
}

/// As in "line 3 of kit.rant".
fn place(file: &File, range: TextRange) -> String {
    format!("line {} of {}", file.lines().line(range.start()), file.key)
}

/// `files` are in the order of their keys.
fn find<'a>(files: &'a [Arc<File>], key: &FileKey) -> Option<&'a File> {
    files.binary_search_by_key(&key, |file| &file.key).ok().map(|index| &*files[index])
}
