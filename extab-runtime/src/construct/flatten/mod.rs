//! Overlapping regions to a flat list of entries.
//!
//! A sweep moves along the offsets. Regions wait in one heap until it reaches their start, then
//! compete in another, whose top is the winner. Nothing recurses, so nesting has no limit.

mod heap;

use heap::{Heap, Key};

use crate::construct::pieces::Joiner;
use crate::entry::Entry;
use crate::error::Error;
use crate::error::cause::{Item, TableCause};
use crate::format::rules::check_entry;

/// Which handler an offset gets when several regions cover it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Overlap {
    /// The smallest region wins, in whatever order they are listed. Regions that cross are an
    /// error, and so are two with the same range and different handlers.
    Innermost,
    /// The first listed region wins, and regions may cross. A region that wins nowhere is an error,
    /// since that usually means that the outer region was listed first. The exception is a region
    /// whose whole range goes to the same handler anyway.
    ///
    /// This is not the JVM's rule, which tries the next row when the class does not match.
    /// Rows that differ by what they catch belong in a [`CatchTable`](crate::CatchTable).
    First,
}

/// Working space for one region in [`Table::from_regions_in`](crate::Table::from_regions_in).
/// It needs no clearing between calls.
#[derive(Clone, Copy, Debug)]
pub struct Scratch {
    /// A cell of each of the two heaps.
    cells: [Key; 2],
    /// The region that won at this one's start, until this one wins somewhere.
    hidden_by: Option<usize>,
}

impl Scratch {
    /// Unused working space.
    #[must_use]
    pub const fn new() -> Self {
        Self { cells: [Key { rank: 0, region: 0 }; 2], hidden_by: None }
    }
}

impl Default for Scratch {
    fn default() -> Self {
        Self::new()
    }
}

/// Yields the flat entries in order. After an error it carries on without the region at fault, so
/// that the macro can report every one.
pub(crate) struct Flatten<'a> {
    regions: &'a [Entry],
    overlap: Overlap,
    scratch: &'a mut [Scratch],
    waiting: Heap<0>,
    competing: Heap<1>,
    joiner: Joiner,
    position: u32,
    /// How many regions have been queued, how many compared with the entry that they start in,
    /// and how many checked for having won somewhere.
    queued: usize,
    excused: usize,
    audited: usize,
}

impl<'a> Flatten<'a> {
    /// `scratch` has an element for each region.
    pub const fn new(regions: &'a [Entry], overlap: Overlap, scratch: &'a mut [Scratch]) -> Self {
        Self {
            regions,
            overlap,
            scratch,
            waiting: Heap::new(),
            competing: Heap::new(),
            joiner: Joiner::new(),
            position: 0,
            queued: 0,
            excused: 0,
            audited: 0,
        }
    }

    pub const fn next(&mut self) -> Option<Result<Entry, Error>> {
        if let Err(error) = self.queue_regions() {
            return Some(Err(error));
        }
        let (entry, region) = match self.sweep() {
            Ok(Some(piece)) => piece,
            Ok(None) => return self.next_hidden(),
            Err(error) => return Some(Err(error)),
        };
        self.excuse_regions_of(&entry);
        // Regions that fit the format can still leave a piece that starts or runs too far.
        Some(match check_region(&entry) {
            Ok(()) => Ok(entry),
            Err(cause) => Err(Error::of(Item::Region, region, cause)),
        })
    }

    const fn queue_regions(&mut self) -> Result<(), Error> {
        while self.queued < self.regions.len() {
            let region = self.queued;
            let entry = &self.regions[region];
            self.queued += 1;
            self.scratch[region].hidden_by = None;
            if entry.is_empty() {
                continue;
            }
            if let Err(cause) = check_region(entry) {
                return Err(Error::of(Item::Region, region, cause));
            }
            // Of two that start together, the one that `admit` must compare against goes first.
            let tie_break = match self.overlap {
                Overlap::Innermost => !entry.end,
                Overlap::First => 0,
            };
            let rank = (entry.start as u64) << 32 | tie_break as u64;
            self.waiting.push(self.scratch, Key { rank, region });
        }
        Ok(())
    }

    /// Advances until a piece is complete, and returns it with the region it began in.
    const fn sweep(&mut self) -> Result<Option<(Entry, usize)>, Error> {
        loop {
            let winner = self.winner();
            let next_start = match self.waiting.top(self.scratch) {
                Some(region) if self.regions[region].start == self.position => {
                    self.waiting.pop(self.scratch);
                    check!(self.admit(region, winner));
                    continue;
                }
                Some(region) => self.regions[region].start,
                None if winner.is_none() => return Ok(self.joiner.finish()),
                None => u32::MAX,
            };
            let Some(winner) = winner else {
                self.position = next_start;
                continue;
            };
            let region = self.regions[winner];
            let end = if next_start < region.end { next_start } else { region.end };
            let piece = Entry { start: self.position, end, ..region };
            self.position = end;
            self.scratch[winner].hidden_by = None;
            if let Some(complete) = self.joiner.push(piece, winner) {
                return Ok(Some(complete));
            }
        }
    }

    /// The best of the regions that have started and not ended.
    const fn winner(&mut self) -> Option<usize> {
        while let Some(region) = self.competing.top(self.scratch) {
            if self.regions[region].end > self.position {
                return Some(region);
            }
            self.competing.pop(self.scratch);
        }
        None
    }

    /// Lets a region that starts here compete with the present winner.
    const fn admit(&mut self, region: usize, winner: Option<usize>) -> Result<(), Error> {
        let entry = &self.regions[region];
        let rank = match self.overlap {
            Overlap::Innermost => {
                if let Some(winner) = winner {
                    if let Err(cause) = check_nesting(&self.regions[winner], entry) {
                        return Err(Error::of(Item::Region, region, cause).against(winner));
                    }
                }
                (entry.end - entry.start) as u64
            }
            Overlap::First => {
                self.scratch[region].hidden_by = winner;
                0
            }
        };
        self.competing.push(self.scratch, Key { rank, region });
        Ok(())
    }

    /// A hidden region changes nothing if all of it goes to its own handler anyway.
    const fn excuse_regions_of(&mut self, entry: &Entry) {
        while let Some(region) = self.waiting.popped(self.scratch, self.excused) {
            let hidden = &self.regions[region];
            if hidden.start >= entry.end {
                return;
            }
            if hidden.end <= entry.end && hidden.same_handler(entry) {
                self.scratch[region].hidden_by = None;
            }
            self.excused += 1;
        }
    }

    const fn next_hidden(&mut self) -> Option<Result<Entry, Error>> {
        while self.audited < self.regions.len() {
            let region = self.audited;
            self.audited += 1;
            if let Some(winner) = self.scratch[region].hidden_by {
                let cause = why_hidden(&self.regions[region], &self.regions[winner]);
                return Some(Err(Error::of(Item::Region, region, cause).against(winner)));
            }
        }
        None
    }
}

/// It is called in two places, and one copy takes less flash.
#[inline(never)]
const fn check_region(region: &Entry) -> Result<(), TableCause> {
    check_entry(region)
}

/// Another order is sure to help only if the hidden region is the inner one.
const fn why_hidden(hidden: &Entry, winner: &Entry) -> TableCause {
    if hidden.end <= winner.end && !hidden.same_range(winner) {
        TableCause::Hidden(hidden.range(), winner.range())
    } else {
        TableCause::Unreachable(hidden.range(), winner.range())
    }
}

/// `inner` starts inside `outer`, so it must end there too.
const fn check_nesting(outer: &Entry, inner: &Entry) -> Result<(), TableCause> {
    if inner.end > outer.end {
        Err(TableCause::Crossing(inner.range(), outer.range()))
    } else if inner.same_range(outer) && !inner.same_handler(outer) {
        Err(TableCause::Ambiguous(inner.range()))
    } else {
        Ok(())
    }
}
