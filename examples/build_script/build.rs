//! Makes a table from nested regions, as an assembler run at build time would.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use extab::{Entry, Overlap, TableBuf};

fn main() -> Result<(), Box<dyn Error>> {
    let outer = Entry { start: 0, end: 8, target: 20, depth: 0, lasti: false };
    let inner = Entry { start: 2, end: 4, target: 30, depth: 1, lasti: false };
    let table = TableBuf::from_regions([outer, inner], Overlap::Innermost)?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("handlers.bin"), table.into_bytes())?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
