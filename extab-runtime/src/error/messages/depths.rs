//! The words for depths that do not add up. The likeliest cause comes first, and each piece of
//! advice has the condition under which it gives the program that was meant.

#![allow(clippy::unnecessary_cast, reason = "a `Count` is narrower on some targets")]

use crate::entry::{Entry, handler_depth};
use crate::error::code::{Advice, CodeCause, CodeError, Counts, Edge, Effect, Origin, Path};
use crate::error::messages::Wording;
use crate::error::text::Arg::{Str, Values};
use crate::error::text::{int, values};

messages!(
    pub(super) fn disagreement(
        &mut self,
        error: &CodeError,
        first: Path,
        second: Path,
        wording: Wording,
    ) {
        say!(self, "the instruction at {} is reached with ", wording.offset(error.offset));
        self.arrival(first, wording);
        say!(self, ", but with ");
        self.arrival(second, wording);
        if !self.advice(error, first.depth.saturating_sub(second.depth), wording) {
            say!(self, "push or pop on one way until both have the same depth");
        }
        match (first.counts(), second.counts()) {
            (Some(one), Some(other)) if one.offset != other.offset => {
                self.steps(one, Some(other), wording)
            }
            (Some(one), _) | (_, Some(one)) => self.steps(one, None, wording),
            _ => {}
        }
    }

    pub(super) fn underflow(
        &mut self,
        error: &CodeError,
        effect: Effect,
        arrival: Path,
        wording: Wording,
    ) {
        let (at, pops) = (wording.offset(error.offset), effect.pops as u32);
        say!(
            self,
            "the instruction at {} pops {}, but the stack has {}",
            at,
            values(pops),
            int(arrival.depth)
        );
        if !self.advice(error, pops - arrival.depth, wording) {
            say!(self, "push what it needs before it");
            if wording.is_program() && error.origin.is_none() {
                say!(self, ", or if that is an argument, count it in the `[...]` of its `fn`");
            }
        }
        self.steps(Counts { offset: error.offset, effect }, arrival.counts(), wording);
    }

    pub(super) fn exposure(&mut self, error: &CodeError, wording: Wording) {
        let CodeCause::PopsKeptValue { leaves, pops, row, most, is_shared } = error.cause else {
            return;
        };
        say!(
            self,
            "the instruction at {} leaves {}, but ",
            wording.offset(error.offset),
            values(leaves)
        );
        if !wording.is_blocks() {
            say!(self, "its {}", Str(if wording.is_program() { "" } else { "handler " }));
        }
        self.row(row, wording);
        say!(self, " keeps {}", int(row.depth));
        if !self.advice(error, 1, wording) {
            self.new_depth(row, most, wording);
            if is_shared {
                say!(self, " wherever that handler is named,");
            }
            say!(
                self,
                " if the handler can do without the rest, and otherwise end the {} before that \
                 instruction",
                wording.range_word(),
            );
        }
        say!(
            self,
            "; if the code is right, check its step, which pops {} and lacks `never_raises`",
            int(pops)
        );
    }

    pub(super) fn new_depth(&mut self, row: Entry, depth: u32, wording: Wording) {
        match (wording.label(row.target), wording.source) {
            (Some(label), _) => {
                let lasti = Str(if row.lasti { " lasti" } else { "" });
                say!(self, "write `=> {} [{}]{}`", Str(label), int(depth), lasti);
            }
            #[cfg(feature = "alloc")]
            (_, super::Source::Builder) => {
                say!(self, "`declare` it with a depth of {}", int(depth))
            }
            #[cfg(feature = "alloc")]
            (_, super::Source::Blocks) => {
                say!(self, "enter the block where it keeps {}", values(depth))
            }
            _ => {
                say!(self, "write `");
                self.row(Entry { depth, ..row }, wording);
                say!(self, "`");
            }
        }
    }

    pub(super) fn origin(&mut self, error: &CodeError, wording: Wording) {
        if let Some(Origin { row, .. }) = error.origin {
            say!(self, "; control comes from the handler of ");
            self.row(row, wording);
        }
    }

    /// Says which handler control came from, and what that needs, if it is `short` of so many
    /// values. Returns whether that is all the advice that there is.
    fn advice(&mut self, error: &CodeError, short: u32, wording: Wording) -> bool {
        self.origin(error, wording);
        let Some(Origin { row, receives, advice }) = error.origin else {
            say!(self, "; ");
            return false;
        };
        say!(
            self,
            ", which begins with {} ",
            Values(handler_depth(row.depth, row.lasti, receives))
        );
        self.handler_stack(row.depth, row.lasti, receives);
        say!(self, "; ");
        match advice {
            Advice::None => return false,
            Advice::Share => {
                say!(self, "give both the same depth and `lasti`, or each a handler of its own")
            }
            Advice::Separate | Advice::Receive => {
                if let Advice::Separate = advice {
                    say!(
                        self,
                        "if the code before the handler must not run into it, end that with a jump or a return; otherwise "
                    );
                }
                say!(
                    self,
                    "check its depth, and say with `receives` if it is given other than one value"
                );
            }
            Advice::Pop => {
                say!(
                    self,
                    "pop the exception, or whatever else it has no use for, before it comes back"
                );
                if row.lasti {
                    say!(self, "; if that is the offset, remove `lasti`");
                }
                if row.depth > 0 {
                    say!(self, "; if that is a value that it keeps, lower its depth");
                }
            }
            Advice::Lasti | Advice::LastiOrKeepLess => {
                say!(self, "it may lack `lasti`: add that if it pops the offset that raised");
                if let Advice::LastiOrKeepLess = advice {
                    say!(self, "; otherwise ");
                    return false;
                }
            }
            Advice::KeepMore { may_lack_lasti } | Advice::Push { may_lack_lasti } => {
                if let Advice::KeepMore { .. } = advice {
                    self.new_depth(row, row.depth + short, wording);
                    say!(self, " if it is to keep what was on the stack, and otherwise ");
                }
                say!(self, "have it push what is missing");
                if may_lack_lasti {
                    say!(self, ", unless it pops the offset that raised, and so lacks `lasti`");
                }
            }
        }
        true
    }

    fn arrival(&mut self, arrival: Path, wording: Wording) {
        say!(self, "{} ", values(arrival.depth));
        self.edge(arrival.edge, wording);
    }

    pub(super) fn edge(&mut self, edge: Edge, wording: Wording) {
        match edge {
            Edge::Start => say!(self, "as the start of the code"),
            Edge::EntryPoint => say!(self, "as an entry point"),
            Edge::Handler => say!(self, "as a handler"),
            Edge::FallThrough(from) => say!(self, "after the one at {}", wording.offset(from)),
            Edge::Branch(from) => say!(self, "by the branch at {}", wording.offset(from)),
        }
    }

    fn steps(&mut self, one: Counts, other: Option<Counts>, wording: Wording) {
        say!(self, "; if the code is right, check the steps: ");
        self.counts(one, wording);
        if let Some(other) = other {
            say!(self, ", and ");
            self.counts(other, wording);
        }
    }

    fn counts(&mut self, counts: Counts, wording: Wording) {
        let (pops, pushes) = (int(counts.effect.pops as u32), int(counts.effect.pushes as u32));
        say!(
            self,
            "the one at {} pops {} and pushes {}",
            wording.offset(counts.offset),
            pops,
            pushes
        );
    }
);

impl Path {
    const fn counts(self) -> Option<Counts> {
        if let Edge::FallThrough(_) | Edge::Branch(_) = self.edge {
            Some(self.counts)
        } else {
            None
        }
    }
}
