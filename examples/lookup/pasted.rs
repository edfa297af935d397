//! Bytes, in the ways that people copy them.

const NOT_ROWS: &str = "these look like rows, but this takes a table's packed bytes; for a Python \
    function `f`, give it the output of `print(f.__code__.co_exceptiontable.hex())`";

/// Puts together a list that the shell split at its spaces.
pub fn rejoin(arguments: impl Iterator<Item = String>) -> Vec<String> {
    // An argument that has a space was quoted, so the shell did not split it.
    let is_unfinished = |list: &str| {
        list.ends_with(',') && !list.contains(char::is_whitespace) && !list.contains(']')
    };
    let mut joined: Vec<String> = Vec::new();
    for argument in arguments {
        match joined.last_mut() {
            Some(list) if is_unfinished(list) && !is_repr(list) => list.push_str(&argument),
            _ => joined.push(argument),
        }
    }
    joined
}

pub fn bytes(text: &str) -> Result<Vec<u8>, String> {
    let text = plain(text);
    let text = text.trim_start();
    // Without its quotes, a space at the end is a byte.
    if text.starts_with("b\\") {
        return unescape(text[1..].trim_end_matches(['\r', '\n']));
    }
    let text = without_rust_syntax(text);
    if is_repr(text) {
        let inside = text[2..].strip_suffix(&text[1..2]);
        return unescape(inside.ok_or(format!("`{text}` has no closing quote"))?);
    }
    if ["->", "=>", "ExceptionTable"].iter().any(|mark| text.contains(mark)) {
        return Err(NOT_ROWS.into());
    }
    let text = text.trim_matches(['\'', '"', '`']).replace("0X", "0x");
    let text = without_rust_syntax(text.trim());
    if is_list(text) {
        let numbers = text.trim_matches(['[', ']']).split(|c: char| c == ',' || c.is_whitespace());
        return numbers.filter(|number| !number.is_empty()).map(byte).collect();
    }
    let digits: String = text.trim_start_matches("0x").split_whitespace().collect();
    hex::decode(&digits).map_err(|error| format!("`{digits}` is not hex: {error}"))
}

/// Undoes what editors and web pages do to text. No way of writing bytes has these characters.
pub fn plain(text: &str) -> String {
    let plain_char = |c: char| match c {
        '\u{feff}' | '\u{200b}' => None, // a byte-order mark, and a space of no width
        '‘' | '’' => Some('\''),
        '“' | '”' => Some('"'),
        _ if c.is_whitespace() && !c.is_ascii() => Some(' '),
        _ => Some(c),
    };
    text.chars().filter_map(plain_char).collect()
}

/// The bytes alone, out of a line such as `packed = &[130, 4, 7, 0],`.
fn without_rust_syntax(text: &str) -> &str {
    let value = text.strip_prefix("packed").and_then(|rest| rest.trim_start().strip_prefix('='));
    value.unwrap_or(text).trim().trim_start_matches('&').trim_end_matches([',', ';']).trim_end()
}

/// Whether each byte is a number of its own. A table's first byte is at least 128, so bare hex never
/// starts with a word that is such a byte in decimal.
fn is_list(text: &str) -> bool {
    let mut words = text.split_whitespace();
    let starts_with_a_byte = words.next().is_some_and(|first| matches!(byte(first), Ok(128..)));
    text.contains([',', '[']) || starts_with_a_byte || words.any(|word| word.starts_with("0x"))
}

fn byte(number: &str) -> Result<u8, String> {
    let parsed = match number.strip_prefix("0x") {
        Some(digits) => u8::from_str_radix(digits, 16),
        None => number.parse(),
    };
    parsed.map_err(|error| format!("`{number}` is not a byte: {error}"))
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
    use super::{NOT_ROWS, bytes, rejoin};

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
            "0x82\t0x04\t0x07\t0x00",
            "0x82\r\n0x04\r\n0x07\r\n0x00\r\n",
            "82\t04\n07\t00",
            "130 4 7 0",
            "0X82, 0X04, 0X07, 0X00",
            "```\npacked = [130, 4, 7, 0]\n```",
            "packed = [130, 4, 7, 0],",
            "packed=&[130, 4, 7, 0];\n",
            "'packed = [130, 4, 7, 0],'",
            r#"packed = b"\x82\x04\x07\x00","#,
            "\u{feff}82040700",
            "\u{feff}b\\x82\\x04\\x07\\x00\r\n",
            "packed\u{a0}=\u{a0}[130,\u{a0}4,\u{202f}7, 0]\u{200b}",
            "“82040700”",
            r"b‘\x82\x04\x07\x00’",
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
        assert_eq!(bytes("b“\\x82’,\u{a0}”"), Ok(vec![0x82, b'\'', b',', b' ']));
        assert_eq!(bytes(r"b'\x82->;'"), Ok(b"\x82->;".to_vec()));
        assert_eq!(bytes(r"b\x82=>, "), Ok(b"\x82=>, ".to_vec()));
    }

    #[test]
    fn a_list_without_quotes_is_one_argument() {
        let rejoined = |line: &str| rejoin(line.split(' ').map(String::from));
        assert_eq!(rejoined("[130, 4, 7, 0] 3"), ["[130,4,7,0]", "3"]);
        assert_eq!(rejoined(r"b\x82\x04\x07, 3"), [r"b\x82\x04\x07,", "3"]);
    }

    #[test]
    fn an_offset_is_not_joined_to_a_finished_list() {
        for list in ["packed = [130, 4, 7, 0],", "[130,4,7,0],", "0x82, 0x04, 0x07, 0x00,"] {
            assert_eq!(rejoin([list, "3"].map(String::from).into_iter()), [list, "3"]);
        }
    }

    #[test]
    fn rows_are_told_what_to_give_instead() {
        for rows in ["4 to 10 -> 14 [0]", "L1 to L2 -> L3 [0]", "ExceptionTable:", "2..6 => 7,"] {
            assert_eq!(bytes(rows), Err(NOT_ROWS.into()), "{rows}");
        }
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
