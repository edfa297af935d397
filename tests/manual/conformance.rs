// The library `my_vm` of `docs/conformance.md`: the compiler and the VM of `tests/mistakes`, behind a
// parser for just as much Lox as the page's templates spell.

#![allow(dead_code, reason = "the page makes no mistakes, and uses none of these random programs")]

#[path = "../mistakes/compiler.rs"]
mod compiler;
#[path = "../mistakes/language.rs"]
mod language;
#[path = "../mistakes/machine.rs"]
mod machine;

pub use language::Statement;

pub fn output_of(source: &str) -> String {
    output_of_tree(&parse(source))
}

pub fn output_of_tree(program: &[Statement]) -> String {
    let (printed, end) = compiler::compile(program, true, None).run(None, 0);
    assert_eq!(end, machine::End::Returned);
    printed.iter().map(|number| format!("{number}\n")).collect()
}

pub fn flow_of(source: &str) -> extab::Flow {
    compiler::compile(&parse(source), true, None).flow()
}

fn parse(source: &str) -> Vec<Statement> {
    block(&mut source.split_whitespace().map(|word| word.trim_end_matches(';')))
}

/// The statements up to a `}`, or up to the end.
fn block(words: &mut dyn Iterator<Item = &str>) -> Vec<Statement> {
    let mut statements = Vec::new();
    while let Some(keyword) = words.next().filter(|&word| word != "}") {
        statements.push(match keyword {
            "print" => {
                words.next().unwrap().parse().map_or(Statement::PrintResult, Statement::Print)
            }
            "throw" => Statement::Throw(words.next().unwrap().parse().unwrap()),
            "return" => Statement::Return(words.next().unwrap().parse().unwrap()),
            "break" => Statement::Break,
            "for" => Statement::Twice(block_after("{", words)),
            "fun" => Statement::Function(block_after("{", words)),
            "try" => match (block_after("{", words), words.next()) {
                (body, Some("catch")) => {
                    Statement::Try { body, prints_exception: true, catch: block_after("e", words) }
                }
                (body, _) => Statement::Finally { body, finally: block_after("{", words) },
            },
            _ => panic!("`{keyword}` starts no statement"),
        });
    }
    statements
}

fn block_after(last_word: &str, words: &mut dyn Iterator<Item = &str>) -> Vec<Statement> {
    while words.next().unwrap() != last_word {}
    block(words)
}
