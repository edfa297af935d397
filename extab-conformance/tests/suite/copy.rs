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

/// Returns what the copy has written to standard error. It would also succeed if it ran no test.
pub fn assert_passes(copy: &mut Command) -> String {
    let output = copy.output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(output.status.success() && stdout.contains("ok. 1 passed"), "{stdout}{stderr}");
    stderr
}

/// Runs the rest of the test in a copy that is asked to overwrite its lists. In the original, it returns
/// what the copy has written to standard error.
pub fn overwriting() -> Option<String> {
    (!is_copy()).then(|| assert_passes(copy_of_this_test().env("EXTAB_CONFORMANCE", "overwrite")))
}
