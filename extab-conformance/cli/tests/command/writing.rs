//! The action `write`, and the option `--only`.

use std::fs;

use extab_conformance::Language;

use crate::Folder;

#[test]
fn each_case_is_saved_beside_its_name_and_its_output() {
    let folder = Folder::new();
    let ran = folder.run("write ruby new/cases --depth 0 --random 2 --stateful 1", &[]);
    ran.expect(0, &["Wrote 9 cases to new/cases."]);
    let ruby = Language::ruby();
    let random = |seed| ruby.random_cases(seed..seed + 1).unwrap();
    let seeded = random(0).chain(ruby.stateful_cases(0..1).unwrap()).chain(random(1));
    for (number, case) in (1..).zip(ruby.cases(0).unwrap().chain(seeded)) {
        let read = |file| folder.read(&format!("new/cases/{number:06}/{file}"));
        assert_eq!(
            [read("program"), read("name")],
            [case.source().into(), format!("{}\n", case.name())]
        );
        assert!(read("expected").lines().eq(case.expected().iter().map(u32::to_string)));
    }
}

#[test]
fn a_folder_that_holds_anything_is_refused() {
    let folder = Folder::new();
    folder.write("cases/.keep", "");
    folder.run("write ruby cases", &[]).expect(2, &["the folder cases is not empty"]);
    folder.run("run ruby --save cases -- true", &[]).expect(2, &["the folder cases is not empty"]);
    assert_eq!(fs::read_dir(folder.path("cases")).unwrap().count(), 1);
    folder.run("write ruby shell.toml", &[]).expect(2, &["cannot create the folder shell.toml"]);
}

#[test]
fn a_program_cannot_take_the_name_of_another_file() {
    let folder = Folder::new();
    folder.write("mine.toml", "extends = 'ruby'\nfile_name = 'name'");
    folder.run("write mine.toml cases", &[]).expect(2, &["needs that name for another file"]);
}

#[test]
fn only_finds_a_case_of_each_kind_by_its_name() {
    let folder = Folder::new();
    folder.write("mine.toml", "extends = 'lua'\ntemplates.Main = ['<body>', 'do <body> end']");
    let names = [
        "`print`",
        "`throw` in the body of `try`-`catch`, with a throw in the `catch`, in `main` #2",
        "`print` in a loop in a call in the scope of a local",
        "random program 18446744073709551614",
        "stateful program 282",
    ];
    for (number, name) in names.into_iter().enumerate() {
        folder
            .run(&format!("write mine.toml {number} --only"), &[name])
            .expect(0, &["Wrote 1 case "]);
        assert_eq!(folder.read(&format!("{number}/000001/name")).trim_end(), name);
    }
    for name in [
        "print",
        "random program 07",
        "`continue` in a loop",
        &"`print` in a loop".repeat(9),
        "a throw in ",
    ] {
        folder.run("write mine.toml none --only", &[name]).expect(2, &["has no case named"]);
    }
}
