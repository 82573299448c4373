//! Every place where a name is defined, read or written.

use std::sync::Arc;

use rant_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::project::{Project, Subject, Use, identity};
use crate::analysis::{File, Role, Target};

pub struct Occurrence<'a> {
    pub file: &'a File,
    pub range: TextRange,
    pub access: Access,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Definition,
    Write,
    Read,
}

/// The occurrences in `files` of the name at `offset`, and its definitions wherever they are. In source order.
pub fn references<'a>(files: &'a [Arc<File>], file: &'a File, offset: TextSize) -> Vec<Occurrence<'a>> {
    let project = Project::new(files);
    let Some(subject) = Subject::at(&project, file, offset) else { return Vec::new() };
    let defined = subject.definitions.iter().map(|def| Occurrence {
        file: def.file,
        range: def.range,
        access: Access::Definition,
    });
    let mut found: Vec<_> = defined.chain(uses(&project, file, &subject).iter().map(occurrence)).collect();
    found.sort_by_key(|found| (&found.file.key, found.range.start(), found.access));
    found.dedup_by_key(|found| (&found.file.key, found.range));
    found
}

/// The occurrences in the file itself.
pub fn highlights(file: &Arc<File>, offset: TextSize) -> Vec<Occurrence<'_>> {
    let mut found = references(std::slice::from_ref(file), file, offset);
    found.retain(|found| found.file.key == file.key);
    found
}

fn uses<'a>(project: &Project<'a>, file: &File, subject: &Subject<'a>) -> Vec<Use<'a>> {
    let definitions: FxHashSet<_> = subject.definitions.iter().copied().map(identity).collect();
    let mut uses = project.uses(&subject.name);
    uses.retain(|found| match subject.reference {
        Some(asked) if matches!(asked.target, Target::Library(_)) => {
            matches!(found.reference.target, Target::Library(_))
        }
        // A key that nothing defines is the same only in the same map.
        Some(asked) if definitions.is_empty() && subject.name.is_key => {
            let is_same_map = found.reference.owner == asked.owner && asked.target == Target::Missing;
            found.file.key == file.key && (is_same_map || found.reference.range == asked.range)
        }
        Some(_) if definitions.is_empty() => {
            found.reached.is_empty() && !matches!(found.reference.target, Target::Library(_))
        }
        _ => found.reached.iter().any(|&def| definitions.contains(&identity(def))),
    });
    uses
}

fn occurrence<'a>(found: &Use<'a>) -> Occurrence<'a> {
    let access = match found.reference.role {
        Role::Read | Role::Call => Access::Read,
        Role::Write | Role::Update => Access::Write,
    };
    Occurrence { file: found.file, range: found.reference.range, access }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[track_caller]
    fn check(source: &str) {
        let fixture = Fixture::new(source);
        let files = fixture.workspace.files();
        let found = references(&files, &fixture.file, fixture.cursor);
        fixture.expect_ranges(found.iter().map(|found| (found.file.key.clone(), found.range)));
    }

    #[test]
    fn namesakes_are_told_apart() {
        check("<$«‸a» = 1>{<$a = <«a»>><a><^«a»>}<«a» += 1> a <$m = (:: a = 1)><m/a>");
        check("[$f: «who»]{<«w‸ho»>}[$g: who]{<who>}");
        check("<$m = (:: «\"key\"» = 1)><$n = (:: key = 2)><m/«k‸ey»><n/key>");
    }

    #[test]
    fn a_member_is_found_in_every_file() {
        check(
            "@require \"kit\" [kit/«h‸i»]\n--- kit.ranty\n<%m = (::)>[$m/«hi»]{Hi}[$m/twice]{[m/«hi»]}<m>\n\
             --- other.ranty\n@require k: \"kit\" <k/«hi»> [$hi]{}[hi]",
        );
    }

    #[test]
    fn a_modules_name_belongs_to_one_file() {
        check("@require \"«kit»\" <«k‸it»/a>\n--- kit.ranty\n(:: a = 1)\n--- other.ranty\n@require \"kit\" <kit>");
    }

    #[test]
    fn a_module_uses_what_the_file_that_requires_it_defines() {
        check("<$«w‸ho» = Ada>@require \"kit\"\n--- kit.ranty\n<«who»>\n--- other.ranty\n<who>");
        check("@require \"kit\" <$«w‸ho» = Ada>\n--- kit.ranty\n<who>");
        check("@require \"kit\" <$«x‸» = 1>[kit/f]\n--- kit.ranty\n(:: f = [?: x?]{<«x» ? 0>})");
        check("@require \"kit\" <$«x‸» = 1>[kit/f: 2]\n--- kit.ranty\n(:: f = [?: x?]{<x ? 0>})");
    }

    #[test]
    fn the_library_and_the_host_are_shared_by_all_files() {
        check("[«l‸en»: a]{[$len]{}[len]}\n--- other.rant\n[«len»: b]");
        check("<«h‸p»>\n--- rant-lsp.toml\nhost.globals = ['hp']\n--- other.ranty\n</«hp»>{<$hp = 1><hp>}");
        check(
            "<«hp»>\n--- rant-lsp.toml\nhost.prelude = 'host.ranty'\n--- host.ranty\n<$/«h‸p» = 9>\n\
             --- other.ranty\n<«hp» -= 1>",
        );
    }

    #[test]
    fn half_typed_code_and_old_dialects() {
        check("<$«‸name» = Ada>{<«name»>|[upper: <«name»");
        check("<$m = @(«key» = 1)><m/«k‸ey»>\n--- rant-lsp.toml\ndialect = 'alpha10'");
    }

    #[test]
    fn highlights_tell_reads_from_writes() {
        let fixture = Fixture::new("<$‸a = 1><a><a = 2><a += 3>[cat: 4 > a][a]");
        let accesses: Vec<_> = highlights(&fixture.file, fixture.cursor).iter().map(|found| found.access).collect();
        use Access::*;
        assert_eq!(accesses, [Definition, Read, Write, Write, Write, Read]);
    }

    #[test]
    fn highlights_stay_in_the_file() {
        let fixture = Fixture::new("@require \"kit\" <kit/«‸a»><kit/«a»>\n--- kit.ranty\n(:: a = 1)");
        let found = highlights(&fixture.file, fixture.cursor);
        fixture.expect_ranges(found.iter().map(|found| (found.file.key.clone(), found.range)));
    }
}
