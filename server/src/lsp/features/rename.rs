use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::{
        move_files::{Move, move_files},
        rename::{self, Edits},
    },
    lsp::{
        answer::refusal,
        edits::EditBuilder,
        snapshot::{Context, Snapshot},
        support::Support,
        uris,
    },
    workspace::paths::normalize,
};

/// The protocol allows options only for a client that can prepare.
pub fn options(client: &Support) -> OneOf<bool, RenameOptions> {
    match client.has("textDocument.rename.prepareSupport") {
        true => {
            OneOf::Right(RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() })
        }
        false => OneOf::Left(true),
    }
}

pub fn file_operations() -> WorkspaceFileOperationsServerCapabilities {
    let filter = |glob: &str, kind| {
        let options = Some(FileOperationPatternOptions { ignore_case: Some(true) });
        let pattern = FileOperationPattern { glob: glob.into(), matches: Some(kind), options };
        FileOperationFilter { scheme: Some("file".into()), pattern }
    };
    let filters = vec![
        filter("**/*.{rant,ranty}", FileOperationPatternKind::File),
        filter("**", FileOperationPatternKind::Folder),
    ];
    let will_rename = Some(FileOperationRegistrationOptions { filters });
    WorkspaceFileOperationsServerCapabilities { will_rename, ..Default::default() }
}

pub fn prepare(snapshot: &Snapshot, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
    let name = rename::prepare(&snapshot.workspace, &snapshot.file, snapshot.offset(params.position));
    Ok(name.map_err(refusal)?.map(|name| PrepareRenameResponse::Range(snapshot.range(name))))
}

pub fn answer(snapshot: &Snapshot, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let offset = snapshot.offset(params.text_document_position.position);
    let edits = rename::rename(&snapshot.workspace, &snapshot.file, offset, &params.new_name);
    workspace_edit(snapshot, &edits.map_err(refusal)?)
}

pub fn files(context: &Context, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
    let path = |uri: &str| uris::path(&uri.parse().ok()?).map(|path| normalize(&path));
    let to_move = |file: &FileRename| Some(Move { from: path(&file.old_uri)?, to: path(&file.new_uri)? });
    let moves: Vec<_> = params.files.iter().filter_map(to_move).collect();
    workspace_edit(context, &move_files(&context.workspace.files(), &moves))
}

fn workspace_edit(context: &Context, edits: &Edits) -> Result<Option<WorkspaceEdit>> {
    let mut builder = EditBuilder::new(context);
    for (key, edits) in edits {
        let file = context.workspace.file(key).map_err(|error| refusal(format!("{key} {error}")))?;
        builder.edit(&file, edits)?;
    }
    Ok((!edits.is_empty()).then(|| builder.finish()))
}
