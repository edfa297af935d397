//! Statements to bytecode that pushes and pops handlers. Handlers go after the rest of the code, so
//! that nothing has to jump over them.

use crate::bytecode::Op;
use crate::syntax::Statement;

pub fn compile(program: &[Statement]) -> Vec<Op> {
    let mut compiler = Compiler::default();
    compiler.block(program);
    compiler.code.extend([Op::Push(0), Op::Return]);
    while let Some(Later { label, scopes, first, body, last }) = compiler.later.pop() {
        compiler.place(label);
        compiler.scopes = scopes;
        compiler.code.extend(first);
        compiler.block(body);
        compiler.code.push(last);
    }
    let offset = |label: u32| compiler.labels[label as usize];
    compiler.code.iter().map(|op| op.retarget(offset)).collect()
}

/// What a `break` or a `return` has to undo.
#[derive(Clone, Copy)]
enum Scope<'a> {
    Handler {
        finally: &'a [Statement],
    },
    /// Its counter is on the stack.
    Loop {
        exit: u32,
    },
    /// The exception is on the stack, while a `finally` runs.
    Exception,
}

/// A handler that is yet to be emitted.
struct Later<'a> {
    label: u32,
    scopes: Vec<Scope<'a>>,
    first: Option<Op>,
    body: &'a [Statement],
    last: Op,
}

/// Until the end, the targets in `code` are indices into `labels`.
#[derive(Default)]
struct Compiler<'a> {
    code: Vec<Op>,
    labels: Vec<u32>,
    scopes: Vec<Scope<'a>>,
    later: Vec<Later<'a>>,
}

impl<'a> Compiler<'a> {
    fn block(&mut self, statements: &'a [Statement]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Work(number) => self.code.push(Op::Work(*number)),
            Statement::Report => self.code.push(Op::Report),
            Statement::Try { body, catch } => {
                let (label, done, scopes) =
                    (self.protect(body, &[]), self.label(), self.scopes.clone());
                self.place(done);
                self.later.push(Later {
                    label,
                    scopes,
                    first: Some(Op::Pop),
                    body: catch,
                    last: Op::Jump(done),
                });
            }
            Statement::Finally { body, finally } => {
                let label = self.protect(body, finally);
                self.block(finally);
                let scopes = [&self.scopes[..], &[Scope::Exception]].concat();
                self.later.push(Later {
                    label,
                    scopes,
                    first: None,
                    body: finally,
                    last: Op::Reraise,
                });
            }
            Statement::Repeat { times, body } => {
                let (top, exit) = (self.label(), self.label());
                self.code.push(Op::Push(*times));
                self.place(top);
                self.code.push(Op::Next(exit));
                self.within(Scope::Loop { exit }, body);
                self.code.push(Op::Jump(top));
                self.place(exit);
                self.code.push(Op::Pop);
            }
            Statement::Break => {
                let innermost =
                    self.scopes.iter().enumerate().rev().find_map(|scope| match scope {
                        (at, &Scope::Loop { exit }) => Some((at, exit)),
                        _ => None,
                    });
                if let Some((at, exit)) = innermost {
                    self.undo_from(at + 1);
                    self.code.push(Op::Jump(exit));
                }
            }
            Statement::Return(value) => {
                self.undo_from(0);
                self.code.extend([Op::Push(*value), Op::Return]);
            }
        }
    }

    /// Emits `body` under a new handler, and returns that handler's label.
    fn protect(&mut self, body: &'a [Statement], finally: &'a [Statement]) -> u32 {
        let handler = self.label();
        self.code.push(Op::PushHandler(handler));
        self.within(Scope::Handler { finally }, body);
        self.code.push(Op::PopHandler);
        handler
    }

    fn within(&mut self, scope: Scope<'a>, body: &'a [Statement]) {
        self.scopes.push(scope);
        self.block(body);
        self.scopes.pop();
    }

    /// Emits the exit from the scopes from `outermost` on. Each `finally` runs outside its handler.
    fn undo_from(&mut self, outermost: usize) {
        let scopes = self.scopes.clone();
        while self.scopes.len() > outermost {
            if let Some(Scope::Handler { finally }) = self.scopes.pop() {
                self.code.push(Op::PopHandler);
                self.block(finally);
            } else {
                self.code.push(Op::Pop);
            }
        }
        self.scopes = scopes;
    }

    fn label(&mut self) -> u32 {
        self.labels.push(0);
        narrow(self.labels.len() - 1)
    }

    fn place(&mut self, label: u32) {
        self.labels[label as usize] = narrow(self.code.len());
    }
}

/// A cast would cut a number that is too large, and send control elsewhere.
pub fn narrow(number: usize) -> u32 {
    number.try_into().expect("an offset must fit 32 bits")
}
