//! Reads a language like Lox into the page's `Expr`. A block is an expression, whose value is 0.

use crate::{Expr, Name};

/// Every name that a test uses. `Expr` needs them to be static.
const NAMES: [Name; 11] = ["a", "b", "e", "f", "i", "x", "y", "add", "next", "print", "times"];

pub fn parse(source: &str) -> &'static Expr {
    let mut parser = Parser { rest: source.trim_start() };
    let program = parser.statements();
    assert_eq!(parser.rest, "");
    program
}

pub fn leak(expr: Expr) -> &'static Expr {
    Box::leak(Box::new(expr))
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn statements(&mut self) -> &'static Expr {
        if self.rest.is_empty() || self.rest.starts_with('}') {
            &Expr::Int(0)
        } else if self.eat("var ") {
            let name = self.name();
            self.expect("=");
            let value = leak(self.expression());
            self.expect(";");
            leak(Expr::Let { name, value, body: self.statements() })
        } else if self.eat("fun ") {
            let name = self.name();
            let parameters = self.list(Self::name);
            let value = leak(Expr::Function { parameters, body: self.block() });
            leak(Expr::Let { name, value, body: self.statements() })
        } else {
            leak(Expr::Then(self.statement(), self.statements()))
        }
    }

    fn statement(&mut self) -> &'static Expr {
        if self.rest.starts_with('{') {
            return self.block();
        }
        let statement = match self.word() {
            "try" => return self.try_statement(),
            "while" => {
                let condition = &self.list(Self::expression)[0];
                return leak(Expr::While { condition, body: self.block() });
            }
            "break" => &Expr::Break,
            "continue" => &Expr::Continue,
            "return" => leak(Expr::Return(leak(self.expression()))),
            "throw" => leak(Expr::Throw(leak(self.expression()))),
            "print" => {
                let arguments = std::slice::from_ref(leak(self.expression()));
                leak(Expr::Call { callee: &Expr::Variable("print"), arguments })
            }
            word => panic!("no statement starts with `{word}`"),
        };
        self.expect(";");
        statement
    }

    fn try_statement(&mut self) -> &'static Expr {
        let mut body = self.block();
        if self.eat("catch") {
            let name = self.list(Self::name)[0];
            body = leak(Expr::Catch { body, name, fallback: self.block() });
        }
        if self.eat("finally") {
            body = leak(Expr::Finally { body, finally: self.block() });
        }
        body
    }

    fn block(&mut self) -> &'static Expr {
        self.expect("{");
        let block = self.statements();
        self.expect("}");
        block
    }

    fn expression(&mut self) -> Expr {
        if self.rest.starts_with('{') {
            return Expr::Then(self.block(), &Expr::Int(0));
        }
        if self.rest.starts_with(|it: char| it.is_ascii_digit()) {
            return Expr::Int(self.word().parse().unwrap());
        }
        let variable = Expr::Variable(self.name());
        if self.rest.starts_with('(') {
            Expr::Call { callee: leak(variable), arguments: self.list(Self::expression) }
        } else {
            variable
        }
    }

    /// Items in parentheses, with commas between them.
    fn list<T>(&mut self, item: fn(&mut Self) -> T) -> &'static [T] {
        let mut items = Vec::new();
        self.expect("(");
        while !self.eat(")") {
            items.push(item(self));
            self.eat(",");
        }
        Box::leak(items.into_boxed_slice())
    }

    fn name(&mut self) -> Name {
        let word = self.word();
        NAMES.into_iter().find(|&name| name == word).expect(word)
    }

    fn word(&mut self) -> &'a str {
        let len = self.rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
        let word = &self.rest[..len];
        self.expect(word);
        word
    }

    fn expect(&mut self, token: &str) {
        assert!(self.eat(token), "expected `{token}` before `{}`", self.rest);
    }

    fn eat(&mut self, token: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(token) else { return false };
        self.rest = rest.trim_ascii_start();
        true
    }
}
