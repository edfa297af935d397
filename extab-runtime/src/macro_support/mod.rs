//! What the macros call, directly or from their expansions. Not public API: it changes with any
//! release.

mod constant;
mod integer;
mod problem;
mod row;
mod rows;

pub use constant::{Packed, Plan, copy_prefix, report_limit, report_packed, report_row};
pub use integer::Int;
pub use problem::{Part, Problem};
pub use row::Row;
pub use rows::{Options, Workspace, check_limit, check_rows, packed_capacity};

pub use crate::build::flatten::Overlap;
pub use crate::error::notation::Notation;
pub use crate::error::text::Text;
pub use crate::index::{Layout, Storage};
pub use crate::table::Table;
