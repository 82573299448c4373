//! A sequence's output as a tuple of pieces, and the old engines' way of making one value of them.

use std::{cell::RefCell, rc::Rc};

use rant::{
    IntoRant, RantList, RantMap, RantTuple, RantValue,
    runtime::{Intent, RuntimeResult, StackFrame, StackFrameFlavor},
};
use rant_syntax::Dialect;

use super::{Call, Done, show, unsupported};

/// A piece is a value, or a tuple that starts with one of these.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tag {
    /// With its text.
    Space,
    /// With an index into [`FORMATS`].
    Format,
    /// What follows was sunk.
    Mute,
    Unmute,
    /// With a value that no sink can silence.
    Separator,
    /// No piece: stands for a missing argument or variable.
    Absent,
}

type Format = Rc<dyn Fn(&RantValue) -> Option<String>>;

thread_local! {
    /// No value can hold a number format.
    static FORMATS: RefCell<Vec<Format>> = const { RefCell::new(Vec::new()) };
}

pub fn forget_formats() {
    FORMATS.take();
}

pub fn tuple(items: impl IntoIterator<Item = RantValue>) -> RantValue {
    items.into_iter().collect::<RantTuple>().into_rant()
}

pub fn tagged(tag: Tag, value: RantValue) -> RantValue {
    tuple([RantValue::Int(tag as i64), value])
}

/// What follows the tag, if the piece has this one.
pub fn untag(piece: &RantValue, tag: Tag) -> Option<RantValue> {
    let RantValue::Tuple(tuple) = piece else { return None };
    matches!(tuple.first()?, RantValue::Int(found) if *found == tag as i64)
        .then(|| tuple.get(1).cloned().unwrap_or_default())
}

pub fn unpack(output: RantValue) -> Vec<RantValue> {
    match output {
        RantValue::Tuple(pieces) => pieces.to_vec(),
        _ => Vec::new(),
    }
}

pub fn close(mut call: Call<'_, '_>) -> Done {
    let value = render(unpack(call.take_output()), call.dialect)?;
    call.give(value)
}

pub fn piece(mut call: Call<'_, '_>) -> Done {
    let value = call.take_output();
    call.give(tuple([value]))
}

pub fn one(mut call: Call<'_, '_>) -> Done {
    let pieces = tuple(call.arguments.drain(..));
    call.give(pieces)
}

pub fn render(pieces: Vec<RantValue>, dialect: Dialect) -> RuntimeResult<RantValue> {
    let mut pieces = audible(pieces);
    let values = || pieces.iter().filter(|piece| untag(piece, Tag::Space).is_none());
    let only =
        |is_kind: fn(&RantValue) -> bool| dialect == Dialect::Alpha22 && is_kind(&pieces[0]) && values().all(is_kind);
    Ok(match &pieces[..] {
        all if all.iter().all(|piece| untag(piece, Tag::Format).is_some()) => RantValue::Nothing,
        [sole] => untag(sole, Tag::Space).unwrap_or_else(|| pieces.remove(0)),
        _ if only(|piece| matches!(piece, RantValue::List(_))) => joined_lists(&pieces),
        _ if only(|piece| matches!(piece, RantValue::Map(_))) => joined_maps(&pieces),
        _ => text(&pieces, dialect)?.into_rant(),
    })
}

fn audible(pieces: Vec<RantValue>) -> Vec<RantValue> {
    let mut is_muted = false;
    let heard = pieces.into_iter().filter_map(|piece| {
        if untag(&piece, if is_muted { Tag::Unmute } else { Tag::Mute }).is_some() {
            is_muted = !is_muted;
            return None;
        }
        untag(&piece, Tag::Separator).or((!is_muted).then_some(piece))
    });
    heard
        .filter(|piece| !piece.is_nothing() && !untag(piece, Tag::Space).is_some_and(|space| space.is_empty()))
        .collect()
}

fn joined_lists(pieces: &[RantValue]) -> RantValue {
    let mut joined = RantList::new();
    for piece in pieces {
        if let RantValue::List(list) = piece {
            joined.extend(list.borrow().iter().cloned());
        }
    }
    joined.into_rant()
}

fn joined_maps(pieces: &[RantValue]) -> RantValue {
    let mut joined = RantMap::new();
    for piece in pieces {
        if let RantValue::Map(map) = piece {
            joined.extend(map.borrow());
        }
    }
    joined.into_rant()
}

fn text(pieces: &[RantValue], dialect: Dialect) -> RuntimeResult<String> {
    let (mut text, mut format) = (String::new(), None);
    for piece in pieces {
        if let Some(RantValue::Int(index)) = untag(piece, Tag::Format) {
            format = FORMATS.with_borrow(|formats| formats.get(index as usize).cloned());
            continue;
        }
        let space = untag(piece, Tag::Space);
        match (space.as_ref().unwrap_or(piece), format.as_ref().and_then(|format| format(piece))) {
            (_, Some(number)) => text.push_str(&number),
            (RantValue::String(string), _) => text.push_str(string.as_str()),
            (RantValue::Float(number), _) if dialect == Dialect::Alpha22 => text.push_str(&float_in_text(*number)),
            (value, _) => text.push_str(&show(value, dialect)?),
        }
    }
    Ok(text)
}

fn float_in_text(number: f64) -> String {
    match number {
        0.0 => "0".to_owned(),
        f64::INFINITY => "infinity".to_owned(),
        f64::NEG_INFINITY => "-infinity".to_owned(),
        _ => number.to_string(),
    }
}

/// alpha22's `[cat]` prints several values straight into its caller's output.
pub fn cat(mut call: Call<'_, '_>) -> Done {
    if call.arguments.len() < 2 {
        let value = call.argument(0);
        return call.give(value);
    }
    match call.vm.parent_frame_mut(1) {
        Some(frame) if frame.flavor() != StackFrameFlavor::NativeCall => frame.write(tuple(call.arguments.drain(..))),
        _ => return unsupported("`cat` as the callback of another library function"),
    }
    Ok(())
}

/// Rant notes a new number format in the output, which would turn the pieces into text. It becomes a piece instead.
pub fn number_format(call: Call<'_, '_>) -> Done {
    let depth = call.typed::<Option<usize>>(1)?.unwrap_or(0);
    let changes_nothing = matches!(call.argument(0), RantValue::Nothing)
        || matches!(call.argument(0), RantValue::Map(options) if options.borrow().is_empty());
    let Some(frame) = call.vm.parent_frame_mut(depth.saturating_add(1)).filter(|_| !changes_nothing) else {
        return call.delegate();
    };
    if frame.flavor() == StackFrameFlavor::NativeCall {
        return unsupported("a number format for the output of a library function");
    }
    let earlier = frame.render_and_reset_output();
    call.delegate_then(move |vm, result| {
        if let Some(frame) = vm.parent_frame_mut(depth) {
            frame.render_and_reset_output();
            frame.write(earlier);
            frame.write(tuple([format_piece(frame)]));
        }
        Ok(result)
    })
}

fn format_piece(frame: &StackFrame<Intent>) -> RantValue {
    let format = frame.output().format().number_format.clone();
    // The engine does not export the type.
    let is_roman = format!("{:?}", format.system) == "Roman";
    FORMATS.with_borrow_mut(|formats| {
        formats.push(Rc::new(move |value| match value {
            // Rant prints all of these as minus zero.
            RantValue::Int(number @ ..0) if is_roman => {
                Some(format!("-{}", format.format_integer(number.saturating_neg()).trim_start_matches('+')))
            }
            RantValue::Int(number) => Some(format.format_integer(*number).to_string()),
            RantValue::Float(number) => Some(format.format_float(*number).to_string()),
            _ => None,
        }));
        tagged(Tag::Format, RantValue::Int(formats.len() as i64 - 1))
    })
}
