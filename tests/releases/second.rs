//! A program written against the second release, `6fead98`: every public item and macro form that
//! it added, and the `serde` forms that it wrote.
//!
//! Never edit this file. If it stops compiling or passing, so do users' programs. `.ci/run` holds
//! it to its checksum.

#![deny(warnings)]

use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use extab::{
    Builder, CatchTable, CatchTableBuf, Clause, Entry, Error, ErrorKind, Program, Step, Table,
    TableBuf, Unwind, UnwindError, assemble, catch_table, enter_handler, exception_table, reraise,
    unwind,
};

const FIRST: Entry = Entry { start: 4, end: 32, target: 38, depth: 0, lasti: false };
const SECOND: Entry = Entry { start: 38, end: 40, target: 48, depth: 1, lasti: true };
const BYTES: [u8; 8] = [132, 28, 38, 0, 166, 2, 48, 3];
const TABLE: Table = Table::from_trusted_bytes(&BYTES);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Op {
    Push,
    Divide,
    Jump(u32),
    Switch(&'static [u32]),
    Return,
}
use Op::{Divide, Jump, Push, Return, Switch};

const fn step(code: &[Op], at: u32) -> Step {
    match code[at as usize] {
        Push => Step::new(1_u32, 0_u32, 1_u32).never_raises(),
        Divide => Step::new(1, 2, 1),
        Jump(target) => Step::new(1, 0, 0).branch(target, 0_u32, 0_u32).stop(),
        Switch(targets) => Step::new(1, 1, 0).switch(targets.len() as u32).stop(),
        Return => Step::new(1, 1, 0).stop(),
    }
}

const fn case(code: &[Op], at: u32, index: u32) -> Step {
    let Switch(targets) = code[at as usize] else { return Step::invalid() };
    Step::case(targets[index as usize], 1_u32, 0_u32)
}

const CODE: [Op; 6] = [Push, Push, Push, Divide, Return, Jump(4)];

fn steps() -> [Step; 6] {
    [0, 1, 2, 3, 4, 5].map(|at| step(&CODE, at))
}

macro_rules! assert_implements {
    ($($type:ty),+ => $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        $(check::<$type>();)+
    }};
}

#[test]
fn traits() {
    assert_implements!(
        CatchTable<u8>, CatchTableBuf<u8>, Clause<u8>, Program<u8>, Step
            => Clone + Debug + Eq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe
    );
    assert_implements!(Clause<u8>, Program<u8> => Copy + Hash);
    assert_implements!(CatchTable<String>, Step => Copy);
    assert_implements!(CatchTable<fn()>, CatchTableBuf<fn()> => Default);
    assert_implements!(Table, TableBuf => AsRef<[u8]>);
    assert_implements!(Table, &Table => IntoIterator<Item = Entry>);
    assert_implements!(TableBuf => From<Table<'static>> + TryFrom<Vec<u8>, Error = Error>);
    assert_implements!(Vec<u8>, Box<[u8]> => From<TableBuf>);
}

#[test]
fn keeping_and_changing_tables() {
    const FIRST_ENTRY: Option<Entry> = TABLE.entries().next_entry();
    const IS_EMPTY: [bool; 2] = [TABLE.is_empty(), Table::from_trusted_bytes(&[]).is_empty()];
    assert_eq!((FIRST_ENTRY, IS_EMPTY), (Some(FIRST), [false, true]));

    let owned = TableBuf::from_bytes(BYTES.to_vec()).unwrap();
    assert_eq!((owned.lookup(39), owned.is_empty()), (Some(SECOND), false));
    assert_eq!(owned.as_bytes(), BYTES);

    let moved: Result<TableBuf, Error> = TABLE.relocate(|offset: u32| offset + 1);
    assert_eq!(
        moved.unwrap().as_table().to_string(),
        "5..33 => 39 [0],\n39..41 => 49 [1] lasti,\n"
    );

    let mut builder = Builder::new();
    let handler = builder.declare(0, false);
    builder.enter(handler, 2).unwrap();
    builder.leave(handler, 9).unwrap();
    builder.bind(handler, 10).unwrap();
    let () = builder.truncate(5_u32);
    builder.bind(handler, 6).unwrap();
    assert_eq!(builder.finish().unwrap().as_bytes(), [130, 3, 6, 0]);
}

#[test]
fn verifying() {
    const VERIFIED: Table = exception_table! {
        #![verify(CODE, step)]
        #![stack_size = 3]
        1..4 => 5 [1],
    };
    const IN_CONST: Result<usize, Error> = Table::from_trusted_bytes(&[])
        .verify_in(&mut [Step::new(3, 2, 0).stop().entry_point(2_u32)]);
    const LEN: u32 = Step::new(3, 0, 0).len();
    assert_eq!((IN_CONST, LEN), (Ok(2), 3));

    let mut in_place = steps();
    assert_eq!([VERIFIED.verify(steps()), VERIFIED.verify_in(&mut in_place)], [Ok(3); 2]);
    assert_eq!(in_place, steps());

    let error = exception_table! { 1..4 => 5 [2] }.verify(steps()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Verification);
    assert_eq!((error.entry(), error.offset()), (Some(0), Some(3_u32)));

    let packed = exception_table! { #![verify(&CODE, step)] packed = VERIFIED.as_bytes() };
    let switch = exception_table! { #![verify([Push, Switch(&[0, 0])], step, case)] };
    assert_eq!((packed, switch), (VERIFIED, Table::default()));
}

#[test]
fn rows_of_pycdas() {
    assert_eq!(
        exception_table! { [Exception Table] 4 to 34 -> 38 [0] },
        exception_table! { 2..17 => 19 }
    );
}

#[test]
fn catch_tables() {
    const END: u8 = 4;
    static CATCHES: CatchTable<'static, &str> = catch_table! {
        #![code_len = 6]
        #![stack_size = 3]
        #![verify(CODE, step)]
        #![crate = ::extab]
        1..END => 5 [1] for "io",
        #[cfg(any())]
        0..1 => 0 for "left out",
        1..=3 => 4 lasti for "any",
    };
    const CLAUSES: &[Clause<&str>] = CATCHES.clauses();
    const FITS: Result<(), Error> = CATCHES.check_bounds(6_usize, 2_usize);
    let Clause { entry, catches } = CLAUSES[0];
    assert_eq!((entry.to_string().as_str(), catches, FITS), ("1..4 => 5 [1]", "io", Ok(())));

    let found: Vec<&'static Clause<&str>> = CATCHES.covering(3_u32).collect();
    assert_eq!(found, [&CLAUSES[0], &CLAUSES[1]]);
    assert_eq!(CATCHES.verify(steps()), Ok(3));

    let loaded: Result<CatchTableBuf<&str>, Error> = CatchTableBuf::new(CLAUSES.iter().copied());
    assert_eq!(loaded.unwrap().as_table(), CATCHES);
    assert_eq!(catch_table! { 0..1 => 1 for Vec::<u8>::new() }.covering(1).count(), 0);
}

assemble! {
    #![step = step]
    #![case = case]
    #![stack_size = 3]
    #![cfg_attr(target_os = "none", unsafe(link_section = ".extab"))]
    #![crate = ::extab]
    /// Every item that a program can have.
    static PROGRAM: Program<Op> = {
        Push,
        try { ..[Push, Push], Divide } => CATCH,
    /// Beside the program too.
    pub DONE:
        Return,
    CATCH:
        Jump(DONE),
    pub(crate) fn CHOOSE [1]:
        try { Switch(&[HERE + 1, CLEANUP]) } => ELSEWHERE [0] lasti,
    CLEANUP:
        Jump(OTHER),
    fn OTHER:
        Push, Push,
    ELSEWHERE:
        Return,
    };
}

#[test]
fn assembling() {
    const ASSEMBLED: &[Op] = PROGRAM.code();
    const HANDLERS: Table<'static> = PROGRAM.handlers();
    const STACK_SIZE: Option<usize> = PROGRAM.stack_size();
    assert_eq!(ASSEMBLED[..6], CODE);
    assert_eq!(ASSEMBLED[6..], [Switch(&[7, 7]), Jump(8), Push, Push, Return]);
    assert_eq!(HANDLERS.to_string(), "1..4 => 5 [1],\n6..7 => 10 [0] lasti,\n");
    assert_eq!((STACK_SIZE, [DONE, CHOOSE]), (Some(3), [4_u32, 6]));

    assemble!(const POINTERS: Program<*const u8> = { ..[std::ptr::null()], END: END as _ };);
    assert_eq!((POINTERS.code()[1].addr(), POINTERS.stack_size()), (1, None));
}

/// It implements only what the trait requires, and `find_handler`.
#[derive(Default)]
struct Frame {
    pc: u32,
    stack: Vec<u32>,
    asked: Vec<u32>,
}

impl Unwind for Frame {
    type Exception = u32;

    fn find_handler(&mut self, offset: u32, exception: &mut u32) -> Option<Entry> {
        self.asked.push(offset);
        *exception += 1;
        TABLE.lookup(offset)
    }
    fn stack_depth(&self) -> usize {
        self.stack.len()
    }
    fn truncate_stack(&mut self, depth: usize) {
        self.stack.truncate(depth);
    }
    fn push_offset(&mut self, offset: u32) {
        self.stack.push(offset);
    }
    fn push_exception(&mut self, exception: u32) {
        self.stack.push(exception);
    }
    fn jump(&mut self, target: u32) {
        self.pc = target;
    }
}

#[test]
fn unwinding() {
    let mut frame = Frame::default();
    assert_eq!(Unwind::lookup(&frame, 4), None);
    assert_eq!(unwind(&mut frame, 4, 100), Ok(FIRST));
    assert_eq!(reraise(&mut frame, 39, 4, 200), Ok(SECOND));
    assert_eq!(unwind(&mut frame, 0, 300), Err(UnwindError::Uncaught(301)));
    assert_eq!((&frame.stack[..], &frame.asked[..]), (&[101, 4, 201][..], &[4, 39, 0][..]));

    let entered: Result<(), UnwindError<u32>> = enter_handler(&mut frame, SECOND, 7_u32, 400);
    assert_eq!((entered, frame.pc, &frame.stack[..]), (Ok(()), 48, &[101, 7, 400][..]));
}

#[test]
fn what_serde_wrote() {
    const POSTCARD: [u8; 9] = [8, 132, 28, 38, 0, 166, 2, 48, 3];
    const JSON: &str = "[132,28,38,0,166,2,48,3]";
    const ENTRY_JSON: &str = r#"{"start":38,"end":40,"target":48,"depth":1,"lasti":true}"#;
    const ENTRY_POSTCARD: [u8; 5] = [38, 40, 48, 1, 1];

    assert_eq!(postcard::from_bytes::<Table>(&POSTCARD).unwrap(), TABLE);
    assert_eq!(postcard::from_bytes::<TableBuf>(&POSTCARD).unwrap().as_table(), TABLE);
    assert_eq!(serde_json::from_str::<TableBuf>(JSON).unwrap().as_table(), TABLE);
    assert_eq!(serde_json::from_str::<Entry>(ENTRY_JSON).unwrap(), SECOND);
    assert_eq!(postcard::from_bytes::<Entry>(&ENTRY_POSTCARD).unwrap(), SECOND);

    assert_eq!(postcard::to_allocvec(&TABLE).unwrap(), POSTCARD);
    assert_eq!(serde_json::to_string(&TableBuf::from(TABLE)).unwrap(), JSON);
    assert_eq!(serde_json::to_string(&SECOND).unwrap(), ENTRY_JSON);
    assert_eq!(postcard::to_allocvec(&SECOND).unwrap(), ENTRY_POSTCARD);
}
