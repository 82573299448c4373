//! The known words that are a slip away from a wrong one, in time that does not grow with their number.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

/// Longer words are compared by their start.
const MAX_LETTERS: usize = 48;
const MAX_CANDIDATES: usize = 32;

/// Files each word under all its spellings with one letter left out. Two words a slip apart share one of those.
pub struct Speller<'a> {
    words: Vec<&'a str>,
    /// Sorted.
    spellings: Vec<(u64, u32)>,
}

impl<'a> Speller<'a> {
    pub fn new(words: impl IntoIterator<Item = &'a str>) -> Self {
        let mut words = Vec::from_iter(words);
        words.sort_unstable();
        words.dedup();
        let mut spellings = Vec::new();
        for (word, index) in words.iter().zip(0..) {
            spellings.extend(shortenings(&letters(word)).map(|spelling| (spelling, index)));
        }
        spellings.sort_unstable();
        Self { words, spellings }
    }

    /// The nearest first, and never the word itself.
    pub fn near(&self, word: &str) -> Vec<&'a str> {
        let wrong = letters(word);
        let mut distances = FxHashMap::default();
        for spelling in shortenings(&wrong) {
            let filed = &self.spellings[self.spellings.partition_point(|&(other, _)| other < spelling)..];
            for &(_, index) in filed.iter().take_while(|&&(other, _)| other == spelling).take(MAX_CANDIDATES) {
                let known = self.words[index as usize];
                distances.entry(known).or_insert_with(|| slips(&wrong, &letters(known)));
            }
        }
        let others = distances.into_iter().filter(|&(known, _)| known != word);
        let mut near: Vec<_> = others.filter_map(|(known, slips)| Some((slips?, known))).collect();
        near.sort_unstable();
        near.into_iter().map(|(_, known)| known).collect()
    }
}

/// The end of a message.
pub fn did_you_mean(near: Option<&str>) -> String {
    near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default()
}

/// Case, `-`, `_` and spaces make no difference.
fn letters(word: &str) -> Vec<char> {
    word.chars().filter(|c| !matches!(c, '-' | '_' | ' ')).flat_map(char::to_lowercase).take(MAX_LETTERS).collect()
}

fn shortenings(letters: &[char]) -> impl Iterator<Item = u64> {
    (0..=letters.len()).map(|omitted| {
        let mut hasher = FxHasher::default();
        letters[..omitted].iter().chain(letters.iter().skip(omitted + 1)).for_each(|letter| letter.hash(&mut hasher));
        hasher.finish()
    })
}

/// `None` if they are too many for words this short.
fn slips(wrong: &[char], known: &[char]) -> Option<usize> {
    let slips = strsim::osa_distance(&String::from_iter(wrong), &String::from_iter(known));
    (slips * 3 <= wrong.len().max(known.len())).then_some(slips)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_each_kind_of_slip() {
        let speller = Speller::new(["colour", "first-name", "upper", "größe", "a", "deck", "neck"]);
        let near = |word| speller.near(word).join(" ");
        assert_eq!(["color", "colours", "coluor", "kolour"].map(near), ["colour"; 4]);
        assert_eq!(["firstName", "FIRST_NAME", "grösse", "große"].map(near), ["first-name", "first-name", "", "größe"]);
        assert_eq!(["b", "lower", "", "deck", "dneck"].map(near), ["", "", "", "neck", "deck neck"]);
    }
}
