//! A mistake in the command line or in a file, and how it is shown.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use extab_conformance::LanguageError;

pub struct Mistake {
    message: String,
    place: Option<Box<Place>>,
    help: Option<String>,
}

/// A part of a file's text.
struct Place {
    file: String,
    text: String,
    span: Range<usize>,
}

impl Mistake {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), place: None, help: None }
    }

    /// Adds to an error what was being done, and to which file.
    pub fn cannot(action: &str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::new(format!("cannot {action} {}: {error}", path.display()))
    }

    pub fn at(self, file: &Path, text: &str, span: Range<usize>) -> Self {
        let place = Place { file: file.display().to_string(), text: text.into(), span };
        Self { place: Some(Box::new(place)), ..self }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn show(&self) {
        let snippet = self.place.as_deref().map(|Place { file, text, span }| {
            Snippet::source(text).path(file).annotation(AnnotationKind::Primary.span(span.clone()))
        });
        let group = Group::with_title(Level::ERROR.primary_title(&self.message))
            .elements(snippet)
            .elements(self.help.as_ref().map(|help| Level::HELP.message(help)));
        _ = writeln!(anstream::stderr(), "{}", Renderer::styled().render(&[group]));
    }
}

impl From<LanguageError> for Mistake {
    fn from(error: LanguageError) -> Self {
        Self::new(error.to_string())
    }
}

impl From<io::Error> for Mistake {
    fn from(error: io::Error) -> Self {
        Self::new(error.to_string())
    }
}
