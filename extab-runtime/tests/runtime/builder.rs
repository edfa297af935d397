use extab_runtime::ErrorKind::{BuilderMisuse, TooLarge};
use extab_runtime::{Builder, Entry, Error, Handler};

use crate::support::{LIMIT, assert_error, entry, lasti};

/// An outer handler open from 2 and an inner one from 4, bound to 20 and 30.
fn nested() -> Result<(Builder, Handler, Handler), Error> {
    let mut builder = Builder::new();
    let (outer, inner) = (builder.declare(0, false), builder.declare(1, true));
    builder.enter(outer, 2)?;
    builder.enter(inner, 4)?;
    builder.bind(outer, 20)?;
    builder.bind(inner, 30)?;
    Ok((builder, outer, inner))
}

fn entries(builder: Builder) -> Result<Vec<Entry>, Error> {
    Ok(builder.finish()?.as_table().entries().collect())
}

#[test]
fn the_handler_entered_last_wins_even_if_it_is_open_further_out() -> Result<(), Error> {
    let (mut builder, outer, inner) = nested()?;
    builder.enter(outer, 6)?;
    builder.leave(outer, 7)?;
    builder.leave(inner, 8)?;
    builder.leave(outer, 9)?;
    let outer = |range| entry(range, 20, 0);
    let inner = |range| lasti(entry(range, 30, 1));
    assert_eq!(
        entries(builder)?,
        [outer(2..4), inner(4..6), outer(6..7), inner(7..8), outer(8..9)]
    );
    Ok(())
}

#[test]
fn an_empty_block_leaves_no_trace_and_a_gap_stays() -> Result<(), Error> {
    let (mut builder, outer, inner) = nested()?;
    builder.leave(inner, 4)?;
    builder.leave(outer, 6)?;
    builder.enter(outer, 7)?;
    builder.leave(outer, 8)?;
    assert_eq!(entries(builder)?, [entry(2..6, 20, 0), entry(7..8, 20, 0)]);
    assert_eq!(entries(Builder::new())?, []);
    Ok(())
}

#[test]
fn a_refused_call_names_the_handler_and_changes_nothing() -> Result<(), Error> {
    let (mut builder, outer, inner) = nested()?;
    let backwards = "handler 1: offset 3 is before 4, which the code has already reached; enter and leave handlers in the order of the code, and call `truncate` to back up";
    assert_error(builder.leave(inner, 3), BuilderMisuse, backwards);
    assert_error(builder.enter(inner, 3), BuilderMisuse, backwards);
    let message = "handler 0 (against handler 1): it is left at offset 50, but the other handler, entered after it at offset 4, is still open; leave the other first, or enter the two in the opposite order";
    assert_error(builder.leave(outer, 50), BuilderMisuse, message);
    assert_error(
        builder.bind(inner, 31),
        BuilderMisuse,
        "handler 1: it cannot be bound to 31, because it is already bound to 30",
    );
    builder.leave(inner, 6)?;
    assert_error(
        builder.leave(inner, 50),
        BuilderMisuse,
        "handler 1: it is left at offset 50, but is not entered",
    );
    builder.leave(outer, 6)?;
    assert_eq!(entries(builder)?, [entry(2..4, 20, 0), lasti(entry(4..6, 30, 1))]);
    Ok(())
}

#[test]
fn handlers_that_are_entered_again_in_the_wrong_order_are_told_so() -> Result<(), Error> {
    let (mut builder, outer, inner) = nested()?;
    builder.leave(inner, 5)?;
    builder.leave(outer, 5)?;
    builder.enter(inner, 6)?;
    builder.enter(outer, 7)?;
    let message = "handler 1 (against handler 0): it is left at offset 9, but the other handler, entered after it at offset 7, is still open; leave the other first, or enter the two in the opposite order";
    assert_error(builder.leave(inner, 9), BuilderMisuse, message);
    Ok(())
}

#[test]
fn another_builders_handler_is_refused() -> Result<(), Error> {
    let (mut builder, ..) = nested()?;
    let (_other, foreign, _) = nested()?;
    for result in [builder.enter(foreign, 5), builder.leave(foreign, 5), builder.bind(foreign, 5)] {
        assert_error(result, BuilderMisuse, "handler 0: it was declared in another `Builder`");
    }
    Ok(())
}

#[test]
fn a_handler_that_outlives_its_builder_is_refused() {
    for _ in 0..100 {
        let stale = Builder::new().declare(0, false);
        let mut next = Builder::default();
        assert_ne!(next.declare(0, false), stale);
        for result in [next.enter(stale, 5), next.leave(stale, 5), next.bind(stale, 5)] {
            assert_error(result, BuilderMisuse, "handler 0: it was declared in another `Builder`");
        }
    }
}

#[test]
fn a_handler_that_covers_nothing_needs_no_target() -> Result<(), Error> {
    let mut builder = Builder::new();
    let [_never_entered, empty, covered, inner] = [0; 4].map(|_| builder.declare(0, false));
    builder.enter(empty, 4)?;
    builder.leave(empty, 4)?;
    builder.enter(covered, 5)?;
    builder.enter(inner, 5)?;
    builder.leave(inner, 6)?;
    builder.leave(covered, 6)?;
    builder.bind(inner, 9)?;
    assert_eq!(entries(builder)?, [entry(5..6, 9, 0)]);
    Ok(())
}

#[test]
fn backing_up_cuts_the_cover_and_leaves_open_handlers_open() -> Result<(), Error> {
    for (offset, expected) in [
        (1, vec![entry(1..7, 8, 0)]),
        (4, vec![entry(2..7, 8, 0)]),
        (5, vec![entry(2..4, 8, 0), lasti(entry(4..5, 9, 1)), entry(5..7, 8, 0)]),
        (20, vec![entry(2..4, 8, 0), lasti(entry(4..6, 9, 1)), entry(6..7, 8, 0)]),
    ] {
        let (mut builder, outer, inner) = nested()?;
        builder.leave(inner, 6)?;
        builder.truncate(offset);
        builder.leave(outer, 7)?;
        builder.bind(outer, 8)?;
        builder.bind(inner, 9)?;
        assert_eq!(entries(builder)?, expected, "from {offset} on");
    }
    Ok(())
}

#[test]
fn backing_up_forgets_only_the_targets_that_are_gone() -> Result<(), Error> {
    let (mut builder, outer, inner) = nested()?;
    builder.leave(inner, 6)?;
    builder.leave(outer, 8)?;
    builder.truncate(21);
    let message = "handler 1: it has no target; call `bind` before `finish`";
    assert_error(builder.finish(), BuilderMisuse, message);

    let (mut builder, ..) = nested()?;
    builder.truncate(3);
    let message =
        "handler 1: it was entered at offset 3 and never left; call `leave` before `finish`";
    assert_error(builder.finish(), BuilderMisuse, message);
    Ok(())
}

#[test]
fn backing_up_does_not_visit_every_open_handler() -> Result<(), Error> {
    const COUNT: u32 = 300_000;
    let mut builder = Builder::new();
    let handlers: Vec<_> = (0..COUNT).map(|_| builder.declare(0, false)).collect();
    handlers.iter().try_for_each(|&handler| builder.enter(handler, COUNT))?;
    (0..COUNT).rev().chain((0..COUNT).map(|_| 0)).for_each(|offset| builder.truncate(offset));
    handlers[1..].iter().rev().try_for_each(|&handler| builder.leave(handler, 0))?;
    let message =
        "handler 0: it was entered at offset 0 and never left; call `leave` before `finish`";
    assert_error(builder.finish(), BuilderMisuse, message);
    Ok(())
}

#[test]
fn unfinished_work_is_named() -> Result<(), Error> {
    let message =
        "handler 1: it was entered at offset 4 and never left; call `leave` before `finish`";
    assert_error(nested()?.0.finish(), BuilderMisuse, message);

    let mut builder = Builder::new();
    let (bound, unbound) = (builder.declare(0, false), builder.declare(0, false));
    builder.bind(bound, 0)?;
    builder.enter(unbound, 0)?;
    builder.leave(unbound, 1)?;
    assert_error(
        builder.finish(),
        BuilderMisuse,
        "handler 1: it has no target; call `bind` before `finish`",
    );
    Ok(())
}

#[test]
fn numbers_too_large_for_the_format_name_the_handler() -> Result<(), Error> {
    let mut builder = Builder::new();
    let handler = builder.declare(LIMIT / 2, false);
    let message =
        "handler 0: target 1073741824 is too large; the packed format holds at most 1073741823";
    assert_error(builder.bind(handler, LIMIT), TooLarge, message);
    builder.bind(handler, 0)?;
    builder.enter(handler, 0)?;
    builder.leave(handler, 1)?;
    let message =
        "handler 0: depth 536870912 is too large; the packed format holds at most 536870911";
    assert_error(builder.finish(), TooLarge, message);
    Ok(())
}
