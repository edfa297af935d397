// The first definition of a link wins, so `links.md` turns the page's links into rustdoc's own.
// The page's snippets depend on each other and on a VM, so the tests of `extab` run them.
#![doc = include_str!("links.md")]
#![cfg_attr(not(doctest), doc = include_str!(concat!("../", env!("CARGO_PKG_README"))))]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

// A language has templates for its constructs. Each nest of them becomes a program. The evaluator
// works out what that must print, the templates spell it, and the two make a case.
mod case;
mod construct;
mod evaluator;
mod language;
mod name;
mod nest;
mod program;
mod ready_made;
mod template;

// A runner gives each case to a VM, and keeps those that fail in a report.
mod failure;
mod process;
mod report;
mod run;
mod run_command;

pub use case::Case;
pub use construct::Construct;
pub use failure::Failure;
pub use language::{Language, LanguageError};
pub use report::Report;
pub use run::run;
pub use run_command::run_command;
