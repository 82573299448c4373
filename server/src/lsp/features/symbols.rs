#![expect(deprecated, reason = "the protocol's symbols have a `deprecated` field that has to be filled in")]

use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::symbols::{self, Kind, Match, Symbol},
    lsp::snapshot::{Context, Snapshot},
};

pub fn document(snapshot: &Snapshot, _: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
    Ok(Some(match snapshot.client.has("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport") {
        true => nested(snapshot, &symbols::outline(&snapshot.file)).into(),
        false => flat(snapshot, &symbols::flat_outline(&snapshot.file)).into(),
    }))
}

pub fn workspace(context: &Context, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
    Ok(Some(flat(context, &symbols::search(&context.workspace.files(), &params.query))))
}

fn nested(snapshot: &Snapshot, outline: &[Symbol]) -> Vec<DocumentSymbol> {
    // The last list is that of the top level.
    let mut lists = vec![Vec::new(); outline.len() + 1];
    let finished = |list: &mut Vec<DocumentSymbol>| list.drain(..).rev().collect::<Vec<_>>();
    for (index, symbol) in outline.iter().enumerate().rev() {
        let children = Some(finished(&mut lists[index])).filter(|children| !children.is_empty());
        lists[symbol.parent.unwrap_or(outline.len())].push(DocumentSymbol {
            name: symbol.name().into(),
            detail: symbol.detail(),
            kind: kind(symbol),
            range: snapshot.range(symbol.extent),
            selection_range: snapshot.range(symbol.def.range),
            children,
            tags: None,
            deprecated: None,
        });
    }
    finished(&mut lists[outline.len()])
}

fn flat(context: &Context, symbols: &[Match]) -> Vec<SymbolInformation> {
    let information = |(symbol, container): &Match| {
        Some(SymbolInformation {
            name: symbol.name().into(),
            kind: kind(symbol),
            location: context.location(symbol.def.file, symbol.extent)?,
            container_name: container.map(String::from),
            tags: None,
            deprecated: None,
        })
    };
    symbols.iter().filter_map(information).collect()
}

/// Every client knows these.
fn kind(symbol: &Symbol) -> SymbolKind {
    match symbol.kind() {
        Kind::Module => SymbolKind::MODULE,
        Kind::Function => SymbolKind::FUNCTION,
        Kind::Key => SymbolKind::PROPERTY,
        Kind::Constant => SymbolKind::CONSTANT,
        Kind::Variable => SymbolKind::VARIABLE,
    }
}
