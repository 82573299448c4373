//! Nested scopes as the engines keep them, in the compiler and at run time alike.

use rustc_hash::FxHashMap;

/// A name's number in one [`ScopeStack`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameId(u32);

/// Maps names to values, scope by scope. Scope 0 lies below the program's own and never closes.
pub struct ScopeStack<'a, T> {
    ids: FxHashMap<&'a str, NameId>,
    /// For each name, the scopes that define it, outermost first.
    slots: Vec<Vec<(usize, T)>>,
    /// For each scope that has ever been open, the names that it defines now.
    names: Vec<Vec<NameId>>,
    height: usize,
}

impl<T> Default for ScopeStack<'_, T> {
    fn default() -> Self {
        Self { ids: FxHashMap::default(), slots: Vec::new(), names: vec![Vec::new()], height: 0 }
    }
}

impl<'a, T: Copy> ScopeStack<'a, T> {
    pub fn intern(&mut self, name: &'a str) -> NameId {
        self.ids.get(name).copied().unwrap_or_else(|| {
            let id = NameId(self.slots.len() as u32);
            self.slots.push(Vec::new());
            self.ids.insert(name, id);
            id
        })
    }

    /// An empty stack, for other values, in which the names have the same numbers.
    pub fn with_same_names<U: Clone>(&self) -> ScopeStack<'a, U> {
        ScopeStack { ids: self.ids.clone(), slots: vec![Vec::new(); self.slots.len()], ..ScopeStack::default() }
    }

    /// The number of the innermost scope.
    pub fn height(&self) -> usize {
        self.height
    }

    #[inline]
    pub fn open(&mut self) {
        self.height += 1;
        if self.names.len() == self.height {
            self.names.push(Vec::new());
        }
    }

    /// Closes the innermost scope and hands over each value that ends with it.
    #[inline]
    pub fn close(&mut self, mut ended: impl FnMut(T)) {
        while let Some(name) = self.names[self.height].pop() {
            if let Some((_, value)) = self.slots[name.0 as usize].pop() {
                ended(value);
            }
        }
        self.height -= 1;
    }

    /// The scopes and values of `name` beyond the `skipped` innermost scopes, nearest first.
    pub fn visible(&self, name: NameId, skipped: usize) -> impl Iterator<Item = (usize, T)> {
        let beyond = move |&(scope, _): &(usize, T)| scope.saturating_add(skipped) <= self.height;
        self.slots[name.0 as usize].iter().rev().copied().filter(beyond)
    }

    /// Defines `name` beyond the `skipped` innermost scopes. Returns the value that it replaces there.
    pub fn define(&mut self, name: NameId, value: T, skipped: usize) -> Option<T> {
        self.define_above(0, name, value, skipped)
    }

    /// As [`Self::define`], but leaves the scopes below `floor` as they are.
    pub fn define_above(&mut self, floor: usize, name: NameId, value: T, skipped: usize) -> Option<T> {
        let scope = self.height.saturating_sub(skipped);
        let slots = &mut self.slots[name.0 as usize];
        let at = slots.partition_point(|&(outer, _)| outer < scope);
        if let Some(slot) = slots.get_mut(at).filter(|slot| slot.0 == scope) {
            return Some(std::mem::replace(&mut slot.1, value));
        }
        slots.insert(at, (scope, value));
        self.names[scope].push(name);
        // The engines put a descoped definition one place too far out, so it trades places with the one it should hide.
        if skipped > 0 && at > 0 && slots[at - 1].0 >= floor {
            slots[at].1 = std::mem::replace(&mut slots[at - 1].1, value);
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_descoped_definition_trades_places_with_the_outer_one() {
        let mut scopes = ScopeStack::default();
        let name = scopes.intern("a");
        scopes.open();
        scopes.define(name, "outer", 0);
        scopes.open();
        scopes.open();
        scopes.define(name, "descoped", 1);
        assert_eq!(scopes.visible(name, 0).collect::<Vec<_>>(), [(2, "outer"), (1, "descoped")]);
        assert_eq!(scopes.visible(name, 2).collect::<Vec<_>>(), [(1, "descoped")]);
        assert_eq!(scopes.visible(name, 3).count(), 0);
    }
}
