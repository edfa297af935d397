//! The parts of the manual that a doctest cannot check.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::scratch::{self, Package};

/// The page's fenced blocks whose info string is exactly `language`.
pub fn blocks(page: &str, language: &str) -> Vec<String> {
    let page = page.replace("\r\n", "\n");
    let fenced = page.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| Some(block.strip_prefix(language)?.strip_prefix('\n')?.into()))
        .collect()
}

/// Runs a page's Rust blocks as one file of tests, followed by `tests/manual/<name>.rs` if there is
/// one. Exactly `count` tests must pass, with no warning. Returns what they print.
pub fn tests_of(name: &str, page: &str, count: usize) -> String {
    tests_of_source(name, &blocks(page, "rust").concat(), count)
}

/// `tests_of` for the one block that contains `needle`, on a page whose blocks are separate
/// doctests. That block keeps its statements in a `fn main`.
pub fn tests_of_block(name: &str, page: &str, needle: &str, count: usize) -> String {
    let mut found = blocks(page, "rust");
    found.retain(|block| block.contains(needle));
    assert_eq!(found.len(), 1, "blocks that contain `{needle}`");
    tests_of_source(name, &found[0], count)
}

fn tests_of_source(name: &str, shown: &str, count: usize) -> String {
    let path = Path::new("tests/manual").join(name).with_extension("rs");
    let hidden = if path.exists() { fs::read_to_string(path).unwrap() } else { String::new() };
    assert_tests_pass(&Package::new(name, "2024", "", &format!("{shown}\n{hidden}")), count)
}

fn assert_tests_pass(package: &Package, count: usize) -> String {
    let output = package.cargo("test").args(["--", "--show-output"]).output().unwrap();
    let [printed, complaints] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    let passed = format!("ok. {count} passed");
    // On a busy machine, the conformance suite may have had time to write its progress.
    let has_complained = complaints.lines().any(|line| !line.starts_with("extab-conformance: "));
    assert!(printed.contains(&passed) && !has_complained, "{printed}{complaints}");
    printed
}

#[test]
fn the_guide_is_one_program() {
    let page = include_str!("../../docs/guide.md");
    scratch::run("guide", &blocks(page, "rust").concat());
    tests_of("guide", page, 6);
}

/// A package that uses the conformance suite, and has the file `lox.toml` that its command prints.
fn package_with_lox(name: &str, manifest: &str, source: &str) -> Package {
    let suite = Path::new(env!("CARGO_MANIFEST_DIR")).join("extab-conformance");
    let manifest = format!(
        "dev-dependencies.extab-conformance = {{ path = {suite:?}, features = ['serde'] }}
        dev-dependencies.toml = {{ version = '1', default-features = false, features = ['parse', 'serde'] }}
        {manifest}"
    );
    let package = Package::new(name, "2024", &manifest, source);
    package.write("lox.toml", include_str!("../../extab-conformance/cli/languages/lox.toml"));
    package
}

/// The page's tests run in a package whose VM is that of `compilers.md`.
fn package_of_the_page_on_conformance() -> Package {
    let manifest = "dependencies.serde = { version = '1', features = ['derive'] }
        dev-dependencies.ron = '0.12'
        lib = { test = false, doctest = false }";
    let package = package_with_lox("my_vm", manifest, "fn main() {}");
    let compiler = blocks(include_str!("../../docs/compilers.md"), "rust").concat();
    let library = include_str!("../manual/conformance.rs");
    package.write("src/lib.rs", &format!("#![allow(dead_code)]\n{compiler}{library}"));
    package.write("src/compilers/machine.rs", include_str!("../manual/compilers/machine.rs"));
    package.write("src/compilers/parser.rs", include_str!("../manual/compilers/parser.rs"));
    let page = blocks(include_str!("../../docs/conformance.md"), "rust").concat();
    package.write("tests/exceptions.rs", &page);
    package
}

#[test]
fn the_page_on_conformance_passes() {
    assert_tests_pass(&package_of_the_page_on_conformance(), 3);
}

/// The page's Rust blocks, after the `Op`, `step` and `block` that it shares with `docs/check.md`.
fn with_shared_op(page: &str) -> String {
    let shared = blocks(include_str!("../../docs/check.md"), "rust")[..2].concat();
    // Each page has its own imports, and need not use every instruction.
    let shared = shared.replace("use extab::{Block, Flow, Step};", "");
    shared.replace("enum Op", "#[allow(dead_code)] enum Op") + &blocks(page, "rust").concat()
}

#[test]
fn the_page_on_describing_a_vm_passes() {
    tests_of_source("steps", &with_shared_op(include_str!("../../docs/steps.md")), 18);
}

#[test]
fn the_recipes_pass() {
    tests_of("recipes", include_str!("../../docs/recipes.md"), 17);
}

#[test]
fn the_loader_for_firmware_passes() {
    tests_of_block("firmware", include_str!("../../docs/firmware.md"), "fn admit", 7);
}

#[test]
fn the_first_table_for_firmware_is_verified() {
    let example = &blocks(include_str!("../../docs/firmware.md"), "rust")[0];
    let source = format!("fn main() {{ {} }}", example.replace("0..5 => 6", "0..5 => 3"));
    let errors = String::from_utf8(scratch::cargo("check", "operand", &source).stderr).unwrap();
    assert!(errors.contains("is inside the instruction at 2"), "{errors}");
}

#[test]
fn the_loader_of_catch_rows_passes() {
    tests_of_block("catch", include_str!("../../docs/catch.md"), "fn load", 5);
}

#[test]
fn the_table_of_regions_passes() {
    let source = include_str!("../../extab-runtime/src/construct/owned.rs");
    let docs = source.lines().filter_map(|line| line.trim_start().strip_prefix("///"));
    let docs: Vec<&str> = docs.map(|line| line.trim_start_matches([' ', '#'])).collect();
    tests_of_block("format", &docs.join("\n").replace("extab_runtime", "extab"), "fn table_of", 4);
}

#[test]
fn the_diagram_of_an_entrys_bytes_is_real() {
    let diagram = &blocks(include_str!("../../docs/format.md"), "text")[0];
    let [.., row, _, _, bits, numbers] = diagram.lines().collect::<Vec<_>>()[..] else {
        panic!("{diagram}")
    };
    let table = extab::exception_table! { 20..28 => 100 [3] };
    assert_eq!(table.to_string(), format!("{row},\n"));
    let real_bits: String = table.as_bytes().iter().map(|byte| format!("{byte:08b}")).collect();
    assert_eq!(bits.replace(' ', ""), real_bits);
    assert!(numbers.split_whitespace().eq(table.as_bytes().iter().map(u8::to_string)));
}

/// What the page tells people to paste, for a function with no `try` and for one at offset 0.
#[test]
fn pasted_tables_may_be_empty_or_start_at_0() {
    use extab::exception_table;

    assert!(exception_table! { packed = [] }.is_empty());
    assert!(exception_table! { ExceptionTable: }.is_empty());
    let first = exception_table! { 0..1 => 1 };
    assert_eq!(exception_table! { 0 to 0 -> 2 [0] }, first);
    assert_eq!(exception_table! { [Exception Table] 0 to 2 -> 2 [0] }, first);
}

/// The page's second block of text is a whole listing that its tests have printed.
fn assert_listing_is_real(page: &str, printed: &str) {
    let listing = &blocks(page, "text")[1];
    let (_, after) = printed.split_once(&format!("\n{listing}")).expect(printed);
    assert!(listing.starts_with("offset") && after.starts_with('\n'), "{printed}");
}

#[test]
fn the_page_on_checking_a_compiler_passes() {
    let page = include_str!("../../docs/check.md");
    assert_listing_is_real(page, &tests_of("check", page, 15));
}

/// The code of `compilers.md`, with the tests in `tests/manual/compilers`.
fn compiler_package(name: &str) -> Package {
    let shown = blocks(include_str!("../../docs/compilers.md"), "rust").concat();
    let source = shown + include_str!("../manual/compilers.rs");
    let package = package_with_lox(name, "", &source);
    for file in fs::read_dir("tests/manual/compilers").unwrap().map(Result::unwrap) {
        let path = format!("src/compilers/{}", file.file_name().to_str().unwrap());
        package.write(&path, &fs::read_to_string(file.path()).unwrap());
    }
    package
}

#[test]
fn the_pages_compiler_passes_and_its_figures_are_real() {
    let page = include_str!("../../docs/compilers.md");
    let printed = assert_tests_pass(&compiler_package("compilers"), 18);
    assert_listing_is_real(page, &printed);
    let growth = printed.lines().find_map(|line| line.strip_prefix("growth: ")).expect(&printed);
    let without_commas = |text: &str| text.replace(',', "").replace(['\r', '\n'], " ");
    assert!(without_commas(page).contains(&without_commas(growth)), "{growth}");
    let tested = printed.lines().find_map(|line| line.strip_prefix("closures: ")).expect(&printed);
    assert!(blocks(page, "text")[2].split_whitespace().eq(tested.split(' ')), "{tested}");
}

mod large {
    use super::*;

    #[test]
    #[ignore = "slow"]
    fn the_recipe_for_trybuild_passes_until_the_table_compiles() {
        let page = include_str!("../../docs/macro.md");
        let table = &blocks(page, "rust,compile_fail")[0];
        let package =
            Package::new("refusing", "2024", "dev-dependencies.trybuild = \"1\"", "fn main() {}");
        package.write("tests/tables.rs", &blocks(page, "rust,no_run,test_harness")[0]);
        package.write("tests/ui/too_long.rs", table);
        let passes = |command: &mut Command| command.output().unwrap().status.success();
        assert!(passes(package.cargo("test").env("TRYBUILD", "overwrite")));
        let snapshot = fs::read_to_string(package.0.join("tests/ui/too_long.stderr")).unwrap();
        assert_eq!(snapshot, blocks(page, "text")[1]);
        assert!(passes(package.cargo("test").env_remove("TRYBUILD")));
        package.write("tests/ui/too_long.rs", &table.replace("4..9", "4..8"));
        assert!(!passes(package.cargo("test").env_remove("TRYBUILD")));
    }

    #[test]
    #[ignore = "slow"]
    fn the_pages_compiler_passes_its_slow_tests() {
        let package = compiler_package("compilers_slow");
        let output = package.cargo("test").args(["--", "--ignored"]).output().unwrap();
        let [printed, complaints] =
            [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
        assert!(printed.contains("ok. 5 passed"), "{printed}{complaints}");
    }
}

#[test]
fn the_pages_for_compilers_open_with_real_code() {
    let page = include_str!("../../docs/check.md");
    assert!(blocks(page, "rust").concat().contains(&blocks(page, "text")[0]));

    let calls = &blocks(include_str!("../../docs/compilers.md"), "text")[0];
    let source = format!(
        "use extab::{{Builder, Error, Flow, Step}};
        fn main() -> Result<(), Error> {{
            let (mut builder, steps) = (Builder::new(), [Step::new(1, 0, 0).stop(); 2]);
            let mut offsets = [0, 1, 1].into_iter();
            {}
            Ok(print!(\"{{}}\", table.as_table()))
        }}",
        calls.replace("here)", "offsets.next().unwrap())")
    );
    assert_eq!(scratch::run("opening", &source), "0..1 => 1 [0],\n");
}

#[test]
fn the_page_for_a_block_stack_passes_and_its_rewrite_is_checked() {
    let source = with_shared_op(include_str!("../../docs/blocks.md"));
    tests_of_source("blocks", &source, 6);
    let source = source.replace("relocate(moved)", "relocate(|at| at)");
    let main = "fn main() {
        let code = [PushHandler(5), Push(1), Print, PopHandler, Return, Print, Jump(4)];
        print!(\"{:?}\", without_blocks(&code).unwrap_err().kind());
    }";
    let printed = scratch::run("not_relocated", &format!("#![allow(dead_code)] {source}{main}"));
    assert_eq!(printed, "Verification");
}

#[test]
fn the_manuals_jump_does_not_compile_past_its_reach() {
    let page = blocks(include_str!("../../docs/assemble.md"), "rust");
    let (helpers, _) = page[0].split_once("assemble! {").unwrap();
    for (back, forward, fits) in [(128, 125, true), (129, 125, false), (128, 126, false)] {
        let source = format!(
            "#![allow(dead_code)] {helpers} assemble! {{ static P: Program<u8> = {{
                BACK: ..[0; {back}], ..jump(BACK, HERE), ..jump(ON, HERE), ..[0; {forward}], ON:
            }}; }} fn main() {{}}"
        );
        let errors = String::from_utf8(scratch::cargo("check", "far", &source).stderr).unwrap();
        assert!(if fits { errors.is_empty() } else { errors.contains("too far") }, "{errors}");
    }
}

/// A slow test runs the original.
#[test]
fn the_readmes_bad_table_is_the_manuals() {
    let [readme, page] = [include_str!("../../README.md"), include_str!("../../docs/macro.md")];
    assert_eq!(blocks(readme, "rust,compile_fail")[0], blocks(page, "rust,compile_fail")[0]);
}

#[test]
fn the_readmes_raise_enters_the_handler() {
    let main = "fn main() {
        let mut stack = vec![1, 2, 3];
        let targets = [32, 22].map(|offset| raise(offset, &mut stack, 99));
        print!(\"{targets:?} {stack:?}\");
    }";
    let source = blocks(include_str!("../../README.md"), "rust")[1].clone() + main;
    assert_eq!(scratch::run("raise", &source), "[None, Some(38)] [1, 99]");
}

#[test]
fn the_error_for_a_table_in_place_of_an_item_is_real() {
    let source = "extab::exception_table! { 4..32 => 38 } fn main() {}";
    let errors = String::from_utf8(scratch::cargo("check", "item", source).stderr).unwrap();
    assert!(
        errors.starts_with(&blocks(include_str!("../../docs/macro.md"), "text")[0]),
        "{errors}"
    );
}

#[test]
fn the_manual_lists_every_page_in_rustdoc() {
    let (_, contents) = include_str!("../../src/lib.rs").split_once("in reading order").unwrap();
    let (contents, _) = contents.split_once("pub mod manual").unwrap();
    for page in fs::read_dir("docs").unwrap().map(|file| file.unwrap().file_name()) {
        if let Some(name) = page.to_str().unwrap().strip_suffix(".md") {
            assert_eq!(contents.matches(&format!("][{name}]")).count(), 1, "{name}");
        }
    }
}

#[test]
fn a_try_that_pops_an_earlier_value_needs_a_depth() {
    let page = include_str!("../../docs/assemble.md");
    let moved = blocks(page, "rust")[0].replace("try { PUSH, 1,", "PUSH, 1, try {");
    let errors = |program: &str| {
        let output = scratch::cargo("check", "moved", &format!("fn main() {{ {program} }}"));
        String::from_utf8(output.stderr).unwrap()
    };
    assert!(errors(&moved).contains("may raise with 1 value left on the stack"));
    assert_eq!(errors(&moved.replace("=> CATCH", "=> CATCH [1]")), "");
}

#[test]
fn the_readmes_compile_error_is_real() {
    let readme = include_str!("../../README.md");
    let source = blocks(readme, "rust")[0].replace("38..40", "20..30");
    let errors = String::from_utf8(scratch::cargo("check", "readme", &source).stderr).unwrap();
    assert!(errors.replace('\\', "/").contains(&blocks(readme, "text")[0]), "{errors}");
}
