// Compiles src/ into dist/, unless dist/ is already newer than every source.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const stamp = join(root, 'dist', '.built');
const modified = (path) => fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const sources = fs.readdirSync(join(root, 'src'), { recursive: true }).map((f) => join('src', f));
const inputs = ['tsconfig.json', 'package-lock.json', 'src', ...sources];

if (inputs.some((path) => modified(join(root, path)) > modified(stamp))) {
  console.error('Building...');
  fs.rmSync(join(root, 'dist'), { recursive: true, force: true });
  const tsc = require.resolve('typescript/bin/tsc');
  for (const project of ['.', 'src/web/browser']) {
    const options = { cwd: root, stdio: ['ignore', 2, 2] };
    const { status } = spawnSync(process.execPath, [tsc, '-p', project], options);
    if (status !== 0) process.exit(status ?? 1);
  }
  fs.chmodSync(join(root, 'dist', 'cli', 'main.js'), 0o755);
  fs.writeFileSync(stamp, '');
}
