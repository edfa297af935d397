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
fn a_conditional_jump_is_moved_too() -> Result<(), Error> {
    let code = [PushHandler(5), Push(0), JumpIfFalse(3), PopHandler, Return, Pop, Return];
    assert_eq!(without_blocks(&code)?.0, [Push(0), JumpIfFalse(2), Return, Pop, Return]);
    Ok(())
}
