//! What must hold for any text. Each function panics where it does not.

use rant_lsp::{
    analysis::FileKey,
    ide::{completion, definition, folding, hover, inlay_hints, selection, signature_help},
    rewrite::{
        format::{Indent, Options, format},
        migrate::migrate,
    },
    rules, text,
    workspace::Workspace,
};
use rant_syntax::{Dialect, TextRange, TextSize, parse};

pub fn parser(source: &str) {
    for dialect in Dialect::ALL {
        let parsed = parse(source, dialect);
        assert_eq!(parsed.root().to_string(), source, "the tree is not the text in {dialect}");
        parsed.findings().iter().for_each(|finding| assert_inside(source, finding.range));
    }
}

pub fn analysis(source: &str) {
    for dialect in Dialect::ALL {
        let (workspace, key) = (Workspace::default(), FileKey::Unsaved("fuzz".to_owned()));
        workspace.open(key.clone(), source.to_owned(), Some(dialect));
        let file = workspace.file(&key).unwrap();
        for diagnostic in rules::diagnose(&workspace, &file).iter().take(20) {
            assert_inside(source, diagnostic.range);
            for fix in rules::quick_fixes(&file, diagnostic).iter().filter(|fix| fix.file.is_none()) {
                text::apply(source, &fix.edits);
            }
        }
        inlay_hints::inlay_hints(&file, TextRange::up_to(TextSize::of(source)), |_| true);
        folding::folds(&file);
        for offset in (1..=4).map(|part| TextSize::new(source.floor_char_boundary(source.len() * part / 4) as u32)) {
            definition::definition(&workspace, &file, offset);
            hover::hover(&file, offset);
            completion::completions(&file, offset);
            signature_help::signature_help(&file, offset);
            selection::selections(&file, offset);
        }
    }
}

pub fn formatter(source: &str) {
    for dialect in Dialect::ALL {
        let edits =
            |source| format(source, &parse(source, dialect), dialect, Options { indent: Indent::Spaces(2) }, None);
        let Ok(first) = edits(source) else { continue };
        let formatted = text::apply(source, &first);
        assert_eq!(edits(&formatted).ok(), Some(Vec::new()), "a second pass changes {formatted:?} in {dialect}");
    }
}

pub fn migration(source: &str) {
    for from in [Dialect::Alpha10, Dialect::Alpha22, Dialect::Rant]
        .into_iter()
        .filter(|&from| !parse(source, from).has_errors())
    {
        for to in [Dialect::Rant, Dialect::Ranty] {
            let migration = migrate(source, from, to);
            migration.losses.iter().for_each(|loss| assert_inside(source, loss.range));
            let is_refused = parse(&migration.text, to).has_errors();
            assert!(
                !is_refused || !migration.losses.is_empty(),
                "{from} to {to} gives {:?} without a word",
                migration.text
            );
        }
    }
}

fn assert_inside(source: &str, range: TextRange) {
    assert!(source.get(range.start().into()..range.end().into()).is_some(), "{range:?} is not in the text");
}
