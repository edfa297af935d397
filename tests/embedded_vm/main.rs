//! The `embedded_vm` example on the host. The firmware must print `expected.txt` too.

#[path = "../../examples/embedded_vm/vm/mod.rs"]
mod vm;

#[test]
fn three_faults_are_handled_without_a_heap() {
    use std::fmt::Write;

    let mut printed = String::with_capacity(1024);
    let counted = allocation_counter::measure(|| {
        vm::demonstrate(&mut |line| writeln!(printed, "{line}").unwrap());
    });
    assert!(printed.lines().eq(include_str!("expected.txt").lines()), "{printed}");
    assert_eq!(counted.count_total, 0);
}
