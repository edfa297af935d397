use extab::{CatchTable, catch_table};

static T0: CatchTable<u8> = catch_table! {
    #![code_len = 40]
    4..4 => 9 for 1,
    8..4 => 9 for 1,
    0..4 => 40 for 1,
    0..4294967296 => 9 for 1,
    0..4 => 9,
    0..4 => 9 for,
    0..4 => 9 for 1 lasti,
};
static T1: CatchTable<u8> = catch_table! {
    #![overlap = first]
};
static T2: CatchTable<u8> = catch_table! {
    4 to 32 -> 38 [0]
};
static T3: CatchTable<u8> = catch_table! {
    packed = [128, 1, 1, 0]
};

fn main() {}
