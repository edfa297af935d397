//! A message about code quotes the labels that its reader wrote, and counts in the unit of the rows.

use crate::errors::messages_by_line;
use crate::scratch;

const MACHINE: &str = include_str!("../support/machine.rs");

/// The message for each of `calls`, without its help.
fn messages(name: &str, calls: &[String]) -> Vec<String> {
    let function = |(n, call): (usize, &String)| {
        format!("fn example_{n}() {{ {}; }}\n", call.replace('\n', " "))
    };
    let functions: String = calls.iter().enumerate().map(function).collect();
    let source = format!("#![allow(unused)] {functions}{MACHINE} use Op::*; fn main() {{}}");
    let errors = String::from_utf8(scratch::cargo("check", name, &source).stderr).unwrap();
    let messages = messages_by_line(&errors);
    assert_eq!(messages.len(), calls.len(), "{errors}");
    messages.values().map(|message| message.split("\n  help").next().unwrap().into()).collect()
}

/// Programs in which `OTHER` is at the same offset as the label that the message must quote.
const LABELLED: &[(&str, &[&str])] = &[
    ("Push(1), try { Push(1), Divide } => C, Return, OTHER: C: Return", &["`try` => C [1]"]),
    ("Push(1), try { Push(1), Divide } => C, Return, OTHER: ..[Pop; 0], C: Return", &["=> C [1]"]),
    (
        "try { Push(1) } => C, Return, OTHER: C: Add, Return",
        &["at 2 (`C`) pops", "the handler `C` starts"],
    ),
    (
        "try { Push(1) } => C, DONE: Return, OTHER: C: Push(1), Jump(DONE)",
        &["comes from the handler `C`"],
    ),
    (
        "try { Push(1), Pop } => C, OTHER: C: Return",
        &["falls into the handler at 2 (`C`)", "the handler `C` starts"],
    ),
    (
        "try { Push(1), Return, OTHER: C: Call(0), Return } => C",
        &["the handler at 2 (`C`) catches", "`try` => C [0]"],
    ),
    (
        "try { Push(1), Return, OTHER: C: Push(1), Pop, Reraise } => C lasti",
        &["`try` => C [0] lasti", "the handler `C` leads back"],
    ),
    ("try { Push(1), Return } => C, OTHER: C:", &["the target of `try` => C [0]"]),
    // Another `try` names the other label.
    (
        "Push(1), try { Push(1), Pop } => OTHER, try { Push(1), Divide } => C, Return,
         OTHER: C: Return",
        &["`try` => C [1]"],
    ),
    (
        "Jump(GO), try { Push(1), Return } => OTHER, GO: try { Push(1) } => C, DONE: Return,
         OTHER: C: Push(1), Jump(DONE)",
        &["comes from the handler `C`"],
    ),
    (
        "try { Push(1) } => A, try { Push(1) } => B, Return, OTHER: B: A: Return",
        &["the handler `A` starts with 1 value", "the handler `B` starts with 2 values"],
    ),
    ("Push(1), OTHER: fn F [1]: Return", &["falls into the function at 1 (`F`)"]),
    ("Push(1), Return, OTHER: fn F:", &["the `fn` at 2 (`F`)"]),
];

#[test]
fn of_several_labels_at_one_offset_a_message_quotes_that_of_the_try_or_the_fn() {
    let call = |(code, _): &(&str, _)| {
        format!("extab::assemble!(#![step = step] static P: Program<Op> = {{ {code} }};)")
    };
    let messages = messages("labelled", &LABELLED.iter().map(call).collect::<Vec<_>>());
    for ((code, quotes), message) in LABELLED.iter().zip(messages) {
        let is_right = quotes.iter().all(|quote| message.contains(quote));
        assert!(is_right && !message.contains("OTHER"), "{code}: {message}");
    }
}

#[test]
fn with_rows_from_dis_each_offset_and_length_is_in_bytes() {
    let cases = [
        (
            "[PUSH, 1, PUSH, 1, JUMP]",
            "the instruction at 8 has length 6, but the code ends at 10",
        ),
        (
            "[PUSH, 1, RETURN, JUMP, 9, 0]",
            "the instruction at 6 branches to 24, outside the code, which ends at 12",
        ),
        (
            "[PUSH, 1, PUSH, 1, RETURN]",
            "the target of 0 to 2 -> 6 [0] is inside the instruction at 4",
        ),
        (
            "[PUSH, 1, POP, RETURN]",
            "execution falls into the handler at 6 with 0 values from 4, but the handler starts with 1
  note: the handler at 6 starts with 1 value: 0 kept and the exception",
        ),
    ];
    // `byte_step` would refuse a jump with no operands before its length is looked at.
    let call = |(code, _): (&str, _)| {
        format!(
            "const fn length_3(code: &[u8], at: u32) -> Step {{
                if at == 4 && code[4] == JUMP {{ Step::new(3, 0, 0) }} else {{ byte_step(code, at) }}
            }}
            extab::exception_table! {{ #![verify({code}, length_3)] 0 to 2 -> 6 [0] }}"
        )
    };
    assert_eq!(messages("in_bytes", &cases.map(call)), cases.map(|(_, message)| message));
}
