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

// A runner gives the cases, in batches, to a VM in this process or to a command, and keeps a tally.
mod batch;
mod groups;
mod in_process;
mod known;
mod process;
mod runner;
mod safety_net;
mod sandbox;
mod settings;
mod tally;
mod ticker;
mod workers;

// Failures that have different symptoms are shrunk, and the report shows the smallest.
mod failure;
mod report;
mod shrink;
mod smallest;
mod symptom;
mod text;

pub use case::Case;
pub use construct::Construct;
pub use exits::OutOf;
pub use failure::Failure;
pub use language::{Language, LanguageError};
pub use report::Report;
pub use runner::{Runner, run, run_command};
