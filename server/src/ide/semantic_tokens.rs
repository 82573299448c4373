//! What each token is, as far as a grammar cannot tell: which names are constants, parameters or the library's, and
//! which marks are operators.

use rant_syntax::{
    Element, Node, SyntaxKind as K, TextRange, TextSize, Token,
    ast::{self, AstNode},
};

use crate::{
    analysis::{Def, DefKind, File, Reference, Role, Target},
    rules::text::is_operator_in_prose,
};

/// The protocol's names for [`Kind`], in its order.
pub const KINDS: [&str; 10] = [
    "variable",
    "parameter",
    "function",
    "property",
    "namespace",
    "keyword",
    "operator",
    "string",
    "number",
    "comment",
];

/// The names of the bits of [`SemanticToken::modifiers`], from the lowest.
pub const MODIFIERS: [&str; 5] = ["declaration", "readonly", "defaultLibrary", "modification", "inProse"];
const DECLARATION: u32 = 1;
const READONLY: u32 = 1 << 1;
const LIBRARY: u32 = 1 << 2;
const MODIFICATION: u32 = 1 << 3;
const IN_PROSE: u32 = 1 << 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Variable,
    Parameter,
    Function,
    Property,
    Namespace,
    Keyword,
    Operator,
    String,
    Number,
    Comment,
}

pub struct SemanticToken {
    /// Within one line.
    pub range: TextRange,
    pub kind: Kind,
    pub modifiers: u32,
}

/// The tokens that overlap `range`, in source order. Prose and brackets have none.
pub fn semantic_tokens(file: &File, range: TextRange) -> Vec<SemanticToken> {
    let mut walk = Walk { file, range, tokens: Vec::new() };
    walk.node(file.parse.root());
    walk.tokens
}

struct Walk<'a> {
    file: &'a File,
    range: TextRange,
    tokens: Vec<SemanticToken>,
}

impl Walk<'_> {
    fn node(&mut self, node: Node) {
        let is_in_prose =
            ast::Operation::cast(node).is_some_and(|operation| is_operator_in_prose(self.file, operation));
        let end = self.range.end();
        for child in node.children_from(self.range.start()).take_while(|child| child.range().start() < end) {
            match child {
                Element::Node(inner) => self.node(inner),
                Element::Token(token) if is_in_prose && !token.kind().is_trivia() => {
                    self.add(token, (Kind::Operator, IN_PROSE));
                }
                Element::Token(token) => {
                    classify(self.file, token, node.kind()).into_iter().for_each(|class| self.add(token, class));
                }
            }
        }
    }

    fn add(&mut self, token: Token, (kind, modifiers): (Kind, u32)) {
        let mut start = token.range().start();
        for line in token.text().split(['\r', '\n']) {
            let range = TextRange::at(start, TextSize::of(line));
            if range.intersect(self.range).is_some_and(|common| !common.is_empty()) {
                self.tokens.push(SemanticToken { range, kind, modifiers });
            }
            start = range.end() + TextSize::of('\n');
        }
    }
}

fn classify(file: &File, token: Token, parent: K) -> Option<(Kind, u32)> {
    let kind = match (token.kind(), parent) {
        (K::Name, _) | (K::String, K::MapEntry) => return Some(name(file, token.range().start())),
        (K::Comment, _) => Kind::Comment,
        (K::String | K::Escape, _) => Kind::String,
        (K::Integer | K::Float, _) | (K::Minus, K::NegativeNumber | K::Index) => Kind::Number,
        (K::Nothing | K::PipeValue, _) => Kind::Keyword,
        (kind, _) if kind.is_keyword() && kind != K::UnknownKw => Kind::Keyword,
        (kind, K::Operation | K::PrefixOperation) if !kind.is_trivia() => Kind::Operator,
        (K::Hint | K::Sink | K::Pipe | K::Equals | K::LazyEquals | K::CompoundEquals, _) => Kind::Operator,
        (K::Star | K::DoubleStar | K::SpreadLabel, K::Argument) | (K::Caret, K::Path) => Kind::Operator,
        _ => return None,
    };
    Some((kind, 0))
}

fn name(file: &File, start: TextSize) -> (Kind, u32) {
    let place = TextRange::empty(start);
    if let Some(reference) = file.references_in(place).iter().find(|reference| reference.range.start() == start) {
        return used(file, reference);
    }
    let (kind, modifiers) = file.definition_at(start).map_or((Kind::Variable, 0), defined);
    (kind, modifiers | DECLARATION)
}

fn used(file: &File, reference: &Reference) -> (Kind, u32) {
    let (kind, modifiers) = match (reference.target, reference.reached().next()) {
        (Target::Library(entry), _) if entry.parameters.is_some() => (Kind::Function, LIBRARY | READONLY),
        (Target::Library(_), _) => (Kind::Variable, LIBRARY | READONLY),
        (_, Some(reached)) => defined(file.def(reached)),
        _ if reference.owner.is_some() => (Kind::Property, 0),
        _ => (Kind::Variable, 0),
    };
    match reference.role {
        Role::Call if matches!(kind, Kind::Variable | Kind::Property) => (Kind::Function, modifiers),
        Role::Write | Role::Update => (kind, modifiers | MODIFICATION),
        _ => (kind, modifiers),
    }
}

fn defined(def: Def) -> (Kind, u32) {
    let kind = match def.kind {
        DefKind::Parameter | DefKind::Edit => Kind::Parameter,
        DefKind::Module => Kind::Namespace,
        DefKind::Function => Kind::Function,
        _ if def.known().callee().is_some() => Kind::Function,
        DefKind::Member => Kind::Property,
        DefKind::Variable => Kind::Variable,
    };
    (kind, if def.is_constant { READONLY } else { 0 })
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::ide::fixture::Fixture;

    /// From the cursor on.
    fn check(source: &str, expected: Expect) {
        let Fixture { file, cursor, .. } = Fixture::new(source);
        let describe = |token: &SemanticToken| {
            let modifiers = MODIFIERS.iter().enumerate().filter(|(bit, _)| token.modifiers & 1 << bit != 0);
            let modifiers: String = modifiers.map(|(_, name)| format!(".{name}")).collect();
            format!("{} {}{modifiers}\n", &file.text[token.range], KINDS[token.kind as usize])
        };
        let tokens = semantic_tokens(&file, TextRange::new(cursor, TextSize::of(&*file.text)));
        expected.assert_eq(&tokens.iter().map(describe).collect::<String>());
    }

    #[test]
    fn names_show_what_they_reach() {
        let source = "@require k: \"kit\" <%n = -1; $v>[$f: p]{<p><v += <^^n>>}[k/go: <k/size> |> len][f]\n\
                      --- kit.ranty\n(:: go = [?]{}; size = 1)";
        check(
            source,
            expect![[r#"
            @require keyword
            k namespace.declaration.readonly
            "kit" string
            n variable.declaration.readonly
            = operator
            - number
            1 number
            v variable.declaration
            f function.declaration
            p parameter.declaration.readonly
            p parameter.readonly
            v variable.modification
            += operator
            ^ operator
            ^ operator
            n variable.readonly
            k namespace.readonly
            go function
            k namespace.readonly
            size property
            |> operator
            len function.readonly.defaultLibrary
            f function
        "#]],
        );
    }

    #[test]
    fn an_operator_in_prose_stands_out() {
        check(
            "{Fish & chips|(1 + 2.5)|a\\sb}",
            expect![[r#"
            & operator.inProse
            1 number
            + operator
            2.5 number
            \s string
        "#]],
        );
    }

    #[test]
    fn tokens_end_with_their_line_and_start_in_the_range() {
        check(
            "<$a>## one\r\n‸two\r\n\r\nthree ##\"x\ny\"[unknown: <b/c",
            expect![[r#"
            two comment
            three ## comment
            "x string
            y" string
            unknown function
            b variable
            c property
        "#]],
        );
    }

    #[test]
    fn the_old_dialects_have_no_operators() {
        check(
            "Fish & chips '<a> @(\"k\" = ~)\n--- rant-lsp.toml\ndialect = 'alpha22'",
            expect![[r#"
            ' operator
            a variable
            "k" property.declaration
            = operator
            ~ keyword
        "#]],
        );
    }
}
