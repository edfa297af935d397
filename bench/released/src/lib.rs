//! The runtime of the last release, to be measured beside today's.

#![no_std]

include!(concat!(env!("OUT_DIR"), "/extab-runtime/src/included.rs"));

/// The release's commit, and where all of it is checked out.
pub const COMMIT: &str = env!("COMMIT");
pub const CHECKOUT: &str = env!("OUT_DIR");
