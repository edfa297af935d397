// The tests of `docs/compilers.md`.

#[path = "compilers/claims.rs"]
mod claims;
#[path = "compilers/closures.rs"]
mod closures;
#[path = "compilers/conformance.rs"]
mod conformance;
#[path = "compilers/machine.rs"]
mod machine;
#[path = "compilers/parser.rs"]
mod parser;
#[path = "compilers/small_programs.rs"]
mod small_programs;
