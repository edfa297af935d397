//! The runtime, through its public API.

mod allocation;
mod builder;
mod catching;
mod code_oracle;
mod flattening;
mod flow;
mod flow_oracle;
mod index;
mod keeping;
mod layers;
mod malformed;
mod oracle;
mod packing;
mod printing;
mod properties;
mod relocating;
mod soundness;
mod support;
mod traits;
mod unwinding;
mod verifying;
mod warnings;
