//! The messages for what is wrong with a table on its own.

use crate::entry::field::{Field, MAX_NUMBER_LEN};
use crate::entry::{Range, stack_depth_at_handler};
use crate::error::cause::{Item, TableCause};
use crate::error::messages::Wording;
use crate::error::notation::Notation;
use crate::error::text::Arg::{self, Hex, Int, Str};
use crate::error::text::{count, int};

messages!(
    pub(crate) fn table_cause(&mut self, cause: TableCause, wording: Wording) {
        let [this, other] = wording.notations();
        match cause {
            TableCause::Truncated(field) => {
                say!(self, "the table ends before this entry's {} is complete", field.name());
            }
            TableCause::MissingStartBit(byte) => {
                say!(self, "an entry's first byte must have bit 0x80 set, but it is {}", Hex(byte));
            }
            TableCause::StrayStartBit(field, byte) => say!(
                self,
                "{} is part of this entry's {}, but has bit 0x80 set, which starts an entry",
                Hex(byte),
                field.name(),
            ),
            TableCause::NumberTooLong(field) => say!(
                self,
                "this entry's {} goes on past the {} bytes that a number may take",
                field.name(),
                count(MAX_NUMBER_LEN),
            ),
            TableCause::Empty(range)
                if range.end == u32::MAX && this.shortfall(Field::End) == 0 =>
            {
                say!(self, "range {} is empty; leave it out", this.range(range));
            }
            TableCause::Empty(range) if this.shortfall(Field::End) == 0 => say!(
                self,
                "range {} is empty, because the end is exclusive; write {} to cover one offset, \
                 or leave it out",
                this.range(range),
                this.range(Range { end: range.end + 1, ..range }),
            ),
            TableCause::Empty(range) | TableCause::Reversed(range) => say!(
                self,
                "range {} ends before it starts; give the start and then the end, not a length",
                this.range(range),
            ),
            TableCause::TooLarge(field, value) => {
                self.too_large(field, this.written(field, value) as i128, this);
            }
            TableCause::Duplicate(range) => {
                say!(
                    self,
                    "range {} is listed twice; an offset has one handler, so ",
                    this.range(range)
                );
                self.keep_one(wording);
            }
            TableCause::Disorder(range, before) => say!(
                self,
                "range {} is listed after {}, but starts before it; sort the ranges by start",
                this.range(range),
                other.range(before),
            ),
            TableCause::Overlap(range, before) => {
                say!(self, "range {} overlaps {}", this.range(range), other.range(before));
                match wording.is_packed {
                    _ if other.shortfall(Field::End) > 0 && range.start + 1 == before.end => {
                        say!(self, ", whose end is inclusive; start after that end");
                    }
                    _ if wording.is_macro() => {
                        say!(self, "; for nested handlers add #![overlap = innermost]")
                    }
                    false => say!(self, "; for nested handlers use `from_regions`"),
                    true => say!(self, "; packed entries must not overlap"),
                }
            }
            TableCause::Crossing(range, crossed) => {
                say!(
                    self,
                    "range {} crosses {}, so neither is the inner one; make one enclose the other, \
                     or let the first listed win with ",
                    this.range(range),
                    other.range(crossed),
                );
                match wording.is_macro() {
                    true => say!(self, "#![overlap = first]"),
                    false => say!(self, "`Overlap::First`"),
                }
            }
            TableCause::Ambiguous(range) => {
                say!(
                    self,
                    "range {} is listed twice with different handlers, so neither is the inner one; ",
                    this.range(range),
                );
                self.keep_one(wording);
            }
            TableCause::Hidden(range, first) | TableCause::Unreachable(range, first) => {
                say!(
                    self,
                    "range {} wins nowhere, because ranges listed before it, beginning with {}, \
                     cover all of it; ",
                    this.range(range),
                    other.range(first),
                );
                if let TableCause::Hidden(..) = cause {
                    say!(self, "list inner handlers before outer ones");
                } else {
                    say!(self, "an offset has one handler, so ");
                    self.keep_one(wording);
                }
            }
            TableCause::EndOutsideCode { range, code_len } => {
                say!(self, "range {} runs past the end of the code", this.range(range));
                self.code_len(code_len, Field::End, this);
            }
            TableCause::TargetOutsideCode { target, code_len } => {
                say!(self, "target {} is outside the code", this.offset(target));
                self.code_len(code_len, Field::Target, this);
            }
            TableCause::StackTooSmall { depth, lasti, stack_size } => {
                let needed = Int(stack_depth_at_handler(depth, lasti, 1) as i128);
                say!(self, "the handler needs a stack of {} (depth {}", needed, int(depth));
                if lasti {
                    say!(self, ", the offset for lasti");
                }
                say!(
                    self,
                    " and the exception), but stack_size is {}; lower the depth or enlarge the stack",
                    Int(stack_size as i128),
                );
            }
            TableCause::BufferTooSmall { needed, len } => {
                say!(
                    self,
                    "the table takes {} bytes, but the buffer has {}",
                    count(needed),
                    count(len)
                );
            }
            TableCause::ScratchTooSmall { needed, len } => say!(
                self,
                "flattening takes one `Scratch` for each region, {} in all, but was given {}",
                count(needed),
                count(len),
            ),
            #[cfg(feature = "alloc")]
            TableCause::Reordered(was, now) => {
                say!(self, "range {} becomes {}, which ", this.range(was), this.range(now));
                match now.end < now.start {
                    true => say!(self, "runs backwards"),
                    false => say!(self, "starts before an earlier range ends"),
                }
                say!(
                    self,
                    ", so the code was reordered; give `TableBuf::from_regions` one region for \
                     each instruction",
                );
            }
            #[cfg(feature = "alloc")]
            TableCause::Builder(cause) => self.builder_cause(cause),
        }
    }

    pub(crate) fn too_large(&mut self, field: Field, written: i128, notation: Notation) {
        self.too_large_number(field, written);
        let most = notation.written(field, field.max());
        say!(self, "the packed format holds at most {}", Int(most as i128));
    }

    /// `written` is saturated: `i128::MAX` stands for itself and anything larger.
    pub(crate) fn too_large_number(&mut self, field: Field, written: i128) {
        say!(self, "{} {}", field.name(), Int(written));
        if written == i128::MAX {
            say!(self, " or more");
        }
        say!(self, " is too large; ");
    }

    /// The fix when two handlers want the same offset.
    fn keep_one(&mut self, wording: Wording) {
        say!(self, "keep one, or if they differ by what they catch, use ");
        match wording.is_macro() {
            true => say!(self, "`catch_table!`"),
            false => say!(self, "a `CatchTable`"),
        }
    }

    fn code_len(&mut self, code_len: u32, field: Field, notation: Notation) {
        say!(self, ": code_len is {}", int(code_len));
        match (notation.counts_bytes(), field) {
            (true, _) => {
                say!(
                    self,
                    " instructions, which `dis` counts as {} bytes",
                    notation.offset(code_len)
                );
            }
            (_, Field::End) => say!(self, ", and the exclusive end must be at most that"),
            _ => say!(self, ", and a target must be below that"),
        }
    }
);

impl Field {
    pub(crate) const fn name(self) -> Arg {
        Str(match self {
            Self::Start => "start",
            Self::Length => "length",
            Self::End => "end",
            Self::Target => "target",
            Self::Depth => "depth",
        })
    }
}

impl Item {
    pub(super) const fn name(self) -> Arg {
        Str(match self {
            Self::Entry => "entry",
            Self::Region => "region",
            Self::Clause => "clause",
            Self::Handler => "handler",
            Self::Block => "block",
        })
    }
}
