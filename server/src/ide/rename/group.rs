//! The definitions and uses that have to keep one name between them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    analysis::{Def, DefId, File, FileKey, Target},
    ide::project::{Name, Project, Use, identity, leaves_its_frame},
};

pub struct Group<'a> {
    pub name: Name<'a>,
    pub definitions: Vec<Def<'a>>,
    pub uses: Vec<Use<'a>>,
}

/// What ties names together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Knot<'a> {
    Definition(&'a FileKey, DefId),
    Use(usize),
    /// Something in this file may meet any variable of the name in a program that runs it.
    Anywhere(&'a FileKey),
}

#[derive(Default)]
struct Ties<'a>(FxHashMap<Knot<'a>, Vec<Knot<'a>>>);

impl<'a> Group<'a> {
    /// All that is tied to `start` by a use that may reach several definitions, however indirectly.
    pub fn around(project: &Project<'a>, name: Name<'a>, start: &[Def<'a>]) -> Self {
        let (namesakes, uses) = (project.namesakes(&name), project.uses(&name));
        let tied = Ties::new(project, &namesakes.all, &uses).closure(start.iter().copied().map(knot).collect());
        let definitions = namesakes.all.iter().copied().filter(|&def| tied.contains(&knot(def))).collect();
        let uses = (0..).zip(uses).filter(|(index, _)| tied.contains(&Knot::Use(*index)));
        Self { name, definitions, uses: uses.map(|(_, found)| found).collect() }
    }

    /// Each once.
    pub fn files(&self) -> Vec<&'a File> {
        let used = self.uses.iter().map(|found| found.file);
        let mut files: Vec<_> = self.definitions.iter().map(|def| def.file).chain(used).collect();
        files.sort_by_key(|file| &file.key);
        files.dedup_by_key(|file| &file.key);
        files
    }
}

impl<'a> Ties<'a> {
    fn new(project: &Project<'a>, definitions: &[Def<'a>], uses: &[Use<'a>]) -> Self {
        let (mut ties, mut loose, mut unsettled) = (Self::default(), FxHashMap::default(), Vec::new());
        for (index, found) in uses.iter().enumerate() {
            let conceivable = project.conceivable(found);
            found.reached.iter().chain(&conceivable.definitions).for_each(|&def| ties.tie(Knot::Use(index), knot(def)));
            if conceivable.may_be_global || !matches!(found.reference.target, Target::Defined(_)) {
                unsettled.push((index, found.file));
            }
            if conceivable.is_unbounded {
                ties.tie(Knot::Use(index), Knot::Anywhere(&found.file.key));
                loose.insert(&found.file.key, (found.file, false));
            }
        }
        for &def in definitions {
            project.peers(def).into_iter().for_each(|peer| ties.tie(knot(def), knot(peer)));
            if leaves_its_frame(def) {
                loose.insert(&def.file.key, (def.file, true));
            }
        }
        for (key, (file, defines)) in loose {
            let together = definitions.iter().filter(|def| project.run_together(def.file, file));
            together.for_each(|&def| ties.tie(Knot::Anywhere(key), knot(def)));
            let finders = unsettled.iter().filter(|(_, finder)| defines && project.run_together(finder, file));
            finders.for_each(|&(index, _)| ties.tie(Knot::Anywhere(key), Knot::Use(index)));
        }
        ties
    }

    fn tie(&mut self, first: Knot<'a>, second: Knot<'a>) {
        self.0.entry(first).or_default().push(second);
        self.0.entry(second).or_default().push(first);
    }

    fn closure(mut self, mut unvisited: Vec<Knot<'a>>) -> FxHashSet<Knot<'a>> {
        let mut tied = FxHashSet::default();
        while let Some(knot) = unvisited.pop() {
            tied.insert(knot);
            unvisited.extend(self.0.remove(&knot).unwrap_or_default());
        }
        tied
    }
}

fn knot(def: Def<'_>) -> Knot<'_> {
    let (key, id) = identity(def);
    Knot::Definition(key, id)
}
