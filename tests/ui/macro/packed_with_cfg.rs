use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #[cfg(test)]
    packed = [128, 1, 1, 0],
};

fn main() {}
