//! Standard output, which has colour only on a terminal.

use std::io::{self, ErrorKind, Write};

use anstyle::{AnsiColor, Style};
use extab_conformance::Report;

use crate::mistake::Mistake;

pub fn print(text: &str) -> Result<(), Mistake> {
    written(io::stdout().write_all(text.as_bytes()))
}

pub fn print_report(report: &Report) -> Result<(), Mistake> {
    // The library's advice is for a Rust test.
    let text = report.to_string().replace("EXTAB_CONFORMANCE=overwrite", "--overwrite");
    let verdict = if report.passed() { AnsiColor::Green } else { AnsiColor::Red };
    let mut stdout = anstream::stdout().lock();
    let mut line_before = None;
    written(text.lines().try_for_each(|line| {
        let style = match line_before.replace(line) {
            None => verdict.on_default().bold(),
            Some("") => Style::new().bold(),
            _ if line.starts_with("expected  ") => AnsiColor::Green.on_default(),
            _ if line.starts_with(" printed  ") => AnsiColor::Red.on_default(),
            _ => Style::new(),
        };
        writeln!(stdout, "{style}{line}{style:#}")
    }))
}

/// A reader such as `head` may have had enough, which changes no verdict.
fn written(result: io::Result<()>) -> Result<(), Mistake> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Mistake::new(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}
