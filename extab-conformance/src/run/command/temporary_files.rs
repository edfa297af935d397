//! The temporary files of a run.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

use tempfile::TempDir;

use crate::cases::case::Case;
use crate::report::failure::Outcome;
use crate::run::command::groups::Groups;
use crate::run::command::process;
use crate::run::settings::Settings;
use crate::text::cannot;

pub struct Sandbox<'a> {
    settings: &'a Settings,
    folder: TempDir,
    groups: Groups,
    programs: AtomicUsize,
}

impl<'a> Sandbox<'a> {
    pub fn new(settings: &'a Settings) -> io::Result<Self> {
        settings.check_file_name()?;
        let folder = tempfile::Builder::new().prefix("extab-conformance-").tempdir()?;
        let groups = Groups::new(folder.path());
        Ok(Self { settings, folder, groups, programs: AtomicUsize::new(0) })
    }

    /// Writes the program to a file, runs the command on it, and removes the file.
    pub fn outcome_of(
        &self,
        case: &Case,
        command: &dyn Fn(&Path) -> Command,
    ) -> io::Result<Outcome> {
        let number = self.programs.fetch_add(1, Ordering::Relaxed);
        let own = self.folder.path().join(format!("case{number}"));
        let path = match &self.settings.file_name {
            Some(name) => {
                fs::create_dir(&own).map_err(cannot("create", &own))?;
                own.join(name)
            }
            None => own.clone(),
        };
        fs::write(&path, case.source()).map_err(cannot("write", &path))?;
        let stdin = File::open(&path).map_err(cannot("open", &path))?;
        let mut command = command(&path);
        command.stdin(stdin);
        let outcome = process::outcome_of(command, case, self.settings.time_limit, &self.groups);
        // The VM may have moved the file. Whatever is left goes with the run's folder.
        _ = fs::remove_file(&own).or_else(|_| fs::remove_dir_all(&own));
        outcome
    }
}
