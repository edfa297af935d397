//! Real interpreters: those in `EXTAB_PYTHONS`, separated as in `PATH`, or else `python3`.

use std::env;
use std::path::PathBuf;
use std::process::Command;

pub struct Python {
    pub path: PathBuf,
    pub version: String,
}

impl Python {
    pub fn all() -> Vec<Self> {
        let paths = env::var_os("EXTAB_PYTHONS").unwrap_or_else(|| "python3".into());
        env::split_paths(&paths).map(Self::at).collect()
    }

    pub fn at(path: PathBuf) -> Self {
        let python = Self { path, version: String::new() };
        let version = python.eval("import platform; print(platform.python_version(), end='')");
        Self { version, ..python }
    }

    pub fn run(&self, arguments: &[&str]) -> String {
        let output = Command::new(&self.path).args(arguments).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {:?}: {error}", self.path));
        assert!(
            output.status.success(),
            "{:?}: {}",
            self.path,
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap().replace("\r\n", "\n")
    }

    pub fn eval(&self, code: &str) -> String {
        self.run(&["-c", code])
    }
}
