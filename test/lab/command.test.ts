import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FAMILY_CASES, chain, runLab } from '../support/lab';

const folder = mkdtempSync(join(tmpdir(), 'p4pim lab '));
afterAll(() => rmSync(folder, { recursive: true }));

function lab(file: object | undefined, flags: string[], env = {}) {
  const path = join(folder, 'lab.json');
  if (file) writeFileSync(path, JSON.stringify(file));
  const main = join(__dirname, '../../src/cli/main.ts');
  const args = ['--import', 'tsx', main, 'lab', ...(file ? [path] : []), ...flags];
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

const hasTshark = spawnSync('tshark', ['--version']).status === 0;

(hasTshark ? test : test.skip)('tshark, if installed, finds no fault in the captures', async () => {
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

  const merged = join(folder, 'all.pcap');
  execFileSync('mergecap', ['-w', merged, ...readdirSync(pcap).map((name) => join(pcap, name))]);
  const checks = ['ip', 'udp'].flatMap((layer) => ['-o', `${layer}.check_checksum:TRUE`]);
  const fields = ['frame.protocols', '_ws.expert.severity', '_ws.expert.message'];
  const args = ['-r', merged, ...checks, '-T', 'fields', ...fields.flatMap((name) => ['-e', name])];
  const frames = execFileSync('tshark', args, { encoding: 'utf8', stdio: 'pipe' }).split('\n');
  const WARNING = 0x600000;
  const faulty = frames.filter((line) =>
    line
      .split('\t')[1]
      ?.split(',')
      .some((n) => +n >= WARNING),
  );
  expect([...new Set(faulty)]).toEqual([]);
  for (const layers of ['arp', 'ip:igmp', 'icmpv6', 'ip:pim', 'ipv6:pim', 'ip:udp', 'ipv6:udp']) {
    expect(frames.some((line) => line.includes(layers))).toBe(true);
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
