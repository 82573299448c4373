//! What a code action does that it cannot say by itself.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::lsp_types::{CodeAction, Command, MessageType, WorkspaceEdit};

use super::APPLY;
use crate::lsp::session::Session;

#[derive(Default, Serialize, Deserialize)]
pub struct Effects {
    edit: Option<WorkspaceEdit>,
    warning: Option<String>,
}

pub fn execute(session: &Session, Effects { edit, warning }: Effects) -> Value {
    edit.into_iter().for_each(|edit| session.apply(edit));
    warning.inspect(|warning| session.show(MessageType::WARNING, warning));
    Value::Null
}

pub fn warn(warning: &str) -> Command {
    command("Show a warning".to_owned(), &Effects { edit: None, warning: Some(warning.to_owned()) })
}

/// The whole action as one command.
pub fn apply(action: CodeAction) -> Command {
    let own = action.command.and_then(|command| serde_json::from_value(command.arguments?.pop()?).ok());
    command(action.title, &Effects { edit: action.edit, ..own.unwrap_or_default() })
}

fn command(title: String, effects: &Effects) -> Command {
    Command::new(title, APPLY.to_owned(), Some(vec![json!(effects)]))
}
