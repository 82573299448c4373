//! Variables whose names are known only at run time. The engine offers no way to them but source code.

use std::cell::RefCell;

use rant::{
    RantFunctionHandle, RantValue, TryFromRant,
    runtime::{RuntimeErrorType, RuntimeResult, VM},
};
use rant_syntax::{Dialect, literal};
use rustc_hash::FxHashMap;

use super::{
    super::names,
    Call, Done, PREFIX, fail,
    flow::{afterwards, tail_call},
    pieces::{Tag, tuple, untag},
    show, unsupported, values,
};
use crate::{preview::worker::engine::MODULE_CACHE, workspace::modules::binding_name};

thread_local! {
    static COMPILED: RefCell<FxHashMap<String, RantFunctionHandle>> = RefCell::default();
}

/// The lambda that `source` spells. It must capture nothing, since all samples share it.
pub fn compiled(vm: &mut VM<'_>, source: String) -> RuntimeResult<RantFunctionHandle> {
    if let Some(known) = COMPILED.with_borrow(|compiled| compiled.get(&source).cloned()) {
        return Ok(known);
    }
    let Ok(program) = vm.context().compile_quiet(&source) else { return unsupported("this computed name") };
    let lambda = RantFunctionHandle::try_from_rant(vm.context_mut().run(&program)?).map_err(values::error)?;
    COMPILED.with_borrow_mut(|compiled| compiled.insert(source, lambda.clone()));
    Ok(lambda)
}

/// The variable that the calling sequence has printed the name of. Takes the scopes to skip, or nothing for a global.
pub fn read(mut call: Call<'_, '_>) -> Done {
    let name = show(&call.take_output(), call.dialect)?;
    let Some(path) = path(&name, call.typed(0)?, 2) else {
        return fail(RuntimeErrorType::InvalidAccess, format!("variable '{name}' not found"));
    };
    let getter = compiled(call.vm, format!("[?] {{<{path}>}}"))?;
    tail_call(call.vm, getter, Vec::new(), |_, value| Ok(value))
}

/// As [`read`], giving a tuple that is empty if there is no such variable.
pub fn find(mut call: Call<'_, '_>) -> Done {
    let name = show(&call.take_output(), call.dialect)?;
    let Some(path) = path(&name, call.typed(0)?, 2) else { return call.give(tuple([])) };
    let getter = compiled(call.vm, format!("[?] {{<{path} ? ({};)>}}", Tag::Absent as u8))?;
    tail_call(call.vm, getter, Vec::new(), |_, value| Ok(tuple(untag(&value, Tag::Absent).is_none().then_some(value))))
}

/// Takes a sigil or none, the scopes to skip, a name and a value.
pub fn write(call: Call<'_, '_>) -> Done {
    let (sigil, name, value) = (call.text(0)?, call.text(2)?, call.argument(3));
    if untag(&value, Tag::Absent).is_some() {
        return Ok(());
    }
    let setter = setter(call.vm, &sigil, &name, call.arguments[1].clone())?;
    tail_call(call.vm, setter, vec![value], |_, nothing| Ok(nothing))
}

fn setter(vm: &mut VM<'_>, sigil: &str, name: &str, skipped: RantValue) -> RuntimeResult<RantFunctionHandle> {
    let Some(path) = path(name, usize::try_from_rant(skipped).ok(), 1) else {
        return unsupported(&format!("a variable named `{name}`"));
    };
    compiled(vm, format!("[?: {PREFIX}value] {{<{sigil}{path} = <{PREFIX}value>>}}"))
}

/// `own_scopes` lie between the path and the user's accessor. Only a name can become source code.
fn path(name: &str, skipped: Option<usize>, own_scopes: usize) -> Option<String> {
    literal::is_name(&names::variable(name), Dialect::Rant)
        .then(|| names::reaching(name, skipped.map(|count| count + own_scopes)))
}

pub fn require(mut call: Call<'_, '_>) -> Done {
    let request = call.text(0)?;
    let name = binding_name(&request).unwrap_or_default().to_owned();
    call.arguments[0] = RantValue::String(request.into());
    if call.dialect == Dialect::Alpha10 {
        // That engine defines the module in a scope that ends with the call.
        let require = call.successor.expect("Rant has `require`");
        return call.vm.call_func(require, call.arguments, false);
    }
    if names::is_plain(&name) || path(&name, None, 0).is_none() {
        return call.delegate();
    }
    call.delegate_then(move |vm, nothing| {
        afterwards(vm, move |vm| define_module(vm, &name));
        Ok(nothing)
    })
}

/// Defines the module under the name that the translation uses for it.
fn define_module(vm: &mut VM<'_>, name: &str) -> Done {
    let module = vm.context().get_global(MODULE_CACHE).and_then(|cache| cache.key_get(name).ok()).unwrap_or_default();
    let setter = setter(vm, "%", name, RantValue::Int(0))?;
    vm.call_func(setter, vec![module], false)
}
