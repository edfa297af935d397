//! Errors through `defmt`, with the same headline as `Display`.

use defmt::{Format, Formatter, write};

use crate::error::Error;
use crate::error::text::Arg;

pub(crate) struct DefmtWriter<'a>(pub Formatter<'a>);

macro_rules! say_via_defmt {
    ($writer:expr, $template:literal $(, $argument:expr)* $(,)?) => {
        defmt::write!($writer.0, $template $(, $argument)*)
    };
}
pub(crate) use say_via_defmt as say;

#[cfg_attr(extab_docs, doc(cfg(feature = "defmt")))]
impl Format for Error {
    fn format(&self, f: Formatter<'_>) {
        DefmtWriter(f).first_line(self);
    }
}

impl Format for Arg {
    fn format(&self, f: Formatter<'_>) {
        match *self {
            Self::Str(text) => write!(f, "{=str}", text),
            Self::Int(value) => write!(f, "{=i128}", value),
            Self::Small(value) => write!(f, "{=u32}", value),
            Self::Hex(byte) => write!(f, "{=u8:#04x}", byte),
            // Only the macros have other notations.
            Self::Offset(offset, _) => write!(f, "{=u32}", offset),
            Self::Range(range, _) => write!(f, "{=u32}..{=u32}", range.start, range.end),
            Self::Values(1) => write!(f, "1 value"),
            Self::Values(count) => write!(f, "{=u64} values", count),
            Self::Labelled(offset, label) => write!(f, "{=u32} (`{=str}`)", offset, label),
        }
    }
}
