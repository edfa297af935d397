//! The words for each error, shared by `Display` and the macro's compile errors.

use core::fmt;

use crate::entry::field::{Field, MAX_NUMBER_LEN};
use crate::entry::{Range, stack_needed};
#[cfg(feature = "alloc")]
use crate::error::Misuse;
use crate::error::notation::Notation;
use crate::error::text::Arg::{self, Hex, Int, Str};
use crate::error::text::Text;
use crate::error::{Cause, Error, Item};

/// Where the bad input came from, which decides what the way out is.
#[derive(Clone, Copy)]
pub(crate) enum Source {
    Macro,
    Entries,
    Packed,
}

impl Source {
    const fn nesting_advice(self) -> &'static str {
        match self {
            Self::Macro => "; for nested handlers add #![overlap = innermost]",
            Self::Entries => "; for nested handlers use `from_regions`",
            Self::Packed => "; packed entries must not overlap",
        }
    }

    const fn first_wins(self) -> &'static str {
        match self {
            Self::Macro => "#![overlap = first]",
            Self::Entries | Self::Packed => "`Overlap::First`",
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Wording {
    pub source: Source,
    /// How the entry at fault was written, and how the one it conflicts with was.
    pub this: Notation,
    pub other: Notation,
}

impl Error {
    pub(crate) const fn message(&self) -> Text {
        let mut text = Text::new();
        if let Some((item, index)) = self.item {
            text.write("{} {}", &[item.name(), Int(index as i128)]);
            if let Some(other) = self.other_entry() {
                text.write(" (against {} {})", &[item.name(), Int(other as i128)]);
            }
            if let Some(byte) = self.byte() {
                text.write(", byte {}", &[Int(byte as i128)]);
            }
            text.write(": ", &[]);
        }
        let source = if self.byte().is_some() { Source::Packed } else { Source::Entries };
        Wording { source, this: Notation::Exclusive, other: Notation::Exclusive }
            .explain(self.cause, &mut text);
        text
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message().as_str())
    }
}

impl Wording {
    pub const fn explain(self, cause: Cause, text: &mut Text) {
        let Self { source, this, other } = self;
        match cause {
            Cause::Truncated(field) => {
                text.write("the table ends before this entry's {} is complete", &[field.name()]);
            }
            Cause::MissingStartBit(byte) => {
                text.write(
                    "an entry's first byte must have bit 0x80 set, but it is {}",
                    &[Hex(byte)],
                );
            }
            Cause::StrayStartBit(field, byte) => text.write(
                "{} is part of this entry's {}, but has bit 0x80 set, which starts an entry",
                &[Hex(byte), field.name()],
            ),
            Cause::NumberTooLong(field) => text.write(
                "this entry's {} goes on past the {} bytes that a number may take",
                &[field.name(), Int(MAX_NUMBER_LEN as i128)],
            ),
            Cause::Empty(range) if matches!(this, Notation::Exclusive) => text.write(
                "range {} is empty, because the end is exclusive; write {} to cover one offset, \
                 or leave it out",
                &[this.range(range), this.range(Range { end: range.end + 1, ..range })],
            ),
            Cause::Empty(range) | Cause::Reversed(range) => text.write(
                "range {} ends before it starts; give the start and then the end, not a length",
                &[this.range(range)],
            ),
            Cause::TooLarge(field, value) => {
                self.too_large(field, this.written(field, value) as i128, text);
            }
            Cause::Duplicate(range) => text.write(
                "range {} is listed twice; an offset has one handler, so keep one and let it \
                 test the exception's class",
                &[this.range(range)],
            ),
            Cause::Disorder(range, before) => text.write(
                "range {} is listed after {}, but starts before it; sort the ranges by start",
                &[this.range(range), other.range(before)],
            ),
            Cause::Overlap(range, before)
                if other.shortfall(Field::End) > 0 && range.start + 1 == before.end =>
            {
                text.write(
                    "range {} overlaps {}, whose end is inclusive; start after that end",
                    &[this.range(range), other.range(before)],
                );
            }
            Cause::Overlap(range, before) => text.write(
                "range {} overlaps {}{}",
                &[this.range(range), other.range(before), Str(source.nesting_advice())],
            ),
            Cause::Crossing(range, crossed) => text.write(
                "range {} crosses {}, so neither is the inner one; make one enclose the other, \
                 or let the first listed win with {}",
                &[this.range(range), other.range(crossed), Str(source.first_wins())],
            ),
            Cause::Ambiguous(range) => text.write(
                "range {} is listed twice with different handlers, so neither is the inner one; \
                 keep one and let it test the exception's class",
                &[this.range(range)],
            ),
            Cause::Hidden(range, first) => text.write(
                "range {} wins nowhere, because ranges listed before it, beginning with {}, \
                 cover all of it; list inner handlers before outer ones",
                &[this.range(range), other.range(first)],
            ),
            Cause::Unreachable(range, first) => text.write(
                "range {} wins nowhere, because ranges listed before it, beginning with {}, \
                 cover all of it; an offset has one handler, so remove it or let one handler \
                 test the exception's class",
                &[this.range(range), other.range(first)],
            ),
            Cause::EndOutsideCode { range, code_len } => {
                text.write("range {} runs past the end of the code", &[this.range(range)]);
                self.code_len(code_len, "the exclusive end must be at most that", text);
            }
            Cause::TargetOutsideCode { target, code_len } => {
                let target = this.written(Field::Target, target);
                text.write("target {} is outside the code", &[Int(target as i128)]);
                self.code_len(code_len, "a target must be below that", text);
            }
            Cause::StackTooSmall { depth, lasti, stack_size } => text.write(
                "the handler needs a stack of {} (depth {}{} and the exception), but stack_size \
                 is {}; lower the depth or enlarge the stack",
                &[
                    int(stack_needed(depth, lasti)),
                    int(depth),
                    Str(if lasti { ", the offset for lasti" } else { "" }),
                    int(stack_size),
                ],
            ),
            Cause::BufferTooSmall { needed, len } => text.write(
                "the table takes {} bytes, but the buffer has {}",
                &[Int(needed as i128), Int(len as i128)],
            ),
            Cause::ScratchTooSmall { needed, len } => text.write(
                "flattening takes one `Scratch` for each region, {} in all, but was given {}",
                &[Int(needed as i128), Int(len as i128)],
            ),
            #[cfg(feature = "alloc")]
            Cause::Builder(misuse) => misuse.explain(text),
        }
    }

    /// `written` is saturated: `i128::MAX` stands for itself and anything larger.
    pub const fn too_large(self, field: Field, written: i128, text: &mut Text) {
        text.write(
            "{} {}{} is too large; the packed format holds at most {}",
            &[
                field.name(),
                Int(written),
                Str(if written == i128::MAX { " or more" } else { "" }),
                Int(self.this.written(field, field.max()) as i128),
            ],
        );
    }

    const fn code_len(self, code_len: u32, rule: &'static str, text: &mut Text) {
        text.write(": code_len is {}", &[int(code_len)]);
        if let Notation::Dis = self.this {
            let bytes = self.this.written(Field::Length, code_len);
            text.write(" instructions, which `dis` counts as {} bytes", &[Int(bytes as i128)]);
        } else {
            text.write(", and {}", &[Str(rule)]);
        }
    }
}

#[cfg(feature = "alloc")]
impl Misuse {
    const fn explain(self, text: &mut Text) {
        match self {
            Self::Foreign => text.write("it was declared in another `Builder`", &[]),
            Self::NotEntered { offset } => {
                text.write("it is left at offset {}, but is not entered", &[int(offset)]);
            }
            Self::NotInnermost { offset } => text.write(
                "it is left at offset {}, but a handler entered after it is still open; leave \
                 the inner one first",
                &[int(offset)],
            ),
            Self::Backwards { offset, reached } => text.write(
                "offset {} is before {}, which the code has already reached; enter and leave \
                 handlers in the order of the code, and call `truncate` to back up",
                &[int(offset), int(reached)],
            ),
            Self::BoundTwice { target, bound } => text.write(
                "it cannot be bound to {}, because it is already bound to {}",
                &[int(target), int(bound)],
            ),
            Self::Unbound => text.write("it has no target; call `bind` before `finish`", &[]),
            Self::LeftOpen { entered } => text.write(
                "it was entered at offset {} and never left; call `leave` before `finish`",
                &[int(entered)],
            ),
        }
    }
}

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
    const fn name(self) -> Arg {
        Str(match self {
            Self::Entry => "entry",
            Self::Region => "region",
            #[cfg(feature = "alloc")]
            Self::Handler => "handler",
        })
    }
}

const fn int(value: u32) -> Arg {
    Int(value as i128)
}
