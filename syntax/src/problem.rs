//! What the engines' compilers object to, under their codes.

use std::fmt;

use rowan::{TextRange, TextSize};

use crate::MAX_DEPTH;

/// A problem at its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub problem: Problem,
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    /// A token that the grammar does not allow here, and what to write instead.
    Unexpected {
        found: String,
        advice: &'static str,
    },
    /// A mark with a meaning of its own, in text.
    StrayMark(String),
    Expected(&'static str),
    /// The code varies: it is the one for whatever the engine trips over first, having missed the closer.
    Unclosed {
        code: &'static str,
        opener: char,
        closer: char,
        insert_at: TextSize,
    },
    UnclosedString,
    UnclosedCondition {
        code: &'static str,
    },
    IntegerOutOfRange,
    MalformedFloat,
    UnknownEscape(String),
    InvalidCodePoint(String),
    ParameterOrder,
    DuplicateParameter {
        name: String,
        first: TextRange,
    },
    SecondVariadic,
    LazyVariadic,
    ChoiceOutsideBlock,
    RepeatedVariableDefinition(String),
    RepeatedConstantDefinition(String),
    /// `inner_block` is where an `@` would keep the keyword from being lifted.
    DuplicateMetadata {
        keyword: &'static str,
        other: TextRange,
        inner_block: Option<TextSize>,
    },
    AnonymousAssignment,
    MissingName,
    InvalidName(String),
    /// A name such as `k1`, which the engines cut in two.
    SplitName(String),
    PathStartsWithIndex,
    PathStartsWithSlice,
    InvalidSliceBound(String),
    NothingPiped,
    /// Only a warning in alpha22.
    OptionalWithoutFallback {
        name: String,
        definition: TextRange,
        refused: bool,
    },
    InvalidShorthand,
    ConstantReassigned {
        name: String,
        definition: TextRange,
    },
    /// A write to a member of a constant: by an assignment pipe, or in alpha22 by any setter.
    WrittenIntoConstant {
        name: String,
        definition: TextRange,
    },
    ConstantRedefined {
        name: String,
        definition: TextRange,
    },
    MisplacedSink,
    MisplacedHint,
    UnknownKeyword(String),
    WeightOutsideBlock,
    TriggerOutsideBlock,
    MissingModulePath,
    ModulePathNotString,
    AttributeAccessForm(String),
    ReadOnlyAttribute(String),
    /// An attribute keyword meant as a value, which Ranty pairs with a later `: {`.
    AttributeTakenForBlock {
        code: &'static str,
        keyword: String,
        colon: TextRange,
    },
    MissingOperand(String),
    MissingLeftOperand(String),
    MissingRightOperand(String),
    UnusedVariable(String),
    UnusedParameter(String),
    UnusedFunction(String),
    ConstantMember,
    /// Our own limit, not an engine's.
    TooDeep,
}

impl Problem {
    pub fn code(&self) -> &'static str {
        use Problem::*;
        match self {
            Unclosed { code, .. } | UnclosedCondition { code } | AttributeTakenForBlock { code, .. } => code,
            Unexpected { .. } | StrayMark(_) | SplitName(_) => "R0000",
            Expected(_) => "R0001",
            IntegerOutOfRange => "R0002",
            MalformedFloat => "R0003",
            UnknownEscape(_) => "R0004",
            InvalidCodePoint(_) => "R0005",
            UnclosedString => "R0010",
            ParameterOrder => "R0021",
            DuplicateParameter { .. } => "R0025",
            SecondVariadic => "R0026",
            RepeatedVariableDefinition(_) => "R0027",
            RepeatedConstantDefinition(_) => "R0028",
            LazyVariadic => "R0029",
            ChoiceOutsideBlock => "R0040",
            DuplicateMetadata { .. } => "R0041",
            AnonymousAssignment => "R0060",
            MissingName => "R0061",
            InvalidName(_) => "R0062",
            PathStartsWithIndex => "R0063",
            PathStartsWithSlice => "R0064",
            InvalidSliceBound(_) => "R0065",
            NothingPiped => "R0066",
            OptionalWithoutFallback { .. } => "R0067",
            InvalidShorthand => "R0068",
            ConstantReassigned { .. } | WrittenIntoConstant { .. } => "R0100",
            ConstantRedefined { .. } => "R0101",
            MisplacedSink => "R0130",
            MisplacedHint => "R0131",
            UnknownKeyword(_) => "R0200",
            WeightOutsideBlock => "R0201",
            MissingModulePath => "R0202",
            ModulePathNotString => "R0203",
            AttributeAccessForm(_) => "R0205",
            ReadOnlyAttribute(_) => "R0206",
            TriggerOutsideBlock => "R0207",
            MissingOperand(_) => "R0250",
            MissingLeftOperand(_) => "R0251",
            MissingRightOperand(_) => "R0252",
            UnusedVariable(_) => "R1000",
            UnusedParameter(_) => "R1002",
            UnusedFunction(_) => "R1003",
            ConstantMember => "R1005",
            TooDeep => "too-deep",
        }
    }

    pub fn is_error(&self) -> bool {
        !self.is_unused_name()
            && !matches!(
                self,
                Self::RepeatedVariableDefinition(_)
                    | Self::ConstantMember
                    | Self::OptionalWithoutFallback { refused: false, .. }
            )
    }

    pub fn is_unused_name(&self) -> bool {
        matches!(self, Self::UnusedVariable(_) | Self::UnusedParameter(_) | Self::UnusedFunction(_))
    }

    /// Whether the text is malformed, as opposed to well formed and refused. The tree around it is then a guess.
    pub fn is_malformed(&self) -> bool {
        use Problem::*;
        let well_formed = matches!(
            self,
            ConstantReassigned { .. }
                | WrittenIntoConstant { .. }
                | ConstantRedefined { .. }
                | OptionalWithoutFallback { .. }
                | DuplicateMetadata { .. }
                | DuplicateParameter { .. }
                | RepeatedConstantDefinition(_)
                | NothingPiped
        );
        self.is_error() && !well_formed
    }

    /// A second place that explains the problem, with its label.
    pub fn related(&self) -> Option<(TextRange, String)> {
        use Problem::*;
        Some(match self {
            ConstantReassigned { name, definition }
            | WrittenIntoConstant { name, definition }
            | ConstantRedefined { name, definition } => {
                (*definition, format!("`{name}` is defined as a constant here"))
            }
            OptionalWithoutFallback { name, definition, .. } => (*definition, format!("`{name}` is optional")),
            DuplicateParameter { name, first } => (*first, format!("the first `{name}`")),
            DuplicateMetadata { keyword, other, .. } => (*other, format!("the other `{keyword}`")),
            AttributeTakenForBlock { colon, .. } => (*colon, "Ranty reads on to this colon".to_owned()),
            _ => return None,
        })
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&message(self))
    }
}

#[rustfmt::skip]
fn message(problem: &Problem) -> String {
    use Problem::*;
    match problem {
        Unexpected { found, advice } => format!("{} does not belong here; {advice}", shown(found)),
        StrayMark(mark) if mark == ">" => "`>` has no meaning here; to compare, write `@gt`, and to print it, put it in quotes".into(),
        StrayMark(mark) => format!("{} has no meaning here; to print it, put it in quotes", shown(mark)),
        Expected(what) => format!("expected {what}"),
        Unclosed { opener, closer, .. } => format!("this `{opener}` is never closed; add `{closer}`, or write `\\{opener}` to print it"),
        UnclosedString => "this quote is never closed; add `\"`, or write `\\\"` to print it".into(),
        UnclosedCondition { .. } => "this condition never ends; put `:` between it and its block".into(),
        IntegerOutOfRange => "this is no whole number that fits in 64 bits; to print it, put it in quotes".into(),
        MalformedFloat => "this number cannot be read; to print it, put it in quotes".into(),
        UnknownEscape(escape) => format!("`{escape}` is not an escape; put the character in quotes, or write `\\\\` for a backslash"),
        InvalidCodePoint(escape) => format!("`{escape}` names no character; it takes a code point in hexadecimal"),
        ParameterOrder => "parameters go in this order: required ones, then either one `+`, or optional ones and one `*`".into(),
        DuplicateParameter { name, .. } => format!("this function already has a parameter named `{name}`"),
        SecondVariadic => "only one parameter can take the remaining arguments".into(),
        LazyVariadic => "a parameter that takes the remaining arguments cannot be `@lazy`".into(),
        RepeatedVariableDefinition(name) => format!("the spread repeats this call, so `{name}` keeps only the last result"),
        RepeatedConstantDefinition(name) => format!("the spread repeats this call, which would define the constant `{name}` again; use `$`"),
        DuplicateMetadata { keyword, inner_block: None, .. } => format!("this choice already has a `{keyword}`"),
        DuplicateMetadata { keyword, .. } => format!("Ranty multiplies this block into the choice around it, which then has two `{keyword}`s; protect it with `@{{`"),
        ChoiceOutsideBlock => "these braces are not a block and hold no choices; put a block `{…|…}` inside them".into(),
        AnonymousAssignment => "only a name, key or index can be assigned to, not a computed value".into(),
        MissingName => "expected a name".into(),
        InvalidName(found) if found.is_empty() => "expected a name".into(),
        InvalidName(found) => format!("expected a name, found {}; names hold letters, digits, `-` and `_`", shown(found)),
        SplitName(name) => format!("`{name}` cannot be a name: a digit may not be the second character; put `-` before the digit"),
        PathStartsWithIndex => "a number cannot be a name; to index, start with what is indexed, as in `<list/0>`".into(),
        PathStartsWithSlice => "a slice needs something to cut, as in `<list/1..3>`".into(),
        InvalidSliceBound(found) => format!("{} cannot end a slice; use a whole number or `(…)`", shown(found)),
        NothingPiped => "nothing is piped to here; `[]` works only after `|>`".into(),
        OptionalWithoutFallback { name, .. } => format!("`{name}` may be left out by the caller; add a fallback, as in `<{name} ? …>`, or give it a default"),
        InvalidShorthand => "only a plain variable such as `<name>` can stand for a key and its value".into(),
        ConstantReassigned { name, .. } => format!("`{name}` is a constant and cannot be assigned to"),
        WrittenIntoConstant { name, .. } => format!("the compiler takes this for assigning to the constant `{name}` itself; make it a variable"),
        ConstantRedefined { name, .. } => format!("`{name}` is already a constant in this scope"),
        MisplacedSink => "a sink must come directly before a block, call, accessor or string; to print it, escape it with `\\`".into(),
        MisplacedHint => "a hint must come directly before a block, call, accessor or string; to print it, escape it with `\\`".into(),
        UnknownKeyword(keyword) => format!("`{keyword}` is not a keyword of this dialect; write `\\@` to print an at sign"),
        WeightOutsideBlock => "`@weight` works only at the end of a block's choice".into(),
        TriggerOutsideBlock => "`@on` works only at the end of a block's choice".into(),
        MissingModulePath => "`@require` needs the module's path, in quotes".into(),
        ModulePathNotString => "the module's path must be in quotes".into(),
        AttributeAccessForm(keyword) => format!("`{keyword}` can only be read, or set with `=`"),
        ReadOnlyAttribute(keyword) => format!("`{keyword}` can only be read"),
        AttributeTakenForBlock { keyword, .. } => format!("Ranty takes this and a later `: {{` for `{keyword} value: {{…}}`; write `<{keyword}>` to read the value"),
        MissingOperand(operator) => format!("`{operator}` needs a value after it"),
        MissingLeftOperand(operator) => format!("`{operator}` is an operator and has nothing on its left; to print it, put it in quotes"),
        MissingRightOperand(operator) => format!("`{operator}` is an operator and has nothing on its right; to print it, put it in quotes"),
        UnusedVariable(name) => format!("the variable `{name}` is never read"),
        UnusedParameter(name) => format!("the parameter `{name}` is never read"),
        UnusedFunction(name) => format!("the function `{name}` is never called"),
        ConstantMember => "a member cannot be constant, so `%` has no effect here; use `$`".into(),
        TooDeep => format!("this is nested more than {MAX_DEPTH} levels deep, and is not analysed"),
    }
}

/// A token for a one-line message.
fn shown(token: &str) -> String {
    let short: String = token.chars().take_while(|c| !c.is_control()).take(24).collect();
    match short.trim() {
        "" => "this".to_owned(),
        _ if short.len() < token.len() => format!("`{short}…`"),
        _ => format!("`{short}`"),
    }
}
