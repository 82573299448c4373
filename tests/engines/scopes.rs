//! Names resolve as they do when the program runs.

use std::{collections::BTreeMap, sync::Arc};

use rant_lsp::{
    analysis::{File, FileKey, Target},
    workspace::Workspace,
};
use rant_syntax::{Dialect, TextSize};

use super::{
    hold, judge,
    nests::{Nest, nest},
};

#[test]
fn the_definition_is_the_one_whose_value_is_printed() {
    hold("definitions", 1000, |rng, dialect| {
        let (nest, output) = (0..20).find_map(|_| {
            let nest = nest(rng, dialect);
            let output = judge::run(&nest.source, dialect, 1).ok().filter(|output| output.contains("=v"))?;
            Some((nest, output))
        })?;
        let file = analysed(&nest.source, dialect);
        let fault = printed(&output).into_iter().find_map(|(read, values)| fault(&file, &nest, read, &values));
        Some(fault.map_or(Ok(()), |fault| Err(format!("{fault} in {}", nest.source))))
    });
}

#[test]
fn a_program_that_runs_lacks_no_name() {
    hold("missing names", 1000, |rng, dialect| {
        let source = nest(rng, dialect).source;
        judge::run(&source, dialect, 1).ok()?;
        let file = analysed(&source, dialect);
        let fails = |reference: &&rant_lsp::analysis::Reference| match reference.target {
            Target::Missing => !reference.has_fallback,
            target => matches!(target, Target::Early(_)),
        };
        let lacking = file.analysis.references.iter().find(fails);
        Some(lacking.map_or(Ok(()), |lacking| Err(format!("{:?} at {:?} in {source}", lacking.target, lacking.range))))
    });
}

pub fn analysed(source: &str, dialect: Dialect) -> Arc<File> {
    let (workspace, key) = (Workspace::default(), FileKey::Unsaved("nest".to_owned()));
    workspace.open(key.clone(), source.to_owned(), Some(dialect));
    workspace.file(&key).unwrap()
}

/// The values that each read printed.
fn printed(output: &str) -> BTreeMap<usize, Vec<usize>> {
    let mut values = BTreeMap::<_, Vec<_>>::new();
    for (read, value) in output.split('(').filter_map(|read| read.split_once(')')?.0.split_once("=v")) {
        values.entry(read.parse().unwrap()).or_default().push(value.parse().unwrap());
    }
    values
}

fn fault(file: &File, nest: &Nest, read: usize, values: &[usize]) -> Option<String> {
    let reached = |offset: usize| match file.reference_at(TextSize::new(offset as u32)) {
        Some(reference) => reference.reached().map(|reached| file.def(reached).range.start().into()).collect(),
        None => vec![offset],
    };
    let found: Vec<usize> = reached(nest.reads[read]);
    let expected = reached(nest.values[values[0]]);
    let is_right = found.first().is_some_and(|first| expected.contains(first));
    (!is_right).then(|| format!("read {read} prints v{} from {expected:?}, but leads to {found:?}", values[0]))
}
