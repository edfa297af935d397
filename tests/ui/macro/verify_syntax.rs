use extab::{Table, exception_table};

static T0: Table = exception_table! {
    #![verify = CODE]
    #![verify(CODE)]
    #![verify(CODE step)]
    #![verify(CODE, step, case, more)]
};

fn main() {}
