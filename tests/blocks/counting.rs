//! A second compiler for the example's language. It puts each handler right after its `try`, counts
//! depths, and tells two builders what it does: one with those depths, and one without.

use extab::{Builder, Handler};

use crate::bytecode::Op;
use crate::syntax::Statement;

#[derive(Default)]
pub struct Compiled {
    pub code: Vec<Op>,
    pub inferred: Builder,
    pub counted: Builder,
}

/// What lies around a statement, innermost first.
enum Around<'a> {
    Nothing,
    Handler([Handler; 2], &'a [Statement], &'a Around<'a>),
    /// A value on the stack: a loop's counter, with the offset of its `Next`, or an exception.
    Value(Option<usize>, &'a Around<'a>),
}

impl Around<'_> {
    fn values(&self) -> Vec<Option<usize>> {
        match self {
            Self::Nothing => vec![],
            Self::Handler(.., outer) => outer.values(),
            Self::Value(kind, outer) => [outer.values(), vec![*kind]].concat(),
        }
    }
}

pub fn compile(program: &[Statement]) -> Compiled {
    let mut compiled = Compiled::default();
    compiled.block(program, &Around::Nothing);
    compiled.code.extend([Op::Push(0), Op::Return]);
    compiled
}

impl Compiled {
    fn here(&self) -> u32 {
        self.code.len() as u32
    }

    fn tell(
        &mut self,
        handlers: [Handler; 2],
        call: fn(&mut Builder, Handler, u32) -> Result<(), extab::Error>,
    ) {
        let here = self.here();
        call(&mut self.inferred, handlers[0], here).unwrap();
        call(&mut self.counted, handlers[1], here).unwrap();
    }

    /// Makes the instruction at `from` lead here.
    fn land(&mut self, from: usize) {
        self.code[from] = self.code[from].retarget(|_| self.here());
    }

    fn emit(&mut self, op: Op) -> usize {
        self.code.push(op);
        self.code.len() - 1
    }

    fn block(&mut self, statements: &[Statement], around: &Around) {
        for statement in statements {
            match statement {
                Statement::Work(number) => self.code.push(Op::Work(*number)),
                Statement::Report => self.code.push(Op::Report),
                Statement::Try { body, catch } => {
                    let exit = self.up_to_handler(body, &[], around);
                    self.emit(Op::Pop);
                    self.block(catch, around);
                    self.land(exit);
                }
                Statement::Finally { body, finally } => {
                    let exit = self.up_to_handler(body, finally, around);
                    self.block(finally, &Around::Value(None, around));
                    self.emit(Op::Reraise);
                    self.land(exit);
                }
                Statement::Repeat { times, body } => {
                    self.emit(Op::Push(*times));
                    let next = self.emit(Op::Next(0));
                    self.block(body, &Around::Value(Some(next), around));
                    self.emit(Op::Jump(next as u32));
                    self.land(next);
                    self.emit(Op::Pop);
                }
                Statement::Break if around.values().iter().all(Option::is_none) => {}
                Statement::Break | Statement::Return(_) => self.get_out(statement, around),
            }
        }
    }

    /// Returns the jump that is to lead past the handler.
    fn up_to_handler(
        &mut self,
        body: &[Statement],
        finally: &[Statement],
        around: &Around,
    ) -> usize {
        let depth = around.values().len() as u32;
        let handlers = [self.inferred.declare_inferred(false), self.counted.declare(depth, false)];
        let push = self.emit(Op::PushHandler(0));
        self.tell(handlers, Builder::enter);
        self.block(body, &Around::Handler(handlers, finally, around));
        self.emit(Op::PopHandler);
        self.tell(handlers, Builder::leave);
        self.block(finally, around);
        let exit = self.emit(Op::Jump(0));
        self.tell(handlers, Builder::bind);
        self.land(push);
        exit
    }

    fn get_out(&mut self, statement: &Statement, around: &Around) {
        match (around, statement) {
            (Around::Nothing, Statement::Return(value)) => {
                self.code.extend([Op::Push(*value), Op::Return])
            }
            (Around::Nothing, _) => unreachable!("a `break` is in a loop"),
            // With a counter of 0, the loop ends itself.
            (Around::Value(Some(next), _), Statement::Break) => {
                self.code.extend([Op::Pop, Op::Push(0), Op::Jump(*next as u32)]);
            }
            (Around::Value(_, outer), _) => {
                self.emit(Op::Pop);
                self.get_out(statement, outer);
            }
            (Around::Handler(handlers, finally, outer), _) => {
                self.emit(Op::PopHandler);
                self.tell(*handlers, Builder::leave);
                self.block(finally, outer);
                self.get_out(statement, outer);
                self.tell(*handlers, Builder::enter);
            }
        }
    }
}
