//! Tests that run the compiler.

mod errors;
mod generated;
#[path = "../support/scratch.rs"]
mod scratch;
