fn javascript_generators() -> Language {
    let main = "\
const print = n => console.log(`${n}`);
function drive(body) {
  let generator = body(), step = generator.next();
  while (!step.done) step = step.value(generator);
  return step.value;
}
drive(function* () {
  <body>
});";
    Language::javascript()
        .without(Main)
        .with(Main, main)
        .without(Call)
        .with(Call, "print(drive(function* () {\n  <body>\n  return 0;\n}));")
        .without(Print)
        .with(Print, "yield g => g.next(); print(<n>);")
        .with(Throw, "yield g => g.throw(<n>);")
        .with(Return, "yield g => g.return(<n>);")
}

fn python_generators() -> Language {
    let main = "\
def drive(generator):
    request = next
    try:
        while True:
            request = request(generator)
    except (StopIteration, GeneratorExit) as end:
        return end.args
def main():
    <body>
drive(main())";
    Language::python()
        .with(Main, main)
        .without(Call)
        .with(Call, "def f<n>():\n    yield next\n    <body>\n    return 0\nprint(*drive(f<n>()))")
        .without(Print)
        .with(Print, "yield next; print(<n>)")
        .with(Throw, "yield lambda g: g.throw(Exception(<n>))")
        // This is `g.close()`, except that it has a result and lets a `finally` yield.
        .with(Return, "yield lambda g: g.throw(GeneratorExit(<n>))")
}
