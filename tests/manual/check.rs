// The limits that `docs/check.md` and `docs/verify.md` state, and the page's own code on less happy
// paths.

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

fn entry(start: u32, end: u32, target: u32) -> extab::Entry {
    extab::Entry { start, end, target, depth: 0, lasti: false }
}

#[test]
fn a_catch_inside_its_own_try_passes_if_it_starts_quietly() {
    let flow = |first| Flow::from_entries([entry(0, 3, 1)], [step(Return), first, step(Return)]);
    assert_eq!(flow(step(Pop).never_raises()).warnings(), Ok(vec![]));
    assert!(flow(step(Pop)).warnings().is_err());
}

#[test]
fn an_outer_row_may_come_before_an_inner_one() {
    let steps = [Push(1), Print, Return, Return, Return].map(step);
    assert_eq!(Flow::from_entries([entry(0, 2, 3), entry(1, 2, 4)], steps).warnings(), Ok(vec![]));
    assert!(extab::catch_table! { 0..2 => 3 for (), 1..2 => 4 for () }.verify(steps).is_ok());
}

#[test]
fn a_builder_is_warned_only_of_an_inferred_handler_that_is_entered() -> Result<(), extab::Error> {
    for (is_inferred, is_entered) in [(true, true), (true, false), (false, true)] {
        let mut builder = extab::Builder::new();
        let handler =
            if is_inferred { builder.declare_inferred(false) } else { builder.declare(0, false) };
        if is_entered {
            builder.enter(handler, 1)?;
            builder.leave(handler, 2)?;
        }
        builder.bind(handler, 2)?;
        let warnings = Flow::from_builder(builder, [Return; 3].map(step)).warnings()?;
        assert_eq!(warnings.len(), usize::from(is_inferred && is_entered));
    }
    Ok(())
}

#[test]
fn a_jump_is_checked_against_the_innermost_block_alone() {
    // The jump at 2 passes the outer handler, at 3, but not the inner one, at 7.
    let code = [PushHandler(3), PushHandler(7), Jump(5), Pop, Return, Push(1), Throw, Throw];
    assert_eq!(warnings(&code), Ok(vec![]));
}

#[test]
fn a_filter_on_returns_would_hide_a_handler_that_is_never_popped() {
    // The handler comes first, so no jump passes it. The `try` ends after the first `Print`.
    let code = [Jump(3), Pop, Return, PushHandler(1), Push(1), Print, Push(2), Print, Return];
    assert_eq!(warnings(&code), Ok(vec![extab::FlowWarningKind::ReturnLeavesBlockOpen]));
}
