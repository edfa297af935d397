//! Carrying a table over to code that has been rewritten.

use crate::entry::Entry;
use crate::error::Error;
use crate::error::cause::{Item, TableCause};
use crate::format::rules::{check_entry, check_order};
use crate::table::Table;
use crate::table::buf::TableBuf;

impl Table<'_> {
    /// Returns the table for the same code after instructions were inserted or removed. Needs the
    /// feature `alloc`.
    ///
    /// `map` takes an old offset and returns the new offset of the same instruction. For an
    /// instruction that was removed, it returns that of the next one that remains. It is called for
    /// every start, end and target, so it must also map the end of the code. Entries that become
    /// empty are dropped, and no entries are joined.
    ///
    /// ```
    /// # use extab_runtime::Table;
    /// let table = Table::from_bytes(&[132, 28, 38, 0])?; // 4..32 => 38
    /// // Insert three units at 10. Whatever pointed at 10 now points at them.
    /// let probed = table.relocate(|offset| if offset > 10 { offset + 3 } else { offset })?;
    /// assert_eq!(probed.to_string(), "4..35 => 41 [0],\n");
    /// # Ok::<(), extab_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if [`from_bytes`](Self::from_bytes) would refuse the table, if a number becomes too
    /// large, or if a range runs backwards or into an earlier one. That last error means that the code
    /// was reordered, though not all reordering is detected. For reordered code, give
    /// [`TableBuf::from_regions`] one region for each instruction.
    #[cfg_attr(extab_docs, doc(cfg(feature = "alloc")))]
    pub fn relocate(&self, mut map: impl FnMut(u32) -> u32) -> Result<TableBuf, Error> {
        let mut table = TableBuf::default();
        let (mut previous_index, mut previous) = (0, Entry::EMPTY);
        for (index, old) in Table::from_bytes(self.as_bytes())?.entries().enumerate() {
            let [start, end, target] = [old.start, old.end, old.target].map(&mut map);
            let new = Entry { start, end, target, ..old };
            if old.is_empty() || new.is_empty() {
                continue;
            }
            let error = |cause| Error::of(Item::Entry, index, cause);
            let reordered = TableCause::Reordered(old.range(), new.range());
            if end < start {
                return Err(error(reordered));
            } else if check_order(&previous, &new).is_err() {
                return Err(error(reordered).against(previous_index));
            }
            check_entry(&new).map_err(error)?;
            table.push(&new);
            (previous_index, previous) = (index, new);
        }
        Ok(table)
    }
}
