import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Lab } from '../../src/lab';
import type { RunningSwitch } from '../../src/lab/switches/switch';
import { FailureWatch, formatTraces } from '../../src/lab/watch';
import { formatDiagnosis } from '../../src/show/why/format';
import { why } from '../../src/show/why/why';
import { FAMILY_CASES, chain, newLab } from '../support/lab';

const [{ ssm, asm }] = FAMILY_CASES;

interface Case {
  group?: string;
  file?: object;
  routers?: object;
  join?: object;
  send?: object | false;
  events?: object[];
}

function network({ group = ssm, file, routers, join, send = {}, events = [] }: Case) {
  const base: any = { ...chain(3), ...file };
  const source = /^(232|ff3e)/.test(group) ? { source: 'camera' } : {};
  return newLab({
    ...base,
    routers: { ...Object.fromEntries(base.routers.map((name: string) => [name, {}])), ...routers },
    duration: '12s',
    events: [
      { at: '6s', join: group, host: 'tv', ...(join ?? source) },
      ...(send ? [{ at: '8s', send: group, host: 'camera', pps: 20, for: '4s', ...send }] : []),
      ...events,
    ],
    expect: [{ host: 'tv', group, received: 81 }],
  });
}

/** The trace that the lab prints for its failed expectation. */
async function traced(lab: Lab) {
  await lab.start();
  const watch = new FailureWatch(lab);
  watch.start();
  const traces = watch.tracesOf((await lab.run()).failures);
  expect(traces).toHaveLength(1);
  if (process.env.LAB_LOG) process.stderr.write(`${formatTraces(traces)}\n`);
  return traces[0];
}

/** What `p4pim why` says at one router. */
async function ask(lab: Lab, name: string, group: string, source?: string) {
  await lab.runUntil('10s');
  const answer = why(lab.router(name).controller!, { group, source });
  await lab.runFor('1100ms');
  return answer;
}

const rp = (address: string, bidir = false) => ({ rp: [{ address, bidir }] });
const everywhere = (settings: object) => ({ 'all-routers': settings });
const on = (link: string, settings: object) => ({ interfaces: { [link]: settings } });

/** r2 and r3 both serve the lounge. */
const lan = {
  links: {
    studio: { members: ['camera', 'r1'], subnet: '198.18.1.0/24' },
    a: { members: ['r1', 'r2'], subnet: '198.18.2.0/24' },
    b: { members: ['r1', 'r3'], subnet: '198.18.3.0/24' },
    lounge: { members: ['r2', 'r3', 'tv'], subnet: '198.18.4.0/24' },
  },
};
const camera = '198.18.1.1';
const staticJoin = { 'static-joins': [{ group: ssm, source: camera }] };
const noRoute = { 'multicast-routes': [{ prefix: `${camera}/32`, discard: true }] };

const folder = mkdtempSync(join(tmpdir(), 'p4pim-why-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** The bundled pipeline, with room for one entry in each (S,G) table. */
function tinyPipeline() {
  const compiled = join(__dirname, '../../p4/compiled');
  const p4info = JSON.parse(readFileSync(join(compiled, 'p4info.json'), 'utf8'));
  for (const table of p4info.tables)
    if (/\.source_groups/.test(table.preamble.name)) table.size = '1';
  writeFileSync(join(folder, 'p4info.json'), JSON.stringify(p4info));
  return { p4info: join(folder, 'p4info.json'), 'device-config': join(compiled, 'bmv2.json') };
}

describe('a failed expectation is traced to its cause', () => {
  test.each<[string, string, string, Case]>([
    ['no RP', 'no-rp', 'r3', { group: asm }],
    [
      'no RP at the first hop',
      'no-rp',
      'r1',
      { group: asm, routers: { r2: rp('r2'), r3: rp('r2') } },
    ],
    [
      'a last hop with another RP',
      'rp-mismatch',
      'r2',
      { group: asm, file: everywhere(rp('r2')), routers: { r3: rp('r1') } },
    ],
    [
      'a first hop with another RP',
      'rp-mismatch',
      'r1',
      { group: asm, file: everywhere(rp('r3')), routers: { r1: rp('r2') } },
    ],
    ['no route to the source', 'no-route', 'r3', { file: lan, routers: { r3: noRoute } }],
    [
      'a next hop without PIM',
      'no-neighbor',
      'r3',
      { routers: { r2: on('r2-r3', { pim: false }) } },
    ],
    ['an uplink without PIM', 'pim-off', 'r3', { routers: { r3: on('r2-r3', { pim: false }) } }],
    [
      'a group filter',
      'filtered',
      'r3',
      { routers: { r3: on('lounge', { 'group-filter': { deny: '232.0.0.0/8' } }) } },
    ],
    [
      'a join filter',
      'filtered',
      'r1',
      { routers: { r1: on('r1-r2', { 'join-filter': { groups: { deny: '232.0.0.0/8' } } }) } },
    ],
    ['a boundary', 'filtered', 'r2', { routers: { r2: on('r1-r2', { boundary: '232.0.0.0/8' }) } }],
    [
      'a register filter',
      'filtered',
      'r2',
      {
        group: asm,
        file: everywhere({ ...rp('r2'), 'register-filter': { allow: '192.0.2.0/24' } }),
      },
    ],
    ['a low TTL', 'ttl', 'r2', { send: { ttl: 2 } }],
    ['a low hop limit', 'ttl', 'r1', { group: 'ff3e::8000:1', send: { ttl: 1 } }],
    [
      'a TTL of 1 and an RP',
      'ttl',
      'r1',
      { group: asm, file: everywhere(rp('r2')), send: { ttl: 1 } },
    ],
    ['a silent source', 'silent-source', 'r1', { send: false }],
    [
      'no source at all',
      'no-source',
      'r2',
      { group: asm, file: everywhere(rp('r2')), send: false },
    ],
    ['an any-source join of a channel', 'ssm-needs-source', 'r3', { join: {} }],
    [
      'a cut link',
      'link',
      'r1-r2',
      { file: { 'igp-delay': '60s' }, events: [{ at: '7s', cut: 'r1-r2' }] },
    ],
    [
      'a dead controller',
      'controller-stopped',
      'r2',
      { events: [{ at: '5s', 'stop-controller': 'r2' }] },
    ],
    [
      'the channel limit',
      'limit',
      'r2',
      {
        routers: { r2: { limits: { channels: 1 } } },
        events: [{ at: '5500ms', join: '232.9.9.9', host: 'tv', source: 'camera' }],
      },
    ],
    [
      'a full table',
      'table-full',
      'r2',
      {
        routers: { r2: { switch: { pipeline: tinyPipeline() } } },
        events: [{ at: '5500ms', join: '232.9.9.9', host: 'tv', source: 'camera' }],
      },
    ],
    [
      'a silent BIDIR source',
      'no-source',
      'r2',
      { group: asm, file: everywhere(rp('r2', true)), send: false },
    ],
  ])('%s', async (_, cause, place, broken) => {
    const trace = await traced(network(broken));
    expect(trace.cause).toBe(cause);
    const hop = trace.hops.findLast((each) => each.cause === cause)!;
    expect(hop.router).toBe(place);
    expect(hop.steps.at(-1)!.fix).toBeTruthy();
  });

  test('an outage that ended before the run did', async () => {
    const events = [
      { at: '9s', cut: 'r2-r3' },
      { at: '10500ms', restore: 'r2-r3' },
    ];
    const trace = await traced(network({ events, file: { 'igp-delay': '60s' } }));
    expect(trace.cause).toBe('link');
    expect(trace.timeMs).toBeLessThan(10_500);
  });
});

describe('one router', () => {
  test.each(FAMILY_CASES)(
    'finds healthy IPv$family flows flowing',
    async ({ ssm, asm, family }) => {
      for (const [group, bidir] of [
        [ssm, false],
        [asm, false],
        [asm, true],
      ] as const) {
        const lab = network({ group, file: everywhere(rp('r2', bidir)) });
        await lab.runUntil('10s');
        // BIDIR keeps no state between the source and the RP.
        const answers = (bidir ? ['r2', 'r3'] : ['r1', 'r2', 'r3']).flatMap((name) =>
          [undefined, lab.address('camera', family)].map((source) =>
            why(lab.router(name).controller!, { group, source }),
          ),
        );
        await lab.runFor('1100ms');
        for (const answer of await Promise.all(answers)) {
          expect(formatDiagnosis(answer)).toMatch(
            /is flowing[^]*(19|20|21) packets .*were forwarded/,
          );
        }
      }
    },
  );

  test('is not the DR', async () => {
    const { cause, steps } = await ask(network({ file: lan }), 'r2', ssm);
    expect([cause, steps.at(-1)!.ask]).toEqual([
      'not-dr',
      { interface: 'lounge', address: '198.18.4.2' },
    ]);
  });

  test('has lost an Assert', async () => {
    // r4 joins through r2, while r3, the DR, forwards to the same link for the host.
    const links = {
      ...lan.links,
      lounge: { ...lan.links.lounge, members: ['r2', 'r3', 'tv', 'r4'] },
      den: { members: ['r4'] },
    };
    const routers = {
      r3: on('lounge', { 'dr-priority': 9 }),
      r4: {
        ...on('den', staticJoin),
        'multicast-routes': [{ prefix: '198.18.1.0/24', via: '198.18.4.1' }],
      },
    };
    const { cause, steps } = await ask(network({ file: { links }, routers }), 'r2', ssm, camera);
    expect([cause, steps.at(-1)!.message]).toEqual([
      'lost-assert',
      expect.stringContaining('198.18.4.2'),
    ]);
  });

  test('gets the traffic on the wrong interface', async () => {
    // r3 expects it from r2, which has no route, while r1 pushes it down the direct link.
    const routers = {
      r1: on('b', { ...staticJoin, 'dr-priority': 9 }),
      r2: noRoute,
      r3: {
        ...on('den', staticJoin),
        'multicast-routes': [{ prefix: '198.18.1.0/24', via: '198.18.4.1' }],
      },
    };
    const links = { ...lan.links, den: { members: ['r3'] } };
    expect((await ask(network({ file: { links }, routers }), 'r3', ssm)).cause).toBe(
      'wrong-interface',
    );
  });

  test('has lost its switch', async () => {
    const lab = network({});
    await lab.runUntil('9s');
    await (lab.router('r2').switch as RunningSwitch).stop();
    expect((await ask(lab, 'r2', ssm)).cause).toBe('switch-disconnected');
  });

  test('is a first hop whose source nobody wants', async () => {
    const lab = network({
      group: asm,
      file: everywhere(rp('r2')),
      events: [{ at: '6100ms', leave: asm, host: 'tv' }],
    });
    const text = formatDiagnosis(await ask(lab, 'r1', asm));
    expect(text).toMatch(/not flowing: no-receivers[^]*Register-Stop/);
  });
});
