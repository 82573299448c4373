//! A sequence as the things that it does, without its layout.

use rant_syntax::{
    Dialect, Element, SyntaxKind as K, TextRange, Token,
    ast::{self, AccessorPart, AstNode, Item},
    literal,
};

pub enum Part<'a> {
    /// Rant source: strings, with the white space that prints between them.
    Text(String),
    /// Rant source.
    Number(String),
    /// White space that prints, as it was typed.
    Space(&'a str),
    /// With the place of its errors.
    Access(AccessorPart<'a>, TextRange),
    Call {
        call: ast::Call<'a>,
        is_sunk: bool,
    },
    Block {
        block: ast::Block<'a>,
        is_sunk: bool,
    },
    Jump(ast::Jump<'a>),
    Definition(ast::Function<'a>),
    Value(Item<'a>),
}

impl Part<'_> {
    pub fn is_silent(&self) -> bool {
        matches!(self, Self::Definition(_) | Self::Access(AccessorPart::Definition(_) | AccessorPart::Setter(_), _))
    }
}

pub fn of(sequence: Option<ast::Sequence<'_>>, dialect: Dialect) -> Vec<Part<'_>> {
    let mut parts = Parts { list: Vec::new(), dialect, is_sunk: false, held: " " };
    sequence.into_iter().flat_map(|sequence| sequence.syntax().children()).for_each(|child| parts.add(child));
    parts.list
}

struct Parts<'a> {
    list: Vec<Part<'a>>,
    dialect: Dialect,
    is_sunk: bool,
    /// The latest white space that did not print in its place.
    held: &'a str,
}

impl<'a> Parts<'a> {
    fn add(&mut self, child: Element<'a>) {
        let is_sunk = self.is_sunk;
        if !child.kind().is_trivia() {
            self.is_sunk = child.kind() == K::Sink;
        }
        let part = match Item::from(child) {
            Item::Token(token) => return self.token(token),
            Item::Accessor(accessor) => return self.accessor(accessor),
            Item::Metadata(_) => return,
            Item::Call(call) => Part::Call { call, is_sunk },
            Item::Block(block) => Part::Block { block, is_sunk },
            Item::Jump(jump) => Part::Jump(jump),
            Item::Function(function) if function.path().is_some() => Part::Definition(function),
            value => Part::Value(value),
        };
        self.list.push(part);
    }

    fn accessor(&mut self, accessor: ast::Accessor<'a>) {
        self.list.extend(accessor.parts().map(|part| Part::Access(part, accessor.range())));
    }

    fn token(&mut self, token: Token<'a>) {
        let text = token.text();
        match token.kind() {
            K::Whitespace => self.held = text,
            K::Space | K::MovedSpace if self.dialect == Dialect::Alpha10 => self.text(" "),
            K::Space => self.list.push(Part::Space(text)),
            K::MovedSpace => self.list.push(Part::Space(self.held)),
            K::Text => self.text(text),
            K::String => self.text(&literal::unquote(text)),
            K::Escape => self.text(&literal::unescape(text, self.dialect).map(String::from).unwrap_or_default()),
            K::Integer => {
                self.list.push(Part::Number(if text.starts_with('-') { format!("({text})") } else { text.to_owned() }))
            }
            K::Float => self.list.push(Part::Number(float(text))),
            K::TrueKw | K::FalseKw | K::PipeValue => self.list.push(Part::Value(Item::Token(token))),
            _ => {}
        }
    }

    fn text(&mut self, text: &str) {
        let quoted = literal::quote(text);
        match &mut self.list[..] {
            [.., Part::Text(source)] => {
                source.pop();
                source.push_str(&quoted[1..]);
            }
            [.., Part::Text(source), Part::Space(space)] => {
                source.extend([*space, &quoted]);
                self.list.pop();
            }
            _ => self.list.push(Part::Text(quoted)),
        }
    }
}

/// In a group, where a minus is a sign whatever stands before it.
fn float(literal: &str) -> String {
    match literal.parse::<f64>().unwrap_or_default() {
        infinite if infinite.is_infinite() => format!("({:?} / 0.0)", infinite.signum()),
        finite => format!("({finite:?})"),
    }
}
