import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pcapHeader } from '../../src/wire/capture/pcap';
import { FAMILY_CASES, chain, runLab } from '../support/lab';
import { tshark } from '../support/tshark';

const folder = mkdtempSync(join(tmpdir(), 'p4pim lab '));
afterAll(() => rmSync(folder, { recursive: true }));

function lab(file: object | undefined, flags: string[], env = {}) {
  const path = join(folder, 'lab.json');
  if (file) writeFileSync(path, JSON.stringify(file));
  const main = join(__dirname, '../../dist/cli/main.js');
  const args = [main, 'lab', ...(file ? [path] : []), ...flags];
  return spawnSync(process.execPath, args, { encoding: 'utf8', env: { ...process.env, ...env } });
}

const G = '232.1.1.1';
const oneHop = {
  ...chain(1),
  duration: '2s',
  events: [
    { at: '0.1s', join: G, host: 'tv', source: 'camera' },
    { at: '1.3s', send: G, host: 'camera', pps: 100, for: '100ms' },
  ],
};

test('with no file, the demo runs and passes', () => {
  const { status, stdout, stderr } = lab(undefined, []);
  // A slow machine also gets progress lines.
  expect([status, stderr.replace(/^lab: [\d.]+s of .*\n/gm, '')]).toEqual([0, '']);
  expect(stdout).toMatch(/^tv-rtp .* none$/m);
  expect(stdout).toMatch(/^Host +Source +Group .* Outage$/m);
  expect(stdout).toMatch(/expectations met/);
});

test('--realtime goes by the wall clock, and a failed expectation gives status 1', () => {
  const start = Date.now();
  const file = { ...oneHop, expect: [{ host: 'tv', group: G, received: 0 }] };
  const { status, stdout } = lab(file, ['--json', '--realtime', '--seed', '9']);
  expect(Date.now() - start).toBeGreaterThan(2000);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ ok: false, receivers: [{ sent: 10, received: 10 }] });
});

test('a wrong file gives status 2, its place, and no stack trace', () => {
  const { status, stdout, stderr } = lab({ ...oneHop, duration: 2 }, ['--json']);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^.*lab\.json:1:\d+: duration: expected a duration with a unit.*\n$/);
});

test('--target bmv2 without BMv2 says how to get it', () => {
  const { status, stderr } = lab(oneHop, ['--target', 'bmv2'], {
    P4PIM_BMV2: join(folder, 'none'),
  });
  expect(status).toBe(1);
  expect(stderr).toContain('p4lang/behavioral-model');
});

test('tshark finds no fault in the captures', async () => {
  const pcap = join(folder, 'captures');
  const events = FAMILY_CASES.flatMap(({ ssm, asm }) => [
    { at: '6s', join: ssm, host: 'tv', source: 'camera', count: 200 },
    { at: '6s', join: asm, host: 'old' },
    { at: '7s', send: ssm, host: 'camera', pps: 20, for: '1s', rtp: true },
    { at: '7s', send: asm, host: 'camera', pps: 20, for: '1s', size: 5 },
    { at: '8s', send: ssm, host: 'camera', pps: 2, for: '1s', size: 3000 },
    { at: '9s', leave: ssm, host: 'tv', count: 200 },
    { at: '9s', leave: asm, host: 'old' },
  ]);
  const hosts = { camera: {}, tv: {}, old: { 'igmp-version': 2, 'mld-version': 1 } };
  const links = { ...chain(3).links, attic: { members: ['r3', 'old'] } };
  const settings = { rp: [{ address: 'r2' }] };
  await runLab({ ...chain(3), 'all-routers': settings, hosts, links, events }, { pcap });
  expect(readdirSync(pcap).sort()).toEqual(
    Object.keys(links)
      .map((name) => `${name}.pcap`)
      .sort(),
  );

  const fields = ['frame.protocols', '_ws.expert.severity', '_ws.expert.message'];
  // Each file has the same header, so the records of the others can follow the first.
  const files = readdirSync(pcap).map((name) => readFileSync(join(pcap, name)));
  const merged = join(folder, 'lab-captures.pcap');
  const records = (file: Buffer) => file.subarray(pcapHeader().length);
  for (const file of files) expect(file.indexOf(pcapHeader())).toBe(0);
  writeFileSync(merged, Buffer.concat([pcapHeader(), ...files.map(records)]));
  const frames = tshark(merged, fields);
  const WARNING = 0x600000;
  expect(frames.filter((f) => f['_ws.expert.severity']?.some((n) => +n >= WARNING))).toEqual([]);
  for (const layers of ['arp', 'ip:igmp', 'icmpv6', 'ip:pim', 'ipv6:pim', 'ip:udp', 'ipv6:udp']) {
    expect(frames.some((frame) => frame['frame.protocols'][0].includes(layers))).toBe(true);
  }
});

test('an error that a router logs gives status 1, though every expectation held', () => {
  const module = join(folder, 'faulty.js');
  writeFileSync(
    module,
    `module.exports = { name: 'faulty', start() { throw new Error('broken'); } };`,
  );
  const { status, stdout, stderr } = lab({ ...oneHop, 'all-routers': { extensions: [module] } }, [
    '--json',
  ]);
  expect(stderr).toMatch(/broken[^]*a router logged an error/);
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { ok: false, failures: [] }]);
});
