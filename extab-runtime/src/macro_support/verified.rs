//! `#![verify]`: running the verifier on a table's rows, and finding the row at fault.

use super::options::{Kind, Options};
use super::reader::{Reader, check_stack_size};
use super::row::notation;
use super::rows::Workspace;
use crate::entry::Entry;
use crate::error::cause::Item;
use crate::error::code::CodeError;
use crate::error::notation::Notation;
use crate::error::text::Text;
use crate::error::words::{Source, Wording};
use crate::error::{Cause, Error};
use crate::table::Table;
use crate::verify::code::Code;
use crate::verify::overlapping::Node;

/// The one thing that verification has to say.
#[derive(Clone, Copy)]
pub struct Diagnostic {
    /// What to mark. For a table, the id of a row, or `IN_CODE`.
    pub(super) site: usize,
    pub(super) message: Text,
}

pub(super) const IN_CODE: usize = usize::MAX;

/// `?` for a snag, which is no row's fault.
macro_rules! check_snag {
    ($result:expr, $notation:expr) => {
        match $result {
            Ok(value) => value,
            Err(cause) => {
                let message = cause.message(Wording::new(Source::Macro, $notation));
                return Err(Diagnostic { site: IN_CODE, message });
            }
        }
    };
}

/// The rows of `space` have no problems, and pack to `len` bytes.
pub(super) const fn verify_rows(
    space: &mut Workspace<'_>,
    len: usize,
    nodes: &mut [Node],
    options: &Options,
    reader: Reader<'_>,
) -> Result<(), Diagnostic> {
    let first = if let [form, ..] = space.forms { notation(*form) } else { Notation::Exclusive };
    let mut code = check_snag!(reader.finish(), first);
    let table = Table::from_trusted_bytes(space.packed.split_at(len).0);
    let outcome = match options.kind {
        Kind::Clauses => code.verify_clauses(space.entries, nodes, space.scratch),
        Kind::Regions(_) => verify_regions(&mut code, space.entries, table),
        Kind::Entries => code.verify_table(table),
    };
    let Err(error @ Error { cause: Cause::Code(mut flaw), .. }) = outcome else {
        check_snag!(check_stack_size(&code, options.bounds().stack_size), first);
        return Ok(());
    };
    let (site, notation) = match error.item {
        Some((Item::Entry, _)) => {
            let id = restore_row(&mut flaw, space.entries);
            (id, notation(space.forms[id]))
        }
        Some((_, id)) => (id, notation(space.forms[id])),
        None => (IN_CODE, first),
    };
    let mut message = Text::new();
    message.cause(Cause::Code(flaw), Wording::new(Source::Macro, notation));
    Err(Diagnostic { site, message })
}

/// The bytes are valid. They are marked as the row with id 0.
pub(super) const fn verify_packed(
    bytes: &[u8],
    options: &Options,
    reader: Reader<'_>,
) -> Result<(), Diagnostic> {
    let mut code = check_snag!(reader.finish(), Notation::Exclusive);
    if let Err(error) = code.verify_table(Table::from_trusted_bytes(bytes)) {
        let site = if error.item.is_some() { 0 } else { IN_CODE };
        return Err(Diagnostic { site, message: error.message() });
    }
    check_snag!(check_stack_size(&code, options.bounds().stack_size), Notation::Exclusive);
    Ok(())
}

/// Flattening can hide an end that is inside an instruction, so rule 1 sees the rows as written.
const fn verify_regions(
    code: &mut Code<'_>,
    rows: &[Entry],
    table: Table<'_>,
) -> Result<(), Error> {
    let mut id = 0;
    while id < rows.len() {
        if let (false, Err(flaw)) = (rows[id].is_empty(), code.locate(&rows[id], 0)) {
            return Err(Error::in_row(Item::Region, id, flaw));
        }
        id += 1;
    }
    code.verify_table(table)
}

/// Puts the row as written in place of the packed entry that `flaw` blames, and returns its id.
const fn restore_row(flaw: &mut CodeError, rows: &[Entry]) -> usize {
    let offset = flaw.offset;
    let Some(entry) = flaw.cause.row() else { panic!("an entry is named only if it is blamed") };
    let offset = if entry.covers(offset) { offset } else { entry.start };
    let mut id = 0;
    while !(rows[id].covers(offset) && rows[id].same_handler(entry)) {
        id += 1;
    }
    *entry = rows[id];
    id
}
