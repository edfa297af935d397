//! The list of rows: what comes between them, and how to go on after a bad one.

use extab_runtime::__private::Notation;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::cursor::{Cursor, contents};
use super::{PACKED_ALONE, Parsed, dis_row, expression, range_row};
use crate::ast::{Mistake, Row};

pub fn parse(cursor: &mut Cursor<'_>, has_header: bool, mistakes: &mut Vec<Mistake>) -> Vec<Row> {
    let mut list =
        List { rows: Vec::new(), mistakes, is_dis: has_header.then_some(true), saw_labels: false };
    while cursor.peek().is_some() {
        let before = *cursor;
        if let Err(mistake) = list.row(cursor) {
            list.note(mistake);
            skip_row(cursor, before);
        }
    }
    list.rows
}

struct List<'a> {
    rows: Vec<Row>,
    mistakes: &'a mut Vec<Mistake>,
    /// The header or the first good row decides the form of the table.
    is_dis: Option<bool>,
    saw_labels: bool,
}

impl List<'_> {
    fn note(&mut self, mistake: Mistake) {
        self.mistakes.push(Mistake { rows_before: self.rows.len(), ..mistake });
    }

    fn row(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let Some(cfgs) = self.attributes(cursor) else { return Ok(()) };
        let first = *cursor;
        if cursor.at_packed() {
            return Err(cursor.ahead(1).previous().mistake(PACKED_ALONE));
        }
        let looks_like_dis = dis_row::is_next(cursor);
        if looks_like_dis && dis_row::is_labelled(cursor) {
            skip_row(cursor, first);
            // One message serves the whole paste.
            if !std::mem::replace(&mut self.saw_labels, true) {
                self.note(first.ahead(1).previous().to(cursor.previous()).mistake(dis_row::LABELS));
            }
            return Ok(());
        }
        let is_dis = looks_like_dis || (self.is_dis == Some(true) && !at_range_row(*cursor));
        let row =
            if is_dis { dis_row::parse(cursor, cfgs) } else { range_row::parse(cursor, cfgs) }?;

        if *self.is_dis.get_or_insert(is_dis) != is_dis {
            self.note(mixed_forms(&row));
            cursor.eat(",");
            return Ok(());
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
            self.note(cursor.previous().mistake("rows end with `,`, not `;`"));
        } else if cursor.at("#") || at_range_row(*cursor) || dis_row::is_next(cursor) {
            self.note(cursor.previous().mistake("expected `,` after this row"));
        } else if lasti {
            return Err(cursor.expected("`,` after `lasti`, which comes last in a row"));
        } else {
            return Err(cursor.expected(
                "`,` to end the row, whose form is `start..end => target [depth] lasti`",
            ));
        }
        Ok(())
    }

    fn end_dis_row(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        if cursor.eat(",") {
            let message = "`dis` rows have no commas; paste them as Python prints them";
            self.note(cursor.previous().mistake(message));
        } else if matches!(cursor.peek(), Some(TokenTree::Ident(_)))
            && !(dis_row::is_next(cursor) || at_range_row(*cursor) || cursor.at_packed())
        {
            return Err(cursor.expected("`lasti` or the next row"));
        }
        Ok(())
    }

    /// The row's `#[cfg]` attributes, or `None` if no row follows the attributes.
    fn attributes(&mut self, cursor: &mut Cursor<'_>) -> Option<TokenStream> {
        let mut cfgs = TokenStream::new();
        while cursor.at("#") {
            let start = *cursor;
            cursor.advance(1);
            let hash = cursor.previous();
            let is_option = cursor.eat("!");
            let tokens = cursor.eat_group(Delimiter::Bracket).map(contents).unwrap_or_default();
            let name = Cursor::new(&tokens);
            let is_last = cursor.peek().is_none();
            let complaint = if is_option {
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
            match complaint {
                Some(message) => self.note(place.mistake(message)),
                None => cfgs.extend(cursor.since(start).iter().cloned()),
            }
            if cursor.at_packed() && self.rows.is_empty() {
                cursor.advance(cursor.rest().len());
            }
            cursor.peek()?;
        }
        Some(cfgs)
    }
}

fn at_range_row(mut cursor: Cursor<'_>) -> bool {
    !expression::take(&mut cursor).is_empty() && cursor.at("..")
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

fn mixed_forms(row: &Row) -> Mistake {
    let mut message = String::from(
        "`dis` rows and range rows cannot be mixed: `dis` counts bytes and includes the end, \
         while ranges are stored as written",
    );
    if let (Notation::Dis, Some(entry)) =
        (row.notation, row.to_literal(0).and_then(|row| row.as_range_row()))
    {
        message += &format!("; as a range row this is `{entry},`");
    } else if row.notation != Notation::Dis {
        message += "; write every row in one form";
    }
    row.place.mistake(message)
}
