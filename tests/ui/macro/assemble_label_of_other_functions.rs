use extab::{Program, assemble};

assemble! {
    static AMBIGUOUS: Program<u32> = {
        DONE,
        try { 0 } => DONE [0],
    fn ONE:
        DONE: DONE,
    fn OTHER:
        DONE: DONE,
    };
}

assemble! {
    static NOT_LOCAL: Program<u32> = {
        pub SHARED: 0,
    fn ONE:
        SHARED: 0,
    fn OTHER:
        ONE: 0,
    };
}

fn main() {}
