//! The packed format, and the rules that make entries a table.

pub(crate) mod codec;
pub(crate) mod rules;
pub(crate) mod validate;
