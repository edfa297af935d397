//! Joining pieces that touch and have the same handler.

use crate::entry::Entry;

/// Holds back one piece, with the index of its source, until it cannot grow any more.
pub(crate) struct Joiner {
    held: Option<(Entry, usize)>,
}

impl Joiner {
    pub const fn new() -> Self {
        Self { held: None }
    }

    /// Takes the next piece, and returns the one before if that is now complete.
    pub const fn push(&mut self, piece: Entry, source: usize) -> Option<(Entry, usize)> {
        match &mut self.held {
            Some((held, _)) if held.end == piece.start && held.same_handler(&piece) => {
                held.end = piece.end;
                None
            }
            _ => self.held.replace((piece, source)),
        }
    }

    pub const fn finish(&mut self) -> Option<(Entry, usize)> {
        self.held.take()
    }
}
