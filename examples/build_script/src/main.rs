//! Embeds the table that `build.rs` wrote. The macro validates it, and checks its bounds.

use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![code_len = 32]
    #![stack_size = 2]
    packed = include_bytes!(concat!(env!("OUT_DIR"), "/handlers.bin"))
};

fn main() {
    print!("{HANDLERS}");
    let targets = [1, 3, 5, 8].map(|offset| HANDLERS.lookup(offset).map(|entry| entry.target));
    assert_eq!(targets, [Some(20), Some(30), Some(20), None]);
}
