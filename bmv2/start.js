#!/usr/bin/env node
// Starts one real BMv2 switch. See docs/operating/bmv2.md.
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const launcher = join(__dirname, '../dist/switches/bmv2/launcher.js');
if (existsSync(launcher)) {
  require(launcher).launch(process.argv.slice(2));
} else {
  console.error('Run `npm run build` first.');
  process.exitCode = 1;
}
