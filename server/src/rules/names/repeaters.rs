//! Which blocks may repeat. A count waits for the next block that runs, wherever that is written.

use std::sync::Arc;

use rant_syntax::{
    Node, SyntaxKind as K, TextRange,
    ast::{self, AstNode},
};

use super::places;
use crate::analysis::{
    File, Reference, Role, Target,
    library::{Entry, Library},
};

/// How many items may stand between a count and its block.
const MAX_DISTANCE: usize = 64;

pub struct Repeaters {
    /// From each count to the start of the block that is sure to take it, sorted and apart. `None` if some count could
    /// go to any block.
    stretches: Option<Vec<TextRange>>,
}

impl Repeaters {
    pub fn of(file: &File, neighbours: &[Arc<File>]) -> Self {
        let is_tidy = |other: &Arc<File>| stretches(other).is_some();
        Self { stretches: stretches(file).filter(|_| file.analysis.imports.iter().chain(neighbours).all(is_tidy)) }
    }

    pub fn may_repeat(&self, block: ast::Block<'_>) -> bool {
        let start = block.range().start();
        let holds = |stretches: &Vec<TextRange>| {
            let next = stretches.get(stretches.partition_point(|stretch| stretch.end() < start));
            next.is_some_and(|stretch| stretch.start() <= start)
        };
        !block.is_protected() && self.stretches.as_ref().is_none_or(holds)
    }
}

fn stretches(file: &File) -> Option<Vec<TextRange>> {
    let library = Library::of(file.dialect);
    let counts = |used: &&Reference| {
        used.owner.is_none() && library.get(&file.text[used.range]).is_some_and(|entry| entry.effects.repeats)
    };
    let mut stretches = Vec::new();
    for used in file.analysis.references.iter().filter(counts) {
        match (used.role, used.target) {
            (Role::Call, _) => stretches.push(stretch(file, &places::ancestors(file, used.range.start()))?),
            (_, Target::Defined(_)) => {}
            _ => return None,
        }
    }
    for (_, ancestors) in places::keywords(file, "@rep") {
        let holder = *ancestors.last()?;
        if let Some(block) = ast::AttributeBlock::cast(holder).and_then(ast::AttributeBlock::block) {
            let stretch = TextRange::new(holder.range().start(), block.range().start());
            stretches.push(Some(stretch).filter(|_| !block.is_protected())?);
        } else if ast::AttributeAccess::cast(holder).is_some_and(|access| access.value().is_some()) {
            stretches.push(stretch(file, &ancestors)?);
        }
    }
    stretches.sort_by_key(|stretch| stretch.start());
    stretches.dedup_by(|next, kept| kept.intersect(*next).map(|_| *kept = kept.cover(*next)).is_some());
    Some(stretches).filter(|_| !file.analysis.has_unseen_names)
}

/// `ancestors` lead to the call or accessor that sets the count.
fn stretch(file: &File, ancestors: &[Node<'_>]) -> Option<TextRange> {
    let depth = ancestors.iter().rposition(|node| node.kind() == K::Sequence)?;
    let setter = ancestors.get(depth + 1)?.range();
    let later = ancestors[depth].children_from(setter.end()).filter(|item| item.range().start() >= setter.end());
    let mut nodes = later.take(MAX_DISTANCE).filter_map(|item| item.into_node());
    let next = nodes.find(|node| !matches!(node.kind(), K::Call | K::Accessor))?;
    let block = ast::Block::cast(next)
        .or_else(|| ast::AttributeBlock::cast(next)?.block())
        .filter(|block| !block.is_protected())?;
    let end = block.range().start();
    runs_no_other_code(file, TextRange::new(setter.end(), end)).then(|| TextRange::new(setter.start(), end))
}

fn runs_no_other_code(file: &File, range: TextRange) -> bool {
    let calls_nothing = |entry: &Entry| {
        entry.name != "require" && (entry.effects.sets_attribute || entry.effects.reads_only || entry.name == "mksel")
    };
    file.calls_in(range).iter().all(|call| places::library_callee(file, call).is_some_and(calls_nothing))
        && file.references_in(range).iter().flat_map(Reference::reached).all(|reached| !file.def(reached).is_lazy)
}
