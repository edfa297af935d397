use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![cfg_attr(unix, code_len = 40)]
    #![cfg_attr(unix, link_section = ".extab")]
    #![cfg_attr(all(), unsafe(link_section = ".first"))]
    #![cfg_attr(not(any()), unsafe(link_section = ".second"))]
    0..4 => 8,
};

fn main() {}
