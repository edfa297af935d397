// The recipes of `docs/blocks.md` on less happy paths.

#[test]
fn a_target_outside_the_code_is_an_error() {
    assert!(without_blocks(&[Jump(9)]).is_err());
    assert!(without_blocks(&[PushHandler(9), Return]).is_err());
    assert!(without_blocks(&[]).is_err());
}

#[test]
fn a_dead_jump_to_a_removed_last_instruction_is_refused() {
    assert!(without_blocks(&[Return, Jump(2), PopHandler]).is_err());
}

#[test]
fn an_empty_try_at_offset_0_leaves_no_entry() -> Result<(), Error> {
    let (code, table) = without_blocks(&[PushHandler(3), PopHandler, Return, Pop, Jump(2)])?;
    assert_eq!((code, table.is_empty()), (vec![Return, Pop, Jump(0)], true));
    Ok(())
}

#[test]
fn a_return_through_a_finally_that_only_stops_hides_its_depth() {
    let quiet = |pops, pushes| Step::new(1, pops, pushes).never_raises();
    let stack_size = |ret: Step, finally: Step| {
        let enter = Some(Block::Enter { target: 3, lasti: false });
        let code = [(quiet(0, 0), enter), (quiet(0, 1), None), (ret, block(&PopHandler))];
        Flow::from_blocks(code.into_iter().chain([(finally, None), (quiet(0, 0).stop(), None)]))
            .stack_size()
    };
    let as_branch = quiet(1, 0).branch(3, 1, 2).stop();
    assert_eq!(stack_size(quiet(1, 0).stop(), quiet(0, 1)), Ok(2));
    assert!(stack_size(as_branch, quiet(0, 1)).is_err());
    assert_eq!(stack_size(as_branch, quiet(0, 1).receives(2)), Ok(3));
}
