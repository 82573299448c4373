//! How the old engines print, name, add and compare values. A tuple is a deferred block.

use rant::{
    IndexError, IntoRant, RantValue, ValueError,
    runtime::{RuntimeError, RuntimeErrorType, RuntimeResult},
};
use rant_syntax::Dialect;

use super::{Call, Done, unsupported};

/// alpha22 prints this many levels of collections.
const SHOWN_DEPTH: usize = 4;

pub fn show(value: &RantValue, dialect: Dialect) -> RuntimeResult<String> {
    Ok(match (value, dialect) {
        (RantValue::Boolean(truth), Dialect::Alpha10) => truth.to_string(),
        (RantValue::List(_) | RantValue::Map(_), Dialect::Alpha10) => {
            format!("[{}({})]", value.type_name(), value.len())
        }
        (RantValue::Nothing, _) => String::new(),
        _ => show_to_depth(value, SHOWN_DEPTH)?,
    })
}

fn show_to_depth(value: &RantValue, depth: usize) -> RuntimeResult<String> {
    let joined = |items: RuntimeResult<Vec<String>>| items.map(|items| items.join("; "));
    Ok(match value {
        RantValue::List(_) if depth == 0 => "(...)".to_owned(),
        RantValue::Map(_) if depth == 0 => "@(...)".to_owned(),
        RantValue::List(list) => {
            format!("({})", joined(list.borrow().iter().map(|item| show_to_depth(item, depth - 1)).collect())?)
        }
        RantValue::Map(map) => {
            let (keys, values) = (map.borrow().raw_keys(), map.borrow().raw_values());
            let entry = |(key, value)| Ok(format!("{key} = {}", show_to_depth(value, depth - 1)?));
            format!("@({})", joined(keys.iter().zip(values.iter()).map(entry).collect())?)
        }
        RantValue::Tuple(elements) if elements.iter().all(|element| matches!(element, RantValue::Tuple(_))) => {
            format!("[block({})]", elements.len())
        }
        RantValue::Tuple(_) => return unsupported("an index into a deferred block"),
        RantValue::Range(range) => range.to_string().chars().map(mirrored).collect(),
        RantValue::Nothing => "~".to_owned(),
        _ => value.to_string(),
    })
}

/// alpha22 prints a range's comparison the wrong way round.
fn mirrored(sign: char) -> char {
    match sign {
        '<' => '>',
        '>' => '<',
        _ => sign,
    }
}

pub fn type_name(value: &RantValue, dialect: Dialect) -> &'static str {
    match value {
        RantValue::Nothing => "empty",
        RantValue::Tuple(_) => "block",
        RantValue::Selector(_) => "special",
        RantValue::Int(_) => int_name(dialect),
        _ => value.type_name(),
    }
}

pub fn int_name(dialect: Dialect) -> &'static str {
    if dialect == Dialect::Alpha10 { "integer" } else { "int" }
}

pub fn add(left: RantValue, right: RantValue, dialect: Dialect) -> RuntimeResult<RantValue> {
    use RantValue::{Boolean, Float, Int, List, Nothing};
    Ok(match (&left, &right) {
        (Nothing, _) | (_, Nothing) | (List(_), List(_)) => left + right,
        (Int(_) | Float(_) | Boolean(_), Int(_) | Float(_) | Boolean(_)) => left + right,
        _ => [show(&left, dialect)?, show(&right, dialect)?].concat().into_rant(),
    })
}

pub fn equal(left: &RantValue, right: &RantValue, dialect: Dialect) -> bool {
    match (left, right) {
        (RantValue::Tuple(_), _) => false,
        (RantValue::List(left), RantValue::List(right)) if dialect == Dialect::Alpha10 => {
            left.as_ptr() == right.as_ptr()
        }
        _ => left == right,
    }
}

/// Turns what the calling sequence printed into a key or an index.
pub fn key(mut call: Call<'_, '_>) -> Done {
    let key = match call.take_output() {
        index @ RantValue::Int(_) => index,
        other => show(&other, call.dialect)?.into_rant(),
    };
    call.give(key)
}

/// alpha10 cuts strings between bytes. Checks the first argument.
pub fn check_ascii(call: &Call<'_, '_>) -> Done {
    match call.argument(0) {
        RantValue::String(text) if call.dialect == Dialect::Alpha10 && text.len() != text.as_str().len() => {
            unsupported("cutting up text that is not plain ASCII")
        }
        _ => Ok(()),
    }
}

/// Takes a container and a key.
pub fn item(call: Call<'_, '_>) -> Done {
    check_ascii(&call)?;
    let item = match call.argument(1) {
        RantValue::Int(index) => call.argument(0).index_get(index).map_err(RuntimeErrorType::IndexError),
        key => call.argument(0).key_get(&key.to_string()).map_err(RuntimeErrorType::KeyError),
    };
    call.give(item.map_err(plain_error)?)
}

/// Takes a container, a key and a value.
pub fn store(call: Call<'_, '_>) -> Done {
    let (mut container, value) = (call.argument(0), call.argument(2));
    let failure = match call.argument(1) {
        RantValue::Int(index) if matches!(container, RantValue::Map(_)) => {
            let key = if index < 0 { index + container.len() as i64 } else { index };
            let stored = (key >= 0).then(|| container.key_set(&key.to_string(), value));
            stored.is_none().then_some(RuntimeErrorType::IndexError(IndexError::OutOfRange))
        }
        RantValue::Int(index) => container.index_set(index, value).err().map(RuntimeErrorType::IndexError),
        key => container.key_set(&key.to_string(), value).err().map(RuntimeErrorType::KeyError),
    };
    failure.map_or(Ok(()), |error_type| Err(plain_error(error_type)))
}

pub fn error(error: ValueError) -> RuntimeError {
    plain_error(RuntimeErrorType::ValueError(error))
}

fn plain_error(error_type: RuntimeErrorType) -> RuntimeError {
    RuntimeError { error_type, description: None, stack_trace: None }
}

pub fn wrong_type<T>(value: &RantValue, wanted: &'static str) -> RuntimeResult<T> {
    Err(error(ValueError::InvalidConversion { from: value.type_name(), to: wanted, message: None }))
}
