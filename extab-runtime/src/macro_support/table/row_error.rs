//! What is wrong with one row, which of its tokens to mark, and what to say.

use crate::entry::field::Field;
use crate::error::cause::TableCause;
use crate::error::messages::Written;
use crate::error::notation::Notation;
use crate::error::text::Arg::{self, Int, Str};
use crate::error::text::Text;

#[derive(Clone, Copy)]
pub(crate) enum RowCause {
    Negative(Field, i128),
    Enormous(Field, i128),
    /// The same in a catch table, which is not packed.
    EnormousClause(Field, i128),
    Odd(Field, i128),
    Rule(TableCause),
    /// Another row has this cause, and this is the row it conflicts with.
    Counterpart(TableCause),
}

#[derive(Clone, Copy)]
pub struct RowError {
    pub(crate) cause: RowCause,
    /// How the row at fault is written, and how the row it conflicts with is.
    pub(crate) this: Notation,
    pub(crate) other: Notation,
}

impl RowError {
    pub(crate) const fn new(cause: RowCause, notation: Notation) -> Self {
        Self { cause, this: notation, other: notation }
    }

    /// The part of the row to mark. `Length` stands for the whole range.
    pub const fn field(&self) -> Field {
        match self.cause {
            RowCause::Negative(field, _)
            | RowCause::Enormous(field, _)
            | RowCause::EnormousClause(field, _)
            | RowCause::Odd(field, _)
            | RowCause::Rule(TableCause::TooLarge(field, _)) => field,
            RowCause::Rule(TableCause::EndOutsideCode { .. }) => Field::End,
            RowCause::Rule(TableCause::TargetOutsideCode { .. }) => Field::Target,
            RowCause::Rule(TableCause::StackTooSmall { .. }) => Field::Depth,
            RowCause::Rule(_) | RowCause::Counterpart(_) => Field::Length,
        }
    }

    pub const fn message(&self) -> Text {
        let written = Written { this: self.this, other: self.other, labels: None };
        let mut text = Text::new();
        match self.cause {
            RowCause::Negative(field, written) => return negative(field.name(), written),
            RowCause::Enormous(field, written) => text.too_large(field, written, self.this),
            RowCause::EnormousClause(field, written) => {
                text.too_large_number(field, written);
                let most = self.this.written(field, u32::MAX);
                text.write("it must be at most {}", &[Int(most as i128)]);
            }
            RowCause::Odd(field, written) => text.write(
                "{} {} is odd, but `dis` offsets are even: they count bytes, two to an \
                 instruction; to count in your own unit, write `start..end => target`",
                &[field.name(), Int(written)],
            ),
            RowCause::Rule(cause) => text.table_cause(cause, written.wording()),
            RowCause::Counterpart(cause) => self.explain_counterpart(cause, &mut text),
        }
        text
    }

    const fn explain_counterpart(&self, cause: TableCause, text: &mut Text) {
        let (template, blamed, counterpart) = match cause {
            TableCause::Disorder(a, b) => {
                ("range {} is listed before {}, but starts after it", a, b)
            }
            TableCause::Overlap(a, b) => ("range {} is overlapped by {}", a, b),
            TableCause::Crossing(a, b) => ("range {} is crossed by {}", a, b),
            TableCause::Hidden(a, b) | TableCause::Unreachable(a, b) => {
                ("range {} is listed first, so it hides {}", a, b)
            }
            TableCause::Duplicate(a) | TableCause::Ambiguous(a) => {
                ("range {} is first listed here", a, a)
            }
            _ => return impossible!("a row is the counterpart in an error of one row"),
        };
        text.write(template, &[self.other.range(counterpart), self.this.range(blamed)]);
    }
}

pub(crate) const fn negative(name: Arg, written: i128) -> Text {
    let or_less = Str(if written == i128::MIN { " or less" } else { "" });
    let mut text = Text::new();
    text.write("{} {}{} is negative; it must be 0 or more", &[name, Int(written), or_less]);
    text
}
