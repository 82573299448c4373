use std::{
    fs,
    path::{Path, PathBuf},
};

use rant_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::{
    excuses::Excuses,
    spelling::{Speller, did_you_mean},
};
use crate::{
    analysis::{File, Module, Require},
    rules::{Context, Example, Rule, Severity},
    text::Edit,
    workspace::{dialect, modules::binding_name},
};

pub static RULE: Rule = Rule {
    code: "missing-module",
    severity: Severity::Warning,
    summary: "A required module that is not found",
    explanation: "A module is looked for in the requiring file's folder, then in the working directory or the `module-paths` of
        `rant-lsp.toml`, then in `RANTY_MODULES_PATH` or `RANT_MODULES_PATH`. It must lie under the folder that is searched,
        so `../` cannot lead out of it. Only Ranty reads `.ranty` files.

        If the program that embeds the engine provides the module, suppress the warning.",
    examples: &[Example::new("@require \"tress\"\n<trees>", "@require \"trees\"\n<trees>").files(&[("trees.ranty", "oak")]).mended_prints("oak")],
};

/// Near spellings are looked for among this many entries of a folder.
const MAX_ENTRIES: usize = 5000;

pub fn check(context: &mut Context<'_>) {
    let (file, excuses) = (context.file, Excuses::new(context));
    let is_missing =
        |require: &&Require| matches!(require.module, Module::Missing) && !excuses.cover(require.range.start());
    let missing: Vec<_> = file.analysis.requires.iter().filter(is_missing).collect();
    if missing.is_empty() {
        return;
    }
    let folders = file.modules.folders(file.dialect, file.path());
    let searched = listed(&folders, context.workspace.options().root_for(file.path()));
    let mut stems = FxHashMap::default();
    for require in &missing {
        stems.entry(subfolder(require)).or_insert_with(|| module_names(&folders, subfolder(require)));
    }
    let spellers: FxHashMap<_, _> =
        stems.iter().map(|(&folder, stems)| (folder, Speller::new(stems.iter().map(String::as_str)))).collect();
    for require in missing {
        let respelled = respell(file, require, &spellers[subfolder(require)]);
        let advice = obstacle(file, require, &folders).unwrap_or_else(|| did_you_mean(respelled.map(|(_, near)| near)));
        let message = format!("there is no module `{}`{searched}{advice}", require.request.escape_debug());
        let diagnostic = context.report(&RULE, require.range, message);
        if let Some((stem, near)) = respelled {
            diagnostic.fix(format!("Write `{near}`"), [Edit::replace(stem, near)]);
        }
    }
}

fn listed(folders: &[PathBuf], root: Option<&Path>) -> String {
    let shown = |folder: &PathBuf| match root.and_then(|root| folder.strip_prefix(root).ok()) {
        Some(inner) if inner.as_os_str().is_empty() => "`.`".to_owned(),
        inner => format!("`{}`", inner.unwrap_or(folder).display()),
    };
    let shown: Vec<_> = folders.iter().map(shown).collect();
    if shown.is_empty() { String::new() } else { format!(" in {}", shown.join(" or ")) }
}

fn subfolder(require: &Require) -> &Path {
    Path::new(&require.request).parent().unwrap_or(Path::new(""))
}

fn module_names(folders: &[PathBuf], subfolder: &Path) -> Vec<String> {
    let entries = folders.iter().filter_map(|folder| fs::read_dir(folder.join(subfolder)).ok());
    let paths = entries.flat_map(|entries| entries.take(MAX_ENTRIES).flatten()).map(|entry| entry.path());
    let modules = paths.filter(|path| dialect::of_extension(path).is_some());
    modules.filter_map(|path| Some(path.file_stem()?.to_str()?.to_owned())).collect()
}

/// The stem of the path as it is written, and the name of a module that could stand there.
fn respell<'a>(file: &File, require: &Require, speller: &Speller<'a>) -> Option<(TextRange, &'a str)> {
    let (stem, written) = (binding_name(&require.request)?, &file.text[require.range]);
    let name_start = written.rfind('/').map_or(0, |slash| slash + 1);
    let start = TextSize::new((name_start + written[name_start..].find(stem)?) as u32);
    let is_found = |near: &&str| {
        let request = subfolder(require).join(near);
        let found =
            request.to_str().and_then(|request| file.modules.find(file.dialect, request, file.path(), &|_| false));
        found.is_some_and(|found| Some(&*found) != file.path()) && !near.contains('"')
    };
    Some((
        TextRange::at(require.range.start() + start, TextSize::of(stem)),
        speller.near(stem).into_iter().find(is_found)?,
    ))
}

/// Why a file that is there is not taken.
fn obstacle(file: &File, require: &Require, folders: &[PathBuf]) -> Option<String> {
    let places = file.modules.places(file.dialect, &require.request, file.path());
    if places.iter().any(|place| place.is_file()) {
        return Some("; the file lies outside, so add its folder to `module-paths` in rant-lsp.toml".to_owned());
    }
    let is_ranty = |folder: &PathBuf| folder.join(&require.request).with_extension("ranty").is_file();
    (file.dialect != rant_syntax::Dialect::Ranty && folders.iter().any(is_ranty))
        .then(|| format!("; the dialect `{}` does not read `.ranty` files", file.dialect))
}

#[cfg(test)]
mod tests {
    use rant_syntax::Dialect;

    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn says_where_it_looked() {
        check(&RULE, "@require «\"nowhere\"»").fails().says("no module `nowhere` in `.`").offers(&[]);
        Fixture::new("[require: «a»]")
            .file("rant-lsp.toml", "module-paths = ['lib']")
            .check(&RULE)
            .says("`.` or `lib`");
    }

    #[test]
    fn offers_the_near_name() {
        let slip = Fixture::new("@require «\"town/nmes\"» <names>").file("town/names.rant", "Bo");
        slip.check(&RULE).says("did you mean `names`?").fixed("", "@require \"town/names\" <names>");
    }

    #[test]
    fn explains_a_file_that_is_not_taken() {
        Fixture::new("@require «\"kit\"»")
            .dialect(Dialect::Rant)
            .file("kit.ranty", "")
            .check(&RULE)
            .says("does not read");
        let outside = Fixture::new("@require «\"../../kit\"»").file("rant-lsp.toml", "module-paths = ['a/b']");
        outside.file("a/b/c.rant", "").file("kit.rant", "").check(&RULE).says("lies outside");
    }

    #[test]
    fn silent_on_a_module_that_is_optional_or_computed() {
        check(&RULE, "[try: [?] {@require \"extra\"}]<$name = x>[require: <name>]");
    }
}
