//! The `embedded_vm` example on the host. The firmware must print `expected.txt` too.

#[path = "../../examples/embedded_vm/vm/mod.rs"]
mod vm;

use extab::Step;

fn no_cases(_: &[u8], _: u32, _: u32) -> Option<Step> {
    None
}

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

    // The last instruction is dead, so only its length is checked.
    for last in [&push(1)[..], &call(0)] {
        let code = [&push(1)[..], &[RETURN], last].concat();
        assert!(admit(&code, &[], step, no_cases).is_ok());
        assert!((4..code.len()).all(|len| admit(&code[..len], &[], step, no_cases).is_err()));
    }
    let trusting = |_: &[u8], _| Step::new(2, 0, 0).stop();
    assert_eq!(admit(&[0; 3], &[], trusting, no_cases), Err(Refusal::CutShort(2)));
    let returns = |count| [&push(1)[..], &vec![RETURN; count]].concat();
    assert!(admit(&returns(31), &[], step, no_cases).is_ok());
    assert_eq!(admit(&returns(32), &[], step, no_cases), Err(Refusal::TooLong));
}

#[test]
fn received_code_that_would_underflow_is_refused() {
    use vm::bytecode::{DIVIDE, RERAISE, RETURN, push, step};

    for (op, operands) in [(DIVIDE, 2), (RERAISE, 2), (RETURN, 1)] {
        let admits = |pushes| {
            let code = [&push(1).repeat(pushes)[..], &[op], &push(1), &[RETURN]].concat();
            vm::received::admit(&code, &[], step, no_cases).is_ok()
        };
        assert!(admits(operands) && !admits(operands - 1), "{op}");
    }
}

#[test]
fn received_code_may_have_a_switch() {
    use vm::received::{Refusal, admit};

    // 0 is a return. Any other byte is a switch, and that many targets follow it.
    let step = |code: &[u8], at| {
        let count = code[at as usize].into();
        Step::new(1 + count, 0, 0).switch(count).stop()
    };
    let case = |code: &[u8], at, index| {
        let is_case = index < code[at as usize].into();
        is_case.then(|| Step::case(code[(at + 1 + index) as usize].into(), 0, 0))
    };
    let check = |code: &[u8]| admit(code, &[], step, case).map(drop);
    assert_eq!(check(&[2, 3, 4, 0, 0]), Ok(()));
    assert!(matches!(check(&[2, 3, 1, 0, 0]), Err(Refusal::Invalid(_))));
    assert_eq!(check(&[2, 3]), Err(Refusal::CutShort(0)));
    let switch = |count: u8| [vec![count], vec![0; count.into()]].concat();
    assert_eq!([31, 32].map(|count| check(&switch(count))), [Ok(()), Err(Refusal::TooLong)]);
}

/// What the machine logs for code that the loader admits.
fn log_of(code: &[u8], table: extab::Table) -> Vec<String> {
    let table = vm::received::admit(code, table.as_bytes(), vm::bytecode::step, no_cases).unwrap();
    let mut lines = Vec::new();
    vm::run(code, table, 0, &mut |line| lines.push(line.to_string().trim().to_owned()));
    lines
}

#[test]
fn a_call_at_offset_0_catches_a_bad_target_and_endless_recursion() {
    use vm::bytecode::{RETURN, call};

    let run = |callee| {
        log_of(&[&call(callee)[..], &[RETURN; 2]].concat(), extab::exception_table! { 0..3 => 4 })
    };
    assert_eq!(run(900), ["left a frame that faulted at offset 900", "returned 3"]);
    assert_eq!(run(0), ["returned 2"]);
}

#[test]
fn a_call_with_no_room_for_its_result_faults_at_the_call() {
    use vm::bytecode::{RETURN, call, push};

    // The function at 4 is only ever called, so verification never reaches it.
    let full = [&push(0).repeat(4)[..], &call(16), &[RETURN]].concat();
    let code = [&call(4)[..], &[RETURN], &full, &push(9), &[RETURN]].concat();
    assert_eq!(log_of(&code, extab::exception_table! { 12..15 => 15 }), ["returned 2"]);
}

#[test]
#[should_panic = "a call reaches 64 KiB"]
fn a_call_is_not_cut_to_fit() {
    assert_eq!(vm::bytecode::call(0xffff)[1..], [0xff, 0xff]);
    vm::bytecode::call(0x1_0000);
}
