// Appended to the block of docs/firmware.md that defines `admit`.

const SWITCH: [u8; 5] = [2, 3, 4, 0, 0];

fn admits(code: &[u8], table: &[u8]) -> bool {
    admit(code, table, step, case).is_some()
}

#[test]
fn a_switch_at_offset_0_may_have_a_handler() {
    assert!(admits(&SWITCH, &[]));
    // The handler at 5 is not a case, because it starts with the exception on the stack.
    let table = admit(&[2, 3, 4, 0, 0, 0], &[0x80, 3, 5, 0], step, case).unwrap();
    assert_eq!(table.to_string(), "0..3 => 5 [0],\n");
}

#[test]
fn a_bad_table_is_refused() {
    let code = [2, 3, 4, 0, 0, 0];
    assert!(!admits(&code, &[0x80, 3, 5])); // cut short
    assert!(!admits(&code, &[0x80, 3, 6, 0])); // the target is outside the code
    assert!(!admits(&code, &[0x80, 2, 5, 0])); // the range ends inside the switch
}

#[test]
fn code_that_is_cut_short_is_refused() {
    assert!((0..SWITCH.len()).all(|len| !admits(&SWITCH[..len], &[])));
    assert!(!admits(&[0, 1], &[])); // even in dead code
}

#[test]
fn instructions_and_cases_share_the_64_steps() {
    assert_eq!([64, 65].map(|count| admits(&vec![0; count], &[])), [true, false]);
    let switch = |count: u8| [vec![count], vec![0; count.into()]].concat();
    assert_eq!([63, 64].map(|count| admits(&switch(count), &[])), [true, false]);
}

#[test]
fn code_that_needs_too_much_stack_is_refused() {
    let step = |code: &[u8], at| match code[at as usize] {
        0 => Step::new(1, 0, 0).stop(),
        pushes => Step::new(1, 0, pushes.into()),
    };
    let fits = |pushes| admit(&[pushes, 0], &[], step, |_, _, _| None).is_some();
    assert_eq!([4, 5].map(fits), [true, false]);
}

#[test]
fn true_counts_refuse_an_underflow() {
    const RETURN: u8 = 0;
    const PUSH: u8 = 1;
    const DUP: u8 = 2;
    const ADD: u8 = 3;
    let step = |code: &[u8], at| match code[at as usize] {
        RETURN => Step::new(1, 1, 0).stop().never_raises(),
        PUSH => Step::new(1, 0, 1),
        DUP => Step::new(1, 1, 2).never_raises(),
        _ => Step::new(1, 2, 1),
    };
    let admits = |code: &[u8]| admit(code, &[], step, |_, _, _| None).is_some();
    assert!(admits(&[PUSH, DUP, ADD, RETURN]));
    assert!(!admits(&[DUP, RETURN]) && !admits(&[PUSH, ADD, PUSH, RETURN]));
}

#[test]
fn a_wrong_decoder_is_refused_and_does_not_hang() {
    assert!(admit(&SWITCH, &[], step, |_, _, _| None).is_none());
    assert!(admit(&SWITCH, &[], step, |_, _, _| Some(Step::case(3, 0, 0))).is_none());
    assert!(admit(&SWITCH, &[], |_, _| Step::new(0, 0, 0), case).is_none());
    assert!(admit(&SWITCH, &[], |_, _| Step::new(u32::MAX, 0, 0), case).is_none());
}
