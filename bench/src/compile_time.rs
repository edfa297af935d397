//! What the macro adds to a user's build.

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use crate::race::best;
use crate::sources::{
    arrays, assembled, chained, code_and_table, indexed, nested_clauses, plain_code, shared_labels,
    tables,
};
use crate::{Result, output_folder, repository};

const ROUNDS: usize = 5;

pub fn measure() -> Result<String> {
    let extab = format!("extab.path = {:?}", repository());
    let user = Package::new("uses-extab", &extab)?;
    let mut table = "| | extab | Compared with | Ratio |\n| --- | ---: | --- | ---: |\n".to_owned();
    let mut row = |title: &str, rival: &str, [ours, theirs]: [f64; 2]| {
        writeln!(table, "| {title} | {ours:.2} s | {rival} | {:.2}× |", ours / theirs)
    };

    let (array, same) = ("a plain array", "the same without it");
    let (verify, limit) = ("#![verify(CODE, step)]", "#![code_len = CODE.len()]");
    for (title, rival, sources) in [
        ("10,000 literal rows", array, [tables(1, 10_000, "", ""), arrays(1, 10_000, "")]),
        ("100,000 literal rows", array, [tables(1, 100_000, "", ""), arrays(1, 100_000, "")]),
        (
            "10,000 literal rows with a constant `code_len`",
            same,
            [tables(1, 10_000, "", limit), tables(1, 10_000, "", "")],
        ),
        (
            "1,000 rows with constants",
            array,
            [tables(1, 1000, "BASE + ", ""), arrays(1, 1000, "BASE + ")],
        ),
        (
            "1,000 tables of three such rows",
            "plain arrays",
            [tables(1000, 3, "BASE + ", ""), arrays(1000, 3, "BASE + ")],
        ),
        ("`index!` of 20,000 entries", same, [indexed(20_000), tables(1, 20_000, "", "")]),
        (
            "`verify` of 1,000 instructions",
            same,
            [code_and_table(1000, verify), code_and_table(1000, "")],
        ),
        (
            "`verify` of 10,000 instructions",
            same,
            [code_and_table(10_000, verify), code_and_table(10_000, "")],
        ),
        ("`assemble!` of 1,000 enums", array, [assembled(1000, false), plain_code(1000, false)]),
        (
            "`assemble!` of 10,000 enums",
            "1,000",
            [assembled(10_000, false), assembled(1000, false)],
        ),
        (
            "`assemble!` of 1,000 instructions in bytes",
            array,
            [assembled(1000, true), plain_code(1000, true)],
        ),
        (
            "`assemble!` of 10,000 in bytes",
            "1,000",
            [assembled(10_000, true), assembled(1000, true)],
        ),
        (
            "`assemble!` of 500 chained handlers, last to first",
            "first to last",
            [chained(500, true), chained(500, false)],
        ),
        ("`verify` of 4,000 nested clauses", "400", [nested_clauses(4000), nested_clauses(400)]),
    ] {
        row(title, rival, in_turns(|turn| user.time("check", &sources[turn]))?)?;
    }
    for (place, item) in
        [("item", "jump!(@)"), ("splice", "..[jump!(@)]"), ("depth", "try { 0 } => @ [jump!(0)]")]
    {
        let sources = [3000, 300].map(|count| shared_labels(count, item));
        let title = format!("two `fn`s that share 3,000 labels, with a macro in each {place}");
        row(&title, "300", in_turns(|turn| user.time("check", &sources[turn]))?)?;
    }

    let rival = Package::new("uses-phf", r#"phf = { version = "0.14", features = ["macros"] }"#)?;
    let map = "pub static MAP: phf::Map<u32, u32> = phf::phf_map! { 4_u32 => 38, 38_u32 => 48 };";
    let builds = [(user, tables(1, 2, "", "")), (rival, map.to_owned())];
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

    /// Seconds. Writing the source makes cargo compile it again, and nothing is incremental. A
    /// warning is an error.
    fn time(&self, action: &str, source: &str) -> Result<f64> {
        fs::write(self.0.join("src/lib.rs"), source)?;
        let started = Instant::now();
        let output = Command::new(env!("CARGO"))
            .args([action, "--quiet", "--target-dir=target"])
            .env("CARGO_INCREMENTAL", "0")
            .current_dir(&self.0)
            .output()?;
        if !output.status.success() || !output.stderr.is_empty() {
            let complaints = String::from_utf8_lossy(&output.stderr);
            return Err(format!("cargo {action} in {}:\n{complaints}", self.0.display()).into());
        }
        Ok(started.elapsed().as_secs_f64())
    }
}
