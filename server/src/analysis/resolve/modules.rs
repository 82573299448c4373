//! `@require`, `[require]` and the host's prelude.

use std::sync::Arc;

use rant_syntax::{
    TextRange, TextSize, Token,
    ast::{self, AstNode},
    literal,
};

use super::{Leak, Resolver, replay::Step};
use crate::{
    analysis::{File, flow::Expr, tables::*},
    workspace::modules::binding_name,
};

impl<'a> Resolver<'a> {
    pub(super) fn import_prelude(&mut self, prelude: Module) {
        if !matches!(prelude, Module::Missing) {
            self.import(&prelude);
        }
    }

    pub(super) fn require_item(&mut self, require: ast::Require<'a>) -> Expr {
        if let Some(path) = require.path() {
            self.load(literal::unquote(path.text()).into_owned(), path.range(), require.alias(), require.range());
        }
        Expr::NOTHING
    }

    pub(super) fn require_call(&mut self, call: ast::Call<'a>, argument: Option<ast::Argument<'a>>) {
        let path = argument.and_then(ast::Argument::value);
        match path.and_then(|path| Some((path.literal_text(self.file.dialect)?, path.syntax().trimmed_range()))) {
            Some((request, range)) => self.load(request, range, None, call.range()),
            None => self.note_unseen_names(),
        }
    }

    fn load(&mut self, request: String, range: TextRange, alias: Option<Token<'a>>, extent: TextRange) {
        let written = &self.file.text[range];
        let stem = binding_name(&request).and_then(|stem| {
            let folders = written.rfind('/').map_or(0, |slash| slash + 1);
            let start = folders + written[folders..].find(stem)?;
            Some(TextRange::at(range.start() + TextSize::new(start as u32), TextSize::of(stem)))
        });
        let Some(name_range) = alias.map(Token::range).or(stem) else {
            self.note_unseen_names();
            return;
        };
        let module = (self.require)(&request);
        let index = self.import(&module);
        self.receive_descoped(index, extent.end());
        let name = &self.file.text[name_range];
        let definition = Definition {
            is_constant: self.has_constants(),
            ..Definition::new(DefKind::Module, name, name_range, extent)
        };
        let definition = self.define(name, definition, index.map_or(Expr::UNKNOWN, Expr::Module));
        let is_certain = self.frame.is_none() && self.forks.is_empty();
        self.draft.analysis.requires.push(Require { request, range, definition, module, is_certain });
    }

    /// Returns the module's place among the imports.
    fn import(&mut self, module: &Module) -> Option<u16> {
        let Module::Loaded(file) = module else {
            self.note_unseen_names();
            return None;
        };
        if file.analysis.has_unseen_names {
            self.note_unseen_names();
        }
        if !self.import_places.contains_key(&file.key) {
            for inner in &file.analysis.imports {
                self.import_file(inner);
            }
        }
        self.import_file(file)
    }

    fn import_file(&mut self, file: &Arc<File>) -> Option<u16> {
        if let Some(&place) = self.import_places.get(&file.key) {
            return Some(place);
        }
        let place = u16::try_from(self.draft.analysis.imports.len()).ok()?;
        self.draft.analysis.imports.push(file.clone());
        self.import_places.insert(file.key.clone(), place);
        Some(place)
    }

    /// A module runs on top of the scopes of the file that requires it, and can define names in them.
    fn receive_descoped(&mut self, index: Option<u16>, from: TextSize) {
        let Some(module) = index.map(|index| self.draft.analysis.imports[usize::from(index)].clone()) else { return };
        for &(id, skipped) in &module.analysis.exports.descoped {
            // The stack borrows its names from this file's text. One that is not in it is never asked for.
            let name = &*module.analysis.definitions[id].name;
            if let Some(start) = self.file.text.find(name) {
                let name = self.stack.intern(&self.file.text[start..start + name.len()]);
                let definition = DefRef { file: index, id };
                self.steps.push(Step::Define(name, definition, ast::Reach::Descope(skipped as u32)));
                self.bind(Leak { name, definition, skipped, is_conditional: false }, from);
            }
        }
    }
}
