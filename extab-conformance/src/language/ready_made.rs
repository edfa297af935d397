//! The languages that come with the crate.
//!
//! Their cases must stay the same for good, so only a prelude may be corrected.

use crate::language::Language;
use crate::language::construct::Construct::*;

impl Language {
    /// Makes JavaScript. It is ES5 and not in strict mode, so that small engines can run it.
    ///
    /// The programs print with the global function `print` if there is one, and otherwise with
    /// `console.log`. The loop is `for`-`in`, and a local is kept by `with`. Strict mode and some
    /// transpilers refuse `with`, and `.without(Local)` takes it out.
    pub fn javascript() -> Self {
        let body = "try {\n  <body>\n}";
        let catch = " catch (e) {\n  print(e);\n  <catch>\n}";
        let finally = " finally {\n  <finally>\n}";
        // `var print` could hide the host's, and a module can assign only to a global that exists.
        // Node may colour a number, but not a string.
        let main = "\
if (typeof print != 'function') {
  if (typeof globalThis == 'object') globalThis.print = null;
  print = function (n) { console.log('' + n); };
}
<body>
";
        Self::new()
            .with(Main, main)
            .with(Print, "print(<n>);")
            .with(Throw, "throw <n>;")
            .with(Throw, "1 + (function () { throw <n>; })();")
            .with(TryCatch, &[body, catch].concat())
            .with(TryFinally, &[body, finally].concat())
            .with(TryCatchFinally, &[body, catch, finally].concat())
            .with(Loop, "for (var key<n> in { a: 0, b: 0 }) {\n  <body>\n}")
            .with(Break, "break;")
            .with(Continue, "continue;")
            .with(Call, "print((function () {\n  <body>\n  return 0;\n})());")
            .with(Return, "return <n>;")
            .with(Local, "with ({ kept: <n> }) {\n  <body>\n  print(kept);\n}")
            .with(Variable, "var <variable> = <value>;\n<body>")
            .with(Increment, "<variable>++;")
            .with(If, "if (<variable> == <value>) {\n  <body>\n}")
            .with(Assign, "<variable> = <value>;")
            .with(PrintVariable, "print(<variable>);")
            .with(ThrowVariable, "throw <variable>;")
            .with(ReturnVariable, "return <variable>;")
    }

    /// Makes Python 3.8 or later. Its resource is a `with` statement.
    pub fn python() -> Self {
        let body = "try:\n    <body>";
        let catch = "\nexcept Exception as e:\n    print(e.args[0])\n    <catch>";
        let finally = "\nfinally:\n    <finally>";
        let resource = "\
class Resource<n>:
    def __enter__(self): pass
    def __exit__(self, *exception): print(<n>)
with Resource<n>():
    <body>";
        Self::new()
            .with(Print, "print(<n>)")
            .with(Throw, "raise Exception(<n>)")
            .with(Throw, "def fail<n>(): raise Exception(<n>)\n1 + fail<n>()")
            .with(TryCatch, &[body, catch].concat())
            .with(TryFinally, &[body, finally].concat())
            .with(TryCatchFinally, &[body, catch, finally].concat())
            .with(Loop, "for i<n> in range(2):\n    <body>")
            .with(Break, "break")
            .with(Continue, "continue")
            .with(Call, "def f<n>():\n    <body>\n    return 0\nprint(f<n>())")
            .with(Return, "return <n>")
            .with(Local, "kept<n> = <n>\n<body>\nprint(kept<n>)")
            .with(Resource, resource)
            .with(Variable, "<variable> = <value>\n<body>")
            .with(Increment, "<variable> += 1")
            .with(If, "if <variable> == <value>:\n    <body>")
            .with(Assign, "<variable> = <value>")
            .with(PrintVariable, "print(<variable>)")
            .with(ThrowVariable, "raise Exception(<variable>)")
            .with(ReturnVariable, "return <variable>")
    }

    /// Makes Ruby. It has two loops: `while`, and `each` with a block.
    pub fn ruby() -> Self {
        let body = "begin\n  <body>";
        let catch = "\nrescue => e\n  puts e.message\n  <catch>";
        let finally = "\nensure\n  <finally>";
        Self::new()
            .with(Print, "puts <n>")
            .with(Throw, "raise '<n>'")
            .with(Throw, "1 + lambda { raise '<n>' }.call")
            .with(TryCatch, &[body, catch, "\nend"].concat())
            .with(TryFinally, &[body, finally, "\nend"].concat())
            .with(TryCatchFinally, &[body, catch, finally, "\nend"].concat())
            .with(Loop, "i<n> = 0\nwhile (i<n> += 1) <= 2\n  <body>\nend")
            .with(Loop, "[1, 2].each do\n  <body>\nend")
            .with(Break, "break")
            .with(Continue, "next")
            .with(Call, "def f<n>\n  <body>\n  0\nend\nputs f<n>")
            .with(Return, "return <n>")
            .with(Local, "kept<n> = <n>\n<body>\nputs kept<n>")
            .with(Variable, "<variable> = <value>\n<body>")
            .with(Increment, "<variable> += 1")
            .with(If, "if <variable> == <value>\n  <body>\nend")
            .with(Assign, "<variable> = <value>")
            .with(PrintVariable, "puts <variable>")
            .with(ThrowVariable, "raise <variable>.to_s")
            .with(ReturnVariable, "return <variable>")
    }
}
