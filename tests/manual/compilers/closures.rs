//! The section on closures: its program, and what each piece of its advice prevents.

use extab::Error;

use crate::conformance::printed_by;
use crate::machine::{Dropping, Machine};
use crate::parser::parse;
use crate::{Op, compile};

/// The page must have what this prints.
#[test]
fn a_return_closes_a_slot_that_is_captured_later() -> Result<(), Error> {
    let source = "var g;
        fun f() {
          try {
            var x = 1;
            for (var i = 0; i < 2; i = i + 1) {
              if (i == 1) { return 5; }
              g = fun () { return x; };
            }
          } finally { print g(); }
        }
        print f();";
    assert_eq!(printed_by(source), [1, 5]);
    println!("closures: {}", Vec::from_iter(source.split_whitespace()).join(" "));

    // A single pass that closes only what it has seen captured emits no `Close` before that.
    let (mut code, flow) = compile(&[], parse(source))?;
    let capture = code.iter().position(|op| matches!(op, Op::Capture("x", _))).unwrap();
    for (next, op) in (1..).zip(&mut code[..capture]) {
        if let Op::Close(_) = op {
            *op = Op::Jump(next);
        }
    }
    let table = flow.table()?;
    let mut machine = Machine::new(&code, table.as_table());
    machine.call(0, vec![]).unwrap();
    assert_eq!(machine.printed, [5, 5]);
    Ok(())
}

#[test]
fn the_vm_must_close_the_slots_that_it_drops() -> Result<(), Error> {
    let body = "var x = 1; g = fun () { return x; }; throw 2;";
    let in_callee = format!("fun f() {{ {body} }} f();");
    for (dropping, body) in [(Dropping::ForAHandler, body), (Dropping::WithTheFrame, &in_callee)] {
        let source = format!("var g; try {{ {body} }} catch (e) {{ print g(); }}");
        assert_eq!(printed_by(&source), [1]);

        let (code, flow) = compile(&[], parse(&source))?;
        let table = flow.table()?;
        let mut machine = Machine::new(&code, table.as_table());
        machine.forgets_to_close = Some(dropping);
        machine.call(0, vec![]).unwrap();
        assert_ne!(machine.printed, [1], "{dropping:?}");
    }
    Ok(())
}

#[test]
fn closures_share_a_variable_before_and_after_it_is_closed() {
    let source = "var get; var set;
        { var x = 1; get = fun () { return x; }; set = fun (n) { x = n; }; set(2); print x; x = 3; }
        print get(); set(4); print get();";
    assert_eq!(printed_by(source), [2, 3, 4]);
}
