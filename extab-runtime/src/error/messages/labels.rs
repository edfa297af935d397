//! Which label of an `assemble!` a message quotes. Several may be at one offset, and only some of
//! them name a given handler or function.

use crate::entry::Entry;
use crate::error::code::Origin;

/// An offset, and a name for it.
pub type Label = (u32, &'static str);

#[derive(Clone, Copy)]
pub(crate) struct Labels<'a> {
    /// In the order of the source.
    pub all: &'static [Label],
    /// The label that each `try` names.
    pub handlers: &'static [&'static str],
    /// The row of each `try`, which is empty if its handler was not followed for want of a depth.
    pub rows: &'a [Entry],
    /// The label of the `try` or the `fn` that the error is about.
    pub subject: Option<Label>,
}

impl Labels<'_> {
    /// A label at `offset`: the subject's, or else one that a `try` names, or else the first.
    pub const fn at(&self, offset: u32) -> Option<&'static str> {
        match self.subject {
            Some((at, name)) if at == offset => return Some(name),
            _ => {}
        }
        let mut id = 0;
        while id < self.rows.len() {
            if self.rows[id].target == offset && !self.rows[id].is_empty() {
                return Some(self.handlers[id]);
            }
            id += 1;
        }
        let mut labels = self.all;
        while let [(at, name), rest @ ..] = labels {
            if *at == offset {
                return Some(name);
            }
            labels = rest;
        }
        None
    }

    /// The label in the `try` that starts a handler with the values of `origin`.
    pub const fn of_origin(&self, origin: &Origin) -> Option<&'static str> {
        let Origin { target, kept, lasti, .. } = *origin;
        let handler = Entry { target, depth: kept, lasti, ..Entry::EMPTY };
        let mut id = 0;
        while id < self.rows.len() {
            if self.rows[id].same_handler(&handler) && !self.rows[id].is_empty() {
                return Some(self.handlers[id]);
            }
            id += 1;
        }
        self.at(target)
    }
}
