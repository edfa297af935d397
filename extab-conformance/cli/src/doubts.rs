//! What is valid on the command line of `run`, but is probably not what the user meant.

use std::fs;
use std::io::{self, ErrorKind, Write};

use clap::{Args, Command};
use toml::de::DeTable;

use crate::arguments::RunOptions;
use crate::mistake::Mistake;

/// Refuses what would lose a file, and writes a note about the rest.
pub fn check(options: &RunOptions) -> Result<(), Mistake> {
    if let Some(path) = &options.known_failures {
        let is_toml = |text: &str| DeTable::parse(text).is_ok_and(|it| !it.get_ref().is_empty());
        match fs::read_to_string(path) {
            Ok(text) if options.overwrite && is_toml(&text) => {
                let message =
                    format!("{} is a TOML file, and not a list of known failures", path.display());
                return Err(
                    Mistake::new(message).with_help("give `--known-failures` a file of its own")
                );
            }
            Err(error) if !options.overwrite && error.kind() == ErrorKind::NotFound => {
                note(&format!(
                    "{} does not exist, so no failure is known; `--overwrite` writes it",
                    path.display()
                ));
            }
            _ => {}
        }
    }
    let ours = RunOptions::augment_args(Command::new("run"));
    for name in ours.get_arguments().filter_map(|argument| argument.get_long()) {
        if options.command.contains(&format!("--{name}").into()) {
            note(&format!("`--{name}` comes after `--`, so it is given to the VM"));
        }
    }
    Ok(())
}

/// Adds a hint to an error of the run, if the command and its arguments were given as one word.
pub fn explained(error: io::Error, options: &RunOptions) -> Mistake {
    let has_space = options.command[0].to_string_lossy().contains(' ');
    let is_missing = error.kind() == ErrorKind::NotFound;
    let mistake = Mistake::from(error);
    if !(is_missing && has_space) {
        return mistake;
    }
    mistake.with_help(
        "no shell splits the command, so leave out the quotes around it and its arguments",
    )
}

fn note(text: &str) {
    _ = writeln!(io::stderr(), "note: {text}");
}
