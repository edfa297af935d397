//! String formatting that works in const evaluation, where `format_args!` does not.

use crate::entry::Range;
use crate::entry::field::Field;
use crate::error::notation::Notation;

/// Room for the longest message with the longest numbers and labels, as a test shows.
const CAPACITY: usize = 896;

/// A short message.
#[derive(Clone, Copy)]
pub struct Text {
    bytes: [u8; CAPACITY],
    len: usize,
}

/// What replaces a `{}` in a template.
#[derive(Clone, Copy)]
pub(crate) enum Arg {
    Str(&'static str),
    Int(i128),
    /// The usual number, which takes less code to hand over.
    Small(u32),
    Hex(u8),
    Offset(u32, Notation),
    Range(Range, Notation),
    /// So many values.
    Values(u64),
    /// An offset, and the label that is there.
    Labelled(u32, &'static str),
}

pub(crate) const fn int(value: u32) -> Arg {
    Arg::Small(value)
}

pub(crate) const fn values(count: u32) -> Arg {
    Arg::Values(count as u64)
}

pub(crate) const fn count(value: usize) -> Arg {
    if value as u64 <= u32::MAX as u64 { int(value as u32) } else { Arg::Int(value as i128) }
}

impl Notation {
    pub(crate) const fn offset(self, offset: u32) -> Arg {
        Arg::Offset(offset, self)
    }

    pub(crate) const fn range(self, range: Range) -> Arg {
        Arg::Range(range, self)
    }
}

/// `write!` for a `Text`.
macro_rules! say {
    ($text:expr, $literal:literal $(,)?) => {
        $text.push_str($literal)
    };
    ($text:expr, $template:literal $(, $argument:expr)* $(,)?) => {
        $text.write($template, &[$($argument),*])
    };
}
pub(crate) use say;

impl Text {
    pub(crate) const fn new() -> Self {
        Self { bytes: [0; CAPACITY], len: 0 }
    }

    /// The message so far.
    pub const fn as_str(&self) -> &str {
        match core::str::from_utf8(self.bytes.split_at(self.len).0) {
            Ok(text) => text,
            Err(_) => {
                impossible!("a message is not UTF-8");
                ""
            }
        }
    }

    /// Appends `template`, with each `{}` replaced by the next of `args`.
    ///
    /// Messages are cold, so this and the methods below keep one copy of their loops.
    #[inline(never)]
    pub(crate) const fn write(&mut self, template: &str, mut args: &[Arg]) {
        let mut template = template.as_bytes();
        loop {
            match (template, args) {
                ([b'{', b'}', rest @ ..], [arg, other_args @ ..]) => {
                    self.push_arg(*arg);
                    (template, args) = (rest, other_args);
                }
                ([byte, rest @ ..], _) => {
                    self.push(*byte);
                    template = rest;
                }
                ([], _) => return,
            }
        }
    }

    #[inline(never)]
    pub(crate) const fn push_str(&mut self, text: &str) {
        self.write(text, &[]);
    }

    const fn push_arg(&mut self, arg: Arg) {
        match arg {
            Arg::Str(text) => self.push_str(text),
            Arg::Int(value) => self.push_number(value),
            Arg::Small(value) => self.push_number(value as i128),
            Arg::Hex(byte) => {
                const DIGITS: &[u8; 16] = b"0123456789abcdef";
                self.push_str("0x");
                self.push(DIGITS[byte as usize / 16]);
                self.push(DIGITS[byte as usize % 16]);
            }
            Arg::Offset(offset, notation) => {
                self.push_number(notation.written(Field::Target, offset) as i128)
            }
            Arg::Range(range, notation) => {
                self.push_number(notation.written(Field::Start, range.start) as i128);
                self.push_str(notation.between());
                self.push_number(notation.written(Field::End, range.end) as i128);
            }
            Arg::Values(1) => self.push_str("1 value"),
            Arg::Values(count) => self.write("{} values", &[Arg::Int(count as i128)]),
            Arg::Labelled(offset, label) => {
                self.write("{} (`{}`)", &[int(offset), Arg::Str(label)])
            }
        }
    }

    /// Doubles the digits once for each bit. Dividing a `u128` would take over a kilobyte of flash.
    #[inline(never)]
    const fn push_number(&mut self, value: i128) {
        if value < 0 {
            self.push(b'-');
        }
        let value = value.unsigned_abs();
        let (mut digits, mut count, mut bit) = ([0; 40], 1, u128::BITS - value.leading_zeros());
        let bytes = value.to_le_bytes();
        while bit > 0 {
            bit -= 1;
            let (mut carry, mut at) = (bytes[bit as usize / 8 % 16] >> (bit % 8) & 1, 0);
            while (at < count || carry > 0) && at < digits.len() {
                let doubled = 2 * digits[at] + carry;
                (digits[at], carry) = if doubled < 10 { (doubled, 0) } else { (doubled - 10, 1) };
                at += 1;
            }
            count = at;
        }
        while count > 0 {
            count -= 1;
            self.push(b'0' + digits[count]);
        }
    }

    const fn push(&mut self, byte: u8) {
        if self.len < CAPACITY {
            self.bytes[self.len] = byte;
            self.len += 1;
        } else {
            impossible!("a message is longer than there is room for");
        }
    }
}
