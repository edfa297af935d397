//! Running cases on a VM.

mod batch;
mod command;
mod in_process;
mod known;
pub mod progress;
pub mod runner;
mod session;
mod settings;
mod settle;
mod shrinking;
mod tally;
mod ticker;
mod vm;
