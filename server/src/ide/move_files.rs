//! Keeps each require leading to its module, under a name that its file knows, when files or folders move.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use rant_syntax::literal;

use super::{
    project::{Name, Project},
    rename::{Edits, Group, Respelling, check_fresh},
};
use crate::{
    analysis::{File, Require},
    text::Edit,
    workspace::modules::binding_name,
};

/// Normalized.
pub struct Move {
    pub from: PathBuf,
    pub to: PathBuf,
}

/// The edits to make before the moves. A require stays as it is if no path can lead to its module any more.
pub fn move_files(files: &[Arc<File>], moves: &[Move]) -> Edits {
    let (project, mut edits) = (Project::new(files), Edits::new());
    for file in files {
        for require in &file.analysis.requires {
            let Some(request) = new_request(file, require, moves).filter(|request| *request != require.request) else {
                continue;
            };
            for (key, more) in redirect(&project, file, require, &request) {
                edits.entry(key).or_default().extend(more);
            }
        }
    }
    edits
}

fn new_request(file: &File, require: &Require, moves: &[Move]) -> Option<String> {
    let module = require.module.key()?.path()?;
    let (target, from) = (moved(module, moves), file.path().map(|path| moved(path, moves)));
    let will_exist = |path: &Path| path == target || origin(path, moves).is_some_and(|origin| origin.is_file());
    let find = |request: &str| file.modules.find(file.dialect, request, from.as_deref(), &will_exist);
    if find(&require.request).is_some_and(|found| found == target) {
        return None;
    }
    // What is about to move away is still on disk, and may be found first.
    let leads_there = |request: &String| find(request).is_some_and(|it| it == target || moved(&it, moves) != it);
    let folders = file.modules.folders(file.dialect, from.as_deref());
    let paths = folders.iter().filter_map(|folder| target.strip_prefix(folder).ok());
    paths.flat_map(|path| spellings(path, &require.request)).find(leads_there)
}

/// With an extension only where the old request had one, or where it is needed.
fn spellings(path: &Path, old_request: &str) -> impl Iterator<Item = String> {
    let is_plain = Path::new(old_request).extension().is_none();
    let is_usual = path.extension().is_some_and(|extension| extension == "rant" || extension == "ranty");
    let short = Some(path.with_extension("")).filter(|short| is_plain && is_usual && short.extension().is_none());
    let spelled = |path: PathBuf| Some(path.iter().map(|name| name.to_str()).collect::<Option<Vec<_>>>()?.join("/"));
    short.into_iter().chain([path.to_owned()]).filter_map(spelled)
}

fn redirect<'a>(project: &Project<'a>, file: &'a File, require: &Require, request: &str) -> Edits {
    let binding = file.own_def(require.definition);
    let (old_name, new_name) = (Name::defined(binding), binding_name(request).unwrap_or_default());
    let mut edit = Edit::replace(require.range, literal::quote(request));
    let mut respelling = Respelling::new(&old_name, new_name);
    if require.range.contains_range(binding.range) && old_name.text != new_name {
        let group = Group::around(project, old_name.clone(), &[binding]);
        let is_call = file.text[binding.extent].starts_with('[');
        if is_call && group.definitions.len() == 1 && check_fresh(project, &group, new_name).is_ok() {
            respelling.uses(&group.uses);
        } else if literal::is_name(&old_name.text, file.dialect) {
            edit = Respelling::alias(file, require, &old_name.text, request).unwrap_or(edit);
        }
    }
    respelling.edits.entry(file.key.clone()).or_default().push(edit);
    respelling.edits
}

fn moved(path: &Path, moves: &[Move]) -> PathBuf {
    moves.iter().find_map(|each| rebased(path, &each.from, &each.to)).unwrap_or_else(|| path.to_owned())
}

fn origin(path: &Path, moves: &[Move]) -> Option<PathBuf> {
    moves.iter().find_map(|each| rebased(path, &each.to, &each.from))
}

fn rebased(path: &Path, from: &Path, to: &Path) -> Option<PathBuf> {
    Some(to.components().chain(path.strip_prefix(from).ok()?.components()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ide::fixture::Fixture, text::apply};

    /// The first file's text after the move.
    fn after(source: &str, from: &str, to: &str) -> String {
        let fixture = Fixture::new(source);
        let moves = [Move { from: fixture.root.join(from), to: fixture.root.join(to) }];
        let edits = move_files(&fixture.workspace.files(), &moves);
        apply(&fixture.file.text, edits.get(&fixture.file.key).map_or(&[], Vec::as_slice))
    }

    fn with_kit(main: &str, to: &str) -> String {
        after(&format!("{main}\n--- kit.ranty\n(:: a = 1)"), "kit.ranty", to)
    }

    #[test]
    fn a_new_file_name_keeps_the_binding_by_an_alias() {
        assert_eq!(with_kit("@require \"kit\" <kit/a>", "tools.ranty"), "@require kit: \"tools\" <kit/a>");
        assert_eq!(with_kit("@require k: \"kit.ranty\"", "lib/tools.ranty"), "@require k: \"lib/tools.ranty\"");
        assert_eq!(with_kit("@require \"kit\"", "kit.v2.ranty"), "@require kit: \"kit.v2.ranty\"");
        assert_eq!(with_kit("@require \"kit\"", "kit.txt"), "@require \"kit.txt\"");
        assert_eq!(with_kit("@require \"kit\"", "kit.rant"), "@require \"kit\"");
    }

    #[test]
    fn a_call_has_its_binding_renamed_if_the_name_is_free() {
        assert_eq!(with_kit("[require: kit]<kit/a>", "tools.ranty"), "[require: \"tools\"]<tools/a>");
        assert_eq!(with_kit("[require: kit]<$b = 1><kit/a>", "b.ranty"), "@require kit: \"b\"<$b = 1><kit/a>");
        let old =
            "--- main.rant\n[require: kit]<kit/a>\n--- kit.rant\n@(a = 1)\n--- rant-lsp.toml\ndialect = 'alpha10'";
        assert_eq!(after(old, "kit.rant", "tools.rant"), "[require: \"tools\"]<tools/a>");
    }

    #[test]
    fn a_folder_takes_its_files_along() {
        let library = "--- lib/kit.ranty\n@require \"words\"\n--- lib/words.ranty\n";
        assert_eq!(
            after(&format!("@require \"lib/kit\"\n{library}"), "lib", "src/parts"),
            "@require \"src/parts/kit\""
        );
        assert_eq!(after(library, "lib", "parts"), "@require \"words\"");
        assert_eq!(after(library, "lib/kit.ranty", "kit.ranty"), "@require \"lib/words\"");
    }

    #[test]
    fn a_module_that_leaves_the_search_paths_is_not_followed() {
        assert_eq!(with_kit("@require \"kit\"", "../kit.ranty"), "@require \"kit\"");
    }
}
