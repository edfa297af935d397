//! A tiny Ruby-like language: a one-pass compiler that uses `Builder` and `Flow`, and a VM with a
//! stack for each frame.

mod bytecode;
mod compiler;
mod programs;
mod syntax;
mod unwinding;
mod vm;

use extab::UnwindError;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for (title, program) in programs::all() {
        println!("==== {title}\n");
        let methods = compiler::compile(&program)?;
        methods.iter().for_each(|method| println!("{method}"));
        match vm::run(&methods, &mut |value| println!("puts: {value}")) {
            Ok(value) => println!("result: {value}\n"),
            Err(UnwindError::Uncaught(exception)) => println!("{exception}"),
            Err(error) => return Err(error.into()),
        }
    }
    Ok(())
}
