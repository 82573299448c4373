//! Paths and the names in them.

use rant_syntax::{
    Element, SyntaxKind as K, Token,
    ast::{self, AstNode, Reach},
    literal,
};

use super::{Rewriter, words};
use crate::analysis::library::{Library, successor};

impl<'a> Rewriter<'a> {
    pub(super) fn getter(&mut self, getter: ast::Getter<'a>) -> String {
        if getter.is_depth() {
            self.lose(getter.range(), "the depth operator `&` has no successor");
        }
        self.check_getter(getter);
        let text = self.children(getter.syntax(), |_, _| None);
        let is_fallible = getter
            .path()
            .and_then(ast::Path::root_name)
            .is_some_and(|name| self.fallible_reads.contains(&name.range()));
        // Rant demands a fallback, and a missing argument was an error.
        if is_fallible { format!("{} ? [{}]", text.trim_end_matches(' '), self.library_name("error")) } else { text }
    }

    /// A callee passes over variables that hold no function.
    pub(super) fn path(&mut self, path: ast::Path<'a>, is_callee: bool) -> String {
        let mut is_root = true;
        let text = self.children(path.syntax(), |rewriter, child| {
            let is_segment = matches!(child.kind(), K::Name | K::DynamicKey);
            let was_root = is_segment && std::mem::take(&mut is_root);
            match child {
                Element::Token(name) if was_root => Some(rewriter.root(name, path, is_callee)),
                Element::Token(key) if is_segment && !words::is_name(key.text()) => {
                    Some(format!("(\"{}\")", key.text()))
                }
                Element::Node(root) if was_root => ast::DynamicKey::cast(root).map(|root| rewriter.computed_root(root)),
                Element::Node(slice) if slice.kind() == K::Slice => {
                    Some(rewriter.children(slice, |_, part| (part.kind() == K::Colon).then(|| "..".to_owned())))
                }
                _ => None,
            }
        });
        let Reach::Descope(count) = path.reach() else { return text };
        let landing = self.scopes.depth.saturating_sub(count as usize);
        let crossed = self.scopes.added.iter().filter(|&&depth| depth >= landing).count();
        ["^".repeat(crossed), text].concat()
    }

    fn root(&mut self, name: Token<'a>, path: ast::Path<'a>, is_callee: bool) -> String {
        let is_own =
            if is_callee { self.values.defines_function(name.text()) } else { self.values.defines(name.text()) };
        let is_library = Library::of(self.dialect).get(name.text()).is_some()
            && (!is_own || is_callee && path.reach() == Reach::Global);
        if !is_library {
            return self.variable(name.text());
        }
        self.check_library_name(name, is_callee);
        match if name.text() == "resolve" { Some("call") } else { successor(name.text()) } {
            Some(new) if new != name.text() && path.reach() == Reach::Local => self.library_name(new),
            new => new.unwrap_or(name.text()).to_owned(),
        }
    }

    /// How to reach a global of Rant's library, even if the file has taken its name.
    pub(super) fn library_name(&self, name: &str) -> String {
        if self.values.defines_function(name) { format!("/{name}") } else { name.to_owned() }
    }

    /// Rant reads `k1` as two tokens, so that becomes `k-1`.
    pub(super) fn variable(&self, name: &str) -> String {
        if words::is_name(name) {
            return name.to_owned();
        }
        let (first, rest) = name.split_at(name.ceil_char_boundary(1));
        let spellings = [format!("{first}-{rest}"), format!("{first}_{rest}"), format!("old-{name}")];
        spellings.into_iter().find(|new| words::is_name(new) && !self.values.defines(new)).unwrap_or(name.to_owned())
    }

    fn computed_root(&mut self, root: ast::DynamicKey<'a>) -> String {
        if !root.is_braced() {
            let content = root.content().map(|content| self.node(content.syntax())).unwrap_or_default();
            let layout: String =
                root.syntax().tokens().filter(|token| token.kind() != K::Bang).map(|token| token.text()).collect();
            return if content == "[]" { [layout, content].concat() } else { format!("({layout}{content})") };
        }
        match root
            .content()
            .and_then(|name| name.literal_text(self.dialect))
            .filter(|name| literal::is_name(name, self.dialect))
        {
            Some(name) => self.variable(&name),
            None => {
                self.lose(root.range(), "a variable's name can no longer be computed; keep such values in a map");
                self.dynamic_key(root)
            }
        }
    }

    pub(super) fn dynamic_key(&mut self, key: ast::DynamicKey<'a>) -> String {
        key.content().inspect(|&content| self.check_key(content));
        self.children(key.syntax(), |_, child| match child.kind() {
            K::LBrace => Some("(".to_owned()),
            K::RBrace => Some(")".to_owned()),
            _ => None,
        })
    }
}
