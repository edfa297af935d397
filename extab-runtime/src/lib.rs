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

#[cfg(feature = "alloc")]
mod builder;
mod codec;
mod entry;
mod error;
mod flatten;
mod index;
mod message;
mod notation;
mod pack;
mod print;
mod rules;
mod search;
mod table;
#[cfg(feature = "alloc")]
mod table_buf;
mod text;
mod unwind;
mod validate;

#[doc(hidden)]
#[path = "macro_support/mod.rs"]
pub mod __private;

#[cfg(feature = "alloc")]
pub use builder::{Builder, Handler};
pub use entry::Entry;
pub use error::{Error, ErrorKind};
pub use flatten::{Overlap, Scratch};
pub use index::Index;
#[cfg(feature = "alloc")]
pub use index::IndexBuf;
pub use table::{Entries, Table};
#[cfg(feature = "alloc")]
pub use table_buf::TableBuf;
pub use unwind::{Unwind, UnwindError, reraise, unwind};
