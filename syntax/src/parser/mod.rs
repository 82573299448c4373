//! A recursive-descent parser that follows the engines' grammar, quirks included.
//!
//! Well-formed text is parsed once. At the first error, [`repair`] looks for missing closers; if it finds any,
//! the text is parsed again with them in place, so the grammar itself needs little recovery.

mod accessor;
mod attribute;
mod bindings;
mod block;
mod builder;
mod call;
mod collection;
mod cursor;
mod function;
mod keyword;
mod old;
mod operator;
mod path;
mod repair;
mod run;
mod sequence;

use crate::{
    Dialect, Finding, Parse, Problem, SyntaxKind,
    lexer::{self, Lexeme},
};

struct Parser<'a> {
    text: &'a str,
    dialect: Dialect,
    tokens: &'a [Lexeme],
    /// The first token that is not in the tree yet.
    built: usize,
    /// The first token from there on that the engine's parser would see.
    position: usize,
    builder: builder::Builder<'a>,
    bindings: bindings::Bindings<'a>,
    findings: Vec<Finding>,
    /// Where the parser last got stuck; one error is enough for one place.
    stuck_at: Option<usize>,
    repair: Repair,
    /// The closer of the innermost open bracket.
    awaited: SyntaxKind,
    depth: usize,
    /// How many steps after a `|>` enclose the current token.
    pipes: usize,
    attribute_colons: Option<attribute::Colons>,
}

enum Repair {
    Untried,
    /// The parser is following the engine into a misreading, only to learn its first error.
    Needed,
    /// This parse was cut short, to be done again on these tokens.
    Found(Vec<Lexeme>),
    Tried,
}

pub(crate) fn parse(text: &str, dialect: Dialect) -> Parse {
    let (mut parse, repair) = Parser::run(text, dialect, &lexer::lex(text, dialect), Repair::Untried);
    if let Repair::Found(tokens) = repair {
        let engines_first = parse.findings.into_iter().find(|finding| finding.problem.is_error());
        parse = Parser::run(text, dialect, &tokens, Repair::Tried).0;
        if let Some(first) = engines_first {
            keep_code(first, &mut parse.findings);
        }
    }
    if parse.is_malformed() {
        // The use may be in the part that could not be read.
        parse.findings.retain(|finding| !finding.problem.is_unused_name());
    }
    parse.captures.sort_by_key(|capture| capture.name);
    parse.findings.sort_by_key(|finding| finding.range.start());
    parse
}

/// An engine does not notice a missing closer until something else goes wrong. The closer's error takes that code.
fn keep_code(engines_first: Finding, findings: &mut Vec<Finding>) {
    let first_code = engines_first.problem.code();
    if findings.iter().any(|finding| finding.problem.code() == first_code) {
        return;
    }
    let unclosed = findings.iter_mut().find_map(|finding| match &mut finding.problem {
        Problem::Unclosed { code, .. } | Problem::AttributeTakenForBlock { code, .. } => Some(code),
        _ => None,
    });
    match unclosed {
        Some(_) if engines_first.problem == Problem::TooDeep => {}
        Some(code) => *code = first_code,
        None => findings.push(engines_first),
    }
}

impl<'a> Parser<'a> {
    fn run(text: &'a str, dialect: Dialect, tokens: &'a [Lexeme], repair: Repair) -> (Parse, Repair) {
        let mut parser = Parser {
            text,
            dialect,
            tokens,
            built: 0,
            position: cursor::next_visible(tokens, 0),
            builder: builder::Builder::new(text, tokens.len()),
            bindings: bindings::Bindings::new(dialect),
            findings: Vec::new(),
            stuck_at: None,
            repair,
            awaited: SyntaxKind::Eof,
            depth: 0,
            pipes: 0,
            attribute_colons: None,
        };
        parser.scoped_sequence(sequence::Context::Program);
        (
            Parse { green: parser.builder.finish(), findings: parser.findings, captures: parser.bindings.captures },
            parser.repair,
        )
    }
}
