//! Tables as text: macro rows, and `dis` rows.

use core::fmt::{self, Debug, Display, Formatter};

use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::notation::Notation;
use crate::format::codec::write_entry;
use crate::table::Table;

/// How every notation ends an entry: with its depth, and `lasti`.
pub(crate) struct Depth<'a>(pub &'a Entry);

impl Display for Depth<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "[{}]{}", self.0.depth, if self.0.lasti { " lasti" } else { "" })
    }
}

impl Display for Entry {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{} => {} {}", self.start, self.end, self.target, Depth(self))
    }
}

#[cfg(feature = "defmt")]
#[cfg_attr(extab_docs, doc(cfg(feature = "defmt")))]
impl defmt::Format for Entry {
    fn format(&self, f: defmt::Formatter<'_>) {
        let Self { start, end, target, depth, lasti } = *self;
        defmt::write!(f, "{=u32}..{=u32} => {=u32} [{=u32}]", start, end, target, depth);
        if lasti {
            defmt::write!(f, " lasti");
        }
    }
}

impl Table<'_> {
    /// Tables from other tools may have padded numbers or empty entries, which no row can express.
    fn rows_give_same_bytes(&self) -> bool {
        let shortest = self.entries().fold(0, |at, entry| write_entry(&entry, &mut [], at));
        shortest == self.as_bytes().len()
            && self.entries().all(|entry| !entry.is_empty())
            && Table::from_bytes(self.as_bytes()).is_ok()
    }
}

impl Display for Table<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.rows_give_same_bytes() {
            return self.entries().try_for_each(|entry| writeln!(f, "{entry},"));
        }
        self.entries().try_for_each(|entry| writeln!(f, "// {entry},"))?;
        writeln!(f, "packed = {:?}", self.as_bytes())
    }
}

impl Debug for Table<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("Table ")?;
        f.debug_list().entries(self.entries()).finish()
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Dis<'a>(pub Table<'a>);

impl Display for Dis<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !self.0.is_empty() {
            f.write_str("ExceptionTable:\n")?;
        }
        self.0.entries().try_for_each(|entry| {
            let start = Notation::Dis.written(Field::Start, entry.start);
            let end = Notation::Dis.written(Field::End, entry.end);
            let target = Notation::Dis.written(Field::Target, entry.target);
            writeln!(f, "  {start} to {end} -> {target} {}", Depth(&entry))
        })
    }
}
