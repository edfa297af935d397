//! Runs a ready-made language on any command, and prints the report:
//! `cargo run -p extab-conformance --example try -- javascript duk`

use std::error::Error;
use std::process::{Command, ExitCode};
use std::{env, thread};

use extab_conformance::{Language, Report, run_command};
use indicatif::ProgressBar;

const USAGE: &str = "\
usage: try [--depth N] javascript|python|ruby COMMAND [ARGUMENT]...

Runs every program that nests up to N constructs, which is 2 unless you give it.
The path of each program is passed to COMMAND after its other arguments.";

fn main() -> ExitCode {
    let words: Vec<String> = env::args().skip(1).collect();
    if matches!(words.first().map(String::as_str), Some("--help" | "-h")) {
        println!("{USAGE}");
        return ExitCode::SUCCESS;
    }
    match Options::parse(&words).and_then(|options| options.run()) {
        Ok(report) => {
            println!("{report}");
            if report.passed() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

struct Options<'a> {
    language: Language,
    depth: u32,
    program: &'a str,
    arguments: &'a [String],
}

impl<'a> Options<'a> {
    fn parse(mut words: &'a [String]) -> Result<Self, Box<dyn Error>> {
        let mut depth = 2;
        let mut language = None;
        loop {
            match (words, language.take()) {
                ([option, number, rest @ ..], given) if option == "--depth" => {
                    depth = number.parse().map_err(|_| format!("`{number}` is not a depth"))?;
                    (words, language) = (rest, given);
                }
                ([option, ..], _) if option.starts_with('-') => {
                    return Err(format!("cannot use `{option}` like that\n\n{USAGE}").into());
                }
                ([name, rest @ ..], None) => (words, language) = (rest, Some(ready_made(name)?)),
                ([program, arguments @ ..], Some(language)) => {
                    return Ok(Self { language, depth, program, arguments });
                }
                ([], _) => return Err(format!("give a language and a command\n\n{USAGE}").into()),
            }
        }
    }

    fn run(&self) -> Result<Report, Box<dyn Error>> {
        let progress = ProgressBar::no_length();
        // Counting the cases of a large depth takes a while, so the run does not wait for it.
        let (to_count, to_size) = (self.language.cases(self.depth)?, progress.clone());
        thread::spawn(move || to_size.set_length(to_count.count() as u64));

        let cases = self.language.cases(self.depth)?.inspect(|_| progress.inc(1));
        let report = run_command(cases, |path| {
            let mut command = Command::new(self.program);
            command.args(self.arguments).arg(path);
            command
        });
        progress.finish_and_clear();
        Ok(report?)
    }
}

fn ready_made(name: &str) -> Result<Language, String> {
    match name {
        "javascript" => Ok(Language::javascript()),
        "python" => Ok(Language::python()),
        "ruby" => Ok(Language::ruby()),
        _ => Err(format!("`{name}` is not a ready-made language; use javascript, python or ruby")),
    }
}
