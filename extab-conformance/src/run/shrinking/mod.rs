//! From many failures to a few small ones.

pub mod shrinker;
pub mod smallest;
mod symptom;
