//! The feature `serde`, in a format that lends bytes and in one that does not.

use extab::{Entry, Table, TableBuf, exception_table};
use serde::de::Visitor;
use serde::{Deserialize, Deserializer, Serialize};

static TABLE: Table = exception_table! { 4..32 => 38, 38..40 => 48 [1] lasti };
const JSON: &str = "[132,28,38,0,166,2,48,3]";
const POSTCARD: [u8; 9] = [8, 132, 28, 38, 0, 166, 2, 48, 3];

#[test]
fn a_table_is_its_packed_bytes_and_nothing_else() {
    let owned = TableBuf::from(TABLE);
    assert_eq!(serde_json::to_string(&TABLE).unwrap(), JSON);
    assert_eq!(serde_json::to_string(&owned).unwrap(), JSON);
    assert_eq!(postcard::to_allocvec(&TABLE).unwrap(), POSTCARD);
    assert_eq!(postcard::to_allocvec(&owned).unwrap(), POSTCARD);
    assert_eq!(serde_json::from_str::<TableBuf>(JSON).unwrap(), owned);
    assert_eq!(postcard::from_bytes::<TableBuf>(&POSTCARD).unwrap(), owned);
    assert!(serde_json::from_str::<TableBuf>("[]").unwrap().is_empty());
}

#[test]
fn a_table_in_a_code_object_borrows_from_the_input() {
    #[derive(Serialize, Deserialize)]
    struct Code<'a> {
        stack_size: u8,
        #[serde(borrow)]
        handlers: Table<'a>,
    }
    let stored = postcard::to_allocvec(&Code { stack_size: 3, handlers: TABLE }).unwrap();
    let code: Code = postcard::from_bytes(&stored).unwrap();
    assert_eq!((code.stack_size, code.handlers), (3, TABLE));
    assert!(std::ptr::eq(code.handlers.as_bytes(), &stored[2..]));
}

#[test]
fn a_format_that_cannot_lend_is_told_the_way_out() {
    let copied = serde::de::value::BytesDeserializer::<serde_json::Error>::new(TABLE.as_bytes());
    for result in [serde_json::from_str::<Table>(JSON), Table::deserialize(copied)] {
        let error = result.unwrap_err().to_string();
        assert!(error.contains("cannot lend them; deserialize a `TableBuf`"), "{error}");
    }
}

#[test]
fn a_buffer_that_the_format_gives_away_is_validated_and_not_copied() {
    struct Giving(Vec<u8>);
    impl<'de> Deserializer<'de> for Giving {
        type Error = serde_json::Error;

        fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
            visitor.visit_byte_buf(self.0)
        }
        serde::forward_to_deserialize_any! {
            bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
            unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
        }
    }
    let bytes = TABLE.as_bytes().to_vec();
    let address = bytes.as_ptr();
    let table = TableBuf::deserialize(Giving(bytes)).unwrap();
    assert_eq!((table.as_table(), table.as_bytes().as_ptr()), (TABLE, address));
    let error = TableBuf::deserialize(Giving(vec![128, 1, 2, 64])).unwrap_err().to_string();
    assert!(error.starts_with("entry 0, byte 4: the table ends before"), "{error}");
}

#[test]
fn deserialising_validates() {
    let error = |json| serde_json::from_str::<TableBuf>(json).unwrap_err().to_string();
    assert!(error("[128,1,2,64]").starts_with("entry 0, byte 4: the table ends before"));
    assert!(error("[128,1,2,256]").contains("integer `256`"));
    assert!(error("7").contains("expected the bytes of an exception table"));
    let overlapping = [8, 0x80, 4, 9, 0, 0x82, 4, 9, 0];
    assert!(postcard::from_bytes::<Table>(&overlapping).is_err());
    assert!(postcard::from_bytes::<TableBuf>(&overlapping).is_err());
}

#[test]
fn an_entry_is_a_struct() {
    let entry = TABLE.lookup(38).unwrap();
    let json = r#"{"start":38,"end":40,"target":48,"depth":1,"lasti":true}"#;
    assert_eq!(serde_json::to_string(&entry).unwrap(), json);
    assert_eq!(serde_json::from_str::<Entry>(json).unwrap(), entry);
    assert_eq!(postcard::to_allocvec(&entry).unwrap(), [38, 40, 48, 1, 1]);
}
