use extab::{CatchTable, catch_table};

const END: u8 = 4;

static T0: CatchTable<u8> = catch_table! {
    #![stack_size = END]
    4..END => 9 for 1,
    0..END => 9 [END] for 1,
};
static T1: CatchTable<u8> = catch_table! {
    0..4 => 9 for "Io",
};

fn main() {}
