//! The types that a value may have.

use std::ops::{BitOr, BitOrAssign, Sub};

use crate::analysis::library::Type;

/// A set. It is empty for code that gives no value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Kinds(u16);

impl Kinds {
    pub const NOTHING: Self = Self(1);
    pub const TEXT: Self = Self(1 << 1);
    pub const NUMBER: Self = Self(1 << 2);
    pub const BOOL: Self = Self(1 << 3);
    pub const LIST: Self = Self(1 << 4);
    pub const MAP: Self = Self(1 << 5);
    pub const FUNCTION: Self = Self(1 << 6);
    pub const BLOCK: Self = Self(1 << 7);
    pub const RANGE: Self = Self(1 << 8);
    pub const SELECTOR: Self = Self(1 << 9);
    /// Comes from outside the file.
    pub const UNKNOWN: Self = Self(1 << 10);

    /// What Rant adds up when it is printed side by side.
    pub const ADDABLE: Self = Self(Self::NUMBER.0 | Self::BOOL.0);

    pub fn may_be(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether there is a value, and it is always one of `other`.
    pub fn is(self, other: Self) -> bool {
        self.0 != 0 && self.0 & !other.0 == 0
    }

    pub fn may_be_empty(self) -> bool {
        self == Self::default() || self.may_be(Self::NOTHING | Self::UNKNOWN)
    }
}

impl From<Type> for Kinds {
    fn from(kind: Type) -> Self {
        match kind {
            Type::Nothing => Self::NOTHING,
            Type::Text => Self::TEXT,
            Type::Int | Type::Float | Type::Number => Self::NUMBER,
            Type::Bool => Self::BOOL,
            Type::List => Self::LIST,
            Type::Map => Self::MAP,
            Type::Range => Self::RANGE,
            Type::Function => Self::FUNCTION,
            Type::Selector => Self::SELECTOR,
            Type::Unknown | Type::Tuple => Self::UNKNOWN,
        }
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Kinds {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl Sub for Kinds {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl FromIterator<Self> for Kinds {
    fn from_iter<I: IntoIterator<Item = Self>>(kinds: I) -> Self {
        kinds.into_iter().fold(Self::default(), BitOr::bitor)
    }
}
