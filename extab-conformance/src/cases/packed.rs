//! A syntax tree in a few bytes for each statement, since a run may keep a great many cases that fail.

use std::iter;

use crate::language::construct::{Construct, Spelling};
use crate::language::syntax::Statement;

/// The statements in the order of the source. Each block starts with its length.
pub struct Packed(Box<[u8]>);

impl Packed {
    pub fn new(program: &Statement) -> Self {
        let mut bytes = Vec::with_capacity(256);
        write_statement(&mut bytes, program);
        Self(bytes[..].into())
    }

    pub fn unpacked(&self) -> Statement {
        read_statement(&mut &self.0[..]).numbered()
    }
}

fn write_statement(bytes: &mut Vec<u8>, statement: &Statement) {
    write_number(bytes, statement.construct() as usize);
    write_number(bytes, statement.spelling.template);
    if statement.construct().has_variable() {
        bytes.extend([statement.variable, statement.value]);
    }
    for &block in statement.construct().blocks() {
        write_number(bytes, statement.block(block).len());
        statement.block(block).iter().for_each(|inner| write_statement(bytes, inner));
    }
}

fn read_statement(bytes: &mut &[u8]) -> Statement {
    let construct = Construct::ALL[read_number(bytes)];
    let mut statement = Statement::new(Spelling { construct, template: read_number(bytes) });
    if construct.has_variable() {
        (statement.variable, statement.value) = (bytes[0], bytes[1]);
        *bytes = &bytes[2..];
    }
    for &block in construct.blocks() {
        let length = read_number(bytes);
        *statement.block_mut(block) = (0..length).map(|_| read_statement(bytes)).collect();
    }
    statement
}

/// A number is the sum of its bytes, and all but the last are 255.
fn write_number(bytes: &mut Vec<u8>, number: usize) {
    bytes.extend(iter::repeat_n(255, number / 255));
    bytes.push((number % 255) as u8);
}

fn read_number(bytes: &mut &[u8]) -> usize {
    let full = bytes.iter().take_while(|&&byte| byte == 255).count();
    let number = 255 * full + usize::from(bytes[full]);
    *bytes = &bytes[full + 1..];
    number
}
