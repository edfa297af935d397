//! `docs/errors.md`: each wrong program gets the message that is shown, and its fix works. The same
//! goes for `tests/manual/more_errors.md`, which has the messages that the page leaves out.

use crate::errors::messages_by_line;
use crate::manual::blocks;
use crate::scratch;

const PAGE: &str = include_str!("../../docs/errors.md");
const MORE: &str = include_str!("../manual/more_errors.md");

/// These two messages of a `Builder` have no `help:`, so their one line holds the fixes too.
const LONG_LINES: [&str; 2] = ["is still open", "which the code has already reached"];

pub struct Section {
    pub heading: String,
    text: String,
}

/// The sections that a reader of the manual sees.
pub fn sections() -> Vec<Section> {
    sections_of(PAGE)
}

fn all_sections() -> Vec<Section> {
    [PAGE, MORE].into_iter().flat_map(sections_of).collect()
}

fn sections_of(page: &str) -> Vec<Section> {
    let section = |text: &str| {
        let (heading, text) = text.split("\n## ").next().unwrap().split_once('\n').unwrap();
        Section { heading: heading.into(), text: text.into() }
    };
    page.replace("\r\n", "\n").split("\n### ").skip(1).map(section).collect()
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

/// What the examples share: the instruction set of `docs/verify.md`, and the page's own steps.
fn prelude() -> String {
    let example = &blocks(include_str!("../../docs/verify.md"), "rust")[0];
    let (instructions, _) = example.split_once("const CODE").unwrap();
    let imports = "use extab::{Block, Builder, Flow, Program, assemble};";
    format!("{imports}{instructions}{}", blocks(PAGE, "rust")[0])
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
        prelude()
    )
}

#[test]
fn each_wrong_program_gets_the_message_that_is_shown() {
    let (in_macros, at_run_time): (Vec<_>, Vec<_>) = all_sections()
        .into_iter()
        .partition(|section| statements(&section.wrong()).contains("#!["));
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
fn every_message_of_a_builder_has_an_example() {
    let source = include_str!("../../extab-runtime/src/error/messages/builder.rs");
    let templates: Vec<String> = (source.split("say!(").skip(1))
        .map(|call| call.split('"').nth(1).unwrap().split('\\').map(str::trim_start).collect())
        .collect();
    assert!(templates.len() >= 8, "{templates:?}");
    let shown = [blocks(PAGE, "text"), blocks(MORE, "text")].concat();
    for template in templates {
        let fits = |message: &String| template.split("{}").all(|words| message.contains(words));
        assert!(shown.iter().any(fits), "{template}");
    }
}

#[test]
fn the_table_for_builders_quotes_real_messages() {
    let (_, table) = PAGE.split_once("| The message has |").unwrap();
    let rows = table.lines().skip(2).take_while(|line| line.starts_with('|'));
    let quotes: Vec<&str> =
        rows.flat_map(|row| row.split('|').nth(1).unwrap().trim().split(", or ")).collect();
    assert_eq!(quotes.len(), 8);
    let messages = blocks(MORE, "text");
    for quote in quotes {
        let has_it = |message: &String| message.starts_with("handler ") && message.contains(quote);
        assert!(messages.iter().any(has_it), "{quote}");
    }
}

#[test]
fn each_fix_works() {
    let fixed: Vec<String> = all_sections().iter().map(Section::fixed).collect();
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

#[test]
fn the_help_for_an_underflow_names_entry_point_where_that_can_fix_it() {
    use extab::{Block, Builder, Error, Flow, Step, Table, exception_table};

    let (nop, add, ret) = (Step::new(1, 0, 0), Step::new(1, 2, 1), Step::new(1, 1, 0).stop());
    // The handler at 2 pops the exception and the function's one argument.
    let code = |first: Step| [first, nop.stop(), add, ret];
    let with_builder = |first| {
        let mut builder = Builder::new();
        let handler = builder.declare_inferred(false);
        builder.enter(handler, 0)?;
        builder.leave(handler, 1)?;
        builder.bind(handler, 2)?;
        Flow::from_builder(builder, code(first)).stack_size()
    };
    let with_blocks = |first| {
        let blocks = [Some(Block::Enter { target: 2, lasti: false }), None, None, None];
        Flow::from_blocks(code(first).into_iter().zip(blocks)).stack_size()
    };
    let outcomes =
        |first| [with_builder(first), with_blocks(first), Table::default().verify([first, ret])];
    let names_entry_point = |error: Error| {
        let message = format!("{error:#}");
        assert!(message.contains("but the stack has"), "{message}");
        message.lines().last().unwrap().contains("arguments with no `entry_point`")
    };
    assert_eq!(outcomes(nop).map(|it| names_entry_point(it.unwrap_err())), [true; 3]);
    assert_eq!(outcomes(nop.entry_point(1)), [Ok(2), Ok(2), Ok(1)]);

    // A handler whose depth is written starts with that depth, whatever the function starts with.
    for first in [nop, nop.entry_point(1)] {
        let error = exception_table! { 0..1 => 2 }.verify(code(first)).unwrap_err();
        assert!(!names_entry_point(error));
    }
}
