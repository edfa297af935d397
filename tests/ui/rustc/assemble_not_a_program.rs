extab::assemble! {
    static PROGRAM: &[u8] = { 1, 2 };
}

fn main() {}
