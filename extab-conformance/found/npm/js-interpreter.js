// Runs a program on JS-Interpreter: `node js-interpreter.js PROGRAM`
// The program gets the host function `print`, and has neither `globalThis` nor `console`.

const fs = require("node:fs");
const Interpreter = require("js-interpreter");

function addPrint(interpreter, globalObject) {
  const print = interpreter.createNativeFunction((value) => console.log(String(value)));
  interpreter.setProperty(globalObject, "print", print);
}

const source = fs.readFileSync(process.argv[2], "utf8");
try {
  new Interpreter(source, addPrint).run();
} catch (error) {
  // Node would quote the line that threw, which is the whole minified interpreter.
  console.error(String(error));
  process.exitCode = 1;
}
