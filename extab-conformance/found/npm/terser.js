// Minifies a program with terser's default options, and runs the result: `node terser.js PROGRAM`

const fs = require("node:fs");
const vm = require("node:vm");
const { minify } = require("terser");

const source = fs.readFileSync(process.argv[2], "utf8");
minify(source).then(({ code }) => vm.runInThisContext(code));
