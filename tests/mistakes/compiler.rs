//! A compiler that puts each handler right after its `try`, and that can be told to make a mistake.

use crate::language::Statement;
use crate::machine::{Code, Op, Slot};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mistake {
    NoPopBeforeBreak,
    NoPopBeforeContinue,
    NoPopBeforeReturn,
    PopTooMany,
    NoPopAtEnd,
    NoJumpOverHandler,
    BoundEarly,
    BoundLate,
    JumpNeverPatched,
    ExceptionNotPopped,
    BreakLeavesValue,
    FinallyInsideRange,
    NoEntryPoint,
}

use Mistake::*;

pub fn compile(program: &[Statement], has_stack: bool, mistake: Option<Mistake>) -> Code {
    let code = Code { has_stack, ..Code::default() };
    let mut compiler = Compiler { code, mistake, scopes: Vec::new(), is_live: true };
    compiler.block(program);
    compiler.emit(Op::Return(0));
    compiler.code
}

enum Scope<'a> {
    Handler {
        finally: &'a [Statement],
    },
    /// `breaks` are the jumps that are to go past the loop.
    Loop {
        top: u32,
        has_counter: bool,
        breaks: Vec<Jump>,
    },
    /// A kept value, or the exception while a `finally` runs. A stack VM has it on the stack.
    Value,
}

/// A jump that is yet to be patched, and whether it is reachable.
struct Jump(u32, bool);

struct Compiler<'a> {
    code: Code,
    mistake: Option<Mistake>,
    scopes: Vec<Scope<'a>>,
    /// Dead statements are emitted like any others, but a dead copy of a `finally` is not.
    is_live: bool,
}

impl<'a> Compiler<'a> {
    fn block(&mut self, statements: &'a [Statement]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Work(number) => self.emit(Op::Work(*number)),
            Statement::Print(number) => self.emit(Op::Print(*number)),
            Statement::PrintResult => self.emit(Op::PrintResult),
            Statement::Throw(number) => self.emit(Op::Throw(*number)),
            Statement::Keep(number, body) => {
                let value = self.slot();
                self.emit(Op::Set(value, *number));
                self.with_value(body);
                self.emit(Op::PrintSlot(value));
                self.pop();
            }
            Statement::If(body) => {
                let skip = self.jump(Op::Ask(0));
                self.block(body);
                self.patch(skip);
            }
            Statement::Try { body, prints_exception, catch } => self.protect(body, &[], |it| {
                let exception = it.slot();
                it.code.ops.extend(exception.map(Op::Catch));
                it.code.ops.extend(prints_exception.then_some(Op::PrintSlot(exception)));
                if !it.makes(ExceptionNotPopped) {
                    it.pop();
                }
                it.block(catch);
            }),
            Statement::Finally { body, finally } => self.protect(body, finally, |it| {
                let exception = it.slot();
                it.code.ops.extend(exception.map(Op::Catch));
                it.with_value(finally);
                it.emit(Op::Reraise(exception));
            }),
            Statement::Twice(body) => {
                let counter = self.slot();
                self.emit(Op::Set(counter, 2));
                let exit = self.jump(Op::Next(counter, 0));
                let breaks = self.repeat(exit.0, body, self.code.has_stack);
                self.patch(exit);
                self.pop();
                breaks.into_iter().for_each(|jump| self.patch(jump));
            }
            Statement::Forever(body) => {
                self.repeat(self.here(), body, false).into_iter().for_each(|jump| self.patch(jump))
            }
            Statement::Function(body) => {
                let (over, start) = (self.jump(Op::Jump(0)), self.here());
                self.code
                    .entry_points
                    .extend((self.mistake != Some(NoEntryPoint)).then_some(start));
                let outer = std::mem::take(&mut self.scopes);
                self.is_live = true;
                self.block(body);
                self.emit(Op::Return(0));
                self.scopes = outer;
                self.patch(over);
                self.emit(Op::Call(start));
            }
            Statement::Break | Statement::Continue | Statement::Return(_) => self.exit(statement),
        }
    }

    fn with_value(&mut self, body: &'a [Statement]) {
        self.scopes.push(Scope::Value);
        self.block(body);
        self.scopes.pop();
    }

    fn protect(
        &mut self,
        body: &'a [Statement],
        finally: &'a [Statement],
        handler: impl FnOnce(&mut Self),
    ) {
        let Jump(push, is_live) = self.jump(Op::PushHandler(0));
        self.scopes.push(Scope::Handler { finally });
        self.block(body);
        self.scopes.pop();
        self.leave_handler(finally, NoPopAtEnd);
        let over = (!self.makes(NoJumpOverHandler)).then(|| self.jump(Op::Jump(0)));
        let target =
            self.here() + u32::from(self.makes(BoundLate)) - u32::from(self.makes(BoundEarly));
        self.code.ops[push as usize] = Op::PushHandler(target);
        self.is_live = is_live;
        handler(self);
        match over {
            Some(Jump(_, was_live)) if self.makes(JumpNeverPatched) => self.is_live |= was_live,
            Some(over) => self.patch(over),
            None => self.is_live = is_live,
        }
    }

    fn leave_handler(&mut self, finally: &'a [Statement], forgetting: Mistake) {
        let finally = if self.is_live { finally } else { &[] };
        let pop = (!self.makes(forgetting)).then_some(Op::PopHandler);
        let (before, after) =
            if self.makes(FinallyInsideRange) { (None, pop) } else { (pop, None) };
        self.code.ops.extend(before);
        self.block(finally);
        self.code.ops.extend(after);
    }

    fn repeat(&mut self, top: u32, body: &'a [Statement], has_counter: bool) -> Vec<Jump> {
        self.scopes.push(Scope::Loop { top, has_counter, breaks: Vec::new() });
        self.block(body);
        self.emit(Op::Jump(top));
        let Some(Scope::Loop { breaks, .. }) = self.scopes.pop() else { unreachable!() };
        breaks
    }

    /// Leaves one scope after another, and puts them back for the code that follows.
    fn exit(&mut self, statement: &Statement) {
        let Some(mut scope) = self.scopes.pop() else {
            let Statement::Return(result) = statement else { panic!("{statement:?} has no loop") };
            return self.emit(Op::Return(*result));
        };
        match (&mut scope, statement) {
            (Scope::Handler { finally }, _) => {
                let forgetting = match statement {
                    Statement::Break => NoPopBeforeBreak,
                    Statement::Continue => NoPopBeforeContinue,
                    _ => NoPopBeforeReturn,
                };
                self.leave_handler(finally, forgetting);
                self.exit(statement);
            }
            (Scope::Loop { top, .. }, Statement::Continue) => self.emit(Op::Jump(*top)),
            (Scope::Loop { has_counter, breaks, .. }, Statement::Break) => {
                self.code.ops.extend(self.makes(PopTooMany).then_some(Op::PopHandler));
                self.code
                    .ops
                    .extend((*has_counter && !self.makes(BreakLeavesValue)).then_some(Op::Pop));
                breaks.push(self.jump(Op::Jump(0)));
            }
            (Scope::Loop { has_counter, .. }, _) => {
                self.code.ops.extend(has_counter.then_some(Op::Pop));
                self.exit(statement);
            }
            (Scope::Value, _) => {
                self.pop();
                self.exit(statement);
            }
        }
        self.scopes.push(scope);
    }

    fn makes(&self, mistake: Mistake) -> bool {
        self.mistake == Some(mistake)
    }

    fn here(&self) -> u32 {
        self.code.ops.len() as u32
    }

    /// Where to keep a new value. Its offset makes a register's number unique.
    fn slot(&self) -> Slot {
        (!self.code.has_stack).then(|| self.here())
    }

    /// A register needs no pop.
    fn pop(&mut self) {
        self.code.ops.extend(self.code.has_stack.then_some(Op::Pop));
    }

    fn emit(&mut self, op: Op) {
        self.code.ops.push(op);
        self.is_live &= !matches!(op, Op::Jump(_) | Op::Return(_) | Op::Throw(_) | Op::Reraise(_));
    }

    fn jump(&mut self, op: Op) -> Jump {
        let jump = Jump(self.here(), self.is_live);
        self.emit(op);
        jump
    }

    fn patch(&mut self, Jump(from, was_live): Jump) {
        let here = self.here();
        let (Op::Jump(target) | Op::Ask(target) | Op::Next(_, target)) =
            &mut self.code.ops[from as usize]
        else {
            unreachable!("only a jump is patched")
        };
        *target = here;
        self.is_live |= was_live;
    }
}
