// Appended to the Rust blocks of docs/guide.md.

fn vm_at(pc: u32, stack: &[i64]) -> Vm {
    Vm { frame: Frame { pc, stack: stack.to_vec() }, callers: Vec::new() }
}

#[test]
fn an_exception_at_offset_0_with_no_caller_is_uncaught() {
    assert_eq!(unwind(&mut vm_at(0, &[]), 0, 5), Err(UnwindError::Uncaught(5)));
}

#[test]
fn a_caller_whose_call_is_at_offset_0_is_passed_over() {
    let mut vm = vm_at(DIVIDE, &[]);
    vm.callers = vec![vm_at(2, &[100, 7]).frame, vm_at(1, &[8]).frame];
    assert_eq!(unwind(&mut vm, DIVIDE, 5).unwrap().to_string(), "1..2 => 4 [1]");
    assert_eq!((vm.frame.pc, vm.frame.stack, vm.callers.len()), (4, vec![100, 5], 0));
}

#[test]
fn the_return_address_would_miss_the_handler() {
    assert_eq!([1, 2].map(|offset| vm_at(0, &[]).lookup(offset).is_some()), [true, false]);
}

#[test]
fn a_frame_that_lacks_the_kept_value_is_an_error() {
    assert!(matches!(run(1), Err(UnwindError::StackTooShallow { stack_depth: 0, .. })));
}

#[test]
fn an_overflow_is_not_a_division_by_zero() {
    let mut vm = vm_at(DIVIDE + 2, &[i64::MIN, -1]);
    assert_eq!((vm.execute(), vm.frame.stack), (Ok(None), vec![i64::MIN]));
}

#[test]
fn an_interpreter_that_recurses_unwinds_one_frame_at_a_time() {
    let exception = unwind(&mut vm_at(DIVIDE, &[]), DIVIDE + 2, 5).unwrap_err().into_exception();
    let mut caller = vm_at(2, &[100]);
    assert_eq!(unwind(&mut caller, 1, exception).unwrap().target, 4);
    assert_eq!(caller.frame.stack, [100, 5]);
}
