//! The runtime, through its public API.

mod allocation;
mod builder;
mod flattening;
mod index;
mod keeping;
mod layers;
mod malformed;
mod oracle;
mod packing;
mod printing;
mod properties;
mod support;
mod unwinding;
