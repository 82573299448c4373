//! What became of the old dialects' library.

use rant_syntax::Dialect;

use super::Library;

const RENAMED: [(&str, &str); 22] = [
    ("collect", "list"),
    ("data", "ds-request"),
    ("else-if", "elseif"),
    ("float", "to-float"),
    ("has-key", "has"),
    ("int", "to-int"),
    ("is-empty", "is-nothing"),
    ("is-integer", "is-int"),
    ("list", "to-list"),
    ("nop", "tap"),
    ("pipe", "mut"),
    ("shred", "rand-list-sum"),
    ("shuffle", "shuffle-self"),
    ("shuffled", "shuffle"),
    ("sift", "sift-self"),
    ("sifted", "sift"),
    ("sort", "sort-self"),
    ("sorted", "sort"),
    ("squish", "squish-self"),
    ("squished", "squish"),
    ("string", "to-string"),
    ("whitespace-fmt", "ws-fmt"),
];

/// The name in `rant` of an old dialect's global; `None` if it was removed.
pub fn successor(old: &str) -> Option<&'static str> {
    let renamed = RENAMED.iter().find(|(name, _)| *name == old).map(|&(_, new)| new);
    renamed.or_else(|| Some(Library::of(Dialect::Rant).get(old)?.name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_old_name_has_a_successor_or_is_known_to_be_gone() {
        let names = || Library::of(Dialect::Alpha10).entries().iter().chain(Library::of(Dialect::Alpha22).entries());
        let mut gone: Vec<_> = names().map(|entry| entry.name).filter(|name| successor(name).is_none()).collect();
        gone.sort_unstable();
        gone.dedup();
        assert_eq!(gone, ["break", "continue", "count-attrs", "pop-attrs", "push-attrs", "resolve", "return"]);
        assert!(
            names().filter_map(|entry| successor(entry.name)).all(|new| Library::of(Dialect::Rant).get(new).is_some())
        );
    }
}
