//! String formatting that works in const evaluation, where `format_args!` does not.

/// Room for the longest message with the longest numbers.
const CAPACITY: usize = 480;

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
    Hex(u8),
    /// Two numbers with a separator between them.
    Pair(i64, &'static str, i64),
    /// So many values.
    Values(u64),
    /// An offset, and the label that is there.
    Labelled(u32, &'static str),
}

pub(crate) const fn int(value: u32) -> Arg {
    Arg::Int(value as i128)
}

pub(crate) const fn values(count: u32) -> Arg {
    Arg::Values(count as u64)
}

pub(crate) const fn count(value: usize) -> Arg {
    Arg::Int(value as i128)
}

/// `write!` for a `Text`.
macro_rules! say {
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
            Err(_) => "",
        }
    }

    /// Appends `template`, with each `{}` replaced by the next of `args`.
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

    const fn push_arg(&mut self, arg: Arg) {
        match arg {
            Arg::Str(text) => self.write(text, &[]),
            Arg::Int(value) => {
                if value < 0 {
                    self.push(b'-');
                }
                self.push_digits(value.unsigned_abs());
            }
            Arg::Hex(byte) => {
                const DIGITS: &[u8; 16] = b"0123456789abcdef";
                self.write("0x", &[]);
                self.push(DIGITS[byte as usize / 16]);
                self.push(DIGITS[byte as usize % 16]);
            }
            Arg::Pair(first, between, second) => self.write(
                "{}{}{}",
                &[Arg::Int(first as i128), Arg::Str(between), Arg::Int(second as i128)],
            ),
            Arg::Values(1) => self.write("1 value", &[]),
            Arg::Values(count) => self.write("{} values", &[Arg::Int(count as i128)]),
            Arg::Labelled(offset, label) => {
                self.write("{} (`{}`)", &[int(offset), Arg::Str(label)])
            }
        }
    }

    const fn push_digits(&mut self, value: u128) {
        if value >= 10 {
            self.push_digits(value / 10);
        }
        self.push(b'0' + (value % 10) as u8);
    }

    const fn push(&mut self, byte: u8) {
        if self.len < CAPACITY {
            self.bytes[self.len] = byte;
            self.len += 1;
        }
    }
}
