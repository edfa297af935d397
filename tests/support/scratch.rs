//! Building generated source as a user's crate.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// A user's package, which depends on extab.
pub struct Package(pub PathBuf);

impl Package {
    /// `source` is its `main.rs`. `manifest` adds lines to its `Cargo.toml`.
    pub fn new(name: &str, edition: &str, manifest: &str, source: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let package = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch").join(name));
        let manifest = format!(
            "package = {{ name = {name:?}, edition = {edition:?} }}\n\
             dependencies.extab.path = {root:?}\n\
             {manifest}\n\
             [workspace]\n"
        );
        package.write("Cargo.toml", &manifest);
        package.write("src/main.rs", source);
        // The same versions as the workspace, which are already downloaded.
        fs::copy(root.join("Cargo.lock"), package.0.join("Cargo.lock")).unwrap();
        package
    }

    pub fn write(&self, path: &str, text: &str) {
        let path = self.0.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn cargo(&self, action: &str) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.args([action, "--quiet", "--offline", "--color=never"]).current_dir(&self.0);
        command.env("CARGO_TARGET_DIR", self.0.with_file_name("target"));
        // Nothing here is debugged or edited, and either would cost time in each build.
        command.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
        command
    }
}

/// Runs `cargo <action>` on a package whose `main.rs` is `source`.
pub fn cargo(action: &str, name: &str, source: &str) -> Output {
    Package::new(name, "2024", "", source).cargo(action).output().unwrap()
}

/// What the program prints. It must draw no warning.
pub fn run(name: &str, source: &str) -> String {
    let output = cargo("run", name, source);
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && complaints.is_empty(), "{complaints}");
    String::from_utf8(output.stdout).unwrap()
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
    let printed = run(name, &source);
    let tables: Vec<Vec<u8>> =
        printed.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(tables.len(), inputs.len());
    tables
}
