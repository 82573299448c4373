//! What keywords, operators, escapes and other marks do.

use rant_syntax::{
    Dialect::{self, Alpha10, Alpha22},
    SyntaxKind as K, literal,
};

use crate::{
    analysis::File,
    ide::{keywords, markup::Markup, tokens::Placed},
};

pub fn meaning(file: &File, placed: &Placed<'_>) -> Option<Markup> {
    let (text, dialect) = (placed.token.text(), file.dialect);
    let meaning = match placed.kind() {
        K::Escape => return escape(text, dialect),
        K::CompoundEquals => compound(text)?,
        kind if kind.is_keyword() => {
            let is_meant = |keyword: &&keywords::Keyword| keyword.name[1..] == *text.trim_start_matches('@');
            keywords::of(dialect.min(Alpha22)).find(is_meant)?.doc.to_owned()
        }
        _ if placed.around(0) == K::Operation => operator(text)?.to_owned(),
        kind => mark(kind, placed.around(0), dialect).or_else(|| path_mark(placed))?.to_owned(),
    };
    Some(Markup::default().code(text).paragraph().prose(&meaning).clone())
}

fn escape(text: &str, dialect: Dialect) -> Option<Markup> {
    let mut markup = Markup::default();
    markup.code(text).paragraph().prose("An escape. It prints ");
    match literal::unescape(text, dialect).ok()? {
        '\n' => markup.prose("a line feed"),
        '\r' => markup.prose("a carriage return"),
        '\t' => markup.prose("a tab"),
        ' ' => markup.prose("a space, also where a plain one would be dropped"),
        c if c.is_control() || c.is_whitespace() => markup.prose(&format!("U+{:04X}", u32::from(c))),
        c if c.is_ascii() => markup.code(&c.to_string()),
        c => markup.code(&c.to_string()).prose(&format!(" (U+{:04X})", u32::from(c))),
    };
    markup.prose(".");
    Some(markup)
}

fn compound(text: &str) -> Option<String> {
    let mark = text.strip_suffix('=')?;
    Some(format!("Assigns the result of `{mark}`, with the present value on its left. {}", operator(mark)?))
}

fn operator(text: &str) -> Option<&'static str> {
    Some(match text {
        "+" => "Adds numbers, and joins strings or lists.",
        "-" => "Subtracts. With a string it gives `NaN`.",
        "*" => "Multiplies numbers, or repeats the string on its left.",
        "/" => "Divides, and drops the remainder of two ints. With a string it gives `NaN`; `\\/` prints a slash.",
        "%" => "Gives the remainder of a division. With a string it gives `NaN`; `\\%` prints the sign.",
        "**" => "Raises the left side to the power of the right.",
        "&" => "And: gives the left side if that is falsy, and else runs and gives the right. `\"&\"` prints the sign.",
        "|" => "Or: gives the left side if that is truthy, and else runs and gives the right.",
        "^" => "Exclusive or: `@true` if exactly one side is truthy.",
        _ => return None,
    })
}

fn mark(kind: K, parent: K, dialect: Dialect) -> Option<&'static str> {
    Some(match (kind, parent) {
        (K::Hint, _) => "A hint: what follows counts as text, so the spaces around it print.",
        (K::Sink, _) if dialect.is_old() => "A sink: what follows runs, and its output is thrown away.",
        (K::Sink, _) => "A sink: what follows does not count as text, and the space before it does not print.",
        (K::Dash, _) => "This dash prints nothing. `\\-` prints one.",
        (K::Nothing, _) if dialect.is_old() => "The empty value. It prints nothing.",
        (K::Nothing, _) => "The value `nothing`. It prints nothing.",
        (K::Defer, _) => "Makes the block a value, which `[resolve]` runs later.",
        (K::At, K::Block) => "Protects the block: attributes that are set outside it stay out, and its own stay in.",
        (K::At | K::DoubleColon, K::Map) => "Makes a map of the keys and values that follow.",
        (K::Colon, K::List) => {
            "Makes a list, which can be changed. Without the colon it would be a tuple, which cannot."
        }
        (K::Pipe, K::Call) => {
            "Passes the result on to the next function: where it has `[]`, or else as its first argument."
        }
        (K::PipeValue, _) => "The result of the call before the last `|>`.",
        (K::RAngle, K::AssignmentPipe) => "Stores the call's result in what follows, and prints nothing.",
        (K::Star, K::Argument) => "A spread: each item of this value becomes an argument of its own.",
        (K::DoubleStar, K::Argument) => "Calls the function once for each item. Several give every combination.",
        (K::SpreadLabel, K::Argument) => {
            "Calls the function once for each item. Those with one label advance together."
        }
        (K::Dollar, K::Function) => "Defines a function.",
        (K::Percent, K::Function) => "Defines a function as a constant, which cannot be assigned to.",
        (K::Question, K::Function) => "A lambda: a function that is a value and has no name.",
        (K::Dollar, K::Definition | K::AssignmentPipe) => "Defines a variable.",
        (K::Percent, K::Definition | K::AssignmentPipe) => "Defines a constant. A list or map in it can still change.",
        (K::LazyEquals, _) => "Leaves the value unrun until it is first read, and then runs it once.",
        (K::Question, K::Getter) => "A fallback: what follows is used if the variable or key is not there.",
        (K::Ampersand, K::Getter) => "Prints how many scopes away the variable is.",
        (K::Question, K::Parameter) if dialect == Alpha10 => "Makes the parameter optional.",
        (K::Question, K::Parameter) => "Makes the parameter optional. What follows, if anything, is its default.",
        (K::Star, K::Parameter) => "Collects the remaining arguments, if there are any, in a list.",
        (K::Plus, K::Parameter) => "Collects the remaining arguments in a list. There must be at least one.",
        (K::DoubleDot | K::Colon, K::Slice) => "A slice: from the first index up to, but without, the second.",
        (K::Bang, K::DynamicKey) => "Uses the value that follows in place of a name.",
        _ => return None,
    })
}

fn path_mark(placed: &Placed<'_>) -> Option<&'static str> {
    let path = placed.ancestors.last().filter(|parent| parent.kind() == K::Path)?;
    match placed.kind() {
        K::Caret => Some("A descope: each caret skips one scope. Choices, arguments and values each have their own."),
        K::Slash if path.trimmed_range().start() == placed.start() => Some("Names a global, past every local."),
        _ => None,
    }
}
