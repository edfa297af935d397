//! What a plain `static` array may hold, a program and a catch table may hold.

#![deny(warnings)]

use std::sync::atomic::{AtomicU32, Ordering};

use extab::{CatchTable, Program, Step, assemble, catch_table};

/// It needs dropping, so a borrow of one is never promoted: it must be extended.
enum Value {
    Int(u32),
    #[expect(dead_code)]
    Text(String),
}

const fn int(value: u32) -> Value {
    Value::Int(value)
}

const fn twice(value: u32) -> u32 {
    2 * value
}

#[derive(Clone, Copy)]
enum Op {
    Argument,
    Push(&'static u32),
    Constant {
        value: &'static Value,
    },
    Apply(fn(u32) -> u32),
    Count(&'static AtomicU32),
    /// Raises if the value is 0.
    Decrement,
    Multiply,
    Pop,
    Call(&'static Program<Op>),
    Return,
}
use Op::*;

const fn step(code: &[Op], at: u32) -> Step {
    match code[at as usize] {
        Argument | Push(_) | Constant { .. } => Step::new(1, 0, 1),
        Apply(_) | Decrement | Call(_) => Step::new(1, 1, 1),
        Count(_) => Step::new(1, 0, 0),
        Multiply => Step::new(1, 2, 1),
        Pop => Step::new(1, 1, 0),
        Return => Step::new(1, 1, 0).stop(),
    }
}

fn run(program: &Program<Op>, argument: u32) -> Option<u32> {
    let (mut pc, mut stack) = (0, Vec::<u32>::new());
    loop {
        let at = pc;
        pc += 1;
        let mut pop = || stack.pop().unwrap();
        let value = match program.code()[at as usize] {
            Argument => Some(argument),
            Push(value) | Constant { value: Value::Int(value) } => Some(*value),
            Constant { .. } => None,
            Apply(function) => Some(function(pop())),
            Decrement => pop().checked_sub(1),
            Multiply => Some(pop() * pop()),
            Call(callee) => run(callee, pop()),
            Return => return Some(pop()),
            Count(counter) => {
                counter.fetch_add(1, Ordering::Relaxed);
                continue;
            }
            Pop => {
                pop();
                continue;
            }
        };
        if value.is_none() {
            let entry = program.handlers().lookup(at)?;
            stack.truncate(entry.depth as usize);
            pc = entry.target;
        }
        stack.push(value.unwrap_or_default());
    }
}

/// Each program with each of these options.
macro_rules! programs {
    ($module:ident: $($options:tt)*) => {
        mod $module {
            use super::*;

            assemble! {
                $($options)*
                static FACTORIAL: Program<Op> = {
                    try { Argument, Decrement } => ZERO [0],
                    Call(&FACTORIAL), Argument, Multiply, Return,
                ZERO:
                    Pop, Push(&1), Return,
                };
            }
            assemble! {
                $($options)*
                static IS_EVEN: Program<Op> = {
                    try { Argument, Decrement } => ZERO [0],
                    Call(&IS_ODD), Return,
                ZERO:
                    Pop, Push(&1), Return,
                };
            }
            assemble! {
                $($options)*
                static IS_ODD: Program<Op> = {
                    try { ..[Argument, Decrement] } => IS_ZERO [0],
                    ..[Call(&IS_EVEN)], ..tail(&IS_ODD),
                pub IS_ZERO:
                    Pop, Push(&0), Return,
                };
            }

            #[test]
            fn functions_call_themselves_and_each_other() {
                assert_eq!([0, 1, 5].map(|n| run(&FACTORIAL, n).unwrap()), [1, 1, 120]);
                assert_eq!([0, 7, 8].map(|n| run(&IS_EVEN, n).unwrap()), [1, 0, 1]);
                assert_eq!((run(&IS_ODD, 7), IS_ZERO), (Some(1), 4));
            }
        }
    };
}

const fn tail(_: &'static Program<Op>) -> [Op; 1] {
    [Return]
}

programs!(plain:);
programs!(verified: #![step = step]);
programs!(placed: #![step = step] #![cfg_attr(target_os = "linux", unsafe(link_section = ".extab"))]);

#[test]
fn temporaries_functions_and_atomics_in_items_and_in_splices() {
    static RUNS: AtomicU32 = AtomicU32::new(0);
    assemble! {
        #![step = step]
        static ITEMS: Program<Op> = {
            Push(&twice(1)), Constant { value: &int(HERE + 2) }, Multiply,
            Apply(twice), Apply(|value| value + 1), Count(&RUNS), Return,
        };
    }
    assemble! {
        #![step = step]
        static SPLICES: Program<Op> = {
            ..[Push(&twice(1)), Constant { value: &int(HERE + END - 4) }], ..[Multiply],
            ..[Apply(twice), Apply(|value| value + 1)], ..[Count(&RUNS)], Return, END:
        };
    }
    assemble!(const CONSTANT: Program<Op> = { ..[Push(&twice(1)), Constant { value: &int(3) }], Multiply, Return };);
    assert_eq!([&ITEMS, &SPLICES, &CONSTANT].map(|it| run(it, 0).unwrap()), [13, 13, 6]);
    assert_eq!(RUNS.load(Ordering::Relaxed), 2);
}

#[test]
fn the_elements_may_be_functions_or_slices() {
    assemble!(static THREADED: Program<fn(u32) -> u32> = { twice, ..[twice, |n| n + 1], ..[|n| n & 7] };);
    assemble!(static SLICES: Program<&[u32]> = { &[1], ..[&[], &[twice(1), 3]] };);
    assert_eq!(THREADED.code().iter().fold(1, |value, function| function(value)), 5);
    assert_eq!(SLICES.code().concat(), [1, 2, 3]);
}

#[test]
fn a_catch_table_holds_temporaries_and_statics() {
    static SEVEN: u32 = 7;
    static NUMBERS: CatchTable<&u32> =
        catch_table! { 0..1 => 1 for &twice(1), 0..1 => 1 for &SEVEN };
    static VALUES: CatchTable<&Value> = catch_table! { 0..1 => 1 for &int(3) };
    assert_eq!(NUMBERS.covering(0).map(|clause| *clause.catches).collect::<Vec<_>>(), [2, 7]);
    static INSIDE: CatchTable<Option<&u32>> =
        catch_table! { 0..1 => 1 for Some(&const { twice(1) }) };
    assert_eq!(INSIDE.clauses()[0].catches, Some(&2));
    assert!(matches!(VALUES.clauses()[0].catches, Value::Int(3)));
}

#[test]
fn a_catch_table_reaches_its_own_static_and_an_atomic_through_a_function() {
    struct Class {
        caught: AtomicU32,
        catches: CatchTable<'static, fn() -> &'static Class>,
    }
    static IO: Class =
        Class { caught: AtomicU32::new(0), catches: catch_table! { 0..4 => 7 for || &IO } };
    let class = (IO.catches.covering(0).next().unwrap().catches)();
    class.caught.fetch_add(1, Ordering::Relaxed);
    assert_eq!(IO.caught.load(Ordering::Relaxed), 1);
}
