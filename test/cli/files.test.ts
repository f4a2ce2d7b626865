import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { PAGE, configurationPage } from '../../scripts/generate-docs';
import { checkFile } from '../../src/tools/check';
import { editorSchema } from '../../src/tools/schemas';
import { STARTERS } from '../../src/tools/starters';
import { SourceFile } from '../../src/system/files';
import { loadLab } from '../../src/lab/plan/plan';
import { loadRouterFile } from '../../src/daemon/load';
import { coreViews } from '../../src/show/show';
import { CAUSES } from '../../src/show/why/diagnosis';
import { runLab } from '../support/lab';

const root = join(__dirname, '../..');
const folder = mkdtempSync(join(tmpdir(), 'p4pim-check-'));
afterAll(() => rmSync(folder, { recursive: true }));

function check(text: string) {
  writeFileSync(join(folder, 'f.yaml'), text);
  return checkFile(join(folder, 'f.yaml'));
}

test('the starter files are valid, and the lab one passes', async () => {
  expect(check(STARTERS.router)).toEqual({ kind: 'router', counts: { interfaces: 2 } });
  expect(check(STARTERS.lab).kind).toBe('lab');
  await runLab(STARTERS.lab);
});

test.each([
  [
    'a unicast group range',
    'router',
    '239.0.0.0/8',
    '198.18.0.0/16',
    /:\d+:\d+: rp\[0\]\.groups: expected a multicast range/,
  ],
  [
    'a unicast range in a group filter',
    'router',
    'port: 2',
    'port: 2, group-filter: { deny: 198.18.0.0/16 }',
    /interfaces\.lan\.group-filter\.deny: expected a multicast range/,
  ],
  [
    'a unicast range in a join filter',
    'router',
    'port: 2',
    'port: 2, join-filter: { groups: { allow: 198.18.0.0/16 } }',
    /join-filter\.groups\.allow: expected a multicast range/,
  ],
  [
    'a port that the switch lacks',
    'router',
    'port: 2',
    'port: 511',
    /:15:\d+: interfaces\.lan\.port: target builtin has no port 511/,
  ],
  [
    'one port used twice',
    'router',
    'port: 2',
    'port: 1',
    /:15:\d+: interfaces\.lan\.port: .*uplink/,
  ],
  [
    'overlapping subnets',
    'router',
    '198.18.2.1/24',
    '198.18.1.9/25',
    /:15:\d+: interfaces\.lan\.address.*overlap/,
  ],
  ['a duration with no unit', 'lab', 'at: 8s', 'at: 8', /:12:\d+: events\[0\]\.at: .*with a unit/],
  ['a mistyped name', 'lab', '[edge, tv]', '[egde, tv]', /:9:\d+: .*did you mean "edge"/],
  ['a mistyped section', 'lab', 'links:', 'link:', /:6:1: link: unknown key; did you mean "links"/],
] as const)('check catches %s', (_, kind, right, wrong, message) => {
  expect(() => check(STARTERS[kind].replace(right, wrong))).toThrow(message);
});

test('the schemas for editors take the examples, and refuse a mistyped key', () => {
  const schemas = {
    router: z.fromJSONSchema(editorSchema('router')),
    lab: z.fromJSONSchema(editorSchema('lab')),
  };
  const examples = readdirSync(join(root, 'examples')).filter((name) => name.endsWith('.yaml'));
  expect(examples.length).toBeGreaterThan(0);
  for (const path of examples.map((name) => join(root, 'examples', name))) {
    const schema = schemas[checkFile(path).kind];
    const value = SourceFile.read(path).value as object;
    expect([path, schema.safeParse(value).error?.issues]).toEqual([path, undefined]);
    expect(schema.safeParse({ ...value, verison: 1 }).success).toBe(false);
  }
});

test('docs/reference/configuration.md is current (npm run docs), and its sample is valid', () => {
  const page = readFileSync(PAGE, 'utf8');
  expect(page).toBe(configurationPage());
  expect(check(/```yaml\n([^]*?)```/.exec(page)![1]).kind).toBe('router');
});

test.each([
  ['reference/cli.md', coreViews.map(({ name }) => name)],
  ['operating/troubleshooting.md', CAUSES],
])('docs/%s leaves nothing out', (name, words) => {
  const page = readFileSync(join(root, 'docs', name), 'utf8');
  expect(words.filter((word) => !page.includes(`\`${word}\``))).toEqual([]);
});

test('a file of the other kind gets one error, which names its command', () => {
  const path = join(folder, 'f.yaml');
  check(STARTERS.lab);
  expect(() => loadRouterFile(path)).toThrow(/^.*:1:1: .*is a lab file, for "p4pim lab"$/);
  check(STARTERS.router);
  expect(() => loadLab(path)).toThrow(/^.*:1:1: .*is a router file, for "p4pim run -c"$/);
});

test('a colon with no space after it is named as the cause', () => {
  expect(() => check(STARTERS.router.replace('port: 2', 'port:2'))).toThrow(
    /^.*:15:\d+: interfaces\.lan\.port:2: .*Put a space after the colon$/,
  );
});
