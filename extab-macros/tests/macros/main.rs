//! Tests of the parser and of expansions as tokens, with no compiler.
//!
//! A crate of procedural macros can export nothing else, so its source is compiled in.

#![allow(dead_code, unused_imports, reason = "no test expands a table")]

#[path = "../../src/ast/mod.rs"]
mod ast;
#[path = "../../src/expand/mod.rs"]
mod expand;
mod expressions;
mod growth;
#[path = "../../src/parse/mod.rs"]
mod parse;
