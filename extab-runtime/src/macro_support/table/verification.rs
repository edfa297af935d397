//! `#![verify]`: handing a table's rows to the verifier, and finding the row at fault.

use super::super::diagnostic::{Diagnostic, IN_CODE};
use super::super::options::{Kind, Options};
use super::super::steps::read_cause::ReadCause;
use super::super::steps::reader::{Reading, check_stack_size};
use super::written_row::notation;
use crate::entry::Entry;
use crate::error::cause::Item;
use crate::error::messages::Written;
use crate::error::notation::Notation;
use crate::error::{Cause, Error};
use crate::table::Table;
use crate::verify::layout::Code;
use crate::verify::overlaps::{Node, Overlaps};
use crate::verify::rows::Rows;

/// A table's rows as they are written, which have no errors, and working space for each.
pub(super) struct Listed<'a> {
    pub entries: &'a mut [Entry],
    pub forms: &'a [u8],
    pub nodes: &'a mut [Node],
}

impl Listed<'_> {
    /// For `packed =`, whose bytes are marked as the row with id 0.
    pub const fn none() -> Self {
        Self { entries: &mut [], forms: &[], nodes: &mut [] }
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
        Err(cause) => return Err(at_option(cause, first)),
    };
    let table = Table::from_trusted_bytes(packed);
    let outcome = match options.kind {
        Kind::Clauses => code.verify(&mut Rows::overlapping(
            Item::Clause,
            rows.entries,
            Overlaps::new(rows.nodes),
        )),
        Kind::Regions(_) => verify_regions(&mut code, rows.entries, table),
        Kind::Entries => code.verify(&mut Rows::packed(table)),
    };
    if let Err(error) = outcome {
        return Err(diagnose(error, &rows, table, first));
    }
    match check_stack_size(&code, options.stack_size) {
        Ok(()) => Ok(()),
        Err(cause) => Err(at_option(cause, first)),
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

const fn at_option(cause: ReadCause, notation: Notation) -> Diagnostic {
    Diagnostic { site: IN_CODE, message: cause.message(Written::rows(notation).wording()) }
}

const fn diagnose(
    error: Error,
    rows: &Listed<'_>,
    table: Table<'_>,
    first: Notation,
) -> Diagnostic {
    let Cause::Code(mut in_code) = error.cause else { panic!("the rows are valid") };
    let site = match (error.entry(), error.item) {
        (None, _) => return at_option(ReadCause::Code(in_code), first),
        _ if rows.forms.is_empty() => return Diagnostic { site: 0, message: error.message() },
        (Some(index), Item::Entry) => written_row(table, index, in_code.offset, rows.entries),
        (Some(id), _) => id,
    };
    if let Some(quoted) = in_code.cause.row() {
        *quoted = rows.entries[site];
    }
    Diagnostic { site, ..at_option(ReadCause::Code(in_code), notation(rows.forms[site])) }
}

/// The id of the row that the packed entry at `index` came from. Flattening may have joined several
/// rows into that entry, and then the one that covers `offset` is meant.
const fn written_row(table: Table<'_>, mut index: usize, offset: u32, rows: &[Entry]) -> usize {
    let mut entries = table.entries();
    while index > 0 {
        entries.next_entry();
        index -= 1;
    }
    let entry = entries.next_entry().expect("the error names an entry");
    let offset = if entry.covers(offset) { offset } else { entry.start };
    let mut id = 0;
    while !(rows[id].covers(offset) && rows[id].same_handler(&entry)) {
        id += 1;
    }
    id
}
