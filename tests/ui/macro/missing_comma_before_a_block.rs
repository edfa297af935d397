static HANDLERS: extab::Table = extab::exception_table! {
    0..4 => 9
    { 2 + 2 }..6 => 9,
};

fn main() {}
