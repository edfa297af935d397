//! The order of a type's methods in rustdoc, which a moved `mod` line would change.

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use crate::scratch::Package;

/// The folder of rustdoc's pages for `extab` and its runtime.
pub static DOCUMENTATION: LazyLock<PathBuf> = LazyLock::new(|| {
    let package = Package::new("documented", "2024", "", "fn main() {}");
    let crates = ["--no-deps", "--package=extab", "--package=extab-runtime"];
    let output = package.cargo("doc").args(crates).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    package.0.with_file_name("target").join("doc")
});

const FIRST_METHODS: [(&str, &[&str]); 7] = [
    ("Table", &["from_bytes", "from_trusted_bytes", "lookup"]),
    ("TableBuf", &["from_bytes", "lookup"]),
    ("CatchTable", &["covering"]),
    ("CatchTableBuf", &["new", "covering"]),
    ("IndexBuf", &["new", "lookup"]),
    ("Builder", &["new", "declare"]),
    ("Flow", &["from_entries", "from_builder", "from_blocks", "table"]),
];

/// Rustdoc orders the methods of a re-exported type by another rule, so both crates are checked.
#[test]
fn each_page_starts_with_how_to_make_the_type_and_its_main_method() {
    for folder in ["extab", "extab_runtime"] {
        let pages = DOCUMENTATION.join(folder);
        for (name, first) in FIRST_METHODS {
            let page = fs::read_to_string(pages.join(format!("struct.{name}.html"))).unwrap();
            let methods = page.split("id=\"method.").skip(1).take(first.len());
            let methods: Vec<&str> = methods.map(|it| it.split('"').next().unwrap()).collect();
            assert_eq!(methods, first, "{folder}::{name}");
        }
    }
}
