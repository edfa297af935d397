//! A program written against the third release, `4386aa4`: every public item, trait and macro form
//! that it added.
//!
//! Never edit this file. If it stops compiling or passing, so do users' programs. `.ci/run` checks
//! it against its checksum.

#![deny(warnings)]

use std::cmp::Ordering;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use extab::{
    Block, Builder, CatchTable, CatchTableBuf, Entry, Error, ErrorKind, Flow, Handler, Index,
    IndexBuf, Program, Step, Table, TableBuf, UnwindError, assemble, catch_table, exception_table,
};

const NOP: Step = Step::new(1, 0, 0);
const PUSH: Step = Step::new(1, 0, 1);
const DIVIDE: Step = Step::new(1, 2, 1);
const RETURN: Step = Step::new(1, 1, 0).stop();
const THROW: Step = Step::new(1, 1, 0).always_raises();

/// The last instruction is dead.
const STEPS: [Step; 7] = [PUSH, PUSH, PUSH, DIVIDE, RETURN, RETURN, RETURN];
const ENTRY: Entry = Entry { start: 1, end: 4, target: 5, depth: 1, lasti: false };

fn entries(flow: &Flow) -> Vec<Entry> {
    let table: Result<TableBuf, Error> = flow.table();
    table.unwrap().as_table().entries().collect()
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
        Flow, Block => Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static
    );
    assert_implements!(Block => Copy);
    assert_implements!(
        Block, CatchTable<u8>, CatchTableBuf<u8>, Error, Index, IndexBuf, Step, UnwindError<u8>
            => Eq + Hash
    );
    assert_eq!(ENTRY.cmp(&Entry { start: 2, end: 3, ..ENTRY }), Ordering::Less);
    assert!(ENTRY < Entry { end: 5, target: 0, ..ENTRY } && ENTRY < Entry { lasti: true, ..ENTRY });

    let [plain, padded, other] = [&[0x80, 1, 2, 0][..], &[0x80, 1, 0x40, 2, 0], &[0x80, 1, 3, 0]]
        .map(|bytes| IndexBuf::new(Table::from_bytes(bytes).unwrap()));
    assert!(plain == padded && plain.as_index() != other.as_index());
}

#[test]
fn traits_of_types_that_have_no_name() {
    struct Opaque;
    fn count_twice(found: impl FusedIterator + Clone + Debug) -> usize {
        found.clone().chain(found).count()
    }
    fn text(dis: impl Display + Debug + Copy) -> String {
        dis.to_string()
    }
    assert_eq!(count_twice(catch_table! { 0..4 => 9 for Opaque }.covering(3)), 2);
    assert_eq!(text(Table::default().dis()), "");
}

#[test]
fn flow_from_entries() {
    let flow: Flow = Flow::from_entries([Entry { end: 1, ..ENTRY }, ENTRY], STEPS);
    let stack_size: Result<usize, Error> = flow.clone().stack_size();
    assert_eq!((entries(&flow), stack_size), (vec![ENTRY], Ok(3)));
    let depths: Vec<Option<u32>> = (0_u32..8).map(|offset| flow.depth(offset)).collect();
    assert_eq!(depths, [Some(0), Some(1), Some(2), Some(3), Some(2), Some(2), None, None]);

    let overlapping = Flow::from_entries(vec![ENTRY, Entry { start: 2, ..ENTRY }], STEPS.to_vec());
    assert_eq!(overlapping.stack_size(), Ok(3));
    assert_eq!(overlapping.table().unwrap_err().kind(), ErrorKind::Conflict);

    let too_deep = Flow::from_entries([Entry { depth: 2, ..ENTRY }], STEPS);
    assert_eq!(too_deep.stack_size().unwrap_err().kind(), ErrorKind::Verification);
    assert_eq!(too_deep.table().unwrap_err().kind(), ErrorKind::Verification);
}

#[test]
fn flow_from_a_builder() {
    let builder = |lasti: bool| {
        let mut builder = Builder::new();
        let handler: Handler = builder.declare_inferred(lasti);
        builder.enter(handler, 1).unwrap();
        builder.leave(handler, 4).unwrap();
        builder.bind(handler, 5).unwrap();
        builder
    };
    for lasti in [false, true] {
        let flow = Flow::from_builder(builder(lasti), STEPS);
        assert_eq!(entries(&flow), [Entry { lasti, ..ENTRY }]);
        assert_eq!(flow.depth(5), Some(2 + u32::from(lasti)));
    }
    assert_eq!(builder(false).finish().unwrap_err().kind(), ErrorKind::BuilderMisuse);
    assert_eq!(entries(&Flow::from_builder(builder(false), [NOP.stop(); 6])), []);
}

#[test]
fn flow_from_blocks() {
    const OUTER: Block = Block::Enter { target: 7_u32, lasti: true };
    let flow = Flow::from_blocks([
        (NOP, Some(OUTER)),
        (PUSH, None),
        (NOP, Some(Block::Enter { target: 6, lasti: false })),
        (PUSH, None),
        (NOP, Some(Block::Leave(2_u32))),
        (RETURN, None),
        (THROW, None),
        (RETURN, None),
    ]);
    let outer = |start, end| Entry { start, end, target: 7, depth: 0, lasti: true };
    let inner = Entry { start: 3, end: 5, target: 6, depth: 1, lasti: false };
    assert_eq!((entries(&flow), flow.stack_size()), (vec![outer(1, 3), inner, outer(6, 7)], Ok(2)));

    let none_open = Flow::from_blocks(vec![(NOP, Some(Block::Leave(1))), (NOP.stop(), None)]);
    assert_eq!(none_open.table().unwrap_err().kind(), ErrorKind::Verification);

    let fields = |block| match block {
        Block::Enter { target, lasti } => (target, Some(lasti)),
        Block::Leave(count) => (count, None),
    };
    assert_eq!([OUTER, Block::Leave(2)].map(fields), [(7, Some(true)), (2, None)]);
}

#[test]
fn a_listing_has_the_text_of_each_instruction() {
    let names =
        ["one", "two", "three", "divide", "done", "caught", "unused"].map(str::to_uppercase);
    for depth in [1, 2] {
        let flow = Flow::from_entries([Entry { depth, ..ENTRY }], STEPS);
        let listing = flow.listing::<&String>(|offset: u32| &names[offset as usize]).to_string();
        assert!(names.iter().all(|name| listing.contains(name)), "{listing}");
    }
}

#[test]
fn steps_that_always_raise() {
    const LEN: u32 = Step::new(3, 1, 0).always_raises().receives(2_u32).len();
    assert_eq!((LEN, Table::default().verify([PUSH, THROW])), (3, Ok(1)));

    let covers_its_handler = exception_table! { 0..4 => 2 };
    let with_last = |last| covers_its_handler.verify([PUSH, THROW, NOP.never_raises(), last]);
    assert_eq!(with_last(RETURN), Ok(1));
    assert_eq!(with_last(THROW).unwrap_err().kind(), ErrorKind::Verification);
}

#[test]
fn a_handler_receives_any_number_of_values() {
    const fn registers(code: &[bool], at: u32) -> Step {
        if code[at as usize] { NOP.stop().receives(0) } else { NOP }
    }
    assemble! {
        #![step = registers]
        #![stack_size = 0]
        static PROGRAM: Program<bool> = { try { false } => END, END: true };
    }
    let table =
        exception_table! { #![verify([false, true], registers)] #![stack_size = 0] 0..1 => 1 };
    let catches =
        catch_table! { #![verify([false, true], registers)] #![stack_size = 0] 0..1 => 1 for () };
    assert_eq!((PROGRAM.handlers(), PROGRAM.stack_size()), (table, Some(0)));
    assert_eq!(catches.verify([NOP.stop(), RETURN.receives(3)]), Ok(3));
}

#[test]
fn a_catch_row_reaches_the_largest_u32() {
    const MAX: u32 = u32::MAX;
    let entry = Entry { start: MAX - 1, end: MAX, target: MAX, depth: MAX, lasti: true };
    for table in [
        catch_table! { 0xffff_fffe..0xffff_ffff => 0xffff_ffff [0xffff_ffff] lasti for 1 },
        catch_table! { MAX - 1..MAX => MAX [MAX] lasti for 1 },
    ] {
        assert_eq!(table.clauses()[0].entry, entry);
    }
}

#[test]
fn each_function_has_labels_of_its_own() {
    macro_rules! done {
        () => {
            DONE
        };
    }
    assemble! {
        const WORDS: Program<u32> = {
            try { DONE } => CATCH [0],
        CATCH:
            ONLY,
        DONE:
            done!(),
        fn SECOND [DONE - DONE]:
            try { ..[done!(), r#DONE] } => CATCH [DONE - SECOND],
        DONE:
            CATCH,
        CATCH: ONLY:
            SECOND,
        };
    }
    assert_eq!(WORDS.code(), [2, 6, 2, 5, 5, 6, 3]);
    assert_eq!(WORDS.handlers(), exception_table! { 0..1 => 1, 3..5 => 6 [2] });
}

#[test]
fn a_public_label_shares_the_attributes_of_its_program() {
    assemble!(#[cfg_attr(all(), cfg(any()))] const GONE: Program<u8> = { ..[0], pub AT: };);
    assemble!(#[doc(hidden)] const KEPT: Program<u8> = { 0, 0, pub AT: };);
    assemble!(#[allow(dead_code)] const UNUSED: Program<u8> = { ..[0], pub UNUSED_TOO: };);
    assert_eq!((AT, KEPT.code().len()), (2, 2));
}

#[test]
fn a_static_program_holds_what_a_static_array_may() {
    #[derive(Clone, Copy)]
    enum Op {
        Call(&'static Program<Op>),
        Count(&'static AtomicU32),
        Push(&'static u32),
        Apply(fn(u32) -> u32),
    }
    use Op::{Apply, Call, Count, Push};
    const fn twice(value: u32) -> u32 {
        2 * value
    }
    static RUNS: AtomicU32 = AtomicU32::new(5);
    assemble!(static PING: Program<Op> = { Call(&PING), Call(&PONG), Count(&RUNS) };);
    assemble!(static PONG: Program<Op> = { ..[Call(&PING), Push(&twice(2))], Apply(|n| n + 1) };);

    let [Call(itself), Call(pong), Count(runs)] = *PING.code() else { panic!("other code") };
    let [Call(ping), Push(value), Apply(function)] = *pong.code() else { panic!("other code") };
    assert!(std::ptr::eq(itself, &PING) && std::ptr::eq(ping, &PING));
    assert_eq!((runs.load(Relaxed), function(*value)), (5, 5));
}
