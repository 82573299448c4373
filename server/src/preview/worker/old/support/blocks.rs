//! Deferred blocks, and the attributes whose values print between a block's pieces.

use rant::{
    RantFunctionHandle, RantValue,
    runtime::{RuntimeErrorType, RuntimeResult, VM},
};

use super::{
    Call, Done, PREFIX, fail,
    flow::{piecewise, tail_call},
    native,
    pieces::{Tag, render, tagged, tuple, unpack},
    values,
    variables::compiled,
};

pub fn resolve(call: Call<'_, '_>) -> Done {
    let block = call.argument(0);
    run(call, block, |value| value)
}

fn run(call: Call<'_, '_>, block: RantValue, then: fn(RantValue) -> RantValue) -> Done {
    let (runner, dialect) = (runner(call.vm, &block)?, call.dialect);
    tail_call(call.vm, runner, vec![block], move |_, output| render(unpack(output), dialect).map(then))
}

/// A function that takes `block` and runs a real block of the same shape, so that attributes apply to it.
pub fn runner(vm: &mut VM<'_>, block: &RantValue) -> RuntimeResult<RantFunctionHandle> {
    let RantValue::Tuple(elements) = block else { return values::wrong_type(block, "block") };
    let element = |(index, element): (usize, &RantValue)| match element.len() {
        1 => format!("[{PREFIX}block/{index}/0]"),
        _ => format!("[{PREFIX}block/{index}/0] @weight [{PREFIX}block/{index}/1]"),
    };
    let choices: Vec<_> = elements.iter().enumerate().map(element).collect();
    let choices = if choices.is_empty() { "@weight 0".to_owned() } else { choices.join("|") };
    compiled(vm, format!("[?: {PREFIX}block] {{{{{choices}}}}}"))
}

/// Checks what the calling sequence printed as a weight.
pub fn weight(mut call: Call<'_, '_>) -> Done {
    match call.take_output() {
        RantValue::Nothing => call.give(1),
        weight @ (RantValue::Int(_) | RantValue::Float(_) | RantValue::Boolean(_)) => call.give(weight),
        other => {
            fail(RuntimeErrorType::ArgumentError, format!("weight values cannot be of type '{}'", other.type_name()))
        }
    }
}

pub fn separator(mut call: Call<'_, '_>) -> Done {
    let unsinkable = |value| tuple([tagged(Tag::Separator, value)]);
    call.arguments[0] = match call.argument(0) {
        RantValue::Function(function) => piecewise(function, &call),
        block @ RantValue::Tuple(_) => native(call.dialect, move |call| run(call, block.clone(), unsinkable)),
        value => unsinkable(value),
    };
    call.delegate()
}

/// alpha22's `[pipe]`. An element gives a piece, where the user's function expects a value.
pub fn mutator(mut call: Call<'_, '_>) -> Done {
    if let RantValue::Function(mutator) = call.argument(0) {
        call.arguments[0] = native(call.dialect, move |call| {
            let (element, dialect) = (call.typed::<RantFunctionHandle>(0)?, call.dialect);
            let element = native(dialect, move |call| {
                tail_call(call.vm, element.clone(), call.arguments, move |_, piece| render(unpack(piece), dialect))
            });
            tail_call(call.vm, mutator.clone(), vec![element], |_, result| Ok(tuple([result])))
        });
    }
    call.delegate()
}

pub fn push_attributes(call: Call<'_, '_>) -> Done {
    call.vm.resolver_mut().push_attrs()
}

pub fn pop_attributes(call: Call<'_, '_>) -> Done {
    call.vm.resolver_mut().pop_attrs();
    Ok(())
}
