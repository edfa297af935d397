//! Recognising a paste that has Python's instructions in it, or the tables of several functions.

use extab_runtime::__private::Notation;

use super::dis_row;
use crate::parse::rust::cursor::Cursor;

const DIS_HEADER: &str = "ExceptionTable:";

/// What to paste instead, if the input is such a listing.
pub fn advice(all: Cursor<'_>) -> Option<String> {
    let has_several = has_several_code_objects(all);
    let first_row = all.positions().find(dis_row::is_next);
    let has_labels = first_row.is_some_and(|row| dis_row::is_labelled(&row));
    // Labelled rows must be replaced anyway, so advice about any text before them would be wasted.
    let is_listing = has_several
        || all.positions().any(|at| at_heading(at) || at_instruction(at))
        || has_labels && !starts_with_rows(all);
    if !is_listing {
        return None;
    }
    if has_labels {
        let nested = "\nThat is the table of `f` alone. This listing holds several code objects; \
                      those nested in `f` are in `f.__code__.co_consts`.";
        return Some(format!("{}{}", dis_row::LABELS, if has_several { nested } else { "" }));
    }
    if !all.positions().any(at_table) {
        return Some(
            "this looks like a listing of Python's code, with no exception table after it; if the \
             function has none, its table is `exception_table! {}`"
                .to_owned(),
        );
    }
    if has_several {
        return Some(format!(
            "this holds several code objects, and each has its own exception table; paste only one \
             table, from its `{}` to its last row",
            header(all).unwrap_or(DIS_HEADER)
        ));
    }
    only_the_table(all)
}

/// The advice for a table that has something before its header.
pub fn only_the_table(all: Cursor<'_>) -> Option<String> {
    let header = header(all.ahead(1))?;
    Some(format!(
        "this looks like a whole listing of Python's code; paste only its exception table, from \
         `{header}` on"
    ))
}

fn header(from: Cursor<'_>) -> Option<&'static str> {
    match from.positions().find_map(|mut at| dis_row::eat_header(&mut at))? {
        Notation::Pycdas => Some("[Exception Table]"),
        _ => Some(DIS_HEADER),
    }
}

/// A code object is listed as a heading, instructions and a table, and any of those may be missing.
fn has_several_code_objects(all: Cursor<'_>) -> bool {
    let after =
        |first: fn(Cursor<'_>) -> bool| all.positions().skip_while(move |&at| !first(at)).skip(1);
    after(at_table).any(at_header)
        || after(|at| at_instruction(at) || at_table(at)).any(at_heading)
        || after(|at| at_resume_0(at) || at_table(at)).any(at_resume_0)
}

fn starts_with_rows(mut cursor: Cursor<'_>) -> bool {
    dis_row::eat_header(&mut cursor);
    dis_row::is_next(&cursor)
}

fn at_heading(cursor: Cursor<'_>) -> bool {
    cursor.at_word("Disassembly") && cursor.ahead(1).at_word("of")
}

/// Every function of Python 3.11 and later has a `RESUME`.
fn at_instruction(cursor: Cursor<'_>) -> bool {
    ["RESUME", "RETURN_VALUE", "RERAISE"].iter().any(|name| cursor.at_word(name))
}

/// A generator has several `RESUME`s, but a code object has only one whose argument is 0.
fn at_resume_0(cursor: Cursor<'_>) -> bool {
    cursor.at_word("RESUME") && cursor.ahead(1).peek().is_some_and(|token| token.to_string() == "0")
}

fn at_table(cursor: Cursor<'_>) -> bool {
    at_header(cursor) || dis_row::is_next(&cursor)
}

fn at_header(mut cursor: Cursor<'_>) -> bool {
    dis_row::eat_header(&mut cursor).is_some()
}
