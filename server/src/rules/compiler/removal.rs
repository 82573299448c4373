//! Removing an unused definition, where that cannot change the output.

use rant_syntax::{
    Element, Node, SyntaxKind as K, TextRange, TextSize, Token,
    ast::{self, AstNode, Reach},
};

use crate::{
    analysis::File,
    rules::Fix,
    text::{Edit, apply},
};

pub(super) fn fix(file: &File, name: TextRange) -> Option<Fix> {
    let root = file.parse.root();
    let (token, ancestors) = root.token_at(name.start()).filter(|_| !file.parse.is_malformed())?;
    let removed = removable(&ancestors)?.trimmed_range();
    let outside = || tokens(root).filter(|token| !removed.contains(token.range().start()));
    // A write needs the definition as much as a read does.
    if file.analysis.has_unseen_names || outside().any(|other| other.kind() == K::Name && other.text() == token.text())
    {
        return None;
    }
    let is_verbatim = file.text.contains("verbatim");
    let keeps_the_rest = |edit: &Edit| {
        let edited = rant_syntax::parse(&apply(&file.text, std::slice::from_ref(edit)), file.dialect);
        tokens(edited.root()).filter_map(|token| effect(token, is_verbatim)).collect::<Vec<_>>()
            == outside().filter_map(|token| effect(token, is_verbatim)).collect::<Vec<_>>()
    };
    let edit = with_white_space(file, removed).map(Edit::delete).find(keeps_the_rest)?;
    Some(Fix { title: format!("Remove `{}`", token.text()), file: None, edits: vec![edit], is_safe: false })
}

/// The statement whose only effect is to define the name. `ancestors` lead to that name.
fn removable<'a>(ancestors: &[Node<'a>]) -> Option<Node<'a>> {
    let (path, outer) = ancestors.split_last()?;
    ast::Path::cast(*path).filter(|path| path.reach() == Reach::Local)?.sole_name()?;
    let (holder, statement) = match *outer {
        [.., holder, _, function] if function.kind() == K::Function => (holder, function),
        [.., holder, _, accessor, definition] if accessor.nodes().count() == 1 => {
            let definition = ast::Definition::cast(definition)?;
            let is_idle = definition.is_lazy() || definition.value().is_none_or(|value| is_plain(value.syntax()));
            is_idle.then_some((holder, accessor))?
        }
        _ => return None,
    };
    matches!(holder.kind(), K::Root | K::Body | K::BlockElement).then_some(statement)
}

/// Whether computing the value cannot fail, write, or draw a random number.
fn is_plain(node: Node<'_>) -> bool {
    match node.kind() {
        K::Function => ast::Function::cast(node).is_some_and(|function| function.path().is_none()),
        K::Sequence | K::NegativeNumber | K::Group | K::Tuple | K::List | K::Map | K::MapEntry => {
            node.nodes().all(is_plain)
        }
        _ => false,
    }
}

/// What might be deleted, the tidiest first.
fn with_white_space(file: &File, range: TextRange) -> impl Iterator<Item = TextRange> {
    let lines = file.lines().line_range(range.start()).cover(file.lines().line_range(range.end()));
    let after = &file.text[range.end().into()..];
    let spaces = TextRange::at(range.end(), TextSize::of(after) - TextSize::of(after.trim_start_matches(' ')));
    let is_alone = file.text[lines].trim().len() == usize::from(range.len());
    is_alone.then_some(lines).into_iter().chain([range.cover(spaces), range])
}

fn tokens(node: Node<'_>) -> impl Iterator<Item = Token<'_>> {
    node.descendants().filter_map(Element::into_token)
}

/// `None` for a token that has no bearing on the output. After `[ws-fmt: verbatim]`, white space prints as written.
fn effect(token: Token<'_>, is_verbatim: bool) -> Option<(K, &str)> {
    match token.kind() {
        K::Whitespace | K::Space if is_verbatim => Some((token.kind(), token.text())),
        K::Gap | K::Comment | K::Whitespace => None,
        K::Space | K::MovedSpace => Some((K::Space, " ")),
        kind => Some((kind, token.text())),
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::{compiler::rule, fixture::check};

    #[test]
    fn removes_the_definition_with_its_line_or_space() {
        let (variable, function) = (rule("R1000").unwrap(), rule("R1003").unwrap());
        check(variable, "{\r\n  <$«a» = (: 1; x)>\r\n  b\r\n}").fixed("Remove `a`", "{\r\n  b\r\n}").prints("b");
        check(variable, "one <$«a» = 1> two").prints("one two").fixed("Remove", "one two").prints("one two");
        check(function, "[$«f»: p] {\n  <p>\n}\nb").fixed("Remove `f`", "b");
    }

    #[test]
    fn keeps_what_has_a_bearing_on_the_output() {
        let sources = [
            "<$«a» = {x|y}>{b|c}",
            "<$«a» = [rand: 1; 9]>",
            "<$«a» = 1><a = 2>",
            "<$«a» = 1; $b = 2><b>",
            "1<$«a» = 1>2",
            "[ws-fmt: verbatim]b  \n <$«a» = 1>\n  c",
            "{<$^«a» = 1>}",
        ];
        for marked in sources {
            check(rule("R1000").unwrap(), marked).offers(&[]);
        }
    }
}
