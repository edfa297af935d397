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

#[test]
fn received_code_that_is_cut_short_or_too_long_is_refused() {
    use vm::bytecode::{RETURN, call, push, step};
    use vm::received::{Refusal, admit};

    // The last instruction is dead, so nothing but its length can be held against it.
    for last in [&push(1)[..], &call(0)] {
        let code = [&push(1)[..], &[RETURN], last].concat();
        assert!(admit(&code, &[], step).is_ok());
        assert!((4..code.len()).all(|len| admit(&code[..len], &[], step).is_err()));
    }
    let trusting = |_: &[u8], _| extab::Step::new(2, 0, 0).stop();
    assert_eq!(admit(&[0; 3], &[], trusting), Err(Refusal::CutShort(2)));
    let returns = |count| [&push(1)[..], &vec![RETURN; count]].concat();
    assert!(admit(&returns(31), &[], step).is_ok());
    assert_eq!(admit(&returns(32), &[], step), Err(Refusal::TooLong));
}

#[test]
#[should_panic = "a call reaches 64 KiB"]
fn a_call_is_not_cut_to_fit() {
    assert_eq!(vm::bytecode::call(0xffff)[1..], [0xff, 0xff]);
    vm::bytecode::call(0x1_0000);
}
