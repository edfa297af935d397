// What `docs/check.md` and `docs/verify.md` say that no check can see, and the page's own code on
// less happy paths.

fn warnings(code: &[Op]) -> Result<Vec<extab::FlowWarningKind>, extab::Error> {
    let warnings = flow(&Chunk { code: code.to_vec(), functions: vec![] }).warnings()?;
    Ok(warnings.iter().map(|warning| warning.kind()).collect())
}

#[test]
fn a_function_with_no_entry_point_is_warned_of() {
    let code = [Return, PushHandler(4), PopHandler, Return, Pop, Return];
    assert_eq!(warnings(&code), Ok(vec![extab::FlowWarningKind::DeadTry]));
    check(&Chunk { code: code.to_vec(), functions: vec![(1, 0)] });
}

#[test]
fn a_throw_may_leave_its_block_open_and_may_repeat_for_ever() {
    assert_eq!(warnings(&[PushHandler(3), Push(1), Throw, Pop, Jump(0)]), Ok(vec![]));
}

#[test]
fn an_extra_pop_just_before_a_throw_passes() {
    assert_eq!(warnings(&[PushHandler(4), Push(1), PopHandler, Throw, Pop, Return]), Ok(vec![]));
}

#[test]
fn a_function_that_falls_into_the_next_passes() {
    check(&Chunk { code: vec![Push(1), Pop, Return], functions: vec![(2, 0)] });
}

#[test]
fn the_target_of_a_dead_enter_is_not_checked() {
    assert_eq!(warnings(&[Return, PushHandler(99)]), Ok(vec![extab::FlowWarningKind::DeadTry]));
}

#[test]
fn a_handler_with_a_given_depth_is_followed_even_in_dead_code() {
    let rows = [extab::Entry { start: 1, end: 2, target: 2, depth: 0, lasti: false }];
    let error = Flow::from_entries(rows, [Return, Push(1), Pop, Pop].map(step)).warnings();
    assert_eq!(error.unwrap_err().offset(), Some(3));
}

#[test]
fn a_listing_is_printed_for_any_chunk() {
    for code in [vec![], vec![Jump(9)], vec![PushHandler(9), Return], vec![JumpIfFalse(0)]] {
        let flow = flow(&Chunk { code: code.clone(), functions: vec![] });
        let listing = flow.listing(|at| format!("{:?}", code[at as usize])).to_string();
        assert!(flow.warnings().is_err() && listing.contains("error: "), "{listing}");
    }
}

#[test]
fn a_value_that_is_only_read_passes_with_its_net_effect() {
    let rows = [extab::Entry { start: 1, end: 2, target: 3, depth: 1, lasti: false }];
    let with = |reads| Flow::from_entries(rows, [step(Push(1)), reads, step(Return), step(Return)]);
    assert_eq!(with(Step::new(1, 0, 0)).stack_size(), Ok(2));
    assert!(with(Step::new(1, 1, 1)).stack_size().is_err());
}
