//! Phrases that several messages share.

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

/// The environment variable that asks for a list of known failures to be written afresh.
pub const OVERWRITE_VARIABLE: &str = "EXTAB_CONFORMANCE";

/// Gives "1 case", "2,061 cases" or "3 batches".
pub fn counted(count: usize, noun: &str) -> String {
    let plural = if noun.ends_with("ch") { "es" } else { "s" };
    format!("{} {noun}{}", with_commas(count), if count == 1 { "" } else { plural })
}

pub fn with_commas(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

pub fn seconds(time: Duration) -> String {
    format!(
        "{} second{}",
        time.as_secs_f64(),
        if time == Duration::from_secs(1) { "" } else { "s" }
    )
}

/// Adds to an error what was being done, and to which file.
pub fn cannot<'a>(action: &'a str, path: &'a Path) -> impl Fn(io::Error) -> io::Error + 'a {
    move |error| {
        io::Error::new(error.kind(), format!("cannot {action} {}: {error}", path.display()))
    }
}

/// The test harness would capture `eprintln!`, and never shows what it captured if the test does not end.
pub fn announce(text: &str) {
    _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}
