//! The parameters of the function that is being called.

use rant_syntax::TextSize;

use super::{
    call_site::CallSite,
    describe,
    markup::Markup,
    signature::{Signature, parameter_documentation},
};
use crate::analysis::File;

#[derive(Debug)]
pub struct Help {
    pub signature: Signature,
    pub documentation: Markup,
    /// One for each parameter.
    pub parameter_documentation: Vec<Markup>,
    pub active: Option<usize>,
}

pub fn signature_help(file: &File, offset: TextSize) -> Option<Help> {
    let CallSite { call, callee, parameter } = CallSite::at(file, offset)?;
    let signature = Signature::new(call.name.map_or("?", |name| &file.text[name]), callee);
    let definition = call.name.and_then(|name| file.reference_at(name.start())?.definition());
    let documentation = match definition {
        Some(definition) => describe::documentation(file.def(definition), file.known(call.callee)),
        None => describe::callee_documentation(callee),
    };
    let parameter_documentation =
        (0..signature.parameters.len()).map(|index| parameter_documentation(callee, index)).collect();
    Some(Help { signature, documentation, parameter_documentation, active: parameter })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    /// The label, with the active parameter marked.
    fn help(call: &str) -> String {
        let fixture = Fixture::new(&format!("[$f: a; b ? 2; c*]{{}}[$g: é]{{}}\n{call}"));
        let Some(Help { signature, active, .. }) = signature_help(&fixture.file, fixture.cursor) else {
            return String::new();
        };
        let (mut label, active) = (signature.label, active.map(|active| signature.parameters[active].clone()));
        active.inspect(|active| label.replace_range(active.clone(), &format!("«{}»", &label[active.clone()])));
        label
    }

    #[track_caller]
    fn check(calls: &[&str], expected: &str) {
        calls.iter().for_each(|call| assert_eq!(help(call), expected, "{call}"));
    }

    #[test]
    fn follows_the_arguments() {
        check(&["[f‸]", "[f:‸]", "[f: 1‸; 2]", "[f: (1; ‸2)]", "[f: \"a;‸\"]", "[f: [g: 1]‸]"], "[f: «a»; b ? 2; c*]");
        check(&["[f: 1;‸]", "[f: [g: 1]; {x|‸y}]"], "[f: a; «b ? 2»; c*]");
        check(&["[f: 1; 2; ‸]", "[f: 1; 2; 3; 4; 5‸]", "[f: 1; 2; *<l>; ‸]"], "[f: a; b ? 2; «c*»]");
        check(&["[f: 1; [g: ‸]]"], "[g: «é»]");
    }

    #[test]
    fn marks_none_where_it_cannot_know_or_none_is_left() {
        check(&["[f: *<l>; ‸]"], "[f: a; b ? 2; c*]");
        check(&["[g: 1; ‸]"], "[g: é]");
    }

    #[test]
    fn counts_a_piped_value() {
        check(&["[g: 1 |> f: ‸]", "[g: 1 |> f: []; ‸]", "[g: 1 |> f: ‸"], "[f: a; «b ? 2»; c*]");
        check(&["[g: 1 |> f: ‸; []]"], "[f: «a»; b ? 2; c*]");
        check(&["[g: 1‸ |> f]"], "[g: «é»]");
    }

    #[test]
    fn unfinished_calls() {
        check(&["[f: ‸", "{[f: ‸}", "[f: ‸\nMore <text>.", "[g: [f: ‸"], "[f: «a»; b ? 2; c*]");
        check(&["[f: 1; ‸", "[f: [g: 1]; ‸", "[f: 1;\n  ‸"], "[f: a; «b ? 2»; c*]");
    }

    #[test]
    fn nothing_outside_a_known_call() {
        check(&["so: ‸", "[f: 1]‸", "‸[f]", "[h: ‸]", "[f: [?]{a; ‸}]", "[g: 1 > $v‸]", "[g: 1 |> ‸]"], "");
    }

    #[test]
    fn the_library_modules_and_old_dialects() {
        check(&["[mksel: match; ‸]"], "[mksel: mode; «value?»]");
        check(&["[mksel: ‸\n--- rant-lsp.toml\ndialect = 'alpha22'"], "[mksel: «mode»]");
        let fixture =
            Fixture::new("@require \"k\"[k/hi: ‸\n--- k.ranty\n<%m = (::)>\n# Greets.\n[$m/hi:\n# Whom.\nwho]{}<m>");
        let help = signature_help(&fixture.file, fixture.cursor).unwrap();
        let texts = [&help.signature.label, &help.documentation.plain, &help.parameter_documentation[0].plain];
        assert_eq!(texts, ["[hi: who]", "Greets.", "Whom."]);
    }
}
