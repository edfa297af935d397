//! Rules 4 and 5, and the order of the work, for rows that do not overlap.
//!
//! An instruction has one handler, so its link can point to that.

use super::code::{Code, Located};
use super::step::{CASE, FLAGS, LINK_SHIFT, NEVER_RAISES, ON_PATH, REACHED, Step};
use crate::entry::Entry;
use crate::error::Error;
use crate::error::cause::Item;
use crate::error::code::{Arrival, CodeCause, CodeError, Way};
use crate::table::Table;

/// `?` for a flaw that a row may be to blame for.
macro_rules! check_row {
    ($item:ident, $index:expr, $result:expr) => {
        match $result {
            Ok(value) => value,
            Err(flaw) => return Err(Error::in_row(Item::$item, $index, flaw)),
        }
    };
}
pub(crate) use check_row;

/// `?` for one that no row is.
macro_rules! check_code {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(flaw) => return Err(Error::in_code(flaw)),
        }
    };
}
pub(crate) use check_code;

impl Code<'_> {
    /// All five rules, for a valid table.
    pub const fn verify_table(&mut self, table: Table<'_>) -> Result<(), Error> {
        check_code!(self.flow_from_entry_points());
        // A row is held to the code reached so far before its handler is followed. A wrong depth is
        // then told as that, and not by what it leads to.
        let mut saw_all = true;
        let (mut entries, mut index, mut near) = (table.entries(), 0, 0);
        while let Some(row) = entries.next_entry() {
            if row.start != row.end {
                let at = check_row!(Entry, index, self.locate(&row, near));
                saw_all &= check_row!(Entry, index, self.guard(&row, at));
                if let Err(flaw) = self.flow_from_handler(&row, at.target) {
                    return Err(with_rival(flaw, table, index));
                }
                near = at.end - 1;
            }
            index += 1;
        }
        check_code!(self.check_dead_branches());
        (entries, index, near) = (table.entries(), 0, 0);
        while let (false, Some(row)) = (saw_all, entries.next_entry()) {
            if row.start != row.end {
                let at = check_row!(Entry, index, self.locate(&row, near));
                check_row!(Entry, index, self.guard(&row, at));
                near = at.end - 1;
            }
            index += 1;
        }
        let Some(offset) = self.find_cycle() else { return Ok(()) };
        (entries, index) = (table.entries(), 0);
        while let Some(row) = entries.next_entry() {
            if row.covers(offset) {
                check_row!(Entry, index, Err(CodeCause::CatchesItself(row).at(offset)));
            }
            index += 1;
        }
        Ok(())
    }

    /// Rule 4 for the instructions of `row` that have been reached. Returns whether all have.
    ///
    /// Those that may raise are linked to the handler.
    pub const fn guard(&mut self, row: &Entry, at: Located) -> Result<bool, CodeError> {
        let steps = &mut *self.steps;
        let count = steps.len();
        let link = (at.target as u32 + 1) << LINK_SHIFT;
        let (mut index, mut saw_all, mut raises) = (at.start, true, false);
        while index < at.end && index < count {
            let step = &mut steps[index];
            if step.state & CASE == 0 {
                raises = may_raise!(step);
                saw_all &= step.state & REACHED != 0;
            }
            if raises {
                if row.depth > 0 && leaves!(step) < row.depth {
                    return Err(exposed(steps, index, row));
                }
                step.state = step.state & FLAGS | link;
            }
            index += 1;
        }
        self.may_cycle |= at.target < at.end;
        Ok(saw_all)
    }

    /// Rule 5: the offset of a handler that the links lead back to.
    pub const fn find_cycle(&mut self) -> Option<u32> {
        let steps = &mut *self.steps;
        let count = steps.len();
        let mut first = if self.may_cycle { 0 } else { count };
        while first < count {
            let mut index = first;
            while index < count && steps[index].state > FLAGS {
                if steps[index].state & ON_PATH != 0 {
                    return Some(steps[index].place);
                }
                steps[index].state |= ON_PATH;
                index = (steps[index].state >> LINK_SHIFT) as usize - 1;
            }
            // This path has an end, so no other need go along it.
            index = first;
            while index < count && steps[index].state > FLAGS {
                let next = (steps[index].state >> LINK_SHIFT) as usize - 1;
                steps[index].state &= FLAGS;
                index = next;
            }
            first += 1;
        }
        None
    }
}

/// Whether control comes to an instruction, and it may then raise.
macro_rules! may_raise {
    ($step:expr) => {
        $step.state & (REACHED | NEVER_RAISES) == REACHED
    };
}
pub(super) use may_raise;

/// How many values a step that has been reached leaves alone, whichever way it goes.
macro_rules! leaves {
    ($step:expr) => {{
        let most = if $step.pops > $step.branch_pops { $step.pops } else { $step.branch_pops };
        if $step.depth > most { $step.depth - most } else { 0 }
    }};
}
pub(super) use leaves;

/// The flaw for a step that takes what `row` keeps. A later case may take still more.
#[cold]
pub(super) const fn exposed(steps: &[Step], mut index: usize, row: &Entry) -> CodeError {
    let (mut offset, mut leaves) = (0, u32::MAX);
    while index < steps.len() && (leaves == u32::MAX || steps[index].state & CASE != 0) {
        offset = steps[index].place;
        if leaves!(steps[index]) < leaves {
            leaves = leaves!(steps[index]);
        }
        index += 1;
    }
    CodeCause::Exposed { leaves, handler: *row }.at(offset)
}

/// The offset at which a handler was followed before, if that is the other side of `flaw`.
pub(crate) const fn rival_target(flaw: CodeError) -> Option<u32> {
    match flaw.cause {
        CodeCause::Disagreement(Arrival { way: Way::Handler, .. }, ..) => Some(flaw.offset),
        _ => None,
    }
}

/// The error for a flaw that was met on the way from the handler of entry `index`.
#[cold]
const fn with_rival(flaw: CodeError, table: Table<'_>, index: usize) -> Error {
    let error = Error::in_row(Item::Entry, index, flaw);
    let (mut entries, mut other) = (table.entries(), 0);
    while let (Some(target), Some(row), true) =
        (rival_target(flaw), entries.next_entry(), other < index)
    {
        if row.target == target && !row.is_empty() {
            return error.against(other);
        }
        other += 1;
    }
    error
}
