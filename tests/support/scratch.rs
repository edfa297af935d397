//! Building generated source as a user's crate.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

/// Runs `cargo <action>` on a package whose `main.rs` is `source`.
pub fn cargo(action: &str, name: &str, source: &str) -> Output {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch");
    let package = scratch.join(name);
    fs::create_dir_all(package.join("src")).unwrap();
    let manifest = format!(
        "package = {{ name = {name:?}, edition = \"2024\" }}\n\
         dependencies.extab.path = {root:?}\n\
         [workspace]\n"
    );
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    fs::write(package.join("src/main.rs"), source).unwrap();
    // The same versions as the workspace, which are already downloaded.
    fs::copy(root.join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    Command::new(env!("CARGO"))
        .args([action, "--quiet", "--offline", "--color=never", "--target-dir"])
        .arg(scratch.join("target"))
        .current_dir(package)
        .output()
        .unwrap()
}

/// The bytes that each input to `exception_table!` compiles to, which must draw no warning.
pub fn compile_tables(name: &str, items: &str, inputs: &[String]) -> Vec<Vec<u8>> {
    let tables: String =
        inputs.iter().map(|input| format!("extab::exception_table! {{\n{input}\n}},\n")).collect();
    let source = format!(
        "#![deny(warnings)]\n#![forbid(unsafe_code)]\n{items}\n\
         static TABLES: &[extab::Table] = &[{tables}];\n\
         fn main() {{ for table in TABLES {{ println!(\"{{:?}}\", table.as_bytes()); }} }}\n"
    );
    let output = cargo("run", name, &source);
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && complaints.is_empty(), "{complaints}");
    let printed = String::from_utf8(output.stdout).unwrap();
    let tables: Vec<Vec<u8>> =
        printed.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(tables.len(), inputs.len());
    tables
}
