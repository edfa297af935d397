//! Saving cases, each in a folder of its own.

use std::fs;
use std::path::Path;

use extab_conformance::Case;

use crate::mistake::Mistake;

const EXPECTED: &str = "expected";
const NAME: &str = "name";

/// A folder that held nothing, so that no file of the user's can be lost or taken for a case.
pub struct Folder<'a>(&'a Path);

impl<'a> Folder<'a> {
    pub fn new(path: &'a Path) -> Result<Self, Mistake> {
        fs::create_dir_all(path).map_err(Mistake::cannot("create the folder", path))?;
        if fs::read_dir(path).map_err(Mistake::cannot("read the folder", path))?.next().is_some() {
            let mistake = Mistake::new(format!("the folder {} is not empty", path.display()));
            return Err(mistake.with_help("give a new folder, or empty this one first"));
        }
        Ok(Self(path))
    }

    /// Returns how many cases there were.
    pub fn write(
        &self,
        cases: impl Iterator<Item = Case>,
        file_name: Option<&str>,
    ) -> Result<usize, Mistake> {
        let file_name = file_name.unwrap_or("program");
        if [EXPECTED, NAME].iter().any(|it| it.eq_ignore_ascii_case(file_name)) {
            let message = format!(
                "`file_name` is {file_name:?}, but a saved case needs that name for another file"
            );
            return Err(Mistake::new(message));
        }
        let mut count = 0;
        for case in cases {
            count += 1;
            let folder = self.0.join(format!("{count:06}"));
            fs::create_dir(&folder).map_err(Mistake::cannot("create the folder", &folder))?;
            let expected: String = case.expected().iter().map(|it| it.to_string() + "\n").collect();
            let name = format!("{}\n", case.name());
            for (file, text) in [(file_name, case.source()), (EXPECTED, &expected), (NAME, &name)] {
                let path = folder.join(file);
                fs::write(&path, text).map_err(Mistake::cannot("write", &path))?;
            }
        }
        Ok(count)
    }
}
