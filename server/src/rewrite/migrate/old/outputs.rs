//! The values that a sequence prints side by side.

use rant_syntax::{
    Dialect, Element, Node, SyntaxKind as K,
    ast::{self, AstNode},
};

use super::{inference::Inference, kinds::Kinds};

/// One item's values. A chain of `[if]` and `[else]` blocks is one item.
#[derive(Clone, Copy)]
pub struct Output {
    pub kinds: Kinds,
    /// It may print several values with no text between them.
    pub repeats: bool,
}

/// The attributes that wait for the next block.
#[derive(Default)]
struct Waiting {
    may_skip: bool,
    repeats: bool,
    separator: Kinds,
    continues_chain: bool,
    ends_chain: bool,
}

pub fn of<'a>(sequence: Node<'a>, values: &Inference<'a>) -> Vec<Output> {
    let mut outputs = Outputs { values, list: Vec::new(), waiting: Waiting::default(), chain: Kinds::default() };
    let mut is_sunk = false;
    for child in sequence.children() {
        outputs.add(child, is_sunk);
        is_sunk = if child.kind().is_trivia() { is_sunk } else { child.kind() == K::Sink };
    }
    outputs.list.retain(|output| output.kinds != Kinds::NOTHING);
    outputs.list
}

/// What the sequence gives, by running to its end or by a jump.
pub fn value<'a>(sequence: Node<'a>, values: &Inference<'a>) -> Kinds {
    let both = |output: Output| std::iter::repeat_n(output.kinds, 1 + usize::from(output.repeats));
    let printed = joined(&of(sequence, values).into_iter().flat_map(both).collect::<Vec<_>>(), values.dialect);
    let jump = sequence
        .node(K::Jump)
        .filter(|jump| jump.node(K::Sequence).is_some_and(|value| value.solid_children().next().is_some()));
    jump.map_or(printed, |jump| values.node_kinds(jump))
}

/// What an old engine makes of these values in a row.
pub fn joined(values: &[Kinds], dialect: Dialect) -> Kinds {
    let all: Kinds = values.iter().copied().collect();
    let present: Vec<_> = values.iter().copied().filter(|kinds| !kinds.may_be_empty()).collect();
    let alone = match present[..] {
        [] => all | Kinds::NOTHING,
        [sole] => sole,
        _ => Kinds::default(),
    };
    let joins_as =
        |kind| dialect == Dialect::Alpha22 && values.iter().all(|kinds| kinds.may_be(kind) || kinds.may_be_empty());
    match [Kinds::LIST, Kinds::MAP].into_iter().find(|&kind| all.may_be(kind) && joins_as(kind)) {
        _ if values.len() < 2 => values.first().copied().unwrap_or(Kinds::NOTHING),
        Some(kind) => alone | kind,
        None => alone | Kinds::TEXT,
    }
}

/// Whether Rant may add some of these up. Any text among them prevents that.
pub fn may_add_up(outputs: &[Output]) -> bool {
    let addable = outputs.iter().filter(|output| output.kinds.may_be(Kinds::ADDABLE));
    !has_text(outputs) && addable.map(|output| 1 + usize::from(output.repeats)).sum::<usize>() > 1
}

/// Whether a space may come first and only numbers after it, which Rant then adds up without the space.
pub fn may_lose_leading_space(sequence: Node<'_>, outputs: &[Output]) -> bool {
    let mut present = outputs.iter().skip_while(|output| output.kinds.may_be(Kinds::NOTHING));
    let has_words = sequence.tokens().any(|token| matches!(token.kind(), K::Text | K::Escape | K::String));
    let has_space = sequence.tokens().any(|token| matches!(token.kind(), K::Space | K::MovedSpace));
    has_space && !has_words && present.next().is_some_and(|first| first.kinds == Kinds::TEXT) && {
        let rest: Vec<_> = present.copied().collect();
        !has_text(&rest) && rest.iter().any(|output| output.kinds.may_be(Kinds::ADDABLE))
    }
}

pub fn has_text(outputs: &[Output]) -> bool {
    outputs.iter().any(|output| output.kinds == Kinds::TEXT)
}

struct Outputs<'v, 'a> {
    values: &'v Inference<'a>,
    list: Vec<Output>,
    waiting: Waiting,
    /// What the branches of the latest `[if]` give if one of them runs.
    chain: Kinds,
}

impl<'a> Outputs<'_, 'a> {
    fn add(&mut self, child: Element<'a>, is_sunk: bool) {
        let kinds = match (child.kind(), ast::Item::from(child)) {
            (_, ast::Item::Block(block)) => {
                return self.block(if is_sunk { Kinds::NOTHING } else { self.values.kinds(block) });
            }
            (_, ast::Item::Call(call)) => return self.call(call, is_sunk),
            (_, ast::Item::Accessor(accessor)) => {
                let getters = accessor.syntax().nodes().filter(|part| part.kind() == K::Getter);
                return self
                    .list
                    .extend(getters.map(|getter| Output { kinds: self.values.node_kinds(getter), repeats: false }));
            }
            // Lists and maps join across white space.
            (K::Space | K::MovedSpace, _)
                if self.list.last().is_some_and(|last| last.kinds.is(Kinds::LIST | Kinds::MAP)) =>
            {
                return;
            }
            (K::Text | K::Escape | K::String | K::Space | K::MovedSpace, _) => Kinds::TEXT,
            (K::Integer | K::Float, _) => Kinds::NUMBER,
            (K::TrueKw | K::FalseKw, _) => Kinds::BOOL,
            (K::PipeValue, _) => Kinds::UNKNOWN,
            (K::Jump | K::Metadata, _) => return,
            _ => child.into_node().map_or(Kinds::NOTHING, |node| self.values.node_kinds(node)),
        };
        self.list.extend((kinds != Kinds::NOTHING).then_some(Output { kinds, repeats: false }));
    }

    fn call(&mut self, call: ast::Call<'a>, is_sunk: bool) {
        let Some(step) = call.steps().next_back() else { return };
        let argument = step.arguments().next().and_then(ast::Argument::value);
        match self.values.library_function(step).map(|entry| entry.name) {
            Some("if") => self.waiting.may_skip = true,
            Some("elseif" | "else-if") => (self.waiting.may_skip, self.waiting.continues_chain) = (true, true),
            Some("else") => (self.waiting.ends_chain, self.waiting.continues_chain) = (true, true),
            Some("rep") => {
                let count = argument.and_then(ast::Sequence::literal_number);
                self.waiting.repeats = count.is_none_or(|count| count > 1.0);
                self.waiting.may_skip |= count.is_none_or(|count| count < 1.0);
            }
            Some("sep") => {
                self.waiting.separator = argument.map(|separator| self.values.printed_by(separator)).unwrap_or_default()
            }
            Some("resolve") => self.block(if is_sunk { Kinds::NOTHING } else { self.values.kinds(call) }),
            _ if is_sunk && call.steps().nth(1).is_none() => {}
            _ => {
                let repeats = call.steps().any(|step| step.arguments().any(ast::Argument::is_temporal));
                let kinds = self.values.kinds(call);
                self.list.extend((kinds != Kinds::NOTHING).then_some(Output { kinds, repeats }));
            }
        }
    }

    fn block(&mut self, mut kinds: Kinds) {
        let waiting = std::mem::take(&mut self.waiting);
        let mut repeats = waiting.repeats && waiting.separator != Kinds::TEXT;
        if waiting.repeats {
            kinds = if repeats || waiting.may_skip { kinds | waiting.separator } else { Kinds::TEXT };
        }
        if let Some(earlier) = self.list.pop_if(|_| waiting.continues_chain) {
            kinds |= self.chain;
            repeats |= earlier.repeats;
        }
        self.chain = kinds;
        let may_skip = waiting.may_skip || waiting.continues_chain && !waiting.ends_chain;
        self.list.push(Output { kinds: if may_skip { kinds | Kinds::NOTHING } else { kinds }, repeats });
    }
}
