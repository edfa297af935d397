//! Explains an exception table.
//!
//! `cargo run --example lookup` shows a small one. `cargo run --example lookup -- BYTES [OFFSET]`
//! shows the one that Python prints for `f.__code__.co_exceptiontable`.

mod pasted;

use std::process::ExitCode;

use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    4..32 => 38 [0],
    38..40 => 48 [1] lasti,
};

const USAGE: &str = r#"usage: lookup [BYTES [OFFSET]]
  BYTES   a packed table: "b'\x82\x04\x07\x00'", "[130, 4, 7, 0]", "0x82, 0x04, 0x07, 0x00" or 82040700
  OFFSET  in the table's unit: for CPython, half the offset that `dis` shows"#;

fn main() -> ExitCode {
    let arguments = std::env::args_os().skip(1).map(|a| a.to_string_lossy().into_owned());
    let outcome = match &pasted::rejoin(arguments)[..] {
        [] => Ok(explain(HANDLERS, &[3, 4, 22, 32, 39])),
        [flag] if flag == "--help" || flag == "-h" => Ok(format!("{USAGE}\n")),
        [bytes] => explain_pasted(bytes, None),
        [bytes, offset] => explain_pasted(bytes, Some(offset)),
        _ => Err("too many arguments; put quotes around bytes that have spaces".into()),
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

fn explain_pasted(text: &str, offset: Option<&str>) -> Result<String, String> {
    let bytes = pasted::bytes(text)?;
    let table = Table::from_bytes(&bytes).map_err(|error| error.to_string())?;
    let parse = |text: &str| {
        let number = pasted::plain(text).trim().parse();
        number.map_err(|error| format!("`{text}` is not an offset: {error}"))
    };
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
    use super::explain_pasted;

    #[test]
    fn explains_bytes() {
        for hex in ["820f1300", r"b'\x82\x0f\x13\x00'"] {
            let text = explain_pasted(hex, Some("16")).unwrap();
            assert!(text.contains("  4 to 32 -> 38 [0]\n"), "{text}");
            assert!(text.ends_with("16 is handled by 2..17 => 19 [0]\n"), "{text}");
        }
        assert!(explain_pasted("820f1300", Some("17")).unwrap().ends_with("17 has no handler\n"));
        assert_eq!(
            explain_pasted("820f1300", Some("\u{a0}17\r")),
            explain_pasted("820f1300", Some("17"))
        );
    }

    #[test]
    fn names_what_is_wrong() {
        let error = |hex, offset| explain_pasted(hex, offset).unwrap_err();
        assert!(error("820f13", None).starts_with("entry 0, byte 3: the table ends"));
        assert!(error("820f1300", Some("-1")).starts_with("`-1` is not an offset"));
    }
}
