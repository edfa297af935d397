//! The language.

#[derive(Clone, Debug)]
#[cfg_attr(test, derive(serde::Deserialize))]
pub enum Statement {
    /// Hands a number to the host, which may raise.
    Work(i64),
    /// Hands the host the exception that was raised last.
    Report,
    Try {
        body: Vec<Statement>,
        catch: Vec<Statement>,
    },
    Finally {
        body: Vec<Statement>,
        finally: Vec<Statement>,
    },
    Repeat {
        times: i64,
        body: Vec<Statement>,
    },
    /// Outside a loop, it does nothing.
    Break,
    Return(i64),
}
