//! Calls, above all to library functions that have changed.

use rant_syntax::{
    Dialect, SyntaxKind as K,
    ast::{self, AstNode},
};

use super::{
    Rewriter, Usage,
    kinds::Kinds,
    outputs::{self, Output},
    sequence::Place,
    spacing::{Effect, Item},
};

/// These turn their arguments into text.
const PRINTING: [&str; 8] = ["error", "indent", "lines", "lower", "seg", "split", "string", "upper"];

impl<'a> Rewriter<'a> {
    pub(super) fn call_item(&mut self, call: ast::Call<'a>, place: Place) -> Item {
        let sole_step = call.steps().next().filter(|_| call.steps().nth(1).is_none());
        let name = sole_step.and_then(|step| self.library_callee(step));
        if let (Some(step), Some(keyword @ ("return" | "break" | "continue"))) = (sole_step, name) {
            return self.jump(keyword, step, place);
        }
        if name == Some("whitespace-fmt")
            && self.dialect == Dialect::Alpha10
            && sole_step.is_some_and(has_only_literals)
        {
            // That engine ignored it.
            return Item::new(call.syntax().to_string().matches(['\r', '\n']).collect::<String>(), Effect::Passes);
        }
        let mut text = self.call(call);
        let prints_anyway = name == Some("cat") && sole_step.is_some_and(|step| step.arguments().nth(1).is_some());
        if place.is_sunk && sole_step.is_some() && !prints_anyway && self.values.kinds(call) != Kinds::NOTHING {
            text.insert_str(text.len() - 1, &format!(" |> {}", self.library_name("tap")));
        }
        Item::hintable(text, Effect::Passes)
    }

    /// alpha10's functions are keywords now, which take the rest of their sequence.
    fn jump(&mut self, keyword: &str, step: ast::CallStep<'a>, place: Place) -> Item {
        let usage = if keyword == "return" { Usage::Value } else { place.usage };
        let argument = step.arguments().next().filter(|argument| {
            argument.value().is_some_and(|value| {
                self.values.kinds(value) != Kinds::NOTHING || value.syntax().nodes().next().is_some()
            })
        });
        let value = argument.map(|argument| self.with_sequences(argument.syntax(), usage));
        if argument.and_then(ast::Argument::value).is_some_and(|value| self.values.kinds(value).may_be(Kinds::NOTHING))
        {
            self.lose(step.range(), "an empty value now replaces what was printed before the jump");
        }
        let text = value
            .as_ref()
            .map_or(format!("@{keyword}"), |value| format!("@{keyword} {}", value.text.trim_start_matches(' ')));
        match place.is_last {
            true => Item::new(
                text,
                if value.is_some_and(|value| value.is_text) { Effect::DropsAsText } else { Effect::Drops },
            ),
            false => Item::hintable(format!("({text})"), Effect::Prints),
        }
    }

    pub(super) fn call(&mut self, call: ast::Call<'a>) -> String {
        let last = call.steps().next_back().map(AstNode::range);
        let mut piped = None;
        self.children(call.syntax(), |rewriter, child| {
            let step = ast::CallStep::cast(child.into_node()?)?;
            let arguments = rewriter.values.arguments(step, piped.replace(rewriter.values.kinds(step)));
            Some(rewriter.step(step, &arguments, Some(step.range()) == last))
        })
    }

    fn step(&mut self, step: ast::CallStep<'a>, kinds: &[Kinds], is_last: bool) -> String {
        let name = self.library_callee(step).unwrap_or_default();
        self.check_call(name, step, kinds);
        let mut arguments: Vec<_> = step.arguments().map(|argument| self.argument(argument, name)).collect();
        if let ("join", Dialect::Alpha10, [separator, list]) = (name, self.dialect, &mut arguments[..]) {
            swap_keeping_layout(separator, list);
        }
        let mut arguments = arguments.into_iter();
        let text = self.children(step.syntax(), |rewriter, child| match child.kind() {
            // With several values, the old `cat` printed them and gave nothing.
            K::Path if name == "cat" && kinds.len() > 1 && !is_last => Some(rewriter.library_name("print")),
            K::Path => Some(rewriter.path(ast::Path::cast(child.into_node()?)?, true)),
            K::Argument => arguments.next(),
            _ => None,
        });
        match self.would_add_up(name, kinds) {
            true => with_empty_string(&text, step.arguments().next().is_some()),
            false => text,
        }
    }

    fn argument(&mut self, argument: ast::Argument<'a>, callee: &str) -> String {
        let is_printed = PRINTING.contains(&callee) && !argument.is_spread() && !argument.is_temporal();
        let text = self.with_sequences(argument.syntax(), if is_printed { Usage::Printed } else { Usage::Value }).text;
        match (callee, text.trim().trim_matches('"')) {
            ("is", old @ ("empty" | "special")) => {
                text.replace(old, if old == "empty" { "nothing" } else { "selector" })
            }
            _ => text,
        }
    }

    /// Whether the function prints its values side by side, and they may all be numbers.
    fn would_add_up(&self, name: &str, kinds: &[Kinds]) -> bool {
        match name {
            "cat" => {
                outputs::may_add_up(&kinds.iter().map(|&kinds| Output { kinds, repeats: false }).collect::<Vec<_>>())
            }
            "join" => kinds.len() == 1 && self.values.items().may_be(Kinds::ADDABLE),
            _ => false,
        }
    }

    fn library_callee(&self, step: ast::CallStep<'a>) -> Option<&'static str> {
        self.values.library_function(step).map(|entry| entry.name)
    }
}

fn has_only_literals(step: ast::CallStep<'_>) -> bool {
    let is_literal =
        |argument: ast::Argument<'_>| argument.value().is_some_and(|value| value.syntax().nodes().next().is_none());
    step.arguments().next().is_some() && step.arguments().all(is_literal)
}

/// Splits off the white space at both ends, unless a comment needs the line break after it.
fn padding(text: &str) -> [&str; 3] {
    let start = text.len() - text.trim_start().len();
    let end = if text.contains('#') { text.len() } else { text.trim_end().len().max(start) };
    [&text[..start], &text[start..end], &text[end..]]
}

fn swap_keeping_layout(first: &mut String, second: &mut String) {
    let ([lead, first_value, trail], [second_lead, second_value, second_trail]) = (padding(first), padding(second));
    (*first, *second) = ([lead, second_value, trail].concat(), [second_lead, first_value, second_trail].concat());
}

fn with_empty_string(step: &str, has_arguments: bool) -> String {
    let [lead, call, trail] = padding(step);
    [lead, call, if has_arguments { "; \"\"" } else { ": \"\"" }, trail].concat()
}
