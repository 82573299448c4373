//! Declaring a name as the host's, in `rant-lsp.toml`.

use rant_syntax::{TextRange, TextSize};
use toml_edit::{Array, DocumentMut, Item, Table, Value};

use crate::{
    analysis::{File, FileKey},
    rules::Fix,
    text::{Edit, line_end},
    workspace::{Workspace, config::FILE_NAME, encoding},
};

/// No name, so it is in no valid list.
const PLACEHOLDER: &str = "(name)";

/// The edit is worked out once, for any name.
pub struct HostGlobals {
    config: FileKey,
    template: Edit,
}

impl HostGlobals {
    /// `None` if the configuration is faulty, or there is no folder to put one in.
    pub fn of(workspace: &Workspace, file: &File) -> Option<Self> {
        let options = workspace.options();
        let root = options.root_for(file.path()).filter(|root| file.path().is_none_or(|path| path.starts_with(root)));
        let fresh = || Some(root.or_else(|| file.path()?.parent())?.join(FILE_NAME));
        let path = file.config.path.clone().or_else(fresh).filter(|_| file.config_error.is_none())?;
        let config = FileKey::Path(path.clone());
        let text = match workspace.open_text(&config) {
            Some(text) => text.to_string(),
            None if path.exists() => encoding::read(&path).ok()?.text,
            None => String::new(),
        };
        Some(Self { config, template: difference(&text, &with_placeholder(&text)?) })
    }

    pub fn fix(&self, name: &str) -> Option<Fix> {
        let edit = Edit::replace(self.template.range, self.template.text.replace(PLACEHOLDER, name));
        let title = format!("Declare `{name}` as the host's in {}", self.config);
        let is_accepted = name.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_');
        is_accepted.then(|| Fix { title, file: Some(self.config.clone()), edits: vec![edit], is_safe: false })
    }
}

fn with_placeholder(text: &str) -> Option<String> {
    let mut document: DocumentMut = text.parse().ok()?;
    // Comments at the end stay where they are, and a new table goes below them.
    if !document.contains_key("host") {
        let mut host = Table::new();
        host.insert("globals", toml_edit::value(Array::from_iter([PLACEHOLDER])));
        let gap = match text.chars().next_back() {
            None => "",
            Some('\n') => "\n",
            Some(_) => "\n\n",
        };
        return Some(format!("{text}{}", format!("{gap}[host]\n{host}").replace('\n', line_end(text))));
    }
    let host = document["host"].as_table_like_mut()?;
    let globals = host.entry("globals").or_insert(Item::Value(Array::new().into())).as_array_mut()?;
    push_in_style(globals);
    Some(document.to_string().replace("\r\n", "\n").replace('\n', line_end(text)))
}

/// In a list with a name on each line, the new one goes first, where it can take no other's comment.
fn push_in_style(globals: &mut Array) {
    let prefix = globals.get(0).and_then(|first| first.decor().prefix()?.as_str());
    match prefix.and_then(|prefix| prefix.rsplit_once('\n')).map(|(_, indent)| format!("\n{indent}")) {
        Some(opening) => globals.insert_formatted(0, Value::from(PLACEHOLDER).decorated(&opening, "")),
        None => globals.push(PLACEHOLDER),
    }
}

fn difference(old: &str, new: &str) -> Edit {
    let common = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(same, _)| same.len_utf8()).sum()
    };
    let start = common(&mut old.chars().zip(new.chars()));
    let end = common(&mut old[start..].chars().rev().zip(new[start..].chars().rev()));
    let range = TextRange::new(TextSize::of(&old[..start]), TextSize::of(&old[..old.len() - end]));
    Edit::replace(range, &new[start..new.len() - end])
}

#[cfg(test)]
mod tests {
    use crate::rules::{fixture::Fixture, names::undefined_name::RULE};

    #[track_caller]
    fn declares(before: &str, after: &str) {
        Fixture::new("<«hero»>").file("rant-lsp.toml", before).check(&RULE).fixed("the host's", after);
    }

    #[test]
    fn creates_the_file() {
        Fixture::new("<«hero»>").check(&RULE).fixed("the host's", "[host]\nglobals = [\"hero\"]\n");
    }

    #[test]
    fn keeps_comments_and_line_ends() {
        declares(
            "exclude = [] # none\r\n# end",
            "exclude = [] # none\r\n# end\r\n\r\n[host]\r\nglobals = [\"hero\"]\r\n",
        );
        declares("[host] # game\r\nglobals = ['a'] # few\r\n", "[host] # game\r\nglobals = ['a', \"hero\"] # few\r\n");
        declares("[host]\n[rules]\n", "[host]\nglobals = [\"hero\"]\n[rules]\n");
        declares("host.globals = [\n  'a', # é\n]\n", "host.globals = [\n  \"hero\",\n  'a', # é\n]\n");
        declares("host = { globals = [] }\n", "host = { globals = [\"hero\"] }\n");
    }
}
