//! Calls, spreads, jumps and `[try]`.

use std::{cell::Cell, rc::Rc};

use rant::{
    IntoRant, RantFunctionHandle, RantValue,
    runtime::{Intent, RuntimeErrorType, RuntimeResult, StackFrameFlavor, VM},
};

use super::{
    Call, Done, blocks, fail, native,
    pieces::{self, tuple},
    reword, unsupported, unsupported_reason,
};

/// Runs `function` in place of the running native one, so that no scope is added, and passes its result through `then`.
pub fn tail_call(
    vm: &mut VM<'_>,
    function: RantFunctionHandle,
    arguments: Vec<RantValue>,
    then: impl FnOnce(&mut VM<'_>, RantValue) -> RuntimeResult<RantValue> + 'static,
) -> Done {
    vm.pop_frame()?;
    afterwards(vm, move |vm| {
        let result = vm.pop_val()?;
        let result = then(vm, result)?;
        vm.push_val(result).map(drop)
    });
    vm.call_func(function, arguments, true)
}

/// Does `step` when the current frame is next on top.
pub fn afterwards(vm: &mut VM<'_>, step: impl FnOnce(&mut VM<'_>) -> Done + 'static) {
    vm.cur_frame_mut().push_intent(Intent::RuntimeCall { function: Box::new(step), interrupt: true });
}

/// `function`, with its result as a piece.
pub fn piecewise(function: RantFunctionHandle, call: &Call<'_, '_>) -> RantValue {
    native(call.dialect, move |call| {
        tail_call(call.vm, function.clone(), call.arguments, |_, result| Ok(tuple([result])))
    })
}

/// Calls its last argument with the others.
pub fn apply(mut call: Call<'_, '_>) -> Done {
    match call.arguments.pop().unwrap_or_default() {
        RantValue::Function(function) => tail_call(call.vm, function, call.arguments, |_, result| Ok(result)),
        other => fail(RuntimeErrorType::CannotInvokeValue, format!("cannot call '{}' value", other.type_name())),
    }
}

/// Makes pieces of the results of the call whose callee has just been found. A pipe would fail on an empty list.
pub fn each(call: Call<'_, '_>) -> Done {
    let callee = match call.vm.pop_val()? {
        RantValue::Function(function) => piecewise(function, &call),
        other => other,
    };
    call.vm.push_val(callee).map(drop)
}

/// Only lists are spread.
pub fn spread(mut call: Call<'_, '_>) -> Done {
    let value = call.take_output();
    call.give(if matches!(value, RantValue::List(_)) { value } else { tuple([value]) })
}

/// Takes the number of temporal arguments in the call.
pub fn temporal(mut call: Call<'_, '_>) -> Done {
    match call.take_output() {
        value if has_items(&value) => call.give(value),
        _ if call.typed::<usize>(0)? > 1 => unsupported("a temporal spread of nothing beside another temporal spread"),
        _ => Ok(()),
    }
}

/// In a pipe, a temporal spread of nothing passes the value itself.
pub fn at_least_once(mut call: Call<'_, '_>) -> Done {
    let value = call.take_output();
    call.give(if has_items(&value) { value } else { tuple([value]) })
}

fn has_items(value: &RantValue) -> bool {
    value.is_indexable() && !value.is_empty() && !matches!(value, RantValue::Tuple(_))
}

/// The library's `[call]`, whose frame must be ready for pieces from `[cat]`.
pub fn call_with_list(call: Call<'_, '_>) -> Done {
    let (function, arguments) = (call.typed::<RantFunctionHandle>(0)?, call.typed::<Option<Vec<RantValue>>>(1)?);
    if call
        .vm
        .context()
        .get_global("cat")
        .is_some_and(|cat| matches!(cat, RantValue::Function(cat) if Rc::ptr_eq(&cat, &function)))
    {
        let joined = pieces::render(arguments.unwrap_or_default(), call.dialect)?;
        return call.give(joined);
    }
    call.delegate()
}

pub fn leave_function(mut call: Call<'_, '_>) -> Done {
    if !call.argument(0).is_nothing() {
        return call.vm.func_return(Some(call.argument(0)));
    }
    let printed = printed_since(&mut call, StackFrameFlavor::FunctionBody)?;
    call.vm.cur_frame_mut().write(printed);
    call.vm.func_return(None)
}

pub fn leave_repeater(call: Call<'_, '_>) -> Done {
    interrupt(call, false)
}

pub fn leave_repetition(call: Call<'_, '_>) -> Done {
    interrupt(call, true)
}

fn interrupt(mut call: Call<'_, '_>, goes_on: bool) -> Done {
    let value = match call.argument(0) {
        RantValue::Nothing => printed_since(&mut call, StackFrameFlavor::RepeaterElement)?,
        given => given,
    };
    call.vm.interrupt_repeater(Some(tuple([value])), goes_on)
}

/// Renders and empties the output of the frames that a jump to the nearest `target` leaves.
fn printed_since(call: &mut Call<'_, '_>, target: StackFrameFlavor) -> RuntimeResult<RantValue> {
    let mut printed = RantValue::Nothing;
    let mut depth = 1;
    while let Some(frame) = call.vm.parent_frame_mut(depth).filter(|frame| frame.flavor() <= target) {
        let mut pieces = pieces::unpack(frame.render_and_reset_output());
        pieces.push(printed);
        printed = pieces::render(pieces, call.dialect)?;
        if frame.flavor() == target {
            break;
        }
        depth += 1;
    }
    Ok(printed)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Attempt {
    Running,
    Failed,
    Succeeded,
}

/// alpha22's `[try]` takes a block too, and prints only what its handler prints.
pub fn attempt(call: Call<'_, '_>) -> Done {
    let state = Rc::new(Cell::new(Attempt::Running));
    let handler = handler(call.typed(1)?, state.clone(), &call);
    call.vm.push_unwind_state(handler);
    call.vm.cur_frame_mut().push_intent(Intent::DropStaleUnwinds);
    afterwards(call.vm, move |vm| match state.get() {
        Attempt::Running => vm.pop_val().map(|_| state.set(Attempt::Succeeded)),
        _ => Ok(()),
    });
    match call.argument(0) {
        RantValue::Function(function) => call.vm.call_func(function, Vec::new(), true),
        block @ RantValue::Tuple(_) => {
            let runner = blocks::runner(call.vm, &block)?;
            call.vm.call_func(runner, vec![block], true)
        }
        other => fail(
            RuntimeErrorType::ArgumentError,
            format!("try: cannot protect '{}' value; it takes a function or a block", other.type_name()),
        ),
    }
}

fn handler(
    given: Option<RantFunctionHandle>,
    state: Rc<Cell<Attempt>>,
    call: &Call<'_, '_>,
) -> Option<RantFunctionHandle> {
    let handler = native(call.dialect, move |call| {
        let message = call.text(0)?;
        if unsupported_reason(&message).is_some() {
            return fail(RuntimeErrorType::InvalidOperation, message);
        }
        if state.replace(Attempt::Failed) == Attempt::Succeeded {
            return unsupported(&format!("an error that a finished `[try]` would catch ({message})"));
        }
        let message = reword(&message, call.dialect).into_rant();
        given.clone().map_or(Ok(()), |given| tail_call(call.vm, given, vec![message], |_, result| Ok(result)))
    });
    rant::TryFromRant::try_from_rant(handler).ok()
}
