#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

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

mod build;
mod entry;
mod error;
mod format;
mod index;
mod table;
mod unwind;

#[doc(hidden)]
#[path = "macro_support/mod.rs"]
pub mod __private;

#[cfg(feature = "alloc")]
pub use build::builder::{Builder, Handler};
pub use build::flatten::{Overlap, Scratch};
pub use entry::Entry;
pub use error::{Error, ErrorKind};
pub use index::Index;
#[cfg(feature = "alloc")]
pub use index::IndexBuf;
pub use table::Table;
#[cfg(feature = "alloc")]
pub use table::buf::TableBuf;
pub use table::entries::Entries;
pub use unwind::{Unwind, UnwindError, reraise, unwind};
