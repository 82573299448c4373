//! Text that prints wrongly without any message from the engine.

mod block_explosion;
mod comment_in_text;
mod comparison_in_text;
mod dropped_punctuation;
mod edge;
mod escape;
mod escape_in_string;
mod joined_lines;
mod lost_space;
mod number_in_text;
mod operator_in_text;
mod printed;
mod walk;

pub use self::operator_in_text::is_operator_in_prose;
pub(super) use self::walk::check;
use super::Rule;

pub(super) static RULES: &[&Rule] = &[
    &operator_in_text::RULE,
    &comparison_in_text::RULE,
    &lost_space::RULE,
    &joined_lines::RULE,
    &dropped_punctuation::RULE,
    &number_in_text::RULE,
    &comment_in_text::RULE,
    &escape_in_string::RULE,
    &block_explosion::RULE,
];
