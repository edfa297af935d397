//! Tables through serde, as their packed bytes and nothing else.

use core::fmt;

use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};
use serde::{Serialize, Serializer};

use crate::table::Table;

#[cfg_attr(extab_docs, doc(cfg(feature = "serde")))]
impl Serialize for Table<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.as_bytes())
    }
}

/// Validates the bytes, and borrows them. A format that cannot lend bytes, such as JSON, needs a
/// `TableBuf`.
#[cfg_attr(extab_docs, doc(cfg(feature = "serde")))]
impl<'de: 'a, 'a> Deserialize<'de> for Table<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_bytes(Borrowing)
    }
}

const CANNOT_LEND: &str = "a `Table` borrows its bytes, and this input cannot lend them; \
                           deserialize a `TableBuf`";

struct Borrowing;

impl<'de> Visitor<'de> for Borrowing {
    type Value = Table<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the bytes of an exception table")
    }

    fn visit_borrowed_bytes<E: de::Error>(self, bytes: &'de [u8]) -> Result<Table<'de>, E> {
        Table::from_bytes(bytes).map_err(E::custom)
    }

    fn visit_bytes<E: de::Error>(self, _: &[u8]) -> Result<Table<'de>, E> {
        Err(E::custom(CANNOT_LEND))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, _: A) -> Result<Table<'de>, A::Error> {
        Err(de::Error::custom(CANNOT_LEND))
    }
}

#[cfg(feature = "alloc")]
mod owned {
    use alloc::vec::Vec;

    use super::*;
    use crate::table::buf::TableBuf;

    #[cfg_attr(extab_docs, doc(cfg(feature = "serde")))]
    impl Serialize for TableBuf {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.as_table().serialize(serializer)
        }
    }

    /// Validates the bytes.
    #[cfg_attr(extab_docs, doc(cfg(feature = "serde")))]
    impl<'de> Deserialize<'de> for TableBuf {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Self::from_bytes(deserializer.deserialize_byte_buf(Owning)?).map_err(de::Error::custom)
        }
    }

    struct Owning;

    impl<'de> Visitor<'de> for Owning {
        type Value = Vec<u8>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            Borrowing.expecting(f)
        }

        fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Vec<u8>, E> {
            Ok(bytes.to_vec())
        }

        fn visit_byte_buf<E>(self, bytes: Vec<u8>) -> Result<Vec<u8>, E> {
            Ok(bytes)
        }

        fn visit_seq<A: SeqAccess<'de>>(self, bytes: A) -> Result<Vec<u8>, A::Error> {
            Vec::deserialize(de::value::SeqAccessDeserializer::new(bytes))
        }
    }
}
