//! Language files: those that come with the command, and the mistakes in those of users.

use extab_conformance::Construct::*;
use extab_conformance::{Case, Language, LanguageFile, OutOf};

use crate::{Folder, PAGE, SHELL, block_on_page};

pub fn built_in(name: &str) -> Language {
    toml::from_str(&Folder::new().run("show", &[name]).expect(0, &[]).stdout).unwrap()
}

fn some_cases(language: &Language) -> Vec<Case> {
    let seeded =
        language.random_cases(0..100).unwrap().chain(language.stateful_cases(0..100).unwrap());
    language.cases(1).unwrap().chain(seeded).collect()
}

#[test]
fn the_files_agree_with_the_ready_made_languages() {
    let ready_made = [
        ("javascript", Language::javascript()),
        ("python", Language::python()),
        ("ruby", Language::ruby()),
    ];
    for (name, language) in ready_made {
        assert_eq!(some_cases(&built_in(name)), some_cases(&language), "{name}");
    }
}

/// Users' VMs pass these cases, so no digest may ever change. A prelude may be corrected, so they leave it out.
#[test]
fn each_built_in_language_is_on_the_page_has_state_and_keeps_its_cases() {
    let mut digests = String::new();
    for name in Folder::new().run("show", &[]).expect(0, &[]).stdout.lines() {
        assert!(PAGE.contains(&format!("`{name}`")), "{name}");
        let language = built_in(name).without(Main);
        let cases = some_cases(&language);
        for construct in [Increment, If, Assign, PrintVariable, ThrowVariable, ReturnVariable] {
            assert_ne!(
                some_cases(&language.clone().without(construct)),
                cases,
                "{name} {construct:?}"
            );
        }
        let bytes = cases.iter().flat_map(|case| case.source().bytes());
        let fnv_1a = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        digests += &format!("{name} {:016x}\n", bytes.fold(0xcbf2_9ce4_8422_2325, fnv_1a));
    }
    let released = "\
java a72bfa9687037278
javascript 2543fbb196f56df8
javascript-generators 6d9b2185f9813628
lox c46f546159861b77
lua 7a42b72910ffd5fa
perl 76ff7aed253cbcb2
php 64ece0a55ecbfd26
python 3fd3c5c583248fee
python-generators 9bd056bd14779f16
ruby 167d79d385db005f
";
    assert_eq!(digests, released);
}

#[test]
fn the_file_on_the_page_means_what_its_comments_say() {
    let text = block_on_page("toml", "extends");
    let expected = Language::javascript()
        .without(Print)
        .with(Print, "console.log('<n>');")
        .without(Throw)
        .with(Throw, "throw <n>;")
        .with(Throw, "[1].map(function () { throw <n>; });")
        .without(Local)
        .without(Loop)
        .with(Loop, "for (let i = 0; i < 2; i++) {\n  <body>\n}")
        .forbid(Break, OutOf::Finally)
        .forbid(Continue, OutOf::Finally);
    for text in [text.clone(), format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
        assert_eq!(some_cases(&toml::from_str(&text).unwrap()), some_cases(&expected));
    }
    assert_eq!(toml::from_str::<LanguageFile>(&text).unwrap().file_name(), Some("main.js"));
}

#[test]
fn a_key_of_forbid_replaces_that_of_the_base() {
    let file: LanguageFile = toml::from_str("forbid.Finally = 'Return'").unwrap();
    let base = Language::ruby().forbid(Break, OutOf::Try);
    let changed = file.applied_to(base.clone().forbid(Break, OutOf::Finally));
    assert_eq!(some_cases(&changed), some_cases(&base.forbid(Return, OutOf::Finally)));
}

#[test]
fn the_library_says_so_if_it_cannot_follow_extends() {
    let error = toml::from_str::<Language>("extends = 'java'").unwrap_err();
    assert!(error.message().contains("deserialize a `LanguageFile`"), "{error}");
}

fn first_program(folder: &Folder, language: &str, file_name: &str) -> String {
    folder.run("write --only `throw`", &[language, "out"]).expect(0, &[]);
    let program = folder.read(&format!("out/000001/{file_name}"));
    std::fs::remove_dir_all(folder.path("out")).unwrap();
    program
}

#[test]
fn extends_is_a_path_from_the_files_own_folder_or_a_built_in_name() {
    let folder = Folder::new();
    folder.write("a/mine.toml", "extends = '../b/base.toml'\ntemplates.Print = 'mine<n>'");
    folder.write(
        "b/base.toml",
        "extends = 'java'\ntemplates = { Print = 'base<n>', Throw = 'fail<n>' }",
    );
    folder.write("b/java", "a VM, and no language file");
    let program = first_program(&folder, "a/mine.toml", "Main.java");
    assert!(["class Main", "mine3", "fail4"].iter().all(|it| program.contains(it)), "{program}");
}

#[test]
fn a_file_as_people_save_it_gives_the_same_cases() {
    let folder = Folder::new();
    let clean = folder.run("show python", &[]).stdout;
    let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let utf_16 = |unit: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(unit).collect();
    for content in
        [windows.clone().into_bytes(), utf_16(u16::to_le_bytes), utf_16(u16::to_be_bytes)]
    {
        folder.write("saved.toml", content);
        assert_eq!(
            first_program(&folder, "saved.toml", "program"),
            first_program(&folder, "python", "program")
        );
    }
}

#[test]
fn a_mistake_in_a_file_has_its_cause_and_its_line() {
    let folder = Folder::new();
    folder.write("other.toml", "\n\nextends = './wrong.toml'");
    folder.write("broken.toml", "\n[templates]\nLoop = 'x'");
    for (text, place, cause) in [
        ("\nextend = 'ruby'", "wrong.toml:2:", "unknown field `extend`"),
        ("\nPrint = 'p<n>'", "wrong.toml:2:", "under a line `[templates]`"),
        ("[templates]\nPrnt = 'p<n>'", "wrong.toml:2:", "`Prnt` is not a construct"),
        ("[templates]\n\nPrint = 'p'", "wrong.toml:3:", "a template for `Print` lacks `<n>`"),
        ("[templates]\nLoop = [\n'<body>',\n'x']", "wrong.toml:4:", "lacks `<body>`"),
        ("[templates]\nIf = '<variable><body>'", "wrong.toml:2:", "lacks `<value>`"),
        ("[templates]\nPrint = 3", "wrong.toml:2:", "expected a string, or a list of strings"),
        ("[templates]\nPrint = 'é<n>", "wrong.toml:2:", "string"),
        ("[templates]\nBreak = 'a'\nBreak = 'b'", "wrong.toml:3:", "duplicate key"),
        (
            "[templates]\nBreak = 'a'\nextends = 'ruby'",
            "wrong.toml:3:",
            "`extends` is not a construct",
        ),
        ("[forbid]\nFinaly = []", "wrong.toml:2:", "`Finaly` is not a part of a `try`"),
        ("[forbid]\nFinally = ['Brake']", "wrong.toml:2:", "`Brake` is not a construct"),
        (
            "[forbid]\nTry = ['Throw']",
            "wrong.toml:2:",
            "`Throw` cannot be forbidden to leave `Try`",
        ),
        ("\nfile_name = '../Main.java'", "wrong.toml:2:", "with no separator"),
        (
            "\nextends = 'missing.toml'",
            "wrong.toml:2:",
            "cannot read the language file missing.toml",
        ),
        ("\nextends = 'wrong.toml'", "wrong.toml:2:", "`extends` forms a cycle"),
        ("extends = 'other.toml'", "other.toml:3:", "`extends` forms a cycle"),
        ("extends = 'broken.toml'", "broken.toml:3:", "lacks `<body>`"),
        ("", "wrong.toml: ", "lacks a template for `Print`"),
        (&format!("{SHELL}Increment = '<variable>++'"), "wrong.toml: ", "none for `Variable`"),
    ] {
        folder.write("wrong.toml", text);
        folder.run("run wrong.toml -- true", &[]).expect(2, &[place, cause]);
    }
    folder.write("wrong.toml", b"# fine\n# caf\xe9");
    folder.run("write wrong.toml out", &[]).expect(2, &["wrong.toml:2: ", "not text in UTF-8"]);
    folder
        .run("show luaa", &[])
        .expect(2, &["cannot read the language file luaa", "lox, lua, perl"]);
}
