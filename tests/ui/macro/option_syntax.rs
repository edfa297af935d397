use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![code_len]
    #![stack_size = 4 8]
    #![overlap = outermost]
    #![link_section = ".extab"]
    #![crate = "extab"]
    #![overlap = first],
    //! Handlers.
    0..4 => 8,
};

fn main() {}
