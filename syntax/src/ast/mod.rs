//! Typed views of the tree. Every part is optional, since the text may be half typed.

mod access;
mod block;
mod function;
mod item;

pub use access::*;
pub use function::*;
pub use item::*;

use crate::{Node, SyntaxKind, TextRange};

pub trait AstNode<'a>: Copy + 'a {
    fn cast(node: Node<'a>) -> Option<Self>;

    fn syntax(self) -> Node<'a>;

    fn range(self) -> TextRange {
        self.syntax().range()
    }
}

#[inline]
pub(crate) fn child<'a, T: AstNode<'a>>(parent: Node<'a>) -> Option<T> {
    parent.nodes().find_map(T::cast)
}

#[inline]
fn children<'a, T: AstNode<'a>>(parent: Node<'a>) -> impl DoubleEndedIterator<Item = T> + Clone {
    parent.nodes().filter_map(T::cast)
}

macro_rules! ast_nodes {
    ($($name:ident)*) => {$(
        #[doc = concat!("A [`SyntaxKind::", stringify!($name), "`] node.")]
        #[derive(Clone, Copy, Debug)]
        pub struct $name<'a>(Node<'a>);

        impl<'a> AstNode<'a> for $name<'a> {
            #[inline]
            fn cast(node: Node<'a>) -> Option<Self> {
                (node.kind() == SyntaxKind::$name).then_some(Self(node))
            }

            #[inline]
            fn syntax(self) -> Node<'a> {
                self.0
            }
        }
    )*};
}

ast_nodes! {
    Sequence Operation PrefixOperation Jump Require Group Tuple List Map MapEntry
    Block BlockElement DeferredBlock Metadata AttributeBlock Conditional Branch
    Call CallStep Argument AssignmentPipe Function Parameter
    Accessor Definition Getter Setter AttributeAccess Path Slice DynamicKey
}
