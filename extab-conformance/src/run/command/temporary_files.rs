//! The temporary files of a run.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io};

use tempfile::TempDir;

use crate::cases::case::Case;
use crate::run::settings::Settings;
use crate::text::cannot;

pub struct TemporaryFiles {
    folder: TempDir,
    file_name: Option<String>,
    programs: AtomicUsize,
}

impl TemporaryFiles {
    pub fn new(settings: &Settings) -> io::Result<Self> {
        settings.check_file_name()?;
        let folder = tempfile::Builder::new().prefix("extab-conformance-").tempdir()?;
        Ok(Self { folder, file_name: settings.file_name.clone(), programs: AtomicUsize::new(0) })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// Writes the program to a file, gives its path to `work`, and removes the file.
    pub fn with_program<T>(
        &self,
        case: &Case,
        work: impl FnOnce(&Path) -> io::Result<T>,
    ) -> io::Result<T> {
        let number = self.programs.fetch_add(1, Ordering::Relaxed);
        let own = self.folder().join(format!("case{number}"));
        let path = match &self.file_name {
            Some(name) => {
                fs::create_dir(&own).map_err(cannot("create", &own))?;
                own.join(name)
            }
            None => own.clone(),
        };
        fs::write(&path, case.source()).map_err(cannot("write", &path))?;
        let result = work(&path);
        // The VM may have moved the file. Whatever is left goes with the run's folder.
        _ = fs::remove_file(&own).or_else(|_| fs::remove_dir_all(&own));
        result
    }
}
