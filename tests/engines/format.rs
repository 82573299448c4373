//! The formatter's laws: the same output for each seed, and nothing left for a second pass.

use fastrand::Rng;
use rant_lsp::{
    rewrite::format::{Indent, Options, Refusal, format},
    text::apply,
};
use rant_syntax::{Dialect, SyntaxKind, TextRange, parse};

use super::{hold, judge, programs};

const WHITE_SPACE: [&str; 16] = [
    "",
    " ",
    " ",
    "   ",
    "\t",
    "\n",
    "\n",
    "\n   ",
    " \n",
    "  \n ",
    "\n\n ",
    "\r\n ",
    "# c\n",
    "\n # c\n   ",
    "# c\r\n",
    "## c\n ##",
];

/// Defines the names that the programs use, so that most of them run to their end.
const GLOBALS: &str = "<$/a = 1; $/b = (:: key = 2); $/val = (: 1; 2; 3)>[$/f-2: a*]{<a>}";

/// A program that compiles, with white space strewn between its tokens.
fn untidy(rng: &mut Rng, dialect: Dialect) -> Option<String> {
    let compiles = |source: &String| !parse(source, dialect).has_errors();
    let mut source = (0..20).map(|_| programs::maybe_damaged(rng, dialect)).find(compiles)?;
    for _ in 0..12 {
        let parsed = parse(&source, dialect);
        let tokens: Vec<_> = parsed.root().descendants().filter_map(|element| element.into_token()).collect();
        let token = rng.choice(tokens)?;
        let is_space = token.kind().is_trivia() && token.kind() != SyntaxKind::Comment;
        let range = if is_space { token.range() } else { TextRange::empty(token.range().end()) };
        let mut changed = source.clone();
        changed.replace_range(std::ops::Range::<usize>::from(range), rng.choice(WHITE_SPACE)?);
        source = Some(changed).filter(compiles).unwrap_or(source);
    }
    Some(source)
}

fn formatted(source: &str, dialect: Dialect, options: Options, range: Option<TextRange>) -> Result<String, Refusal> {
    format(source, &parse(source, dialect), dialect, options, range).map(|edits| apply(source, &edits))
}

/// In the verbatim mode, white space that prints shows its exact bytes.
fn outputs(source: &str, dialect: Dialect, seed: u64) -> [Option<String>; 3] {
    let verbatim = format!("{GLOBALS}[ws-fmt: verbatim]##\n##{source}");
    let with_globals = format!("{GLOBALS}##\n##{source}");
    [(source, 0), (&with_globals, 1), (&verbatim, 2)]
        .map(|(text, step)| judge::run(text, dialect, seed + step).ok().map(judge::without_addresses))
}

fn same_output(source: &str, result: &str, dialect: Dialect, seed: u64) -> Result<(), String> {
    let compiles = |text| judge::compile(text, dialect).map(|messages| messages.errors.is_empty());
    let judged = |text| (compiles(text), outputs(text, dialect, seed));
    // A map's keys print in an order that the seed does not decide.
    match (0..20).any(|_| judged(source) == judged(result)) {
        true => Ok(()),
        false => Err(format!("{source:?} gives {:?}, but {result:?} gives {:?}", judged(source), judged(result))),
    }
}

/// The formatted text, if it differs.
fn settled(source: &str, dialect: Dialect, options: Options) -> Result<Option<String>, String> {
    let result =
        formatted(source, dialect, options, None).map_err(|refusal| format!("{dialect}: {source:?}: {refusal:?}"))?;
    match formatted(&result, dialect, options, None) {
        Ok(second) if second == result => Ok((result != source).then_some(result)),
        second => Err(format!("{dialect}: {source:?} becomes {result:?}, and then {second:?}")),
    }
}

fn options(rng: &mut Rng) -> Options {
    Options { indent: rng.choice([Indent::Spaces(2), Indent::Spaces(3), Indent::Tab]).unwrap() }
}

#[test]
fn formatting_keeps_the_output_and_settles_in_one_pass() {
    hold("format", 250, |rng, dialect| {
        let (source, options) = (untidy(rng, dialect)?, options(rng));
        let result = settled(&source, dialect, options).transpose()?;
        Some(result.and_then(|result| same_output(&source, &result, dialect, rng.u32(..).into())))
    });
}

/// Their engines cannot be embedded, so the judge is the formatter's own comparison of the two trees.
#[test]
fn the_old_dialects_keep_their_trees_and_settle_in_one_pass() {
    hold("format old dialects", 400, |rng, _| {
        let dialect = rng.choice([Dialect::Alpha22, Dialect::Alpha10])?;
        Some(settled(&untidy(rng, dialect)?, dialect, options(rng)).transpose()?.map(drop))
    });
}

#[test]
fn formatting_a_range_keeps_the_output() {
    hold("format a range", 200, |rng, dialect| {
        let source = untidy(rng, dialect)?;
        let range = TextRange::at(rng.u32(..=source.len() as u32).into(), rng.u32(..30).into());
        match formatted(&source, dialect, options(rng), Some(range)) {
            Ok(result) => (result != source).then(|| same_output(&source, &result, dialect, rng.u32(..).into())),
            Err(refusal) => Some(Err(format!("{range:?} of {source:?}: {refusal:?}"))),
        }
    });
}
