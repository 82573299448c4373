use std::{fmt, str::FromStr};

/// One of the four languages that the parser reads, each named after its engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Dialect {
    /// Ranty 1.0.0.
    Ranty,
    /// Rant 4.0.0-alpha.33.
    Rant,
    /// Rant 4.0.0-alpha.22, of 2021.
    Alpha22,
    /// Rant 4.0.0-alpha.10, of 2020.
    Alpha10,
}

impl Dialect {
    /// Newest first.
    pub const ALL: [Self; 4] = [Self::Ranty, Self::Rant, Self::Alpha22, Self::Alpha10];

    pub fn name(self) -> &'static str {
        match self {
            Self::Ranty => "ranty",
            Self::Rant => "rant",
            Self::Alpha22 => "alpha22",
            Self::Alpha10 => "alpha10",
        }
    }

    /// The default for a file extension, in any case; `None` if it is no Rant file's.
    pub fn for_extension(extension: &str) -> Option<Self> {
        [Self::Ranty, Self::Rant].into_iter().find(|dialect| dialect.name().eq_ignore_ascii_case(extension))
    }

    /// Whether this is one of the two dialects from before operators, tuples and `@if`.
    pub fn is_old(self) -> bool {
        matches!(self, Self::Alpha22 | Self::Alpha10)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL
            .into_iter()
            .find(|dialect| dialect.name() == name)
            .ok_or_else(|| format!("unknown dialect `{name}`; the dialects are ranty, rant, alpha22 and alpha10"))
    }
}
