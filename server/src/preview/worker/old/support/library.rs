//! The old library functions that Rant has lost or changed.

use rant::{
    IntoRant, RantList, RantListHandle, RantMapHandle, RantValue,
    runtime::{RuntimeErrorType, RuntimeResult},
};
use rant_syntax::Dialect;

use super::{Call, Done, Native, blocks, fail, flow, pieces, show, unsupported, values, variables};

/// `None` if Rant's function does the same.
pub fn replacement(name: &str, dialect: Dialect) -> Option<Native> {
    let alpha10 = dialect == Dialect::Alpha10;
    Some(match name {
        "return" => flow::leave_function,
        "break" => flow::leave_repeater,
        "continue" => flow::leave_repetition,
        "try" => flow::attempt,
        "call" if !alpha10 => flow::call_with_list,
        "require" => variables::require,

        "resolve" => blocks::resolve,
        "sep" => blocks::separator,
        "pipe" => blocks::mutator,
        "push-attrs" => blocks::push_attributes,
        "pop-attrs" => blocks::pop_attributes,
        "count-attrs" => |_| Ok(()),
        "sel" => select,
        "mksel" if alpha10 => make_selector,

        "cat" => pieces::cat,
        "join" => join,
        "oxford-join" => oxford_join,
        "whitespace-fmt" if alpha10 => ignored_whitespace_format,
        "whitespace-fmt" => |call| with_text(call, 0..2)?.delegate(),
        "num-fmt-alt" | "num-fmt-upper" => |call| pieces::number_format(with_optional_truth(call)?),
        _ if name.starts_with("num-fmt") => pieces::number_format,

        "type" => |call| give(call, |call| Ok(values::type_name(&call.argument(0), call.dialect))),
        "is" => |call| give(call, |call| Ok(values::type_name(&call.argument(0), call.dialect) == call.text(1)?)),
        "string" => |call| give(call, |call| call.text(0)),
        "list" => |call| if let RantValue::Tuple(_) = call.argument(0) { Ok(()) } else { call.delegate() },
        "len" if alpha10 => |call| give(call, |call| Ok(length_in_code_points(&call.argument(0)) as i64)),

        "if" | "elseif" | "else-if" | "not" | "either" => |call| with_truths(call, 1)?.delegate(),
        "and" | "or" | "xor" => |call| with_truths(call, usize::MAX)?.delegate(),
        "assert" => |call| with_text(with_truths(call, 1)?, 1..2)?.delegate(),
        "assert-eq" => |call| assert_equal(call, true),
        "assert-neq" => |call| assert_equal(call, false),
        "eq" => |call| give(call, |call| Ok(are_equal(call))),
        "neq" => |call| give(call, |call| Ok(!are_equal(call))),
        "le" | "ge" => |call| if is_ordered(&call) { call.delegate() } else { call.give(false) },

        "add" => |call| give(call, |call| values::add(call.argument(0), call.argument(1), call.dialect)),
        "mul-add" => {
            |call| give(call, |call| values::add(call.argument(0) * call.argument(1), call.argument(2), call.dialect))
        }
        "sum" => |call| give(call, sum),
        "squish" => |call| squish(&call, &call.typed(0)?),
        "squished" => |call| give(call, squished),
        "min" | "max" => extreme,

        "upper" | "lower" | "lines" | "error" => |call| with_text(call, 0..1)?.delegate(),
        "split" | "indent" => |call| with_text(call, 0..2)?.delegate(),
        "seg" => segments,
        "pick" => pick,
        "shuffled" => {
            |call| if call.typed::<RantListHandle>(0)?.borrow().is_empty() { Ok(()) } else { call.delegate() }
        }
        "has-key" => |call| give(call, |call| Ok(call.typed::<RantMapHandle>(0)?.borrow().raw_has_key(&call.text(1)?))),
        "insert" => |call| with_key(call, 2)?.delegate(),
        "remove" | "take" => |call| with_key(call, 1)?.delegate(),
        "assoc" => associate,
        "translate" => |call| give(call, translated),
        _ => return None,
    })
}

fn give<T: IntoRant>(call: Call<'_, '_>, result: impl FnOnce(&Call<'_, '_>) -> RuntimeResult<T>) -> Done {
    let result = result(&call)?;
    call.give(result)
}

/// Prints these arguments the old way before Rant can.
fn with_text<'a, 'rant>(mut call: Call<'a, 'rant>, indices: std::ops::Range<usize>) -> RuntimeResult<Call<'a, 'rant>> {
    for argument in call.arguments.iter_mut().take(indices.end).skip(indices.start).filter(|value| !value.is_nothing())
    {
        *argument = show(argument, call.dialect)?.into_rant();
    }
    Ok(call)
}

fn with_key<'a, 'rant>(call: Call<'a, 'rant>, index: usize) -> RuntimeResult<Call<'a, 'rant>> {
    if let RantValue::Map(_) = call.argument(0) { with_text(call, index..index + 1) } else { Ok(call) }
}

/// Only booleans and whole numbers were true or false.
fn with_truths<'a, 'rant>(call: Call<'a, 'rant>, count: usize) -> RuntimeResult<Call<'a, 'rant>> {
    match call.arguments.iter().take(count).find(|value| !matches!(value, RantValue::Boolean(_) | RantValue::Int(_))) {
        Some(other) => values::wrong_type(other, "bool"),
        None => Ok(call),
    }
}

fn with_optional_truth<'a, 'rant>(call: Call<'a, 'rant>) -> RuntimeResult<Call<'a, 'rant>> {
    let count = usize::from(!call.argument(0).is_nothing());
    with_truths(call, count)
}

fn select(call: Call<'_, '_>) -> Done {
    match call.argument(0) {
        RantValue::Nothing => call.vm.resolver_mut().attrs_mut().selector = None,
        mode @ RantValue::String(_) if call.dialect == Dialect::Alpha10 => {
            return values::wrong_type(&mode, "selector");
        }
        _ => return call.delegate(),
    }
    Ok(())
}

fn make_selector(call: Call<'_, '_>) -> Done {
    match call.text(0)? {
        mode if mode.ends_with("-mirror") => {
            fail(RuntimeErrorType::ArgumentError, format!("invalid selector mode: '{mode}'"))
        }
        _ => call.delegate(),
    }
}

fn ignored_whitespace_format(call: Call<'_, '_>) -> Done {
    match call.argument(0) {
        RantValue::Nothing => call.give("default"),
        _ => with_text(call, 0..1)?.delegate(),
    }
}

fn join(call: Call<'_, '_>) -> Done {
    let (list, separator) = if call.dialect == Dialect::Alpha10 { (1, 0) } else { (0, 1) };
    let separator = call.argument(separator);
    let items = call.typed::<Vec<RantValue>>(list)?.into_iter().flat_map(|item| [separator.clone(), item]);
    let joined = pieces::render(items.skip(1).collect(), call.dialect)?;
    call.give(joined)
}

fn oxford_join(call: Call<'_, '_>) -> Done {
    let items = call.typed::<Vec<RantValue>>(3)?;
    let link = |index| match (index + 1 == items.len(), items.len()) {
        (false, _) => call.argument(0),
        (true, 2) => call.argument(1),
        (true, _) => call.argument(2),
    };
    let linked = items.iter().enumerate().flat_map(|(index, item)| [link(index), item.clone()]);
    let joined = pieces::render(linked.skip(1).collect(), call.dialect)?;
    call.give(joined)
}

fn length_in_code_points(value: &RantValue) -> usize {
    if let RantValue::String(text) = value { text.as_str().chars().count() } else { value.len() }
}

fn are_equal(call: &Call<'_, '_>) -> bool {
    values::equal(&call.argument(0), &call.argument(1), call.dialect)
}

fn is_ordered(call: &Call<'_, '_>) -> bool {
    match call.argument(0) {
        RantValue::Int(_) | RantValue::Float(_) | RantValue::String(_) => true,
        RantValue::Tuple(_) => false,
        _ => call.dialect != Dialect::Alpha10,
    }
}

fn assert_equal(call: Call<'_, '_>, wanted: bool) -> Done {
    let message = match call.argument(2) {
        _ if are_equal(&call) == wanted => return Ok(()),
        RantValue::Nothing if wanted => format!("expected: {}; actual: {}", call.text(1)?, call.text(0)?),
        RantValue::Nothing => format!("unexpected value: {}", call.text(1)?),
        _ => call.text(2)?,
    };
    fail(RuntimeErrorType::AssertError, message)
}

fn sum(call: &Call<'_, '_>) -> RuntimeResult<RantValue> {
    let items = call.typed::<RantListHandle>(0)?.borrow().to_vec();
    items.into_iter().try_fold(RantValue::Nothing, |sum, item| values::add(sum, item, call.dialect))
}

fn squish(call: &Call<'_, '_>, list: &RantListHandle) -> Done {
    let size = call.typed::<usize>(1)?;
    if size == 0 {
        return fail(RuntimeErrorType::ArgumentError, "cannot squish to a target size of 0");
    }
    // Adding may print the list itself, so it is not borrowed meanwhile.
    let mut items = list.borrow().to_vec();
    while items.len() > size {
        let left = call.vm.rng().next_usize(items.len() - 1);
        let right = items.remove(left + 1);
        items[left] = values::add(items[left].clone(), right, call.dialect)?;
    }
    *list.borrow_mut() = RantList::from(items);
    Ok(())
}

fn squished(call: &Call<'_, '_>) -> RuntimeResult<RantListHandle> {
    let copy = call.typed::<RantListHandle>(0)?.cloned();
    squish(call, &copy).map(|()| copy)
}

fn extreme(call: Call<'_, '_>) -> Done {
    if call.dialect == Dialect::Alpha10 {
        call.typed::<RantListHandle>(0)?;
    }
    match call.arguments.iter().any(|value| matches!(value, RantValue::Tuple(_))) {
        true => unsupported("comparing a deferred block"),
        false => call.delegate(),
    }
}

/// The last piece has the length of the remainder, and is a piece of its own only if that is odd.
fn segments(mut call: Call<'_, '_>) -> Done {
    call.arguments[0] = call.text(0)?.into_rant();
    values::check_ascii(&call)?;
    let (text, size) = (call.argument(0), call.typed::<usize>(1)?);
    let Some(remainder) = text.len().checked_rem(size) else { return Ok(()) };
    let count = text.len() / size + remainder % 2;
    let segment = |index: usize| {
        let length = if index + 1 == count && remainder > 0 { remainder } else { size };
        let characters = (index * size..index * size + length).filter_map(|at| text.index_get(at as i64).ok());
        characters.map(|character| character.to_string()).collect::<String>()
    };
    call.give((0..count).map(segment).collect::<Vec<_>>())
}

fn pick(call: Call<'_, '_>) -> Done {
    values::check_ascii(&call)?;
    match call.argument(0) {
        block @ RantValue::Tuple(_) => values::wrong_type(&block, "list"),
        empty if empty.is_empty() => fail(RuntimeErrorType::ArgumentError, "there is nothing to pick from"),
        _ => call.delegate(),
    }
}

fn associate(mut call: Call<'_, '_>) -> Done {
    let keys = call.typed::<RantListHandle>(0)?.borrow().to_vec();
    let keys: RuntimeResult<Vec<_>> = keys.iter().map(|key| show(key, call.dialect)).collect();
    call.arguments[0] = keys?.into_rant();
    call.delegate()
}

fn translated(call: &Call<'_, '_>) -> RuntimeResult<Vec<RantValue>> {
    let (items, table) = (call.typed::<RantListHandle>(0)?.borrow().to_vec(), call.typed::<RantMapHandle>(1)?);
    let translate = |item| Ok(table.borrow().raw_get(&show(&item, call.dialect)?).cloned().unwrap_or(item));
    items.into_iter().map(translate).collect()
}
