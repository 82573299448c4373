//! The two engines behind one trait. Their interfaces differ only in their names.

use std::{io, rc::Rc};

use super::loader::{LoadError, Loader, Unit};

/// The global in which both engines keep the modules that they have run.
pub const MODULE_CACHE: &str = "__MODULES";

pub trait Engine {
    type Program;
    type Message;

    /// A fresh engine that gets its modules from `loader`.
    fn new(seed: u64, loader: &Rc<Loader>) -> Self;
    fn compile_unit(&self, unit: &Unit) -> Result<Self::Program, Vec<Self::Message>>;
    fn first_error(messages: &[Self::Message]) -> Option<CompileError>;
    fn define(&mut self, global: &str, text: &str);
    fn output(&mut self, program: &Self::Program) -> Result<String, RunError>;
    /// Keeps the globals, but draws numbers and runs modules as if nothing had run yet.
    fn rewind(&mut self);
}

pub struct CompileError {
    pub code: &'static str,
    pub message: String,
    pub offset: usize,
}

pub struct RunError {
    pub code: &'static str,
    pub message: String,
    pub trace: String,
    /// The error is the one that the loader gave the engine last.
    pub is_from_loader: bool,
    /// The run stopped where it could not follow an old engine.
    pub is_unsupported: bool,
}

#[derive(Debug)]
struct Resolver(Rc<Loader>);

macro_rules! embed {
    ($krate:ident, $engine:ident, $options:ident, $program:ident, $info:ident, $value:ident) => {
        impl Engine for $krate::$engine {
            type Program = $krate::$program;
            type Message = $krate::compiler::CompilerMessage;

            fn new(seed: u64, loader: &Rc<Loader>) -> Self {
                // Debug mode adds positions to the program and changes nothing else.
                let options = $krate::$options { seed, debug_mode: true, ..Default::default() };
                Self::with_options(options).using_module_resolver(Resolver(loader.clone()))
            }

            fn compile_unit(&self, unit: &Unit) -> Result<Self::Program, Vec<Self::Message>> {
                let mut messages = Vec::new();
                let program = match &unit.file {
                    Some(file) => self.compile_file(file, &mut messages),
                    None => self.compile_named(&unit.translation.text, &mut messages, &unit.origin),
                };
                program.map_err(|_| messages)
            }

            fn first_error(messages: &[Self::Message]) -> Option<CompileError> {
                let error = messages.iter().find(|message| message.is_error())?;
                let offset = error.pos().map_or(0, |position| position.span().start);
                Some(CompileError { code: error.code(), message: error.message(), offset })
            }

            fn define(&mut self, global: &str, text: &str) {
                self.set_global(global, $krate::$value::String(text.into()));
            }

            fn output(&mut self, program: &Self::Program) -> Result<String, RunError> {
                self.run(program).map(|value| value.to_string()).map_err(RunError::from)
            }

            fn rewind(&mut self) {
                self.reset_seed();
                self.delete_global(MODULE_CACHE);
            }
        }

        impl From<$krate::runtime::RuntimeError> for RunError {
            fn from(error: $krate::runtime::RuntimeError) -> Self {
                Self {
                    is_unsupported: false,
                    code: error.error_type.id(),
                    is_from_loader: error.description.is_none()
                        && matches!(error.error_type, $krate::runtime::RuntimeErrorType::ModuleError(_)),
                    message: error.description.unwrap_or_else(|| match error.error_type {
                        $krate::runtime::RuntimeErrorType::UserError => "the program called `[error]`".to_owned(),
                        other => other.to_string(),
                    }),
                    trace: error.stack_trace.unwrap_or_default(),
                }
            }
        }

        impl $krate::ModuleResolver for Resolver {
            fn try_resolve(
                &self,
                engine: &mut $krate::$engine,
                request: &str,
                dependant: Option<&$krate::$info>,
            ) -> $krate::ModuleResolveResult {
                use $krate::ModuleResolveErrorReason as Reason;
                let origin = dependant.and_then(|info| info.path().or(info.name()));
                // A program can catch these and print them, so they are the engine's own.
                self.0.require(engine, request, origin).map_err(|error| $krate::ModuleResolveError {
                    name: request.to_owned(),
                    reason: match error {
                        LoadError::NotFound => Reason::NotFound,
                        LoadError::Unusable => Reason::FileIOError(io::ErrorKind::InvalidData),
                        LoadError::Refused(messages) => Reason::CompileFailed(messages),
                    },
                })
            }
        }
    };
}

embed!(ranty, Ranty, RantyOptions, RantyProgram, RantyProgramInfo, RantyValue);
embed!(rant, Rant, RantOptions, RantProgram, RantProgramInfo, RantValue);
