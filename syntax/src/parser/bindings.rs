//! The compiler's own bookkeeping of variables.
//!
//! It belongs to the parser because the grammar depends on it: a `@text` variable makes its sequence text, which
//! decides whether white space prints and whether `-` subtracts. It is not how names resolve at run time.

use rowan::{TextRange, TextSize};

use super::Parser;
use crate::{Capture, Dialect, Finding, Problem, ScopeStack, ast::Reach};

#[derive(Clone, Copy)]
pub(super) struct Named<'a> {
    pub text: &'a str,
    pub range: TextRange,
}

/// A name with the carets or slash before it.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub name: Named<'a>,
    pub reach: Reach,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Variable,
    Function,
    Parameter,
    /// Optional, with no default.
    AbsentParameter,
}

struct Binding<'a> {
    name: Named<'a>,
    role: Role,
    /// The scope that it was meant for, which is not always where the engine puts it.
    scope: usize,
    is_constant: bool,
    is_text: bool,
    is_read: bool,
}

pub(super) struct Bindings<'a> {
    dialect: Dialect,
    scopes: ScopeStack<'a, u32>,
    all: Vec<Binding<'a>>,
    /// Where the innermost function starts, and its own scope.
    function: Option<(TextSize, usize)>,
    pub captures: Vec<Capture>,
}

impl<'a> Bindings<'a> {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, scopes: ScopeStack::default(), all: Vec::new(), function: None, captures: Vec::new() }
    }

    /// Adds a parameter or an `@edit` name, which are constants.
    pub fn bind(&mut self, name: Named<'a>, role: Role, is_text: bool) {
        self.add(Target { name, reach: Reach::Local }, role, true, is_text);
    }

    fn add(&mut self, target: Target<'a>, role: Role, is_constant: bool, is_text: bool) {
        // The oldest compiler knows neither constants nor unused names.
        let is_oldest = self.dialect == Dialect::Alpha10;
        let is_constant = is_constant && !is_oldest;
        let is_read = is_oldest || (self.dialect == Dialect::Alpha22 && role == Role::AbsentParameter);
        let (id, skipped) = (self.scopes.intern(target.name.text), skipped(target.reach));
        self.scopes.define(id, self.all.len() as u32, skipped);
        let scope = self.scopes.height().saturating_sub(skipped);
        self.all.push(Binding { name: target.name, role, scope, is_constant, is_text, is_read });
    }

    /// As [`Self::find`], for a read or a write.
    fn mention(&mut self, target: Target<'a>) -> Option<&mut Binding<'a>> {
        let id = self.scopes.intern(target.name.text);
        let found = self.scopes.visible(id, skipped(target.reach)).next();
        if let Some((function, own_scope)) = self.function
            && target.reach == Reach::Local
            && found.is_none_or(|(scope, _)| scope < own_scope)
        {
            self.captures.push(Capture { name: target.name.range.start(), function });
        }
        found.map(|(_, index)| &mut self.all[index as usize])
    }

    /// The binding that `target` reaches, and the scope where it lies.
    fn find(&mut self, target: Target<'a>) -> Option<(usize, &mut Binding<'a>)> {
        let id = self.scopes.intern(target.name.text);
        let (scope, index) = self.scopes.visible(id, skipped(target.reach)).next()?;
        Some((scope, &mut self.all[index as usize]))
    }
}

/// The compiler files a global in its outermost scope, but looks for it beyond that, so `/name` finds nothing.
fn skipped(reach: Reach) -> usize {
    match reach {
        Reach::Local => 0,
        Reach::Descope(count) => count as usize,
        Reach::Global => usize::MAX,
    }
}

impl<'a> Parser<'a> {
    #[inline]
    pub(super) fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        self.bindings.scopes.open();
        let parsed = parse(self);
        self.bindings.scopes.close(|index| self.findings.extend(unused(&self.bindings.all[index as usize])));
        parsed
    }

    /// As [`Self::scoped`], for the function that starts at `start`.
    pub(super) fn capturing<T>(&mut self, start: TextSize, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.bindings.function.replace((start, self.bindings.scopes.height() + 1));
        let parsed = self.scoped(parse);
        self.bindings.function = outer;
        parsed
    }

    pub(super) fn define(&mut self, target: Target<'a>, role: Role, is_constant: bool, is_text: bool) {
        let wanted = self.bindings.scopes.height().checked_sub(skipped(target.reach));
        if let Some((found, earlier)) = self.bindings.find(target) {
            let scope = if target.reach == Reach::Local { found } else { earlier.scope };
            if earlier.is_constant && Some(scope) == wanted {
                let (name, definition) = (target.name.text.to_owned(), earlier.name.range);
                self.report(Problem::ConstantRedefined { name, definition }, target.name.range);
            }
        }
        self.bindings.add(target, role, is_constant, is_text);
    }

    /// Returns whether the name is marked `@text`.
    pub(super) fn read(&mut self, target: Option<Target<'a>>, has_fallback: bool) -> bool {
        let Some((target, binding)) = target.and_then(|target| Some((target, self.bindings.mention(target)?))) else {
            return false;
        };
        binding.is_read = true;
        let (is_text, definition) = (binding.is_text, binding.name.range);
        if binding.role == Role::AbsentParameter && !has_fallback {
            let (name, refused) = (target.name.text.to_owned(), !self.dialect.is_old());
            self.report(Problem::OptionalWithoutFallback { name, definition, refused }, target.name.range);
        }
        is_text
    }

    pub(super) fn write(&mut self, target: Target<'a>, into_member: bool) {
        if let Some(binding) = self.bindings.mention(target).filter(|binding| binding.is_constant) {
            let (name, definition) = (target.name.text.to_owned(), binding.name.range);
            let problem = match into_member {
                true => Problem::WrittenIntoConstant { name, definition },
                false => Problem::ConstantReassigned { name, definition },
            };
            self.report(problem, target.name.range);
        }
    }
}

fn unused(binding: &Binding<'_>) -> Option<Finding> {
    let problem = match binding.role {
        _ if binding.is_read => return None,
        Role::Variable => Problem::UnusedVariable,
        Role::Function => Problem::UnusedFunction,
        Role::Parameter | Role::AbsentParameter => Problem::UnusedParameter,
    };
    Some(Finding { problem: problem(binding.name.text.to_owned()), range: binding.name.range })
}
