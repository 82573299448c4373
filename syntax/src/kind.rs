macro_rules! syntax_kinds {
    ($($(#[$doc:meta])* $kind:ident,)*) => {
        /// What a token or a node is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u8)]
        pub enum SyntaxKind {
            $($(#[$doc])* $kind,)*
        }

        const ALL: &[SyntaxKind] = &[$(SyntaxKind::$kind,)*];
    };
}

syntax_kinds! {
    /// White space that the engine's lexer drops: around line breaks and comments, and at the start of the file.
    Gap,
    Comment,
    /// White space that the engine sees and does not print.
    Whitespace,
    /// White space that prints as one space.
    Space,
    /// Has no width: an earlier [`Self::Whitespace`] prints here, after the items that it was held back past.
    MovedSpace,

    /// A word or a mark that prints as it stands.
    Text,
    /// A variable, function, parameter or key.
    Name,
    Escape,
    String,
    UnclosedQuote,
    Integer,
    Float,
    /// The empty value, `<>`.
    Nothing,
    PipeValue,
    Hint,
    Sink,
    /// A `-` that is neither an operator nor a sign, and prints nothing.
    Dash,

    LBrace,
    RBrace,
    LBracket,
    RBracket,
    LParen,
    RParen,
    LAngle,
    RAngle,
    Bar,
    Pipe,
    Colon,
    DoubleColon,
    Semicolon,
    DoubleDot,
    Question,
    At,
    Dollar,
    Percent,
    Slash,
    Caret,
    Star,
    DoubleStar,
    /// `*label*`
    SpreadLabel,
    Plus,
    Minus,
    Ampersand,
    Equals,
    LazyEquals,
    /// `+=` and the like.
    CompoundEquals,
    /// `^=`, which the engines know as a token and accept nowhere.
    CaretEquals,
    /// The old dialects' `!` before an anonymous value.
    Bang,
    /// The old dialects' `<>` or `*` before a block.
    Defer,

    RequireKw,
    ReturnKw,
    BreakKw,
    ContinueKw,
    WeightKw,
    OnKw,
    IfKw,
    ElseIfKw,
    ElseKw,
    /// `@rep`, `@sep`, `@sel` or `@mut`.
    AttributeKw,
    /// `@step` or `@total`.
    CounterKw,
    LazyKw,
    TrueKw,
    FalseKw,
    TextKw,
    EditKw,
    NegKw,
    NotKw,
    /// `@eq` or `@neq`.
    EqualityKw,
    /// `@gt`, `@ge`, `@lt` or `@le`.
    OrderKw,
    UnknownKw,
    /// Never in a tree.
    Eof,

    Root,
    /// Items that run one after the other.
    Sequence,
    /// Sequences joined by operators of one precedence, applied from the left.
    Operation,
    PrefixOperation,
    NegativeNumber,
    Block,
    BlockElement,
    /// In the old dialects, a block as a value.
    DeferredBlock,
    EditClause,
    /// `@weight` or `@on`, with the rest of its element.
    Metadata,
    /// `@return`, `@break` or `@continue`, with the rest of its sequence.
    Jump,
    /// `@rep 3: {…}`
    AttributeBlock,
    Conditional,
    Branch,
    Require,
    Group,
    Tuple,
    List,
    Map,
    MapEntry,
    Call,
    CallStep,
    Argument,
    AssignmentPipe,
    /// A function definition or a lambda.
    Function,
    Parameter,
    Body,
    Accessor,
    Definition,
    Getter,
    Setter,
    AttributeAccess,
    Path,
    Index,
    Slice,
    /// A computed key, bound or root of a path, or a map's computed key.
    DynamicKey,
    /// Tokens that fit nowhere.
    Error,
}

impl SyntaxKind {
    /// Whether this is white space or a comment. [`Self::Space`] and [`Self::MovedSpace`] print all the same.
    pub fn is_trivia(self) -> bool {
        self <= Self::MovedSpace
    }

    pub fn is_keyword(self) -> bool {
        (Self::RequireKw..=Self::UnknownKw).contains(&self)
    }

    /// The token that ends what this one opens.
    pub fn closer(self) -> Option<Self> {
        match self {
            Self::LBrace => Some(Self::RBrace),
            Self::LBracket => Some(Self::RBracket),
            Self::LParen => Some(Self::RParen),
            Self::LAngle => Some(Self::RAngle),
            _ => None,
        }
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Self::RBrace | Self::RBracket | Self::RParen | Self::RAngle)
    }

    /// How tightly this token binds as an infix operator, from 1.
    pub fn precedence(self) -> Option<u8> {
        Some(match self {
            Self::Bar => 1,
            Self::Caret => 2,
            Self::Ampersand => 3,
            Self::EqualityKw => 4,
            Self::OrderKw => 5,
            Self::Plus | Self::Minus => 6,
            Self::Star | Self::Slash | Self::Percent => 7,
            Self::DoubleStar => 8,
            _ => return None,
        })
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> Self {
        Self(kind as u16)
    }
}

impl From<rowan::SyntaxKind> for SyntaxKind {
    #[inline]
    fn from(raw: rowan::SyntaxKind) -> Self {
        ALL[usize::from(raw.0)]
    }
}

impl rowan::Language for SyntaxKind {
    type Kind = Self;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> Self {
        raw.into()
    }

    fn kind_to_raw(kind: Self) -> rowan::SyntaxKind {
        kind.into()
    }
}
