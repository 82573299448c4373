//! The functions that can be previewed by themselves.

use rant_syntax::{
    TextRange,
    ast::{AstNode, Function, Varity},
};

use crate::analysis::File;

pub struct Callable<'a> {
    /// As it is called, such as `module/greet`.
    pub name: &'a str,
    pub range: TextRange,
}

/// The named functions without required parameters that touch `range`, outer ones first.
pub fn callable_functions(file: &File, range: TextRange) -> impl Iterator<Item = Callable<'_>> {
    let functions = file.parse.root().descendants_in(range).filter_map(|element| Function::cast(element.into_node()?));
    functions.filter(|&function| needs_no_arguments(function) && function.body().is_some()).filter_map(|function| {
        let name = &file.text[function.path()?.syntax().trimmed_range()];
        (!name.is_empty()).then(|| Callable { name, range: function.syntax().trimmed_range() })
    })
}

pub fn needs_no_arguments(function: Function<'_>) -> bool {
    function.parameters().all(|parameter| matches!(parameter.varity(), Varity::Optional | Varity::Star))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[test]
    fn only_named_functions_that_need_nothing() {
        let fixture = Fixture::new(
            "<$m = (::)> «[$m/a] {«[%b: x?; y*] {}»}» [$c: x] {} [$d: x+] {} <$e = [?] {}> «[$f: x ? 1] {}» [$] {}",
        );
        let found: Vec<_> = callable_functions(&fixture.file, fixture.file.parse.root().range()).collect();
        fixture.expect_ranges(found.iter().map(|function| (fixture.file.key.clone(), function.range)));
        assert_eq!(Vec::from_iter(found.iter().map(|function| function.name)), ["m/a", "b", "f"]);
    }
}
