#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(extab_docs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;

/// `?`, which const functions may not use.
macro_rules! check {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

/// `?` on an `Option`, likewise.
macro_rules! some {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => return None,
        }
    };
}

/// Marks a state that cannot arise. Tests and fuzzers stop there. A release build carries on, so that
/// it links no panic. In a branch that is never taken, this costs const evaluation nothing.
///
/// `Table::lookup` and `Index::lookup` have no such assertion, because they must not panic even on bytes
/// that were wrongly trusted.
macro_rules! impossible {
    ($state:literal) => {
        debug_assert!(false, concat!("a bug in extab: ", $state))
    };
}

// Rustdoc lists a type's methods in the order of these lines, with those of a submodule before those
// of its parent. `table` comes first, so that the pages of `Table` and `TableBuf` start with how to
// make one and with `lookup`.
mod table;

mod catch;
mod construct;
mod entry;
mod error;
#[cfg(feature = "alloc")]
mod flow;
mod format;
mod index;
mod program;
mod unwind;
mod verify;

#[doc(hidden)]
#[path = "macro_support/mod.rs"]
pub mod __private;

pub use catch::{CatchTable, Clause};
pub use construct::flatten::{Overlap, Scratch};
pub use entry::Entry;
pub use error::{Error, ErrorKind};
pub use index::Index;
pub use program::Program;
pub use table::Table;
pub use table::entries::Entries;
pub use unwind::{Unwind, UnwindError, enter_handler, reraise, unwind};
pub use verify::step::Step;
#[cfg(feature = "alloc")]
pub use {
    catch::buf::CatchTableBuf,
    construct::builder::{Builder, Handler},
    flow::warnings::{FlowWarning, FlowWarningKind},
    flow::{Flow, blocks::Block},
    index::IndexBuf,
    table::buf::TableBuf,
};
