use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![code_len = 4]
    packed = b"\x80\x02\x09\x00"
};

fn main() {}
