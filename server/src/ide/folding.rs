//! The runs of lines that an editor can fold away.

use std::cmp::Reverse;

use rant_syntax::{Element, Node, SyntaxKind as K, TextRange, TextSize};

use super::comments::starts_line;
use crate::analysis::File;

/// Lines count from 1. The first stays in view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub first_line: usize,
    pub last_line: usize,
    pub kind: FoldKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    Code,
    Comment,
    Requires,
}

/// In order, and at most one from each line. Two folds are nested or apart.
pub fn folds(file: &File) -> Vec<Fold> {
    let (mut folds, mut runs) = (Vec::new(), Vec::<Fold>::new());
    for (range, kind) in file.parse.root().descendants().filter_map(|element| foldable(file, element)) {
        let [first_line, last_line] = [range.start(), range.end()].map(|offset| file.lines().line(offset));
        match runs.last_mut() {
            _ if kind == FoldKind::Code => folds.push(Fold { first_line, last_line, kind }),
            Some(run) if run.kind == kind && run.last_line + 1 == first_line => run.last_line = last_line,
            _ => runs.push(Fold { first_line, last_line, kind }),
        }
    }
    folds.extend(runs);
    nest(folds)
}

fn foldable(file: &File, element: Element<'_>) -> Option<(TextRange, FoldKind)> {
    let (text, range) = (&*file.text, element.range());
    let spans_lines = |range: &TextRange| memchr::memchr2(b'\n', b'\r', text[*range].as_bytes()).is_some();
    match element.kind() {
        K::Comment if starts_line(text, range.start()) || spans_lines(&range) => {
            Some((TextRange::at(range.start(), TextSize::of(text[range].trim_end())), FoldKind::Comment))
        }
        K::Require => Some((element.into_node()?.trimmed_range(), FoldKind::Requires)),
        K::String => Some(range).filter(spans_lines).map(|range| (range, FoldKind::Code)),
        K::Sequence => None,
        _ => delimited(text, element.into_node()?).filter(spans_lines).map(|range| (range, FoldKind::Code)),
    }
}

/// From the opener to the last of the content, so that a line of closers stays in view.
fn delimited(text: &str, node: Node<'_>) -> Option<TextRange> {
    let opener = node.tokens().find(|token| token.kind().closer().is_some())?;
    let closer = node.tokens().rfind(|token| Some(token.kind()) == opener.kind().closer())?;
    let content = text.get(opener.range().start().into()..closer.range().start().into())?;
    let content = content.trim_end_matches(['}', ']', ')', '>', ' ', '\t']).trim_end_matches([' ', '\t']);
    let content = content.strip_suffix("\r\n").or(content.strip_suffix(['\n', '\r'])).unwrap_or(content);
    Some(TextRange::at(opener.range().start(), TextSize::of(content)))
}

/// Where a fold starts on the last line of another, the earlier one gives up that line.
fn nest(mut folds: Vec<Fold>) -> Vec<Fold> {
    folds.retain(|fold| fold.first_line < fold.last_line);
    folds.sort_by_key(|fold| (fold.first_line, Reverse(fold.last_line)));
    folds.dedup_by_key(|fold| fold.first_line);
    let mut open = Vec::<usize>::new();
    for index in 0..folds.len() {
        let Fold { first_line, last_line, .. } = folds[index];
        while let Some(earlier) = open.pop_if(|earlier| folds[*earlier].last_line < last_line) {
            folds[earlier].last_line = folds[earlier].last_line.min(first_line - 1);
        }
        open.push(index);
    }
    folds.retain(|fold| fold.first_line < fold.last_line);
    folds
}

#[cfg(test)]
mod tests {
    use super::{FoldKind::*, *};
    use crate::ide::fixture::Fixture;

    #[track_caller]
    fn check(source: &str, expected: &[(usize, usize, FoldKind)]) {
        for source in [source.to_owned(), source.replace('\n', "\r\n")] {
            let found = folds(&Fixture::new(&source).file);
            assert_eq!(Vec::from_iter(found.iter().map(|fold| (fold.first_line, fold.last_line, fold.kind))), expected);
        }
    }

    #[test]
    fn a_line_of_closers_stays_in_view() {
        check("[$f] {\n  <$l = (:\n    a;\n    b\n  )>\n}", &[(1, 5, Code), (2, 4, Code)]);
        check("@if <a>: {\n  x\n} @else: {\n  y\n}", &[(1, 2, Code), (3, 4, Code)]);
        check("{a|b} [f: x]\n{\n}", &[]);
    }

    #[test]
    fn folds_never_cross() {
        check("{a|\nb|\nc} {d|\ne}", &[(1, 2, Code), (3, 4, Code)]);
    }

    #[test]
    fn comments_requires_and_strings() {
        check("# a\n# b\n\n# c\nx # d\ny # e\n##\nf\n##", &[(1, 2, Comment), (7, 9, Comment)]);
        check("@require \"a\"\n@require \"b\"\n\"x\ny\"", &[(1, 2, Requires), (3, 4, Code)]);
    }

    #[test]
    fn what_is_closed_folds_in_half_typed_code() {
        check("[f: \n{\n  a\n}", &[(2, 3, Code)]);
    }
}
