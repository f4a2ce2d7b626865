const { join } = require('node:path');
const { buildSync } = require('esbuild');

/** src/web/browser as one script. It is not type-checked here: `npm run typecheck` does that. */
exports.bundlePage = () =>
  buildSync({
    absWorkingDir: join(__dirname, '..'),
    entryPoints: ['src/web/browser/main.ts'],
    bundle: true,
    target: 'es2022',
    write: false,
  }).outputFiles[0].text;
