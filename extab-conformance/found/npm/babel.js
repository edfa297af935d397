// Lowers a program's generators with Babel, and runs the result: `node babel.js PROGRAM`

const fs = require("node:fs");
const vm = require("node:vm");
const babel = require("@babel/core");

const source = fs.readFileSync(process.argv[2], "utf8");
const { code } = babel.transformSync(source, {
  plugins: [require("@babel/plugin-transform-regenerator")],
  sourceType: "script",
  // Ignore any configuration in the current folder.
  configFile: false,
});
vm.runInThisContext(code);
