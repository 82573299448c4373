//! The old dialects' library, and the functions that their translations call.

mod blocks;
mod flow;
mod library;
mod pieces;
mod values;
mod variables;

use rant::{
    Rant, RantFunctionHandle, RantValue, TryFromRant, VarArgs,
    runtime::{RuntimeError, RuntimeErrorType, RuntimeResult, VM},
};
use rant_syntax::Dialect;

pub use self::{pieces::Tag, values::show};
use super::names::PREFIX;
use crate::analysis::library::{Entry, Library, successor};

/// Marks the message of a run that cannot go on as the old engine would.
const UNSUPPORTED: &str = "\u{0}unsupported\u{0}";

type Done = RuntimeResult<()>;
type Native = fn(Call<'_, '_>) -> Done;

/// A running call of a native function.
pub struct Call<'a, 'rant> {
    vm: &'a mut VM<'rant>,
    dialect: Dialect,
    arguments: Vec<RantValue>,
    /// What Rant has in this library function's place.
    successor: Option<RantFunctionHandle>,
}

const SUPPORT: [(&str, Native); 19] = [
    ("close", pieces::close),
    ("piece", pieces::piece),
    ("one", pieces::one),
    ("drop", |_| Ok(())),
    ("key", values::key),
    ("item", values::item),
    ("store", values::store),
    ("weight", blocks::weight),
    ("return", flow::leave_function),
    ("break", flow::leave_repeater),
    ("continue", flow::leave_repetition),
    ("apply", flow::apply),
    ("each", flow::each),
    ("spread", flow::spread),
    ("temporal", flow::temporal),
    ("at-least-once", flow::at_least_once),
    ("read", variables::read),
    ("find", variables::find),
    ("write", variables::write),
];

/// Replaces all of the engine's globals.
pub fn install(engine: &mut Rant, dialect: Dialect) {
    pieces::forget_formats();
    let globals: Vec<_> =
        Library::of(dialect).entries().iter().map(|entry| (entry.name, global(engine, entry, dialect))).collect();
    for entry in Library::of(Dialect::Rant).entries() {
        engine.delete_global(entry.name);
    }
    for (name, value) in globals {
        engine.set_global_force(name, value, dialect != Dialect::Alpha10);
    }
    for (name, body) in SUPPORT {
        engine.set_global_force(&format!("{PREFIX}{name}"), native(dialect, body), true);
    }
}

fn global(engine: &Rant, entry: &'static Entry, dialect: Dialect) -> RantValue {
    let today = successor(entry.name).and_then(|name| engine.get_global(name)).unwrap_or_default();
    match library::replacement(entry.name, dialect) {
        None if entry.name == "BUILD_VERSION" => RantValue::String("4.0.0-alpha.22".into()),
        None => today,
        Some(body) => {
            let successor = RantFunctionHandle::try_from_rant(today).ok();
            native(dialect, move |call| {
                check_count(entry, call.arguments.len())?;
                body(Call { successor: successor.clone(), ..call })
            })
        }
    }
}

fn native(dialect: Dialect, body: impl Fn(Call<'_, '_>) -> Done + 'static) -> RantValue {
    RantValue::from_func(move |vm: &mut VM<'_>, arguments: VarArgs<RantValue>| {
        body(Call { vm, dialect, arguments: arguments.into_vec(), successor: None })
    })
}

fn check_count(entry: &Entry, found: usize) -> Done {
    let (least, most) = entry.argument_range().unwrap_or((0, None));
    if found >= least && most.is_none_or(|most| found <= most) {
        return Ok(());
    }
    let expected = if most.is_some() { least.to_string() } else { format!("at least {least}") };
    fail(RuntimeErrorType::ArgumentMismatch, format!("arguments don't match; expected {expected}, found {found}"))
}

impl Call<'_, '_> {
    /// Nothing if it was left out.
    fn argument(&self, index: usize) -> RantValue {
        self.arguments.get(index).cloned().unwrap_or_default()
    }

    fn typed<T: TryFromRant>(&self, index: usize) -> RuntimeResult<T> {
        T::try_from_rant(self.argument(index)).map_err(values::error)
    }

    fn text(&self, index: usize) -> RuntimeResult<String> {
        show(&self.argument(index), self.dialect)
    }

    /// Empties the output of the calling frame.
    fn take_output(&mut self) -> RantValue {
        self.vm.parent_frame_mut(1).map(|frame| frame.render_and_reset_output()).unwrap_or_default()
    }

    fn give(self, result: impl rant::IntoRant) -> Done {
        self.vm.cur_frame_mut().write(result);
        Ok(())
    }

    /// Leaves the rest to Rant's own function.
    fn delegate(self) -> Done {
        self.delegate_then(|_, result| Ok(result))
    }

    fn delegate_then(self, then: impl FnOnce(&mut VM<'_>, RantValue) -> RuntimeResult<RantValue> + 'static) -> Done {
        let successor = self.successor.expect("only functions that Rant still has are delegated");
        flow::tail_call(self.vm, successor, self.arguments, then)
    }
}

fn fail<T>(error_type: RuntimeErrorType, description: impl Into<String>) -> RuntimeResult<T> {
    Err(RuntimeError { error_type, description: Some(description.into()), stack_trace: None })
}

fn unsupported<T>(construct: &str) -> RuntimeResult<T> {
    fail(
        RuntimeErrorType::InvalidOperation,
        format!("{UNSUPPORTED}{construct} cannot be run as its own engine runs it"),
    )
}

pub fn unsupported_reason(message: &str) -> Option<&str> {
    Some(message.split_once(UNSUPPORTED)?.1)
}

/// An error's message with the old names of types and variables.
pub fn reword(message: &str, dialect: Dialect) -> String {
    let types = [("nothing", "empty"), ("tuple", "block"), ("selector", "special"), ("int", values::int_name(dialect))];
    let forms = |name| [format!("type '{name}'"), format!("'{name}' value"), format!("convert from {name} to")];
    let replacements = types.into_iter().flat_map(|(new, old)| forms(new).into_iter().zip(forms(old)));
    replacements.fold(message.replace(&format!("'{PREFIX}"), "'"), |message, (new, old)| message.replace(&new, &old))
}
