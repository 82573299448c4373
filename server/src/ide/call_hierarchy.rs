//! Who calls a function, and what it calls.

use std::sync::Arc;

use rant_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::project::{Project, Subject, functions::holders};
use crate::analysis::{Call, Callee, File, FileKey, Function, Known};

/// A function that has a name, or a file's top level. A lambda without one counts as part of what it stands in.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub file: &'a File,
    /// `None` for the top level.
    pub name: Option<TextRange>,
    pub extent: TextRange,
}

pub struct Calls<'a> {
    /// The other end.
    pub item: Item<'a>,
    /// In the caller's file.
    pub ranges: Vec<TextRange>,
}

pub struct Hierarchy<'a> {
    project: Project<'a>,
    /// By file, the items that lambdas are the values of.
    lambdas: FxHashMap<&'a FileKey, FxHashMap<TextRange, Item<'a>>>,
}

impl<'a> Hierarchy<'a> {
    pub fn new(files: &'a [Arc<File>]) -> Self {
        Self { project: Project::new(files), lambdas: FxHashMap::default() }
    }

    /// The functions that the name at `offset` may stand for.
    pub fn items_at(&mut self, file: &'a File, offset: TextSize) -> Vec<Item<'a>> {
        let is_named_here = |function: &&Function| function.name.is_some_and(|name| name.contains_inclusive(offset));
        if let Some(function) = file.analysis.functions.rows().iter().find(is_named_here) {
            return Vec::from_iter(self.item(file, function));
        }
        let definitions = Subject::at(&self.project, file, offset).map_or_else(Vec::new, |it| it.definitions);
        self.items(definitions.into_iter().map(|def| def.known()))
    }

    pub fn incoming(&mut self, callee: Item<'a>) -> Vec<Calls<'a>> {
        let mut found = Vec::new();
        for file in self.project.files {
            for call in &file.analysis.calls {
                if self.callees(file, call).contains(&callee) {
                    found.push((self.caller(file, call), call));
                }
            }
        }
        grouped(found)
    }

    pub fn outgoing(&mut self, caller: Item<'a>) -> Vec<Calls<'a>> {
        let mut found = Vec::new();
        for call in caller.file.calls_in(caller.extent) {
            if self.caller(caller.file, call) == caller {
                found.extend(self.callees(caller.file, call).into_iter().map(|callee| (callee, call)));
            }
        }
        grouped(found)
    }

    fn callees(&mut self, file: &'a File, call: &Call) -> Vec<Item<'a>> {
        let value = file.known(call.callee);
        let reference = call.name.filter(|_| !value.is_sure()).and_then(|name| file.reference_at(name.start()));
        let reached = reference.map_or_else(Vec::new, |reference| self.project.resolve(file, reference).reached);
        self.items([value].into_iter().chain(reached.into_iter().map(|def| def.known())))
    }

    fn caller(&mut self, file: &'a File, call: &Call) -> Item<'a> {
        let functions = &file.analysis.functions;
        let mut around = std::iter::successors(call.function, |&id| functions[id].parent);
        around.find_map(|id| self.item(file, &functions[id])).unwrap_or(Item::top_level(file))
    }

    fn items(&mut self, values: impl Iterator<Item = Known<'a>>) -> Vec<Item<'a>> {
        let mut items = Vec::new();
        for callee in values.filter_map(Known::callee) {
            let Callee::Defined(file, function) = callee else { continue };
            items.extend(self.item(file, function).filter(|item| !items.contains(item)));
        }
        items
    }

    fn item(&mut self, file: &'a File, function: &Function) -> Option<Item<'a>> {
        if function.name.is_some() {
            return Some(Item { file, name: function.name, extent: function.range });
        }
        let lambdas = self.lambdas.entry(&file.key).or_insert_with(|| {
            holders(file)
                .map(|(range, def)| (range, Item { file, name: Some(def.range), extent: def.extent }))
                .collect()
        });
        lambdas.get(&function.range).copied()
    }
}

impl<'a> Item<'a> {
    pub fn top_level(file: &'a File) -> Self {
        Self { file, name: None, extent: file.parse.root().range() }
    }

    pub fn label(&self) -> String {
        self.name.map_or_else(|| self.file.key.to_string(), |name| self.file.text[name].to_owned())
    }
}

impl PartialEq for Item<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.file.key == other.file.key
    }
}

fn grouped<'a>(mut found: Vec<(Item<'a>, &Call)>) -> Vec<Calls<'a>> {
    found.sort_by_key(|(item, _)| (&item.file.key, item.name.map(TextRange::start)));
    let ranges = |calls: &[(Item, &Call)]| calls.iter().map(|(_, call)| call.name.unwrap_or(call.range)).collect();
    let groups = found.chunk_by(|first, second| first.0 == second.0);
    groups.map(|calls| Calls { item: calls[0].0, ranges: ranges(calls) }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    /// The callers and the callees of the function at the cursor, each with its number of calls.
    fn both_ways(source: &str) -> [String; 2] {
        let fixture = Fixture::new(source);
        let files = fixture.workspace.files();
        let mut hierarchy = Hierarchy::new(&files);
        let [item] = hierarchy.items_at(&fixture.file, fixture.cursor)[..] else { panic!("not one function") };
        let count = |calls: &Calls| format!("{}×{}", calls.item.label(), calls.ranges.len());
        [hierarchy.incoming(item), hierarchy.outgoing(item)]
            .map(|all| all.iter().map(count).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn calls_are_grouped_by_the_named_function_around_them() {
        let source = "[$leaf]{x}[$m‸id]{[leaf][try: [?]{[leaf]}][$inner]{[leaf]}[len: a]}[$top]{[mid][mid]}[mid]";
        assert_eq!(both_ways(source), ["main.ranty×1 top×2", "leaf×2"]);
    }

    #[test]
    fn a_lambda_goes_by_its_variable_and_an_alias_by_its_function() {
        assert_eq!(both_ways("[$leaf]{x}<$go = [?]{[leaf]}><$run = <go>>[r‸un][go]"), ["main.ranty×2", "leaf×1"]);
    }

    #[test]
    fn calls_cross_files_in_both_directions() {
        let source = "[$name]{Ada}@require \"kit\" [$scene]{[kit/h‸i |> upper]}\n\
                      --- kit.ranty\n<%m = (::)>[$m/hi]{[name]}<m>";
        assert_eq!(both_ways(source), ["scene×1", "name×1"]);
    }

    #[test]
    fn recursion_through_a_placeholder_in_half_typed_code() {
        assert_eq!(both_ways("<$again>[$ag‸ain]{{x|[again]}}[again: "), ["main.ranty×1 again×1", "again×1"]);
    }

    #[test]
    fn a_value_that_is_no_function_has_no_hierarchy() {
        let fixture = Fixture::new("<$‸a = 1>");
        assert!(Hierarchy::new(&fixture.workspace.files()).items_at(&fixture.file, fixture.cursor).is_empty());
    }
}
