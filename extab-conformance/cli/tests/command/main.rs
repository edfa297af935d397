//! The command, as its users run it. The tests in `real_vms` need other programs.

#[cfg(unix)]
mod ending_early;
mod files;
#[cfg(unix)]
mod real_vms;
#[cfg(unix)]
mod running;
mod writing;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

const PAGE: &str = include_str!("../../../../docs/conformance.md");
const COMMAND: &str = env!("CARGO_BIN_EXE_extab-conformance");

const SHELL: &str = include_str!("../../../../.ci/shell.toml");

/// A folder for the command to run in. It has `shell.toml`, and the command's temporary files go in `tmp`.
struct Folder(TempDir);

struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("shell.toml", SHELL);
        fs::create_dir(folder.path("tmp")).unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `words` are split at spaces, and `last` are not.
    fn command(&self, words: &str, last: &[&str]) -> Command {
        let mut command = Command::new(COMMAND);
        command.args(words.split_whitespace()).args(last).current_dir(&self.0);
        command.env("TMPDIR", self.path("tmp")).env_remove("CLICOLOR_FORCE");
        command
    }

    fn run(&self, words: &str, last: &[&str]) -> Ran {
        Ran::of(&mut self.command(words, last))
    }
}

impl Ran {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Self { status: output.status.code().unwrap(), stdout, stderr }
    }

    /// Checks the status, and that the output which goes with it has each of these texts.
    #[track_caller]
    fn expect(self, status: i32, texts: &[&str]) -> Self {
        let output = if status == 2 { &self.stderr } else { &self.stdout };
        let has_texts = texts.iter().all(|text| output.contains(text));
        assert!(
            self.status == status && has_texts,
            "{}\n{}{}",
            self.status,
            self.stdout,
            self.stderr
        );
        self
    }
}

/// The page's fenced block of this language that has this text.
fn block_on_page(language: &str, needle: &str) -> String {
    let page = PAGE.replace("\r\n", "\n");
    let blocks = page.split("```").skip(1).step_by(2);
    let mut blocks = blocks.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'));
    blocks.find(|block| block.contains(needle)).expect(needle).into()
}
