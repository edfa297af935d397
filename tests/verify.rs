//! `#![verify]` with every form of table. The lint levels are part of the test.

#![forbid(unsafe_code, long_running_const_eval)]
#![deny(warnings, unused_qualifications, trivial_numeric_casts, clippy::pedantic, clippy::nursery)]

#[allow(dead_code, clippy::pedantic, clippy::nursery, reason = "only expansions are under test")]
#[path = "support/machine.rs"]
mod machine;

use extab::{CatchTable, Table, catch_table, exception_table};
use machine::Op::{self, Add, Divide, Jump, Pop, Push, Return, Switch};
use machine::{DIVIDE, PUSH, RETURN, byte_step, case, step};

const CODE: [Op; 7] = [Push(7), Push(1), Push(0), Divide, Add, Return, Jump(4)];
const PACKED: [u8; 4] = [0x81, 3, 6, 2];

#[test]
fn every_form_of_table() {
    const CATCH: u8 = 6;
    const SLICE: &[Op] = &CODE;
    static STATIC: [Op; 7] = CODE;
    static TABLES: [Table; 8] = [
        exception_table! { #![verify(CODE, step)] 1..4 => 6 [1] },
        exception_table! { #![verify(SLICE, step)] #![stack_size = 3] 1..=3 => CATCH [1] },
        exception_table! { #![code_len = 7] #![verify(&STATIC, step,)] 2 to 6 -> 12 [1] },
        exception_table! { #![verify(STATIC, step)] packed = PACKED },
        exception_table! { #![verify(CODE, step)] #![overlap = innermost] 1..4 => 6 [1], 2..3 => 6 [1] },
        exception_table! { #![verify(CODE, step)] #![overlap = first] 1..3 => 6 [1], 2..4 => 6 [1] },
        exception_table! { #![verify(CODE, step, case)] #[cfg(not(test))] 0..1 => 0, 1..4 => 6 [1] },
        extab_macros::exception_table! { #![verify(CODE, step)] 1..4 => 6 [1] },
    ];
    assert_eq!(TABLES.map(|table| table.as_bytes()), [PACKED; 8]);
}

#[test]
fn bytes_switches_and_no_rows() {
    const SWITCH: [Op; 6] = [Push(1), Switch(&[2, 4, 2]), Push(2), Return, Push(3), Return];
    let table = exception_table! {
        #![verify([PUSH, 1, PUSH, 0, DIVIDE, RETURN], byte_step)]
        0..5 => 5
    };
    assert_eq!(table.as_bytes(), [0x80, 5, 5, 0]);
    assert!(exception_table! { #![verify(SWITCH, step, case)] #![stack_size = 1] }.is_empty());
}

#[test]
fn a_catch_table_whose_handler_covers_itself_as_the_jvms_do() {
    const CODE: [Op; 7] = [Push(1), Push(0), Divide, Return, Pop, Push(0), Return];
    static CATCHES: CatchTable<char> = catch_table! {
        #![verify(CODE, step)]
        #![stack_size = 2]
        0..3 => 3 for 'a',
        0..5 => 4 for 'b',
    };
    assert_eq!(CATCHES.verify((0..7).map(|at| step(&CODE, at))), Ok(2));
}

#[test]
fn through_a_macro_of_the_users() {
    macro_rules! verified {
        ($code:expr, $step:path, $option:meta) => {
            [
                exception_table! { #![verify($code, $step)] 1..4 => 6 [1] },
                exception_table! { #![$option] 1..4 => 6 [1] },
            ]
        };
    }
    let tables = verified!(&CODE, step, verify(CODE, step));
    assert_eq!(tables.map(|table| table.as_bytes()), [PACKED; 2]);
}

#[test]
fn the_verified_stack_size_is_what_counts() {
    const fn registers(code: &[bool], at: u32) -> extab::Step {
        let step = extab::Step::new(1, 0, 0).receives(0);
        if code[at as usize] { step.stop() } else { step }
    }
    extab::assemble! {
        #![step = registers]
        #![stack_size = 0]
        static PROGRAM: extab::Program<bool> = { try { false } => END, END: true };
    }
    let tables = [
        exception_table! { #![verify([false, true], registers)] #![stack_size = 0] 0..1 => 1 },
        exception_table! { #![verify([false, true], registers)] #![stack_size = 0] packed = [0x80, 1, 1, 0] },
    ];
    let catches =
        catch_table! { #![verify([false, true], registers)] #![stack_size = 0] 0..1 => 1 for () };
    assert_eq!((tables, PROGRAM.stack_size()), ([PROGRAM.handlers(); 2], Some(0)));
    assert!(catches.check_bounds(2, 0).is_err() && tables[0].check_bounds(2, 1).is_ok());
}
