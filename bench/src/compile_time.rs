//! What the macro adds to a user's build.

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use crate::race::best;
use crate::{Result, output_folder, repository};

const ROUNDS: usize = 5;

pub fn measure() -> Result<String> {
    let extab = format!("extab.path = {:?}", repository());
    let user = Package::new("uses-extab", &extab)?;
    let mut table = "| | extab | Compared with | Ratio |\n| --- | ---: | --- | ---: |\n".to_owned();
    let mut row = |title: &str, rival: &str, [ours, theirs]: [f64; 2]| {
        writeln!(table, "| {title} | {ours:.2} s | {rival} | {:.2}× |", ours / theirs)
    };

    for (title, count, base) in [
        ("`cargo check`, 10,000 literal rows", 10_000, ""),
        ("`cargo check`, 100,000 literal rows", 100_000, ""),
        ("`cargo check`, 1,000 rows with constants", 1000, "BASE + "),
    ] {
        let sources = [macro_source(count, base), array_source(count, base)];
        let times = in_turns(|turn| user.time("check", &sources[turn]))?;
        row(title, "a plain `&[Entry]`", times)?;
    }

    let rival = Package::new("uses-phf", r#"phf = { version = "0.14", features = ["macros"] }"#)?;
    let map = "pub static MAP: phf::Map<u32, u32> = phf::phf_map! { 4_u32 => 38, 38_u32 => 48 };";
    let builds = [(user, macro_source(2, "")), (rival, map.to_owned())];
    let times = in_turns(|turn| {
        let (package, source) = &builds[turn];
        package.time("clean", source)?;
        package.time("build", source)
    })?;
    row("cold `cargo build`", "`phf` with its macros", times)?;
    Ok(table)
}

/// The best of each of two jobs. A first round, which fetches and warms caches, is not counted.
fn in_turns(job: impl Fn(usize) -> Result<f64>) -> Result<[f64; 2]> {
    let rounds = (0..=ROUNDS).map(|_| Ok([job(0)?, job(1)?])).collect::<Result<Vec<_>>>()?;
    Ok([0, 1].map(|turn| best(rounds[1..].iter().map(|round| round[turn]).collect())))
}

fn rows(count: u32, base: &str, row: impl Fn([String; 3], u32) -> String) -> String {
    let numbers = |i| [3 * i, 3 * i + 2, 3 * count + i].map(|number| format!("{base}{number}"));
    (0..count).map(|i| row(numbers(i), i % 4)).collect()
}

fn macro_source(count: u32, base: &str) -> String {
    let rows = rows(count, base, |[start, end, target], depth| {
        format!("{start}..{end} => {target} [{depth}],\n")
    });
    format!(
        "pub const BASE: u32 = 0;\npub static T: extab::Table = extab::exception_table! {{\n{rows}}};"
    )
}

fn array_source(count: u32, base: &str) -> String {
    let rows = rows(count, base, |[start, end, target], depth| {
        format!(
            "Entry {{ start: {start}, end: {end}, target: {target}, depth: {depth}, lasti: false }},\n"
        )
    });
    format!("use extab::Entry;\npub const BASE: u32 = 0;\npub static T: &[Entry] = &[\n{rows}];")
}

struct Package(PathBuf);

impl Package {
    fn new(name: &str, dependency: &str) -> Result<Self> {
        let folder = output_folder().join(name);
        fs::create_dir_all(folder.join("src"))?;
        let package = format!("package = {{ name = {name:?}, edition = \"2024\" }}");
        let manifest = format!("{package}\n[dependencies]\n{dependency}\n[workspace]\n");
        fs::write(folder.join("Cargo.toml"), manifest)?;
        Ok(Self(folder))
    }

    /// Seconds. Writing the source makes cargo compile it again, and nothing is incremental.
    fn time(&self, action: &str, source: &str) -> Result<f64> {
        fs::write(self.0.join("src/lib.rs"), source)?;
        let started = Instant::now();
        let status = Command::new(env!("CARGO"))
            .args([action, "--quiet", "--target-dir=target"])
            .env("CARGO_INCREMENTAL", "0")
            .current_dir(&self.0)
            .status()?;
        if !status.success() {
            return Err(format!("cargo {action} failed in {}", self.0.display()).into());
        }
        Ok(started.elapsed().as_secs_f64())
    }
}
