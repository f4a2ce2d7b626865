import { formatRecord } from '../../src/show/trace/format';
import { MOST_FOLLOWED } from '../../src/show/trace/states';
import { Traces } from '../../src/show/trace/traces';
import type { Selection } from '../../src/show/view';
import { encodeFrame, multicastMac } from '../../src/wire/ethernet';
import { encodeIp } from '../../src/wire/ip';
import { sharedLan } from '../extensions/drlb/lan';
import { FAMILY_CASES, chain, newLab } from '../support/lab';

const [{ ssm: GROUP, asm: ASM }] = FAMILY_CASES;

async function started(file: object = chain(2)) {
  const lab = newLab({ ...file, duration: '10m' });
  await lab.runUntil('7s');
  const play = async (event: object, wait = '200ms') => {
    lab.apply(event as never);
    await lab.runFor(wait);
  };
  const trace = (router: string, selection: Selection = {}) => {
    const traces = new Traces(lab.router(router).controller!);
    const id = traces.start(selection);
    const take = () => JSON.parse(JSON.stringify(traces.take(id))) as any[];
    return { traces, id, take, text: () => take().map(formatRecord).join('\n') };
  };
  const join = (group: string, count = 1) =>
    play({ join: group, host: 'tv', source: 'camera', count });
  return { lab, play, trace, join };
}

test.each(FAMILY_CASES)('IPv$family: a report is followed upstream', async ({ ssm, family }) => {
  const { lab, trace, join } = await started();
  const [edge, head] = [trace('r2', { group: ssm }), trace('r1', { group: ssm })];
  await join(ssm);
  const flow = `\\(${lab.address('camera', family)}, ${ssm}\\)`;
  expect(edge.text()).toMatch(
    new RegExp(
      [
        `^[\\d:.]{12} received lounge \\S+ > \\S+ ${family === 4 ? 'IGMP' : 'MLD'} report`,
        `state +${flow} members on lounge: none -> include`,
        `state +${flow} upstream: none -> joined to \\S+ on r1-r2`,
        `state +${flow} entry: none -> from r1-r2 to lounge`,
        `sent +r1-r2 .* PIM join-prune .*\n  group=${ssm}\n    join `,
      ].join('[^]*'),
    ),
  );
  expect(head.take()).toContainEqual(
    expect.objectContaining({
      machine: 'downstream',
      interface: 'r1-r2',
      from: 'none',
      to: 'join',
    }),
  );
});

test('state from before the trace is no change, and its end is one', async () => {
  const { play, trace, join } = await started();
  await join(GROUP);
  const { take } = trace('r1');
  await play({ configure: 'r1', set: { limits: { channels: 99 } } });
  expect(take().filter(({ kind }) => kind === 'state')).toEqual([]);
  await play({ leave: GROUP, host: 'tv' }, '4s');
  expect(take()).toContainEqual(
    expect.objectContaining({ machine: 'entry', from: 'from studio to r1-r2', to: 'none' }),
  );
});

test('each filter leaves the rest out, even within one message', async () => {
  const { lab, trace, join } = await started();
  const [group, source, stranger, lounge] = [
    { group: '232.1.1.2' },
    { source: lab.address('camera', 4) },
    { source: '192.0.2.1' },
    { interface: 'lounge' },
  ].map((selection) => trace('r2', selection));
  await join(GROUP, 3);
  const groupsIn = (text: string) => [...new Set(text.match(/232\.1\.1\.\d/g))].sort();
  expect(groupsIn(group.text())).toEqual(['232.1.1.2']);
  expect(groupsIn(source.text())).toHaveLength(3);
  expect(stranger.take()).toEqual([]);
  const seen = lounge.take().map((each) => `${each.type ?? each.machine} ${each.interface}`);
  expect(new Set(seen)).toEqual(new Set(['report lounge', 'members lounge', 'entry undefined']));
});

test('Registers and Asserts are followed', async () => {
  const { play, trace } = await started(sharedLan({ a: {}, b: {} }, { family: 4 }));
  const [head, a] = [trace('head', { group: ASM }), trace('a', { group: ASM })];
  await play({ join: ASM, host: 'tv' });
  await play({ send: ASM, host: 'camera', pps: 20, for: '5s' }, '1s');
  expect(head.text()).toMatch(/register: none -> join[^]*register-stop[^]*register: join -> prune/);
  await play({ 'stop-controller': 'b' });
  await play({ configure: 'a', set: { interfaces: { lan: { 'dr-priority': 9 } } } }, '1s');
  expect(a.text()).toMatch(/assert on lan: none -> winner/);
});

test('a refusal comes with its reason and its message, even a malformed one', async () => {
  const filter = { interfaces: { lounge: { 'group-filter': { deny: '232.0.0.0/8' } } } };
  const { lab, trace, join } = await started({ ...chain(1), routers: { r1: filter } });
  const [ours, other, all] = [{ group: GROUP }, { group: ASM }, {}].map((s) => trace('r1', s));
  await join(GROUP);
  expect(ours.text()).toMatch(/refused +lounge IGMP report from \S+: group-filtered/);
  expect(other.take()).toEqual([]);

  const [source, destination] = [lab.address('tv', 4), '224.0.0.13'];
  const hello = Uint8Array.of(0x20, 0, 0x1b, 0x5b);
  const payload = encodeIp({ source, destination, protocol: 103, ttl: 1, payload: hello });
  const macs = { source: '02:00:00:00:00:99', destination: multicastMac(destination) };
  lab.link('lounge').inject(encodeFrame({ ...macs, etherType: 0x800, payload }), 'tv');
  await lab.runFor('10ms');
  expect(all.text()).toMatch(/PIM hello error=bad-checksum\n.* refused .*: bad-checksum$/);
});

test('BFD shows when its state changes, and not with each packet', async () => {
  const bfd = { bfd: { interval: '20ms', mode: 'single-hop' } };
  const { lab, play, trace } = await started(sharedLan({ a: bfd, b: bfd }, { family: 4 }));
  const { take, text } = trace('a', { interface: 'lan' });
  await lab.runFor('1s');
  expect(take().filter(({ protocol }) => protocol === 'bfd')).toHaveLength(2);
  await play({ cut: 'lan' }, '1s');
  const after = text();
  expect(after).toMatch(/event +BFD with \S+ on lan is down/);
  expect(after).toMatch(/sent +lan .* BFD control .*state=down/);
});

test('a record cannot drive the terminal', () => {
  const message = 'a\x1b[2J\nb';
  const text = formatRecord({
    time: '2026-01-01T00:00:00.000Z',
    kind: 'event',
    type: 'x',
    message,
  });
  expect(text).toBe(String.raw`00:00:00.000 event    a\u001b[2J\u000ab`);
});

test('a storm is cut short, and what was left out is counted', async () => {
  const { trace, join, play } = await started(chain(1));
  const { take } = trace('r1');
  await join(GROUP, MOST_FOLLOWED + 100);
  const records = take();
  expect(records.length).toBeLessThanOrEqual(1001);
  expect(records.at(-1)).toMatchObject({ kind: 'skipped', counts: { flows: expect.any(Number) } });
  expect(formatRecord(records.at(-1))).toMatch(/\d+ records that were not fetched in time/);
  await play({ leave: GROUP, host: 'tv', count: 1000 }, '3s');
  expect(take().at(-1).counts.rate).toBeGreaterThan(0);
});

test('traces are few, and one that is abandoned leaves no tap behind', async () => {
  const { lab, trace } = await started(chain(1));
  const { taps } = lab.router('r1').controller!;
  expect(taps.active).toBeUndefined();
  const { traces, id } = trace('r1');
  expect(() => traces.start({ interface: 'loung' })).toThrow(/did you mean "lounge"/);
  for (let i = 0; i < 3; i++) traces.start({});
  expect(() => traces.start({})).toThrow('the limit of 4 traces');
  await lab.runFor('9s');
  traces.take(id);
  await lab.runFor('9s');
  expect(traces.take(id)).toBeDefined();
  traces.stop(id);
  expect([traces.take(id), taps.active]).toEqual([undefined, undefined]);
});
