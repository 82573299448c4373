//! The edits that give each occurrence its new name.

use rant_syntax::{
    Element, Node, SyntaxKind as K, TextRange,
    ast::{self, AstNode},
    literal,
};

use super::{Edits, Refusal, place};
use crate::{
    analysis::{Def, DefKind, File, Require},
    ide::project::{Name, Use},
    text::Edit,
};

pub struct Respelling<'a> {
    old: &'a Name<'a>,
    new: &'a str,
    pub edits: Edits,
}

impl<'a> Respelling<'a> {
    pub fn new(old: &'a Name<'a>, new: &'a str) -> Self {
        Self { old, new, edits: Edits::new() }
    }

    pub fn definition(&mut self, def: Def) -> Result<(), Refusal> {
        let requires = if def.kind == DefKind::Module { &def.file.analysis.requires[..] } else { &[] };
        match requires.iter().find(|require| require.range.contains_range(def.range)) {
            Some(require) => self.add(def.file, [Self::alias(def.file, require, self.new, &require.request)?]),
            None => self.occurrence(def.file, def.range),
        }
        Ok(())
    }

    pub fn uses(&mut self, uses: &[Use]) {
        uses.iter().for_each(|found| self.occurrence(found.file, found.reference.range));
    }

    /// Makes a require that has no alias load `request` under the name `alias`.
    pub fn alias(file: &File, require: &Require, alias: &str, request: &str) -> Result<Edit, Refusal> {
        let (extent, aliased) =
            (file.own_def(require.definition).extent, format!("{alias}: {}", literal::quote(request)));
        if file.text[extent].starts_with('@') {
            let before = &file.text[..require.range.start().into()];
            let space = if before.ends_with(char::is_whitespace) { "" } else { " " };
            return Ok(Edit::replace(require.range, format!("{space}{aliased}")));
        }
        let call = ancestors(file, require.range).into_iter().rev().find_map(ast::Call::cast);
        let is_plain = call.is_some_and(|call| call.steps().count() == 1 && call.assignment_pipe().is_none());
        match is_plain && !file.dialect.is_old() && !file.text[extent].contains('#') {
            true => Ok(Edit::replace(extent, format!("@require {aliased}"))),
            false => Err(format!(
                "The `[require]` on {} names the module after its file. Rename the file instead.",
                place(file, extent)
            )),
        }
    }

    fn occurrence(&mut self, file: &File, range: TextRange) {
        let is_quoted = file.text[range].starts_with('"');
        let respelled = Edit::replace(range, if is_quoted { literal::quote(self.new) } else { self.new.to_owned() });
        let Some((entry, is_unseparated)) = shorthand_at(file, range) else { return self.add(file, [respelled]) };
        let key = if self.old.is_key { self.new } else { &self.old.text };
        self.add(file, [Edit::insert(entry.start(), format!("{key} = "))]);
        self.add(file, (!self.old.is_key).then_some(respelled));
        self.add(file, is_unseparated.then(|| Edit::insert(entry.end(), ";")));
    }

    fn add(&mut self, file: &File, edits: impl IntoIterator<Item = Edit>) {
        self.edits.entry(file.key.clone()).or_default().extend(edits);
    }
}

/// The `<name>` in a map that stands for key and value, and whether another entry follows it without a `;`.
fn shorthand_at(file: &File, name: TextRange) -> Option<(TextRange, bool)> {
    let [.., map, entry, accessor, _, _] = ancestors(file, name)[..] else { return None };
    ast::MapEntry::cast(entry).and(ast::Accessor::cast(accessor))?;
    let end = entry.range().end();
    let next = map.children_from(end).find(|child| child.range().start() >= end && !child.kind().is_trivia());
    Some((accessor.range(), next.map(Element::kind) == Some(K::MapEntry)))
}

fn ancestors(file: &File, range: TextRange) -> Vec<Node<'_>> {
    file.parse.root().token_at(range.start()).map(|(_, ancestors)| ancestors).unwrap_or_default()
}
