//! Languages that are not ready-made.

use extab_conformance::Construct::*;
use extab_conformance::{Language, OutOf};

/// PHP refuses a `break` or a `continue` that leaves a `finally`.
pub fn php() -> Language {
    let body = "try {\n  <body>\n}";
    let catch = " catch (Exception $e) {\n  echo $e->getMessage(), ' ';\n  <catch>\n}";
    let finally = " finally {\n  <finally>\n}";
    Language::new()
        .with(Main, "<?php\n<body>\n")
        .with(Print, "echo '<n> ';")
        .with(Throw, "throw new Exception('<n>');")
        .with(TryCatch, &[body, catch].concat())
        .with(TryFinally, &[body, finally].concat())
        .with(TryCatchFinally, &[body, catch, finally].concat())
        .with(Loop, "foreach ([1, 2] as $i<n>) {\n  <body>\n}")
        .with(Break, "break;")
        .with(Continue, "continue;")
        .with(Call, "echo (function () {\n  <body>\n  return 0;\n})(), ' ';")
        .with(Return, "return <n>;")
        .with(Local, "$kept<n> = <n>;\n<body>\necho $kept<n>, ' ';")
        .forbid(Break, OutOf::Finally)
        .forbid(Continue, OutOf::Finally)
}

/// In Lua 5.4, the body of a `try` is a function, so no jump can leave it. A resource has no such limit.
pub fn lua() -> Language {
    let try_catch = "\
local ok, e = pcall(function ()
  <body>
end)
if not ok then
  print(e)
  <catch>
end";
    let resource = "local r <close> = setmetatable({}, { __close = function () print(<n>) end })";
    Language::new()
        .with(Print, "print(<n>)")
        .with(Throw, "error(<n>)")
        .with(TryCatch, &format!("do\n{try_catch}\nend"))
        .with(Loop, "for i = 1, 2 do\n  <body>\nend")
        .with(Break, "do break end")
        .with(Call, "print((function ()\n  <body>\n  return 0\nend)())")
        .with(Return, "do return <n> end")
        .with(Local, "do\n  local kept = <n>\n  <body>\n  print(kept)\nend")
        .with(Resource, &format!("do\n  {resource}\n  <body>\nend"))
        .forbid(Break, OutOf::Try)
        .forbid(Return, OutOf::Try)
}

/// Perl 5.36 has no `try` without a `catch`, and refuses a jump out of a `finally`.
pub fn perl() -> Language {
    let try_catch = "try {\n  <body>\n} catch ($e) {\n  print $e;\n  <catch>\n}";
    Language::new()
        .with(Main, "use v5.36;\nuse experimental 'try';\n<body>\n")
        .with(Print, "say <n>;")
        .with(Throw, "die \"<n>\\n\";")
        .with(TryCatch, try_catch)
        .with(TryCatchFinally, &format!("{try_catch} finally {{\n  <finally>\n}}"))
        .with(Loop, "for my $i (1, 2) {\n  <body>\n}")
        .with(Break, "last;")
        .with(Continue, "next;")
        .with(Call, "say sub {\n  <body>\n  return 0;\n}->();")
        .with(Return, "return <n>;")
        .with(Local, "my $kept<n> = <n>;\n<body>\nsay $kept<n>;")
        .forbid(Break, OutOf::Finally)
        .forbid(Continue, OutOf::Finally)
        .forbid(Return, OutOf::Finally)
}

/// BeanShell runs Java's statements as a script, and its methods can nest.
pub fn beanshell() -> Language {
    crate::java()
        .without(Main)
        .without(Call)
        .with(Call, "int f<n>() {\n  <body>\n  return 0;\n}\nSystem.out.println(f<n>());")
}

/// Janino has no lambdas.
pub fn janino() -> Language {
    let call = "System.out.println(new Object() { int f() { <body> return 0; } }.f());";
    crate::java().without(Call).with(Call, call)
}
