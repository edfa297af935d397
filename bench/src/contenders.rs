//! The ways an interpreter could find a handler.

use std::hint::black_box;

use extab::{IndexBuf, Table};
use rangemap::RangeMap;
use rustpython_compiler_core::bytecode::find_exception_handler;

use crate::answer::Answer;
use crate::baseline;
use crate::corpus::Sample;
use crate::race::Runner;

pub struct Query {
    pub table: u32,
    pub offset: u32,
}

/// Queries, each asked `repeats` times in a row.
pub struct Workload<'a> {
    pub samples: &'a [&'a Sample],
    pub queries: Vec<Query>,
    pub repeats: usize,
    /// Whether each search is a function of its own, which the loop cannot see into.
    pub is_called: bool,
}

type Called<'a, T> = Box<dyn Fn(&T, u32) -> Option<Answer> + 'a>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contender {
    RustPython,
    Baseline,
    Table,
    RangeMap,
    Vec,
    Index,
    Floor,
}

impl Contender {
    pub fn name(self) -> &'static str {
        match self {
            Self::RustPython => "RustPython",
            Self::Baseline => "CPython's method",
            Self::Table => "Table::lookup",
            Self::RangeMap => "rangemap",
            Self::Vec => "Vec<Entry>",
            Self::Index => "Index::lookup",
            Self::Floor => "a slot per offset",
        }
    }

    pub fn runner<'a>(self, workload: &'a Workload) -> Runner<'a> {
        let packed = |sample: &Sample| -> Box<[u8]> {
            Table::from_bytes(&sample.bytes).expect("a valid table").as_bytes().into()
        };
        // Each search has two callers, which would otherwise keep it out of the loop in `ask`.
        match self {
            Self::RustPython => self.checked(
                workload,
                packed,
                #[inline(always)]
                |bytes, offset| {
                    let found = find_exception_handler(bytes, offset)?;
                    let (target, depth, lasti) =
                        (found.target, found.depth.into(), found.push_lasti);
                    Some(Answer { target, depth, lasti })
                },
            ),
            Self::Baseline => self.checked(
                workload,
                packed,
                #[inline(always)]
                |bytes, offset| {
                    // SAFETY: `packed` validated the bytes.
                    unsafe { baseline::lookup(bytes, offset) }
                },
            ),
            Self::Table => self.checked(
                workload,
                packed,
                #[inline(always)]
                |bytes, offset| Table::from_trusted_bytes(bytes).lookup(offset).map(Answer::from),
            ),
            Self::RangeMap => self.checked(
                workload,
                |sample| -> RangeMap<u32, Answer> {
                    sample.entries.iter().map(|&e| (e.start..e.end, e.into())).collect()
                },
                #[inline(always)]
                |map, offset| map.get(&offset).copied(),
            ),
            Self::Vec => self.checked(
                workload,
                |sample| sample.entries.clone(),
                #[inline(always)]
                |entries, offset| {
                    let entry = entries.get(entries.partition_point(|e| e.end <= offset))?;
                    (entry.start <= offset).then(|| Answer::from(*entry))
                },
            ),
            Self::Index => self.checked(
                workload,
                |sample| IndexBuf::new(Table::from_trusted_bytes(&sample.bytes)),
                #[inline(always)]
                |index, offset| index.lookup(offset).map(Answer::from),
            ),
            Self::Floor => self.checked(
                workload,
                slot_per_offset,
                #[inline(always)]
                |slots, offset| {
                    let slot = slots[offset as usize];
                    let answer = Answer {
                        target: slot >> 12,
                        depth: slot >> 2 & 0x3ff,
                        lasti: slot & 2 != 0,
                    };
                    (slot & 1 != 0).then_some(answer)
                },
            ),
        }
    }

    fn checked<'a, T: 'a>(
        self,
        workload: &'a Workload,
        build: impl Fn(&Sample) -> T,
        lookup: impl Fn(&T, u32) -> Option<Answer> + 'a,
    ) -> Runner<'a> {
        if !workload.is_called {
            return self.checked_as_is(workload, build, lookup);
        }
        self.checked_as_is(workload, build, black_box::<Called<T>>(Box::new(lookup)))
    }

    /// Checks the answer to every query, then returns the loop to time.
    fn checked_as_is<'a, T: 'a>(
        self,
        Workload { samples, queries, repeats, .. }: &'a Workload,
        build: impl Fn(&Sample) -> T,
        lookup: impl Fn(&T, u32) -> Option<Answer> + 'a,
    ) -> Runner<'a> {
        let built: Vec<T> = samples.iter().copied().map(build).collect();
        for query @ &Query { table, offset } in queries {
            let entries = &samples[table as usize].entries;
            let before = entries[..entries.partition_point(|e| e.start <= offset)].last();
            let expected = before.filter(|e| offset < e.end).map(|&e| Answer::from(e));
            let found = ask(&built, &lookup, std::slice::from_ref(query), 1);
            assert_eq!(found, digest(expected), "{self:?} at {offset}");
        }
        Box::new(move || ask(&built, &lookup, queries, *repeats))
    }
}

/// The code that is checked is the code that is timed. As in a VM, it calls `lookup` in one place.
#[inline(never)]
fn ask<T>(
    built: &[T],
    lookup: &impl Fn(&T, u32) -> Option<Answer>,
    queries: &[Query],
    repeats: usize,
) -> u64 {
    let mut sum = 0_u64;
    for query in queries {
        for _ in 0..repeats {
            let query = black_box(query);
            sum = sum.wrapping_add(digest(lookup(&built[query.table as usize], query.offset)));
        }
    }
    sum
}

/// Different for every answer.
#[inline]
fn digest(answer: Option<Answer>) -> u64 {
    answer.map_or(u64::MAX, |a| {
        u64::from(a.target) << 32 | u64::from(a.depth << 1 | u32::from(a.lasti))
    })
}

/// A whole answer in four bytes, which real tables allow, so that the floor is as low as can be.
fn slot_per_offset(sample: &Sample) -> Box<[u32]> {
    let mut slots = vec![0; sample.code_len as usize];
    for e in &sample.entries {
        let slot = e.target << 12 | e.depth << 2 | u32::from(e.lasti) << 1 | 1;
        slots[e.start as usize..e.end as usize].fill(slot);
    }
    slots.into()
}
