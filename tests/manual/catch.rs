// Appended to the block of docs/catch.md that defines `load`.

use extab::{ErrorKind, Step};

#[test]
fn a_bad_row_is_named() {
    let refusal = |row, max_stack| {
        let error = load(&[[0, 8, 11, 7], row], 24, max_stack).unwrap_err();
        let error = error.downcast::<extab::Error>().unwrap();
        (error.kind(), error.entry())
    };
    assert_eq!(refusal([8, 0, 11, 0], 1), (ErrorKind::InvalidRange, Some(1)));
    assert_eq!(refusal([0, 25, 11, 0], 1), (ErrorKind::OutOfBounds, Some(1)));
    assert_eq!(refusal([0, 8, 24, 0], 1), (ErrorKind::OutOfBounds, Some(1)));
    assert_eq!(refusal([0, 8, 11, 0], 0), (ErrorKind::OutOfBounds, Some(0)));
}

#[test]
fn an_empty_row_is_refused_as_the_jvm_refuses_it() {
    let error = load(&[[0, 24, 2, 0], [5, 5, 1, 0]], 24, 1).unwrap_err();
    assert_eq!(error.to_string(), "row 1 has an empty range");
}

#[test]
fn a_row_may_cover_all_the_code() {
    let table = load(&[[0, 24, 2, 0]], 24, 1).unwrap();
    let targets = |at| table.as_table().covering(at).map(|c| c.entry.target).collect::<Vec<_>>();
    assert_eq!([0, 23, 24].map(targets), [vec![2], vec![2], vec![]]);
    assert_eq!(load(&[], 1, 0).unwrap().as_table().covering(0).count(), 0);
}

#[test]
fn loaded_rows_verify_against_a_switch() {
    let ret = Step::new(1, 0, 0).stop();
    let switch = Step::new(3, 0, 0).switch(2).stop();
    let code = [switch, Step::case(3, 0, 0), Step::case(4, 0, 0), ret, ret, ret];
    let verify = |row| load(&[row], 6, 1).unwrap().as_table().verify(code).map_err(|e| e.offset());
    assert_eq!([[0, 3, 5, 0], [0, 2, 5, 0]].map(verify), [Ok(1), Err(Some(2))]);
}

#[test]
fn a_finally_may_cover_its_own_store_but_not_its_athrow() {
    let verify = |end, store| {
        let (aload, athrow) = (Step::new(1, 0, 1), Step::new(1, 1, 0).always_raises());
        let code = [Step::new(1, 0, 0), Step::new(1, 0, 0).stop(), store, aload, athrow];
        let table = load(&[[0, 1, 2, 0], [2, end, 2, 0]], 5, 1).unwrap();
        table.as_table().verify(code).map_err(|error| error.offset())
    };
    let store = Step::new(1, 1, 0);
    assert_eq!(verify(3, store.never_raises()), Ok(1));
    assert_eq!(verify(3, store), Err(Some(2)));
    assert_eq!(verify(5, store.never_raises()), Err(Some(4)));
}
