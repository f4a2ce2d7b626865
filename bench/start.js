// Runs the benchmark against the built product. bench/ is compiled into a scratch folder whose
// src/ is a link to dist/, so no loader stands between Node and the code that is measured.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join, resolve } = require('node:path');
const { transformFileSync } = require('@swc/core');

const root = join(__dirname, '..');
const dist = resolve(process.env.P4PIM_CLI ?? join(root, 'dist/cli/main.js'), '../..');
if (!fs.existsSync(join(dist, 'cli/main.js'))) {
  console.error(`There is no build in ${dist}. Run: npm run build`);
  process.exit(2);
}

const stage = fs.mkdtempSync(join(tmpdir(), 'p4pim-bench-'));
process.on('exit', () => fs.rmSync(stage, { recursive: true, force: true }));
// Ctrl-C reaches the child too, and the folder is removed once that has ended.
process.on('SIGINT', () => {});
fs.symlinkSync(dist, join(stage, 'src'));
for (const shared of ['node_modules', 'examples'])
  fs.symlinkSync(join(root, shared), join(stage, shared));
for (const folder of ['bench', 'test/support/rig']) {
  for (const file of fs.readdirSync(join(root, folder), { recursive: true })) {
    if (!file.endsWith('.ts')) continue;
    const options = { jsc: { target: 'es2022' }, module: { type: 'commonjs' } };
    const output = join(stage, folder, file.replace(/ts$/, 'js'));
    fs.mkdirSync(dirname(output), { recursive: true });
    fs.writeFileSync(output, transformFileSync(join(root, folder, file), options).code);
  }
}

const args = [join(stage, 'bench/main.js'), ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;
