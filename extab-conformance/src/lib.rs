// The first definition of a link wins, so `links.md` turns the page's links into rustdoc's own.
// The page's snippets depend on each other and on a VM, so the tests of `extab` run them.
#![doc = include_str!("links.md")]
#![cfg_attr(not(doctest), doc = include_str!(concat!("../", env!("CARGO_PKG_README"))))]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod cases;
mod language;
mod report;
mod run;
mod text;

pub use cases::case::Case;
pub use language::construct::Construct;
pub use language::exits::OutOf;
pub use language::{Language, LanguageError};
pub use report::Report;
pub use report::failure::Failure;
pub use run::{Runner, run, run_command};
