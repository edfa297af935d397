use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #[code_len = 40]
    0..4 => 8,
    /// The second row.
    4..8 => 8,
    #![stack_size = 4]
    8..12 => 8,
    #[cfg(test)]
};

fn main() {}
