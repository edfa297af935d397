// The library `my_vm` of `docs/conformance.md`. This follows the compiler of `docs/compilers.md`.

#[path = "compilers/machine.rs"]
mod machine;
#[path = "compilers/parser.rs"]
mod parser;

pub fn output_of(source: &str) -> String {
    let (code, flow) = compile(&[], parser::parse(source)).unwrap();
    let table = flow.table().unwrap();
    let mut machine = machine::Machine::new(&code, table.as_table());
    let error = machine.call(0, vec![]).err().map(|error| format!("{error:?}"));
    machine.printed.iter().map(|number| format!("{number}\n")).chain(error).collect()
}

pub fn flow_of(source: &str) -> extab::Flow {
    compile(&[], parser::parse(source)).unwrap().1
}

#[derive(serde::Deserialize)]
pub enum Statement {
    Print(u32),
    Throw(u32),
    Try { body: Vec<Statement>, catch: Vec<Statement> },
}

pub fn output_of_tree(program: &[Statement]) -> String {
    output_of(&in_lox(program))
}

fn in_lox(block: &[Statement]) -> String {
    let statement = |statement: &Statement| match statement {
        Statement::Print(number) => format!("print {number};"),
        Statement::Throw(number) => format!("throw {number};"),
        Statement::Try { body, catch } => {
            format!("try {{ {} }} catch (e) {{ print e; {} }}", in_lox(body), in_lox(catch))
        }
    };
    block.iter().map(statement).collect()
}
