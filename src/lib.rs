#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[doc(inline)]
pub use extab_runtime::*;

#[doc(hidden)]
pub use extab_macros::exception_table as __exception_table;

/// Checks a table of exception handlers at compile time, and packs it into a `Table<'static>`.
#[macro_export]
macro_rules! exception_table {
    ($($input:tt)*) => {
        $crate::__exception_table! { @facade($crate) $($input)* }
    };
}
