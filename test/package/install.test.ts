// Installs the package as users do, into empty folders. It needs git, and npm's registry.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readBaseline } from '../surface/baseline';

jest.setTimeout(900_000);

const ROOT = join(__dirname, '../..');
const ENTRIES = ['p4pim', 'p4pim/p4runtime', 'p4pim/lab', 'p4pim/extension'];
const scratch = fs.mkdtempSync(join(tmpdir(), 'p4pim-package-'));
const source = join(scratch, 'source');
/** `npm run` describes this checkout in variables that would mislead another npm. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD|NODE_PATH)/.test(name),
  ),
);

function attempt(cwd: string, command: string, ...args: string[]) {
  return spawnSync(command, args, { cwd, env, encoding: 'utf8', timeout: 800_000 });
}

function run(cwd: string, command: string, ...args: string[]) {
  const { status, stdout, stderr, error } = attempt(cwd, command, ...args);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')}: ${error ?? stdout + stderr}`);
  return stdout;
}

let tarball: { filename: string; files: { path: string }[] };

// A repository of the working tree as it stands, with nothing built.
beforeAll(() => {
  const listed = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0').filter((file) => file && fs.existsSync(join(ROOT, file))))
    fs.cpSync(join(ROOT, file), join(source, file));
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  run(source, 'git', 'init', '-q');
  run(source, 'git', 'add', '.');
  run(source, 'git', ...author, 'commit', '-q', '--no-gpg-sign', '-m', 'Test');
  [tarball] = JSON.parse(run(source, 'npm', 'pack', '--json', '--pack-destination', scratch));
});
afterAll(() => fs.rmSync(scratch, { recursive: true }));

test('the tarball holds what users need, and no more', () => {
  const paths = tarball.files.map(({ path }) => path);
  const wanted =
    /^(dist\/.*\.(js|d\.ts|html|css|svg)|(p4|proto|bmv2|deploy|docs|examples)\/.*|package\.json|README\.md|LICENSE)$/;
  expect(paths.filter((path) => !wanted.test(path))).toEqual([]);
  expect(paths).toEqual(
    expect.arrayContaining(['LICENSE', 'p4/v1model/p4pim.p4', 'deploy/p4pim.service']),
  );
});

describe.each([
  ['the tarball', () => join(scratch, tarball.filename)],
  ['a git URL', () => `git+${pathToFileURL(source)}`],
])('installed from %s', (label, spec) => {
  const home = join(scratch, label);
  const bin = join(home, 'node_modules/.bin/p4pim');
  const write = (name: string, text: string) => fs.writeFileSync(join(home, name), text);
  const tool = (path: string, ...args: string[]) =>
    run(home, process.execPath, require.resolve(path), ...args);

  beforeAll(() => {
    fs.mkdirSync(home);
    write('package.json', '{}');
    run(home, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', spec());
  });

  test('p4pim lab runs', () => {
    const report = JSON.parse(run(home, bin, 'lab', '--json'));
    expect(report.ok).toBe(true);
    expect(report.receivers[0].received).toBeGreaterThan(0);
  });

  test('every export is there from CommonJS and from ESM, and nothing else can be reached', () => {
    write(
      'names.mjs',
      `import { createRequire } from 'node:module';
      const require = createRequire(import.meta.url);
      for (const entry of ${JSON.stringify(ENTRIES)}) {
        const imported = await import(entry);
        for (const [name, value] of Object.entries(require(entry)))
          if (value !== undefined && imported[name] === value) console.log('value', entry, name);
      }
      await import('p4pim/dist/index.js').catch(({ code }) => console.log(code));`,
    );
    const promised = readBaseline().filter((line) => /^value \S+ \w+$/.test(line));
    expect(run(home, process.execPath, 'names.mjs').split('\n')).toEqual(
      expect.arrayContaining([...promised, 'ERR_PACKAGE_PATH_NOT_EXPORTED']),
    );
  });

  test('the types check, from both', () => {
    for (const name of ['consumer.cts', 'consumer.mts'])
      fs.copyFileSync(join(__dirname, 'consumer.ts'), join(home, name));
    const flags = [
      '--noEmit',
      '--strict',
      '--module',
      'node16',
      '--target',
      'es2022',
      '--lib',
      'es2023',
    ];
    expect(tool('typescript/bin/tsc', ...flags, 'consumer.cts', 'consumer.mts')).toBe('');
  });

  test('a copy of the worked example runs, and its tests pass', () => {
    const example = join(home, 'node_modules/p4pim/examples/extension');
    fs.cpSync(example, join(home, 'mine'), { recursive: true });
    const report = JSON.parse(run(home, bin, 'lab', 'mine/lab.yaml', '--json'));
    expect(report).toMatchObject({ ok: true, receivers: [{ received: 100 }, { received: 0 }] });
    expect(run(home, bin, 'compile', '--check', 'mine/pipeline.p4')).toContain('up to date');
    const results = JSON.parse(tool('jest/bin/jest', '--json', '--no-cache'));
    expect(results).toMatchObject({ numPassedTests: 2, numFailedTests: 0 });
  });

  const withEsm = process.features.require_module ? test : test.skip;
  withEsm('an ES module can be an extension, on a Node that can require one', () => {
    write(
      'mine.mjs',
      `import { defineExtension, flag } from 'p4pim/extension';
      export default defineExtension({ name: 'mine', settings: { mine: flag }, start: () => ({}) });`,
    );
    write('waits.mjs', 'await 0;');
    const using = (name: string) => {
      write(
        'router.yaml',
        `{ extensions: ./${name}, mine: true, interfaces: { a: { port: 1, address: 198.18.1.1/24 } } }`,
      );
      return attempt(home, bin, 'check', 'router.yaml');
    };
    expect(using('mine.mjs')).toMatchObject({ status: 0, stderr: '' });
    expect(using('waits.mjs')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('cannot use await at its top level'),
    });
  });
});
