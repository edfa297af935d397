//! The statements that a language may have, and the blocks inside them.

/// A kind of statement, which you spell with a template in [`Language::with`](crate::Language::with).
///
/// Every language needs `Print`, `Throw` and `TryCatch`. No case uses a construct that has no template.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construct {
    /// Runs `<body>`. This is the whole program, so it is the place for a prelude or a `fn main`.
    Main,
    /// Prints the number `<n>`, and then white space.
    Print,
    /// Throws an exception that carries the number `<n>`.
    Throw,
    /// Runs `<body>`. If the body throws, it prints the exception's number and runs `<catch>`.
    TryCatch,
    /// Runs `<body>`, and then runs `<finally>` however the body ends. A throw or a jump out of
    /// `<finally>` replaces the exception or the jump that was pending.
    TryFinally,
    /// Acts as a `TryCatch` inside a `TryFinally`. It has `<body>`, `<catch>` and `<finally>`.
    TryCatchFinally,
    /// Runs `<body>` twice.
    Loop,
    /// Leaves the innermost loop. It is used only if the language has a `Loop`.
    Break,
    /// Starts the next round of the innermost loop. It is used only if the language has a `Loop`.
    Continue,
    /// Calls a function whose body is `<body>`, and prints the result. The result is 0 if the function
    /// reaches its end.
    Call,
    /// Returns the number `<n>` from the innermost function. It is used only if the language has a
    /// `Call`.
    Return,
    /// Keeps the number `<n>` in a local variable or an operand, runs `<body>`, and then prints what it
    /// kept. This finds a wrong stack depth.
    Local,
    /// Runs `<body>`, and prints the number `<n>` however the body ends, as `with`, `using` and `defer`
    /// can.
    Resource,
    /// Declares the local variable `<variable>`, sets it to `<value>`, and runs `<body>`.
    ///
    /// Only [stateful programs](crate::Language::stateful_cases) use this construct and those after it.
    /// A language that has one of those must have this too.
    Variable,
    /// Adds 1 to `<variable>`.
    Increment,
    /// Runs `<body>` if `<variable>` is equal to `<value>`.
    If,
    /// Sets `<variable>` to `<value>`.
    Assign,
    /// Acts as `Print` does, with the value of `<variable>`.
    PrintVariable,
    /// Acts as `Throw` does, with the value of `<variable>`.
    ThrowVariable,
    /// Acts as `Return` does, with the value of `<variable>`. It is used only if the language has a
    /// `Return`.
    ReturnVariable,
}

/// One of the blocks of statements that a construct holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Block {
    Body,
    Catch,
    Finally,
}

/// A construct, and which of its templates spells it, counting from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Spelling {
    pub construct: Construct,
    pub template: usize,
}

impl Construct {
    /// In the order of their declaration.
    #[rustfmt::skip]
    pub(crate) const ALL: &[Self] = {
        use Construct::*;
        &[
            Main, Print, Throw, TryCatch, TryFinally, TryCatchFinally, Loop, Break, Continue, Call, Return,
            Local, Resource, Variable, Increment, If, Assign, PrintVariable, ThrowVariable, ReturnVariable,
        ]
    };

    pub(crate) fn blocks(self) -> &'static [Block] {
        match self {
            Self::Print | Self::Throw | Self::Break | Self::Continue | Self::Return => &[],
            Self::Increment | Self::Assign => &[],
            Self::PrintVariable | Self::ThrowVariable | Self::ReturnVariable => &[],
            Self::Variable | Self::If => &[Block::Body],
            Self::Main | Self::Loop | Self::Call | Self::Local | Self::Resource => &[Block::Body],
            Self::TryCatch => &[Block::Body, Block::Catch],
            Self::TryFinally => &[Block::Body, Block::Finally],
            Self::TryCatchFinally => &[Block::Body, Block::Catch, Block::Finally],
        }
    }

    /// Whether the statement holds blocks, and is not the whole program.
    pub(crate) fn nests(self) -> bool {
        self != Self::Main && !self.blocks().is_empty()
    }

    /// Whether the statement is a throw or a jump.
    pub(crate) fn is_exit(self) -> bool {
        matches!(self.without_variable(), Self::Throw | Self::Break | Self::Continue | Self::Return)
    }

    /// The construct that does the same with a number. For most constructs, that is the same one.
    pub(crate) fn without_variable(self) -> Self {
        match self {
            Self::PrintVariable => Self::Print,
            Self::ThrowVariable => Self::Throw,
            Self::ReturnVariable => Self::Return,
            other => other,
        }
    }

    /// Whether the statement declares or uses a variable.
    pub(crate) fn has_variable(self) -> bool {
        self.has_value() || self == Self::Increment || self != self.without_variable()
    }

    pub(crate) fn has_value(self) -> bool {
        matches!(self, Self::Variable | Self::If | Self::Assign)
    }

    /// Whether the statement's number shows in what the program prints.
    pub(crate) fn needs_number(self) -> bool {
        matches!(self, Self::Print | Self::Throw | Self::Return | Self::Local | Self::Resource)
    }

    pub(crate) fn first_spelling(self) -> Spelling {
        Spelling { construct: self, template: 0 }
    }
}

impl Block {
    pub const ALL: [Self; 3] = [Self::Body, Self::Catch, Self::Finally];

    pub fn placeholder(self) -> &'static str {
        match self {
            Self::Body => "<body>",
            Self::Catch => "<catch>",
            Self::Finally => "<finally>",
        }
    }
}
