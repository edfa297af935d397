//! What a program must print.

use crate::construct::{Block, Construct};
use crate::syntax::Statement;

/// Why a statement did not fall through to the next.
enum Exit {
    Throw(u32),
    Break,
    Continue,
    Return(u32),
}

pub fn printed_by(program: &Statement) -> Vec<u32> {
    let mut evaluator = Evaluator { printed: Vec::new() };
    let outcome = evaluator.run(program);
    assert!(outcome.is_ok(), "every throw and jump of a case has somewhere to go");
    evaluator.printed
}

struct Evaluator {
    printed: Vec<u32>,
}

impl Evaluator {
    fn run(&mut self, statement: &Statement) -> Result<(), Exit> {
        let number = statement.number;
        let body = statement.block(Block::Body);
        match statement.construct() {
            Construct::Main => self.run_block(body),
            Construct::Print => self.print(number),
            Construct::Throw => Err(Exit::Throw(number)),
            Construct::Break => Err(Exit::Break),
            Construct::Continue => Err(Exit::Continue),
            Construct::Return => Err(Exit::Return(number)),
            Construct::TryCatch => self.try_catch(statement),
            Construct::TryFinally => {
                let pending = self.run_block(body);
                self.run_block(statement.block(Block::Finally))?;
                pending
            }
            Construct::TryCatchFinally => {
                let pending = self.try_catch(statement);
                self.run_block(statement.block(Block::Finally))?;
                pending
            }
            Construct::Loop => {
                for _ in 0..2 {
                    match self.run_block(body) {
                        Ok(()) | Err(Exit::Continue) => {}
                        Err(Exit::Break) => break,
                        Err(exit) => return Err(exit),
                    }
                }
                Ok(())
            }
            Construct::Call => match self.run_block(body) {
                Ok(()) => self.print(0),
                Err(Exit::Return(result)) => self.print(result),
                Err(exit) => Err(exit),
            },
            Construct::Local => {
                self.run_block(body)?;
                self.print(number)
            }
            Construct::Resource => {
                let pending = self.run_block(body);
                self.print(number)?;
                pending
            }
        }
    }

    fn run_block(&mut self, statements: &[Statement]) -> Result<(), Exit> {
        statements.iter().try_for_each(|statement| self.run(statement))
    }

    fn try_catch(&mut self, statement: &Statement) -> Result<(), Exit> {
        match self.run_block(statement.block(Block::Body)) {
            Err(Exit::Throw(exception)) => {
                self.print(exception)?;
                self.run_block(statement.block(Block::Catch))
            }
            outcome => outcome,
        }
    }

    fn print(&mut self, number: u32) -> Result<(), Exit> {
        self.printed.push(number);
        Ok(())
    }
}
