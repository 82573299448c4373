//! A file's outline, and the search for a definition by its name.

use std::{cmp::Reverse, sync::Arc};

use rant_syntax::{TextRange, ast::Reach};

use crate::analysis::{Def, DefKind, File};

/// A client asks again with each letter, so a longer list would only cost time.
const MAX_MATCHES: usize = 500;

#[derive(Clone, Copy)]
pub struct Symbol<'a> {
    pub def: Def<'a>,
    /// Holds the name.
    pub extent: TextRange,
    /// The place in the outline of the definition that it stands in.
    pub parent: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Module,
    Function,
    Key,
    Constant,
    Variable,
}

/// A symbol, with the name of what it stands in.
pub type Match<'a> = (Symbol<'a>, Option<&'a str>);

/// Every definition but the parameters, each after its parent.
pub fn outline(file: &File) -> Vec<Symbol<'_>> {
    let definitions = file.analysis.definitions.ids().map(|id| file.own_def(id));
    let listed = definitions.filter(|def| !matches!(def.kind, DefKind::Parameter | DefKind::Edit));
    let mut symbols: Vec<_> =
        listed.map(|def| Symbol { def, extent: def.extent.cover(def.range), parent: None }).collect();
    symbols.sort_by_key(|symbol| (symbol.extent.start(), Reverse(symbol.extent.end())));
    for index in 1..symbols.len() {
        let mut around = std::iter::successors(Some(index - 1), |&outer| symbols[outer].parent);
        symbols[index].parent = around.find(|&outer| symbols[outer].extent.contains_range(symbols[index].extent));
    }
    symbols
}

pub fn flat_outline(file: &File) -> Vec<Match<'_>> {
    let symbols = outline(file);
    let container = |symbol: &Symbol| symbol.parent.map(|parent| symbols[parent].name());
    symbols.iter().map(|&symbol| (symbol, symbol.written_owner().or_else(|| container(&symbol)))).collect()
}

/// The symbols whose names hold the letters of `query` in order, the closest first. A function's locals are left out.
pub fn search<'a>(files: &'a [Arc<File>], query: &str) -> Vec<Match<'a>> {
    let query = query.trim().to_lowercase();
    let is_listed = |def: Def| def.function.is_none() || def.reach == Reach::Global || def.kind == DefKind::Function;
    let symbols = files.iter().flat_map(|file| flat_outline(file)).filter(|(symbol, _)| is_listed(symbol.def));
    let mut found: Vec<_> = symbols.filter_map(|found| Some((distance(found.0.name(), &query)?, found))).collect();
    found.sort_by_key(|(distance, _)| *distance);
    found.into_iter().take(MAX_MATCHES).map(|(_, found)| found).collect()
}

fn distance(name: &str, query: &str) -> Option<u8> {
    let name = name.to_lowercase();
    let mut letters = name.chars();
    let is_scattered = query.chars().all(|wanted| letters.any(|letter| letter == wanted));
    let closeness = [name == query, name.starts_with(query), name.contains(query), is_scattered];
    (0..).zip(closeness).find_map(|(distance, holds)| holds.then_some(distance))
}

impl<'a> Symbol<'a> {
    /// Never blank, which clients refuse.
    pub fn name(&self) -> &'a str {
        let name = &*self.def.get().name;
        if name.trim().is_empty() { &self.def.file.text[self.extent] } else { name }
    }

    pub fn kind(&self) -> Kind {
        match self.def.kind {
            DefKind::Module => Kind::Module,
            DefKind::Function => Kind::Function,
            _ if self.def.known().callee().is_some() => Kind::Function,
            DefKind::Member => Kind::Key,
            _ if self.def.is_constant => Kind::Constant,
            _ => Kind::Variable,
        }
    }

    /// A function's parameters.
    pub fn detail(&self) -> Option<String> {
        let parameters = self.def.known().callee()?.parameters();
        let written: Vec<_> = parameters.iter().map(|(name, varity)| format!("{name}{}", varity.suffix())).collect();
        (!written.is_empty()).then(|| written.join("; "))
    }

    /// `module/a` for the `b` of `<module/a/b = 1>`.
    fn written_owner(&self) -> Option<&'a str> {
        let before = &self.def.file.text[TextRange::new(self.extent.start(), self.def.range.start())];
        let path = before.strip_suffix('/').filter(|_| self.def.kind == DefKind::Member)?;
        path.rsplit(['[', '$', '%', '>', ' ']).next().filter(|owner| !owner.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::Fixture;

    fn lines(found: &[Match]) -> String {
        let line = |(symbol, container): &Match| {
            let container = container.map(|container| format!(" in {container}")).unwrap_or_default();
            let detail = symbol.detail().map(|detail| format!(": {detail}")).unwrap_or_default();
            format!("{:?} {}{detail}{container}\n", symbol.kind(), symbol.name())
        };
        found.iter().map(line).collect()
    }

    #[test]
    fn definitions_nest_as_they_are_written() {
        let fixture = Fixture::new(
            "@require \"lib/kit\"\n<%m = (:: size = (:: \"in cm\" = 1; \"\" = 2))>\n<m/size/feet = 3>\n\
             [$m/greet: who; rest*]{<$mood = calm>[$inner]{}}\n<$go = [?: far?]{}; $last = {a|",
        );
        expect![[r#"
            Module kit
            Constant m
            Key size in m
            Key in cm in size
            Key "" = 2 in size
            Key feet in m/size
            Function greet: who; rest* in m
            Variable mood in greet
            Function inner in greet
            Function go: far?
            Variable last
        "#]]
        .assert_eq(&lines(&flat_outline(&fixture.file)));
    }

    #[test]
    fn a_search_puts_the_closest_first_and_leaves_out_locals() {
        let fixture = Fixture::new(
            "<$no-game = 1><$surname = 2>[$f: name]{<$name = 3>}\n--- kit.rant\n<$names = 4><$Name = 5><$other = 6>",
        );
        expect![[r#"
            Variable Name
            Variable names
            Variable surname
            Variable no-game
        "#]]
        .assert_eq(&lines(&search(&fixture.workspace.files(), "name")));
    }
}
