//! The parts of the manual that a doctest cannot check.

use crate::scratch;

fn blocks(page: &str, language: &str) -> Vec<String> {
    let page = page.replace("\r\n", "\n");
    let fenced = page.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| Some(block.strip_prefix(language)?.strip_prefix('\n')?.into()))
        .collect()
}

#[test]
fn the_guide_is_one_program() {
    let source = blocks(include_str!("../../docs/guide.md"), "rust").concat();
    let output = scratch::cargo("run", "guide", &source);
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && complaints.is_empty(), "{complaints}");
}

#[test]
fn the_readmes_compile_error_is_real() {
    let readme = include_str!("../../README.md");
    let source = blocks(readme, "rust")[0].replace("38..40", "30..40");
    let errors = String::from_utf8(scratch::cargo("check", "readme", &source).stderr).unwrap();
    assert!(errors.replace('\\', "/").contains(&blocks(readme, "text")[0]), "{errors}");
}
