//! Our own source with every form of statement, since a library need not have them all.

use std::fs;

use crate::python::Python;

const FOLDER: &str = "tests/cpython/statements";

/// The lines of `dump_steps.py` for each of our files that this Python is new enough for.
pub fn dumped(python: &Python) -> String {
    let minor =
        |version: &str, separator| version.split(separator).nth(1).unwrap().parse::<u32>().unwrap();
    let is_readable = |name: &String| {
        let since = name.strip_prefix("since_").and_then(|name| name.strip_suffix(".py"));
        since.is_some_and(|since| minor(since, '_') <= minor(&python.version, '.'))
    };
    let names =
        fs::read_dir(FOLDER).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    let files: Vec<String> =
        names.filter(is_readable).map(|name| format!("{FOLDER}/{name}")).collect();
    let missing = python.eval(&format!(
        "import ast
used = {{type(node) for file in {files:?} for node in ast.walk(ast.parse(open(file).read()))}}
print(*(form.__name__ for form in ast.stmt.__subclasses__() if form not in used), end='')"
    ));
    assert_eq!(missing, "", "statements of Python {} that {FOLDER} lacks", python.version);
    let arguments: Vec<&str> =
        ["tools/dump_steps.py"].into_iter().chain(files.iter().map(String::as_str)).collect();
    python.run(&arguments)
}
