//! What the page says in prose.

use extab::{Error, Flow};

use crate::conformance::printed_by;
use crate::machine::{Machine, Stop, Value};
use crate::parser::parse;
use crate::{Compiler, Expr, Op, compile, frame_size, step};

#[test]
fn an_argument_survives_a_throw_only_with_an_entry_point() -> Result<(), Error> {
    let body = parse("try { throw 1; } catch (e) { print a; }");
    let run = |code: &[Op], flow: Flow| {
        assert_eq!(flow.warnings(), Ok(vec![]));
        let table = flow.table().unwrap();
        let mut machine = Machine::new(code, table.as_table());
        machine.call(0, vec![Value::Int(7)]).unwrap();
        (table.lookup(1).unwrap().depth, machine.printed)
    };
    let (code, flow) = compile(&["a"], body)?;
    assert_eq!(run(&code, flow), (1, vec![7]));

    // The exception takes the slot of `a`. This body returns before a `Store` can miss the stack.
    let body = parse("try { throw 1; } catch (e) { print a; return 0; }");
    let mut compiler = Compiler::default();
    compiler.function(&["a"], body)?;
    let flow = Flow::from_builder(compiler.builder, compiler.code.iter().map(|&op| step(op)));
    assert_eq!(run(&compiler.code, flow), (0, vec![1]));
    Ok(())
}

#[test]
fn a_result_passes_the_locals_above_a_finally() {
    let function = "fun f(a) { try { var y = 1; return 2; } finally { print a; } }";
    assert_eq!(printed_by(&format!("{function} print f(7);")), [7, 2]);
}

#[test]
fn a_result_outlives_a_second_return_that_is_cancelled() {
    let cancelled = "try { try { return 2; } finally { throw 3; } } catch (e) { print e; }";
    let source = format!("fun f() {{ try {{ return 1; }} finally {{ {cancelled} }} }} print f();");
    assert_eq!(printed_by(&source), [3, 1]);
}

#[test]
fn a_copy_of_a_finally_sees_no_variable_of_the_body() {
    for exit in ["return 0;", "break;", "continue;", "throw 3;", ""] {
        let statement = format!("try {{ var x = 2; {exit} }} finally {{ print x; }}");
        let in_loop = format!("var x = 1; var i = times(1); while (next(i)) {{ {statement} }}");
        assert_eq!(printed_by(&format!("try {{ {in_loop} }} catch (e) {{}}")), [1], "{exit}");
    }
}

#[test]
fn a_local_of_a_finally_has_its_own_slot_in_each_copy() -> Result<(), Error> {
    let exits = "try { while (a) { return 1; } break; } finally { var y = 2; print y; }";
    let (code, _) = compile(&[], parse(&format!("while (b) {{ {exits} }}")))?;
    let loads = Vec::from_iter(code.into_iter().filter(|op| matches!(op, Op::Load(_))));
    // Those of the `return`, the `break` and the handler.
    assert_eq!(loads, [1, 0, 2].map(Op::Load));
    Ok(())
}

/// The page must have what this prints.
#[test]
fn copies_multiply() {
    let statement = "try { while (a) { return 1; } while (b) { return 2; } } finally {";
    let sizes = [1, 2, 4, 8].map(|levels| {
        let mut compiler = Compiler::default();
        compiler.function(&[], parse(&(statement.repeat(levels) + &"}".repeat(levels)))).unwrap();
        compiler.code.len()
    });
    assert!(sizes[3] > 4_usize.pow(4) * sizes[2], "{sizes:?}");
    let [one, two, four, eight] = sizes;
    println!("growth: {one}, {two}, {four} and {eight} instructions");
}

#[test]
fn unwrap_shows_the_help_for_a_forgotten_lasti() -> Result<(), Error> {
    let mut builder = extab::Builder::new();
    let handler = builder.declare_inferred(false);
    builder.enter(handler, 0)?;
    builder.leave(handler, 2)?;
    builder.bind(handler, 2)?;
    let flow = Flow::from_builder(builder, [Op::Push(1), Op::Throw, Op::Reraise].map(step));
    let error = flow.table().unwrap_err();
    let panic = std::panic::catch_unwind(|| flow.table().unwrap()).unwrap_err();
    let (_, help) = panic.downcast_ref::<String>().unwrap().split_once("\n  help: ").unwrap();
    assert!(help.contains("lasti"), "{help}");
    assert!(format!("{error:#}").contains("help: ") && !error.to_string().contains("help: "));
    Ok(())
}

#[test]
fn a_function_keeps_its_own_handlers_and_none_of_those_around_it() -> Result<(), Error> {
    let source = "try { fun f() { try { throw 1; } catch (e) { throw 2; } } } catch (e) {}";
    let (code, flow) = compile(&[], parse(source))?;
    let outcome = Machine::new(&code, flow.table()?.as_table()).call(1, vec![]);
    assert_eq!(outcome, Err(Stop::Threw(Value::Int(2))));
    Ok(())
}

#[test]
fn a_break_outside_a_loop_is_refused_and_has_no_frame_size() -> Result<(), Error> {
    let (_, flow) = compile(&[], parse("while (1) { fun f() { break; } }"))?;
    assert_eq!(frame_size(&flow, 0..1), Err(flow.table().unwrap_err()));
    Ok(())
}

#[test]
fn each_function_has_its_own_frame_size() -> Result<(), Error> {
    let (_, flow) = compile(&[], &Expr::Function { parameters: &["a"], body: &Expr::Int(1) })?;
    assert_eq!([1..3, 3..5].map(|function| frame_size(&flow, function)), [Ok(2), Ok(1)]);
    Ok(())
}
