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

pub fn printed_by(program: &Statement) -> Vec<u32> {
    Evaluator::after(program, None).printed
}

/// What happens once the program has printed `count` numbers, until it prints the next.
pub fn events_after(count: usize, program: &Statement) -> Vec<Event> {
    Evaluator::after(program, Some(count)).events
}

struct Evaluator {
    printed: Vec<u32>,
    /// Events are kept only while this many numbers have been printed.
    watched: Option<usize>,
    events: Vec<Event>,
}

impl Evaluator {
    fn after(program: &Statement, watched: Option<usize>) -> Self {
        let mut evaluator = Self { printed: Vec::new(), watched, events: Vec::new() };
        let completion = evaluator.run(program);
        assert!(completion.is_ok(), "every throw and jump of a case has somewhere to go");
        evaluator
    }

    fn run(&mut self, statement: &Statement) -> Completion {
        let number = statement.number;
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
        }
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
        if self.watched == Some(self.printed.len()) {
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
