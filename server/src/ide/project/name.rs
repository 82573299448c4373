//! A name as it is spelled, and the one under the cursor.

use std::borrow::Cow;

use rant_syntax::{TextRange, TextSize, literal};

use super::Project;
use crate::analysis::{Def, DefKind, File, Reference};

/// A variable's name, or a key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name<'a> {
    pub text: Cow<'a, str>,
    pub is_key: bool,
}

impl<'a> Name<'a> {
    pub fn used(file: &'a File, reference: &Reference) -> Self {
        Self { text: literal::unquote(&file.text[reference.range]), is_key: reference.owner.is_some() }
    }

    pub fn defined(def: Def<'a>) -> Self {
        Self { text: Cow::Borrowed(&def.get().name), is_key: def.kind == DefKind::Member }
    }
}

/// The name under the cursor.
pub struct Subject<'a> {
    pub name: Name<'a>,
    pub range: TextRange,
    /// `None` on a definition.
    pub reference: Option<&'a Reference>,
    /// What it is, or may reach.
    pub definitions: Vec<Def<'a>>,
}

impl<'a> Subject<'a> {
    pub fn at(project: &Project<'a>, file: &'a File, offset: TextSize) -> Option<Self> {
        if let Some(reference) = file.reference_at(offset) {
            let (name, definitions) = (Name::used(file, reference), project.resolve(file, reference).reached);
            return Some(Self { name, range: reference.range, reference: Some(reference), definitions });
        }
        let def = file.definition_at(offset)?;
        Some(Self { name: Name::defined(def), range: def.range, reference: None, definitions: vec![def] })
    }
}
