//! Programs and modules in which a few names serve as variables, functions, parameters and keys all at once.

use fastrand::Rng;
use rant_syntax::Dialect;

pub const NAMES: [&str; 4] = ["a", "b", "c", "d"];

/// Ends an endless recursion early, with an error.
pub const START: &str = "<$/fuel = 50>[$/burn]{</fuel -= 1>[assert: </fuel> @gt 0]}\"out\"";

/// In a pattern, `N` is a name and `M` the same one again, `R` says where its search starts, `V` is a value that no
/// other has, `S` is more statements, and `F` burns fuel.
const STATEMENTS: &[&str] = &[
    "<$N = V>",
    "<$N = V>",
    "<$RN = V>",
    "<%RN = V>",
    "<RN = V>",
    "[cat: V > $RN]",
    "<RN>",
    "<N>",
    "<RN ? V>",
    "<RN ? V>",
    "[RN]",
    "[N: V]",
    "[N: <N>]",
    "[call: <N>]",
    "<$N = <N>>",
    "<$N = (:: N = V; \"N\" = V)>",
    "<$N = (:: <N> <N>)>",
    "<$N = (:: N = (:: N = V); <N>)>",
    "<N/N = V>",
    "<N/N ? V>",
    "<N/N/N ? V>",
    "<N/N>",
    "[N/N]",
    "<N/(\"N\") ? V>",
    "[join: [sort: [keys: <N>]]; \"\"]",
    "<kit/N ? V>",
    "<kit/N = V>",
    "[kit/N]",
    "[kit/N: V]",
];

const CONSTRUCTS: &[&str] = &[
    "{S}",
    "{S}",
    "{S|S}",
    "[rep: 2]{S}",
    "[rep: 2]{@edit N: S}",
    "[cat: S; S]",
    "@if @true: {S}",
    "[$RN]{FS}",
    "[$N]{FS}[M]",
    "<$N>[$M]{FS}",
    "[$N: N]{FS}",
    "[$N: N?]{F<M ? V>S}",
    "[$N: N ? <N>]{FS}",
    "[$N/N]{FS}",
    "[$N/N: N?]{F<M ? V>S}",
    "<$N = [?]{FS}>",
    "[([?: N]{FS}): V]",
    "[$N]{F[?]{FS}}<$N = [N]>",
];

const RANTY_ONLY: &[&str] = &["<$N ?= {S}>", "[$N: @lazy N]{F<M>S}", "[set-proto: <N>; <N>]"];

/// What a module does with the map that it gives.
const EXPORTS: &[&str] =
    &["[$kit/N]{FS}", "[$kit/N: N?]{F<M ? V>S}", "<kit/N = V>", "<kit/N = <N>>", "<$RN = V>", "[$RN]{FS}"];

pub struct Tangler<'a> {
    pub rng: &'a mut Rng,
    pub dialect: Dialect,
}

impl Tangler<'_> {
    pub fn statement(&mut self, depth: u32) -> String {
        let patterns = match self.rng.u8(..if depth == 0 { 1 } else { 20 }) {
            0..=10 => STATEMENTS,
            11 if self.dialect == Dialect::Ranty => RANTY_ONLY,
            _ => CONSTRUCTS,
        };
        self.one_of(patterns, depth)
    }

    pub fn export(&mut self) -> String {
        self.one_of(EXPORTS, 2)
    }

    fn one_of(&mut self, patterns: &[&str], depth: u32) -> String {
        let (pattern, mut name) = (patterns[self.rng.usize(..patterns.len())], "");
        let fill = |mark| match mark {
            'N' => {
                name = NAMES[self.rng.usize(..NAMES.len())];
                name.to_owned()
            }
            'F' => "[/burn]".to_owned(),
            'M' => name.to_owned(),
            'R' => ["^", "^", "^^", "/"].get(self.rng.usize(..10)).unwrap_or(&"").to_string(),
            'V' => format!("\"v{}\"", self.rng.u16(..)),
            'S' => (0..self.rng.u8(1..=2)).map(|_| self.statement(depth - 1)).collect(),
            other => other.to_string(),
        };
        pattern.chars().map(fill).collect()
    }
}
