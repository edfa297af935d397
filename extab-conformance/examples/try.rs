//! Runs a ready-made language on any command, and prints the report:
//! `cargo run -p extab-conformance --example try -- javascript duk`

use std::env;
use std::error::Error;
use std::process::{Command, ExitCode};
use std::str::FromStr;

use extab_conformance::{Language, Report, Runner};

const USAGE: &str = "\
usage: try [OPTION]... javascript|python|ruby COMMAND [ARGUMENT]...

The path of each program is passed to COMMAND after its other arguments.

  --depth N    run the nests of up to N constructs (default 2)
  --random N   then run N random programs (default 0)
  --batch N    join up to N cases into one program (default 1)";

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
    random: u64,
    batch: usize,
    program: &'a str,
    arguments: &'a [String],
}

impl<'a> Options<'a> {
    fn parse(mut words: &'a [String]) -> Result<Self, Box<dyn Error>> {
        let (mut depth, mut random, mut batch) = (2, 0, 1);
        let mut language = None;
        loop {
            match (words, language.take()) {
                ([option, value, rest @ ..], given) if option.starts_with('-') => {
                    match option.as_str() {
                        "--depth" => depth = number(value, "a depth")?,
                        "--random" => random = number(value, "a number of programs")?,
                        "--batch" => batch = number(value, "a number of cases")?,
                        _ => return Err(misused(option)),
                    }
                    (words, language) = (rest, given);
                }
                ([option], _) if option.starts_with('-') => return Err(misused(option)),
                ([name, rest @ ..], None) => (words, language) = (rest, Some(ready_made(name)?)),
                ([program, arguments @ ..], Some(language)) => {
                    return Ok(Self { language, depth, random, batch, program, arguments });
                }
                ([], _) => return Err(format!("give a language and a command\n\n{USAGE}").into()),
            }
        }
    }

    fn run(&self) -> Result<Report, Box<dyn Error>> {
        let nests = self.language.cases(self.depth)?;
        let cases = nests.chain(self.language.random_cases(0..self.random)?);
        let report = Runner::new().batch(self.batch).run_command(cases, |path| {
            let mut command = Command::new(self.program);
            command.args(self.arguments).arg(path);
            command
        })?;
        Ok(report)
    }
}

fn number<T: FromStr>(word: &str, meaning: &str) -> Result<T, String> {
    word.parse().map_err(|_| format!("`{word}` is not {meaning}"))
}

fn misused(option: &str) -> Box<dyn Error> {
    format!("cannot use `{option}` like that\n\n{USAGE}").into()
}

fn ready_made(name: &str) -> Result<Language, String> {
    match name {
        "javascript" => Ok(Language::javascript()),
        "python" => Ok(Language::python()),
        "ruby" => Ok(Language::ruby()),
        _ => Err(format!("`{name}` is not a ready-made language; use javascript, python or ruby")),
    }
}
