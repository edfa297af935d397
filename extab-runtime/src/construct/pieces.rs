//! Stretches of code that each have one row, and the entries that they make.

use crate::entry::Entry;

/// A stretch of code, and the index of its row. It may be empty.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "only expansions name it")]
pub struct Piece {
    pub start: u32,
    pub end: u32,
    pub row: usize,
}

/// Joins pieces that touch and have the same handler. It holds back one piece, with the index of its
/// row, until that piece cannot grow any more.
pub(crate) struct Joiner {
    held: Option<(Entry, usize)>,
}

impl Joiner {
    pub const fn new() -> Self {
        Self { held: None }
    }

    /// Takes the next piece, and returns the one before if that is now complete.
    pub const fn push(&mut self, piece: Entry, row: usize) -> Option<(Entry, usize)> {
        match &mut self.held {
            Some((held, _)) if held.end == piece.start && held.same_handler(&piece) => {
                held.end = piece.end;
                None
            }
            _ => self.held.replace((piece, row)),
        }
    }

    pub const fn finish(&mut self) -> Option<(Entry, usize)> {
        self.held.take()
    }
}

/// Yields the entries of pieces that are in the order of the code, each with the index of a row.
/// The pieces of an empty row are left out.
pub(crate) struct Joined<'a> {
    pieces: &'a [Piece],
    rows: &'a [Entry],
    joiner: Joiner,
}

impl<'a> Joined<'a> {
    pub const fn new(pieces: &'a [Piece], rows: &'a [Entry]) -> Self {
        Self { pieces, rows, joiner: Joiner::new() }
    }

    pub const fn next_entry(&mut self) -> Option<(Entry, usize)> {
        while let [Piece { start, end, row }, rest @ ..] = self.pieces {
            self.pieces = rest;
            let (piece, row) = (Entry { start: *start, end: *end, ..self.rows[*row] }, *row);
            if piece.start != piece.end && !self.rows[row].is_empty() {
                if let Some(complete) = self.joiner.push(piece, row) {
                    return Some(complete);
                }
            }
        }
        self.joiner.finish()
    }
}

impl Iterator for Joined<'_> {
    type Item = (Entry, usize);

    fn next(&mut self) -> Option<Self::Item> {
        self.next_entry()
    }
}
