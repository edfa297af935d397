#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[doc(inline)]
pub use extab_runtime::*;

#[doc(hidden)]
pub use extab_macros::{
    assemble as __assemble, catch_table as __catch_table, exception_table as __exception_table,
};

/// Checks a table of exception handlers at compile time, and packs it into a `Table<'static>`.
///
#[doc = include_str!("../docs/macro.md")]
#[macro_export]
macro_rules! exception_table {
    ($($input:tt)*) => {
        $crate::__exception_table! { @facade($crate) $($input)* }
    };
}

/// Checks rows that each catch something, and makes a `CatchTable<'static, K>` of them.
///
#[doc = include_str!("../docs/catch.md")]
#[macro_export]
macro_rules! catch_table {
    ($($input:tt)*) => {
        $crate::__catch_table! { @facade($crate) $($input)* }
    };
}

/// Assembles a program with labels and `try` blocks into a `Program<T>`, at compile time.
///
#[doc = include_str!("../docs/assemble.md")]
#[macro_export]
macro_rules! assemble {
    ($($input:tt)*) => {
        $crate::__assemble! { @facade($crate) $($input)* }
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
