#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[doc(inline)]
pub use extab_runtime::*;

#[doc(hidden)]
pub use extab_macros::exception_table as __exception_table;

/// Checks a table of exception handlers at compile time, and packs it into a `Table<'static>`.
///
#[doc = include_str!("../docs/macro.md")]
#[macro_export]
macro_rules! exception_table {
    ($($input:tt)*) => {
        $crate::__exception_table! { @facade($crate) $($input)* }
    };
}

/// Makes tests of the snippets in these pages.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../docs/format.md")]
    struct Format;
    #[doc = include_str!("../docs/firmware.md")]
    struct Firmware;
    #[doc = include_str!("../docs/performance.md")]
    struct Performance;
}
