//! The scopes of other files that a name may be looked up in.

use rant_syntax::{
    TextSize,
    ast::{Reach, Varity},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Project, functions::Frame, nesting};
use crate::analysis::{Def, DefKind, File, FileKey, FunctionId, Reference, Target};

/// The analysis lists no more than this many alternatives.
const FULL_LIST: usize = 15;

/// A search for a name that goes on in whatever runs `frame`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Search<'a> {
    frame: Frame<'a>,
    /// It does so only in the calls that leave out the argument at this position.
    omitted: Option<usize>,
}

#[derive(Default)]
pub struct Beneath<'a> {
    /// The calls and requires that the file's own analysis has not followed, in source order.
    sites: FxHashMap<&'a FileKey, Vec<TextSize>>,
    pub is_possible: bool,
    pub is_unbounded: bool,
}

impl<'a> Search<'a> {
    /// `None` if the scopes around the reference always hold its name, or if it asks for a global.
    pub fn of(file: &'a File, reference: &Reference) -> Option<Self> {
        let reached = || reference.reached().map(|reached| file.def(reached));
        if let Some(omissible) = reached().find_map(Self::past_parameter) {
            return Some(omissible);
        }
        let is_defined = matches!(reference.target, Target::Defined(_));
        let is_held_by = |function: Option<FunctionId>| {
            let is_here = |def: Def| def.file.key == file.key && def.function == function;
            is_defined && reached().any(|def| def.reach == Reach::Local && is_here(def))
        };
        let mut function = reference.function;
        while reference.reach != Reach::Global && !is_held_by(function) {
            let is_captured = |id| match reference.reach {
                Reach::Local => Some(id) == reference.function || captures(file, id, reference),
                _ => is_defined,
            };
            match function.filter(|&id| is_captured(id)) {
                Some(id) => function = file.analysis.functions[id].parent,
                None => return Some(Self { frame: Frame { file, function }, omitted: None }),
            }
        }
        None
    }

    fn past_parameter(def: Def<'a>) -> Option<Self> {
        let function = def.function.filter(|_| def.kind == DefKind::Parameter && def.is_constant)?;
        let parameters = &def.file.analysis.functions[function].parameters;
        let position = parameters.iter().position(|parameter| parameter.definition == def.id)?;
        let is_omissible = parameters[position].varity == Varity::Optional && parameters[position].default.is_none();
        is_omissible
            .then_some(Self { frame: Frame { file: def.file, function: Some(function) }, omitted: Some(position) })
    }

    pub fn run(self, project: &Project<'a>) -> Beneath<'a> {
        let callers = project.callers();
        let mut beneath = Beneath { is_possible: self.omitted.is_none(), ..Beneath::default() };
        let (mut unvisited, mut visited) = (vec![(self, false)], FxHashSet::default());
        while let Some((Self { frame, omitted }, has_left_file)) = unvisited.pop() {
            beneath.is_unbounded |= callers.escapes(frame);
            for site in callers.of(frame).iter().filter(|site| site.may_omit(omitted)) {
                let file = site.frame.file;
                let has_left_file = has_left_file || file.key != self.frame.file.key;
                beneath.is_possible = true;
                beneath.is_unbounded |= callers.is_deferred(file, site.offset);
                if has_left_file {
                    beneath.sites.entry(&file.key).or_default().push(site.offset);
                }
                let next = (Self { frame: site.frame, omitted: None }, has_left_file);
                unvisited.extend(visited.insert(next).then_some(next));
            }
        }
        beneath.is_possible |= beneath.is_unbounded;
        beneath.sites.values_mut().for_each(|sites| sites.sort_unstable());
        beneath
    }
}

impl<'a> Beneath<'a> {
    /// The local variables that exist at one of the sites, the latest first.
    pub fn open_among(&self, variables: &[Def<'a>]) -> Vec<Def<'a>> {
        if self.sites.is_empty() {
            return Vec::new();
        }
        let is_open = |def: &Def| {
            self.sites.get(&def.file.key).filter(|_| def.reach != Reach::Global).is_some_and(|sites| {
                let life = nesting::life(*def);
                sites.get(sites.partition_point(|&site| site < life.start())).is_some_and(|&site| site <= life.end())
            })
        };
        variables.iter().rev().copied().filter(is_open).collect()
    }
}

/// Whether the reference may reach more, in its own file, than the analysis lists.
pub fn is_unfollowed(project: &Project, file: &File, reference: &Reference) -> bool {
    reference.others.len() >= FULL_LIST
        || reference.target == Target::Caller && project.callers().is_deferred(file, reference.range.start())
}

/// Whether `function` itself mentions what `reference`, in a function inside it, does.
fn captures(file: &File, function: FunctionId, reference: &Reference) -> bool {
    file.references_in(file.analysis.functions[function].range).iter().any(|other| {
        (other.function, other.reach, other.owner) == (Some(function), Reach::Local, None)
            && other.definition() == reference.definition()
            && file.text[other.range] == file.text[reference.range]
    })
}
