//! A VM that walks the tree of a stateful program, and in which bugs of state and of place can be planted.

use std::{mem, ptr};

use extab_conformance::Construct::{self, *};

use crate::tree::{Node, parse};
use crate::walker::ENDINGS;

/// What becomes of an exit that is pending in a `finally`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fate {
    Completes,
    IsCancelled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Body,
    Catch,
    Finally,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub in_function: bool,
    /// Whether a `catch` is waiting, in this function or in a caller.
    pub in_try: bool,
}

/// `Print` stands for falling through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bug {
    /// The first exit was pending in a `try`, and met this fate. When that `try` has the second ending
    /// pending in a later round, it takes up the first again. If both are the same, only the value is stale.
    Survives(Construct, Fate, Construct),
    /// A function acts alike each time, so a `return` that completes can only survive in its caller.
    /// There, the first `try` of the next round that has this ending pending takes it up.
    ReturnSurvivesInCaller(Construct),
    /// If the earlier part has this ending, the later part sees variables as they were before it.
    SeesOlderValue { later: Part, earlier: Part, ending: Construct },
    /// If this part has this ending, the code after the `try` sees variables as they were before it.
    LosesWrites(Part, Construct),
    /// What a `finally` writes is lost if this exit is pending.
    LosesWritesOfFinally(Construct),
    /// The variable of this exit is read after the `finally`.
    ReadsLate(Construct),
    /// This exit is lost in a `finally` if its value is 0.
    TakesZeroForNothing(Construct),
    /// A `try` in this place skips its `finally` if this ending is pending.
    SkipsFinallyIn(Place, Construct),
    /// In this place, the first exit stays pending although the `finally` ends with the second.
    IgnoresCancellingIn(Place, Construct, Construct),
    /// A `catch` that stands in this place gets 0 if the exception has passed through a `finally` in
    /// the same function.
    LosesExceptionIn(Place),
    /// A throw that has no `catch` ends the program before any `finally` can cancel it.
    AbortsWithNoCatch,
}

/// Every bug that the types can describe, and that changes what some program does.
pub fn all_bugs() -> Vec<Bug> {
    let exits = &ENDINGS[1..];
    let mut bugs = vec![Bug::AbortsWithNoCatch];
    bugs.extend(
        [Throw, Return]
            .into_iter()
            .flat_map(|it| [Bug::ReadsLate(it), Bug::TakesZeroForNothing(it)]),
    );
    bugs.extend([Throw, Break, Continue].map(Bug::LosesWritesOfFinally));
    for ending in ENDINGS {
        bugs.push(Bug::ReturnSurvivesInCaller(ending));
        for &exit in exits.iter().filter(|&&it| it != ending || [Throw, Return].contains(&it)) {
            bugs.push(Bug::Survives(exit, Fate::IsCancelled, ending));
            bugs.extend((exit != Return).then_some(Bug::Survives(exit, Fate::Completes, ending)));
        }
        for earlier in [Part::Body, Part::Catch] {
            bugs.push(Bug::SeesOlderValue { later: Part::Finally, earlier, ending });
        }
        let parts = [Part::Body, Part::Catch, Part::Finally];
        bugs.extend(
            parts.into_iter().filter(|_| ending != Return).map(|it| Bug::LosesWrites(it, ending)),
        );
    }
    bugs.push(Bug::SeesOlderValue { later: Part::Catch, earlier: Part::Body, ending: Throw });
    for (in_function, in_try) in [(false, false), (false, true), (true, false), (true, true)] {
        let place = Place { in_function, in_try };
        let can_be = |ending: &&Construct| in_function || **ending != Return;
        bugs.push(Bug::LosesExceptionIn(place));
        bugs.extend(ENDINGS.iter().filter(can_be).map(|&it| Bug::SkipsFinallyIn(place, it)));
        for &pending in exits.iter().filter(can_be) {
            // With no `catch` waiting, the throw would nearly always be uncaught, which no case covers.
            let matters = |&&it: &&Construct| it != pending && (in_try || it != Throw);
            let others = exits.iter().filter(can_be).filter(matters);
            bugs.extend(others.map(|&it| Bug::IgnoresCancellingIn(place, pending, it)));
        }
    }
    bugs
}

pub fn output_of(source: &str, bug: Option<Bug>) -> String {
    walk(&parse(source), bug).printed.iter().map(|number| format!("{number}\n")).collect()
}

pub fn walk(program: &[Node], bug: Option<Bug>) -> Walker<'_> {
    let mut walker = Walker { bug, ..Walker::default() };
    if walker.block(program) != FALLS {
        walker.printed.push(u32::MAX);
    }
    walker
}

#[derive(Clone, Copy, PartialEq)]
struct Ending {
    how: Construct,
    value: u32,
    /// The variable that the value was read from.
    variable: Option<u32>,
    has_passed_finally: bool,
}

const FALLS: Ending = Ending { how: Print, value: 0, variable: None, has_passed_finally: false };

/// The name and the value of each variable.
type Variables = Vec<(u32, u32)>;

#[derive(Default)]
pub struct Walker<'a> {
    pub printed: Vec<u32>,
    /// Each bug that would have taken effect, had it been planted.
    pub chances: Vec<Bug>,
    bug: Option<Bug>,
    catches: usize,
    frame: Frame<'a>,
}

#[derive(Default)]
struct Frame<'a> {
    is_function: bool,
    variables: Variables,
    /// What a correct VM would have forgotten: the exit that each `try` last had pending.
    stale: Vec<(&'a Node, Ending, Fate)>,
    returned_in_this_round: Option<Ending>,
    returned_in_last_round: Option<Ending>,
}

impl<'a> Walker<'a> {
    fn has(&mut self, bug: Bug) -> bool {
        self.chances.push(bug);
        self.bug == Some(bug)
    }

    fn place(&self) -> Place {
        Place { in_function: self.frame.is_function, in_try: self.catches > 0 }
    }

    fn variable(&mut self, name: Option<u32>) -> Option<&mut u32> {
        self.frame.variables.iter_mut().find(|it| Some(it.0) == name).map(|it| &mut it.1)
    }

    fn block(&mut self, block: &'a [Node]) -> Ending {
        block.iter().map(|node| self.statement(node)).find(|&it| it != FALLS).unwrap_or(FALLS)
    }

    fn print(&mut self, number: u32) -> Ending {
        self.printed.push(number);
        FALLS
    }

    fn statement(&mut self, node: &'a Node) -> Ending {
        if node.construct == Variable {
            self.frame.variables.push((node.variable.unwrap(), node.number));
        }
        let value = match node.variable {
            Some(_) => *self.variable(node.variable).expect("a variable of this function"),
            None => node.number,
        };
        let exit = |how| Ending { how, value, variable: node.variable, ..FALLS };
        match node.construct {
            Main => self.block(&node.body),
            Print | PrintVariable => self.print(value),
            Throw | ThrowVariable => {
                if self.catches == 0 && self.has(Bug::AbortsWithNoCatch) {
                    self.print(u32::MAX);
                }
                exit(Throw)
            }
            Return | ReturnVariable => exit(Return),
            Break | Continue => exit(node.construct),
            Variable => (self.block(&node.body), self.frame.variables.pop()).0,
            Increment | Assign => {
                let new = if node.construct == Assign { node.number } else { value + 1 };
                *self.variable(node.variable).unwrap() = new;
                FALLS
            }
            If if value == node.number => self.block(&node.body),
            If => FALLS,
            Loop => self.twice(&node.body),
            Call => self.call(&node.body),
            Local | Resource => {
                let ending = self.block(&node.body);
                if ending == FALLS || node.construct == Resource {
                    self.print(node.number);
                }
                ending
            }
            _ => self.try_statement(node),
        }
    }

    fn twice(&mut self, body: &'a [Node]) -> Ending {
        self.frame.returned_in_this_round = None;
        for _ in 0..2 {
            self.frame.returned_in_last_round = self.frame.returned_in_this_round.take();
            let ending = self.block(body);
            self.frame.returned_in_last_round = None;
            match ending.how {
                Print | Continue => {}
                Break => break,
                _ => return ending,
            }
        }
        FALLS
    }

    fn call(&mut self, body: &'a [Node]) -> Ending {
        let caller = mem::replace(&mut self.frame, Frame { is_function: true, ..Frame::default() });
        let ending = self.block(body);
        self.frame = caller;
        if ending.how == Throw {
            return Ending { has_passed_finally: false, ..ending };
        }
        if ending.has_passed_finally {
            self.frame.returned_in_this_round = Some(ending);
        }
        self.print(ending.value)
    }

    fn try_statement(&mut self, node: &'a Node) -> Ending {
        let has_catch = !node.catch.is_empty();
        let mut parts = Vec::new();
        self.catches += usize::from(has_catch);
        let mut ending = self.part(Part::Body, &node.body, &mut parts);
        self.catches -= usize::from(has_catch);
        if has_catch && ending.how == Throw {
            let is_lost =
                ending.has_passed_finally && self.has(Bug::LosesExceptionIn(self.place()));
            self.print(if is_lost { 0 } else { ending.value });
            ending = self.part(Part::Catch, &node.catch, &mut parts);
        }
        if !node.finally.is_empty() && !self.has(Bug::SkipsFinallyIn(self.place(), ending.how)) {
            let own = self.part(Part::Finally, &node.finally, &mut parts);
            if own == FALLS && self.has(Bug::LosesWritesOfFinally(ending.how)) {
                self.frame.variables = parts.last().unwrap().2.clone();
            }
            ending = self.after_finally(node, ending, own);
        }
        for (part, how, before) in parts {
            if self.has(Bug::LosesWrites(part, how)) {
                self.frame.variables = before;
            }
        }
        ending
    }

    /// Runs one part of a `try`, and notes how it ends and what the variables were before it.
    fn part(
        &mut self,
        part: Part,
        block: &'a [Node],
        parts: &mut Vec<(Part, Construct, Variables)>,
    ) -> Ending {
        let before = self.frame.variables.clone();
        let mut is_stale = false;
        if let Some(&(earlier, ending, ref older)) = parts.last() {
            is_stale = self.has(Bug::SeesOlderValue { later: part, earlier, ending });
            if is_stale {
                self.frame.variables.clone_from(older);
            }
        }
        let seen = self.frame.variables.clone();
        let ending = self.block(block);
        if is_stale {
            // Only this part is misled, so a variable that it has not written is right again.
            for (now, (seen, before)) in
                self.frame.variables.iter_mut().zip(seen.iter().zip(&before))
            {
                *now = if now == seen { *before } else { *now };
            }
        }
        parts.push((part, ending.how, before));
        ending
    }

    fn after_finally(&mut self, node: &'a Node, mut pending: Ending, own: Ending) -> Ending {
        let last = self.frame.stale.iter().position(|it| ptr::eq(it.0, node));
        let last = last.map(|position| self.frame.stale.remove(position));
        if pending != FALLS {
            pending.has_passed_finally = true;
            let fate = if own == FALLS { Fate::Completes } else { Fate::IsCancelled };
            self.frame.stale.push((node, pending, fate));
        }
        if own != FALLS {
            let is_ignored = self.has(Bug::IgnoresCancellingIn(self.place(), pending.how, own.how));
            return if is_ignored { pending } else { own };
        }
        if let Some((_, old, _)) =
            last.filter(|it| self.has(Bug::Survives(it.1.how, it.2, pending.how)))
        {
            return old;
        }
        let returned = self.frame.returned_in_last_round;
        if let Some(old) = returned.filter(|_| self.has(Bug::ReturnSurvivesInCaller(pending.how))) {
            return old;
        }
        if pending.value == 0 && self.has(Bug::TakesZeroForNothing(pending.how)) {
            return FALLS;
        }
        let now = self.variable(pending.variable).copied();
        if let Some(value) = now.filter(|_| self.has(Bug::ReadsLate(pending.how))) {
            pending.value = value;
        }
        pending
    }
}
