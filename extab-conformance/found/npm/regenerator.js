// Lowers a program's generators with regenerator, and runs the result: `node regenerator.js PROGRAM`
// Babel's transform began as this one, but now has its own code and its own runtime.

const fs = require("node:fs");
const vm = require("node:vm");
const regenerator = require("regenerator");

const source = fs.readFileSync(process.argv[2], "utf8");
vm.runInThisContext(regenerator.compile(source, { includeRuntime: true }).code);
