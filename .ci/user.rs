// What `install-tests` builds outside the checkout, after a line that imports these names.

const CATCH: u8 = 38;
static LITERAL: Table = exception_table! { 4..32 => 38 };
static NAMED: Table = exception_table! { 4..32 => CATCH };
static PACKED: Table = exception_table! { packed = [132, 28, 38, 0] };
static FAST: Index = index!(NAMED);

fn main() {
    for found in [LITERAL.lookup(22), NAMED.lookup(22), PACKED.lookup(22), FAST.lookup(22)] {
        assert_eq!(found.map(|entry| entry.target), Some(38));
    }
}
