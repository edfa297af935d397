//! Tables of plain numbers, which the macro checks and packs itself.

use extab_runtime::__private::{self as runtime, Workspace};
use extab_runtime::Scratch;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Bytes;
use crate::ast::{Mistake, Options, Row, Value};

/// `None` if anything depends on a constant or on `#[cfg]`.
pub(super) fn pack(rows: &[Row], options: &Options, mistakes: &mut Vec<Mistake>) -> Option<Bytes> {
    let limit = |option: &Option<Value>| {
        option.as_ref().map_or(Some(None), |value| value.literal().map(Some))
    };
    let known_options = runtime::Options {
        code_len: limit(&options.code_len)?,
        stack_size: limit(&options.stack_size)?,
        overlap: options.overlap.map(|(overlap, _)| overlap),
    };
    let known_rows = (rows.iter().enumerate())
        .map(|(id, row)| row.to_literal(id).filter(|_| row.cfgs.is_empty()))
        .collect::<Option<Vec<_>>>()?;

    mistakes.extend(options.limits().into_iter().filter_map(|(name, limit)| {
        let message = runtime::check_limit(name, limit?.literal()?)?;
        Some(limit?.place.mistake(message.as_str()))
    }));

    let mut problems = vec![None; rows.len()];
    let mut packed = vec![0; runtime::packed_capacity(rows.len())];
    let space = Workspace {
        entries: &mut vec![Workspace::BLANK; rows.len()],
        scratch: &mut vec![Scratch::new(); rows.len()],
        problems: &mut problems,
        packed: &mut packed,
    };
    let len = runtime::check_rows(&known_rows, &known_options, space);
    for (rows_before, (row, problem)) in rows.iter().zip(&problems).enumerate() {
        if let Some(problem) = problem {
            let mistake = row.place_of(problem.part()).mistake(problem.message().as_str());
            mistakes.push(Mistake { rows_before, ..mistake });
        }
    }

    let string = Literal::byte_string(&packed[..len]);
    Some(Bytes { preamble: TokenStream::new(), len: quote!(#len), array: quote!(*#string) })
}
