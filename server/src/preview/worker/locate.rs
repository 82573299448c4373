//! Where in its text a run failed. The engines record no position for an operator, so that takes some searching.

use super::trace::{self, Frame};

/// `frames` are the innermost ones, all from `text`. Without better evidence, the start of what encloses the failure.
pub fn failure_offset(text: &str, frames: &[Frame], message: &str) -> usize {
    let known = |frame: &Frame| match frame.position {
        Some(position) => Some(trace::offset(text, position)),
        None => function_definition(text, frame.name),
    };
    let (depth, enclosing) =
        frames.iter().enumerate().find_map(|(depth, frame)| Some((depth, known(frame)?))).unwrap_or((frames.len(), 0));
    if frames.first().is_none_or(|frame| frame.position.is_some()) {
        return enclosing;
    }
    // The body of a function may stand anywhere before its call.
    let is_called = frames[..depth].iter().any(|frame| frame.name.starts_with("lambda") || frame.name.starts_with('['));
    let from = if is_called { 0 } else { enclosing };
    only(operators(text, message).filter(|&at| at >= from)).unwrap_or(enclosing)
}

/// The frame of a function's body is called `[name]`.
fn function_definition(text: &str, frame_name: &str) -> Option<usize> {
    let (name, _) = frame_name.strip_prefix('[')?.split_once(']')?;
    let defines = |&at: &usize| {
        let after = text[at + 1..].strip_prefix(['$', '%']).and_then(|rest| rest.strip_prefix(name));
        after.is_some_and(|after| after.trim_start().starts_with([':', ']']))
    };
    only(text.match_indices('[').map(|(at, _)| at).filter(defines))
}

/// The signs that could have caused `message` and that follow an operand, unlike those in `<a/b>` and `<%c>`.
fn operators<'a>(text: &'a str, message: &str) -> impl Iterator<Item = usize> + 'a {
    let signs: &[&str] = match message {
        "attempted to divide by zero" => &["/", "%"],
        "arithmetic overflow" => &["**"],
        _ => &[],
    };
    let ends_operand = |c: char| c.is_whitespace() || c.is_ascii_digit() || ">])}".contains(c);
    let found = signs.iter().flat_map(|&sign| text.match_indices(sign)).map(|(at, _)| at);
    found.filter(move |&at| text[..at].ends_with(ends_operand))
}

fn only(mut offsets: impl Iterator<Item = usize>) -> Option<usize> {
    offsets.next().filter(|_| offsets.next().is_none())
}
