//! Notes in the text: what a definition hides, what carets reach, uneven odds and parameters' names.

use rant_syntax::{
    TextRange, TextSize,
    ast::{Argument, AstNode, CallStep, Reach, Varity},
};

use super::wording::{percent, place};
use crate::analysis::{Call, Callee, Def, DefKind, File, Reference, Role, Target, odds};

/// How many of the definitions that an access may reach are named.
const MAX_ALTERNATIVES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Shadowing,
    Descope,
    Odds,
    ParameterName,
}

#[derive(Debug)]
pub struct Hint<'a> {
    pub offset: TextSize,
    pub kind: Kind,
    pub label: Vec<Part<'a>>,
}

#[derive(Debug)]
pub struct Part<'a> {
    pub text: String,
    /// Where a click leads.
    pub link: Option<Def<'a>>,
}

/// The hints of the wanted kinds that lie in `range`, in source order.
pub fn inlay_hints(file: &File, range: TextRange, is_wanted: impl Fn(Kind) -> bool) -> Vec<Hint<'_>> {
    let mut hints = Vec::new();
    if is_wanted(Kind::ParameterName) {
        let calls = calls_around(file, range.start()).chain(file.calls_in(range));
        hints.extend(calls.filter_map(|call| parameter_names(file, call)).flatten());
    }
    if is_wanted(Kind::Shadowing) {
        hints.extend(file.definitions_in(range).filter_map(shadowing));
    }
    if is_wanted(Kind::Descope) {
        hints.extend(file.references_in(range).iter().filter_map(|reference| descope(file, reference)));
    }
    if is_wanted(Kind::Odds) {
        hints.extend(uneven_odds(file, range));
    }
    hints.retain(|hint| range.contains_inclusive(hint.offset));
    hints.sort_by_key(|hint| hint.offset);
    hints
}

fn shadowing(def: Def<'_>) -> Option<Hint<'_>> {
    let (verb, hidden) = match def.replaces.filter(|&replaced| Some(replaced) != def.shadows) {
        Some(replaced) => ("redefines ", replaced),
        None => ("shadows ", def.shadows.filter(|_| def.kind != DefKind::Member)?),
    };
    let label = vec![Part::plain(verb), target(def.file, &def.name, hidden)];
    Some(Hint { offset: def.range.end(), kind: Kind::Shadowing, label })
}

fn descope<'a>(file: &'a File, reference: &Reference) -> Option<Hint<'a>> {
    if reference.reach == Reach::Local {
        return None;
    }
    let mut label = vec![Part::plain("→ "), target(file, &file.text[reference.range], reference.target)];
    // The others of a global or a call are mostly ones that it has replaced or would fall back on.
    let is_open = reference.reach != Reach::Global && reference.role != Role::Call;
    if is_open && matches!(reference.target, Target::Defined(_)) {
        for other in reference.others.iter().take(MAX_ALTERNATIVES - 1).map(|&other| file.def(other)) {
            label.extend([Part::plain(" or "), Part { text: place(file, other), link: Some(other) }]);
        }
        label.extend((reference.others.len() >= MAX_ALTERNATIVES).then(|| Part::plain(" or …")));
    }
    Some(Hint { offset: reference.range.end(), kind: Kind::Descope, label })
}

fn target<'a>(file: &'a File, name: &str, target: Target) -> Part<'a> {
    let link = target.definition().map(|definition| file.def(definition));
    let text = match (target, link) {
        (Target::Early(_), Some(def)) => format!("nothing yet ({})", place(file, def)),
        (_, Some(def)) => format!("{name}, {}", place(file, def)),
        (Target::Library(_), _) => format!("{name}, library"),
        (Target::Host, _) => format!("{name}, host"),
        (Target::Caller, _) => "depends on the caller".to_owned(),
        (Target::Missing, _) => "nothing".to_owned(),
        _ => "known at run time".to_owned(),
    };
    Part { text, link }
}

fn uneven_odds(file: &File, range: TextRange) -> impl Iterator<Item = Hint<'_>> {
    let blocks = odds::blocks_in(&file.text, &file.parse, file.dialect, range);
    let uneven = blocks.into_iter().filter(|block| !block.is_even());
    let choices = uneven.flat_map(|block| block.choices.into_iter().zip(block.odds.unwrap_or_default()));
    choices.filter(move |(choice, _)| range.contains_inclusive(choice.start())).map(|(choice, chance)| Hint {
        offset: choice.start(),
        kind: Kind::Odds,
        label: vec![Part::plain(percent(chance))],
    })
}

/// The calls that start before `offset` and go on past it.
fn calls_around(file: &File, offset: TextSize) -> impl Iterator<Item = &Call> {
    let ancestors = file.parse.root().token_at(offset).map(|(_, ancestors)| ancestors).unwrap_or_default();
    let starts = ancestors.into_iter().filter_map(CallStep::cast).map(|step| step.syntax().trimmed_range().start());
    starts.filter(move |&start| start < offset).filter_map(|start| file.calls_in(TextRange::empty(start)).last())
}

fn parameter_names<'a>(file: &'a File, call: &Call) -> Option<Vec<Hint<'a>>> {
    let callee = file.known(call.callee).callee()?;
    let (_, ancestors) = file.parse.root().token_at(call.range.start())?;
    let step = ancestors.into_iter().rev().find_map(CallStep::cast)?;
    let parameters = callee.parameters().into_iter().enumerate().skip(call.is_piped_into.into());
    let hint = |(argument, (index, (name, varity))): (Argument<'_>, (usize, (&str, Varity)))| {
        let written = argument.syntax().trimmed_range();
        let says_it = file.text[written].trim_start_matches(['<', '^', '/']).trim_end_matches('>') == name;
        let text = format!("{name}{}:", if varity.is_variadic() { varity.suffix() } else { "" });
        let label = vec![Part { text, link: parameter_definition(callee, index) }];
        (!written.is_empty() && !says_it).then(|| Hint { offset: written.start(), kind: Kind::ParameterName, label })
    };
    Some(step.arguments().take_while(|argument| !argument.is_spread()).zip(parameters).filter_map(hint).collect())
}

fn parameter_definition(callee: Callee<'_>, index: usize) -> Option<Def<'_>> {
    match callee {
        Callee::Defined(file, function) => Some(file.own_def(function.parameters.get(index)?.definition)),
        Callee::Library(_) => None,
    }
}

impl Part<'_> {
    fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), link: None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        ide::fixture::Fixture,
        text::{Edit, apply},
    };

    /// The hints stand between `⟨` and `⟩`, and the ranges that they link to are marked. They start at the cursor.
    #[track_caller]
    fn check(source: &str) {
        let plain: String = source.split(['⟨', '⟩']).step_by(2).collect();
        let fixture = Fixture::new(&plain);
        let file = &fixture.file;
        let is_wanted = |kind| kind != Kind::ParameterName || source.contains(":⟩");
        let hints = inlay_hints(file, TextRange::new(fixture.cursor, TextSize::of(&*file.text)), is_wanted);
        let label = |hint: &Hint| hint.label.iter().map(|part| part.text.as_str()).collect::<String>();
        let edits: Vec<_> = hints.iter().map(|hint| Edit::insert(hint.offset, format!("⟨{}⟩", label(hint)))).collect();
        let (shown, wanted) = (apply(&file.text, &edits), source.replace(['«', '»', '‸'], ""));
        assert!(wanted.split("\n--- ").any(|text| text.ends_with(&shown)), "{shown}");
        let links = hints.iter().flat_map(|hint| &hint.label).filter_map(|part| part.link);
        let links = links.map(|def| (def.file.key.clone(), def.range)).collect::<rustc_hash::FxHashSet<_>>();
        fixture.expect_ranges(links);
    }

    #[test]
    fn what_a_definition_hides() {
        check("<$«a» = 1>\n{<$a⟨shadows a, line 1⟩ = 2>}{<$b = 1>}<$b = 2>");
        check("<$«a» = 1>[$f: a⟨shadows a, line 1⟩]{<a>}\n<$a⟨redefines a, line 1⟩ = 2>");
        check("<$len⟨shadows len, library⟩ = 1><$m = (:: len = 1)>");
        check("<$hero⟨shadows hero, host⟩ = 1>\n--- rant-lsp.toml\nhost.globals = ['hero']");
        check("@require \"kit\" <$g⟨shadows g, kit.ranty:2⟩ = 1>\n--- kit.ranty\n\n<$/«g» = 1>");
    }

    #[test]
    fn what_carets_and_slashes_reach() {
        check("<$«a» = 1>\n{<$«a»⟨shadows a, line 1⟩ = 2><^a⟨→ a, line 1⟩>[cat: <^a⟨→ a, line 2⟩>]<a>}");
        check("<$a = 1><^a⟨→ nothing⟩></a⟨→ nothing⟩>[/len⟨→ len, library⟩: x]");
        check("<$/«g» = 1></g⟨→ g, line 1⟩ = 2>");
        check("<$x = 1>[$f]{<^x⟨→ depends on the caller⟩>}[f]");
        check("<$«a» = 1>\n{<$^«a»⟨redefines a, line 1⟩ = 2>|b}{<^a⟨→ a, line 2 or line 1⟩>}");
    }

    #[test]
    fn odds_only_where_they_are_uneven_and_known() {
        check("{⟨25%⟩a|⟨75%⟩{b|c|d}} { ⟨75%⟩a @weight 3 | ⟨25%⟩b }");
        check("--- old.rant\n{a|{b|c|d}} [sel: deck]{a @weight 3|b} {a @weight [len: x]|b}");
    }

    #[test]
    fn names_of_parameters() {
        check("[$f: «a»; «b»?; «c»*]{}[f: ⟨a:⟩1; ⟨b:⟩2; ⟨c*:⟩3; 4]");
        check("[$f: a; «b»]{}[cat |> f: ⟨b:⟩1]{<$a = 1>}[f: *(1; 2); 3][f:]");
        check("<$count = 1>[rep: <count>][rep: ⟨count:⟩2]");
    }

    #[test]
    fn only_those_in_the_range() {
        check("[$f: a; «b»]{}{a @weight 3|[f: 1;‸ ⟨b:⟩2]|⟨20%⟩c}");
    }

    #[test]
    fn old_dialects() {
        check("<$«a» = 1>{<$a⟨shadows a, line 1⟩ = 2><^a⟨→ a, line 1⟩>}\n--- rant-lsp.toml\ndialect = 'alpha10'");
    }
}
