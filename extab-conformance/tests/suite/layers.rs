//! The order of the folders that `docs/architecture.md` gives.

use std::fs;
use std::path::Path;

const LAYERS: [&str; 5] = ["text", "language", "cases", "report", "run"];

/// The first name in each path from `crate`, outside comments.
fn imports(path: &Path) -> Vec<String> {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().flat_map(|it| imports(&it.unwrap().path())).collect();
    }
    let source = fs::read_to_string(path).unwrap();
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let paths = code.flat_map(|line| line.split("crate::").skip(1));
    paths.map(|path| path.split("::").next().unwrap().into()).collect()
}

#[test]
fn each_folder_imports_only_from_those_before_it() {
    let mut seen = 0;
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = file.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if !["lib", "links"].contains(&module) {
            let own = LAYERS.iter().position(|&layer| layer == module).expect(module);
            for import in imports(&path) {
                assert!(LAYERS[..=own].contains(&import.as_str()), "{module} imports {import}");
                seen += 1;
            }
        }
    }
    assert!(seen > 50);
}
