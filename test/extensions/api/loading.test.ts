import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SettingsError, checkFile, startRouter } from '../../../src';
import { editorSchema } from '../../../src/tools/schemas';
import { silentLogger } from '../../../src/core/environment';
import { loadLab } from '../../../src/lab/plan/plan';
import { loadExtensions } from '../../../src/router/user-extensions';
import { EXAMPLE_PIPELINE, folderWith } from './support';

const module_ = (fields: string) => `module.exports = { start: () => ({}), ${fields} };`;
const LINKS = 'links: { lan: { members: [a, b] } }\n';
const ROUTER = 'interfaces: { lan: { port: 1, address: 198.18.1.1/24 } }\n';

const p4info = JSON.parse(readFileSync(EXAMPLE_PIPELINE.p4info, 'utf8'));
p4info.tables = p4info.tables.filter((table: any) => !/^routes_/.test(table.preamble.alias));

const folder = folderWith({
  'one.js': `const { integer } = require('p4pim/extension');
    module.exports = {
      name: 'one',
      settings: { level: integer(1, 9).default(1) },
      interfaceSettings: { weight: integer(1, 9).optional() },
      views: [{ name: 'level', description: '', columns: [] }],
      start: (api) => ({ rows: () => [{ level: api.config.level }] }),
    };`,
  'lib/two.js': "exports.default = { name: 'two', start: () => ({}) };",
  'node_modules/three/package.json': '{ "name": "three", "main": "main.js" }',
  'node_modules/three/main.js': module_("name: 'three'"),
  'throws.js': "\nthrow new Error('boom');",
  'needy.js': "require('./absent');",
  'empty.js': '',
  'function.js': 'module.exports = () => {};',
  'no-start.js': "module.exports = { name: 'x' };",
  'shouting.js': module_("name: 'MINE'"),
  'bad-shape.js': module_("name: 'x', settings: { level: 3 }"),
  'same-name.js': module_("name: 'mofrr'"),
  'same-key.js': module_("name: 'x', settings: { rp: require('p4pim/extension').flag }"),
  'same-view.js': module_("name: 'x', views: [{ name: 'mroute', description: '', columns: [] }]"),
  'table.js': module_("name: 'x', claims: () => ({ tables: ['mine'] })"),
  'lacking.json': JSON.stringify(p4info),
});
const path = join(folder, 'file.yaml');
const file = (text: string) => (writeFileSync(path, text), path);

function problems(text: string) {
  try {
    checkFile(file(text));
  } catch (error) {
    if (error instanceof SettingsError) return error.message.replaceAll(`${folder}/`, '');
    throw error;
  }
}

test('a lab names extensions at the top, for all routers, or for one', () => {
  const { routers } = loadLab(
    file(`${LINKS}extensions: ./one.js
all-routers: { extensions: [./lib/two], level: 2 }
routers: { a: {}, b: { extensions: [three, ./one.js] } }`),
  );
  const last = (name: string) => routers.get(name)!.extensions.slice(-2);
  expect(last('a')).toMatchObject([{ name: 'one' }, { name: 'two' }]);
  expect(last('b')).toMatchObject([{ name: 'one' }, { name: 'three' }]);
  expect(routers.get('b')!.config).toMatchObject({ level: 2 });
});

test('its keys are checked, and exist only where it is loaded', () => {
  expect(problems(`${ROUTER}extensions: ./one.js\nlevel: 10`)).toMatch(/^file.yaml:3:\d+: level: /);
  expect(
    problems(`${LINKS}routers:\n a: { extensions: ./one.js, level: 2 }\n b: { level: 2 }`),
  ).toMatch(/^file.yaml:4:\d+: routers.b.level: unknown key[^\n]*$/);
});

test.each([
  ['./absent.js', 'there is no module at absent.js'],
  ['one.js', 'no package "one.js" is installed'],
  ['./throws.js', './throws.js failed to load at line 2: boom'],
  ['./needy.js', "Cannot find module './absent'"],
  ['./empty.js', './empty.js is not an extension: its "name" must be text'],
  ['./function.js', 'its export must be an object with a name and a start function'],
  ['./no-start.js', 'its "start" must be a function'],
  ['./shouting.js', 'its "name" must be kebab-case'],
  ['./bad-shape.js', 'its "settings.level" must be a zod 4 schema'],
  ['./same-name.js', 'two extensions are named mofrr'],
  ['./same-key.js', 'extension x adds the key "rp", which is taken'],
  ['./same-view.js', 'extension x adds the view "mroute", which is taken'],
  ['5', 'expected a path or a package name'],
])('%s is refused at its line', (name, cause) => {
  const message = problems(`${ROUTER}extensions:\n  - three\n  - ${name}`);
  expect(message).toMatch(/^file.yaml:4:5: extensions\[1\]: /);
  expect(message).toContain(cause);
});

test.each([
  ['routers: [a, b]\nextensions: [./absent]', 'extensions[0]'],
  ['routers: [a, b]\nall-routers: { extensions: [./absent] }', 'all-routers.extensions[0]'],
  ['routers: { a: {},\n  b: { extensions: [./absent] } }', 'routers.b.extensions[0]'],
])('a lab file’s mistake is told once, where it was made: %j', (text, key) => {
  expect(problems(LINKS + text)?.replace(/:\d+: /, ' ')).toBe(
    `file.yaml:3 ${key}: there is no module at absent`,
  );
});

test('a lab cannot change them during a run', () => {
  const text = `${LINKS}routers: [a, b]\nevents: [{ at: 1s, configure: a, set: { extensions: three } }]`;
  expect(problems(text)).toContain('events[0].set: extensions cannot change while the router runs');
});

describe.each([
  ['a router file', (settings: string) => `${ROUTER}${settings}`],
  ['a lab file', (settings: string) => `${LINKS}all-routers: { ${settings} }\nrouters: [a, b]`],
])('the pipeline of %s', (_, text) => {
  const using = (name: string) =>
    problems(text(`switch: { pipeline: { p4info: ${name}, device-config: one.js } }`));

  test('is found beside the file, and what it lacks is named', () => {
    expect(using('lacking.json')).toMatch(
      /^file.yaml:2:.*switch.pipeline: The pipeline lacking.json lacks: table routes_v4, table routes_v6$/,
    );
    expect(using('absent.json')).toMatch(/^file.yaml:2:.*Cannot read the P4Info absent.json/);
  });

  test('must have the tables that an extension claims', () => {
    expect(problems(text('extensions: ./table.js'))).toContain(
      'the bundled pipeline lacks: table mine',
    );
  });
});

test('the JSON Schema can include its keys', () => {
  const extensions = loadExtensions('./one.js', folder);
  for (const kind of ['router', 'lab'] as const) {
    expect(JSON.stringify(editorSchema(kind))).not.toContain('"weight"');
    expect(JSON.stringify(editorSchema(kind, extensions))).toContain('"weight"');
  }
});

test('a running router has it, reloads its keys, and refuses another list', async () => {
  const settings = (more: string) => file(`${ROUTER}api: 127.0.0.1:0\n${more}`);
  const router = await startRouter(settings('extensions: ./one.js'), { log: silentLogger });
  const shown = async () => {
    const response = await fetch(`http://127.0.0.1:${router.api!.port}/v1/show/level`);
    return ((await response.json()) as any).rows;
  };
  try {
    while (router.role !== 'primary') await new Promise((resolve) => setTimeout(resolve, 10));
    expect(await shown()).toEqual([{ level: 1 }]);
    settings('extensions: [./one.js]\nlevel: 5');
    await router.reload();
    settings('extensions: [./one.js, three]\nlevel: 6');
    await expect(router.reload()).rejects.toThrow('extensions cannot change while the router runs');
    settings('extensions: [./throws.js]');
    await expect(router.reload()).rejects.toThrow('boom');
    expect(await shown()).toEqual([{ level: 5 }]);
  } finally {
    await router.stop();
  }
  expect(router.role).toBe('stopped');
});
