//! Reading a language file.
//!
//! People keep these files, so whatever is read here must be read in the same way for good. Each value is
//! checked as it is read, which lets the deserializer give an error the line of that value.

use std::fmt;

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::language::construct::Construct;
use crate::language::exits::{self, OutOf};
use crate::language::{Language, file_name, template};

/// The contents of a language file, as the command `extab-conformance` reads it. This needs the feature
/// `serde`, and a crate such as `toml`.
///
/// Most tests can deserialize a [`Language`] directly. The file may then extend `javascript`, `python` or
/// `ruby`, and its `file_name` is not used.
///
/// ```
/// use extab_conformance::Language;
///
/// let language: Language = toml::from_str(r#"
///     extends = "javascript"
///
///     [templates]
///     Print = "console.log('<n>');"
///     Local = []
///
///     [forbid]
///     Finally = ["Break", "Continue"]
/// "#)?;
/// assert!(language.cases(1)?.all(|case| !case.source().contains("with")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Deserialize a `LanguageFile` instead if you need the file's name, or if the file extends another file.
///
/// ```
/// use extab_conformance::{Language, LanguageFile};
///
/// let file: LanguageFile = toml::from_str("extends = 'base.toml' \n templates.Loop = []")?;
/// assert_eq!((file.extends(), file.file_name()), (Some("base.toml"), None));
/// # let read = |_| Language::ruby();
/// let language = file.applied_to(read("base.toml"));
/// # assert!(language.cases(1)?.all(|case| !case.name().contains("loop")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a language file")]
pub struct LanguageFile {
    extends: Option<String>,
    #[serde(default, deserialize_with = "checked_file_name")]
    file_name: Option<String>,
    #[serde(default)]
    templates: Table<Construct>,
    #[serde(default)]
    forbid: Table<OutOf>,
}

impl LanguageFile {
    /// Returns the language that this one starts from. That is the name of a language that comes with the
    /// command, or else a path from this file's folder.
    #[must_use]
    pub fn extends(&self) -> Option<&str> {
        self.extends.as_deref()
    }

    /// Returns the name for [`Runner::file_name`](crate::Runner::file_name), if this file gives one.
    #[must_use]
    pub fn file_name(&self) -> Option<&str> {
        self.file_name.as_deref()
    }

    /// Returns `base` with this file's changes. Give it [`Language::new()`] if the file extends nothing.
    ///
    /// Each key of `[templates]` replaces all the templates of that construct, and each key of `[forbid]`
    /// replaces all that is forbidden to leave that part of a `try`.
    pub fn applied_to(&self, mut base: Language) -> Language {
        for (construct, templates) in &self.templates.0 {
            base = templates
                .iter()
                .fold(base.without(*construct), |it, text| it.with(*construct, text));
        }
        for (part, exits) in &self.forbid.0 {
            base.forbidden.retain(|(_, other)| other != part);
            base = exits.iter().fold(base, |it, &exit| it.forbid(exit, *part));
        }
        base
    }
}

impl<'de> Deserialize<'de> for Language {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let file = LanguageFile::deserialize(deserializer)?;
        let base = match file.extends() {
            None => Self::new(),
            Some("javascript") => Self::javascript(),
            Some("python") => Self::python(),
            Some("ruby") => Self::ruby(),
            Some(other) => {
                return Err(D::Error::custom(format!(
                    "the file extends {other:?}, but the library has only javascript, python and ruby; \
                     deserialize a `LanguageFile`, and give its base to `applied_to`"
                )));
            }
        };
        Ok(file.applied_to(base))
    }
}

fn checked_file_name<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<String>, D::Error> {
    let name = String::deserialize(deserializer)?;
    file_name::check(&name).map_err(D::Error::custom)?;
    Ok(Some(name))
}

/// What a key of a table names. Its value is a string, or a list of them.
trait Key: Copy + fmt::Debug + 'static {
    const ALL: &[Self];
    const MEANING: &str;
    type Item: Clone + fmt::Debug;

    fn item(self, text: &str) -> Result<Self::Item, String>;

    fn named(name: &str) -> Result<Self, String> {
        let names: Vec<String> = Self::ALL.iter().map(|key| format!("{key:?}")).collect();
        match names.iter().position(|it| it == name) {
            Some(position) => Ok(Self::ALL[position]),
            None => {
                Err(format!("`{name}` is not {}; use one of {}", Self::MEANING, names.join(", ")))
            }
        }
    }
}

impl Key for Construct {
    const ALL: &[Self] = Self::ALL;
    const MEANING: &str = "a construct";
    type Item = String;

    /// A deserializer may keep the line ends of a file that was saved on Windows.
    fn item(self, text: &str) -> Result<String, String> {
        let text = text.replace("\r\n", "\n");
        template::check(self, &text).map_err(|error| error.to_string())?;
        Ok(text)
    }
}

impl Key for OutOf {
    const ALL: &[Self] = &[Self::Try, Self::Catch, Self::Finally];
    const MEANING: &str = "a part of a `try`";
    type Item = Construct;

    fn item(self, text: &str) -> Result<Construct, String> {
        let exit = Construct::named(text)?;
        exits::check(exit, self).map_err(|error| error.to_string())?;
        Ok(exit)
    }
}

#[derive(Clone, Debug)]
struct Table<K: Key>(Vec<(K, Vec<K::Item>)>);

impl<K: Key> Default for Table<K> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, K: Key> Deserialize<'de> for Table<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de, K: Key> Visitor<'de> for Table<K> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a table in which each key is {}", K::MEANING)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(key) = map.next_key_seed(Text(K::named))? {
            self.0.push((key, map.next_value_seed(Items(key))?));
        }
        Ok(self)
    }
}

/// Reads a string, and gives it to a function that may refuse it.
struct Text<F>(F);

impl<'de, T, F: FnOnce(&str) -> Result<T, String>> DeserializeSeed<'de> for Text<F> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<T, F: FnOnce(&str) -> Result<T, String>> Visitor<'_> for Text<F> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
        self.0(text).map_err(E::custom)
    }
}

/// Reads the value of this key.
struct Items<K>(K);

impl<'de, K: Key> DeserializeSeed<'de> for Items<K> {
    type Value = Vec<K::Item>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de, K: Key> Visitor<'de> for Items<K> {
    type Value = Vec<K::Item>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string, or a list of strings")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        Ok(vec![self.0.item(text).map_err(E::custom)?])
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element_seed(Text(|text: &str| self.0.item(text)))? {
            items.push(item);
        }
        Ok(items)
    }
}
