//! What can be written at the cursor. Prose, comments and ordinary strings get nothing.

mod modules;
mod names;
mod place;
#[cfg(test)]
mod tests;

use rant_syntax::{SyntaxKind as K, TextRange, TextSize};

use self::place::{Place, Wanted, is_name_character};
use super::{keywords, markup::Markup};
use crate::analysis::{File, library::Modes};

/// Leaves room for a file's own names beside the whole library.
const MAX_ITEMS: usize = 250;
/// Finding comments is the dearest step, and a list that is cut is asked for again at the next letter.
const MAX_COMMENTED: usize = 25;

#[derive(Debug, Default)]
pub struct Completions {
    /// The best first.
    pub items: Vec<Item>,
    /// More would match, so the client has to ask again as the user types on.
    pub is_incomplete: bool,
}

#[derive(Debug)]
pub struct Item {
    pub label: String,
    pub kind: Kind,
    pub range: TextRange,
    /// What goes in the place of `range`.
    pub text: String,
    /// The same with more after it, for clients that take snippets.
    pub snippet: Option<String>,
    /// What the client matches against the text of `range`, if not the label.
    pub filter: Option<String>,
    pub detail: Option<String>,
    pub documentation: Markup,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Variable,
    Constant,
    Function,
    Member,
    Module,
    Keyword,
    Mode,
    File,
    Folder,
}

/// The word at the cursor.
#[derive(Clone, Copy)]
struct Word<'a> {
    /// Up to the cursor.
    typed: &'a str,
    /// What a completion replaces.
    range: TextRange,
    /// The first character after `range` on its line, other than a space.
    next: Option<char>,
    wants_comments: bool,
}

pub fn completions(file: &File, offset: TextSize) -> Option<Completions> {
    let Place { wanted, typed } = place::at(file, offset)?;
    let word = Word::new(&file.text, typed);
    let completions = match wanted {
        Wanted::Name(access) => names::in_scope(file, access, word, offset),
        Wanted::Member(owner, usage) => names::members(owner, usage, word),
        Wanted::Keyword(parent) => keywords(file, parent, word),
        Wanted::Mode(modes) => mode_words(modes, word),
        Wanted::Module { folder, is_quoted } => modules::in_folder(file, folder, is_quoted, word),
    };
    (!completions.items.is_empty()).then_some(completions)
}

fn keywords(file: &File, parent: K, word: Word<'_>) -> Completions {
    let fits = |name: &str| match parent {
        K::Accessor => matches!(name, "@text" | "@rep" | "@sep" | "@sel" | "@mut" | "@step" | "@total"),
        K::Function | K::Parameter => matches!(name, "@text" | "@lazy"),
        _ => name != "@lazy",
    };
    let keywords = keywords::of(file.dialect).filter(|keyword| fits(keyword.name));
    word.complete(keywords.map(|keyword| (keyword.name, keyword)), |word, name, keyword| {
        let goes_on = !keyword.continuation.is_empty() && parent != K::Accessor && word.ends_its_part();
        Item {
            snippet: goes_on.then(|| format!("{name}{}", keyword.continuation)),
            documentation: Markup::default().prose(keyword.doc).clone(),
            ..word.item(name, Kind::Keyword)
        }
    })
}

fn mode_words(modes: &Modes, word: Word<'_>) -> Completions {
    word.complete(modes.words.iter().map(|&mode| (mode, ())), |word, mode, ()| word.item(mode, Kind::Mode))
}

impl<'a> Word<'a> {
    /// Letters after the cursor belong to the word only if a mark ends them. Else they are prose that was there before.
    fn new(text: &'a str, typed: TextRange) -> Self {
        let after = &text[typed.end().into()..];
        let beyond = after.trim_start_matches(is_name_character);
        let rest = if beyond.starts_with(['>', ']', '/', ':', ';', '"']) { beyond } else { after };
        let range = TextRange::new(typed.start(), TextSize::of(text) - TextSize::of(rest));
        Self {
            typed: &text[typed],
            range,
            next: rest.trim_start_matches([' ', '\t']).chars().next(),
            wants_comments: true,
        }
    }

    /// Whether nothing follows that a snippet would write a second time.
    fn ends_its_part(self) -> bool {
        self.next.is_none_or(|next| "\r\n]})>|;#".contains(next))
    }

    /// Those that start with what is typed, then those that hold its letters in order. Only these few are described.
    fn complete<'n, T>(
        self,
        candidates: impl Iterator<Item = (&'n str, T)>,
        describe: impl Fn(Self, &'n str, T) -> Item,
    ) -> Completions {
        let (mut close, mut loose) = (Vec::new(), Vec::new());
        for (name, candidate) in candidates {
            if name == self.typed {
                close.insert(0, (name, candidate));
            } else if name.starts_with(self.typed) {
                close.extend((close.len() <= MAX_ITEMS).then_some((name, candidate)));
            } else if close.len() + loose.len() <= MAX_ITEMS && holds_in_order(name, self.typed) {
                loose.push((name, candidate));
            }
        }
        let is_incomplete = close.len() + loose.len() > MAX_ITEMS;
        let items = close.into_iter().chain(loose).take(MAX_ITEMS).enumerate().map(|(rank, (name, candidate))| {
            describe(Self { wants_comments: !is_incomplete || rank < MAX_COMMENTED, ..self }, name, candidate)
        });
        Completions { items: items.collect(), is_incomplete }
    }

    fn item(self, label: &str, kind: Kind) -> Item {
        let (snippet, filter, detail, documentation) = Default::default();
        let (label, text) = (label.to_owned(), label.to_owned());
        Item { label, kind, range: self.range, text, snippet, filter, detail, documentation }
    }
}

fn holds_in_order(name: &str, typed: &str) -> bool {
    let mut letters = name.chars();
    typed.chars().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted)))
}
