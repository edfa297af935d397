//! Phrases that several messages share.

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

/// Gives "1 case" or "2,061 cases".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", with_commas(count), if count == 1 { "" } else { "s" })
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
