//! The instruction set, and an assembler that counts offsets at compile time.

#[derive(Clone, Copy)]
pub enum Op {
    Push(i32),
    Divide,
    /// Logs a message.
    Say(&'static str),
    /// Logs a message with the value that it pops.
    Show(&'static str),
    Call(u32),
    Return,
    /// Pops a fault and the offset where it first happened, and raises it again.
    Reraise,
}

/// Turns `LABEL: [op, op]` blocks into `CODE`, and a constant for each label's offset.
macro_rules! assemble {
    ($($label:ident: [$($op:expr),*])*) => {
        pub const CODE: &[Op] = &[$($($op,)*)*];
        // Counting names, not values, lets an instruction mention any label.
        assemble!(@from 0; $($label [$(stringify!($op)),*].len();)*);
    };
    (@from $offset:expr; $label:ident $len:expr; $($rest:tt)*) => {
        const $label: u32 = $offset;
        assemble!(@from $label + $len as u32; $($rest)*);
    };
    (@from $offset:expr;) => {};
}
pub(super) use assemble;
