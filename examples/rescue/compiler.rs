//! Syntax trees to bytecode and tables, in one pass that counts no depths.

use extab::{Builder, Error, Flow, Handler};

use crate::bytecode::{Method, Op, to_offset};
use crate::syntax::{Class, Def, Expr};

pub fn compile(program: &[Def]) -> Result<Vec<Method>, Error> {
    let method = |def: &Def| {
        let mut compiler = Compiler::default();
        compiler.expr(&def.body)?;
        compiler.emit(Op::Return);
        let Compiler { code, builder, .. } = compiler;
        let flow = Flow::from_builder(builder, code.iter().map(|op| op.step()));
        let (handlers, stack_size) = (flow.table()?, flow.stack_size()?);
        Ok(Method { name: def.name, code, handlers, stack_size, flow })
    };
    program.iter().map(method).collect()
}

#[derive(Default)]
struct Compiler<'a> {
    code: Vec<Op>,
    builder: Builder,
    /// The `begin`s around the code being emitted, each with its `ensure`, if it has one.
    open: Vec<(Handler, Option<&'a Expr>)>,
}

impl<'a> Compiler<'a> {
    /// Emits code that pushes one value.
    fn expr(&mut self, expr: &'a Expr) -> Result<(), Error> {
        match expr {
            Expr::Int(value) => self.apply(Op::Int(*value), &[]),
            Expr::Argument => self.apply(Op::Argument, &[]),
            Expr::Raise(class) => self.apply(Op::Raise(*class), &[]),
            Expr::Puts(value) => self.apply(Op::Puts, &[value]),
            Expr::Call(method, argument) => self.apply(Op::Call(*method), &[argument]),
            Expr::Add(left, right) => self.apply(Op::Add, &[left, right]),
            Expr::Divide(left, right) => self.apply(Op::Divide, &[left, right]),
            Expr::Then(first, second) => {
                self.apply(Op::Pop, &[first])?;
                self.expr(second)
            }
            Expr::Return(value) => {
                self.expr(value)?;
                self.return_through_open_blocks()
            }
            Expr::Rescue { body, clauses } => self.rescue(body, clauses),
            Expr::Ensure { body, cleanup } => self.ensure(body, cleanup),
        }
    }

    fn apply(&mut self, op: Op, operands: &[&'a Expr]) -> Result<(), Error> {
        operands.iter().try_for_each(|operand| self.expr(operand))?;
        self.emit(op);
        Ok(())
    }

    /// All clauses share one handler, which tests the class and raises again if none matches.
    fn rescue(&mut self, body: &'a Expr, clauses: &'a [(Class, Expr)]) -> Result<(), Error> {
        let handler = self.protect(body, None)?;
        let mut exits = vec![self.emit(Op::Jump(0))];
        self.builder.bind(handler, self.here())?;
        for (class, clause) in clauses {
            let mismatch = self.emit(Op::JumpUnless(*class, 0));
            self.code.extend([Op::Pop, Op::Pop]);
            self.expr(clause)?;
            exits.push(self.emit(Op::Jump(0)));
            self.code[mismatch] = Op::JumpUnless(*class, self.here());
        }
        self.emit(Op::Reraise);
        exits.into_iter().for_each(|exit| self.code[exit] = Op::Jump(self.here()));
        Ok(())
    }

    /// The `ensure` code is emitted twice: once for the normal path, and once as the handler.
    fn ensure(&mut self, body: &'a Expr, cleanup: &'a Expr) -> Result<(), Error> {
        let handler = self.protect(body, Some(cleanup))?;
        self.apply(Op::Pop, &[cleanup])?;
        let exit = self.emit(Op::Jump(0));
        self.builder.bind(handler, self.here())?;
        self.apply(Op::Pop, &[cleanup])?;
        self.emit(Op::Reraise);
        self.code[exit] = Op::Jump(self.here());
        Ok(())
    }

    /// Emits `body` under a new handler, which will be given the offset and the exception.
    fn protect(&mut self, body: &'a Expr, cleanup: Option<&'a Expr>) -> Result<Handler, Error> {
        let handler = self.builder.declare_inferred(true);
        self.builder.enter(handler, self.here())?;
        self.open.push((handler, cleanup));
        self.expr(body)?;
        self.open.pop();
        self.builder.leave(handler, self.here())?;
        Ok(handler)
    }

    /// Leaves each open handler and then emits its `ensure` code, so that the handler does not cover
    /// that code. Afterwards it enters the handlers again, for whatever follows the `return`.
    fn return_through_open_blocks(&mut self) -> Result<(), Error> {
        let Some((handler, cleanup)) = self.open.pop() else {
            self.emit(Op::Return);
            return Ok(());
        };
        self.builder.leave(handler, self.here())?;
        if let Some(cleanup) = cleanup {
            self.apply(Op::Pop, &[cleanup])?;
        }
        self.return_through_open_blocks()?;
        self.open.push((handler, cleanup));
        self.builder.enter(handler, self.here())
    }

    fn emit(&mut self, op: Op) -> usize {
        self.code.push(op);
        self.code.len() - 1
    }

    fn here(&self) -> u32 {
        to_offset(self.code.len())
    }
}
