//! Runs a file on Rhai's bytecode VM: `rhai-vm PROGRAM`
//!
//! Rhai's own `rhai-run` uses that VM only for a file of bytecode, which it verifies first. This
//! compiles and runs in one process, as a program that embeds Rhai does.

use std::error::Error;
use std::{env, fs};

use rhai::grain::{Compiler, Vm};
use rhai::{Engine, Scope};

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args_os().nth(1).ok_or("usage: rhai-vm PROGRAM")?;
    let engine = Engine::new();
    let ast = engine.compile(fs::read_to_string(path)?)?;
    let program = Compiler::new().compile(&ast).into_shared();
    // Unlike `eval`, this lets a built-in function call a closure.
    _ = Vm::new(&engine).eval_with_callbacks(&mut Scope::new(), &program)?;
    Ok(())
}
