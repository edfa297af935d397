//! What the macros call, directly or from their expansions. Not public API: it changes with any
//! release.

#![allow(clippy::result_large_err, clippy::large_enum_variant, reason = "const code has no `Box`")]

mod cause;
mod integer;
mod options;
mod plan;
mod program;
mod steps;
mod table;

pub use integer::{Fallback, Int};
pub use options::{Kind, NO_LIMIT, Options, check_limit};
pub use plan::{IN_CODE, Plan, Report, copy_prefix, room_for_bytes};
pub use program::splice::{
    Assembled, LabelOfSeveralOtherFunctions, MEASURED_TOGETHER, Offsets, dead_code, join, lens_of,
    never, offsets, spliced, stop,
};
pub use program::{COVERED_TRY, EMPTY_TRY, Outline, Try};
pub use steps::{Items, NO_READING, Reader, Reading, room_for_steps};
pub use table::check_and_pack::{RowErrors, Workspace, packed_capacity};
pub use table::clauses::{CatchParts, runs};
pub use table::written_row::{NO_ROW, Numbers, form, valid_entry};

pub use crate::catch::Clause;
pub use crate::catch::runs::run_count;
pub use crate::construct::flatten::Overlap;
pub use crate::construct::pieces::Piece;
pub use crate::entry::Entry;
pub use crate::entry::field::Field;
pub use crate::error::notation::Notation;
pub use crate::index::{Layout, Storage};
pub use crate::table::Table;
pub use crate::verify::step::Step;

// The user's crate may have other things under these names, or be of the 2015 edition.
pub use core::option::Option::{None, Some};
pub use core::primitive::{i128, u8, u32, usize};
