//! Nests of scopes in which each definition has a value of its own, every part runs, and each read prints what it finds.

use fastrand::Rng;
use rant_syntax::Dialect;

const NAMES: [&str; 3] = ["a", "b", "c"];

#[derive(Default)]
pub struct Nest {
    pub source: String,
    /// For each value `vN`, the offset of the name that is defined as it or set to it.
    pub values: Vec<usize>,
    /// For each read, printed as `(N=…)`, the offset of its name.
    pub reads: Vec<usize>,
}

pub fn nest(rng: &mut Rng, dialect: Dialect) -> Nest {
    let mut writer = Writer { rng, dialect, nest: Nest::default(), helpers: 0 };
    for name in NAMES {
        if writer.rng.u8(..4) > 0 {
            writer.definition("$", name);
        }
    }
    writer.sequence(4);
    writer.nest
}

struct Writer<'a> {
    rng: &'a mut Rng,
    dialect: Dialect,
    nest: Nest,
    helpers: usize,
}

impl Writer<'_> {
    fn put(&mut self, text: &str) {
        self.nest.source.push_str(text);
    }

    fn name(&mut self) -> &'static str {
        NAMES[self.rng.usize(..NAMES.len())]
    }

    fn reach(&mut self, plain: usize) -> &'static str {
        ["^", "^", "^^", "^^^", "/"].get(self.rng.usize(..5 + plain)).unwrap_or(&"")
    }

    /// Writes a name, and returns the value to give it.
    fn valued(&mut self, name: &str) -> String {
        self.nest.values.push(self.nest.source.len());
        self.put(name);
        format!("\"v{}\"", self.nest.values.len() - 1)
    }

    fn definition(&mut self, marks: &str, name: &str) {
        self.put(&format!("<{marks}"));
        let value = self.valued(name);
        self.put(&format!(" = {value}>"));
    }

    fn read(&mut self, open: &str, close: &str) {
        let (reach, name) = (self.reach(4), self.name());
        self.put(&format!("\"({}=\"{open}{reach}", self.nest.reads.len()));
        self.nest.reads.push(self.nest.source.len());
        self.put(&format!("{name}{close}\")\""));
    }

    fn sequence(&mut self, depth: u32) {
        for _ in 0..self.rng.usize(1..=3) {
            match self.rng.u8(..if depth == 0 { 6 } else { 13 }) {
                0..=2 => self.read("<", " ? \"none\">"),
                3..=5 => self.statement(),
                _ => self.construct(depth - 1),
            }
        }
    }

    fn statement(&mut self) {
        let (reach, name) = (self.reach(12), self.name());
        match self.rng.u8(..16) {
            0 => self.definition(reach, name),
            1 => self.definition(&format!("%{reach}"), name),
            2 => {
                self.put(&format!("[to-string: \"v{}\" > ${reach}", self.nest.values.len()));
                self.valued(name);
                self.put("]");
            }
            3 | 4 => {
                self.put(&format!("[${reach}"));
                let value = self.valued(name);
                self.put(&format!("]{{{value}}}"));
                if self.rng.bool() {
                    self.read("[", "]");
                }
            }
            5 => self.read("<", ">"),
            _ => self.definition(&format!("${reach}"), name),
        }
    }

    /// Writes the parts with a sequence between each two. `#` stands for a name that is used nowhere else.
    fn around(&mut self, parts: &[&str], depth: u32) {
        self.helpers += 1;
        let helper = format!("own-{}", self.helpers);
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                self.sequence(depth);
            }
            self.put(&part.replace('#', &helper));
        }
    }

    fn construct(&mut self, depth: u32) {
        let is_ranty = self.dialect == Dialect::Ranty;
        let parts: &[&str] = match self.rng.u8(..26) {
            0 => &["@{", "}"],
            1 => &["[rep: 1]{", "}"],
            2 => &["@if @true: {", "}"],
            3 => &["[cat: ", "]"],
            4 => &["[cat: ", "; ", "]"],
            5 => &["<$# = ", "><#>"],
            6 => &["<$#><# = ", "><#>"],
            7 => &["</# ? ", ">"],
            8 => &["[join: (: ", "; ", "); \"\"]"],
            9 => &["[join: (", "; \"\"); \"\"]"],
            10 => &["<((:: key = ", "))/key>"],
            11 => &["(", ")"],
            12 => &["[$#]{", "}[#]"],
            13 => &["[$#]{", "}{", "[#]}"],
            14 => &["[([?]{", "})]"],
            15 => &["[$#: given ? ", "]{<given>}[#]"],
            16 => &["[cat: \"\" |> cat: ", "]"],
            17 if is_ranty => &["<$# ?= ", "><#>"],
            18 if is_ranty => &["<$# ?= ", ">{", "<#>}"],
            19 | 20 => return self.with_parameter(depth),
            21 => &["[$#]{@return ", "}[#]"],
            _ => &["{", "}"],
        };
        self.around(parts, depth);
    }

    fn with_parameter(&mut self, depth: u32) {
        let (name, function) = (self.name(), format!("with-{}", self.nest.source.len()));
        self.put(&format!("[${function}: "));
        let value = self.valued(name);
        self.around(&["]{", &format!("}}[{function}: {value}]")], depth);
    }
}
