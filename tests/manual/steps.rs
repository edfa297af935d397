// The recipes of `docs/steps.md` on less happy paths, and the claims that it makes in prose.

fn plain(len: u32) -> Step {
    Step::new(len, 0, 0).receives(0)
}

/// Why `fits` refuses the table, if extab is what refuses it.
fn refusal(handlers: Table, steps: &[Step]) -> Option<(extab::ErrorKind, Option<u32>)> {
    let error = fits(handlers, steps, 4).unwrap_err();
    error.downcast_ref::<extab::Error>().map(|error| (error.kind(), error.offset()))
}

fn at(offset: u32) -> Option<(extab::ErrorKind, Option<u32>)> {
    Some((extab::ErrorKind::Verification, Some(offset)))
}

#[test]
fn a_register_vms_table_is_checked() {
    let code = [plain(4), plain(5).stop(), plain(1).always_raises()];
    fits(exception_table! { 0..4 => 9 [3] }, &code, 4).unwrap();
    assert_eq!(refusal(exception_table! { 0..4 => 9 [4] }, &code), None);
    assert_eq!(refusal(exception_table! { 0..4 => 9 [3] lasti }, &code), None);
    assert_eq!(refusal(exception_table! { 0..4 => 8 [3] }, &code), at(8));
    assert_eq!(refusal(exception_table! { 0..10 => 9 [3] }, &code), at(9));
}

#[test]
fn a_register_vm_loads_an_empty_entry_but_no_truncated_one() {
    let code = [plain(1), plain(1).stop()];
    fits(Table::from_bytes(&[0x80, 1, 1, 6, 0x81, 0, 1, 0]).unwrap(), &code, 4).unwrap();
    let truncated = Table::from_trusted_bytes(&[0x80, 1, 1]);
    assert_eq!(refusal(truncated, &code), Some((extab::ErrorKind::Malformed, None)));
}

#[test]
fn a_register_vm_may_have_a_switch() {
    // The steps of `[2, 3, second, 0, 0]`, where 0 is a return and any other byte a switch.
    let code = |second| {
        let (switch, ret) = (plain(3).switch(2).stop(), plain(1).stop());
        [switch, Step::case(3, 0, 0), Step::case(second, 0, 0), ret, ret]
    };
    fits(Table::default(), &code(4), 4).unwrap();
    fits(exception_table! { 0..3 => 4 [1] }, &code(4), 4).unwrap();
    assert_eq!(refusal(Table::default(), &code(1)), at(0));
}

#[test]
fn a_return_through_a_finally_that_only_stops_hides_its_depth() {
    let quiet = |pops, pushes| Step::new(1, pops, pushes).never_raises();
    let stack_size = |ret: Step, finally: Step| {
        let enter = Some(Block::Enter { target: 3, lasti: false });
        let code = [(quiet(0, 0), enter), (quiet(0, 1), None), (ret, Some(Block::Leave(1)))];
        Flow::from_blocks(code.into_iter().chain([(finally, None), (quiet(0, 0).stop(), None)]))
            .stack_size()
    };
    let as_branch = quiet(1, 0).branch(3, 1, 2).stop();
    assert_eq!(stack_size(quiet(1, 0).stop(), quiet(0, 1)), Ok(2));
    assert!(stack_size(as_branch, quiet(0, 1)).is_err());
    assert_eq!(stack_size(as_branch, quiet(0, 1).receives(2)), Ok(3));
}

#[test]
fn an_instruction_that_reads_a_kept_value_and_may_raise_cannot_count_it() {
    let (push, ret) = (Step::new(1, 0, 1), Step::new(1, 0, 0).stop());
    let verify = |reads| exception_table! { 1..2 => 3 [1] }.verify([push, reads, ret, ret]);
    assert!(verify(Step::new(1, 1, 1)).is_err());
    assert_eq!([verify(Step::new(1, 0, 0)), verify(Step::new(1, 1, 1).never_raises())], [Ok(2); 2]);
}

#[test]
fn a_reraise_that_only_reads_its_offset_pops_one() {
    let (plain, ret) = (Step::new(1, 0, 0), Step::new(1, 0, 0).stop());
    // As in CPython, an outer handler keeps the offset that the re-raise reads.
    let table = exception_table! { 0..1 => 2 lasti, 2..3 => 3 [1] };
    let verify = |pops| table.verify([plain, ret, Step::new(1, pops, 0).always_raises(), ret]);
    assert!(verify(1).is_ok() && verify(2).is_err());
}

#[test]
fn bytes_that_are_cut_short_or_jump_before_the_code_are_refused() {
    for code in [&[JUMP][..], &[JUMP, -3_i8 as u8], &[JUMP, 0], &[9], &[]] {
        assert!(Table::default().verify(steps_of(code)).is_err(), "{code:?}");
    }
}

#[test]
fn blocks_that_stay_open_may_nest_and_their_table_is_of_no_use() -> Result<(), Error> {
    let inner = [PushHandler(6), Push(1), Print, PopHandler, Jump(8), Pop, PopHandler];
    let code = [&[PushHandler(10)], &inner[..], &[PopHandler, Return, PopHandler, Pop, Return]];
    let flow = with_open_blocks(&code.concat());
    assert_eq!((flow.warnings()?, flow.table()?.lookup(2).unwrap().target), (vec![], 14));
    Ok(())
}

#[test]
fn a_handler_that_returns_with_its_block_open_is_warned_of() -> Result<(), Error> {
    let flow = with_open_blocks(&[PushHandler(3), PopHandler, Return, Pop, Return]);
    assert_eq!(flow.warnings()?[0].kind(), FlowWarningKind::ReturnLeavesBlockOpen);
    Ok(())
}

#[test]
fn a_handler_whose_first_pop_has_no_block_gives_a_table() -> Result<(), Error> {
    let (work, ret) = (Step::new(1, 0, 0), Step::new(1, 0, 0).stop().never_raises());
    let (enter, leave) = (Block::Enter { target: 3, lasti: false }, Block::Leave(1));
    let flow = |first| {
        let body = [(work, Some(enter)), (work, Some(leave)), (ret, None)];
        Flow::from_blocks(body.into_iter().chain([(work, first), (ret, None)]))
    };
    assert!(flow(Some(leave)).table().is_err());
    assert_eq!(flow(None).table()?.as_table().to_string(), "1..2 => 3 [0],\n");
    Ok(())
}

#[test]
fn a_handler_keeps_the_arguments_only_if_an_entry_point_counts_them() -> Result<(), Error> {
    // fun f(a) { try { throw 1; } catch (e) { print a; } }, where `Push(0)` stands for reading `a`.
    let code = [PushHandler(3), Push(1), Throw, Push(0), Print, Pop, Return];
    for (first, depth) in [(step(code[0]), 0), (step(code[0]).entry_point(1), 1)] {
        let mut steps = code.map(step);
        steps[0] = first;
        let flow = Flow::from_blocks(steps.into_iter().zip(code.map(block)));
        assert_eq!((flow.table()?.lookup(2).unwrap().depth, flow.warnings()?), (depth, vec![]));
    }
    Ok(())
}
