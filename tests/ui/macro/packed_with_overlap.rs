use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![overlap = first]
    packed = [128, 1, 1, 0]
};

fn main() {}
