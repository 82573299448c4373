//! The scopes of callers and of requiring files that a name may be looked up in.

use std::collections::BTreeMap;

use rant_syntax::{
    TextRange, TextSize,
    ast::{Reach, Varity},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Project, functions::Frame, nesting};
use crate::analysis::{Def, DefKind, File, FileKey, FunctionId, Reference, Target};

/// By file, the local variables of one name, each with the text in which it may exist.
pub type Locals<'a> = FxHashMap<&'a FileKey, Vec<(Def<'a>, TextRange)>>;

/// A search for a name that goes on in whatever runs `frame`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Search<'a> {
    frame: Frame<'a>,
    /// It does so only in the calls that leave out the argument at this position.
    omitted: Option<usize>,
}

#[derive(Default)]
pub struct Beneath<'a> {
    /// The calls and requires that may lead there, in source order.
    sites: BTreeMap<&'a FileKey, Vec<TextSize>>,
    pub is_possible: bool,
    pub is_unbounded: bool,
}

impl<'a> Search<'a> {
    /// `None` if the scopes around the reference always hold its name, or if it asks for a global or a key.
    pub fn of(file: &'a File, reference: &Reference) -> Option<Self> {
        if reference.owner.is_some() {
            return None;
        }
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
                Reach::Local => {
                    Some(id) == reference.function && is_capturing(file, reference) || captures(file, id, reference)
                }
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
        let (mut unvisited, mut visited) = (vec![self], FxHashSet::default());
        while let Some(Self { frame, omitted }) = unvisited.pop() {
            beneath.is_unbounded |= callers.escapes(frame);
            for site in callers.of(frame).iter().filter(|site| site.may_omit(omitted)) {
                let file = site.frame.file;
                beneath.is_possible = true;
                beneath.is_unbounded |= callers.is_deferred(file, site.offset);
                beneath.sites.entry(&file.key).or_default().push(site.offset);
                let next = Self { frame: site.frame, omitted: None };
                unvisited.extend(visited.insert(next).then_some(next));
            }
        }
        beneath.is_possible |= beneath.is_unbounded;
        beneath.sites.values_mut().for_each(|sites| sites.sort_unstable());
        beneath
    }
}

impl<'a> Beneath<'a> {
    /// The variables that exist at one of the sites outside `except`, the latest of each file first.
    pub fn open_among(&self, locals: &Locals<'a>, except: Option<&File>) -> Vec<Def<'a>> {
        let mut open = Vec::new();
        for (key, sites) in self.sites.iter().filter(|(key, _)| except.is_none_or(|except| except.key != ***key)) {
            let first_in = |life: TextRange| sites.get(sites.partition_point(|&site| site < life.start()));
            let is_open = |life| first_in(life).is_some_and(|&site| site <= life.end());
            open.extend(locals.get(key).into_iter().flatten().rev().filter(|(_, life)| is_open(*life)).map(|it| it.0));
        }
        open
    }
}

pub fn locals<'a>(variables: &[Def<'a>]) -> Locals<'a> {
    let mut locals = Locals::default();
    for &def in variables.iter().filter(|def| def.reach != Reach::Global) {
        locals.entry(&def.file.key).or_default().push((def, nesting::life(def)));
    }
    locals
}

/// Whether `function` itself mentions what `reference`, in a function inside it, does.
fn captures(file: &File, function: FunctionId, reference: &Reference) -> bool {
    file.references_in(file.analysis.functions[function].range).iter().any(|other| {
        (other.function, other.reach, other.owner) == (Some(function), Reach::Local, None)
            && other.definition() == reference.definition()
            && file.text[other.range] == file.text[reference.range]
            && is_capturing(file, other)
    })
}

/// A function captures neither the `m` of `[$m/f]`, nor, if it is a lambda, the names in its defaults.
fn is_capturing(file: &File, reference: &Reference) -> bool {
    let lambda = reference.function.map(|id| &file.analysis.functions[id]).filter(|function| function.name.is_none());
    let mut defaults = lambda.into_iter().flat_map(|lambda| &lambda.parameters).filter_map(|it| it.default);
    !file.text[..reference.range.start().into()].trim_end().ends_with(['$', '%'])
        && !defaults.any(|default| default.contains_range(reference.range))
}
