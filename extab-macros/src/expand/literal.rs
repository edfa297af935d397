//! Rows of plain numbers, which the macro checks and packs itself.

use std::collections::BTreeSet;

use extab_runtime::__private::{self as runtime, Kind, NO_LIMIT, Numbers, RowErrors, Workspace};
use extab_runtime::{Entry, Scratch};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::array::Array;
use super::constant::runtime_options;
use super::tokens::report;
use crate::ast::table::Row;
use crate::ast::{Diagnostic, Options, Value};

/// How many rows are marked for exceeding a constant limit, for each of end, target and depth. A
/// mark costs as much compile time as several rows.
const MOST_MARKED: usize = 50;

/// `None` if the rows need const evaluation.
pub(super) fn rows(
    rows: &[Row],
    kind: Kind,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Array> {
    if options.verify.is_some() {
        return None;
    }
    let numbers = (rows.iter().enumerate())
        .map(|(id, row)| if row.cfgs.is_none() { row.numbers(id) } else { None })
        .collect::<Option<Vec<_>>>()?;
    // A limit is `None` if it is a constant, whose value the macro cannot see.
    let [code_len, stack_size] =
        options.limits().map(|(_, limit)| limit.map_or(Some(NO_LIMIT), Value::literal));
    let known = runtime::Options {
        code_len: code_len.unwrap_or(NO_LIMIT),
        stack_size: stack_size.unwrap_or(NO_LIMIT),
        kind,
    };
    let mut space = Workspace {
        entries: &mut vec![runtime::NO_ROW; rows.len()],
        scratch: &mut vec![Scratch::new(); rows.len()],
        errors: RowErrors {
            forms: &rows.iter().map(Row::form).collect::<Vec<_>>(),
            by_id: &mut vec![None; rows.len()],
            any: false,
        },
        packed: &mut vec![0; runtime::packed_capacity(rows.len())],
    };
    let len = space.check_rows(&[&numbers], &known);

    let has_constant_limit = code_len.is_none() || stack_size.is_none();
    if has_constant_limit && space.errors.any {
        // A row reports one error, and which that is may depend on the limit.
        return None;
    }
    let preamble = if has_constant_limit {
        // Only const evaluation knows the limit, so it checks the rows that could exceed it.
        let suspects = suspects(space.entries, code_len, stack_size);
        bounds_reports(suspects.iter().map(|&id| (&rows[id], numbers[id])), kind, options)
    } else {
        diagnostics.extend(diagnostics_in(rows, options, &space));
        TokenStream::new()
    };

    Some(if let Kind::Clauses = kind {
        let entries = space.entries.iter().map(|Entry { start, end, target, depth, lasti }| {
            quote!(__extab::Entry { start: #start, end: #end, target: #target, depth: #depth, lasti: #lasti })
        });
        let len = rows.len();
        Array { preamble, len: quote!(#len), value: quote!([#(#entries),*]) }
    } else {
        let string = Literal::byte_string(&space.packed[..len]);
        Array { preamble, len: quote!(#len), value: quote!(*#string) }
    })
}

fn diagnostics_in(rows: &[Row], options: &Options, space: &Workspace<'_>) -> Vec<Diagnostic> {
    let in_limits = options.limits().into_iter().filter_map(|(name, limit)| {
        let message = runtime::check_limit(name, limit?.literal()?)?;
        Some(limit?.place.diagnostic(message.as_str()))
    });
    let errors = if space.errors.any { &*space.errors.by_id } else { &[] };
    let in_rows = errors.iter().enumerate().filter_map(|(id, error)| {
        let error = error.as_ref()?;
        let diagnostic = rows[id].place_of(error.field()).diagnostic(error.message().as_str());
        Some(Diagnostic { rows_before: id, ..diagnostic })
    });
    in_limits.chain(in_rows).collect()
}

/// The ids of the rows to check against each limit that is `None`.
fn suspects(
    entries: &[Entry],
    code_len: Option<i128>,
    stack_size: Option<i128>,
) -> BTreeSet<usize> {
    let mut suspects = BTreeSet::new();
    if code_len.is_none() {
        suspects.extend(furthest(entries, |entry| entry.end.into()));
        suspects.extend(furthest(entries, |entry| entry.target.into()));
    }
    if stack_size.is_none() {
        let depth_with_lasti = |entry: &Entry| u64::from(entry.depth) + u64::from(entry.lasti);
        suspects.extend(furthest(entries, depth_with_lasti));
    }
    suspects
}

/// The ids of the rows that reach furthest. If any row exceeds a limit, one of these does.
fn furthest(entries: &[Entry], reach: fn(&Entry) -> u64) -> Vec<usize> {
    let mut best: Vec<(u64, usize)> = Vec::new();
    let mut least = 0;
    // Later rows tend to reach further, so from the end nearly all are skipped at once.
    for id in (0..entries.len()).rev() {
        let reach = reach(&entries[id]);
        if best.len() < MOST_MARKED || reach > least {
            best.insert(best.partition_point(|&(other, _)| other >= reach), (reach, id));
            best.truncate(MOST_MARKED);
            least = best[best.len() - 1].0;
        }
    }
    best.into_iter().map(|(_, id)| id).collect()
}

fn bounds_reports<'a>(
    suspects: impl Iterator<Item = (&'a Row, Numbers)>,
    kind: Kind,
    options: &Options,
) -> TokenStream {
    let (limits, options) = runtime_options(options, kind);
    let reports = suspects.map(|(row, numbers)| {
        let form = row.form();
        report(&quote!(bounds), quote!([#(#numbers),*], #form, __EXTAB_OPTIONS), row.place)
    });
    quote!(#limits const __EXTAB_OPTIONS: __extab::Options = #options; let _: (#(#reports,)*);)
}
