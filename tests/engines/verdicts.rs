//! The parser against the compilers.

use rant_syntax::{Dialect, Element, SyntaxKind, parse};

use super::{hold, judge, programs};

#[test]
fn we_refuse_exactly_what_the_engine_refuses() {
    hold("refusals", 6000, |rng, dialect| {
        let source = programs::maybe_damaged(rng, dialect);
        let mut engine = judge::compile(&source, dialect)?;
        let parsed = parse(&source, dialect);
        let codes = |errors| -> Vec<_> {
            let problems = parsed.findings().iter().map(|finding| &finding.problem);
            problems.filter(|problem| problem.is_error() == errors).map(|problem| problem.code()).collect()
        };
        let (errors, mut warnings) = (codes(true), codes(false));
        warnings.sort_unstable();
        engine.warnings.sort_unstable();
        Some(match engine.errors.first() {
            Some(first) if errors.contains(first) => Ok(()),
            None if errors.is_empty() && warnings == engine.warnings => Ok(()),
            _ => {
                Err(format!("{source:?}: engine {:?} {:?}, we {errors:?} {warnings:?}", engine.errors, engine.warnings))
            }
        })
    });
}

#[test]
fn the_tree_holds_every_byte() {
    hold("round trips", 3000, |rng, dialect| {
        let source = programs::damaged(&(programs::maybe_damaged(rng, dialect) + "."), rng);
        let lossy = Dialect::ALL.into_iter().find(|&dialect| parse(&source, dialect).root().to_string() != source);
        Some(lossy.map_or(Ok(()), |dialect| Err(format!("{source:?} changes as {dialect}"))))
    });
}

#[test]
fn the_tree_knows_which_white_space_prints() {
    hold("white space", 3000, |rng, dialect| {
        let mut item = || {
            rng.choice([
                "ash",
                "7",
                ":",
                "-",
                "<v>",
                "<t>",
                "`<v>",
                "~<t>",
                "[f]",
                "[g]",
                "`[f]",
                "~[g]",
                "{x}",
                "{<v>}",
                "~{x}",
                "(x)",
                "<$z>",
                "<>",
                "~\"q\"",
                "\"q\"",
                "@if 1: {x}",
                "[$h]{}",
                " ",
                " ",
                " ",
                " ",
                "\n",
                " \n ",
                "#c\n",
            ])
            .unwrap()
        };
        let body: String = (0..7).map(|_| item()).collect();
        let source = format!("<$v = V; @text $t = T>[$f]{{F}}[$g] @text {{G}}~\"^\"{body}\"$\"");
        let parsed = parse(&source, dialect);
        let is_space = |element: &Element<'_>| matches!(element.kind(), SyntaxKind::Space | SyntaxKind::MovedSpace);
        if parsed.root().descendants().any(|element| element.kind() == SyntaxKind::Operation) {
            return None;
        }
        let printed = judge::run(&source, dialect, 1).ok()?;
        let (expected, ours) = (printed.matches(' ').count(), parsed.root().descendants().filter(is_space).count());
        Some(if expected == ours {
            Ok(())
        } else {
            Err(format!("{source:?} prints {printed:?}, we count {ours} spaces"))
        })
    });
}
