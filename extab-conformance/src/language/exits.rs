//! Where a throw or a jump may stand.

use crate::language::construct::Block;
use crate::language::construct::Construct::{self, *};
use crate::language::error::{LanguageError, Mistake};
use crate::language::syntax::Statement;

/// A part of a `try`, for [`Language::forbid`](crate::Language::forbid).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OutOf {
    /// The `<body>` of a `TryCatch`, a `TryFinally` or a `TryCatchFinally`.
    Try,
    /// The `<catch>` of a `TryCatch` or a `TryCatchFinally`.
    Catch,
    /// The `<finally>` of a `TryFinally` or a `TryCatchFinally`.
    Finally,
}

pub(crate) const JUMPS: [Construct; 3] = [Break, Continue, Return];

/// Checks that a language can forbid this.
pub(crate) fn check(exit: Construct, out_of: OutOf) -> Result<(), LanguageError> {
    if !exit.is_exit() || (exit.without_variable(), out_of) == (Throw, OutOf::Try) {
        return Err(LanguageError(Mistake::CannotForbid(exit, out_of)));
    }
    Ok(())
}

/// A set of exits, which are `Throw` and the jumps.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Exits(u32);

impl Exits {
    pub const NONE: Self = Self(0);
    pub const AT_TOP_LEVEL: Self = Self(1 << Throw as u32);

    pub fn contains(self, exit: Construct) -> bool {
        self.0 & Self::NONE.with(exit).0 != 0
    }

    pub fn with(self, exit: Construct) -> Self {
        Self(self.0 | 1 << exit.without_variable() as u32)
    }

    fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }
}

/// The exits that must not leave each part of a `try`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Forbidden([Exits; 3]);

impl Forbidden {
    pub fn and(mut self, exit: Construct, out_of: OutOf) -> Self {
        self.0[out_of as usize] = self.0[out_of as usize].with(exit);
        self
    }

    /// The exits that may stand in a block of a construct, if `outer` may stand beside the construct.
    pub fn allowed_in(self, block: Block, construct: Construct, outer: Exits) -> Exits {
        let leaving = |part: OutOf| outer.without(self.0[part as usize]);
        match (construct, block) {
            (Loop, _) => outer.with(Break).with(Continue),
            (Call, _) => outer.without(Exits::NONE.with(Break).with(Continue)).with(Return),
            (TryCatch | TryCatchFinally, Block::Body) => leaving(OutOf::Try).with(Throw),
            (TryFinally, Block::Body) => leaving(OutOf::Try),
            (_, Block::Body) => outer,
            (_, Block::Catch) => leaving(OutOf::Catch),
            (_, Block::Finally) => leaving(OutOf::Finally),
        }
    }

    /// Whether each exit of the program, reachable or not, may go where it does. A jump must have a loop
    /// or a function to go to, but a throw needs no `catch`.
    pub fn allows(self, program: &Statement) -> bool {
        self.allows_among(Exits::AT_TOP_LEVEL, program)
    }

    fn allows_among(self, exits: Exits, statement: &Statement) -> bool {
        let construct = statement.construct();
        if construct.is_exit() {
            return exits.contains(construct);
        }
        construct.blocks().iter().all(|&block| {
            let exits = self.allowed_in(block, construct, exits);
            statement.block(block).iter().all(|inner| self.allows_among(exits, inner))
        })
    }
}
