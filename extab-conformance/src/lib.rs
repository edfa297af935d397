// The first definition of a link wins, so `links.md` turns the page's links into rustdoc's own.
// The page's snippets depend on each other and on a VM, so the tests of `extab` run them.
#![doc = include_str!("links.md")]
#![cfg_attr(not(doctest), doc = include_str!(concat!("../", env!("CARGO_PKG_README"))))]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

// A language has templates for its constructs, and rules for its exits. Once checked, it is a grammar.
mod construct;
mod exits;
mod grammar;
mod language;
mod ready_made;
mod template;

// A syntax tree comes from a nest or from a seed. The evaluator works out what it must print, the
// templates spell it, and the two make a case.
mod case;
mod dice;
mod evaluator;
mod name;
mod nest;
mod program;
mod random;
mod syntax;

// A runner gives each case to a VM, and keeps those that fail in a report.
mod failure;
mod process;
mod report;
mod run;
mod run_command;

pub use case::Case;
pub use construct::Construct;
pub use exits::OutOf;
pub use failure::Failure;
pub use language::{Language, LanguageError};
pub use report::Report;
pub use run::run;
pub use run_command::run_command;
