//! The two old dialects on the Rant engine: [`emit`] translates a tree, and [`support`] gives the engine the old
//! library and the functions that a translation calls.
//!
//! A translation opens the scopes that the original opens and draws the same random numbers. What differs most is
//! output: Rant adds up neighbouring numbers, where the old engines print them. So a sequence of several items prints
//! only tuples, which the old dialects lack and Rant joins without loss, and a support function renders them at its end.

mod emit;
mod names;
mod support;

use std::rc::Rc;

use rant::{Rant, RantProgram, compiler::CompilerMessage};
use rant_syntax::Dialect;

pub use self::emit::{Refusal, translate};
use super::{
    engine::{CompileError, Engine, RunError},
    loader::{Loader, Unit},
};

pub struct OldEngine {
    rant: Rant,
    dialect: Dialect,
}

impl Engine for OldEngine {
    type Program = RantProgram;
    type Message = CompilerMessage;

    fn new(seed: u64, loader: &Rc<Loader>) -> Self {
        let (mut rant, dialect) = (<Rant as Engine>::new(seed, loader), loader.dialect());
        support::install(&mut rant, dialect);
        Self { rant, dialect }
    }

    fn compile_unit(&self, unit: &Unit) -> Result<RantProgram, Vec<CompilerMessage>> {
        self.rant.compile_unit(unit)
    }

    fn first_error(messages: &[CompilerMessage]) -> Option<CompileError> {
        Rant::first_error(messages)
    }

    fn define(&mut self, global: &str, text: &str) {
        self.rant.define(&names::variable(global), text);
    }

    fn output(&mut self, program: &RantProgram) -> Result<String, RunError> {
        let output = self.rant.run(program).and_then(|value| support::show(&value, self.dialect));
        output.map_err(|error| {
            let error = RunError::from(error);
            let reason = support::unsupported_reason(&error.message);
            let message = support::reword(reason.unwrap_or(&error.message), self.dialect);
            RunError { is_unsupported: reason.is_some(), message, ..error }
        })
    }

    fn rewind(&mut self) {
        self.rant.rewind();
    }
}
