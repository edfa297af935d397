// The compiler of `docs/compilers.md`, against an evaluator, on every small program.

#[derive(Clone, Copy, Debug, PartialEq)]
enum Abrupt {
    Threw(i32),
    Broke,
    Continued,
    Returned(i32),
    TooLong,
}

/// `log` gets each integer that is evaluated. Each loop's body has one, so `log` bounds the run.
fn evaluate(expr: &Expr, log: &mut Vec<i32>) -> Result<i32, Abrupt> {
    match *expr {
        Expr::Int(_) if log.len() >= 20 => Err(Abrupt::TooLong),
        Expr::Int(value) => {
            log.push(value);
            Ok(value)
        }
        Expr::Add(left, right) => Ok(evaluate(left, log)? + evaluate(right, log)?),
        Expr::Throw(value) => Err(Abrupt::Threw(evaluate(value, log)?)),
        Expr::Catch { body, fallback } => match evaluate(body, log) {
            Err(Abrupt::Threw(_)) => evaluate(fallback, log),
            outcome => outcome,
        },
        Expr::Finally { body, finally } => match evaluate(body, log) {
            Err(Abrupt::TooLong) => Err(Abrupt::TooLong),
            outcome => evaluate(finally, log).and(outcome),
        },
        Expr::Loop(body) => loop {
            match evaluate(body, log) {
                Err(Abrupt::Broke) => return Ok(0),
                Err(Abrupt::Continued) => {}
                outcome => _ = outcome?,
            }
        },
        Expr::Break => Err(Abrupt::Broke),
        Expr::Continue => Err(Abrupt::Continued),
        Expr::Return(value) => Err(Abrupt::Returned(evaluate(value, log)?)),
        Expr::Function(_) => Ok(0),
    }
}

fn run(code: &[Op], table: extab::Table, mut pc: u32, log: &mut Vec<i32>) -> Result<i32, Abrupt> {
    let (mut stack, mut locals) = (Vec::new(), std::collections::HashMap::new());
    loop {
        let at = pc;
        pc += 1;
        match code[at as usize] {
            Op::Push(0) | Op::Closure(_) => stack.push(0),
            Op::Push(value) => stack.push(evaluate(&Expr::Int(value), log)?),
            Op::Add => {
                let sum = stack.pop().unwrap() + stack.pop().unwrap();
                stack.push(sum);
            }
            Op::Pop => _ = stack.pop().unwrap(),
            Op::Store(local) => _ = locals.insert(local, stack.pop().unwrap()),
            Op::Load(local) => stack.push(locals[&local]),
            Op::Jump(target) => pc = target,
            Op::Return => return Ok(stack.pop().unwrap()),
            Op::Throw | Op::Reraise => {
                let exception = stack.pop().unwrap();
                let origin =
                    if code[at as usize] == Op::Throw { at as i32 } else { stack.pop().unwrap() };
                assert_eq!(code[origin as usize], Op::Throw, "a re-raise keeps the first position");
                let entry = table.lookup(at).ok_or(Abrupt::Threw(exception))?;
                stack.truncate(entry.depth as usize);
                stack.extend(entry.lasti.then_some(origin));
                stack.push(exception);
                pc = entry.target;
            }
        }
    }
}

/// Every expression with exactly `size` nodes, whose integers are numbered from `first`.
fn expressions(size: i32, first: i32, can_break: bool) -> Vec<&'static Expr> {
    let mut all = Vec::new();
    if size == 1 {
        all.push(Expr::Int(first));
        all.extend([Expr::Break, Expr::Continue].into_iter().filter(|_| can_break));
    } else {
        let numbered = |body| &*Box::leak(Box::new(Expr::Add(&Expr::Int(99), body)));
        all.extend(expressions(size - 1, first, can_break).into_iter().map(Expr::Throw));
        all.extend(expressions(size - 1, first, can_break).into_iter().map(Expr::Return));
        all.extend(expressions(size - 1, first, true).into_iter().map(numbered).map(Expr::Loop));
        all.extend(expressions(size - 1, first, false).into_iter().map(Expr::Function));
    }
    for left in 1..size - 1 {
        let rights = expressions(size - 1 - left, first + left, can_break);
        for body in expressions(left, first, can_break) {
            for &right in &rights {
                all.push(Expr::Add(body, right));
                all.push(Expr::Catch { body, fallback: right });
                all.push(Expr::Finally { body, finally: right });
            }
        }
    }
    all.into_iter().map(|expr| &*Box::leak(Box::new(expr))).collect()
}

#[test]
fn every_small_program_verifies_with_no_warning_and_runs_as_its_source_does() {
    let programs: Vec<_> = (1..=7).flat_map(|size| expressions(size, 1, false)).collect();
    assert!(programs.len() > 10_000);
    for program in programs {
        let (code, flow) = compile(program).unwrap();
        let listing = || flow.listing(|at| format!("{:?}", code[at as usize])).to_string();
        let table = flow.table().unwrap_or_else(|_| panic!("{}", listing()));
        let (mut expected, mut log) = (Vec::new(), Vec::new());
        let outcome = run(&code, table.as_table(), 0, &mut log);
        let result = match evaluate(program, &mut expected) {
            Err(Abrupt::Returned(value)) => Ok(value),
            result => result,
        };
        assert_eq!((outcome, log), (result, expected), "{}", listing());
        assert_eq!(flow.warnings(), Ok(vec![]), "{}", listing());
    }
}

#[test]
fn a_function_keeps_its_own_handlers_and_none_of_those_around_it() -> Result<(), Error> {
    const THROW: Expr = Expr::Throw(&Expr::Int(1));
    let body =
        &Expr::Function(&Expr::Catch { body: &THROW, fallback: &Expr::Throw(&Expr::Int(2)) });
    let (code, flow) = compile(&Expr::Catch { body, fallback: &Expr::Int(3) })?;
    assert_eq!(run(&code, flow.table()?.as_table(), 1, &mut vec![]), Err(Abrupt::Threw(2)));
    Ok(())
}

#[test]
fn a_break_outside_a_loop_is_refused_and_has_no_frame_size() -> Result<(), Error> {
    let (_, flow) = compile(&Expr::Loop(&Expr::Function(&Expr::Break)))?;
    assert_eq!(frame_size(&flow, 0..1), Err(flow.table().unwrap_err()));
    Ok(())
}

#[test]
fn each_function_has_its_own_frame_size() -> Result<(), Error> {
    let (_, flow) = compile(&Expr::Function(&Expr::Add(&Expr::Int(1), &Expr::Int(2))))?;
    assert_eq!([1..5, 5..7].map(|function| frame_size(&flow, function)), [Ok(2), Ok(1)]);
    Ok(())
}
