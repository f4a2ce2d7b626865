import { hostPrefix } from '../../../src/core/prefix';
import type { Lab } from '../../../src/lab';
import { decodeFrame, encodeFrame } from '../../../src/wire/ethernet';
import { decodeIp, encodeIp } from '../../../src/wire/ip';
import { encodePim } from '../../../src/wire/pim/codec';
import { encodeJoinPruneBody } from '../../../src/wire/pim/join-prune';
import { trafficBetween, twoUpstreams } from '../../protocols/pim/modes/bidirectional/network';
import { newLab, pimIn, row, watch } from '../../support/lab';
import { pcapOf, scratchFiles, tshark } from '../../wire/support';
import { QUICK, line, rpMessageIn, stateOf } from './support';

const group = '239.1.1.1';
const send = (seconds: number) => ({
  at: '12s',
  send: group,
  host: 'camera',
  pps: 10,
  for: `${seconds}s`,
});
const join = (at: string, host = 'tv') => ({ at, join: group, host });
const wait = async (lab: Lab, joinedMs: number) => row(await lab.run(), 'tv').firstMs! - joinedMs;
const drops = (lab: Lab, name: string, reason: string) =>
  lab.router(name).controller!.drops.total({ protocol: 'rp-prune', reason });

function lose(lab: Lab, kinds: string[], count = Infinity) {
  lab
    .link('r2-r3')
    .dropIf((frame) => kinds.includes(rpMessageIn(frame)?.kind ?? '') && count-- > 0);
}

describe.each([
  ['(i)', []],
  ['(ii)', [join('8s', 'monitor')]],
])('scenario %s', (_, others) => {
  const pruned = async (events: object[], routers = {}, prepare = (_lab: Lab) => {}) => {
    const lab = newLab(line([...others, send(16), join('15.05s'), ...events], routers));
    prepare(lab);
    expect((await trafficBetween(lab, '13.5s', '14s'))['r1-r2']).toBeUndefined();
    return lab;
  };

  test('an RP-Graft is repeated until it is answered', async () => {
    const lab = await pruned([]);
    const seen = watch(lab, 'r2-r3', rpMessageIn);
    lose(lab, ['graft'], 2);
    expect(await wait(lab, 15_050)).toBeLessThanOrEqual(850);
    const late = seen.filter(({ timeMs }) => timeMs > 17_000);
    expect([late, stateOf(lab, 'r1')]).toEqual([[], []]);
  });

  test('the prune runs out if every RP-Graft is lost', async () => {
    const lab = await pruned([]);
    lose(lab, ['graft']);
    expect(await wait(lab, 15_050)).toBeLessThanOrEqual(7000);
  });

  test('a lost RP-Prune is repeated', () => pruned([], {}, (lab) => lose(lab, ['prune'], 1)));

  test.each(['r1', 'r2', 'r3'])('%s restarts while pruned', async (name) => {
    const restart = [
      { at: '14.1s', 'stop-controller': name },
      { at: '14.2s', 'start-controller': name },
    ];
    const lab = await pruned(restart);
    expect(await wait(lab, 15_050)).toBeLessThanOrEqual(3000);
  });

  test.each([
    ['is switched off', { configure: 'r2', set: { 'rp-prune': false } }],
    ['stops as planned', { 'stop-controller': 'r2', planned: true }],
  ])('r2 %s, and grafts r1', async (_name, event) => {
    const lab = await pruned([{ at: '14.1s', ...event }]);
    expect((await trafficBetween(lab, '14.25s', '14.75s'))['r1-r2']).toBe(5);
  });

  test('a router that lacks the extension only wastes bandwidth', async () => {
    const lab = newLab(line([...others, send(5), join('15.05s')], { r2: { 'rp-prune': false } }));
    expect((await trafficBetween(lab, '13.05s', '14.05s'))['r2-r3']).toBe(10);
    expect(await wait(lab, 15_050)).toBeLessThan(200);
  });
});

test('Keeps hold the state while the source sends, and Cancels end it', async () => {
  const lab = newLab(line([send(20)]));
  const seen = watch(lab, 'r2-r3', rpMessageIn);
  expect(await trafficBetween(lab, '13s', '32s')).toEqual({ studio: 189 });
  await lab.runUntil('42s');
  expect(['r1', 'r2', 'r3'].flatMap((name) => stateOf(lab, name))).toEqual([]);
  expect(seen.slice(-3).map(({ message }) => message.kind)).toEqual(['cancel', 'graft', 'cancel']);
});

test('a Keep for no state draws an RP-Graft', async () => {
  const lab = newLab(line([send(20)]));
  await lab.runUntil('13s');
  let losing = true;
  lab.link('r2-r3').dropIf((frame) => losing && rpMessageIn(frame) !== undefined);
  lab.apply({ configure: 'r3', set: { 'rp-prune': { ...QUICK, 'group-limit': 9 } } });
  lab.apply(join('13.5s'));
  await lab.runUntil('13.9s');
  losing = false;
  expect(await wait(lab, 13_900)).toBeLessThanOrEqual(2100);
});

test('a new DF ends the prunes of the old one, and makes its own', async () => {
  const events = [
    { at: '12s', send: group, host: 'near', pps: 10, for: '10s' },
    { at: '14s', down: 'rp-a' },
    { at: '19.05s', join: group, host: 'far' },
  ];
  const lab = newLab({ ...twoUpstreams({ 'rp-prune': true }), events });
  expect(await trafficBetween(lab, '12.95s', '13.95s')).toEqual({ bottom: 10 });
  expect(await trafficBetween(lab, '17.95s', '18.95s')).toEqual({ bottom: 10 });
  expect(stateOf(lab, 'leaf')).toMatchObject([{ prunedBy: expect.stringMatching(/\.2$/) }]);
  expect(row(await lab.run(), 'far').received).toBe(29);
});

test('groups beyond the limit are counted and forwarded, and messages fit the MTU', async () => {
  const many = { count: 300 };
  const limited = { r1: { 'rp-prune': { ...QUICK, 'group-limit': 290 } } };
  const lab = newLab(
    line(
      [
        { ...send(8), ...many, pps: 1 },
        { ...join('17.999s'), ...many },
      ],
      limited,
    ),
  );
  const sizes = watch(lab, 'r1-r2', (frame) => rpMessageIn(frame) && frame.bytes.length - 14);
  expect((await trafficBetween(lab, '15.999s', '16.999s'))['r1-r2']).toBe(10);
  expect([stateOf(lab, 'r1').length, drops(lab, 'r1', 'group-limit') > 0]).toEqual([290, true]);
  const largest = Math.max(...sizes.map(({ message }) => message));
  expect(largest > 1400 && largest <= 1500).toBe(true);
  const { receivers } = await lab.run();
  expect(receivers.filter(({ lastSeq, sent }) => lastSeq === sent - 1)).toHaveLength(300);
});

test('is off by default, and takes other code points', async () => {
  const off = newLab({
    ...line([send(1)]),
    'all-routers': { rp: [{ address: 'r3', bidir: true }] },
  });
  expect((await trafficBetween(off, '11s', '14s'))['r2-r3']).toBe(10);

  const file = line([send(1)]);
  Object.assign(file['all-routers'], { 'rp-prune': { type: 14, subtypes: { prune: 9 } } });
  const lab = newLab(file);
  const seen = watch(lab, 'r2-r3', rpMessageIn);
  expect((await trafficBetween(lab, '11s', '14s'))['r2-r3']).toBe(1);
  expect(seen[0].message).toMatchObject({ code: 14, flags: 0x90 });
  expect(() => newLab(line([], { r1: { 'rp-prune': { subtypes: { prune: 2 } } } }))).toThrow(
    /four different subtypes/,
  );
});

test('invalid RP-Prunes are counted and change nothing', async () => {
  const lab = newLab(line([join('8s', 'monitor')], { r3: { 'rp-prune': false } }));
  const frames = watch(lab, 'r1-r2', (frame) =>
    pimIn(frame) ? decodeFrame(frame.bytes) : undefined,
  );
  await lab.runUntil('11s');
  const frameFrom = (name: string) =>
    frames.find(({ from, message }) => from === name && message.etherType === 0x800)!.message;
  const addressOf = (name: string) => decodeIp(frameFrom(name).payload).source;

  async function prune(from: string, address: string, to = '0.0.0.0', length = Infinity) {
    const groups = [{ group: hostPrefix(address), joins: [], prunes: [] }];
    const body = encodeJoinPruneBody({ upstreamNeighbor: to, holdtime: 0xffff, groups });
    const ends = { source: addressOf(from), destination: '224.0.0.13' };
    const message = { type: 'raw', code: 15, flags: 0x10, body: body.slice(0, length) } as const;
    const pim = encodePim(message, ends.source, ends.destination);
    const payload = encodeIp({ ...ends, protocol: 103, ttl: 1, payload: pim });
    lab.link('r1-r2').inject(encodeFrame({ ...frameFrom(from), payload }), from);
    await lab.runFor(10);
  }
  await prune('r2', group);
  await prune('r2', '239.9.9.9', addressOf('r1'));
  await prune('r2', '232.1.1.1');
  await prune('r2', '224.0.0.5');
  await prune('r2', '239.9.9.9', '0.0.0.0', 12);
  await prune('r1', '239.9.9.9');
  const reasons = ['joined', 'not-joined', 'not-bidir', 'bad-group', 'truncated'];
  expect(reasons.map((reason) => drops(lab, 'r1', reason))).toEqual([1, 1, 1, 1, 1]);
  expect(drops(lab, 'r2', 'not-from-df')).toBe(1);
  expect([...stateOf(lab, 'r1'), ...stateOf(lab, 'r2')]).toEqual([]);

  // A valid one, whose endless holdtime is cut to our own.
  await prune('r2', '239.9.9.9');
  expect(stateOf(lab, 'r1')).toHaveLength(1);
  await lab.runFor(7000);
  expect(stateOf(lab, 'r1')).toEqual([]);
});

const write = scratchFiles();

test('tshark finds good checksums and no errors', async () => {
  const both = [group, 'ff0e::1:1'].flatMap((each) => [
    { ...send(2), send: each },
    { ...join('13s'), join: each },
  ]);
  const lab = newLab(line(both));
  const seen = watch(lab, 'r2-r3', (frame) => (pimIn(frame) ? frame.bytes : undefined));
  await lab.run();
  const file = write('rp-prune.pcap', pcapOf(seen.map(({ message }) => message)));
  const read = tshark(file, ['pim.type', 'pim.cksum.status', '_ws.malformed']);
  expect(read.filter((fields) => fields['pim.type'][0] === '15')).toHaveLength(8);
  for (const fields of read)
    expect([fields['pim.cksum.status'], fields['_ws.malformed']]).toEqual([['1'], undefined]);
});
