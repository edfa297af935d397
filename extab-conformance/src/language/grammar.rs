//! A language once it has been checked.

use crate::language::construct::Construct::{self, *};
use crate::language::construct::{Block, Spelling};
use crate::language::exits::Forbidden;
use crate::language::syntax::Statement;
use crate::language::template::Templates;

/// Which programs a language has, and how it spells them. All its cases share one of these.
#[derive(PartialEq, Eq)]
pub struct Grammar {
    pub templates: Templates,
    pub forbidden: Forbidden,
}

impl Grammar {
    pub fn has(&self, construct: Construct) -> bool {
        self.templates.count(construct) > 0
    }

    /// Every way to spell the construct. There is none if the language does not have it.
    pub fn spellings(&self, construct: Construct) -> impl Iterator<Item = Spelling> + use<> {
        (0..self.templates.count(construct)).map(move |template| Spelling { construct, template })
    }

    /// Whether a program that has been edited could be a case.
    pub fn admits(&self, program: &Statement) -> bool {
        let is_whole = |statement: &Statement| {
            let construct = statement.construct();
            self.has(construct)
                && construct.blocks().iter().all(|&block| !statement.block(block).is_empty())
        };
        program.statements().all(is_whole)
            && program.block(Block::Body).iter().all(|it| self.is_guard(it))
            && self.forbidden.allows(program)
    }

    /// Every nest stands in a function inside a `TryCatch`, and templates may rely on that. For
    /// example, `defer` may be allowed only in a function, and a second `Throw` may be part of a `return`.
    fn is_guard(&self, statement: &Statement) -> bool {
        let outside = [Call, Print, Throw].map(Construct::first_spelling);
        let may_stand_outside = |it: &Statement| outside.contains(&it.spelling);
        statement.spelling == TryCatch.first_spelling()
            && (!self.has(Call) || statement.block(Block::Body).iter().all(may_stand_outside))
    }
}
