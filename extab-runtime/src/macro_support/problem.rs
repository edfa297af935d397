//! What is wrong with one row, which of its tokens to mark, and what to say.

use crate::entry::field::Field;
use crate::error::cause::Cause;
use crate::error::notation::Notation;
use crate::error::text::Arg::{self, Int, Str};
use crate::error::text::Text;
use crate::error::words::{Source, Wording};

#[derive(Clone, Copy)]
pub(super) enum Fault {
    Negative(Field, i128),
    Enormous(Field, i128),
    /// The same in a catch table, which is not packed.
    EnormousClause(Field, i128),
    Odd(Field, i128),
    Rule(Cause),
    /// Another row has this fault, and this is the row it conflicts with.
    Counterpart(Cause),
}

#[derive(Clone, Copy)]
pub struct Problem {
    pub(super) fault: Fault,
    /// How the row at fault is written, and how the row it conflicts with is.
    pub(super) this: Notation,
    pub(super) other: Notation,
}

#[derive(Clone, Copy)]
pub enum Part {
    Start,
    End,
    Range,
    Target,
    Depth,
}

impl Problem {
    pub(super) const fn new(fault: Fault, notation: Notation) -> Self {
        Self { fault, this: notation, other: notation }
    }

    pub const fn part(&self) -> Part {
        let field = match self.fault {
            Fault::Negative(field, _)
            | Fault::Enormous(field, _)
            | Fault::EnormousClause(field, _)
            | Fault::Odd(field, _)
            | Fault::Rule(Cause::TooLarge(field, _)) => field,
            Fault::Rule(Cause::EndOutsideCode { .. }) => Field::End,
            Fault::Rule(Cause::TargetOutsideCode { .. }) => Field::Target,
            Fault::Rule(Cause::StackTooSmall { .. }) => Field::Depth,
            Fault::Rule(_) | Fault::Counterpart(_) => Field::Length,
        };
        match field {
            Field::Start => Part::Start,
            Field::Length => Part::Range,
            Field::End => Part::End,
            Field::Target => Part::Target,
            Field::Depth => Part::Depth,
        }
    }

    pub const fn message(&self) -> Text {
        let wording = Wording { source: Source::Macro, this: self.this, other: self.other };
        let mut text = Text::new();
        match self.fault {
            Fault::Negative(field, written) => negative(field.name(), written, &mut text),
            Fault::Enormous(field, written) => text.too_large(field, written, self.this),
            Fault::EnormousClause(field, written) => {
                text.too_large_number(field, written);
                let most = self.this.written(field, u32::MAX);
                text.write("it must be at most {}", &[Int(most as i128)]);
            }
            Fault::Odd(field, written) => text.write(
                "{} {} is odd, but `dis` offsets are even: they count bytes, two to an \
                 instruction; to count in your own unit, write `start..end => target`",
                &[field.name(), Int(written)],
            ),
            Fault::Rule(cause) => text.cause(cause, wording),
            Fault::Counterpart(cause) => self.explain_counterpart(cause, &mut text),
        }
        text
    }

    const fn explain_counterpart(&self, cause: Cause, text: &mut Text) {
        let (template, faulty, counterpart) = match cause {
            Cause::Disorder(a, b) => ("range {} is listed before {}, but starts after it", a, b),
            Cause::Overlap(a, b) => ("range {} is overlapped by {}", a, b),
            Cause::Crossing(a, b) => ("range {} is crossed by {}", a, b),
            Cause::Hidden(a, b) | Cause::Unreachable(a, b) => {
                ("range {} is listed first, so it hides {}", a, b)
            }
            Cause::Duplicate(a) | Cause::Ambiguous(a) => ("range {} is first listed here", a, a),
            _ => return,
        };
        text.write(template, &[self.other.range(counterpart), self.this.range(faulty)]);
    }
}

pub(super) const fn negative(name: Arg, written: i128, text: &mut Text) {
    let or_less = Str(if written == i128::MIN { " or less" } else { "" });
    text.write("{} {}{} is negative; it must be 0 or more", &[name, Int(written), or_less]);
}
