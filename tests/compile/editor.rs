//! The macros in a real rust-analyzer, the one on `PATH`.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::scratch::Package;

/// A name in a comment, such as `/*use*/`, marks the place after it.
const SOURCE: &str = "
use extab::{CatchTable, Program, Step, Table, assemble, catch_table, exception_table};
const /*START*/START: u32 = 4;
const /*CATCH*/CATCH: u32 = 38;
const /*CODE*/CODE: [u8; 40] = [0; 40];
const /*BYTES*/BYTES: [u8; 4] = [132, 28, 38, 0];
const fn /*step*/step(_: &[u8], _: u32) -> Step { Step::new(1, 0, 0).stop() }
macro_rules! handlers {
    ($($range:expr => $handler:expr),*) => { exception_table! { $($range => $handler),* } };
}
pub static PASSED: Table = handlers!(4..32 => 38 [0], CATCH..=39 => CATCH + 10);
pub static NAMED: Table = exception_table! { #![verify(/*a*/CODE, /*b*/step)] /*c*/START..32 => /*d*/CATCH };
pub static LIMITED: Table = exception_table! { #![code_len = /*e*/CATCH] packed = /*f*/BYTES };
pub static CLAUSES: CatchTable<u32> = catch_table! { 0..4 => 8 for /*g*/START };
assemble! {
    pub static PROGRAM: Program<u32> = {
        /*h*/DONE, try { ..[/*i*/DONE, HERE], /*j*/START } => /*k*/OUT [0], /*DONE*/DONE: 1, pub /*OUT*/OUT: 2,
    };
}
pub const BESIDE: u32 = /*l*/OUT;
macro_rules! jump { ($to:expr) => { $to } }
assemble!(pub static SHARED: Program<u32> = { END: 0, fn F: jump!(END), END, END: 1 };);
assemble!(pub static SPLICED: Program<u32> = { TOP: 0, fn F: TOP: ..[jump!(TOP), TOP] };);
fn main() {}
";

const HALF_TYPED: [&str; 7] = [
    "exception_table! { CA/*here*/ }",
    "exception_table! { 0..CA/*here*/ }",
    "exception_table! { 0..2 => 9, 2..CA/*here*/ 4..6 => 9 }",
    "exception_table! { 0..4 => CA/*here*/ }",
    "exception_table! { 0..4 => 8 [crate::CA/*here*/], }",
    "catch_table! { 0..4 => CA/*here*/ }",
    "{ assemble! { const P: Program<u32> = { 1 CA/*here*/ }; } }",
];

struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
    uri: String,
    text: String,
    count: u32,
}

impl Editor {
    fn open(package: &Package) -> Self {
        let mut server = Command::new("rust-analyzer")
            .env("CARGO_TARGET_DIR", package.0.join("target"))
            .current_dir(&package.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("rust-analyzer on PATH");
        let replies = BufReader::new(server.stdout.take().unwrap());
        let root = format!("file://{}", package.0.display());
        let uri = format!("{root}/src/main.rs");
        let mut editor = Self { server, replies, uri, text: SOURCE.into(), count: 0 };
        let capabilities = json!({ "experimental": { "serverStatusNotification": true } });
        let options = json!({ "checkOnSave": false, "cachePriming": { "enable": false } });
        editor.ask("initialize", json!({ "rootUri": root, "capabilities": capabilities, "initializationOptions": options }));
        editor.send(json!({ "method": "initialized", "params": {} }));
        let document =
            json!({ "uri": editor.uri, "languageId": "rust", "version": 0, "text": SOURCE });
        editor.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        );
        let status = editor.receive(|message| message["params"]["quiescent"] == true);
        assert_eq!(status["params"]["health"], "ok", "{status}");
        editor
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let (input, body) = (self.server.stdin.as_mut().unwrap(), message.to_string());
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let header: Vec<String> =
                self.replies.by_ref().lines().take(2).map(Result::unwrap).collect();
            let len = header.first().expect("rust-analyzer has quit").split(' ').nth(1).unwrap();
            let message =
                serde_json::from_reader(self.replies.by_ref().take(len.parse().unwrap())).unwrap();
            if is_wanted(&message) {
                return message;
            }
        }
    }

    /// A request that a change overtakes is refused, and is then sent again.
    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.send(json!({ "id": id, "method": method, "params": params }));
        let reply = self.receive(|message| message["id"] == id && message["method"].is_null());
        match reply["error"]["code"].as_i64() {
            Some(-32801 | -32802) if id < 1000 => self.ask(method, params),
            Some(_) => panic!("{reply}"),
            None => reply["result"].clone(),
        }
    }

    fn position(&self, offset: usize) -> Value {
        let lines: Vec<&str> = self.text[..offset].split('\n').collect();
        json!({ "line": lines.len() - 1, "character": lines[lines.len() - 1].len() })
    }

    fn after(&self, mark: &str) -> Value {
        let mark = format!("/*{mark}*/");
        self.position(self.text.find(&mark).unwrap() + mark.len())
    }

    fn ask_at(&mut self, method: &str, position: Value) -> Value {
        self.ask(method, json!({ "textDocument": { "uri": self.uri }, "position": position }))
    }

    fn errors(&mut self) -> Vec<Value> {
        let report =
            self.ask("textDocument/diagnostic", json!({ "textDocument": { "uri": self.uri } }));
        let items = report["items"].as_array().unwrap().iter();
        items.filter(|item| item["severity"] == 1).cloned().collect()
    }

    fn append(&mut self, value: &str) {
        self.text = format!("{SOURCE}fn typing() {{ let _ = {value}; }}\n");
        let document = json!({ "uri": self.uri, "version": self.count });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": self.text }] });
        self.send(json!({ "method": "textDocument/didChange", "params": params }));
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

#[test]
#[ignore = "needs rust-analyzer"]
fn no_false_error_one_definition_and_completion() {
    let mut editor = Editor::open(&Package::new("edited", "2024", "", SOURCE));
    assert_eq!(editor.errors(), [Value::Null; 0]);

    let defined = [
        "CODE", "step", "START", "CATCH", "CATCH", "BYTES", "START", "DONE", "DONE", "START",
        "OUT", "OUT",
    ];
    for (used, defined) in ('a'..).zip(defined) {
        let targets = editor.ask_at("textDocument/definition", editor.after(&used.to_string()));
        let starts: Vec<&Value> =
            targets.as_array().unwrap().iter().map(|t| &t["range"]["start"]).collect();
        assert_eq!(starts, [&editor.after(defined)], "{used}: {targets}");
    }

    for typed in HALF_TYPED {
        editor.append(typed);
        let cursor = editor.position(editor.text.find("/*here*/").unwrap());
        let offered = editor.ask_at("textDocument/completion", cursor);
        let mut items = offered["items"].as_array().into_iter().flatten();
        assert!(items.any(|item| item["filterText"] == "CATCH"), "{typed}");
    }

    editor.append("exception_table! { 8..4 => 9 }");
    assert!(editor.errors()[0]["message"].as_str().unwrap().starts_with("range 8..4 ends before"));
}
