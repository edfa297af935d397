//! Every form of `assemble!`. The lint levels are part of the test.

#![forbid(unsafe_code, long_running_const_eval)]
#![deny(warnings, unused_qualifications, trivial_numeric_casts, clippy::pedantic, clippy::nursery)]
#![deny(missing_docs)]

#[allow(dead_code, clippy::pedantic, clippy::nursery, reason = "only expansions are under test")]
#[path = "support/machine.rs"]
mod machine;

use extab::{Program, assemble};
use machine::Op::{self, Add, Call, Divide, Jump, JumpIfZero, Pop, Push, Reraise, Return, Switch};
use machine::{
    ADD, DIVIDE, FAULT, POP, PUSH, RETURN, byte_step, call, case, jump, push, run, step,
};

assemble! {
    #![step = step]
    #![stack_size = 3]
    /// A catch, and a cleanup around a call.
    static ENUMS: Program<Op> = {
        Push(7),
        try {
            Push(1), Push(0), Divide,
        } => CATCH,
    DONE:
        Add, Return,
    CATCH:
        Jump(DONE),

    pub fn VALVE [1]:
        try { Call(OPEN) } => CLEANUP [0] lasti,
        Return,
    CLEANUP:
        Reraise,
    fn OPEN [1]:
        Push(2), Divide, Return,
    };
}

assemble! {
    #![step = byte_step]
    /// Its labels have the same names as those of the other program.
    pub const BYTES: Program<u8> = {
        ..push(7),
        try { PUSH, 1, ..push(0), ..call(OPEN), DIVIDE } => CATCH,
    /// Where the ways meet.
    pub DONE:
        ADD, RETURN,
    CATCH:
        ..jump(DONE, HERE),
    pub(crate) fn OPEN [1]:
        ..[], RETURN,
    pub END:
    };
}

#[test]
fn enums() {
    const SIZE: Option<usize> = ENUMS.stack_size();
    assert_eq!(ENUMS.handlers().to_string(), "1..4 => 6 [1],\n7..8 => 9 [0] lasti,\n");
    assert_eq!((&ENUMS.code()[6..8], VALVE, SIZE), (&[Jump(4), Call(10)][..], 7, Some(3)));
    assert_eq!([run(&ENUMS, 0, vec![]), run(&ENUMS, VALVE, vec![8])], [Some(7 + FAULT), Some(4)]);
}

#[test]
fn bytes() {
    assert_eq!(BYTES.code(), [1, 7, 1, 1, 1, 0, 6, 17, 0, 0, 0, 4, 3, 7, 5, 0xfe, 0xff, 7]);
    assert_eq!(BYTES.handlers().to_string(), "2..12 => 14 [1],\n");
    assert_eq!(([DONE, OPEN, END], run(&BYTES, 0, vec![])), ([12, 17, 18], Some(7 + FAULT)));
}

#[test]
fn the_innermost_try_wins_and_pieces_join() {
    assemble! {
        #![step = step]
        const NESTED: Program<Op> = {
            try {
                try { Push(1), try { Push(1), Push(0), Divide } => INNER } => OUTER,
                Add,
            } => OUTER,
        OUTER:
            Return,
        INNER:
            Return,
        };
    }
    assert_eq!(NESTED.handlers().to_string(), "0..1 => 5 [0],\n1..4 => 6 [1],\n4..5 => 5 [0],\n");
}

#[test]
fn an_inner_try_may_pop_what_the_outer_one_keeps() {
    assemble! {
        #![step = step]
        const NESTED: Program<Op> = {
            Push(8),
            try { Push(2), try { Divide } => INNER [0] } => OUTER,
            try { try { Call(SAME) } => INNER [0], Push(0) } => OUTER,
        OUTER:
            Add,
        INNER:
            Return,
        fn SAME [1]:
            Return,
        };
    }
    let expected = "1..2 => 5 [1],\n2..4 => 6 [0],\n4..5 => 5 [1],\n";
    assert_eq!(NESTED.handlers().to_string(), expected);
    assert_eq!(run(&NESTED, 0, vec![]), Some(4));
}

#[test]
fn depths_come_through_handlers_in_any_order() {
    assemble! {
        #![step = step]
        const BACKWARDS: Program<Op> = {
            Jump(START),
        THIRD:
            Return,
        SECOND:
            try { Push(1), Push(0), Divide } => THIRD lasti,
            Return,
        FIRST:
            try { Push(1), Push(0), Divide } => SECOND,
            Return,
        START:
            try { Push(1), Push(0), Divide } => FIRST,
            Return,
        };
    }
    let expected = "2..5 => 1 [2] lasti,\n6..9 => 2 [1],\n10..13 => 6 [0],\n";
    assert_eq!(
        (BACKWARDS.handlers().to_string().as_str(), BACKWARDS.stack_size()),
        (expected, Some(4))
    );
}

#[test]
fn switches_and_loops() {
    assemble! {
        #![step = step]
        #![case = case]
        const SWITCH: Program<Op> = {
        fn TOP [1]:
            Switch(&[ZERO, ONE, HERE + 1]),
            Push(1), Jump(TOP),
        ZERO:
            Push(0), JumpIfZero(ONE),
        ONE:
            Push(5), Return,
        };
    }
    assert_eq!([0, 1, 2].map(|choice| run(&SWITCH, 0, vec![choice])), [Some(5); 3]);
}

#[test]
fn without_step_any_type_will_do() {
    const KEPT: u8 = 2;
    assemble! {
        static WORDS: Program<&str> = { "a", try { ..["b", "c"] } => LAST [KEPT] lasti, LAST: "d" };
    }
    assemble!(
        const NOTHING: Program<*const u8> = {};
    );
    assemble! {
        const SUMS: Program<u32> = {
            if HERE == 0 { 1 } else { 2 }, { HERE } * 2, match HERE { 2 => b, _ => 0 }, b: 1 << r#loop, r#loop:
        };
    }
    assert_eq!((WORDS.code(), WORDS.stack_size()), (&["a", "b", "c", "d"][..], None));
    assert_eq!(WORDS.handlers().to_string(), "1..3 => 3 [2] lasti,\n");
    assert!(NOTHING.code().is_empty() && NOTHING.handlers().is_empty());
    assert_eq!(SUMS.code(), [1, 2, 3, 16]);
}

#[test]
fn programs_may_use_each_others_labels() {
    const AFTER_SECOND: u32 = SECOND + 1;
    assemble!(const ONE: Program<u32> = { ..[AFTER_SECOND, 0], pub FIRST: FIRST };);
    assemble!(const OTHER: Program<u32> = { ..[FIRST], pub SECOND: 9 };);
    assemble!(#[cfg(not(test))] const ONE: Program<u32> = { ..[0], pub FIRST: };);
    assert_eq!([ONE.code(), OTHER.code()], [&[2, 0, 2][..], &[2, 9]]);
}

#[test]
fn a_macro_may_hide_here_and_pass_a_whole_splice() {
    macro_rules! here {
        () => {
            HERE
        };
    }
    macro_rules! program {
        ($name:ident: $($item:expr),*) => {
            assemble!(const $name: Program<u32> = { $($item),* };);
        };
    }
    program!(PASSED: ..[7, 8], here!(), ..[9, HERE]);
    assert_eq!(PASSED.code(), [7, 8, 2, 9, 3]);
}

#[test]
fn through_macros_of_the_users() {
    macro_rules! goto {
        ($label:expr) => {
            jump($label, HERE)
        };
    }
    macro_rules! guarded {
        ($(#[$meta:meta])* $vis:vis $name:ident: $ty:ty, $step:path, $depth:expr, $label:ident, $handler:expr; $($item:expr),*) => {
            extab_macros::assemble! {
                #![crate = ::extab]
                #![step = $step]
                $(#[$meta])*
                $vis static $name: $ty = {
                    try { $($item),* } => $handler [$depth],
                    ..goto!($label),
                $vis $label:
                    POP, ..push(5), RETURN,
                };
            }
        };
    }
    mod inner {
        use super::{DIVIDE, POP, Program, RETURN, byte_step, jump, push};
        guarded!(#[doc = "Public."] pub ONE: Program<u8>, byte_step, 2 / 3, OUT, OUT; ..push(1), ..push(0), DIVIDE);
    }
    guarded!(OTHER: Program<u8>, byte_step, 0, OUT, OUT; PUSH, 1, ..push(0), DIVIDE);
    assert_eq!((inner::ONE, inner::OUT, run(&OTHER, 0, vec![])), (OTHER, 8, Some(5)));
}

#[test]
fn each_function_has_labels_of_its_own() {
    macro_rules! finish {
        () => {
            Jump(DONE)
        };
    }
    assemble! {
        #![step = step]
        const ENUMS: Program<Op> = {
            try { Push(0), Call(INVERT) } => CATCH,
            Jump(DONE),
        CATCH:
            Pop, Push(7),
        DONE:
            Jump(SHARED),
        fn INVERT [DONE - DONE + 1]:
            try { Push(8), Push(0), Divide } => CATCH [CATCH - CATCH + 1],
        DONE:
            Add,
        SHARED:
            Return,
        CATCH:
            finish!(),
        };
    }
    assemble! {
        #![step = byte_step]
        const BYTES: Program<u8> = {
            ..jump(done, HERE), done: ..push(1), ..call(NEXT), RETURN,
        fn NEXT [1]:
            ..jump(r#done, HERE), r#done: RETURN,
        };
    }
    assert_eq!(ENUMS.handlers().to_string(), "0..2 => 3 [0],\n6..9 => 11 [1],\n");
    assert_eq!([2, 5, 11].map(|at| ENUMS.code()[at]), [Jump(5), Jump(10), Jump(9)]);
    assert_eq!([run(&ENUMS, 0, vec![]), run(&BYTES, 0, vec![])], [Some(FAULT), Some(1)]);
}

#[test]
fn a_macro_sees_its_functions_labels_in_splices_and_depths() {
    macro_rules! done {
        () => {
            DONE
        };
    }
    assemble! {
        const WORDS: Program<u32> = {
            ..[done!(); 2], ..[1; 3], DONE:
        fn NO_MACRO:
            ..[DONE], DONE:
        fn MANY [done!()]:
            try { ..[0], ..[], ..[0; 2], ..[0], ..[0], ..[0], ..[done!(), HERE] } => DONE [done!()],
            try { done!() } => DONE [1],
            try { 0 } => MANY [done!() + 1],
        DONE:
        fn NO_LABEL:
            ..[line!() / line!(); 2],
        fn LAST:
            try { 0 } => DONE [done!()], DONE: done!(),
        };
    }
    assert_eq!(WORDS.code(), [5, 5, 1, 1, 1, 6, 0, 0, 0, 0, 0, 0, 16, 12, 16, 0, 1, 1, 0, 19]);
    assert_eq!(
        WORDS.handlers().to_string(),
        "6..14 => 16 [16],\n14..15 => 16 [1],\n15..16 => 6 [17],\n18..19 => 19 [19],\n"
    );
}

#[test]
#[deny(unreachable_pub)]
fn a_macro_beside_repeated_labels_may_give_what_a_plain_item_may() {
    /// It is not `Copy`, and a borrow of one is never promoted.
    struct Owned(u32, #[expect(dead_code)] String);
    #[derive(Clone, Copy)]
    struct Link {
        program: &'static Program<Self>,
        value: &'static Owned,
    }
    const fn owned(value: u32) -> Owned {
        Owned(value, String::new())
    }
    macro_rules! link {
        ($program:ident) => {
            Link { program: &$program, value: &owned(done) }
        };
    }
    assemble!(static OWNED: Program<Owned> = { owned(line!()), done: fn F: owned(done), done: };);
    assemble!(static ITEMS: Program<Link> = { link!(ITEMS), done: fn F: link!(PARTS), done: };);
    assemble!(static PARTS: Program<Link> = { ..[link!(PARTS)], done: fn F: link!(ITEMS), done: };);
    assert_eq!(OWNED.code()[1].0, 2);
    for program in [&ITEMS, &PARTS] {
        assert!(std::ptr::eq(program.code()[0].program, program));
        assert_eq!([0, 1].map(|at| program.code()[at].value.0), [1, 2]);
    }
}

#[test]
fn a_repeated_label_may_be_imported_under_another_name() {
    /// The labels hide this, and must not be ambiguous with it.
    const DONE: u32 = 9;
    macro_rules! same {
        ($value:expr) => {
            $value
        };
    }
    macro_rules! renamed {
        ($label:ident) => {{
            use $label as RENAMED;
            RENAMED
        }};
    }
    macro_rules! done {
        () => {
            renamed!(DONE)
        };
    }
    assemble! {
        const WORDS: Program<u32> = {
        fn A: { use DONE as D; same!(D) }, renamed!(DONE), done!(), DONE: 1,
        fn B: done!(), DONE: 2,
        };
    }
    assert_eq!((WORDS.code(), DONE), (&[3, 3, 3, 1, 5, 2][..], 9));
}

#[test]
fn a_label_may_be_a_pattern_or_a_const_argument_anywhere_but_directly_in_a_splice() {
    const fn argument<const N: u32>() -> u32 {
        N
    }
    assemble! {
        const WORDS: Program<u32> = {
            matches!(4, DONE) as u32,
            argument::<DONE>(),
            try { ..[if DONE == 4 { 7 } else { 0 }] } => DONE [matches!(4, DONE) as u32],
            ..[{ const VALUE: u32 = argument::<DONE>() + matches!(4, DONE) as u32; VALUE }],
        DONE:
            0,
        };
    }
    assert_eq!(WORDS.code(), [1, 4, 7, 5, 0]);
    assert_eq!(WORDS.handlers().to_string(), "2..3 => 4 [1],\n");
}

#[test]
fn an_item_may_be_any_closure() {
    static LIMIT: u8 = 9;
    assemble! {
        static THREADED: Program<fn(&mut u8)> = {
            |x| *x += 1,
            |x| *x <<= 2,
            |x| for step in 1..3 { *x += step },
            |x| 'halving: while *x > 0 { if *x < LIMIT { break 'halving } *x /= 2 },
            move |x| *x = *x * *x,
        };
    }
    assemble!(
        static CHECKED: Program<fn(u8) -> Option<u8>> = { |x| x.checked_sub(1)?.checked_sub(1) };
    );
    assemble!(
        static POINTERS: Program<fn() -> *const u8> = { || &raw const LIMIT };
    );
    let mut value = 1;
    THREADED.code().iter().for_each(|function| function(&mut value));
    assert_eq!((value, CHECKED.code()[0](5)), (25, Some(3)));
    assert!(std::ptr::eq(POINTERS.code()[0](), &raw const LIMIT));
}

#[test]
fn a_field_or_a_path_may_have_the_name_of_other_functions_labels() {
    struct Fields {
        done: u32,
    }
    impl Fields {
        const DONE: u32 = 8;
    }
    assemble! {
        const WORDS: Program<u32> = {
            Fields::DONE, Fields { done: 9 }.done,
        fn ONE: DONE: done: DONE,
        fn OTHER: DONE: done: done,
        };
    }
    assert_eq!(WORDS.code(), [8, 9, 2, 3]);
}

#[test]
fn the_labels_beside_a_program_share_its_conditions_and_lints() {
    assemble!(#[cfg_attr(all(), cfg(not(test)))] const GONE: Program<u8> = { ..[0], pub AT: };);
    assemble!(#[cfg_attr(test, doc = "", cfg_attr(test, cfg(not(test))))] const GONE: Program<u8> = { pub AT: };);
    assemble!(#[cfg_attr(not(test), cfg(not(test)))] const KEPT: Program<u8> = { 0, 0, pub AT: };);
    assemble!(#[allow(dead_code)] const UNUSED: Program<u8> = { ..[0], pub UNUSED_TOO: };);
    assert_eq!((AT, KEPT.code().len()), (2, 2));
}
