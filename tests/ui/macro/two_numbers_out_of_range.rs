// Less their top bits, these would be good rows.
static HANDLERS: extab::Table = extab::exception_table! {
    0..0x1_0000_0004 => 0x1_0000_0008,
    4..6 => 0x1_0000_0008 [0x1_0000_0000],
};

fn main() {}
