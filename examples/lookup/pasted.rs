//! Bytes, in the ways that people copy them.

/// Puts together a list that the shell split at its spaces.
pub fn rejoin(arguments: impl Iterator<Item = String>) -> Vec<String> {
    let mut joined: Vec<String> = Vec::new();
    for argument in arguments {
        match joined.last_mut() {
            Some(list) if list.ends_with(',') && !is_repr(list) => list.push_str(&argument),
            _ => joined.push(argument),
        }
    }
    joined
}

pub fn bytes(text: &str) -> Result<Vec<u8>, String> {
    // Without its quotes, a space at the end is a byte.
    if text.starts_with("b\\") {
        return unescape(&text[1..]);
    }
    let text = text.trim();
    if is_repr(text) {
        let inside = text[2..].strip_suffix(&text[1..2]);
        return unescape(inside.ok_or(format!("`{text}` has no closing quote"))?);
    }
    let text = text.trim_matches(['\'', '"']);
    if !(text.contains([',', '[']) || text.starts_with("0x") && text.contains(' ')) {
        let digits: String = text.trim_start_matches("0x").split_whitespace().collect();
        return hex::decode(&digits).map_err(|error| format!("`{digits}` is not hex: {error}"));
    }
    let list = text.trim_start_matches("packed =").trim_start().trim_matches(['[', ']']);
    let byte = |number: &str| {
        let parsed = match number.strip_prefix("0x") {
            Some(digits) => u8::from_str_radix(digits, 16),
            None => number.parse(),
        };
        parsed.map_err(|error| format!("`{number}` is not a byte: {error}"))
    };
    list.split([',', ' ', '\t', '\r', '\n']).filter(|number| !number.is_empty()).map(byte).collect()
}

/// A shell may have taken the quotes. A table's first byte is never printable, so it is escaped.
fn is_repr(text: &str) -> bool {
    ["b'", "b\"", "b\\"].iter().any(|start| text.starts_with(start))
}

/// Undoes what Python's `repr` does to bytes.
fn unescape(text: &str) -> Result<Vec<u8>, String> {
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    loop {
        let at = text.len() - rest.len();
        let bad = || format!("character {at} of `{text}` is not how Python writes a byte");
        let (byte, len) = match *rest {
            [] => return Ok(bytes),
            [b'\\', b'x', high, low, ..] => (hex::decode([high, low]).map_err(|_| bad())?[0], 4),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', quoted @ (b'\\' | b'\'' | b'"'), ..] => (quoted, 2),
            [plain @ b' '..=b'~', ..] if plain != b'\\' => (plain, 1),
            _ => return Err(bad()),
        };
        bytes.push(byte);
        rest = &rest[len..];
    }
}

#[cfg(test)]
mod tests {
    use super::{bytes, rejoin};

    #[test]
    fn every_way_gives_the_same_bytes() {
        for text in [
            "82040700",
            "'82040700'",
            "0x82040700",
            " 82 04 07 00\n",
            r"b'\x82\x04\x07\x00'",
            r#"b"\x82\x04\x07\x00""#,
            r"b\x82\x04\x07\x00",
            "[130, 4, 7, 0]",
            "packed = [130, 4,\r\n 7, 0]",
            "0x82, 0x04, 0x07, 0x00,",
            "0x82 0x04 0x07 0x00",
        ] {
            assert_eq!(bytes(text), Ok(vec![130, 4, 7, 0]), "{text}");
        }
        assert_eq!([bytes("b''"), bytes("[]")], [Ok(vec![]), Ok(vec![])]);
    }

    #[test]
    fn every_byte_as_python_prints_it() {
        let all: Vec<u8> = (0..=255).collect();
        assert_eq!(bytes(&format!("b'{}'", all.escape_ascii())), Ok(all));
        assert_eq!(bytes(r#"b"\x82', ""#), Ok(vec![0x82, b'\'', b',', b' ']));
    }

    #[test]
    fn a_list_without_quotes_is_one_argument() {
        let rejoined = |line: &str| rejoin(line.split(' ').map(String::from));
        assert_eq!(rejoined("[130, 4, 7, 0] 3"), ["[130,4,7,0]", "3"]);
        assert_eq!(rejoined(r"b\x82\x04\x07, 3"), [r"b\x82\x04\x07,", "3"]);
    }

    #[test]
    fn names_what_is_wrong() {
        let error = |text| bytes(text).unwrap_err();
        assert_eq!(error("82zz"), "`82zz` is not hex: Invalid character 'z' at position 2");
        assert!(error("[130, 256]").starts_with("`256` is not a byte"));
        assert_eq!(error(r"b'\x82"), r"`b'\x82` has no closing quote");
        assert_eq!(
            error(r"b'\x82\x0'"),
            r"character 4 of `\x82\x0` is not how Python writes a byte"
        );
    }
}
