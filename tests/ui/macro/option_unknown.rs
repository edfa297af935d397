use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![codelen = 40]
    #![]
    #![unsafe(no_mangle)]
    0..4 => 8,
};

fn main() {}
