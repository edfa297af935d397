//! The options of a run, their defaults, and the values that they cannot have.

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::time::Duration;

use crate::language::file_name;
use crate::run::progress::Watcher;

#[derive(Clone, Debug)]
pub struct Settings {
    pub batch: usize,
    pub file_name: Option<String>,
    pub time_limit: Duration,
    pub max_failures: usize,
    pub known_failures: Option<PathBuf>,
    pub overwrite: bool,
    pub watcher: Option<Watcher>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            batch: 1,
            file_name: None,
            time_limit: Duration::from_secs(10),
            max_failures: usize::MAX,
            known_failures: None,
            overwrite: false,
            watcher: None,
        }
    }
}

impl Settings {
    pub fn check_options(&self) -> io::Result<()> {
        let mistake = if self.batch == 0 {
            "`batch` is 0, but a batch needs at least 1 case"
        } else if self.time_limit.is_zero() {
            "`time_limit` is 0, so every program would time out"
        } else if self.max_failures == 0 {
            "`max_failures` is 0, so no case would run; give 1 to stop at the first failure"
        } else if self.overwrite && self.known_failures.is_none() {
            "`overwrite` needs a list to write; give its path to `known_failures`"
        } else {
            return Ok(());
        };
        Err(io::Error::new(ErrorKind::InvalidInput, mistake))
    }

    pub fn check_file_name(&self) -> io::Result<()> {
        let checked = self.file_name.as_deref().map_or(Ok(()), file_name::check);
        checked.map_err(|mistake| io::Error::new(ErrorKind::InvalidInput, mistake))
    }
}
