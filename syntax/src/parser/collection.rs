//! `(…)`: groups, tuples, lists and maps.

use super::{Parser, run::Run, sequence::Context};
use crate::{
    Problem,
    SyntaxKind::{self, *},
};

impl Parser<'_> {
    pub(super) fn parenthesized_item(&mut self, run: &mut Run) {
        let mark = self.mark();
        let opener = self.open();
        let (kind, code) = if self.eat_padded(Colon) {
            self.items();
            (List, "R0011")
        } else if self.eat_padded(DoubleColon) {
            while self.map_entry() {}
            (Map, "R0012")
        } else {
            self.group_or_tuple()
        };
        self.close(opener, code, "expected a key or `)`");
        self.builder.wrap(mark, kind);
        if kind == Group {
            self.release_space(run, mark);
        } else {
            self.refuse_flag(run);
        }
        run.add_item();
    }

    fn group_or_tuple(&mut self) -> (SyntaxKind, &'static str) {
        let has_items = self.scoped_sequence(Context::Item).has_items;
        if !self.eat_padded(Semicolon) {
            return (if has_items { Group } else { Tuple }, "R0014");
        }
        self.items();
        (Tuple, "R0013")
    }

    pub(super) fn items(&mut self) {
        self.scoped_sequence(Context::Item);
        while self.eat_padded(Semicolon) {
            self.scoped_sequence(Context::Item);
        }
    }

    /// Returns whether another entry may follow.
    pub(super) fn map_entry(&mut self) -> bool {
        self.skip_space();
        let mark = self.mark();
        match self.peek() {
            LAngle if !self.dialect.is_old() => {
                self.shorthand();
                self.builder.wrap(mark, MapEntry);
                self.eat_padded(Semicolon);
                return true;
            }
            kind if kind == self.key_opener() => self.dynamic_key(),
            Text => _ = self.name(),
            String => self.bump(),
            _ => return false,
        }
        if self.eat_padded(Equals) {
            self.scoped_sequence(Context::Item);
        } else {
            self.expected("`=` and a value after this key");
            self.skip_until(|kind| kind == Semicolon);
        }
        self.builder.wrap(mark, MapEntry);
        self.eat(Semicolon)
    }

    fn shorthand(&mut self) {
        let opener = self.range();
        if !self.accessor().is_shorthand() {
            self.report(Problem::InvalidShorthand, opener.cover(self.previous_range()));
        }
    }
}
