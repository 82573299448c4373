//! How a change is judged: by the number of diagnostics of each code.

use std::collections::BTreeMap;

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Tally(BTreeMap<&'static str, usize>);

impl Tally {
    /// Whether some code has become rarer, and none more frequent.
    pub fn improves_on(&self, earlier: &Self) -> bool {
        self != earlier && self.0.iter().all(|(code, count)| earlier.0.get(code).is_some_and(|was| count <= was))
    }
}

impl FromIterator<&'static str> for Tally {
    fn from_iter<T: IntoIterator<Item = &'static str>>(codes: T) -> Self {
        let mut tally = Self::default();
        codes.into_iter().for_each(|code| *tally.0.entry(code).or_default() += 1);
        tally
    }
}
