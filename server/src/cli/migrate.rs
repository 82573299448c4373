//! `rant-lsp migrate`.

mod trial;

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rant_syntax::Dialect;

use super::{
    Status, diff, inputs,
    output::{note, one_line, print},
    parallel::in_parallel,
    settings::Settings,
};
use crate::{
    rewrite::migrate::{Migration, migrate, with_dialect_comment},
    text::Lines,
    workspace::{
        atomic::write_atomically,
        config::{Config, Configs},
        dialect,
        encoding::{Decoded, Encoding},
        paths::normalize,
    },
};

#[derive(clap::Args)]
pub struct Args {
    /// Files and folders
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// The dialect to migrate to
    #[arg(long, value_parser = PossibleValuesParser::new(["rant", "ranty"]).try_map(|name| name.parse::<Dialect>()))]
    to: Dialect,
    /// Rewrite the files instead of printing a diff
    #[arg(long)]
    write: bool,
    #[command(flatten)]
    settings: Settings,
}

struct File<'a> {
    path: &'a Path,
    config: Arc<Config>,
    old: Decoded,
    from: Dialect,
    new: Migration,
}

pub fn execute(args: &Args) -> anyhow::Result<Status> {
    let configs = args.settings.configs();
    let (found, has_stdin) = inputs::find(&args.paths, &configs)?;
    ensure!(!has_stdin, "migrate takes files and folders, not standard input");
    let (mut files, mut troubles) = (Vec::new(), found.problems.clone());
    for result in in_parallel("migrating", &found.files, |path| File::migrate(path, args, &configs)) {
        result.map_or_else(|error| troubles.push(format!("{error:#}")), |file| files.push(file));
    }
    try_out(&mut files);
    for file in &files {
        troubles.extend(file.deliver(args).err().map(|error| format!("{error:#}")));
    }
    // A faulty configuration fails each of its files in the same words.
    troubles.dedup();
    troubles.iter().for_each(|trouble| note(&one_line(&format!("error: {trouble}"))));
    Ok(match files.iter().any(|file| !file.new.losses.is_empty()) {
        _ if !troubles.is_empty() => Status::Trouble,
        true => Status::Findings,
        false => Status::Success,
    })
}

/// Types that only a run reveals can still change the output, so files without a loss are run before and after.
fn try_out(files: &mut [File<'_>]) {
    let migrated: BTreeMap<_, _> = files.iter().map(|file| (normalize(file.path), file.new.text.clone())).collect();
    let is_hopeful = |file: &File<'_>| file.new.losses.is_empty() && file.new.dialect != file.from;
    let differences =
        in_parallel("trying", files, |file| is_hopeful(file).then(|| trial::difference(file, &migrated)).flatten());
    files.iter_mut().zip(differences).for_each(|(file, difference)| file.new.losses.extend(difference));
}

impl<'a> File<'a> {
    fn migrate(path: &'a Path, args: &Args, configs: &Configs) -> anyhow::Result<Self> {
        let (name, old, config) = (path.display().to_string(), inputs::read(Some(path))?, configs.for_file(path)?);
        let from = args.settings.dialect_of(&name, &old.text, Some(path), &config)?;
        if args.to > from {
            bail!("{name} is {from}, and there is no migration back to {}", args.to);
        }
        let mut new = migrate(&old.text, from, args.to);
        if new.dialect != from && dialect::choose(None, &new.text, &config, None, Some(path), None).0 != new.dialect {
            new.text = with_dialect_comment(&new.text, new.dialect);
        }
        Ok(Self { path, config, old, from, new })
    }

    fn deliver(&self, args: &Args) -> anyhow::Result<()> {
        let name = self.path.display().to_string();
        if self.from == args.to {
            note(&one_line(&format!(
                "{name} is read as {} already; if it is older, name its dialect with --dialect",
                args.to
            )));
        }
        self.list_losses(&name);
        if self.new.text == self.old.text {
            return Ok(());
        }
        if !args.write {
            // `patch` sees the byte-order mark as part of the first line.
            let mark = if self.old.encoding == Encoding::Utf8Bom { "\u{feff}" } else { "" };
            let [old, new] = [&self.old.text, &self.new.text].map(|text| format!("{mark}{text}"));
            return print(diff::unified(&name, &old, &new));
        }
        let bytes = self
            .old
            .encoding
            .encode(&self.new.text)
            .with_context(|| format!("{name} cannot be saved in its encoding"))?;
        write_atomically(self.path, &bytes).with_context(|| format!("{name} cannot be written"))?;
        print(format!("migrated {} from {} to {}\n", one_line(&name), self.from, self.new.dialect))
    }

    fn list_losses(&self, name: &str) {
        let lines = Lines::new(&self.old.text);
        for loss in &self.new.losses {
            let (line, column) = lines.line_and_column(loss.range.start());
            note(&one_line(&format!("{name}:{line}:{column}: {}", loss.reason)));
        }
    }
}
