//! Syntax trees to bytecode and tables, in one pass.

use extab::{Builder, Error, Handler};

use crate::bytecode::{Method, Op, to_offset};
use crate::syntax::{Class, Def, Expr};

pub fn compile(program: &[Def]) -> Result<Vec<Method>, Error> {
    let method = |def: &Def| {
        let mut compiler = Compiler::default();
        compiler.expr(&def.body, 0)?;
        compiler.emit(Op::Return);
        let (code, handlers) = (compiler.code, compiler.builder.finish()?);
        let stack_size = handlers.as_table().verify(code.iter().map(|op| op.step()))?;
        Ok(Method { name: def.name, code, handlers, stack_size })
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
    /// Emits code that pushes one value, on top of the `depth` that are there.
    fn expr(&mut self, expr: &'a Expr, depth: u32) -> Result<(), Error> {
        match expr {
            Expr::Int(value) => self.apply(Op::Int(*value), &[], depth),
            Expr::Argument => self.apply(Op::Argument, &[], depth),
            Expr::Raise(class) => self.apply(Op::Raise(*class), &[], depth),
            Expr::Puts(value) => self.apply(Op::Puts, &[value], depth),
            Expr::Call(method, argument) => self.apply(Op::Call(*method), &[argument], depth),
            Expr::Add(left, right) => self.apply(Op::Add, &[left, right], depth),
            Expr::Divide(left, right) => self.apply(Op::Divide, &[left, right], depth),
            Expr::Then(first, second) => {
                self.apply(Op::Pop, &[first], depth)?;
                self.expr(second, depth)
            }
            Expr::Return(value) => {
                self.expr(value, depth)?;
                self.return_through_open_blocks(depth + 1)
            }
            Expr::Rescue { body, clauses } => self.rescue(body, clauses, depth),
            Expr::Ensure { body, cleanup } => self.ensure(body, cleanup, depth),
        }
    }

    fn apply(&mut self, op: Op, operands: &[&'a Expr], depth: u32) -> Result<(), Error> {
        (depth..).zip(operands).try_for_each(|(depth, operand)| self.expr(operand, depth))?;
        self.emit(op);
        Ok(())
    }

    /// All clauses share one handler, which tests the class and raises again if none matches.
    fn rescue(
        &mut self,
        body: &'a Expr,
        clauses: &'a [(Class, Expr)],
        depth: u32,
    ) -> Result<(), Error> {
        let handler = self.protect(body, None, depth)?;
        let mut exits = vec![self.emit(Op::Jump(0))];
        self.builder.bind(handler, self.here())?;
        for (class, clause) in clauses {
            let mismatch = self.emit(Op::JumpUnless(*class, 0));
            self.code.extend([Op::Pop, Op::Pop]);
            self.expr(clause, depth)?;
            exits.push(self.emit(Op::Jump(0)));
            self.code[mismatch] = Op::JumpUnless(*class, self.here());
        }
        self.emit(Op::Reraise);
        exits.into_iter().for_each(|exit| self.code[exit] = Op::Jump(self.here()));
        Ok(())
    }

    /// The cleanup is emitted once for the normal way out, and once as the handler.
    fn ensure(&mut self, body: &'a Expr, cleanup: &'a Expr, depth: u32) -> Result<(), Error> {
        let handler = self.protect(body, Some(cleanup), depth)?;
        self.apply(Op::Pop, &[cleanup], depth + 1)?;
        let exit = self.emit(Op::Jump(0));
        self.builder.bind(handler, self.here())?;
        self.apply(Op::Pop, &[cleanup], depth + 2)?;
        self.emit(Op::Reraise);
        self.code[exit] = Op::Jump(self.here());
        Ok(())
    }

    /// Emits `body` under a new handler, which will be given the offset and the exception.
    fn protect(
        &mut self,
        body: &'a Expr,
        cleanup: Option<&'a Expr>,
        depth: u32,
    ) -> Result<Handler, Error> {
        let handler = self.builder.declare(depth, true);
        self.builder.enter(handler, self.here())?;
        self.open.push((handler, cleanup));
        self.expr(body, depth)?;
        self.open.pop();
        self.builder.leave(handler, self.here())?;
        Ok(handler)
    }

    /// Runs each cleanup outside its own handler, then enters the handlers again for the code
    /// that follows the `return`.
    fn return_through_open_blocks(&mut self, depth: u32) -> Result<(), Error> {
        let Some((handler, cleanup)) = self.open.pop() else {
            self.emit(Op::Return);
            return Ok(());
        };
        self.builder.leave(handler, self.here())?;
        if let Some(cleanup) = cleanup {
            self.apply(Op::Pop, &[cleanup], depth)?;
        }
        self.return_through_open_blocks(depth)?;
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
