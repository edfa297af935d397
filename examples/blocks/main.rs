//! A VM with a block stack, moved to a table. Each program runs both ways.
//!
//! The compiler knows nothing of extab. The move adds `tables.rs`, and the lines marked `// move`.
//! A compiler that can change needs less code with a `Builder`, as in the example `rescue`.

mod bytecode;
mod compiler;
mod syntax;
mod tables;
mod vm;

use syntax::Statement::{self, Break, Finally, Repeat, Report, Return, Try, Work};

/// Work with a negative number raises the positive one.
fn programs() -> [(&'static str, Vec<Statement>); 3] {
    let retried = Try { body: vec![Work(1), Work(-2), Work(3)], catch: vec![Report] };
    let left =
        Finally { body: vec![Try { body: vec![Break], catch: vec![] }], finally: vec![Work(5)] };
    let inner = Finally { body: vec![Work(-6)], finally: vec![Work(7)] };
    let outer = Try { body: vec![inner], catch: vec![Return(8)] };
    [
        ("A `try` in a loop", vec![Repeat { times: 2, body: vec![retried] }]),
        ("A `break` through a `finally`", vec![Repeat { times: 9, body: vec![left] }, Return(1)]),
        ("A `return` from a handler", vec![Finally { body: vec![outer], finally: vec![Work(9)] }]),
    ]
}

fn main() -> Result<(), extab::Error> {
    for (title, program) in programs() {
        let code = compiler::compile(&program);
        let flow = tables::flow(&code);
        println!("==== {title}\n\n{}", flow.listing(|at| format!("{:?}", code[at as usize])));

        let (moved, table) = tables::without_blocks(&code, &flow)?;
        for (way, code, table) in
            [("a block stack", &code, None), ("a table", &moved, Some(table.as_table()))]
        {
            let mut done = Vec::new();
            let outcome = vm::run(code, table, |work| {
                done.push(work);
                if work < 0 { Err(-work) } else { Ok(()) }
            });
            println!("with {way}, in {} instructions: {done:?}, then {outcome:?}", code.len());
        }
        println!();
    }
    Ok(())
}
