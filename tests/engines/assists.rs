//! Refactorings print what they promise to, and no assist fails on damaged text.

use std::sync::Arc;

use fastrand::Rng;
use rant_lsp::{
    analysis::{File, FileKey},
    ide::{
        completion::completions, hover::hover, inlay_hints::inlay_hints, refactor::Refactoring,
        signature_help::signature_help,
    },
    text::apply,
    workspace::Workspace,
};
use rant_syntax::{Dialect, Element, SyntaxKind, TextRange, TextSize};

use super::{hold, judge, programs};

#[test]
fn extraction_keeps_the_output() {
    hold("extraction", 400, |rng, dialect| {
        let candidates = std::iter::repeat_with(|| (program(rng, dialect), rng.u64(..)));
        let (source, seed) = candidates.take(20).find(|(source, seed)| output(source, dialect, *seed).is_ok())?;
        let (workspace, file) = open(&source, dialect);
        let refactoring = rng.choice([Refactoring::ExtractVariable, Refactoring::ExtractFunction])?;
        let edits = (0..4).find_map(|_| refactoring.edits(&workspace, &file, some_items(rng, &file)?))?;
        let extracted = apply(&source, &edits);
        let differs = |seed| {
            let (before, after) = (output(&source, dialect, seed).ok()?, output(&extracted, dialect, seed));
            (after.as_ref() != Ok(&before)).then(|| format!("{source:?} prints {before:?}, {extracted:?} {after:?}"))
        };
        Some([seed, 1, 2].into_iter().find_map(differs).map_or(Ok(()), Err))
    });
}

#[test]
fn an_escaped_selection_prints_as_a_word_in_its_place_would() {
    let places =
        ["§", "Say § now", "ab§cd", "{§|§}", "[cat: §; x]", "<$a = §><a>", "[$f]{§}[f] too", "(: §)", "x\n  §\n  y"];
    hold("escaping", 400, |rng, dialect| {
        let selected = programs::maybe_damaged(rng, dialect);
        let (selected, (before, after)) = (selected.trim(), rng.choice(places)?.split_once('§')?);
        let after = after.replace('§', "other");
        let source = format!("{before}{selected}{after}");
        let (workspace, file) = open(&source, dialect);
        let range = TextRange::at(TextSize::of(before), TextSize::of(selected));
        let escaped = apply(&source, &Refactoring::Escape.edits(&workspace, &file, range)?);
        let expected = judge::run(&format!("{before}WORD{after}"), dialect, 1).map(|it| it.replace("WORD", selected));
        let printed = judge::run(&escaped, dialect, 1);
        Some(if printed == expected { Ok(()) } else { Err(format!("{source:?} became {escaped:?}: {printed:?}")) })
    });
}

#[test]
fn no_assist_fails_anywhere_in_a_damaged_program() {
    for (seed, dialect) in (0..60).zip(Dialect::ALL.into_iter().cycle()) {
        let source = programs::maybe_damaged(&mut Rng::with_seed(seed), dialect);
        let (workspace, file) = open(&source, dialect);
        let offsets: Vec<_> = source.char_indices().map(|(at, _)| at).chain([source.len()]).take(200).collect();
        for (index, &offset) in offsets.iter().enumerate() {
            let range = TextRange::new(TextSize::new(offsets[index / 2] as u32), TextSize::new(offset as u32));
            let items = completions(&file, range.end()).unwrap_or_default().items;
            assert!(items.iter().all(|item| item.range.contains_inclusive(range.end())), "{source:?} at {offset}");
            assert!(hover(&file, range.end()).is_none_or(|it| it.range.contains_inclusive(range.end())), "{source:?}");
            let help = signature_help(&file, range.end());
            assert!(help.is_none_or(|help| help.active < Some(help.signature.parameters.len())), "{source:?}");
            assert!(inlay_hints(&file, range, |_| true).iter().all(|hint| range.contains_inclusive(hint.offset)));
            let edits = Refactoring::Escape.edits(&workspace, &file, range);
            assert!(edits.is_none_or(|edits| range.contains_range(edits[0].range)), "{source:?}");
        }
    }
}

/// A function prints its address, which no two runs share.
fn output(source: &str, dialect: Dialect, seed: u64) -> Result<String, String> {
    judge::run(source, dialect, seed).and_then(|text| if text.contains("function(0x") { Err(text) } else { Ok(text) })
}

fn open(source: &str, dialect: Dialect) -> (Workspace, Arc<File>) {
    let (workspace, key) = (Workspace::default(), FileKey::Unsaved("case".to_owned()));
    workspace.open(key.clone(), source.to_owned(), Some(dialect));
    let file = workspace.file(&key).unwrap();
    (workspace, file)
}

/// Some neighbouring items of any sequence.
fn some_items(rng: &mut Rng, file: &File) -> Option<TextRange> {
    let nodes = file.parse.root().descendants().filter_map(Element::into_node);
    let sequences: Vec<_> = nodes.filter(|node| node.kind() == SyntaxKind::Sequence).collect();
    let items: Vec<_> =
        sequences.iter().flat_map(|it| it.solid_children().map(move |item| (it, item.range()))).collect();
    let (sequence, first) = rng.choice(items)?;
    let later = sequence.solid_children().map(Element::range).filter(|item| item.start() >= first.start());
    later.take(rng.usize(1..4)).reduce(TextRange::cover)
}

/// The whole grammar, or programs in which scopes, attributes and the order of evaluation show.
fn program(rng: &mut Rng, dialect: Dialect) -> String {
    if rng.u8(..3) == 0 {
        return programs::program(rng, dialect);
    }
    format!("<$a = 1; %c = Cy; $l = (: 0)>[$next]{{<a += 1><a>}}[$f: v?]{{<v ? d>}}\n{}", items(rng, dialect, 3))
}

fn items(rng: &mut Rng, dialect: Dialect, depth: u8) -> String {
    #[rustfmt::skip]
    const SHARED: &[&str] = &[
        "ash", "elm,", "2", "1.5", "<a>", "<a>", "`<c>", "<l>", "[next]", "`[next]", "[rand: 1; 99]", "{x|y|z}", "{1|2}",
        "[step]", "<^a ? none>", "<^^a ? none>", "[rep: 2]", "[sep: -1]", "[sel: forward]", "(: 3)", "<>", "@true", "<p ? q>",
        "{§}", "{§|§}", "~{§}", "@{§|§}", "[rep: 3]{§}", "[rep: 3]{§ @break}", "{\n  §\n}", "{@edit e: <e>§}", "(§)",
        "<$a = §>", "<a = §>", "<$^a = §>", "{<$a = 7>§}", "<$p = §>", "[cat: §; §]", "[f: §]", "[print: §; §]", "[push: <l>; §]",
        "(: §; §)", "(§; §)", "(§ + §)", "(§ | §)", "[cat: § |> cat: §]", "[cat: **(1; 2); §]", "@if §: {§} @else: {§}",
        "[$f: v?]{§}", "[$f: v?]{\n  §\n}[f]", "[$g: p]{§}{<$a = 9>[g: §]}", "[([?]{§})]", "[$g]{[?]{§}}{<$a = 8>[([g])]}",
        "[$g]{§ @return §}[g]", "<zz ? §>",
    ];
    const RANTY: &[&str] = &["<$z ?= §>§<z>", "[$g: @lazy v]{<$a = 5>§<v>}[g: §]", "@rep 2: {§}", "[rep: 2]{@step §}"];
    let all = [SHARED, if dialect == Dialect::Ranty { RANTY } else { &[] }].concat();
    let allowed: Vec<_> = all.into_iter().filter(|template| depth > 0 || !template.contains('§')).collect();
    let mut text = String::new();
    for _ in 0..rng.usize(1..=usize::from(depth) + 1) {
        for (index, part) in rng.choice(&allowed).unwrap().split('§').enumerate() {
            text.extend((index > 0).then(|| items(rng, dialect, depth - 1)));
            text.push_str(part);
        }
        text.push_str(rng.choice(["", " ", " ", "\n"]).unwrap());
    }
    text
}
