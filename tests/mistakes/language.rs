//! A small language, and random programs in it.

#[derive(Debug, serde::Deserialize)]
pub enum Statement {
    /// Calls the host, which may raise.
    Work(u32),
    /// Asks the host whether to run the body.
    If(Vec<Statement>),
    Try {
        body: Vec<Statement>,
        prints_exception: bool,
        catch: Vec<Statement>,
    },
    /// In a random program, nothing jumps out of `finally`.
    Finally {
        body: Vec<Statement>,
        finally: Vec<Statement>,
    },
    Twice(Vec<Statement>),
    /// A loop whose only exit is a `break`.
    Forever(Vec<Statement>),
    /// Defines a function in the middle of the code, and calls it.
    Function(Vec<Statement>),
    Break,
    Continue,
    Return(u32),
    // Only the conformance suite's programs have the rest.
    Print(u32),
    /// Prints the result of the function that was just called.
    PrintResult,
    Throw(u32),
    /// Keeps a value while the body runs, and then prints it.
    Keep(u32, Vec<Statement>),
}

use Statement::*;

/// A test holds counts of these programs, so they must not change with a crate's version.
pub struct Random(pub u64);

#[derive(Clone, Copy)]
struct Place {
    depth: u32,
    can_break: bool,
    can_return: bool,
}

impl Random {
    pub fn below(&mut self, sides: u32) -> u32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as u32 % sides
    }

    pub fn program(&mut self) -> Vec<Statement> {
        self.block(Place { depth: 0, can_break: false, can_return: true })
    }

    fn block(&mut self, place: Place) -> Vec<Statement> {
        let inner = Place { depth: place.depth + 1, ..place };
        (0..1 + self.below(2)).map(|_| self.statement(inner)).collect()
    }

    fn statement(&mut self, place: Place) -> Statement {
        let in_loop = Place { can_break: true, ..place };
        let in_finally = Place { can_break: false, can_return: false, ..place };
        let is_leaf = self.below(5) + 1 < place.depth;
        match if is_leaf { 10 + self.below(8) } else { self.below(10) } {
            0 => If(self.block(place)),
            1..=3 => {
                Try { body: self.block(place), prints_exception: false, catch: self.block(place) }
            }
            4 | 5 => Finally { body: self.block(place), finally: self.block(in_finally) },
            6 | 7 => Twice(self.block(in_loop)),
            8 if place.can_return => Forever(self.block(in_loop)),
            9 => Function(self.block(Place { can_return: true, ..in_finally })),
            10 | 11 if place.can_break => Break,
            12 if place.can_break => Continue,
            13 if place.can_return => Return(0),
            _ => Work(self.below(1000)),
        }
    }
}

/// What the source alone says about a block of statements.
#[derive(Default)]
pub struct Reach {
    completes: bool,
    breaks: bool,
    pub has_dead_try: bool,
}

pub fn reach(block: &[Statement], is_live: bool) -> Reach {
    let mut all = Reach { completes: is_live, ..Reach::default() };
    for statement in block {
        let is_live = all.completes;
        let mut inner = |block, is_live, passes_breaks: bool| {
            let inner = reach(block, is_live);
            all.has_dead_try |= inner.has_dead_try;
            all.breaks |= inner.breaks && passes_breaks;
            inner
        };
        all.completes = match statement {
            Work(_) | Print(_) | PrintResult => is_live,
            Keep(_, body) => inner(body, is_live, true).completes,
            If(body) => inner(body, is_live, true).completes || is_live,
            Twice(body) => inner(body, is_live, false).completes || is_live,
            Forever(body) => inner(body, is_live, false).breaks,
            Function(body) => (inner(body, true, false), is_live).1,
            Try { body, catch, .. } => {
                inner(body, is_live, true).completes | inner(catch, is_live, true).completes
            }
            Finally { body, finally } => {
                inner(body, is_live, true).completes & inner(finally, is_live, true).completes
            }
            Break | Continue | Return(_) | Throw(_) => false,
        };
        all.breaks |= is_live && matches!(statement, Break);
        all.has_dead_try |= !is_live && matches!(statement, Try { .. } | Finally { .. });
    }
    all
}
