//! A VM for the page's instructions, with a few built-in functions.

use extab::Table;

use crate::{Name, Op};

/// Ends the run of a program that a wrong compiler has sent into a loop.
const FUEL: usize = 1_000_000;

/// Each kind of value has a variant, so that a `Load` of the wrong slot cannot pass for a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Int(i32),
    Function(u32),
    BuiltIn(Name),
    Counter(usize),
    Offset(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Threw(Value),
    /// The program tried to print more than `print_limit` numbers.
    TooLong,
}

pub struct Machine<'a> {
    code: &'a [Op],
    table: Table<'a>,
    counters: Vec<i32>,
    fuel: usize,
    pub print_limit: usize,
    pub printed: Vec<i32>,
}

impl<'a> Machine<'a> {
    pub fn new(code: &'a [Op], table: Table<'a>) -> Self {
        Self { code, table, counters: vec![], fuel: FUEL, print_limit: FUEL, printed: vec![] }
    }

    /// Runs the function at `pc`, whose `stack` starts with its arguments.
    pub fn call(&mut self, mut pc: u32, mut stack: Vec<Value>) -> Result<Value, Stop> {
        loop {
            self.fuel = self.fuel.checked_sub(1).expect("the program never ends");
            let at = pc;
            pc += 1;
            let mut raised = None;
            match self.code[at as usize] {
                Op::Push(value) => stack.push(Value::Int(value)),
                Op::Function(start) => stack.push(Value::Function(start)),
                Op::Global(name) => stack.push(Value::BuiltIn(name)),
                Op::Load(slot) => stack.push(stack[slot as usize]),
                Op::Store(slot) => stack[slot as usize] = stack.pop().unwrap(),
                Op::Pop => _ = stack.pop().unwrap(),
                Op::Jump(target) => pc = target,
                Op::JumpIfZero(target) => {
                    if stack.pop().unwrap() == Value::Int(0) {
                        pc = target;
                    }
                }
                Op::Call(count) => {
                    let arguments = stack.split_off(stack.len() - count as usize);
                    match self.call_value(stack.pop().unwrap(), arguments) {
                        Ok(result) => stack.push(result),
                        Err(Stop::Threw(exception)) => raised = Some((exception, at)),
                        Err(Stop::TooLong) => return Err(Stop::TooLong),
                    }
                }
                Op::Throw => raised = Some((stack.pop().unwrap(), at)),
                Op::Reraise => {
                    let exception = stack.pop().unwrap();
                    let Some(Value::Offset(origin)) = stack.pop() else { panic!("no offset") };
                    let first = self.code[origin as usize];
                    assert!(matches!(first, Op::Throw | Op::Call(_)), "{first:?} is no origin");
                    raised = Some((exception, origin));
                }
                Op::Return => return Ok(stack.pop().unwrap()),
            }
            if let Some((exception, origin)) = raised {
                let entry = self.table.lookup(at).ok_or(Stop::Threw(exception))?;
                assert!(entry.depth as usize <= stack.len(), "{entry} keeps too much");
                stack.truncate(entry.depth as usize);
                stack.extend(entry.lasti.then_some(Value::Offset(origin)));
                stack.push(exception);
                pc = entry.target;
            }
        }
    }

    fn call_value(&mut self, callee: Value, arguments: Vec<Value>) -> Result<Value, Stop> {
        use Value::{BuiltIn, Counter, Function, Int};

        match (callee, &arguments[..]) {
            (Function(start), _) => self.call(start, arguments),
            (BuiltIn("add"), &[Int(left), Int(right)]) => Ok(Int(left + right)),
            (BuiltIn("print"), _) if self.printed.len() == self.print_limit => Err(Stop::TooLong),
            (BuiltIn("print"), &[Int(number)]) => {
                self.printed.push(number);
                Ok(Int(number))
            }
            // `next` of `times(2)` gives 2, 1 and then 0.
            (BuiltIn("times"), &[Int(count)]) => {
                self.counters.push(count);
                Ok(Counter(self.counters.len() - 1))
            }
            (BuiltIn("next"), &[Counter(index)]) => {
                self.counters[index] -= 1;
                Ok(Int(self.counters[index] + 1))
            }
            _ => panic!("cannot call {callee:?} with {arguments:?}"),
        }
    }
}
