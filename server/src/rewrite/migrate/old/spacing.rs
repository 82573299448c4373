//! Makes Rant print exactly the spaces that the old engine printed: with hints where it would lose one, and by
//! removing those that it would add.

/// What an item does in Rant with the white space before it, unless it has a hint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// Prints it, and makes the sequence text.
    Text,
    Prints,
    /// Leaves it for a later item.
    Passes,
    /// Drops it, and the white space after it too.
    Drops,
    /// Drops it, and makes the sequence text.
    DropsAsText,
}

/// How an item can be given [`Effect::Text`].
#[derive(Clone, PartialEq, Eq)]
pub enum Promotion {
    None,
    Hint,
    Spelling(String),
}

pub struct Item {
    pub text: String,
    pub effect: Effect,
    pub promotion: Promotion,
    /// The old engine printed a space just before it.
    pub follows_space: bool,
}

pub enum Cell {
    /// White space that the engine sees.
    Space(String),
    /// A comment, or white space that it does not see.
    Layout(String),
    Item(Item),
}

pub struct Spaced {
    pub text: String,
    /// In Rant's eyes.
    pub is_text: bool,
}

pub fn settle(mut cells: Vec<Cell>) -> Spaced {
    promote(&mut cells);
    let is_text = repair(&mut cells);
    Spaced { text: joined(&cells), is_text }
}

fn joined(cells: &[Cell]) -> String {
    let (mut text, mut ends_in_string) = (String::new(), false);
    for cell in cells {
        let (Cell::Space(piece) | Cell::Layout(piece) | Cell::Item(Item { text: piece, .. })) = cell;
        match piece.strip_prefix('"') {
            // Two quotes in a row would print one.
            Some(rest) if ends_in_string => text.replace_range(text.len() - 1.., rest),
            _ => text.push_str(piece),
        }
        if !piece.is_empty() {
            ends_in_string = is_item(cell) && piece.ends_with('"') && piece.trim_start_matches("\\s") != "\\\"";
        }
    }
    text
}

impl Item {
    pub fn promote(&mut self) {
        match std::mem::replace(&mut self.promotion, Promotion::None) {
            Promotion::None => return,
            Promotion::Hint => self.text.insert(0, '`'),
            Promotion::Spelling(text) => self.text = text,
        }
        self.effect = Effect::Text;
    }
}

/// A space prints if text comes before it, and neither of its neighbours drops it.
fn promote(cells: &mut [Cell]) {
    let (mut first_text, mut last_promotable) = (usize::MAX, None);
    let (mut last_item, mut before_space, mut space) = (None, [None, None], 0);
    for index in 0..cells.len() {
        match &cells[index] {
            Cell::Space(_) => (space, before_space) = (index, [last_item, last_promotable]),
            Cell::Layout(_) => {}
            Cell::Item(Item { follows_space, effect, .. }) => {
                let (follows_space, effect) = (*follows_space, *effect);
                let [neighbour, opener] = before_space.map(|at| at.filter(|_| follows_space));
                let dropper = neighbour.filter(|&at| item(cells, at).effect == Effect::Drops);
                let own = (follows_space && matches!(effect, Effect::Passes | Effect::Drops)).then_some(index);
                for at in
                    [dropper, opener.filter(|_| first_text > space && dropper.is_none()), own].into_iter().flatten()
                {
                    item(cells, at).promote();
                    first_text = if item(cells, at).effect == Effect::Text { first_text.min(at) } else { first_text };
                }
                first_text = if effect == Effect::Text { first_text.min(index) } else { first_text };
                last_promotable =
                    (item(cells, index).promotion != Promotion::None).then_some(index).or(last_promotable);
                last_item = Some(index);
            }
        }
    }
}

fn item(cells: &mut [Cell], index: usize) -> &mut Item {
    match &mut cells[index] {
        Cell::Item(item) => item,
        _ => unreachable!("only the indices of items are kept"),
    }
}

/// Follows Rant's compiler through the sequence. Returns whether it is text.
fn repair(cells: &mut [Cell]) -> bool {
    let (mut is_text, mut is_dropping, mut held) = (false, false, Vec::new());
    for index in 0..cells.len() {
        let item = match &mut cells[index] {
            Cell::Space(_) if is_text && !is_dropping => {
                held.push(index);
                continue;
            }
            Cell::Item(item) => item,
            _ => continue,
        };
        let would_print = !held.is_empty() && matches!(item.effect, Effect::Text | Effect::Prints);
        let (is_unwanted, effect) = (would_print != item.follows_space, item.effect);
        if item.follows_space && !would_print {
            item.text.insert_str(0, "\\s");
            is_text = true;
        }
        if item.text.starts_with('-')
            && item.effect == Effect::Prints
            && !is_text
            && cells[..index].iter().rev().any(is_item)
        {
            // Rant would subtract.
            let item = self::item(cells, index);
            item.text = format!("({})", item.text);
        }
        if is_unwanted {
            held.drain(..).for_each(|at| hide(&mut cells[at]));
        } else if effect != Effect::Passes {
            held.clear();
        }
        is_text |= matches!(effect, Effect::Text | Effect::DropsAsText);
        is_dropping = effect == Effect::Drops;
    }
    is_text
}

fn is_item(cell: &Cell) -> bool {
    matches!(cell, Cell::Item(_))
}

/// The engine does not see white space that starts with a line break.
fn hide(cell: &mut Cell) {
    if let Cell::Space(space) = cell {
        *cell = Cell::Layout(space.trim_start_matches(|c| !matches!(c, '\r' | '\n')).to_owned());
    }
}
