//! The rows of `exception_table!` and `catch_table!`: from numbers as written to a checked table.

pub(super) mod check_and_pack;
pub(super) mod clauses;
pub(super) mod plan;
pub(super) mod row_error;
mod verification;
pub(super) mod written_row;
