//! What the server offers.

use tower_lsp::lsp_types::*;

use super::{features, positions::Columns, support::Support};

pub fn of_server(client: &Support) -> ServerCapabilities {
    ServerCapabilities {
        position_encoding: Some(match client.columns {
            Columns::Utf8 => PositionEncodingKind::UTF8,
            Columns::Utf16 => PositionEncodingKind::UTF16,
        }),
        inlay_hint_provider: Some(OneOf::Left(true)),
        hover_provider: Some(true.into()),
        completion_provider: Some(super::features::completion::options()),
        signature_help_provider: Some(super::features::signature_help::options()),
        text_document_sync: Some(synchronization().into()),
        workspace: Some(workspace()),
        execute_command_provider: Some(commands()),
        code_action_provider: Some(code_actions(client)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        diagnostic_provider: client.pulls_diagnostics().then(diagnostics),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_link_provider: Some(features::links::options()),
        call_hierarchy_provider: Some(true.into()),
        rename_provider: Some(features::rename::options(client)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(features::semantic_tokens::options()),
        ..ServerCapabilities::default()
    }
}

fn synchronization() -> TextDocumentSyncOptions {
    TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..TextDocumentSyncOptions::default()
    }
}

fn workspace() -> WorkspaceServerCapabilities {
    let folders =
        WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
    WorkspaceServerCapabilities {
        workspace_folders: Some(folders),
        file_operations: Some(features::rename::file_operations()),
    }
}

fn code_actions(client: &Support) -> CodeActionProviderCapability {
    let code_action_kinds = Some(super::features::code_actions::KINDS.into());
    match client.has("textDocument.codeAction.codeActionLiteralSupport") {
        true => CodeActionOptions { code_action_kinds, ..Default::default() }.into(),
        false => true.into(),
    }
}

fn commands() -> ExecuteCommandOptions {
    ExecuteCommandOptions { commands: super::commands::ALL.map(String::from).into(), ..Default::default() }
}

fn diagnostics() -> DiagnosticServerCapabilities {
    DiagnosticServerCapabilities::Options(DiagnosticOptions { inter_file_dependencies: true, ..Default::default() })
}
