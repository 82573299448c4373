use std::cell::LazyCell;

use rant_syntax::{
    Dialect, Node, SyntaxKind as K, TextRange,
    ast::{self, AstNode},
};

use super::{excuses::Excuses, places, repeaters::Repeaters};
use crate::{
    analysis::File,
    rules::{Context, Example, Rule, Severity},
    text::Edit,
};

pub static RULE: Rule = Rule {
    code: "no-repeater",
    severity: Severity::Error,
    summary: "A `@break` or `@continue` with no repeating block to act on",
    explanation:
        "`@break` and `@continue` act on the nearest block that `[rep]` or `@rep` repeats. They cannot reach it from
        inside a function, an argument, a computed key or a lazy value, and fail if there is none. In `alpha10` the same
        goes for `[break]` and `[continue]`.",
    examples: &[Example::new("[$stop] {@break}[rep: 3]{a[stop]}", "[rep: 3]{a@break}").mended_prints("a")],
};

pub fn check(context: &mut Context<'_>) {
    let (file, excuses) = (context.file, Excuses::new(context));
    let repeaters = LazyCell::new(|| Repeaters::of(file, excuses.neighbour_files()));
    for (jump, ancestors) in jumps(file).into_iter().filter(|_| !file.parse.is_malformed()) {
        let Some(barrier) = barrier(&ancestors, |block| repeaters.may_repeat(block)) else { continue };
        if excuses.cover(jump.start()) {
            continue;
        }
        let name = &file.text[jump];
        let message = match barrier {
            K::Root => format!("`{name}` fails, since no block around it repeats; put `[rep: …]` before the block"),
            _ => format!("`{name}` fails, since it cannot leave {} to reach a repeating block", noun(barrier)),
        };
        let diagnostic = context.report(&RULE, jump, message);
        if barrier == K::Body {
            let leaving = if file.dialect == Dialect::Alpha10 { "return" } else { "@return" };
            diagnostic.fix(format!("Leave only the function, with `{leaving}`"), [Edit::replace(jump, leaving)]);
        }
    }
}

fn jumps(file: &File) -> Vec<(TextRange, Vec<Node<'_>>)> {
    if file.dialect != Dialect::Alpha10 {
        let keywords = ["@break", "@continue"].into_iter().flat_map(|keyword| places::keywords(file, keyword));
        return keywords.map(|(keyword, ancestors)| (keyword.range(), ancestors)).collect();
    }
    let is_jump =
        |call: &&_| places::library_callee(file, call).is_some_and(|entry| matches!(entry.name, "break" | "continue"));
    let names = file.analysis.calls.iter().filter(is_jump).filter_map(|call| call.name);
    names.map(|name| (name, places::ancestors(file, name.start()))).collect()
}

/// What a jump runs into before any block that may repeat.
fn barrier(ancestors: &[Node<'_>], may_repeat: impl Fn(ast::Block<'_>) -> bool) -> Option<K> {
    for pair in ancestors.windows(2).rev() {
        let (outer, node) = (pair[0], pair[1]);
        match node.kind() {
            K::Block if outer.kind() == K::DeferredBlock || ast::Block::cast(node).is_some_and(&may_repeat) => {
                return None;
            }
            K::Body | K::Parameter | K::Argument => return Some(node.kind()),
            K::DynamicKey if matches!(outer.kind(), K::Path | K::Slice) => return Some(K::DynamicKey),
            K::Definition if ast::Definition::cast(node).is_some_and(ast::Definition::is_lazy) => {
                return Some(K::Definition);
            }
            _ => {}
        }
    }
    Some(K::Root)
}

fn noun(barrier: K) -> &'static str {
    match barrier {
        K::Body => "a function",
        K::Parameter => "a parameter's default",
        K::Argument => "an argument",
        K::DynamicKey => "a computed key",
        _ => "a lazy value",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn no_block_repeats() {
        for marked in [
            "«@break»",
            "{a«@continue»}",
            "[rep: 2][sep: x]{a}{b«@break»}",
            "[rep: 2]@{a«@break»}",
            "@rep 2: {a}@if @true: {«@break»}",
        ] {
            check(&RULE, marked).fails().says("no block around it repeats");
        }
    }

    #[test]
    fn something_stands_in_the_way() {
        let function = check(&RULE, "[$f] {b«@break»}[rep: 2]{a[f]}");
        function.fails().says("a function").fixed("`@return`", "[$f] {b@return}[rep: 2]{a[f]}").prints("abab");
        check(&RULE, "[rep: 2]{[cat: {«@break»}]}").fails().says("an argument");
        check(&RULE, "<$l = (: 1)>[rep: 2]{<l/(«@break»)>}").fails().says("a computed key");
        check(&RULE, "[rep: 2]{<$x ?= «@break»><x>}").fails().says("a lazy value");
    }

    #[test]
    fn silent_where_a_block_may_repeat() {
        let sound = [
            "[rep: 3][sep: x]{a{@break}}",
            "[rep: 3]{a<$x = {@break}><x>}",
            "<@rep = 3>{a@if @true: {@break}}",
            "[$thrice] {[rep: 3]}[thrice]{a@break}",
            "[$f] {{a@break}}[rep: 3][f]{}",
            "<$x ?= {a@break}>[rep: 3]<x>{}",
            "[rep: 3][cat: {a@break}]{}",
            "[rep: 3]@if @false: {b}{a@break}",
            "<$again = <rep>>[again: 3]{a@break}",
            "[rep: 3]@{}{a@break}",
        ];
        for source in sound {
            check(&RULE, source).prints("a");
        }
        Fixture::new("{a@break}").file("top.ranty", "[rep: 3]@require \"main\"").check(&RULE);
    }

    #[test]
    fn the_old_dialects() {
        Fixture::new("[rep: 2]{@break}{«@continue»}").dialect(Dialect::Alpha22).check(&RULE);
        let oldest = Fixture::new("[rep: 2]{[break]}[$f] {[«continue»]}<$b = *{[break]}>").dialect(Dialect::Alpha10);
        oldest.check(&RULE).offers(&["Leave only the function, with `return`"]);
    }
}
