//! `#![verify]`: handing a table's rows to the verifier, and finding the row at fault.

use super::super::cause::MacroCause;
use super::super::options::{Kind, Options};
use super::super::plan::{Diagnostic, IN_CODE};
use super::super::steps::{Reading, check_stack_size};
use super::written_row::notation;
use crate::entry::Entry;
use crate::error::cause::Item;
use crate::error::messages::Written;
use crate::error::notation::Notation;
use crate::error::{Cause, Error};
use crate::table::Table;
use crate::verify::overlaps::{Node, Overlaps};
use crate::verify::rows::Rows;
use crate::verify::state::Code;

/// `rows` are as written, and have no errors. There are none for `packed =`.
pub(super) const fn verify<const ROWS: usize, const ROOM: usize>(
    rows: &mut [Entry; ROWS],
    forms: &[u8],
    packed: &[u8],
    options: &Options,
    reading: &Reading<ROOM>,
) -> Result<(), Diagnostic> {
    let mut steps = *reading.steps;
    let mut code = match reading.outcome.code(&mut steps) {
        Ok(code) => code,
        Err(cause) => return Err(at(IN_CODE, cause, forms)),
    };
    let table = Table::from_trusted_bytes(packed);
    let outcome = match options.kind {
        Kind::Clauses => {
            let nodes = &mut [Node::BLANK; ROWS];
            code.verify(&mut Rows::overlapping(Item::Clause, rows, Overlaps::new(nodes)))
        }
        Kind::Regions(_) => verify_regions(&mut code, rows, table),
        Kind::Entries => code.verify(&mut Rows::packed(table)),
    };
    if let Err(error) = outcome {
        return Err(diagnose(error, rows, forms, table));
    }
    match check_stack_size(&code, options.stack_size) {
        Ok(()) => Ok(()),
        Err(cause) => Err(at(IN_CODE, cause, forms)),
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

/// Offsets are written as in the row at `site`, or else as in the first row.
const fn at(site: usize, cause: MacroCause, forms: &[u8]) -> Diagnostic {
    let id = if site == IN_CODE { 0 } else { site };
    let notation = if id < forms.len() { notation(forms[id]) } else { Notation::Exclusive };
    Diagnostic { site, message: cause.message(Written::rows(notation).wording()) }
}

const fn diagnose(error: Error, rows: &[Entry], forms: &[u8], table: Table<'_>) -> Diagnostic {
    let Cause::Code(mut in_code) = error.cause else { panic!("the rows are valid") };
    let site = match (error.entry(), error.item) {
        (None, _) => return at(IN_CODE, MacroCause::Code(in_code), forms),
        _ if rows.is_empty() => return Diagnostic { site: 0, message: error.message() },
        (Some(index), Item::Entry) => written_row(table, index, in_code.offset, rows),
        (Some(id), _) => id,
    };
    if let Some(quoted) = in_code.cause.row() {
        *quoted = rows[site];
    }
    at(site, MacroCause::Code(in_code), forms)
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
