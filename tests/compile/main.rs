//! Tests that run the compiler.

mod advice;
mod api_pages;
mod assembled;
mod editor;
mod error_page;
mod errors;
mod generated;
mod limits;
mod linking;
mod links;
mod manual;
mod quoting;
#[path = "../support/scratch.rs"]
mod scratch;
mod sixteen_bits;
#[allow(dead_code, reason = "only `seeded` is needed here")]
#[path = "../../extab-runtime/tests/runtime/support.rs"]
mod support;
