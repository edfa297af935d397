//! Tests that run the compiler.

mod errors;
mod generated;
mod manual;
#[path = "../support/scratch.rs"]
mod scratch;
