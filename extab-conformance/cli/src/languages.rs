//! Finding a language file, and following its `extends`.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io};

use extab_conformance::{Language, LanguageFile};
use toml::de::DeTable;

use crate::mistake::Mistake;

macro_rules! with_their_files {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../languages/", $name, ".toml")))),*]
    };
}

/// A VM that passes one of these must keep passing it, so a file may change only in its prelude.
const BUILT_IN: &[(&str, &str)] = with_their_files![
    "java",
    "javascript",
    "javascript-generators",
    "lox",
    "lua",
    "perl",
    "php",
    "python",
    "python-generators",
    "ruby"
];

#[derive(Default)]
pub struct Loaded {
    pub language: Language,
    pub file_name: Option<String>,
}

pub fn names() -> Vec<&'static str> {
    BUILT_IN.iter().map(|&(name, _)| name).collect()
}

pub fn text_of(language: &Path) -> Result<String, Mistake> {
    Ok(Source::find(language, Path::new(""))?.text)
}

pub fn load(language: &Path) -> Result<Loaded, Mistake> {
    let loaded = Source::find(language, Path::new(""))?.load(&mut Vec::new())?;
    // These mistakes are in no one line, since they are in what the files lack.
    if let Err(error) = loaded.language.cases(0) {
        return Err(Mistake::new(format!("{}: {error}", language.display())));
    }
    Ok(loaded)
}

/// The text of a language file.
struct Source {
    /// The path as the user would write it, or the name of a built-in language.
    path: PathBuf,
    /// This is the same for any two paths to one file.
    identity: PathBuf,
    text: String,
}

impl Source {
    /// A built-in name wins over a file, since `lua` or `php` may well be the VM itself.
    fn find(language: &Path, folder: &Path) -> Result<Self, Mistake> {
        if let Some(&(name, text)) = BUILT_IN.iter().find(|(name, _)| language.as_os_str() == *name)
        {
            return Ok(Self { path: name.into(), identity: name.into(), text: text.into() });
        }
        let path = folder.join(language);
        let bytes = fs::read(&path).map_err(|error| {
            let is_missing = error.kind() == io::ErrorKind::NotFound;
            let mistake = Mistake::cannot("read the language file", &path)(error);
            if !is_missing {
                return mistake;
            }
            mistake.with_help(format!(
                "the languages that come with the command are {}",
                names().join(", ")
            ))
        })?;
        // A pipe, such as `<(…)`, has no canonical path.
        let identity = fs::canonicalize(&path).unwrap_or_else(|_| path.clone());
        Ok(Self { text: decoded(&bytes, &path)?, path, identity })
    }

    /// `extended_by` has the files that have led to this one.
    fn load(&self, extended_by: &mut Vec<PathBuf>) -> Result<Loaded, Mistake> {
        let file: LanguageFile = toml::from_str(&self.text).map_err(|error: toml::de::Error| {
            let span = error.span().unwrap_or(0..0);
            let is_stray_template = error.message().starts_with("unknown field")
                && self.text[span.clone()].starts_with(char::is_uppercase);
            let mistake = Mistake::new(error.message()).at(&self.path, &self.text, span);
            if is_stray_template {
                mistake.with_help("templates belong under a line `[templates]`")
            } else {
                mistake
            }
        })?;
        let mut base = Loaded::default();
        if let Some(name) = file.extends() {
            let at_extends =
                |mistake: Mistake| mistake.at(&self.path, &self.text, self.span_of_extends());
            let folder = self.path.parent().unwrap_or(Path::new(""));
            let source = Self::find(Path::new(name), folder).map_err(at_extends)?;
            extended_by.push(self.identity.clone());
            if extended_by.contains(&source.identity) {
                let message = format!(
                    "`extends` forms a cycle: {} ends up extending itself",
                    source.path.display()
                );
                return Err(at_extends(Mistake::new(message)));
            }
            base = source.load(extended_by)?;
        }
        Ok(Loaded {
            language: file.applied_to(base.language),
            file_name: file.file_name().map(String::from).or(base.file_name),
        })
    }

    fn span_of_extends(&self) -> Range<usize> {
        let table = DeTable::parse(&self.text).ok();
        table.and_then(|table| Some(table.get_ref().get("extends")?.span())).unwrap_or(0..0)
    }
}

/// Windows PowerShell saves what `show` prints as UTF-16, with a byte-order mark.
fn decoded(bytes: &[u8], path: &Path) -> Result<String, Mistake> {
    let from_utf_16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        String::from_utf16(&units).ok().filter(|_| bytes.len() % 2 == 0)
    };
    let text = match bytes {
        [0xff, 0xfe, ..] => from_utf_16(u16::from_le_bytes),
        [0xfe, 0xff, ..] => from_utf_16(u16::from_be_bytes),
        _ => String::from_utf8(bytes.into()).ok(),
    };
    let Some(text) = text else {
        let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let line = valid.matches('\n').count() + 1;
        let message = format!("{}:{line}: this line is not text in UTF-8", path.display());
        return Err(Mistake::new(message).with_help("save the file as UTF-8"));
    };
    Ok(text.trim_start_matches('\u{feff}').into())
}
