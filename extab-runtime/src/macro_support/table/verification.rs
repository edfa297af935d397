//! `#![verify]`: handing a table's rows to the verifier, and finding the row at fault.

use super::super::diagnostic::{Diagnostic, IN_CODE};
use super::super::options::{Kind, Options};
use super::super::steps::read_cause::ReadCause;
use super::super::steps::reader::{Reading, check_stack_size};
use super::written_row::notation;
use crate::construct::flatten::Scratch;
use crate::entry::Entry;
use crate::error::cause::Item;
use crate::error::code::{Advice, CodeError};
use crate::error::messages::Written;
use crate::error::notation::Notation;
use crate::error::text::Text;
use crate::error::{Cause, Error};
use crate::table::Table;
use crate::verify::layout::Code;
use crate::verify::overlaps::{Node, Overlaps};
use crate::verify::rows::Rows;

/// A table's rows as they are written, which have no errors, and working space for each.
pub(super) struct Listed<'a> {
    pub entries: &'a mut [Entry],
    pub forms: &'a [u8],
    pub scratch: &'a mut [Scratch],
    pub nodes: &'a mut [Node],
}

impl Listed<'_> {
    /// For `packed =`, whose bytes are marked as the row with id 0.
    pub const fn none() -> Self {
        Self { entries: &mut [], forms: &[], scratch: &mut [], nodes: &mut [] }
    }
}

pub(super) const fn verify<const ROOM: usize>(
    rows: Listed<'_>,
    packed: &[u8],
    options: &Options,
    reading: &Reading<ROOM>,
) -> Result<(), Diagnostic> {
    let first = if let [form, ..] = rows.forms { notation(*form) } else { Notation::Exclusive };
    let mut steps = *reading.steps;
    let mut code = match reading.outcome.code(&mut steps) {
        Ok(code) => code,
        Err(cause) => return Err(in_code(cause, first)),
    };
    let table = Table::from_trusted_bytes(packed);
    let outcome = match options.kind {
        Kind::Clauses => {
            let overlaps = Overlaps::new(rows.nodes, rows.scratch);
            code.verify(&mut Rows::overlapping(Item::Clause, rows.entries, overlaps))
        }
        Kind::Regions(_) => verify_regions(&mut code, rows.entries, table),
        Kind::Entries => code.verify(&mut Rows::packed(table)),
    };
    if let Err(error) = outcome {
        return Err(diagnose(error, &rows, first));
    }
    match check_stack_size(&code, options.stack_size) {
        Ok(()) => Ok(()),
        Err(cause) => Err(in_code(cause, first)),
    }
}

/// Flattening can hide an end that is inside an instruction, so rule 1 sees the rows as written.
const fn verify_regions(
    code: &mut Code<'_>,
    rows: &[Entry],
    table: Table<'_>,
) -> Result<usize, Error> {
    let mut id = 0;
    while id < rows.len() {
        if let (false, Err(error)) = (rows[id].is_empty(), code.locate(&rows[id], 0)) {
            return Err(Error::in_row(Item::Region, id, error));
        }
        id += 1;
    }
    code.verify(&mut Rows::packed(table))
}

const fn in_code(cause: ReadCause, notation: Notation) -> Diagnostic {
    Diagnostic { site: IN_CODE, message: cause.message(Written::rows(notation).wording()) }
}

const fn diagnose(error: Error, rows: &Listed<'_>, first: Notation) -> Diagnostic {
    let Cause::Code(mut in_code) = error.cause else { panic!("the rows are valid") };
    let site = match (error.entry(), error.item) {
        (None, _) => IN_CODE,
        _ if rows.forms.is_empty() => return Diagnostic { site: 0, message: error.message() },
        (_, Item::Entry) => restore_rows(&mut in_code, rows.entries),
        (Some(id), _) => id,
    };
    let notation = if site == IN_CODE { first } else { notation(rows.forms[site]) };
    let mut message = Text::new();
    message.cause(&Cause::Code(in_code), Written::rows(notation).wording());
    Diagnostic { site, message }
}

/// Puts the rows as written in place of the packed entries that `error` quotes, and returns the id
/// of the one that it blames.
const fn restore_rows(error: &mut CodeError, rows: &[Entry]) -> usize {
    let mut blamed = IN_CODE;
    if let Some(entry) = error.cause.row() {
        blamed = restore_row(entry, error.offset, rows);
    }
    if let Some(origin) = &mut error.origin {
        let id = restore_row(&mut origin.row, error.offset, rows);
        if blamed == IN_CODE || matches!(origin.advice, Advice::Lasti) {
            blamed = id;
        }
    }
    blamed
}

const fn restore_row(entry: &mut Entry, offset: u32, rows: &[Entry]) -> usize {
    let offset = if entry.covers(offset) { offset } else { entry.start };
    let mut id = 0;
    while !(rows[id].covers(offset) && rows[id].same_handler(entry)) {
        id += 1;
    }
    *entry = rows[id];
    id
}
