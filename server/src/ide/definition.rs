//! Where the name under the cursor is defined.

use std::{collections::BTreeMap, sync::Arc};

use rant_syntax::{TextRange, TextSize};

use super::project::Project;
use crate::{
    analysis::{Def, File, FileKey, Reference, Require, Target},
    workspace::Workspace,
};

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

pub fn definition(workspace: &Workspace, file: &Arc<File>, offset: TextSize) -> Option<Jump> {
    if let Some(reference) = file.reference_at(offset) {
        return jump(reference.range, reached(workspace, file, reference));
    }
    if let Some(require) = require_at(file, offset) {
        return jump(require.range, require.module.key().map(start_of));
    }
    let def = file.definition_at(offset)?;
    jump(def.range, [def.into()])
}

fn reached(workspace: &Workspace, file: &Arc<File>, reference: &Reference) -> Vec<Destination> {
    let is_open = matches!(reference.target, Target::Missing | Target::Unknown | Target::Caller);
    let dependents = if is_open { workspace.dependents(&file.key) } else { Vec::new() };
    if dependents.is_empty() {
        return reference.reached().map(|reached| file.def(reached).into()).collect();
    }
    let dependents = dependents.iter().filter_map(|dependent| workspace.file(&dependent.key).ok());
    let parts = dependents.flat_map(|dependent| [dependent.analysis.imports.clone(), vec![dependent]].concat());
    let files: BTreeMap<_, _> = parts.chain([file.clone()]).map(|file| (file.key.clone(), file)).collect();
    let files: Vec<_> = files.into_values().collect();
    Project::new(&files).resolve(file, reference).reached.into_iter().map(Destination::from).collect()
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
        let found = definition(&fixture.workspace, &fixture.file, fixture.cursor)
            .into_iter()
            .flat_map(|jump| jump.destinations);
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
    fn a_modules_free_name_leads_to_the_files_that_require_it() {
        check("<$«who» = Ada>@require \"kit\" {<$who = Bo>[kit/hi]}\n--- kit.ranty\n(:: hi = [?]{<w‸ho>})");
        check("<$«x» = 1>@require \"kit\" [kit/f]{<$x = 2>}\n--- kit.ranty\n(:: f = [?]{<^‸x>})");
        check("@require \"aa\" @require \"bb\"\n--- aa.ranty\n<$/«g» = 1>\n--- bb.ranty\n<‸g>\n--- cc.ranty\n<$/g>");
        check("@require \"kit\" <kit/«mood» = 1>\n--- kit.ranty\n<%m = (::)>[$m/f]{<m/m‸ood>}<m>");
    }

    #[test]
    fn a_hosts_name_leads_to_the_prelude() {
        check("<pl‸ayer>\n--- rant-lsp.toml\nhost.prelude = 'host.ranty'\n--- host.ranty\n<$/«player» = Ada>");
    }

    #[test]
    fn half_typed_code_still_leads_somewhere() {
        check("<$«name» = Ada>{Hi, <na‸me");
    }
}
