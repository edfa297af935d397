//! A parser for `terse`, and its rules, written without the crate's help.

use extab_conformance::Construct::{self, *};
use extab_conformance::OutOf;

/// A block that the construct does not have is empty.
pub struct Node {
    pub construct: Construct,
    /// This is `<n>` or `<value>`.
    pub number: u32,
    /// The number in the variable's name.
    pub variable: Option<u32>,
    pub is_first_template: bool,
    pub body: Vec<Node>,
    pub catch: Vec<Node>,
    pub finally: Vec<Node>,
}

/// A second template is the first in capitals.
pub fn parse(source: &str) -> Vec<Node> {
    let mut rest = source.trim();
    let program = block(&mut rest);
    assert_eq!(rest, "", "{source}");
    program
}

fn block(rest: &mut &str) -> Vec<Node> {
    let mut nodes = vec![node(rest)];
    while let Some(next) = rest.strip_prefix('\n') {
        *rest = next;
        nodes.push(node(rest));
    }
    nodes
}

fn node(rest: &mut &str) -> Node {
    let spelled = take(rest, |it| it.is_ascii_alphabetic());
    let word = spelled.to_lowercase();
    let variable = rest.strip_prefix("$v").map(|after| {
        *rest = after;
        let variable = take(rest, |it| it.is_ascii_digit()).parse().unwrap();
        take(rest, |it| it == '=');
        variable
    });
    let number = take(rest, |it| it.is_ascii_digit()).parse().unwrap_or(0);
    let [body, catch, finally] = ["{", "catch{", "finally{"].map(|opening| {
        let Some(inside) = rest.strip_prefix(opening) else { return Vec::new() };
        *rest = inside;
        let nodes = block(rest);
        *rest = rest.strip_prefix('}').unwrap();
        nodes
    });
    let construct = match word.as_str() {
        "try" if finally.is_empty() => TryCatch,
        "try" if catch.is_empty() => TryFinally,
        "try" => TryCatchFinally,
        "main" => Main,
        "var" => Variable,
        "inc" => Increment,
        "if" => If,
        "set" => Assign,
        "p" if variable.is_some() => PrintVariable,
        "throw" if variable.is_some() => ThrowVariable,
        "return" if variable.is_some() => ReturnVariable,
        "p" => Print,
        "throw" => Throw,
        "loop" => Loop,
        "break" => Break,
        "continue" => Continue,
        "call" => Call,
        "return" => Return,
        "local" => Local,
        "resource" => Resource,
        _ => panic!("`{word}` starts no statement"),
    };
    Node { construct, number, variable, is_first_template: spelled == word, body, catch, finally }
}

fn take<'a>(rest: &mut &'a str, is_wanted: fn(char) -> bool) -> &'a str {
    let (taken, after) = rest.split_at(rest.find(|it| !is_wanted(it)).unwrap_or(rest.len()));
    *rest = after;
    taken
}

/// Every statement, in the order of the source.
pub fn statements(block: &[Node]) -> Vec<&Node> {
    let mut all = Vec::new();
    for node in block {
        all.push(node);
        all.extend(
            [&node.body, &node.catch, &node.finally].into_iter().flat_map(|it| statements(it)),
        );
    }
    all
}

/// Each exit that leaves the block, reachable or not.
pub fn exits_of(block: &[Node]) -> Vec<Construct> {
    let mut exits = Vec::new();
    for node in block {
        let mut from_body = exits_of(&node.body);
        match node.construct {
            Throw | Break | Continue | Return => exits.push(node.construct),
            ThrowVariable => exits.push(Throw),
            ReturnVariable => exits.push(Return),
            TryCatch | TryCatchFinally => from_body.retain(|&exit| exit != Throw),
            Loop => from_body.retain(|exit| ![Break, Continue].contains(exit)),
            Call => {
                assert!(!from_body.contains(&Break) && !from_body.contains(&Continue));
                from_body.retain(|&exit| exit != Return);
            }
            _ => {}
        }
        exits.extend([from_body, exits_of(&node.catch), exits_of(&node.finally)].concat());
    }
    exits
}

pub fn has_exit(program: &[Node], exit: Construct, out_of: OutOf) -> bool {
    let is_try = |node: &&Node| matches!(node.construct, TryCatch | TryFinally | TryCatchFinally);
    statements(program).into_iter().filter(is_try).any(|node| {
        let part = match out_of {
            OutOf::Try => &node.body,
            OutOf::Catch => &node.catch,
            _ => &node.finally,
        };
        exits_of(part).contains(&exit)
    })
}
