use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::callable::callable_functions,
    lsp::{commands::show_preview, snapshot::Snapshot},
};

pub fn answer(snapshot: &Snapshot, _: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
    if !snapshot.settings.code_lens {
        return Ok(Some(Vec::new()));
    }
    // A lens should lie on one line, so only its command has the whole function.
    let lens = |title, target: Option<Range>| {
        let start = target.unwrap_or_default().start;
        let command = Some(show_preview(title, &snapshot.uri, target));
        CodeLens { range: Range::new(start, start), command, data: None }
    };
    let functions = callable_functions(&snapshot.file, snapshot.file.parse.root().range());
    let functions = functions.map(|it| lens(format!("Preview [{}]", it.name), Some(snapshot.range(it.range))));
    Ok(Some([lens("Preview".to_owned(), None)].into_iter().chain(functions).collect()))
}
