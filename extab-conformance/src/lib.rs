// The first definition of a link wins, so `links.md` turns the page's links into rustdoc's own.
// The page's snippets depend on each other and on a VM, so the tests of `extab` run them.
#![doc = include_str!("links.md")]
#![cfg_attr(not(doctest), doc = include_str!(concat!("../", env!("CARGO_PKG_README"))))]
#![deny(unsafe_code)]
#![warn(missing_docs)]

// Each of these imports only from those above it.
mod text;

mod language;

mod cases;

mod report;

mod run;

pub use cases::case::Case;
pub use language::Language;
pub use language::construct::Construct;
pub use language::error::LanguageError;
pub use language::exits::OutOf;
#[cfg(feature = "serde")]
pub use language::file::LanguageFile;
pub use report::Report;
pub use report::failure::Failure;
pub use run::progress::Progress;
pub use run::runner::{Runner, run, run_command};
