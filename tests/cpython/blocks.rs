//! From blocks to tables, for Python 3.10: the last with a block stack.

use extab::Flow;

use crate::python::Python;
use crate::{statements, steps};

#[test]
#[ignore = "needs Python 3.10"]
fn every_function_of_the_standard_library_and_every_form_of_statement() {
    let python =
        Python::at(std::env::var_os("EXTAB_PYTHON_3_10").unwrap_or("python3.10".into()).into());
    assert!(python.version.starts_with("3.10."), "{:?} is {}", python.path, python.version);
    let (mut functions, mut tables) = (0, 0);
    let lines = python.run(&["tools/dump_steps.py"]) + &statements::dumped(&python);
    for function in steps::parse(&lines) {
        let code = function.blocks();
        let flow = Flow::from_blocks(code.clone());
        let listing = flow.listing(|at| &function.instructions[at as usize].name);
        let table = flow.table().unwrap_or_else(|_| panic!("{}:\n{listing}", function.name));
        let stack_size = table.as_table().verify(code.iter().map(|(step, _)| *step)).unwrap();
        assert_eq!(flow.stack_size(), Ok(stack_size));
        assert_eq!(stack_size, function.stack_size, "{}:\n{listing}", function.name);
        assert_eq!(flow.warnings(), Ok(vec![]), "{}", function.name);
        functions += 1;
        tables += usize::from(!table.is_empty());
    }
    println!(
        "Python {}: {functions} functions give their stack size, and {tables} a table",
        python.version
    );
    assert!(tables > 1000);
}
