//! How a function is called, written out.

use std::ops::Range;

use super::{
    comments,
    markup::{Markup, cut},
};
use crate::analysis::{Callee, File, Parameter};

const MAX_DEFAULT: usize = 24;

#[derive(Debug)]
pub struct Signature {
    /// As `[name: first; second?]`.
    pub label: String,
    /// Where each parameter stands in the label, in bytes.
    pub parameters: Vec<Range<usize>>,
}

impl Signature {
    pub fn new(name: &str, callee: Callee<'_>) -> Self {
        let (mut label, mut parameters) = (format!("[{name}"), Vec::new());
        for written in written_parameters(callee) {
            label.push_str(if parameters.is_empty() { ": " } else { "; " });
            parameters.push(label.len()..label.len() + written.len());
            label.push_str(&written);
        }
        Self { label: label + "]", parameters }
    }
}

/// What the library or a comment says of a parameter.
pub fn parameter_documentation(callee: Callee<'_>, index: usize) -> Markup {
    let mut markup = Markup::default();
    match callee {
        Callee::Defined(file, function) => {
            let start = function.parameters.get(index).map(|each| file.own_def(each.definition).extent.start());
            markup.text(&start.map(|start| comments::documentation(file, start)).unwrap_or_default());
        }
        Callee::Library(entry) => {
            if let Some(modes) = entry.parameters.iter().flatten().nth(index).and_then(|each| each.modes.as_ref()) {
                markup.prose(&format!("Modes: `{}`.", modes.words.join("`, `")));
            }
        }
    }
    markup
}

fn written_parameters(callee: Callee<'_>) -> Vec<String> {
    match callee {
        Callee::Defined(file, function) => function.parameters.iter().map(|each| written(file, each)).collect(),
        Callee::Library(_) => {
            callee.parameters().iter().map(|(name, varity)| format!("{name}{}", varity.suffix())).collect()
        }
    }
}

fn written(file: &File, parameter: &Parameter) -> String {
    let def = file.own_def(parameter.definition);
    let lazy = if def.is_lazy { "@lazy " } else { "" };
    match parameter.default {
        Some(default) => format!("{lazy}{} ? {}", def.name, cut(&file.text[default], MAX_DEFAULT).replace('\n', " ")),
        None => format!("{lazy}{}{}", def.name, parameter.varity.suffix()),
    }
}
