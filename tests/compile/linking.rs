//! Text that a program does not ask for stays out of it.

use std::fs;

use crate::scratch::Package;

/// Runs a program, and returns what it prints and the text of its executable.
fn built(name: &str, manifest: &str, body: &str) -> (String, String) {
    let package = Package::new(name, "2024", manifest, &format!("fn main() {{ {body} }}"));
    let output = package.cargo("run").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let path = package.0.with_file_name("target").join("debug").join(name);
    let executable = fs::read(path.with_extension(std::env::consts::EXE_EXTENSION)).unwrap();
    (String::from_utf8(output.stdout).unwrap(), String::from_utf8_lossy(&executable).into())
}

#[test]
fn a_flow_links_the_text_of_warnings_and_listings_only_if_it_prints_them() {
    let flow = "let flow = extab::Flow::from_blocks([(extab::Step::invalid(), None)]);
        print!(\"{:#} {flow:?}\", flow.table().unwrap_err());";
    let (_, quiet) = built("quiet_flow", "", flow);
    let (_, listed) =
        built("listed_flow", "", &format!("{flow} print!(\"{{}}\", flow.listing(|at| at));"));
    for text in
        ["so its handler is dropped", "which stays open", "depth  handler", "enters the block"]
    {
        assert!(listed.contains(text) && !quiet.contains(text), "{text}");
    }
}

#[test]
fn with_no_allocator_an_error_prints_its_headline_alone() {
    let body = "print!(\"{:#}\", extab::Table::default().verify_in(&mut []).unwrap_err());";
    let (printed, _) = built("headline", "dependencies.extab.default-features = false", body);
    assert_eq!(printed, "there is no code, so execution runs off its end at 0");
}
