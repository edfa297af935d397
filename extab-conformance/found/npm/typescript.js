// Lowers a program to ES5 with TypeScript, and runs the result: `node typescript.js PROGRAM`

const fs = require("node:fs");
const vm = require("node:vm");
const ts = require("typescript");

const source = fs.readFileSync(process.argv[2], "utf8");
const { outputText, diagnostics } = ts.transpileModule(source, {
  // TypeScript 6 has deprecated the first two options.
  compilerOptions: { target: "ES5", downlevelIteration: true, ignoreDeprecations: "6.0" },
  // Without this, TypeScript silently compiles what it can of a program with a syntax error.
  reportDiagnostics: true,
});
if (diagnostics.length > 0) {
  throw new Error(ts.flattenDiagnosticMessageText(diagnostics[0].messageText, "\n"));
}
vm.runInThisContext(outputText);
