// The first definition of a link wins, so `links.md` turns the pages' links into rustdoc's own.
#![doc = include_str!("links.md")]
#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[doc(inline)]
pub use extab_runtime::*;

#[doc(hidden)]
pub use extab_macros::{
    assemble as __assemble, catch_table as __catch_table, exception_table as __exception_table,
};

/// Checks a table of exception handlers at compile time, and packs it into a `Table<'static>`.
///
#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/macro.md")]
#[macro_export]
macro_rules! exception_table {
    ($($input:tt)*) => {
        $crate::__exception_table! { @facade($crate) $($input)* }
    };
}

/// Checks rows that each catch something, and makes a `CatchTable<'static, K>` of them.
///
#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/catch.md")]
#[macro_export]
macro_rules! catch_table {
    ($($input:tt)*) => {
        $crate::__catch_table! { @facade($crate) $($input)* }
    };
}

/// Assembles a program with labels and `try` blocks into a `Program<T>`, at compile time.
///
#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/assemble.md")]
#[macro_export]
macro_rules! assemble {
    ($($input:tt)*) => {
        $crate::__assemble! { @facade($crate) $($input)* }
    };
}

/// The manual. This module exists only in the documentation, and these are its pages in reading order.
///
/// To write tables and bytecode in Rust source:
///
/// 1. [`exception_table!`][macro]
/// 2. [Firmware][firmware]
/// 3. [`catch_table!`][catch]
/// 4. [`assemble!`][assemble]
///
/// To give a VM exception tables:
///
/// 5. [Add exceptions to your VM][guide]
/// 6. [Give your compiler a `Builder`][compilers]
/// 7. [From a block stack to a table][blocks]
/// 8. [Recipes for unwinding][recipes]
///
/// To find the bugs in any VM:
///
/// 9. [Find your exception bugs][conformance]
/// 10. [Check your compiler][check]
/// 11. [Describe your VM][steps]
/// 12. [Verification][verify]
/// 13. [Errors about code][errors]
///
/// For reference:
///
/// 14. [Making and keeping tables][format]
/// 15. [Performance][performance]
/// 16. [Architecture][architecture]
///
#[doc = include_str!("links.md")]
#[cfg(doc)]
pub mod manual {
    macro_rules! page {
        ($(#[$attribute:meta])* $name:ident) => {
            $(#[$attribute])*
            #[doc = include_str!("links.md")]
            #[doc = include_str!(concat!("../docs/", stringify!($name), ".md"))]
            ///
            /// <style>img[src="lookups.svg"] { display: none }</style>
            pub mod $name {}
        };
    }
    page!(architecture);
    page!(firmware);
    page!(format);
    page!(performance);
    page!(verify);
    // The blocks of each of these depend on each other, so `tests/compile` runs them.
    macro_rules! programs {
        ($($name:ident)*) => { $(page!(#[cfg(not(doctest))] $name);)* };
    }
    programs!(blocks check compilers conformance errors guide recipes steps);
}
