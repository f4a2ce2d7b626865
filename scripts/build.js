// Compiles src/ into dist/ and bundles the web page, unless they are newer than every source.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const stamp = join(root, 'dist', '.built');
const bundle = join(root, 'dist', 'web', 'bundle.js');
const modified = (path) => fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const sources = fs.readdirSync(join(root, 'src'), { recursive: true }).map((f) => join('src', f));
const inputs = ['tsconfig.json', 'package-lock.json', 'src', ...sources];
const changed = Math.max(...inputs.map((path) => modified(join(root, path))));

if (changed > modified(stamp)) {
  console.error('Building...');
  fs.rmSync(join(root, 'dist'), { recursive: true, force: true });
  const tsc = require.resolve('typescript/bin/tsc');
  const { status } = spawnSync(process.execPath, [tsc], { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
  fs.chmodSync(join(root, 'dist', 'cli', 'main.js'), 0o755);
  fs.writeFileSync(stamp, '');
}
if (changed > modified(bundle)) fs.writeFileSync(bundle, require('./bundle-page').bundlePage());
