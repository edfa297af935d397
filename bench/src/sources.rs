//! The crates whose compile time is measured.

const BASE: &str = "pub const BASE: u32 = 0;\n";

/// The tests' instruction set and its steps, without their VM.
fn machine() -> String {
    let source = include_str!("../../tests/support/machine.rs");
    let (instructions, _) = source.split_once("/// What a division").expect("the VM comes last");
    format!("#![allow(dead_code, unused_imports)]\n{instructions}use Op::*;\n")
}

fn rows(count: u32, base: &str, row: impl Fn([String; 3], u32) -> String) -> String {
    let numbers = |i| [3 * i, 3 * i + 2, 3 * count + i].map(|number| format!("{base}{number}"));
    (0..count).map(|i| row(numbers(i), i % 4)).collect()
}

/// `tables` tables of `count` rows, with `base` before each offset.
pub fn tables(tables: u32, count: u32, base: &str, options: &str) -> String {
    let rows = rows(count, base, |[start, end, target], depth| {
        format!("{start}..{end} => {target} [{depth}],\n")
    });
    let table = |i| {
        format!("pub static T{i}: extab::Table = extab::exception_table! {{ {options}\n{rows}}};\n")
    };
    format!("{BASE}pub const CODE: [u8; 50_000] = [0; 50_000];\n")
        + &(0..tables).map(table).collect::<String>()
}

/// The same as plain arrays.
pub fn arrays(tables: u32, count: u32, base: &str) -> String {
    let rows = rows(count, base, |[start, end, target], depth| {
        format!(
            "Entry {{ start: {start}, end: {end}, target: {target}, depth: {depth}, lasti: false }},\n"
        )
    });
    let array = |i| format!("pub static T{i}: &[Entry] = &[\n{rows}];\n");
    format!("use extab::Entry;\n{BASE}") + &(0..tables).map(array).collect::<String>()
}

pub fn indexed(count: u32) -> String {
    tables(1, count, "", "") + "pub static INDEX: extab::Index = extab::index!(T0);"
}

/// Twenty instructions, with one `try`, three labels and two jumps. `C`, `D` and `E` are labels.
const BLOCK: &str = "try 1 2 / 3 / 4 / 5 / catch D C: pop 0 D: 6 / 7 / 8 / pop E E:";
const BLOCK_LEN: u32 = 20;

/// The blocks of a program of `count` instructions, with each word of `BLOCK` as `write` has it.
fn blocks(count: u32, write: impl Fn(&str, u32) -> String) -> String {
    (0..count / BLOCK_LEN)
        .map(|i| BLOCK.split(' ').map(|word| write(word, i)).collect::<String>() + "\n")
        .collect()
}

pub fn assembled(count: u32, in_bytes: bool) -> String {
    let machine = machine();
    let code = blocks(count, |word, i| match (word, in_bytes) {
        ("try", _) => "try {".into(),
        ("catch", _) => format!("}} => C{i},"),
        ("C:" | "D:" | "E:", _) => format!("{}{i}:", &word[..1]),
        ("D" | "E", true) => format!("..jump({word}{i}, HERE),"),
        ("D" | "E", false) => format!("Jump({word}{i}),"),
        ("/", _) => if in_bytes { "DIVIDE," } else { "Divide," }.into(),
        ("pop", _) => if in_bytes { "POP," } else { "Pop," }.into(),
        (_, true) => format!("..push({word}),"),
        (_, false) => format!("Push({word}),"),
    });
    let (step, element, last) = if in_bytes {
        ("byte_step", "u8", "PUSH, 0, RETURN")
    } else {
        ("step", "Op", "Push(0), Return")
    };
    format!(
        "{machine}extab::assemble! {{ #![step = {step}] pub static P: Program<{element}> = {{\n{code}{last} }}; }}"
    )
}

/// Handlers that each hold the `try` of the next.
pub fn chained(count: u32, is_backwards: bool) -> String {
    let handler =
        |i| format!("H{i}: Pop, try {{ Push(1), Push(0), Divide }} => H{}, Return,\n", i + 1);
    let mut handlers: Vec<String> =
        (0..count).map(handler).chain([format!("H{count}: Return,")]).collect();
    if is_backwards {
        handlers.reverse();
    }
    let (machine, code) = (machine(), handlers.concat());
    format!(
        "{machine}extab::assemble! {{ #![step = step] pub static P: Program<Op> = {{ Push(0), Jump(H0), {code} }}; }}"
    )
}

/// Two functions that each have `count` labels of the same names. `item` follows each, with the
/// label's name for its `@`.
pub fn shared_labels(count: u32, item: &str) -> String {
    let code: String =
        (0..count).map(|i| format!("@: {item},\n").replace('@', &format!("L{i}"))).collect();
    format!(
        "macro_rules! jump {{ ($to:expr) => {{ $to }} }}
        extab::assemble! {{ pub static P: extab::Program<u32> = {{ {code} fn F: {code} }}; }}"
    )
}

/// The same code as a plain array.
pub fn plain_code(count: u32, in_bytes: bool) -> String {
    let machine = machine();
    let code = blocks(count, |word, i| match (word, in_bytes) {
        ("try" | "catch" | "C:" | "D:" | "E:", _) => String::new(),
        ("D", true) => "JUMP, 6, 0,".into(),
        ("E", true) => "JUMP, 3, 0,".into(),
        ("D", false) => format!("Jump({}),", BLOCK_LEN * i + 12),
        ("E", false) => format!("Jump({}),", BLOCK_LEN * (i + 1)),
        ("/", _) => if in_bytes { "DIVIDE," } else { "Divide," }.into(),
        ("pop", _) => if in_bytes { "POP," } else { "Pop," }.into(),
        (_, true) => format!("PUSH, {word},"),
        (_, false) => format!("Push({word}),"),
    });
    let (element, last) =
        if in_bytes { ("u8", "PUSH, 0, RETURN") } else { ("Op", "Push(0), Return") };
    format!("{machine}pub const CODE: &[{element}] = &[\n{code}{last}];\n")
}

/// That array, with its table written by hand.
pub fn code_and_table(count: u32, options: &str) -> String {
    let row = |i| format!("{}..{} => {},\n", BLOCK_LEN * i, BLOCK_LEN * i + 9, BLOCK_LEN * i + 10);
    let rows: String = (0..count / BLOCK_LEN).map(row).collect();
    plain_code(count, false)
        + &format!("pub static T: Table = extab::exception_table! {{ {options}\n{rows}}};")
}

/// A verified catch table of `count` nested rows, each with its handler inside the rows around it.
pub fn nested_clauses(count: u32) -> String {
    let row = |i| format!("{}..{1} => {1} [1] for 0,\n", 1 + i, 2 * count + 1 - i);
    let rows: String = (0..count).map(row).collect();
    format!(
        "const fn step(_: &[u8], at: u32) -> extab::Step {{
            let step = extab::Step::new(1, 0, (at == 0) as u32);
            if at <= {count} {{ step }} else {{ step.stop() }}
        }}
        pub static T: extab::CatchTable<u8> =
            extab::catch_table! {{ #![verify([0; 2 * {count} + 2], step)] {rows} }};"
    )
}
