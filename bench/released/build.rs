//! Takes the last release out of the repository's history.

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

const COMMIT: &str = "6fead98";

fn main() -> Result<(), Box<dyn Error>> {
    let checkout = PathBuf::from(env::var("OUT_DIR")?);
    let archive = checkout.join("release.tar");
    run(Command::new("git").args(["-C", "../..", "archive", COMMIT, "--output"]).arg(&archive))?;
    run(Command::new("tar").arg("-xf").arg(&archive).current_dir(&checkout))?;

    // A file that is included cannot have inner attributes.
    let source = checkout.join("extab-runtime/src");
    let root = fs::read_to_string(source.join("lib.rs"))?;
    let items: Vec<&str> = root.lines().filter(|line| !line.starts_with("#![")).collect();
    fs::write(source.join("included.rs"), items.join("\n"))?;
    println!("cargo::rustc-env=COMMIT={COMMIT}");
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}

fn run(command: &mut Command) -> Result<(), Box<dyn Error>> {
    match command.status()?.success() {
        true => Ok(()),
        false => Err(format!("{command:?} failed; the benchmarks need the whole history").into()),
    }
}
