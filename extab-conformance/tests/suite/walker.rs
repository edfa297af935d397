//! A VM that walks the tree of a `terse` program, and in which bugs can be planted.

use std::mem;

use extab_conformance::Construct::{self, *};

use crate::tree::{Node, parse};

/// How a block has ended. `Print` stands for falling through.
pub const ENDINGS: [Construct; 5] = [Print, Throw, Break, Continue, Return];

/// The block that ran just before a `finally`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum From {
    Body,
    BodyWithCatch,
    Catch,
}

/// Something that a `finally` does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// It ends with this exit.
    Exits(Construct),
    /// It falls through, after the body of a construct inside it has ended in this way.
    Runs(Construct, Construct),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bug {
    /// With this ending pending, the `finally` is skipped.
    SkipsFinally(Construct, From),
    /// This exit is lost if the second `finally` on its way catches a throw.
    ForgetsInSecondFinally(Construct),
    /// This exit skips the third `finally` on its way.
    SkipsThirdFinally(Construct),
    /// An exit of the `finally` loses to the pending ending. Any other action loses that ending.
    Mishandles(Construct, From, Action),
    /// A `finally` that throws while this ending is pending runs twice.
    RepeatsFinally(Construct, From),
    /// After a `finally` has replaced this exit, the next one in the function takes it up again.
    RevivesExit(Construct),
    /// After this jump has left a `try`, the function's next throw goes to that `try`'s `catch`.
    LeavesHandler(Construct),
    /// The second `try` of a block skips its `finally` when this ending is pending.
    SecondTrySkipsFinally(Construct),
    /// This jump is taken off the end of a `finally`, if the same jump follows the `try`.
    MergesJumps(Construct),
}

/// Every bug that the types can describe, and that changes what some program does.
pub fn all_bugs() -> Vec<Bug> {
    let mut actions: Vec<Action> = ENDINGS[1..].iter().copied().map(Action::Exits).collect();
    for construct in [TryCatch, TryFinally, TryCatchFinally, Loop, Call, Local, Resource] {
        let can_end =
            |&ending: &Construct| construct != Call || ![Break, Continue].contains(&ending);
        actions.extend(ENDINGS.into_iter().filter(can_end).map(|it| Action::Runs(construct, it)));
    }
    let mut bugs = vec![Bug::MergesJumps(Break), Bug::MergesJumps(Continue)];
    bugs.extend([Break, Continue].map(Bug::LeavesHandler));
    for bug in [Bug::RevivesExit, Bug::ForgetsInSecondFinally, Bug::SkipsThirdFinally] {
        bugs.extend(ENDINGS[1..].iter().copied().map(bug));
    }
    for pending in ENDINGS {
        bugs.push(Bug::SecondTrySkipsFinally(pending));
        for from in [From::Body, From::BodyWithCatch, From::Catch] {
            if (pending, from) != (Throw, From::BodyWithCatch) {
                bugs.extend([Bug::SkipsFinally(pending, from), Bug::RepeatsFinally(pending, from)]);
                let matters = |action: &&Action| match action {
                    Action::Exits(exit) => *exit != pending || [Throw, Return].contains(exit),
                    Action::Runs(..) => pending != Print,
                };
                bugs.extend(
                    actions.iter().filter(matters).map(|&it| Bug::Mishandles(pending, from, it)),
                );
            }
        }
    }
    bugs
}

pub fn output_of(source: &str, bugs: &[Bug]) -> String {
    walk(&parse(source), bugs).printed.iter().map(|number| format!("{number}\n")).collect()
}

pub fn walk<'a>(program: &'a [Node], bugs: &'a [Bug]) -> Walker<'a> {
    let mut walker = Walker { bugs, ..Walker::default() };
    if walker.block(program) != FALLS {
        walker.printed.push(u32::MAX);
    }
    walker
}

/// An ending, with the number that it carries.
type Ending = (Construct, u32);
const FALLS: Ending = (Print, 0);

#[derive(Default)]
pub struct Walker<'a> {
    pub printed: Vec<u32>,
    /// Each bug that would have taken effect, had it been planted.
    pub chances: Vec<Bug>,
    bugs: &'a [Bug],
    actions: Vec<Action>,
    /// How many `finally`s the pending exit has gone through.
    finallys_passed: u32,
    frame: Frame<'a>,
}

/// What a correct VM would have forgotten.
#[derive(Default)]
struct Frame<'a> {
    replaced: Option<Ending>,
    stale_catch: Option<(Construct, &'a [Node])>,
}

impl<'a> Walker<'a> {
    fn has(&mut self, bug: Bug) -> bool {
        self.chances.push(bug);
        self.bugs.contains(&bug)
    }

    fn block(&mut self, block: &'a [Node]) -> Ending {
        let mut endings = (0..block.len()).map(|position| self.statement(block, position));
        endings.find(|&ending| ending != FALLS).unwrap_or(FALLS)
    }

    fn body(&mut self, node: &'a Node) -> Ending {
        let ending = self.block(&node.body);
        self.actions.push(Action::Runs(node.construct, ending.0));
        ending
    }

    fn print(&mut self, number: u32) -> Ending {
        self.printed.push(number);
        FALLS
    }

    fn statement(&mut self, block: &'a [Node], position: usize) -> Ending {
        let node = &block[position];
        self.finallys_passed = 0;
        match node.construct {
            Main => self.body(node),
            Print => self.print(node.number),
            Throw => match self.frame.stale_catch.take() {
                Some((jump, catch)) if self.has(Bug::LeavesHandler(jump)) => {
                    self.print(node.number);
                    self.block(&catch[..1])
                }
                _ => (Throw, node.number),
            },
            Loop => (0..2)
                .find_map(|_| match self.body(node) {
                    (Print | Continue, _) => None,
                    (Break, _) => Some(FALLS),
                    exit => Some(exit),
                })
                .unwrap_or(FALLS),
            Call => {
                let caller = mem::take(&mut self.frame);
                let ending = self.body(node);
                self.frame = caller;
                if ending.0 == Throw { ending } else { self.print(ending.1) }
            }
            Local | Resource => {
                let ending = self.body(node);
                if ending == FALLS || node.construct == Resource {
                    self.print(node.number);
                }
                ending
            }
            TryCatch => self.before_finally(node).0,
            TryFinally | TryCatchFinally => self.try_finally(block, position),
            jump => (jump, node.number),
        }
    }

    fn before_finally(&mut self, node: &'a Node) -> (Ending, From) {
        match self.body(node) {
            ending if node.catch.is_empty() => (ending, From::Body),
            (Throw, exception) => {
                self.print(exception);
                (self.block(&node.catch), From::Catch)
            }
            ending => {
                if [Break, Continue].contains(&ending.0) {
                    self.frame.stale_catch = Some((ending.0, &node.catch));
                }
                (ending, From::BodyWithCatch)
            }
        }
    }

    fn try_finally(&mut self, block: &'a [Node], position: usize) -> Ending {
        let (pending, from) = self.before_finally(&block[position]);
        let is_try = |node: &Node| !node.catch.is_empty() || !node.finally.is_empty();
        let is_second = block[..position].iter().any(is_try);
        let passed = self.finallys_passed;
        if self.has(Bug::SkipsFinally(pending.0, from))
            || passed == 2 && self.has(Bug::SkipsThirdFinally(pending.0))
            || is_second && self.has(Bug::SecondTrySkipsFinally(pending.0))
        {
            return pending;
        }

        let mut finally = &block[position].finally[..];
        let last = finally.last().unwrap().construct;
        let is_repeated = block.get(position + 1).is_some_and(|next| next.construct == last);
        if is_repeated && self.has(Bug::MergesJumps(last)) {
            finally = &finally[..finally.len() - 1];
        }
        let (earlier, replaced) = (self.actions.len(), self.frame.replaced.take());
        let own = self.block(finally);
        self.finallys_passed = if own == FALLS { passed + 1 } else { 0 };
        if own.0 == Throw && self.has(Bug::RepeatsFinally(pending.0, from)) {
            return self.block(finally);
        }
        if own != FALLS {
            self.frame.replaced = Some(pending);
            let loses = self.has(Bug::Mishandles(pending.0, from, Action::Exits(own.0)));
            return if loses { pending } else { own };
        }
        let has_caught = self.actions[earlier..].contains(&Action::Runs(TryCatch, Throw));
        if passed == 1 && has_caught && self.has(Bug::ForgetsInSecondFinally(pending.0)) {
            return FALLS;
        }
        let mut actions = earlier..self.actions.len();
        if actions.any(|it| self.has(Bug::Mishandles(pending.0, from, self.actions[it]))) {
            return FALLS;
        }
        replaced.filter(|old| self.has(Bug::RevivesExit(old.0))).unwrap_or(pending)
    }
}
