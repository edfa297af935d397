//! Reads Lox, with exceptions, into the page's `Expr`. A block is also an expression, whose value is 0.
//!
//! An operator, like `print`, becomes a call of the machine's built-in function of that name.

use crate::{Expr, Name};

/// From the loosest to the tightest.
const OPERATORS: [&[Name]; 3] = [&["=="], &["<"], &["+", "-"]];

pub fn parse(source: &str) -> &'static Expr {
    let mut parser = Parser { rest: source.to_owned().leak(), token: "" };
    parser.advance();
    let program = parser.statements();
    parser.expect("");
    program
}

pub fn leak(expr: Expr) -> &'static Expr {
    Box::leak(Box::new(expr))
}

fn call(name: Name, arguments: Vec<Expr>) -> &'static Expr {
    leak(Expr::Call { callee: leak(Expr::Variable(name)), arguments: arguments.leak() })
}

struct Parser {
    /// The next token, which is empty at the end of the source.
    token: &'static str,
    rest: &'static str,
}

impl Parser {
    fn statements(&mut self) -> &'static Expr {
        let (name, value) = if matches!(self.token, "" | "}") {
            return &Expr::Int(0);
        } else if self.token == "var" {
            self.variable()
        } else if self.eat("fun") {
            (self.name(), self.function())
        } else {
            return leak(Expr::Then(self.statement(), self.statements()));
        };
        leak(Expr::Let { name, value, body: self.statements() })
    }

    fn variable(&mut self) -> (Name, &'static Expr) {
        self.expect("var");
        let name = self.name();
        let value = if self.eat("=") { self.expression() } else { &Expr::Variable("nil") };
        self.expect(";");
        (name, value)
    }

    fn function(&mut self) -> &'static Expr {
        leak(Expr::Function { parameters: self.list(Self::name), body: self.block() })
    }

    fn statement(&mut self) -> &'static Expr {
        if self.token == "{" {
            self.block()
        } else if self.eat("try") {
            self.try_statement()
        } else if self.eat("if") {
            leak(Expr::If { condition: self.in_parentheses(), body: self.block() })
        } else if self.eat("while") {
            leak(Expr::While { condition: self.in_parentheses(), body: self.block() })
        } else if self.eat("for") {
            self.for_statement()
        } else {
            let statement = self.simple_statement();
            self.expect(";");
            statement
        }
    }

    fn simple_statement(&mut self) -> &'static Expr {
        if self.eat("break") {
            &Expr::Break
        } else if self.eat("continue") {
            &Expr::Continue
        } else if self.eat("return") {
            leak(Expr::Return(self.expression()))
        } else if self.eat("throw") {
            leak(Expr::Throw(self.expression()))
        } else if self.eat("print") {
            call("print", vec![*self.expression()])
        } else {
            self.expression()
        }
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

    /// A `while` whose condition runs the increment in every round but the first, so that a
    /// `continue` does not skip it.
    fn for_statement(&mut self) -> &'static Expr {
        const STARTED: Name = "the loop has started";

        self.expect("(");
        let (name, value) = self.variable();
        let test = self.expression();
        self.expect(";");
        let increment =
            leak(Expr::If { condition: &Expr::Variable(STARTED), body: self.expression() });
        self.expect(")");
        let start = &Expr::Assign { name: STARTED, value: &Expr::Int(1) };
        let condition = leak(Expr::Then(increment, leak(Expr::Then(start, test))));
        let body = leak(Expr::While { condition, body: self.block() });
        let body = leak(Expr::Let { name: STARTED, value: &Expr::Int(0), body });
        leak(Expr::Let { name, value, body })
    }

    fn in_parentheses(&mut self) -> &'static Expr {
        self.list(Self::expression)[0]
    }

    fn block(&mut self) -> &'static Expr {
        self.expect("{");
        let block = self.statements();
        self.expect("}");
        block
    }

    fn expression(&mut self) -> &'static Expr {
        match self.binary(&OPERATORS) {
            &Expr::Variable(name) if self.eat("=") => {
                leak(Expr::Assign { name, value: self.expression() })
            }
            expression => expression,
        }
    }

    fn binary(&mut self, levels: &[&[Name]]) -> &'static Expr {
        let [operators, tighter @ ..] = levels else { return self.operand() };
        let mut left = self.binary(tighter);
        while operators.contains(&self.token) {
            left = call(self.advance(), vec![*left, *self.binary(tighter)]);
        }
        left
    }

    fn operand(&mut self) -> &'static Expr {
        if self.token == "{" {
            return leak(Expr::Then(self.block(), &Expr::Int(0)));
        } else if self.token == "(" {
            return self.in_parentheses();
        } else if self.eat("fun") {
            return self.function();
        } else if let Ok(number) = self.token.parse() {
            self.advance();
            return leak(Expr::Int(number));
        }
        let name = self.name();
        if self.token == "(" {
            call(name, self.list(|parser| *parser.expression()).to_vec())
        } else {
            leak(Expr::Variable(name))
        }
    }

    /// Items in parentheses, with commas between them.
    fn list<T>(&mut self, item: fn(&mut Self) -> T) -> &'static [T] {
        let mut items = Vec::new();
        self.expect("(");
        while !self.eat(")") {
            if !items.is_empty() {
                self.expect(",");
            }
            items.push(item(self));
        }
        items.leak()
    }

    fn name(&mut self) -> Name {
        assert!(self.token.starts_with(char::is_alphabetic), "`{}` is not a name", self.token);
        self.advance()
    }

    fn expect(&mut self, token: &str) {
        assert!(self.eat(token), "expected `{token}` before `{}{}`", self.token, self.rest);
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    /// Returns the token that it has passed.
    fn advance(&mut self) -> &'static str {
        let rest = self.rest.trim_ascii_start();
        let len = match rest.as_bytes() {
            [] => 0,
            [b'=', b'=', ..] => 2,
            bytes => bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count().max(1),
        };
        let (token, rest) = rest.split_at(len);
        self.rest = rest;
        std::mem::replace(&mut self.token, token)
    }
}
