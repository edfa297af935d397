//! One process that runs many programs, since starting Node or Python for each would take minutes.
//!
//! It reads a program from each line, with NUL for the program's own line ends, and answers with a line.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use extab_conformance::{Language, Report, run};

pub const NODE: [&str; 3] = [
    "node",
    "-e",
    r#"
require("readline").createInterface({ input: process.stdin }).on("line", line => {
  const printed = [];
  try {
    new Function("print", line.replaceAll("\0", "\n"))(value => printed.push(value));
  } catch (error) {
    printed.push("uncaught", JSON.stringify(String(error)));
  }
  console.log(printed.join(" "));
});"#,
];

pub const PYTHON: [&str; 3] = [
    "python3",
    "-c",
    r#"
import sys, warnings
warnings.simplefilter("ignore", SyntaxWarning)  # 3.14 warns of a jump out of a `finally`.
for line in sys.stdin:
    printed = []
    try:
        exec(line.replace("\0", "\n"), {"print": printed.append})
    except BaseException as error:
        printed += ["uncaught", repr(error)]
    print(*printed, flush=True)"#,
];

pub fn run_on([program, arguments @ ..]: [&str; 3], language: Language, depth: u32) -> Report {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut server = command.spawn().expect(program);
    let mut answers = BufReader::new(server.stdout.take().unwrap()).lines();
    let mut questions = server.stdin.take().unwrap();
    let report = run(language.cases(depth).unwrap(), |source| {
        questions.write_all((source.replace('\n', "\0") + "\n").as_bytes()).unwrap();
        answers.next().expect("an answer").unwrap()
    });
    drop(questions);
    assert!(server.wait().unwrap().success());
    report
}
