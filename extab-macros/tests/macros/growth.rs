//! An expansion grows in proportion to its input.

use crate::{expand, parse};

/// Two functions, each with `count` copies of `code`, whose `@` is the number of the copy.
fn expansion_len(code: &str, count: usize) -> usize {
    let function = |name: &str| -> String {
        let copy = |i: usize| code.replace("NAME", name).replace('@', &i.to_string());
        format!("fn {name}: {}", (0..count).map(copy).collect::<String>())
    };
    let input = format!("static P: Program<u32> = {{ {} {} }};", function("A"), function("B"));
    expand::program(parse::program(input.parse().unwrap())).to_string().len()
}

#[test]
fn functions_that_share_the_names_of_their_labels() {
    for code in [
        "L@: L@,",
        "L@: !L@,",
        "L@: jump!(L@),",
        "L@: { use L@ as TO; jump!(TO) },",
        "L@: ..jump!(L@),",
        "L@: try { 0 } => L@ [depth!()],",
        "fn NAME@ [depth!()]: DONE: ..jump!(DONE),",
        "L@: jump!(L@);",
    ] {
        let [short, long] = [100, 1000].map(|count| expansion_len(code, count));
        // Growth with the square would come to nearly 100.
        assert!(long < 20 * short, "{code} grew from {short} to {long}");
    }
}
