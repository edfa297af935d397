//! The layers that `docs/architecture.md` draws.

use std::fs;
use std::path::Path;

/// From the bottom. A module imports from itself and from lower layers, by their own paths.
const LAYERS: &[&[&str]] = &[
    &["entry"],
    &["error"],
    &["format"],
    &["table"],
    &["construct"],
    &["index", "program", "unwind", "verify"],
    &["catch", "flow"],
    &["macro_support"],
];

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

/// Returns how many imports it saw.
fn check(module: &str, path: &Path) -> usize {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().map(|file| check(module, &file.unwrap().path())).sum();
    }
    let own = layer(module).unwrap_or_else(|| panic!("{module} is in no layer"));
    let source = fs::read_to_string(path).unwrap().replace("$crate::__private", "");
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let check_import = |rest: &str| {
        let imported = rest.split("::").next().unwrap();
        let is_below = layer(imported).is_some_and(|layer| layer < own);
        assert!(imported == module || is_below, "{path:?} imports crate::{rest}");
    };
    code.flat_map(|line| line.split("crate::").skip(1)).map(check_import).count()
}

#[test]
fn each_module_imports_only_from_below() {
    let mut imports = 0;
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = file.unwrap().path();
        match path.file_stem().unwrap().to_str().unwrap() {
            "lib" => {}
            module => imports += check(module, &path),
        }
    }
    assert!(imports > 50);
}
