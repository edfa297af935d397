//! `docs/errors.md`: each wrong program gets the message that is shown, and its fix works.

use crate::errors::messages_by_line;
use crate::manual::blocks;
use crate::scratch;

const PAGE: &str = include_str!("../../docs/errors.md");

/// These two messages of a `Builder` have no `help:`, so their one line holds the fixes too.
const LONG_LINES: [&str; 2] = ["is still open", "which the code has already reached"];

pub struct Section {
    pub heading: String,
    text: String,
}

pub fn sections() -> Vec<Section> {
    let section = |text: &str| {
        let (heading, text) = text.split("\n## ").next().unwrap().split_once('\n').unwrap();
        Section { heading: heading.into(), text: text.into() }
    };
    PAGE.replace("\r\n", "\n").split("\n### ").skip(1).map(section).collect()
}

impl Section {
    /// Whether the first line of `message` has the words of the heading, in order.
    pub fn is_for(&self, message: &str) -> bool {
        let find = |rest: &'_ str, words| Some(rest.split_once(words)?.1.to_owned());
        let headline = message.lines().next().unwrap().to_owned();
        self.heading.split('…').try_fold(headline, |rest, words| find(&rest, words)).is_some()
    }

    pub fn prose(&self) -> String {
        let words = self.text.split("```").step_by(2).flat_map(str::split_whitespace);
        words.collect::<Vec<_>>().join(" ")
    }

    fn wrong(&self) -> String {
        blocks(&self.text, "rust")[0].clone()
    }

    fn fixed(&self) -> String {
        let prose = self.prose();
        let quoted: Vec<&str> = prose.split_once("Replace ").unwrap().1.split('`').collect();
        assert_eq!(self.wrong().matches(quoted[1]).count(), 1, "{}", self.heading);
        self.wrong().replace(quoted[1], quoted[3])
    }
}

/// The example as statements, on one line.
fn statements(example: &str) -> String {
    let lines = example.lines().map(|line| line.split("//").next().unwrap());
    let line = lines.collect::<Vec<_>>().join(" ");
    match line.contains(';') {
        true => line,
        false => format!("assemble!(#![step = step] static P: Program<Op> = {{ {line} }};);"),
    }
}

/// A program with one example on each line, which prints the outcome of each.
fn program(examples: &[String]) -> String {
    let function = |(n, example): (usize, &String)| {
        format!(
            "fn example_{n}() -> Result<(), extab::Error> {{ {} Ok(()) }}\n",
            statements(example)
        )
    };
    let functions: String = examples.iter().enumerate().map(function).collect();
    let calls: String = (0..examples.len()).map(|n| format!("example_{n}(), ")).collect();
    format!(
        "#![allow(unused)] {functions}{}
        fn main() {{ for it in [{calls}] {{ if let Err(it) = it {{ print!(\"{{it:#}}\\n\\n\") }} }} }}",
        blocks(PAGE, "rust")[0]
    )
}

#[test]
fn each_wrong_program_gets_the_message_that_is_shown() {
    let (in_macros, at_run_time): (Vec<_>, Vec<_>) =
        sections().into_iter().partition(|section| statements(&section.wrong()).contains("#!["));
    let source =
        |sections: &[Section]| program(&sections.iter().map(Section::wrong).collect::<Vec<_>>());
    let errors = scratch::cargo("check", "wrong_macros", &source(&in_macros)).stderr;
    let printed = scratch::run("wrong_calls", &source(&at_run_time));
    let messages: Vec<String> = (messages_by_line(&String::from_utf8(errors).unwrap())
        .into_values())
    .chain(printed.split_terminator("\n\n").map(String::from))
    .collect();
    let sections: Vec<&Section> = in_macros.iter().chain(&at_run_time).collect();
    assert_eq!((messages.len(), sections.len()), (43, 43), "{messages:#?}");
    for (section, message) in sections.into_iter().zip(messages) {
        assert_eq!(blocks(&section.text, "text")[0].trim_end(), message);
        assert!(section.is_for(&message), "{}: {message}", section.heading);
        if LONG_LINES.contains(&section.heading.as_str()) {
            assert_eq!(message.lines().count(), 1);
        } else {
            assert!(message.lines().count() <= 6 && message.lines().all(|line| line.len() <= 120));
        }
    }
}

#[test]
fn every_message_of_a_builder_is_on_the_page() {
    let source = include_str!("../../extab-runtime/src/error/messages/builder.rs");
    let templates: Vec<String> = (source.split("say!(").skip(1))
        .map(|call| call.split('"').nth(1).unwrap().split('\\').map(str::trim_start).collect())
        .collect();
    assert!(templates.len() >= 8, "{templates:?}");
    let shown = blocks(PAGE, "text");
    for template in templates {
        let fits = |message: &String| template.split("{}").all(|words| message.contains(words));
        assert!(shown.iter().any(fits), "{template}");
    }
}

#[test]
fn each_fix_works() {
    let fixed: Vec<String> = sections().iter().map(Section::fixed).collect();
    assert_eq!(scratch::run("fixed_examples", &program(&fixed)), "");
}

/// Two paths from two handlers make the longest message, and a label is quoted up to 32 bytes.
#[test]
fn the_longest_labels_and_numbers_leave_the_message_whole() {
    let [one, other, done] =
        ['一', '二', '三'].map(|last| format!("{}{}", "A".repeat(31), last.to_string().repeat(99)));
    let example = format!(
        "const fn big(code: &[Op], at: u32) -> Step {{ step(code, at).receives(3_000_000_000) }}
        assemble!(#![step = big] static P: Program<Op> = {{
            try {{ Push(0) }} => {one} [500_000_000] lasti, try {{ Push(0) }} => {other} [500_000_001] lasti,
            Return, {one}: Jump({done}), {other}: Jump({done}), {done}: Return
        }};);"
    );
    let errors = scratch::cargo("check", "longest_message", &program(&[example])).stderr;
    let message = &messages_by_line(&String::from_utf8(errors).unwrap())[&1];
    assert_eq!(message.matches("...`").count(), 3, "{message}");
    assert!(message.lines().count() == 6 && message.ends_with("a wrong step"), "{message}");
    // Offsets of ten digits would add 45 bytes, and there is room for 896.
    assert!(message.len() + 45 < 896);
}
