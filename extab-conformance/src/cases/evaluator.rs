//! What a program must print, and what happens on the way.

use crate::language::construct::{Block, Construct};
use crate::language::syntax::Statement;

/// Why a statement did not fall through to the next.
enum Exit {
    Throw(u32),
    Break,
    Continue,
    Return(u32),
}

/// How a statement has ended.
type Completion = Result<(), Exit>;

/// The end of a block. An ending of `None` is falling through.
#[derive(PartialEq)]
pub struct Event {
    pub construct: Construct,
    pub block: Block,
    pub ending: Option<Construct>,
    /// For a `finally`, how the block before it had ended.
    pub pending: Option<Construct>,
}

/// Returns `None` if an exception is never caught.
pub fn printed_by(program: &Statement) -> Option<Vec<u32>> {
    let mut evaluator = Evaluator::default();
    evaluator.run(program).is_ok().then_some(evaluator.printed)
}

/// What happens once the program has printed `count` numbers, until it prints the next.
pub fn events_after(count: usize, program: &Statement) -> Vec<Event> {
    let mut evaluator = Evaluator { watched: Some(count), ..Evaluator::default() };
    _ = evaluator.run(program);
    evaluator.events
}

#[derive(Default)]
struct Evaluator {
    printed: Vec<u32>,
    /// The label and the value of each variable that is in scope, with the innermost last.
    variables: Vec<(u8, u32)>,
    /// Events are kept only while this many numbers have been printed.
    watched: Option<usize>,
    events: Vec<Event>,
}

impl Evaluator {
    fn run(&mut self, statement: &Statement) -> Completion {
        let number = statement.number;
        let value = u32::from(statement.value);
        match statement.construct() {
            Construct::Main => self.run_body(statement),
            Construct::Print => self.print(number),
            Construct::Throw => Err(Exit::Throw(number)),
            Construct::Break => Err(Exit::Break),
            Construct::Continue => Err(Exit::Continue),
            Construct::Return => Err(Exit::Return(number)),
            Construct::TryCatch => self.try_catch(statement),
            Construct::TryFinally => {
                let pending = self.run_body(statement);
                self.run_block(statement, Block::Finally, &pending).and(pending)
            }
            Construct::TryCatchFinally => {
                let pending = self.try_catch(statement);
                self.run_block(statement, Block::Finally, &pending).and(pending)
            }
            Construct::Loop => {
                for _ in 0..2 {
                    match self.run_body(statement) {
                        Ok(()) | Err(Exit::Continue) => {}
                        Err(Exit::Break) => break,
                        Err(exit) => return Err(exit),
                    }
                }
                Ok(())
            }
            Construct::Call => match self.run_body(statement) {
                Ok(()) => self.print(0),
                Err(Exit::Return(result)) => self.print(result),
                Err(exit) => Err(exit),
            },
            Construct::Local => {
                self.run_body(statement)?;
                self.print(number)
            }
            Construct::Resource => {
                let pending = self.run_body(statement);
                self.print(number)?;
                pending
            }
            Construct::Variable => {
                self.variables.push((statement.variable, value));
                let completion = self.run_body(statement);
                self.variables.pop();
                completion
            }
            Construct::Increment => {
                *self.variable(statement) += 1;
                Ok(())
            }
            Construct::Assign => {
                *self.variable(statement) = value;
                Ok(())
            }
            Construct::If if *self.variable(statement) == value => self.run_body(statement),
            Construct::If => Ok(()),
            Construct::PrintVariable => {
                let value = *self.variable(statement);
                self.print(value)
            }
            Construct::ThrowVariable => Err(Exit::Throw(*self.variable(statement))),
            Construct::ReturnVariable => Err(Exit::Return(*self.variable(statement))),
        }
    }

    fn variable(&mut self, user: &Statement) -> &mut u32 {
        let found = self.variables.iter_mut().rfind(|(label, _)| *label == user.variable);
        &mut found.expect("a variable in scope").1
    }

    fn try_catch(&mut self, statement: &Statement) -> Completion {
        match self.run_body(statement) {
            Err(Exit::Throw(exception)) => {
                self.print(exception)?;
                self.run_block(statement, Block::Catch, &Ok(()))
            }
            completion => completion,
        }
    }

    fn run_body(&mut self, statement: &Statement) -> Completion {
        self.run_block(statement, Block::Body, &Ok(()))
    }

    fn run_block(
        &mut self,
        statement: &Statement,
        block: Block,
        pending: &Completion,
    ) -> Completion {
        let completion = statement.block(block).iter().try_for_each(|inner| self.run(inner));
        // The scope of a variable and a condition have nothing to do when they end.
        if self.watched == Some(self.printed.len()) && !statement.construct().has_variable() {
            let (ending, pending) = (ending_of(&completion), ending_of(pending));
            self.events.push(Event { construct: statement.construct(), block, ending, pending });
        }
        completion
    }

    fn print(&mut self, number: u32) -> Completion {
        self.printed.push(number);
        Ok(())
    }
}

fn ending_of(completion: &Completion) -> Option<Construct> {
    completion.as_ref().err().map(|exit| match exit {
        Exit::Throw(_) => Construct::Throw,
        Exit::Break => Construct::Break,
        Exit::Continue => Construct::Continue,
        Exit::Return(_) => Construct::Return,
    })
}
