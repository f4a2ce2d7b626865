import fs from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { cookieOf } from '../../src/p4runtime/pipeline-config';
import { FEATURES, featuresLackedBy } from '../../src/pipeline/features';
import {
  bundledProgram,
  loadProgram,
  obstaclesIn,
  releasedP4Info,
} from '../../src/pipeline/program';
import { P4Info } from '../../src/p4runtime';
import { newLab } from '../support/lab';
import { Lab } from '../../src/lab';
import { LACKS, setting, useFixtures } from './release';

const { folder, bundled, tna, extension } = useFixtures();
const lacks = (p4info: P4Info) => featuresLackedBy(p4info).map(({ name }) => name);

test("today's programs have every feature, and the manual explains each", () => {
  const read = (path: string) => fs.readFileSync(join(__dirname, '../..', path), 'utf8');
  const tofino = P4Info.parse(read('p4/compiled/tna/p4info.json'));
  expect([bundledProgram().p4info, tofino].flatMap(lacks)).toEqual([]);
  const page = read('docs/extending/pipeline.md');
  expect(FEATURES.filter(({ name }) => !page.includes(`| \`${name}\``))).toEqual([]);
});

test.each([
  ['v1model', bundled],
  ['TNA', tna],
  ["example extension's", extension],
])('the %s pipeline of 0.1.0 opens, and can be driven', (_, pipeline) => {
  const { p4info } = loadProgram({ target: 'bmv2', pipeline });
  expect([obstaclesIn(p4info), lacks(p4info)]).toEqual(['', LACKS]);
});

// A stored program whose cookie changed would be loaded again, which empties the switch.
test.each([
  ['v1model', bundled, 0x5456e1e1c34ad243n],
  ['TNA', { ...tna, deviceConfig: bundled.deviceConfig }, 0xd612682a16434fb2n],
  ["example extension's", extension, 0xb4ad3205c8d74e18n],
])('the %s pipeline has the cookie that 0.1.0 gave it', (_, pipeline, cookie) => {
  expect(cookieOf(loadProgram({ target: 'bmv2', pipeline }))).toBe(cookie);
});

test('the bundled pipeline of 0.1.0 is known by its cookie', () => {
  const program = loadProgram({ target: 'bmv2', pipeline: bundled });
  expect(releasedP4Info(cookieOf(program))!.message).toEqual(program.p4info.message);
});

describe('the examples of 0.1.0', () => {
  const examples = join(folder, 'examples');
  const names = fs.readdirSync(examples).filter((name) => name.endsWith('.yaml'));

  // Its first packet of each flow was lost under 0.1.0 too, whose report left that packet out.
  const miscounted = { message: 'lost 1 packets, expected at most 0' };
  const failuresOf = (name: string) => (name === 'no-rp.yaml' ? [miscounted, miscounted] : []);

  test('are all there', () => expect(names).toHaveLength(11));

  test.each([...names, 'extension/lab.yaml'])('%s runs unchanged', async (name) => {
    const lab = Lab.fromFile(join(examples, name));
    const { failures, errors } = await lab.run().finally(() => lab.close());
    expect([failures, errors]).toMatchObject([failuresOf(name), []]);
  });

  test.each(names)("%s runs on that release's pipeline", async (name) => {
    const file = parse(fs.readFileSync(join(examples, name), 'utf8'));
    const all = (file['all-routers'] ??= {});
    all.switch = { ...all.switch, pipeline: setting(bundled) };
    expect((await newLab(file).run()).failures).toMatchObject(failuresOf(name));
  });
});
