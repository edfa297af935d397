//! The list of rows: what comes between them, and recovery from a syntax error.

use extab_runtime::__private::{Notation, valid_entry};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::{dis_row, range_row};
use crate::ast::Diagnostic;
use crate::ast::table::Row;
use crate::parse::rust::cursor::{Cursor, Parsed, contents};
use crate::parse::rust::expression;
use crate::parse::rust::scan::{self, Context};
use crate::parse::stray;

pub const CLAUSES_ONLY: &str = "the rows of `catch_table!` are written `start..end => target for kind`; \
    Python's tables have no kinds, so they go in `exception_table!`";

pub const PACKED_ALONE: &str =
    "`packed = ...` is the whole table; write either it or rows, not both";

/// `header` is the notation that a header before the rows implies. Stray text is an `Err`, since
/// nothing after it can be read.
pub fn parse(
    cursor: &mut Cursor<'_>,
    header: Option<Notation>,
    has_clauses: bool,
) -> Parsed<(Vec<Row>, Vec<Diagnostic>)> {
    let mut list = List {
        rows: Vec::new(),
        diagnostics: Vec::new(),
        has_clauses,
        is_dis: header.map(|_| true),
        dis_notation: header.unwrap_or(Notation::Dis),
        saw_labels: false,
    };
    if has_clauses && (header.is_some() || dis_row::is_next(cursor) || cursor.at_packed()) {
        return Err(cursor.ahead(1).previous().diagnostic(CLAUSES_ONLY));
    }
    while cursor.peek().is_some() {
        refuse_stray_text(*cursor)?;
        let before = *cursor;
        if let Err(diagnostic) = list.row(cursor) {
            skip_row(cursor, before);
            list.note(expression::with_recovery_hints(diagnostic, cursor.since(before)));
        }
    }
    Ok((list.rows, list.diagnostics))
}

/// `cursor` is where a row should start.
fn refuse_stray_text(cursor: Cursor<'_>) -> Parsed<()> {
    let Some(TokenTree::Punct(punct)) = cursor.peek() else { return Ok(()) };
    let diagnostic = match punct.as_char() {
        '#' => stray::comment(cursor),
        '>' => stray::prompt(cursor).or_else(|| Some(stray::line_mark(cursor, '>'))),
        // An expression may start with some of these, but a `dis` row has no expressions.
        mark @ ('*' | '+' | '|') => {
            dis_row::is_next(&cursor.ahead(1)).then(|| stray::line_mark(cursor, mark))
        }
        _ => None,
    };
    diagnostic.map_or(Ok(()), Err)
}

struct List {
    rows: Vec<Row>,
    diagnostics: Vec<Diagnostic>,
    has_clauses: bool,
    /// The header or the first good row decides the form of the table.
    is_dis: Option<bool>,
    dis_notation: Notation,
    saw_labels: bool,
}

impl List {
    fn note(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(Diagnostic { rows_before: self.rows.len(), ..diagnostic });
    }

    fn row(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let cfgs = cursor.at("#").then(|| self.attributes(cursor)).filter(|cfgs| !cfgs.is_empty());
        let first = *cursor;
        if cursor.peek().is_none() {
            return Ok(());
        } else if self.has_clauses {
            let row = range_row::parse(cursor, cfgs)?;
            let catches = Some(range_row::catches(cursor)?);
            self.rows.push(Row { catches, ..row });
            return self.end_range_row(cursor, false);
        } else if cursor.at_packed() {
            return Err(cursor.ahead(1).previous().diagnostic(PACKED_ALONE));
        }
        let looks_like_dis = dis_row::is_next(cursor);
        if looks_like_dis && dis_row::is_labelled(cursor) {
            skip_row(cursor, first);
            // One message serves the whole paste.
            if !std::mem::replace(&mut self.saw_labels, true) {
                self.note(
                    first.ahead(1).previous().to(cursor.previous()).diagnostic(dis_row::LABELS),
                );
            }
            return Ok(());
        }
        let is_dis = looks_like_dis || (self.is_dis == Some(true) && !at_range_row(*cursor));
        let row = if is_dis {
            dis_row::parse(cursor, cfgs, self.dis_notation)?
        } else {
            range_row::parse(cursor, cfgs)?
        };

        if *self.is_dis.get_or_insert(is_dis) != is_dis {
            self.note(mixed_forms(&row));
            cursor.eat(",");
            return Ok(());
        }
        if cursor.at_word("for") {
            return Err(cursor.ahead(1).previous().diagnostic(
                "a `Table` has one handler for an offset, whatever is raised; for rows that say \
                 what they catch, use `catch_table!`",
            ));
        }
        let lasti = row.lasti;
        self.rows.push(row);
        if is_dis { self.end_dis_row(cursor) } else { self.end_range_row(cursor, lasti) }
    }

    fn end_range_row(&mut self, cursor: &mut Cursor<'_>, lasti: bool) -> Parsed<()> {
        if cursor.eat(",") || cursor.peek().is_none() {
            return Ok(());
        }
        if cursor.eat(";") {
            self.note(cursor.previous().diagnostic("rows end with `,`, not `;`"));
        } else if cursor.at("#") || at_range_row(*cursor) || dis_row::is_next(cursor) {
            self.note(cursor.previous().diagnostic("expected `,` after this row"));
        } else if lasti {
            return Err(cursor.expected("`,` after `lasti`, which comes last in a row"));
        } else {
            let kind = if self.has_clauses { " for kind" } else { "" };
            return Err(cursor.expected(&format!(
                "`,` to end the row, whose form is `start..end => target [depth] lasti{kind}`"
            )));
        }
        Ok(())
    }

    fn end_dis_row(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        if cursor.eat(",") {
            let message = "`dis` rows have no commas; paste them as Python prints them";
            self.note(cursor.previous().diagnostic(message));
        } else if matches!(cursor.peek(), Some(TokenTree::Ident(_)))
            && !(dis_row::is_next(cursor) || at_range_row(*cursor) || cursor.at_packed())
        {
            return Err(cursor.expected("`lasti` or the next row"));
        }
        Ok(())
    }

    /// The row's `#[cfg]` attributes.
    fn attributes(&mut self, cursor: &mut Cursor<'_>) -> TokenStream {
        let mut cfgs = TokenStream::new();
        while cursor.at("#") {
            let start = *cursor;
            cursor.advance(1);
            let hash = cursor.previous();
            let is_option = cursor.eat("!");
            let tokens = cursor.eat_group(Delimiter::Bracket).map(contents).unwrap_or_default();
            let name = Cursor::new(&tokens);
            let is_last = cursor.peek().is_none();
            let message = if is_option {
                Some("options go before the rows; move this to the top")
            } else if name.at_word("doc") {
                Some("a row cannot have a doc comment; use `//`")
            } else if !name.at_word("cfg") {
                Some("`#[cfg(...)]` is the only attribute of a row; options are written `#![...]`")
            } else if cursor.at_packed() {
                Some(
                    "`#[cfg]` works on rows; to choose between packed tables, put it on the `static`",
                )
            } else {
                is_last.then_some("expected a row after this attribute")
            };
            let place = hash.to(cursor.previous());
            match message {
                Some(message) => self.note(place.diagnostic(message)),
                None => cfgs.extend(cursor.since(start).iter().cloned()),
            }
            if cursor.at_packed() && self.rows.is_empty() {
                cursor.advance(cursor.rest().len());
            }
        }
        cfgs
    }
}

pub fn at_range_row(mut cursor: Cursor<'_>) -> bool {
    !scan::expression(&mut cursor, Context::Number).is_empty() && cursor.at("..")
}

/// Moves to where the row after the one at `start` seems to begin.
fn skip_row(cursor: &mut Cursor<'_>, start: Cursor<'_>) {
    let ends_without_comma = dis_row::is_next(&start);
    while cursor.peek().is_some() && !cursor.eat(",") {
        if !cursor.since(start).is_empty() && dis_row::is_next(cursor) {
            return;
        }
        if ends_without_comma && cursor.eat_group(Delimiter::Bracket).is_some() {
            cursor.eat_word("lasti");
            cursor.eat(",");
            return;
        }
        cursor.advance(1);
    }
}

fn mixed_forms(row: &Row) -> Diagnostic {
    let mut message = String::from(
        "`dis` rows and range rows cannot be mixed: `dis` counts bytes and includes the end, \
         while ranges are stored as written",
    );
    if let (Notation::Dis, Some(entry)) =
        (row.notation, row.numbers(0).and_then(|numbers| valid_entry(&numbers, row.form())))
    {
        message += &format!("; as a range row this is `{entry},`");
    } else if row.notation != Notation::Dis {
        message += "; write every row in one form";
    }
    row.place.diagnostic(message)
}
