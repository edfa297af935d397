//! Making tables.

#[cfg(feature = "alloc")]
pub(crate) mod builder;
pub(crate) mod flatten;
#[cfg(feature = "alloc")]
mod owned;
pub(crate) mod pack;
pub(crate) mod pieces;
#[cfg(feature = "alloc")]
mod relocate;
