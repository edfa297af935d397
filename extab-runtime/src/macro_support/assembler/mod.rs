//! What the expansion of `assemble!` hands to const evaluation: from `try` blocks to a table.

mod checked;
pub(super) mod splice;

use super::options::{Kind, NO_LIMIT, Options};
use super::plan::{Report, copy_prefix};
use super::reader::Reader;
use super::row::stored;
use super::row_error::{RowCause, RowError};
use super::verified::Diagnostic;
use crate::build::flatten::{Flatten, Joiner, Overlap, Scratch};
use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::notation::Notation;
use crate::error::text::Text;
use crate::error::words::{Label, Source, Wording};
use crate::format::codec::write_entry;
use crate::format::rules::{Bounds, check_entry};
use crate::program::Program;
use crate::table::Table;

pub const EMPTY_TRY: &str =
    "this `try` is empty, so its handler can never run; put code in it, or remove it";
pub const COVERED_TRY: &str = "the `try` blocks inside this one cover all of it, so its handler can \
    never run; to catch what their handlers raise, put those handlers inside it";

/// A program, less its code.
///
/// Its sites, which an error can mark, are numbered: the items, the `try` blocks, the functions.
pub struct Listing {
    pub item_count: usize,
    /// Where each item begins, and then where the last ends. Empty if each has length 1.
    pub offsets: &'static [u32],
    /// An inner one comes before those around it.
    pub tries: &'static [Try],
    /// Each offset, and how many values it begins with.
    pub functions: &'static [(u32, i128)],
    pub labels: &'static [Label],
    pub stack_size: i128,
}

pub struct Try {
    pub start: u32,
    pub end: u32,
    pub target: u32,
    pub depth: Option<i128>,
    pub lasti: bool,
}

/// The outcome for a program.
pub struct Assembly<const CAPACITY: usize> {
    packed: [u8; CAPACITY],
    pub packed_len: usize,
    stack_size: Option<usize>,
    /// The site of the finding, or `usize::MAX`.
    pub site: usize,
    diagnostic: Option<Diagnostic>,
}

impl<const CAPACITY: usize> Assembly<CAPACITY> {
    /// `PIECES` is twice `TRIES`.
    pub const fn new<const TRIES: usize, const PIECES: usize>(
        listing: &Listing,
        reader: Option<Reader<'_>>,
    ) -> Self {
        let mut packed = [0; CAPACITY];
        let mut work = Work {
            listing,
            rows: &mut [Entry::EMPTY; TRIES],
            pieces: &mut [Piece::BLANK; PIECES],
            piece_count: 0,
            packed: &mut packed,
            packed_len: 0,
        };
        let outcome = work.run(&mut [const { Scratch::new() }; TRIES], reader);
        let packed_len = work.packed_len;
        match outcome {
            Ok(stack_size) => {
                Self { packed, packed_len, stack_size, site: usize::MAX, diagnostic: None }
            }
            Err(diagnostic) => Self {
                packed,
                packed_len,
                stack_size: None,
                site: diagnostic.site,
                diagnostic: Some(diagnostic),
            },
        }
    }

    pub const fn packed<const LEN: usize>(&self) -> [u8; LEN] {
        copy_prefix(&self.packed)
    }

    pub const fn program<T>(&self, code: &'static [T], packed: &'static [u8]) -> Program<T> {
        Program { code, handlers: Table::from_trusted_bytes(packed), stack_size: self.stack_size }
    }
}

impl Report {
    #[track_caller]
    pub const fn assembly<const CAPACITY: usize>(assembly: &Assembly<CAPACITY>) -> usize {
        match &assembly.diagnostic {
            Some(diagnostic) => Self::diagnostic(diagnostic),
            None => 0,
        }
    }
}

/// A stretch of code whose innermost `try` is the one with this id.
#[derive(Clone, Copy)]
struct Piece {
    start: u32,
    end: u32,
    id: usize,
    /// Whether its handler has been followed, and whether all of it has been held to rule 4.
    is_followed: bool,
    is_guarded: bool,
}

impl Piece {
    const BLANK: Self = Self { start: 0, end: 0, id: 0, is_followed: false, is_guarded: false };
}

struct Work<'a> {
    listing: &'a Listing,
    /// Each `try`, with its depth once that is known.
    rows: &'a mut [Entry],
    pieces: &'a mut [Piece],
    piece_count: usize,
    packed: &'a mut [u8],
    packed_len: usize,
}

impl Work<'_> {
    const fn run(
        &mut self,
        scratch: &mut [Scratch],
        reader: Option<Reader<'_>>,
    ) -> Result<Option<usize>, Diagnostic> {
        check!(self.flatten(scratch));
        check!(self.read_rows());
        let Some(reader) = reader else {
            check!(self.check_rows());
            self.pack();
            return Ok(None);
        };
        Ok(Some(check!(self.verify(reader))))
    }

    /// Depths are not known yet, so each region has its id for a handler.
    const fn flatten(&mut self, scratch: &mut [Scratch]) -> Result<(), Diagnostic> {
        let mut id = 0;
        while id < self.rows.len() {
            let Try { start, end, .. } = self.listing.tries[id];
            if start == end {
                return Err(self.listing.idle_try(id, EMPTY_TRY));
            }
            self.rows[id] = Entry { start, end, target: id as u32, ..Entry::EMPTY };
            id += 1;
        }
        let Ok(mut pieces) = Flatten::new(self.rows, Overlap::First, scratch) else {
            panic!("there is one `Scratch` for each `try`");
        };
        while let Some(piece) = pieces.next() {
            let Entry { start, end, target, .. } = match piece {
                Ok(piece) => piece,
                Err(error) => {
                    return Err(self.listing.idle_try(error.entry().unwrap(), COVERED_TRY));
                }
            };
            self.pieces[self.piece_count] =
                Piece { start, end, id: target as usize, ..Piece::BLANK };
            self.piece_count += 1;
        }
        Ok(())
    }

    const fn read_rows(&mut self) -> Result<(), Diagnostic> {
        let mut id = 0;
        while id < self.rows.len() {
            let Try { start, end, target, depth, lasti } = self.listing.tries[id];
            let depth = match depth {
                Some(written) => check!(stored_depth(written, self.listing.try_site(id))),
                None => 0,
            };
            self.rows[id] = Entry { start, end, target, depth, lasti };
            id += 1;
        }
        Ok(())
    }

    const fn check_rows(&self) -> Result<(), Diagnostic> {
        let bounds = self.listing.bounds();
        let mut id = 0;
        while id < self.rows.len() {
            let row = &self.rows[id];
            if let (Err(cause), _) | (_, Err(cause)) = (check_entry(row), bounds.check(row)) {
                return Err(faulty(RowCause::Rule(cause), self.listing.try_site(id)));
            }
            id += 1;
        }
        Ok(())
    }

    const fn entry(&self, piece: usize) -> Entry {
        let Piece { start, end, id, .. } = self.pieces[piece];
        Entry { start, end, ..self.rows[id] }
    }

    const fn pack(&mut self) {
        let (mut joiner, mut piece) = (Joiner::new(), 0);
        while piece <= self.piece_count {
            let complete = if piece < self.piece_count {
                joiner.push(self.entry(piece), piece)
            } else {
                joiner.finish()
            };
            if let Some((entry, _)) = complete {
                self.packed_len = write_entry(&entry, self.packed, self.packed_len);
            }
            piece += 1;
        }
    }
}

impl Listing {
    const fn bounds(&self) -> Bounds {
        let code_len = if let [.., end] = self.offsets { *end } else { self.item_count as u32 };
        let options =
            Options { code_len: NO_LIMIT, stack_size: self.stack_size, kind: Kind::Entries };
        options.within(code_len).bounds()
    }

    const fn wording(&self) -> Wording {
        Wording::new(Source::Program(self.labels), Notation::Exclusive)
    }

    /// The item that holds `offset`, or else the last.
    const fn item_site(&self, offset: u32) -> usize {
        let mut item = if self.offsets.is_empty() { offset as usize } else { 0 };
        while item + 1 < self.offsets.len() && self.offsets[item + 1] <= offset {
            item += 1;
        }
        if item < self.item_count { item } else { self.item_count - 1 }
    }

    const fn try_site(&self, id: usize) -> usize {
        self.item_count + id
    }

    const fn function_site(&self, id: usize) -> usize {
        self.try_site(self.tries.len()) + id
    }

    const fn idle_try(&self, id: usize, complaint: &str) -> Diagnostic {
        let mut message = Text::new();
        message.write(complaint, &[]);
        Diagnostic { site: self.try_site(id), message }
    }
}

const fn stored_depth(written: i128, site: usize) -> Result<u32, Diagnostic> {
    match stored(Field::Depth, written, Notation::Exclusive) {
        Ok(depth) => Ok(depth),
        Err(fault) => Err(faulty(fault, site)),
    }
}

const fn faulty(fault: RowCause, site: usize) -> Diagnostic {
    Diagnostic { site, message: RowError::new(fault, Notation::Exclusive).message() }
}
