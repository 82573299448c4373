//! Where the new definition can go.

use rant_syntax::{
    Dialect, Element, Node, SyntaxKind as K, TextRange, TextSize,
    ast::{self, AstNode, Reach, Varity},
};

use super::{
    extract::Form,
    safety::any_file,
    selection::{Selection, solid_range},
};
use crate::{
    analysis::{Callee, Def, DefKind, File, Reference, Target},
    ide::{call_site::analysed, comments},
    workspace::dialect::directive,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub offset: TextSize,
    /// The definition gets a line of its own.
    pub starts_line: bool,
    /// Which of the selection's ancestors it goes into.
    depth: usize,
}

/// The best first: above the selection's line, directly before the selection, or above its top-level line.
pub fn places(selection: &Selection<'_>, form: Form) -> Vec<Place> {
    let innermost = selection.ancestors.len() - 1;
    let mut lines = (0..=innermost).rev().filter_map(|depth| line_start(selection, depth));
    let beside = Place { offset: selection.range.start(), starts_line: false, depth: innermost };
    let places = [lines.next(), Some(beside), lines.next_back()].into_iter().flatten();
    let fits = |place: &Place| match form {
        Form::Function => {
            is_in_reach(selection, *place) && can_capture(selection, *place) && !trips_alpha10(selection, *place)
        }
        Form::Variable if is_literal(selection) => is_in_reach(selection, *place),
        Form::Variable => runs_at_the_same_time(selection, *place),
    };
    places.filter(fits).collect()
}

/// The item of an ancestor that opens the line on which the way to the selection starts, or the comments above it.
fn line_start(selection: &Selection<'_>, depth: usize) -> Option<Place> {
    let (file, sequence) = (selection.file, selection.ancestors[depth]);
    let holds_lines = matches!(selection.ancestors[depth.checked_sub(1)?].kind(), K::Root | K::Body | K::BlockElement);
    let inner = selection.ancestors.get(depth + 1).map_or(selection.range, |inner| inner.trimmed_range());
    let line = file.lines().line_range(inner.start()).start();
    let first =
        sequence.children_from(line).find(|child| !child.kind().is_trivia() && solid_range(*child).end() > line)?;
    let start = solid_range(first).start();
    if !holds_lines || sequence.kind() != K::Sequence || !comments::starts_line(&file.text, start) {
        return None;
    }
    let own_comments = comments::above(file, start).into_iter().rev().take_while(|it| directive(it.text()).is_none());
    let offset = own_comments.last().map_or(start, |comment| comment.range().start());
    Some(Place { offset, starts_line: true, depth })
}

fn is_literal(selection: &Selection<'_>) -> bool {
    selection.items.iter().all(|item| item.kind() <= K::Float || matches!(item.kind(), K::Hint | K::NegativeNumber))
}

/// Capture reaches through one function only, and what runs later may not capture at all.
fn is_in_reach(selection: &Selection<'_>, place: Place) -> bool {
    let crossed = &selection.ancestors[place.depth..];
    crossed.iter().filter(|node| node.kind() == K::Function).count() <= 1 && !runs_later(selection.file, crossed)
}

fn runs_later(file: &File, nodes: &[Node<'_>]) -> bool {
    nodes.iter().any(|node| match node.kind() {
        K::Definition => node.token(K::LazyEquals).is_some(),
        K::Argument => any_file(file, |file| file.text.contains("@lazy")),
        kind => kind == K::DeferredBlock,
    })
}

/// A function needs each name that it mentions when it is created, and the function around it will not fetch them.
fn can_capture(selection: &Selection<'_>, place: Place) -> bool {
    let file = selection.file;
    let around =
        selection.ancestors[..place.depth].iter().rfind(|node| node.kind() == K::Function).map(|it| it.range());
    let is_fetched = |def: Def<'_>| {
        let Some(around) = around.filter(|around| !around.contains_range(def.range)) else { return true };
        file.references_in(around).iter().any(|other| {
            let is_direct = other.function.is_some_and(|function| file.analysis.functions[function].range == around);
            let is_same = other.definition().is_some_and(|reached| file.def(reached) == def);
            is_direct && is_same && other.reach == Reach::Local && !selection.range.contains_range(other.range)
        })
    };
    let is_deferred = runs_later(file, &selection.ancestors);
    let mut names = file.references_in(selection.range).iter().filter(|reference| reference.owner.is_none());
    names.all(|reference| match reference.target {
        Target::Defined(def) if file.def(def).file.key != file.key => reference.others.is_empty(),
        Target::Defined(def) if selection.range.contains_range(file.def(def).range) => reference.others.is_empty(),
        Target::Defined(def) => !is_deferred && is_always_there(reference, file.def(def)) && is_fetched(file.def(def)),
        Target::Library(_) => true,
        Target::Host => !reference.has_fallback,
        _ => false,
    })
}

/// That engine cannot find a function that is defined inside another, and can crash on a global once it was captured.
fn trips_alpha10(selection: &Selection<'_>, place: Place) -> bool {
    let file = selection.file;
    let is_global = |reference: &Reference| {
        reference.owner.is_none() && reference.definition().is_none_or(|def| file.def(def).reach == Reach::Global)
    };
    let is_nested = selection.ancestors[..place.depth].iter().any(|node| node.kind() == K::Function);
    file.dialect == Dialect::Alpha10 && (is_nested || file.references_in(selection.range).iter().any(is_global))
}

fn is_always_there(reference: &Reference, def: Def<'_>) -> bool {
    let parameters = def.function.into_iter().flat_map(|function| &def.file.analysis.functions[function].parameters);
    let mut omissible = parameters.filter(|each| each.varity == Varity::Optional && each.default.is_none());
    reference.others.is_empty() && def.reach == Reach::Local && omissible.all(|each| each.definition != def.id)
}

/// Whether the selection runs exactly once each time that `place` is passed, with nothing that matters in between.
fn runs_at_the_same_time(selection: &Selection<'_>, place: Place) -> bool {
    let crossed = &selection.ancestors[place.depth..];
    // The arguments of a call run from the last to the first.
    let end =
        crossed.iter().find(|node| node.kind() == K::CallStep).map_or(selection.range.end(), |step| step.range().end());
    let passed = [TextRange::new(place.offset, selection.range.start()), TextRange::new(selection.range.end(), end)];
    let is_inert = |range: TextRange| {
        let mut inside = crossed[0].descendants_in(range).filter(|&it| range.contains_range(solid_range(it)));
        inside.all(|element| is_inert(selection, element))
    };
    crossed.windows(2).all(|pair| always_runs(selection.file, pair[0], pair[1])) && passed.into_iter().all(is_inert)
}

fn always_runs(file: &File, parent: Node<'_>, child: Node<'_>) -> bool {
    let is_first = parent.nodes().next().is_some_and(|first| first.range() == child.range());
    match parent.kind() {
        K::Sequence | K::Group | K::List | K::Tuple | K::Argument => true,
        K::Accessor | K::Operation | K::Call => is_first,
        K::Definition => parent.token(K::LazyEquals).is_none(),
        K::CallStep => ast::CallStep::cast(parent).is_some_and(|step| takes_plain_arguments(file, step)),
        _ => false,
    }
}

fn takes_plain_arguments(file: &File, step: ast::CallStep<'_>) -> bool {
    match analysed(file, step).and_then(|call| file.known(call.callee).sure()?.callee()) {
        Some(Callee::Defined(file, function)) => {
            function.parameters.iter().all(|it| !file.own_def(it.definition).is_lazy)
        }
        callee => callee.is_some(),
    }
}

/// Whether it makes no difference if this runs before the selection or after it.
fn is_inert(selection: &Selection<'_>, element: Element<'_>) -> bool {
    match element {
        Element::Token(token) => token.kind() != K::AttributeKw,
        Element::Node(node) if node.kind() == K::Getter => reads_what_stays(selection, node),
        Element::Node(node) => {
            matches!(node.kind(), K::Sequence | K::Argument | K::Path | K::Accessor | K::NegativeNumber)
        }
    }
}

fn reads_what_stays(selection: &Selection<'_>, getter: Node<'_>) -> bool {
    let file = selection.file;
    let is_lazy = |reference: &Reference| {
        reference.definition().is_none() || reference.reached().any(|def| file.def(def).is_lazy)
    };
    let may_write = selection.elements().any(|element| matches!(element.kind(), K::Call | K::Setter))
        || file.references_in(selection.range).iter().any(is_lazy);
    let name = ast::Getter::cast(getter).and_then(ast::Getter::path).and_then(ast::Path::sole_name);
    let reference = name.and_then(|name| file.reference_at(name.range().start())).filter(|it| !is_lazy(it));
    let is_fixed = |def: Def<'_>| def.is_constant && def.kind != DefKind::Parameter;
    reference.is_some_and(|reference| !may_write || reference.reached().all(|def| is_fixed(file.def(def))))
}
