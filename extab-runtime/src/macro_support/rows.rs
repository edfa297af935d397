//! Checking and packing all the rows of one table. The macro runs this itself for literal rows,
//! and has const evaluation run it for the rest.

use super::problem::{Fault, Problem, negative};
use super::row::Row;
use crate::build::flatten::{Flatten, Overlap, Scratch};
use crate::entry::Entry;
use crate::error::cause::Cause;
use crate::error::text::{Arg, Text};
use crate::format::codec::{MAX_ENTRY_LEN, write_entry};
use crate::format::rules::{Bounds, check_order};

#[derive(Clone, Copy)]
pub struct Options {
    pub code_len: Option<i128>,
    pub stack_size: Option<i128>,
    pub overlap: Option<Overlap>,
}

impl Options {
    pub(super) const fn bounds(&self) -> Bounds {
        /// A negative limit is an error of its own, and must not make every row one too.
        const fn limit(option: Option<i128>) -> u32 {
            match option {
                Some(limit @ 0..) => Bounds::clamp(limit as u128),
                _ => u32::MAX,
            }
        }
        Bounds { code_len: limit(self.code_len), stack_size: limit(self.stack_size) }
    }
}

/// The complaint about the option `name`, if there is one.
pub const fn check_limit(name: &'static str, limit: i128) -> Option<Text> {
    if limit >= 0 {
        return None;
    }
    let mut text = Text::new();
    negative(Arg::Str(name), limit, &mut text);
    Some(text)
}

/// Flattening makes fewer than two entries for each row.
pub const fn packed_capacity(rows: usize) -> usize {
    2 * rows * MAX_ENTRY_LEN
}

/// Room for the work: one element for each row, and `packed_capacity` bytes.
pub struct Workspace<'a> {
    pub entries: &'a mut [Entry],
    pub scratch: &'a mut [Scratch],
    /// Indexed by `Row::id`.
    pub problems: &'a mut [Option<Problem>],
    pub packed: &'a mut [u8],
}

impl Workspace<'_> {
    /// What to fill `entries` with.
    pub const BLANK: Entry = Entry::EMPTY;
}

/// Notes a problem for every bad row, and returns the length of the packed bytes, which are a
/// table only if there was none.
pub const fn check_rows(rows: &[Row], options: &Options, space: Workspace<'_>) -> usize {
    let mut log = Log { rows, problems: space.problems };
    let entries = space.entries.split_at_mut(rows.len()).0;
    let bounds = options.bounds();
    let mut index = 0;
    while index < rows.len() {
        // A row that makes no entry stays empty, so the passes below step over it.
        match rows[index].to_entry() {
            Ok(entry) => {
                entries[index] = entry;
                if let Err(cause) = bounds.check(&entry) {
                    log.note(index, Fault::Rule(cause), None);
                }
            }
            Err(fault) => log.note(index, fault, None),
        }
        index += 1;
    }
    match options.overlap {
        None => pack_as_written(entries, space.packed, &mut log),
        Some(overlap) => pack_flattened(entries, overlap, space.scratch, space.packed, &mut log),
    }
}

const fn pack_as_written(entries: &[Entry], packed: &mut [u8], log: &mut Log<'_>) -> usize {
    // Comparing only with the previous row would miss the second row inside a long one. Comparing
    // only with the furthest would blame all the rows that follow one misplaced row.
    let mut previous_and_furthest: Option<(usize, usize)> = None;
    let mut len = 0;
    let mut index = 0;
    while index < entries.len() {
        let entry = &entries[index];
        if !entry.is_empty() {
            let mut furthest = index;
            if let Some((previous, earlier)) = previous_and_furthest {
                match (
                    check_order(&entries[earlier], entry),
                    check_order(&entries[previous], entry),
                ) {
                    (Err(cause @ (Cause::Overlap(..) | Cause::Duplicate(_))), _) => {
                        log.note(index, Fault::Rule(cause), Some(earlier));
                    }
                    (_, Err(cause)) => log.note(index, Fault::Rule(cause), Some(previous)),
                    _ => {}
                }
                if entries[earlier].end >= entry.end {
                    furthest = earlier;
                }
            }
            previous_and_furthest = Some((index, furthest));
            len = write_entry(entry, packed, len);
        }
        index += 1;
    }
    len
}

const fn pack_flattened(
    regions: &[Entry],
    overlap: Overlap,
    scratch: &mut [Scratch],
    packed: &mut [u8],
    log: &mut Log<'_>,
) -> usize {
    let Ok(mut pieces) = Flatten::new(regions, overlap, scratch) else {
        panic!("the workspace has one `Scratch` for each row");
    };
    let mut len = 0;
    while let Some(piece) = pieces.next() {
        match piece {
            Ok(entry) => len = write_entry(&entry, packed, len),
            Err(error) => {
                let Some(index) = error.entry() else { panic!("flattening names the region") };
                log.note(index, Fault::Rule(error.cause), error.other_entry());
            }
        }
    }
    len
}

struct Log<'a> {
    rows: &'a [Row],
    problems: &'a mut [Option<Problem>],
}

impl Log<'_> {
    /// A row reports one problem: its own first, or else its part in another row's.
    const fn note(&mut self, index: usize, fault: Fault, against: Option<usize>) {
        let row = &self.rows[index];
        let other = if let Some(other) = against { &self.rows[other] } else { row };
        if !matches!(
            self.problems[row.id],
            None | Some(Problem { fault: Fault::Counterpart(_), .. })
        ) {
            return;
        }
        let problem = Problem { fault, this: row.notation, other: other.notation };
        self.problems[row.id] = Some(problem);
        if let (None, Fault::Rule(cause)) = (self.problems[other.id], fault) {
            self.problems[other.id] = Some(Problem { fault: Fault::Counterpart(cause), ..problem });
        }
    }
}
