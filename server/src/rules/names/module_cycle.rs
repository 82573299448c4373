use std::collections::VecDeque;

use rant_syntax::SyntaxKind as K;
use rustc_hash::FxHashMap;

use super::places;
use crate::{
    analysis::{File, FileKey, Module, Require},
    rules::{Context, Example, Rule, Severity},
    workspace::Workspace,
};

pub static RULE: Rule = Rule {
    code: "module-cycle",
    severity: Severity::Error,
    summary: "Modules that require each other",
    explanation: "A module that leads back to itself through `@require` never finishes loading: Ranty stops with an error, and
        the other engines overflow their stack. Move what both need into a third module. A require inside a function or a
        choice does not count, since it may not run.",
    examples: &[Example::new("@require \"hen\"\n<hen>", "@require \"nest\"\n<nest>")
        .files(&[("hen.ranty", "@require \"main\""), ("nest.ranty", "egg")])
        .mended_prints("egg")],
};

/// Of a longer cycle, the message names only the start.
const MAX_NAMED: usize = 6;

pub fn check(context: &mut Context<'_>) {
    let (file, mut ways) = (context.file, FxHashMap::default());
    for (require, module) in certain_steps(file) {
        let way = ways.entry(module).or_insert_with(|| way_back(context.workspace, module, &file.key));
        let Some(way) = way else { continue };
        let mut names: Vec<_> = way.iter().take(MAX_NAMED).map(|key| format!("`{key}`")).collect();
        names.extend((way.len() > MAX_NAMED).then(|| "…".to_owned()));
        let through = if way.is_empty() { String::new() } else { format!(" through {}", names.join(", ")) };
        context.report(&RULE, require.range, format!("`{}` requires itself{through}, so it fails to load", file.key));
    }
}

/// The requires that always run and may be part of a cycle, whose files are opaque to each other.
fn certain_steps(file: &File) -> Vec<(&Require, &FileKey)> {
    let certain = file.analysis.requires.iter().filter(|require| require.is_certain);
    let mut steps: Vec<_> = certain
        .filter_map(|require| match &require.module {
            Module::Opaque(module) => Some((require, module)),
            _ => None,
        })
        .collect();
    if !steps.is_empty() {
        let mut returns = places::keywords(file, "@return");
        let exit = returns.find(|(_, ancestors)| ancestors.iter().all(|node| node.kind() != K::Function));
        steps.retain(|(require, _)| exit.as_ref().is_none_or(|(exit, _)| require.range.end() <= exit.range().start()));
    }
    steps
}

/// The files on the shortest way from `first` to `home`, without the latter.
fn way_back(workspace: &Workspace, first: &FileKey, home: &FileKey) -> Option<Vec<FileKey>> {
    let mut earlier = FxHashMap::from_iter([(first.clone(), None)]);
    let mut unvisited = VecDeque::from([first.clone()]);
    while !earlier.contains_key(home) {
        let Ok(file) = workspace.file(&unvisited.pop_front()?) else { continue };
        for (_, next) in certain_steps(&file) {
            if !earlier.contains_key(next) {
                earlier.insert(next.clone(), Some(file.key.clone()));
                unvisited.push_back(next.clone());
            }
        }
    }
    let mut way: Vec<_> = std::iter::successors(earlier[home].clone(), |key| earlier[key].clone()).collect();
    way.reverse();
    Some(way)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn names_the_way_back() {
        check(&RULE, "@require «\"main\"»").says("`main.ranty` requires itself, so");
        let ring =
            Fixture::new("@require «\"a\"»").file("a.ranty", "[require: b]").file("b.ranty", "@require \"main\"");
        ring.check(&RULE).says("through `a.ranty`, `b.ranty`");
    }

    #[test]
    fn silent_unless_every_step_runs() {
        for back in [
            "[$f] {@require \"main\"}",
            "{@require \"main\"|}",
            "@if </done ? @false>: {@return}@require \"main\"",
            "@require \"a\"",
        ] {
            Fixture::new("@require \"a\"").file("a.ranty", back).check(&RULE);
        }
    }
}
