//! Where the name under the cursor is defined.

use rant_syntax::{TextRange, TextSize};

use crate::analysis::{Def, File, FileKey, Require};

pub struct Jump {
    /// The name or path under the cursor.
    pub origin: TextRange,
    /// The likeliest first.
    pub destinations: Vec<Destination>,
}

pub struct Destination {
    pub key: FileKey,
    pub name: TextRange,
    /// The whole definition, which holds `name`.
    pub extent: TextRange,
}

pub fn definition(file: &File, offset: TextSize) -> Option<Jump> {
    if let Some(reference) = file.reference_at(offset) {
        return jump(reference.range, reference.reached().map(|reached| file.def(reached).into()));
    }
    if let Some(require) = require_at(file, offset) {
        return jump(require.range, require.module.key().map(start_of));
    }
    let def = file.definition_at(offset)?;
    jump(def.range, [def.into()])
}

fn jump(origin: TextRange, destinations: impl IntoIterator<Item = Destination>) -> Option<Jump> {
    let destinations: Vec<_> = destinations.into_iter().collect();
    (!destinations.is_empty()).then_some(Jump { origin, destinations })
}

fn require_at(file: &File, offset: TextSize) -> Option<&Require> {
    file.analysis.requires.iter().find(|require| require.range.contains_inclusive(offset))
}

fn start_of(key: &FileKey) -> Destination {
    Destination { key: key.clone(), name: TextRange::default(), extent: TextRange::default() }
}

impl From<Def<'_>> for Destination {
    fn from(def: Def<'_>) -> Self {
        Self { key: def.file.key.clone(), name: def.range, extent: def.extent.cover(def.range) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[track_caller]
    fn check(source: &str) {
        let fixture = Fixture::new(source);
        let found = definition(&fixture.file, fixture.cursor).into_iter().flat_map(|jump| jump.destinations);
        fixture.expect_ranges(found.map(|destination| (destination.key, destination.name)));
    }

    #[test]
    fn a_use_leads_to_the_definition_that_the_engine_finds() {
        check("<$a = 1>{<$«a» = 2><‸a>}");
        check("<$«a» = 1>{<$a = 2><^a‸>}");
        check("[$f: «who»]{<w‸ho>}");
        check("[$«greet»]{Hi}{<$greet = 1>[gr‸eet]}");
        check("<$«a» = 1><$m = (:: <‸a>)>");
    }

    #[test]
    fn a_definition_leads_to_itself() {
        check("<$a = 1><$«‸a» = 2>");
    }

    #[test]
    fn an_unresolved_name_leads_nowhere() {
        check("{<$a = 1>}<‸a>");
        check("[l‸en: a]");
        check("<$a = 1> ‸a");
    }

    #[test]
    fn a_modules_name_leads_to_its_binding_and_its_path_to_its_file() {
        check("@require \"«kit»\" <k‸it>\n--- kit.ranty\n(::)");
        check("@require «tools»: \"kit\" <to‸ols>\n--- kit.ranty\n(::)");
        check("@require \"k‸it\"\n--- kit.ranty\n«»(::)");
        check("[require: k‸it]\n--- kit.ranty\n«»(::)");
    }

    #[test]
    fn a_member_leads_into_its_module() {
        check("@require \"kit\" [kit/gr‸eet]\n--- kit.ranty\n<%module = (::)>[$module/«greet»]{Hi}<module>");
    }

    #[test]
    fn half_typed_code_still_leads_somewhere() {
        check("<$«name» = Ada>{Hi, <na‸me");
    }
}
