//! Wherever a macro reads an expression, it takes the same tokens as syn does.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use syn::Expr;

use crate::ast::table::{Body, Row, Table};
use crate::ast::{Diagnostic, Macro, Value, ValueKind};
use crate::parse;

/// Every form of expression, with `$` for each operand that is in no brackets.
const FORMS: &str = r#"
    x ¦ a::b ¦ ::a::<A, B>::c ¦ <A>::b ¦ <A<B, C> as D<E = F>>::g ¦ <<A as B>::C as D>::e ¦ _ ¦ r#if ¦
    f::<fn(u8) -> u8, { 1 }, -1, 'a> ¦ raw ¦ union ¦ 7 ¦ 1.5 ¦ 'c' ¦ b"s" ¦ true ¦
    [x, y] ¦ [x; 2] ¦ () ¦ (x) ¦ (x, y) ¦ S { a, ..b } ¦ S::<A, B> {} ¦ m!(a, b) ¦ m![] ¦ a::m! {} ¦
    $(a, b) ¦ $[0] ¦ $.a ¦ $.0 ¦ $.0.1 ¦ $.f::<A, B>(c) ¦ $.await ¦ $? ¦
    -$ ¦ !$ ¦ *$ ¦ &$ ¦ &&$ ¦ &mut $ ¦ &raw const $ ¦ &raw mut $ ¦ &#[a] $ ¦
    $ + $ ¦ $ - $ ¦ $ * $ ¦ $ / $ ¦ $ % $ ¦ $ ^ $ ¦ $ & $ ¦ $ | $ ¦ $ << $ ¦ $ >> $ ¦ $ && $ ¦ $ || $ ¦
    $ == $ ¦ $ != $ ¦ $ < $ ¦ $ <= $ ¦ $ > $ ¦ $ >= $ ¦
    $ = $ ¦ $ += $ ¦ $ -= $ ¦ $ *= $ ¦ $ /= $ ¦ $ %= $ ¦ $ ^= $ ¦ $ &= $ ¦ $ |= $ ¦ $ <<= $ ¦ $ >>= $ ¦
    .. ¦ $.. ¦ ..$ ¦ ..=$ ¦ $..$ ¦ $..=$ ¦
    $ as u8 ¦ $ as _ ¦ $ as ! ¦ $ as A<B, C> ¦ $ as <A as B>::C ¦ $ as *const [u8] ¦ $ as (A, B) ¦
    $ as m!() ¦ $ as &'a mut dyn A ¦ $ as &(dyn A + 'a) ¦ $ as &dyn for<'a> Fn(&'a u8) -> u8 ¦
    $ as fn(A, B) ¦ $ as fn() -> ! ¦ $ as for<'a> unsafe extern "C" fn(&'a u8, ...) -> u8 ¦
    $ as impl A ¦ $ as (impl A,) ¦
    || $ ¦ |a, b| $ ¦ |#[a] (A | B): T<C, D>, _| $ ¦ || -> A<B, C> { x } ¦ || -> ! { x } ¦
    || -> impl Fn(u8) -> u8 { x } ¦ || -> impl 'a + ?Sized + A { x } ¦ move || $ ¦ async |a, b| $ ¦
    async move || $ ¦ const || $ ¦ for<'a, 'b> |a: &'a u8| $ ¦ for<'a> move || $ ¦
    { x } ¦ const { x } ¦ unsafe { x } ¦ async { x } ¦ async move { x } ¦ try { x } ¦ 'a: { x } ¦
    if $ { x } ¦ if $ { x } else { y } ¦ if $ { x } else if $ { y } else { z } ¦
    if let S::<A, B> { a } | 1..=2 | ..=3 | 4.. = $ { x } ¦ if let A = $ && let B = $ { x } ¦
    match $ { _ => x, } ¦ loop { x } ¦ while $ { x } ¦ while let A(a) = $ { x } ¦
    for a in $ { x } ¦ for S::<A, B> { a } | &(1..=2) in $ { x } ¦
    'a: loop { x } ¦ 'a: while $ { x } ¦ 'a: for _ in $ { x } ¦ let A = $ ¦
    return ¦ return $ ¦ break ¦ break $ ¦ break 'a ¦ break 'a $ ¦ continue ¦ continue 'a ¦
    yield ¦ yield $
"#;

struct Case {
    text: String,
    tree: Expr,
    /// The tree as `Debug` prints it, to search for a kind of node.
    nodes: String,
}

/// Each form, with each form as each of its operands, if syn reads that as one expression.
fn cases() -> Vec<Case> {
    let forms: Vec<&str> = FORMS.split('¦').map(str::trim).collect();
    let mut texts = BTreeSet::new();
    for outer in &forms {
        let alone = outer.replace('$', "x");
        assert!(syn::parse_str::<Expr>(&alone).is_ok(), "{alone}");
        texts.insert(alone);
        for (at, _) in outer.match_indices('$') {
            let (before, after) = (&outer[..at], &outer[at + 1..]);
            let nested = |inner| format!("{before} {inner} {after}").replace('$', "x");
            texts.extend(forms.iter().map(nested));
        }
    }
    let case = |text: String| {
        let tree = syn::parse_str(&text).ok()?;
        Some(Case { nodes: format!("{tree:?}"), tree, text })
    };
    // A call of a literal is never well typed, and is taken for a missing comma.
    texts
        .into_iter()
        .filter_map(case)
        .filter(|case| !case.nodes.contains("func: Expr::Lit"))
        .collect()
}

type Read = Result<TokenStream, String>;

fn checked(diagnostics: &[Diagnostic]) -> Result<(), String> {
    diagnostics.first().map_or(Ok(()), |diagnostic| Err(diagnostic.message.clone()))
}

fn table(which: Macro, input: &str) -> Result<Table, String> {
    let table = parse::table(input.parse().unwrap(), which);
    checked(&table.diagnostics).map(|()| table)
}

/// The first of two.
fn row(which: Macro, input: &str) -> Result<Row, String> {
    match table(which, input)?.body {
        Body::Rows(mut rows) | Body::Clauses(mut rows) if rows.len() == 2 => Ok(rows.remove(0)),
        _ => Err("not two rows".into()),
    }
}

fn program(options: &str, code: &str) -> Result<crate::ast::program::Program, String> {
    let input = format!("{options} static P: Program<u8> = {{ {code} }};");
    let program = parse::program(input.parse().unwrap());
    checked(&program.diagnostics).map(|()| program)
}

fn tokens(value: &Value) -> TokenStream {
    match &value.kind {
        ValueKind::Constant(tokens) => tokens.clone(),
        ValueKind::Literal(number) => number.to_string().parse().unwrap(),
    }
}

/// In each place, every case that `belongs` there is read whole, with nothing more.
fn assert_read(belongs: impl Fn(&Case) -> bool, places: &[fn(&str) -> Read]) {
    let cases: Vec<Case> = cases().into_iter().filter(belongs).collect();
    assert!(cases.len() > 5000, "only {} cases", cases.len());
    let mut wrong = Vec::new();
    for Case { text, tree, .. } in &cases {
        wrong.extend(places.iter().enumerate().find_map(|(place, read)| match read(text) {
            Ok(tokens) if syn::parse2(tokens.clone()).is_ok_and(|read: Expr| read == *tree) => None,
            Ok(tokens) => Some(format!("`{text}` in place {place} is read as `{tokens}`")),
            Err(message) => Some(format!("`{text}` in place {place}: {message}")),
        }));
    }
    wrong.sort_by_key(String::len);
    let shortest = wrong[..wrong.len().min(30)].join("\n");
    assert!(wrong.is_empty(), "{} of {} are wrong:\n{shortest}", wrong.len(), cases.len());
}

#[test]
fn the_forms_are_all_that_syn_has() {
    let name = |case: &Case| case.nodes["Expr::".len()..].split(' ').next().unwrap().to_owned();
    let found: BTreeSet<String> = cases().iter().map(name).collect();
    // All but `Verbatim`, which syn does not parse, and `Group`, which has no text. The fragments of
    // `macro_rules!` are tested with the compiler.
    let all = "Array Assign Async Await Binary Block Break Call Cast Closure Const Continue Field \
        ForLoop If Index Infer Let Lit Loop Macro Match MethodCall Paren Path Range RawAddr \
        Reference Repeat Return Struct Try TryBlock Tuple Unary Unsafe While Yield";
    assert_eq!(Vec::from_iter(found).join(" "), all);
}

mod large {
    use super::*;

    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn values_of_any_type() {
        assert_read(
            |_| true,
            &[
                |it| {
                    Ok(program("", &format!(".. {it}, A: |a| a > 1"))?
                        .body
                        .items
                        .remove(0)
                        .value
                        .tokens)
                },
                |it| Ok(program(&format!("#![step = {it}]"), "1")?.options.step.unwrap().tokens),
                |it| {
                    let options = format!("#![step = f] #![case = {it}]");
                    Ok(program(&options, "1")?.options.case.unwrap().tokens)
                },
                |it| {
                    let input = format!("0..1 => 1 for {it}, 0..1 => 1 for {it}");
                    Ok(row(Macro::CatchTable, &input)?.catches.unwrap())
                },
                |it| {
                    let input = format!("#![verify({it}, {it}, {it})]");
                    Ok(table(Macro::ExceptionTable, &input)?.options.step.unwrap().tokens)
                },
                |it| match table(Macro::ExceptionTable, &format!("packed = {it},"))?.body {
                    Body::Packed(bytes) => Ok(bytes.tokens),
                    _ => Err("not packed".into()),
                },
            ],
        );
    }

    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn items() {
        // These begin a splice and a `try` block.
        let belongs =
            |case: &Case| !["..", "try"].iter().any(|it| case.text.trim().starts_with(it));
        assert_read(
            belongs,
            &[|it| {
                let mut items =
                    program("", &format!("{it}, A: {it}, try {{ {it} }} => A [0]"))?.body.items;
                if items.len() == 3 {
                    Ok(items.remove(0).value.tokens)
                } else {
                    Err("not three".into())
                }
            }],
        );
    }

    /// A range, an assignment or a label in a number needs brackets around it.
    fn is_number(case: &Case) -> bool {
        let is_other_literal =
            matches!(case.text.replace(['-', ' '], "").as_str(), "1.5" | "'c'" | "b\"s\"");
        !is_other_literal
            && !["Expr::Range", "Assign", "Label {"].iter().any(|it| case.nodes.contains(it))
    }

    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn numbers() {
        assert_read(
            is_number,
            &[
                |it| {
                    Ok(tokens(
                        &row(Macro::ExceptionTable, &format!("{it} ..1 => 1, {it} ..=1 => 1"))?
                            .start,
                    ))
                },
                |it| {
                    Ok(tokens(
                        &row(Macro::ExceptionTable, &format!("0.. {it} => 1, 0..= {it} => 1"))?.end,
                    ))
                },
                |it| {
                    Ok(tokens(
                        &row(Macro::ExceptionTable, &format!("0..1 => 1 [{it}], 0..1 => 1"))?.depth,
                    ))
                },
                |it| {
                    Ok(tokens(
                        &row(
                            Macro::ExceptionTable,
                            &format!("0 to 2 -> 4 [{it}] 4 to 6 -> 8 [0]"),
                        )?
                        .depth,
                    ))
                },
                |it| {
                    let input = format!("#![code_len = {it}] #![stack_size = {it}]");
                    Ok(tokens(&table(Macro::ExceptionTable, &input)?.options.code_len.unwrap()))
                },
                |it| {
                    let body = program("", &format!("fn A [{it}]: try {{ 1 }} => A [{it}]"))?.body;
                    Ok(tokens(body.tries[0].depth.as_ref().unwrap()))
                },
            ],
        );
    }

    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn targets() {
        // A jump would take what follows for its value, and `!` would take the depth for the arguments
        // of a macro. An index at the end is the row's depth.
        let is_open = |case: &Case| {
            let text = case.text.trim();
            ["return", "break", "break 'a", "yield", "!", "]"].iter().any(|end| text.ends_with(end))
        };
        assert_read(
            |case| is_number(case) && !is_open(case),
            &[
                |it| {
                    let input = format!("0..1 => {it} lasti, 0..1 => {it}");
                    Ok(tokens(&row(Macro::ExceptionTable, &input)?.target))
                },
                |it| {
                    let input = format!("0..1 => {it} [0] for K, 0..1 => {it} for K");
                    Ok(tokens(&row(Macro::CatchTable, &input)?.target))
                },
            ],
        );
    }
}
