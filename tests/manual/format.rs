// Appended to the example of `TableBuf::from_regions`, which defines `table_of`.

use extab::{ErrorKind, Step};

#[test]
fn code_with_no_handler_has_an_empty_table() {
    assert!(table_of(&[]).unwrap().is_empty() && table_of(&[(0..1, None)]).unwrap().is_empty());
}

#[test]
fn instructions_may_be_listed_in_any_order_and_join_only_at_one_depth() {
    let code = [(3..4, Some((0, 1))), (1..3, Some((0, 0))), (0..1, Some((0, 0)))];
    assert_eq!(table_of(&code).unwrap().as_table().to_string(), "0..3 => 0 [0],\n3..4 => 0 [1],\n");
}

#[test]
fn a_switch_is_one_region() {
    let table = table_of(&[(0..3, Some((5, 0))), (3..4, None), (4..5, None)]).unwrap();
    let (switch, ret) = (Step::new(3, 0, 0).switch(2).stop(), Step::new(1, 0, 0).stop());
    let steps = [switch, Step::case(3, 0, 0), Step::case(4, 0, 0), ret, ret, ret];
    assert_eq!(table.as_table().verify(steps), Ok(1));
}

#[test]
fn a_bad_instruction_is_an_error() {
    let kind = |code: &[Instruction]| table_of(code).unwrap_err().kind();
    assert_eq!(kind(&[(0..1, Some((u32::MAX, 0)))]), ErrorKind::TooLarge);
    assert_eq!(kind(&[(Range { start: 2, end: 1 }, Some((0, 0)))]), ErrorKind::InvalidRange);
    assert_eq!(kind(&[(0..2, Some((5, 0))), (1..3, Some((6, 0)))]), ErrorKind::Conflict);
}
