// Appended to the Rust blocks of docs/recipes.md.

const IO: Cause = Cause::Raised("IoError");

fn alone(frame: Frame) -> Vm {
    Vm { frame, callers: Vec::new() }
}

fn uncaught(outcome: Outcome) -> (Cause, Vec<u32>) {
    match outcome {
        Err(UnwindError::Uncaught(exception)) => (exception.cause, exception.traceback),
        other => panic!("{other:?}"),
    }
}

#[test]
fn each_frame_has_one_line_where_the_exception_first_passed() {
    let catches = catch_table! { 0..6 => 7 lasti for Catches::Finally };
    let callers = vec![frame(1, 5, catches), frame(2, 0, catches)];
    let mut vm = Vm { frame: frame(3, 2, catches), callers };
    unwind(&mut vm, 2, exception(IO)).unwrap();
    end_finally(&mut vm, 8).unwrap();
    end_finally(&mut vm, 8).unwrap();
    assert_eq!(uncaught(end_finally(&mut vm, 8)), (IO, vec![2, 0, 5]));
}

#[test]
fn two_finally_handlers_in_one_frame_keep_offset_0_and_add_one_line() {
    let catches = catch_table! {
        0..1 => 2 lasti for Catches::Finally,
        0..4 => 5 lasti for Catches::Finally,
    };
    let mut vm = alone(frame(1, 0, catches));
    unwind(&mut vm, 0, exception(IO)).unwrap();
    assert_eq!(end_finally(&mut vm, 3).unwrap().target, 5);
    assert_eq!(vm.frame.stack[0], Value::Int(0));
    assert_eq!(uncaught(end_finally(&mut vm, 6)), (IO, vec![0]));
}

#[test]
fn a_trap_skips_every_handler() {
    let trap = Cause::Trap("out of fuel");
    assert_eq!(uncaught(unwind(&mut two_frames(), 2, exception(trap))), (trap, vec![2, 4]));
}

#[test]
fn a_finally_whose_entry_lacks_lasti_traps() {
    let mut vm = alone(frame(1, 0, catch_table! { 0..1 => 2 for Catches::Finally }));
    unwind(&mut vm, 0, exception(IO)).unwrap();
    assert_eq!(uncaught(end_finally(&mut vm, 3)), (Cause::Trap("bad bytecode"), vec![3]));
}

#[test]
fn a_handler_that_keeps_too_much_is_not_entered() {
    let mut frame = frame(1, 0, catch_table! { 0..1 => 7 [1] lasti for Catches::Finally });
    let (entry, mut context) = (frame.handler(0, IO).unwrap(), Context { integers_made: 0 });
    let mut entering = Entering { frame: &mut frame, context: &mut context };
    let outcome = enter_handler(&mut entering, entry, 0, exception(IO));
    assert!(matches!(outcome, Err(UnwindError::StackTooShallow { offset: 0, .. })));
    assert_eq!((frame.pc, frame.stack.len(), context.integers_made), (1, 0, 0));
}

#[test]
fn the_debugger_may_stop_before_the_first_instruction_or_after_a_jump() {
    let catches = catch_table! { 0..3 => 3 for Catches::Class("IoError") };
    let stopped_at = |pc| alone(Frame { pc, ..frame(1, pc, catches) });
    assert_eq!([0, 3].map(|pc| will_be_caught(&stopped_at(pc), "IoError")), [true, false]);
}

#[test]
fn the_thrower_gets_what_the_generator_does_not_catch() {
    let suspended = Generator::Suspended(frame(2, 0, CatchTable::default()));
    let cases =
        [(suspended, vec![0, 0]), (Generator::NotStarted, vec![0]), (Generator::Finished, vec![0])];
    for (mut generator, traceback) in cases {
        let mut vm = alone(frame(1, 0, catch_table! { 0..1 => 5 for Catches::Class("IoError") }));
        assert_eq!(throw(&mut vm, &mut generator, exception(IO)).unwrap().target, 5);
        assert_eq!(vm.frame.stack, [Value::Exception(Exception { traceback, ..exception(IO) })]);
        assert!(vm.callers.is_empty() && matches!(generator, Generator::Finished));
    }
}

#[test]
fn a_throw_that_nobody_catches_is_uncaught() {
    let mut vm = alone(frame(1, 0, CatchTable::default()));
    assert_eq!(uncaught(throw(&mut vm, &mut Generator::NotStarted, exception(IO))), (IO, vec![0]));
}

#[test]
fn a_break_finds_its_generator_after_a_resume_from_deeper() {
    let catches =
        catch_table! { 0..3 => 4 lasti for Catches::Finally, 0..9 => 9 for Catches::Jump };
    let looping = |id| frame(id, 1, catch_table! { 0..9 => 9 for Catches::Jump });
    let mut vm = Vm { frame: frame(2, 2, catches), callers: vec![looping(1)] };
    assert_eq!(unwind(&mut vm, 2, exception(Cause::Jump { id: 2, target: 9 })).unwrap().target, 4);
    // The `finally` handler yields, and a function that frame 1 calls resumes it.
    vm.callers.push(looping(3));
    assert_eq!(end_finally(&mut vm, 6).unwrap().target, 9);
    assert_eq!((vm.frame.id, vm.callers.len()), (2, 2));
}

#[test]
fn a_break_leaves_its_own_loop_and_runs_only_the_finally_handlers_inside_it() {
    let catches = catch_table! {
        0..2 => 2 for Catches::Jump,
        0..3 => 4 lasti for Catches::Finally,
        0..6 => 6 for Catches::Jump,
    };
    let jump = |target| exception(Cause::Jump { id: 1, target });
    assert_eq!(unwind(&mut alone(frame(1, 0, catches)), 0, jump(2)).unwrap().target, 2);
    let mut vm = alone(frame(1, 0, catches));
    assert_eq!(unwind(&mut vm, 0, jump(6)).unwrap().target, 4);
    assert_eq!(end_finally(&mut vm, 5).unwrap().target, 6);
}

#[test]
fn a_break_from_a_loop_that_has_ended_does_not_leave_the_next_loop() {
    let catches = catch_table! { 0..2 => 2 for Catches::Jump, 2..4 => 4 for Catches::Jump };
    let mut vm =
        Vm { frame: frame(2, 0, CatchTable::default()), callers: vec![frame(1, 3, catches)] };
    let jump = Cause::Jump { id: 1, target: 2 };
    assert_eq!(uncaught(unwind(&mut vm, 0, exception(jump))).0, jump);
}
