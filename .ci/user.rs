// What `install-tests` builds outside the checkout, after a line that imports these names.

const CATCH: u8 = 38;
static LITERAL: Table = exception_table! { 4..32 => 38 };
static NAMED: Table = exception_table! { 4..32 => CATCH };
static PACKED: Table = exception_table! { packed = [132, 28, 38, 0] };
static FAST: Index = index!(NAMED);
static CATCHES: CatchTable<u8> = catch_table! { 4..32 => CATCH for 1 };

const fn step(_: &[u8], _: u32) -> Step {
    Step::new(2, 0, 0).stop()
}

assemble! {
    #![step = step]
    static PROGRAM: Program<u8> = { try { ..[0, HERE as u8] } => OUT, pub OUT: 0, 0 };
}
static VERIFIED: Table = exception_table! { #![verify(PROGRAM.code(), step)] 0..OUT => OUT };

fn main() {
    assert_eq!((PROGRAM.handlers(), CATCHES.covering(22).count()), (VERIFIED, 1));
    for found in [LITERAL.lookup(22), NAMED.lookup(22), PACKED.lookup(22), FAST.lookup(22)] {
        assert_eq!(found.map(|entry| entry.target), Some(38));
    }
}
