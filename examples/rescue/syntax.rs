//! The language. Everything is an expression, and every value is an integer.

#[derive(Clone, Debug)]
pub enum Expr {
    Int(i64),
    /// The method's one argument.
    Argument,
    Add(Box<Expr>, Box<Expr>),
    /// Raises `ZeroDivisionError` if the divisor is 0.
    Divide(Box<Expr>, Box<Expr>),
    /// Prints a value, and evaluates to that value.
    Puts(Box<Expr>),
    /// `first; second`
    Then(Box<Expr>, Box<Expr>),
    /// Calls the method at this position in the program.
    Call(usize, Box<Expr>),
    Return(Box<Expr>),
    Raise(Class),
    /// `begin body rescue Class then ... rescue Class then ... end`
    Rescue {
        body: Box<Expr>,
        clauses: Vec<(Class, Expr)>,
    },
    /// `begin body ensure cleanup end`. A `begin` with both is an `Ensure` around a `Rescue`.
    Ensure {
        body: Box<Expr>,
        cleanup: Box<Expr>,
    },
}

/// A program is a list of these, and starts at the first, with the argument 0.
#[derive(Clone, Debug)]
pub struct Def {
    pub name: &'static str,
    pub body: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Exception,
    StandardError,
    ZeroDivisionError,
    IoError,
    EofError,
}

impl Class {
    fn superclass(self) -> Option<Self> {
        match self {
            Self::Exception => None,
            Self::StandardError => Some(Self::Exception),
            Self::ZeroDivisionError | Self::IoError => Some(Self::StandardError),
            Self::EofError => Some(Self::IoError),
        }
    }

    pub fn is_a(self, other: Self) -> bool {
        self == other || self.superclass().is_some_and(|superclass| superclass.is_a(other))
    }
}
