//! A test that changes or ends its process does that in a copy of itself.

use std::process::Command;
use std::{env, thread};

const IS_COPY: &str = "EXTAB_CONFORMANCE_TEST_COPY";

pub fn is_copy() -> bool {
    env::var_os(IS_COPY).is_some()
}

/// The copy runs only the current test, and captures its output as `cargo test` does.
pub fn copy_of_this_test() -> Command {
    let mut copy = Command::new(env::current_exe().unwrap());
    copy.args(["--exact", thread::current().name().unwrap()]);
    copy.env(IS_COPY, "1").env("RUST_BACKTRACE", "0").env_remove("RUST_TEST_NOCAPTURE");
    copy
}
