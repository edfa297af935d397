//! Making the cases of a language.

pub mod case;
mod dice;
pub mod evaluator;
mod name;
pub mod nest;
mod nest_program;
mod random;
