//! Parses Rant and Ranty into a lossless [rowan] tree.
//!
//! Parsing never fails and never loses a byte. It reports an `R`-coded error exactly when the dialect's engine
//! refuses the text, and the tree says which white space prints.
//!
//! ```
//! use rant_syntax::{Dialect, parse};
//!
//! let parsed = parse("<%day = Monday><day = Friday><day>", Dialect::Ranty);
//! assert_eq!(parsed.findings()[0].problem.code(), "R0100");
//! assert_eq!(parsed.root().to_string(), "<%day = Monday><day = Friday><day>");
//! ```

pub mod ast;
mod dialect;
mod kind;
mod lexer;
pub mod literal;
mod parser;
mod problem;
mod scope_stack;
mod tree;

pub use dialect::Dialect;
pub use kind::SyntaxKind;
pub use problem::{Finding, Problem};
pub use rowan::{TextRange, TextSize};
pub use scope_stack::{NameId, ScopeStack};
pub use tree::{Children, Element, Node, Token};

/// How deeply constructs may nest. What lies deeper stays in the tree as flat tokens.
pub const MAX_DEPTH: usize = 256;

/// A tree and what is wrong with it.
#[derive(Clone, Debug)]
pub struct Parse {
    green: rowan::GreenNode,
    findings: Vec<Finding>,
    captures: Vec<Capture>,
}

/// Where a name starts, and where the function starts that captures it.
#[derive(Clone, Copy, Debug)]
struct Capture {
    name: TextSize,
    function: TextSize,
}

/// Parses `text`, which must be shorter than 4 GiB.
pub fn parse(text: &str, dialect: Dialect) -> Parse {
    parser::parse(text, dialect)
}

impl Parse {
    pub fn root(&self) -> Node<'_> {
        Node::root(&self.green)
    }

    /// The top-level sequence.
    pub fn program(&self) -> ast::Sequence<'_> {
        ast::child(self.root()).expect("the parser always builds a top-level sequence")
    }

    /// Errors and warnings, in source order.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The start of the function that the compiler makes capture the name at `name`, which must therefore exist when
    /// that function is created. It captures what it does not see defined inside the function.
    pub fn captor(&self, name: TextSize) -> Option<TextSize> {
        let index = self.captures.binary_search_by_key(&name, |capture| capture.name).ok()?;
        Some(self.captures[index].function)
    }

    /// Whether the engine refuses the text, or it is too deep to tell.
    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(|finding| finding.problem.is_error())
    }

    /// Whether some of the tree's shape is a guess.
    pub fn is_malformed(&self) -> bool {
        self.findings.iter().any(|finding| finding.problem.is_malformed())
    }
}
