//! Explains an exception table.
//!
//! `cargo run --example lookup` shows a small one. `cargo run --example lookup -- HEX [OFFSET]`
//! shows the one from Python's `f.__code__.co_exceptiontable.hex()`.

use std::process::ExitCode;

use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    4..32 => 38 [0],
    38..40 => 48 [1] lasti,
};

const USAGE: &str = "usage: lookup [HEX [OFFSET]]
  HEX     a packed table, as `f.__code__.co_exceptiontable.hex()` prints it
  OFFSET  in the table's unit: for CPython, half the offset that `dis` shows";

fn main() -> ExitCode {
    let arguments: Vec<String> =
        std::env::args_os().skip(1).map(|a| a.to_string_lossy().into_owned()).collect();
    let outcome = match &arguments[..] {
        [] => Ok(explain(HANDLERS, &[3, 4, 22, 32, 39])),
        [flag] if flag == "--help" || flag == "-h" => Ok(format!("{USAGE}\n")),
        [hex] => explain_hex(hex, None),
        [hex, offset] => explain_hex(hex, Some(offset)),
        _ => Err("too many arguments; put quotes around hex that has spaces".into()),
    };
    match outcome {
        Ok(text) => {
            print!("{text}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}\n{USAGE}");
            ExitCode::FAILURE
        }
    }
}

fn explain_hex(text: &str, offset: Option<&str>) -> Result<String, String> {
    let digits: String = text.trim().trim_matches(['\'', '"']).split_whitespace().collect();
    let bytes = hex::decode(&digits).map_err(|error| format!("`{digits}` is not hex: {error}"))?;
    let table = Table::from_bytes(&bytes).map_err(|error| error.to_string())?;
    let parse =
        |text: &str| text.parse().map_err(|error| format!("`{text}` is not an offset: {error}"));
    Ok(explain(table, offset.map(parse).transpose()?.as_slice()))
}

fn explain(table: Table, offsets: &[u32]) -> String {
    let bytes = table.as_bytes();
    let mut text = if bytes.is_empty() {
        "The table is empty: it has no handlers.\n".to_owned()
    } else {
        let hex: Vec<String> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        format!(
            "Rows, as stored (the end is exclusive):\n{table}\n\
             Packed, in {} bytes:\n{}\n\n\
             As Python's `dis` shows it (offsets doubled, the end inclusive):\n{}",
            bytes.len(),
            hex.join(" "),
            table.dis(),
        )
    };
    if !offsets.is_empty() {
        text += "\nLookups:\n";
    }
    for &offset in offsets {
        text += &match table.lookup(offset) {
            Some(entry) => format!("{offset} is handled by {entry}\n"),
            None => format!("{offset} has no handler\n"),
        };
    }
    text
}

#[cfg(test)]
mod tests {
    use super::explain_hex;

    #[test]
    fn explains_hex_however_it_is_pasted() {
        for hex in ["820f1300", "'820f1300'", " 82 0F 13 00\n"] {
            let text = explain_hex(hex, Some("16")).unwrap();
            assert!(text.contains("  4 to 32 -> 38 [0]\n"), "{text}");
            assert!(text.ends_with("16 is handled by 2..17 => 19 [0]\n"), "{text}");
        }
        assert!(explain_hex("820f1300", Some("17")).unwrap().ends_with("17 has no handler\n"));
    }

    #[test]
    fn names_what_is_wrong() {
        let error = |hex, offset| explain_hex(hex, offset).unwrap_err();
        assert_eq!(error("82zz", None), "`82zz` is not hex: Invalid character 'z' at position 2");
        assert!(error("820f13", None).starts_with("entry 0, byte 3: the table ends"));
        assert!(error("820f1300", Some("-1")).starts_with("`-1` is not an offset"));
    }
}
