//! The file that lists the cases which are known to fail.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::{env, str};

use crate::text::{OVERWRITE_VARIABLE, cannot};

const WRITE: &str = "write the known failures to";

pub struct KnownFailures {
    pub path: PathBuf,
    pub names: HashSet<String>,
    pub is_to_be_overwritten: bool,
}

impl KnownFailures {
    pub fn read(path: &Path, overwrite: bool) -> io::Result<Self> {
        let names = names_in(path).map_err(cannot("read the known failures in", path))?;
        let is_to_be_overwritten = environment_asks_to_overwrite()? || overwrite;
        // Renaming a new file over it would succeed. This also saves the wait for a run that is of no use.
        if is_to_be_overwritten && fs::metadata(path).is_ok_and(|it| it.permissions().readonly()) {
            let mistake = io::Error::new(ErrorKind::PermissionDenied, "the file is read-only");
            return Err(cannot(WRITE, path)(mistake));
        }
        Ok(Self { path: path.into(), names, is_to_be_overwritten })
    }

    pub fn overwrite(&self, names: &[&str]) -> io::Result<()> {
        let text: String = names.iter().flat_map(|name| [name, "\n"]).collect();
        replace(&self.path, &text).map_err(cannot(WRITE, &self.path))
    }
}

fn environment_asks_to_overwrite() -> io::Result<bool> {
    let value = env::var_os(OVERWRITE_VARIABLE).unwrap_or_default();
    if value.is_empty() || value == "overwrite" {
        return Ok(!value.is_empty());
    }
    let mistake = format!("{OVERWRITE_VARIABLE} is {value:?}, but its only value is \"overwrite\"");
    Err(io::Error::new(ErrorKind::InvalidInput, mistake))
}

fn names_in(path: &Path) -> io::Result<HashSet<String>> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        result => result?,
    };
    let mut names = HashSet::new();
    for (number, line) in (1..).zip(bytes.split(|&byte| byte == b'\n')) {
        // ASCII in UTF-16 is valid UTF-8 too, with a NUL beside each character.
        let Some(line) = str::from_utf8(line).ok().filter(|line| !line.contains('\0')) else {
            let mistake = format!("line {number} is not text in UTF-8");
            return Err(io::Error::new(ErrorKind::InvalidData, mistake));
        };
        names.extend(line.split('\r').filter_map(name_in));
    }
    Ok(names)
}

/// A name has no `#` of its own but one before a digit, as in "`throw` #2".
fn name_in(line: &str) -> Option<String> {
    let words = line.trim_start_matches('\u{feff}').split_whitespace().enumerate();
    let is_comment = |position: usize, word: &str| {
        let is_number = |after: &str| after.starts_with(|it: char| it.is_ascii_digit());
        word.strip_prefix('#').is_some_and(|after| position == 0 || !is_number(after))
    };
    let name: Vec<&str> = words
        .take_while(|&(position, word)| !is_comment(position, word))
        .map(|(_, word)| word)
        .collect();
    (!name.is_empty()).then(|| name.join(" "))
}

/// Writes beside the file and then renames, so that the file is never half written.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    // A symbolic link stays one, even if its target does not exist yet. A cycle could not have been read.
    let mut path = std::path::absolute(path)?;
    while let Ok(target) = fs::read_link(&path) {
        path = path.with_file_name("").join(target);
    }
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    // Unlike `tempfile`'s own, this file gets the usual permissions.
    let mut new = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    new.write_all(text.as_bytes())?;
    if let Ok(old) = fs::metadata(&path) {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(&path)?;
    Ok(())
}
