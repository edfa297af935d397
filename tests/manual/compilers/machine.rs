//! A VM for the page's instructions, with a few built-in functions. As in clox, all frames share one
//! stack, and an open upvalue points into it.

use extab::Table;

use crate::{Name, Op};

/// Ends the run of a program that a wrong compiler has sent into a loop.
const FUEL: usize = 1_000_000;

/// Each kind of value has a variant, so that a `Load` of the wrong slot cannot pass for a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Int(i32),
    Closure(usize),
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

/// The names that a closure has captured, innermost last, each with the index of its upvalue.
type Captures = Vec<(Name, usize)>;

/// The ways in which the VM drops slots without a `Close`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dropping {
    ForAHandler,
    WithTheFrame,
}

pub struct Machine<'a> {
    code: &'a [Op],
    table: Table<'a>,
    stack: Vec<Value>,
    /// Where each closure's code starts, and what it has captured.
    closures: Vec<(u32, Captures)>,
    /// The value of each upvalue that is closed.
    upvalues: Vec<Option<Value>>,
    /// The index of each upvalue that is open, and the index of its slot in `stack`.
    open: Vec<(usize, usize)>,
    counters: Vec<i32>,
    fuel: usize,
    /// Plants a bug, so that a test can show what the page's advice prevents.
    pub forgets_to_close: Option<Dropping>,
    pub print_limit: usize,
    pub printed: Vec<i32>,
}

impl<'a> Machine<'a> {
    pub fn new(code: &'a [Op], table: Table<'a>) -> Self {
        Self {
            code,
            table,
            stack: vec![],
            closures: vec![],
            upvalues: vec![],
            open: vec![],
            counters: vec![],
            fuel: FUEL,
            forgets_to_close: None,
            print_limit: FUEL,
            printed: vec![],
        }
    }

    /// Runs the function at `pc`, which has captured nothing.
    pub fn call(&mut self, pc: u32, arguments: Vec<Value>) -> Result<Value, Stop> {
        self.call_closure((pc, vec![]), arguments)
    }

    fn call_closure(
        &mut self,
        (pc, captures): (u32, Captures),
        arguments: Vec<Value>,
    ) -> Result<Value, Stop> {
        let base = self.stack.len();
        self.stack.extend(arguments);
        let outcome = self.run(pc, base, &captures);
        self.truncate(base, Dropping::WithTheFrame);
        outcome
    }

    /// Runs the frame whose slot 0 is at `base`.
    fn run(&mut self, mut pc: u32, base: usize, captures: &Captures) -> Result<Value, Stop> {
        let slot = |slot: u32| base + slot as usize;
        loop {
            self.fuel = self.fuel.checked_sub(1).expect("the program never ends");
            let at = pc;
            pc += 1;
            let mut raised = None;
            match self.code[at as usize] {
                Op::Push(value) => self.stack.push(Value::Int(value)),
                Op::Function(start) => {
                    self.stack.push(Value::Closure(self.closures.len()));
                    self.closures.push((start, captures.clone()));
                }
                Op::Capture(name, local) => self.capture(name, slot(local)),
                Op::Close(local) => self.close(|open| open == slot(local)),
                Op::Load(local) => self.stack.push(self.stack[slot(local)]),
                Op::Store(local) => self.stack[slot(local)] = self.pop(),
                Op::LoadOuter(name) => {
                    let value =
                        self.captured(captures, name).map_or(Value::BuiltIn(name), |it| *it);
                    self.stack.push(value);
                }
                Op::StoreOuter(name) => *self.captured(captures, name).expect(name) = self.pop(),
                Op::Pop => _ = self.pop(),
                Op::Jump(target) => pc = target,
                Op::JumpIfZero(target) => {
                    if self.pop() == Value::Int(0) {
                        pc = target;
                    }
                }
                Op::Call(count) => {
                    let arguments = self.stack.split_off(self.stack.len() - count as usize);
                    let callee = self.pop();
                    match self.call_value(callee, arguments) {
                        Ok(result) => self.stack.push(result),
                        Err(Stop::Threw(exception)) => raised = Some((exception, at)),
                        Err(Stop::TooLong) => return Err(Stop::TooLong),
                    }
                }
                Op::Throw => raised = Some((self.pop(), at)),
                Op::Reraise => {
                    let exception = self.pop();
                    let Value::Offset(origin) = self.pop() else { panic!("no offset") };
                    let first = self.code[origin as usize];
                    assert!(matches!(first, Op::Throw | Op::Call(_)), "{first:?} is no origin");
                    raised = Some((exception, origin));
                }
                Op::Return => return Ok(self.pop()),
            }
            assert!(self.stack.len() >= base, "the instruction at {at} pops its caller's value");
            if let Some((exception, origin)) = raised {
                let entry = self.table.lookup(at).ok_or(Stop::Threw(exception))?;
                assert!(slot(entry.depth) <= self.stack.len(), "{entry} keeps too much");
                self.truncate(slot(entry.depth), Dropping::ForAHandler);
                self.stack.extend(entry.lasti.then_some(Value::Offset(origin)));
                self.stack.push(exception);
                pc = entry.target;
            }
        }
    }

    fn pop(&mut self) -> Value {
        self.stack.pop().unwrap()
    }

    fn truncate(&mut self, len: usize, dropping: Dropping) {
        if self.forgets_to_close != Some(dropping) {
            self.close(|slot| slot >= len);
        }
        self.stack.truncate(len);
    }

    /// Closures that capture the same slot share one upvalue.
    fn capture(&mut self, name: Name, slot: usize) {
        let shared = self.open.iter().find(|&&(_, open)| open == slot).map(|&(upvalue, _)| upvalue);
        let upvalue = shared.unwrap_or_else(|| {
            self.open.push((self.upvalues.len(), slot));
            self.upvalues.push(None);
            self.upvalues.len() - 1
        });
        let Some(&Value::Closure(closure)) = self.stack.last() else { panic!("no closure") };
        self.closures[closure].1.push((name, upvalue));
    }

    fn close(&mut self, is_dropped: impl Fn(usize) -> bool) {
        self.open.retain(|&(upvalue, slot)| {
            if is_dropped(slot) {
                // After a planted bug, the slot may be gone already, and a real VM would read garbage.
                self.upvalues[upvalue] = Some(*self.stack.get(slot).unwrap_or(&Value::Int(-1)));
            }
            !is_dropped(slot)
        });
    }

    fn captured(&mut self, captures: &Captures, name: Name) -> Option<&mut Value> {
        let &(_, upvalue) = captures.iter().rfind(|&&(captured, _)| captured == name)?;
        match self.open.iter().find(|&&(open, _)| open == upvalue) {
            Some(&(_, slot)) => Some(&mut self.stack[slot]),
            None => self.upvalues[upvalue].as_mut(),
        }
    }

    fn call_value(&mut self, callee: Value, arguments: Vec<Value>) -> Result<Value, Stop> {
        use Value::{BuiltIn, Closure, Counter, Int};

        match (callee, &arguments[..]) {
            (Closure(index), _) => self.call_closure(self.closures[index].clone(), arguments),
            (BuiltIn("add" | "+"), &[Int(left), Int(right)]) => Ok(Int(left + right)),
            (BuiltIn("-"), &[Int(left), Int(right)]) => Ok(Int(left - right)),
            (BuiltIn("<"), &[Int(left), Int(right)]) => Ok(Int((left < right).into())),
            (BuiltIn("=="), &[Int(left), Int(right)]) => Ok(Int((left == right).into())),
            (BuiltIn("+"), [_, BuiltIn("nil")]) => Err(Stop::Threw(BuiltIn("not a number"))),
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
