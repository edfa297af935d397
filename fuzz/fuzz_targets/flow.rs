//! Any program, as entries, as blocks and as calls to a `Builder`, against the oracles.

#![no_main]

#[allow(dead_code, reason = "the target `verify` runs the rest")]
#[path = "../../extab-runtime/tests/runtime/code_oracle.rs"]
mod code_oracle;
#[path = "../../extab-runtime/tests/runtime/flow_oracle.rs"]
mod flow_oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    flow_oracle::compare(bytes);
});
