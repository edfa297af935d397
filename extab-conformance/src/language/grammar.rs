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

    /// Whether a program that has been edited could be a case, provided that it catches what it throws.
    pub fn admits(&self, program: &Statement, place: Place) -> bool {
        let is_whole = |statement: &Statement| {
            let construct = statement.construct();
            self.has(construct)
                && construct.blocks().iter().all(|&block| !statement.block(block).is_empty())
        };
        let is_in_place = |statement: &Statement| match place {
            Place::InFunctionInTry => self.is_guard(statement),
            Place::Any => self.suits_top_level(statement),
        };
        program.statements().all(is_whole)
            && program.block(Block::Body).iter().all(is_in_place)
            && self.forbidden.allows(program)
            && uses_only(&[], program)
    }

    fn is_guard(&self, statement: &Statement) -> bool {
        let outside = [Call, Print, Throw].map(Construct::first_spelling);
        let may_stand_outside = |it: &Statement| outside.contains(&it.spelling);
        statement.spelling == TryCatch.first_spelling()
            && (!self.has(Call) || statement.block(Block::Body).iter().all(may_stand_outside))
    }

    /// A later template may work only in a function. For example, a `Throw` may be part of a `return`.
    fn suits_top_level(&self, statement: &Statement) -> bool {
        let is_first = statement.spelling.template == 0;
        match statement.construct() {
            _ if !self.has(Call) => true,
            Call => is_first,
            _ => is_first && statement.children().all(|inner| self.suits_top_level(inner)),
        }
    }
}

/// Where the code of a case may stand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// The templates of a language that has no stateful programs may rely on this. For example, `defer`
    /// may be allowed only in a function.
    InFunctionInTry,
    Any,
}

/// Whether each variable that the statement uses is one of these, or is declared inside it. Languages
/// differ on capture, so a function uses no variable from outside.
fn uses_only(in_scope: &[u8], statement: &Statement) -> bool {
    let in_scope = match statement.construct() {
        Call => &[],
        Variable => &[in_scope, &[statement.variable]].concat()[..],
        _ => in_scope,
    };
    (!statement.construct().has_variable() || in_scope.contains(&statement.variable))
        && statement.children().all(|inner| uses_only(in_scope, inner))
}
