//! Finding the rows that cover an offset, among rows that may overlap.
//!
//! The rows are sorted by start, and play a tournament. So the best of those that start by some
//! offset is found in O(log n), and any can be retired as fast.
//!
//! Match `n` is between slots `2n` and `2n + 1`, and its winner fills slot `n`. The rows fill the
//! slots from `count` on. The loops make no calls, since rustc's limit on const evaluation counts each.

use crate::construct::pieces::Piece;
use crate::entry::Entry;

/// Which of the rows that cover an offset is the best.
#[derive(Clone, Copy)]
pub(crate) enum Rank {
    /// The one that keeps the most. One that keeps nothing takes no part.
    Deepest,
    /// The one that ends last. If that one does not cover the offset, none does.
    Furthest,
    /// The one that starts first. Only `sort` uses this.
    Earliest,
    /// The one that is listed first.
    #[cfg(feature = "alloc")]
    First,
}

/// Working space for one row.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    /// The row at this place in the order of starts.
    row: usize,
    /// The two scores that meet in the match with this number. A score is a rank and then `!place`,
    /// or 0 for a row that is retired.
    scores: [u64; 2],
    /// An element of the stack of forks, which `sort` also borrows.
    fork: usize,
}

impl Node {
    pub const BLANK: Self = Self { row: 0, scores: [0; 2], fork: 0 };
}

pub(crate) struct Overlaps<'a> {
    nodes: &'a mut [Node],
    /// How many rows take part.
    count: usize,
    /// Where the last piece ended.
    offset: u32,
    forks: usize,
}

impl<'a> Overlaps<'a> {
    /// There is one node for each row.
    pub const fn new(nodes: &'a mut [Node]) -> Self {
        Self { nodes, count: 0, offset: 0, forks: 0 }
    }

    /// Begins a tournament.
    pub const fn rank(&mut self, rows: &[Entry], rank: Rank) {
        (self.count, self.offset) = (0, 0);
        let (mut row, mut last_start, mut is_sorted) = (0, 0, true);
        while row < rows.len() {
            if !rows[row].is_empty() && rank.of(rows, row) > 0 {
                is_sorted &= last_start <= rows[row].start;
                last_start = rows[row].start;
                self.nodes[self.count].row = row;
                self.count += 1;
            }
            row += 1;
        }
        if !is_sorted {
            self.sort(rows);
        }
        self.play(rows, rank);
    }

    const fn play(&mut self, rows: &[Entry], rank: Rank) {
        let mut place = 0;
        while place < self.count {
            let (rank, slot) = (rank.of(rows, self.nodes[place].row), self.count + place);
            self.nodes[slot / 2].scores[slot % 2] = (rank as u64) << 32 | !(place as u32) as u64;
            place += 1;
        }
        let mut game = self.count;
        while game > 1 {
            game -= 1;
            let [left, right] = self.nodes[game].scores;
            self.nodes[game / 2].scores[game % 2] = if left > right { left } else { right };
        }
    }

    /// Plays a tournament that the earliest start wins, and retires one winner after another.
    const fn sort(&mut self, rows: &[Entry]) {
        self.play(rows, Rank::Earliest);
        while let Some((place, row)) = self.best_of(self.count) {
            self.push_fork(row);
            self.retire(place);
        }
        while let Some(row) = self.pop_fork() {
            self.nodes[self.forks].row = row;
        }
    }

    /// The next stretch of code that has one best row.
    pub const fn next_piece(&mut self, rows: &[Entry]) -> Option<Piece> {
        loop {
            let start = self.offset;
            let started = self.started_by(rows, start);
            let next_start =
                if started < self.count { rows[self.nodes[started].row].start } else { u32::MAX };
            match self.best_of(started) {
                Some((place, row)) if rows[row].end <= start => self.retire(place),
                Some((_, row)) => {
                    self.offset =
                        if rows[row].end < next_start { rows[row].end } else { next_start };
                    return Some(Piece { start, end: self.offset, row });
                }
                None if started < self.count => self.offset = next_start,
                None => return None,
            }
        }
    }

    /// The place and the index of a row that covers `offset`. The rank is `Furthest`.
    pub(super) const fn covering(&self, rows: &[Entry], offset: u32) -> Option<(usize, usize)> {
        let (place, row) = some!(self.best_of(self.started_by(rows, offset)));
        if rows[row].end > offset { Some((place, row)) } else { None }
    }

    pub(super) const fn retire(&mut self, place: usize) {
        let (mut slot, mut score) = (self.count + place, 0);
        while slot > 0 && self.nodes[slot / 2].scores[slot % 2] != score {
            self.nodes[slot / 2].scores[slot % 2] = score;
            let [left, right] = self.nodes[slot / 2].scores;
            (slot, score) = (slot / 2, if left > right { left } else { right });
        }
    }

    /// Notes an instruction at which a walk took one row, and may have others to take.
    pub(super) const fn push_fork(&mut self, index: usize) {
        self.nodes[self.forks].fork = index;
        self.forks += 1;
    }

    pub(super) const fn pop_fork(&mut self) -> Option<usize> {
        self.forks = some!(self.forks.checked_sub(1));
        Some(self.nodes[self.forks].fork)
    }

    /// How many rows start at or before `offset`.
    const fn started_by(&self, rows: &[Entry], offset: u32) -> usize {
        let (mut low, mut high) = (0, self.count);
        while low < high {
            let middle = (low + high) / 2;
            if rows[self.nodes[middle].row].start <= offset {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    /// The place and the index of the best row in the first so many places.
    const fn best_of(&self, places: usize) -> Option<(usize, usize)> {
        let (mut low, mut high, mut best) = (self.count, self.count + places, 0);
        while low < high {
            // The matches further up take in all that lies between these two.
            let left = self.nodes[low / 2].scores[low % 2];
            let right = self.nodes[(high - 1) / 2].scores[(high - 1) % 2];
            best = if left > best { left } else { best };
            best = if right > best { right } else { best };
            (low, high) = (low / 2 + low % 2, high / 2);
        }
        let place = !(best as u32) as usize;
        if best > 0 { Some((place, self.nodes[place].row)) } else { None }
    }
}

impl Rank {
    const fn of(self, rows: &[Entry], row: usize) -> u32 {
        match self {
            Self::Deepest => rows[row].depth,
            Self::Furthest => rows[row].end,
            Self::Earliest => !rows[row].start,
            #[cfg(feature = "alloc")]
            Self::First => (rows.len() - row) as u32,
        }
    }
}
