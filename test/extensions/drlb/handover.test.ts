import type { Lab } from '../../../src/lab';
import { newLab, pimIn, watch } from '../../support/lab';
import { BFD, MODES, configure, forwardersAt, rows, sharedLan } from './lan';

const on = { drlb: true };
const losses = (lab: Lab) => lab.report().receivers.map(({ lost }) => lost);

describe.each(MODES)('$name', ({ family, group, from, all }) => {
  const start = (edge: Record<string, object>, count: number, pps: number, time: string) =>
    newLab({
      ...sharedLan(edge, { family, all }),
      events: [
        { at: '6s', join: group, host: 'tv', count, ...from },
        { at: '7s', send: group, host: 'camera', count, pps, for: time },
      ],
    });

  test('a new GDR takes its share with no loss, at 1,000 packets a second', async () => {
    const lab = start({ a: { ...on, 'dr-priority': 5 }, b: {} }, 2, 1000, '400ms');
    expect(await forwardersAt(lab, 7100, 20)).toEqual(['a']);
    const messages = watch(lab, 'lan', pimIn);
    configure(lab, 'b', { drlb: true, 'dr-priority': 5 });
    expect(await forwardersAt(lab, 7300)).toEqual(['a', 'b']);
    await lab.runUntil('8s');
    expect(lab.report().receivers).toHaveLength(2);
    for (const receiver of lab.report().receivers) {
      expect(receiver).toMatchObject({ lost: 0, lastSeq: 399 });
      expect(receiver.duplicates).toBeLessThan(40);
    }
    for (const { from, message } of messages) {
      if (from === 'a' && message.type === 'assert')
        expect(message).toMatchObject({ preference: 0x7fffffff, metric: 0xfffffffe });
    }
    const roles = rows(lab, 'a', 'gdr').map(({ role }) => role);
    expect(roles.sort()).toEqual(['gdr', 'handed-over']);
  });

  test.each([
    ['the DR', 'b'],
    ['a GDR', 'a'],
  ])('%s loses power, and the gap is at most 150 ms', async (_, victim) => {
    const lab = start({ a: on, b: on }, 2, 1000, '300ms');
    await lab.runUntil('6800ms');
    for (const name of 'ab') configure(lab, name, { bfd: BFD });
    expect(await forwardersAt(lab, 7080, 20)).toEqual(['a', 'b']);
    lab.apply({ 'power-off': victim });
    await lab.runUntil('7400ms');
    const { receivers } = lab.report();
    expect(receivers.map(({ lastSeq }) => lastSeq)).toEqual([299, 299]);
    expect(Math.max(...receivers.map(({ maxGapMs }) => maxGapMs!))).toBeLessThanOrEqual(150);
    expect(receivers.filter(({ lost }) => lost > 0)).toHaveLength(1);
    expect(rows(lab, victim === 'a' ? 'b' : 'a', 'drlb')).toMatchObject([
      { ours: 2, cause: expect.stringContaining('went down (BFD: nothing heard for 60ms)') },
    ]);
    // The power went at 7,100 ms, and BFD takes two to three intervals to notice.
    const changedAt = Date.parse(rows(lab, victim === 'a' ? 'b' : 'a', 'drlb')[0].changedAt);
    expect(changedAt).toBeGreaterThanOrEqual(7140);
    expect(changedAt).toBeLessThanOrEqual(7161);
  });
});

// One mode of each kind, in alternating families.
describe.each([MODES[0], MODES[4], MODES[2]])('$name', ({ family, group, from, all }) => {
  const start = (edge: Record<string, object>, pps: number, time: string, more = {}) =>
    newLab({
      ...sharedLan(edge, { family, all: { ...all, ...more } }),
      events: [
        { at: '6s', join: group, host: 'tv', count: 4, ...from },
        { at: '7s', send: group, host: 'camera', count: 4, pps, for: time },
      ],
    });

  test('a router boots as DR, and takes over only once it has heard the hosts', async () => {
    const lab = start({ a: on, b: on, c: on }, 20, '7s');
    lab.apply({ at: '5s', 'stop-controller': 'c', goodbye: true });
    lab.apply({ at: '5500ms', 'power-off': 'c' });
    expect(await forwardersAt(lab, 7500)).toEqual(['a', 'b']);
    lab.apply({ 'power-on': 'c' });
    expect(await forwardersAt(lab, 13_800)).toEqual(['a', 'b', 'c']);
    expect(losses(lab)).toEqual([0, 0, 0, 0]);
  });

  test('with three routers, the DR dies and the two others share again within 150 ms', async () => {
    const lab = start({ a: on, b: on, c: on }, 200, '500ms');
    await lab.runUntil('6800ms');
    for (const name of 'abc') configure(lab, name, { bfd: BFD });
    expect(await forwardersAt(lab, 7080, 20)).toEqual(['a', 'b', 'c']);
    lab.apply({ 'power-off': 'c' });
    expect(await forwardersAt(lab, 7400)).toEqual(['a', 'b']);
    for (const { maxGapMs } of lab.report().receivers) expect(maxGapMs).toBeLessThanOrEqual(150);
  });

  test('a GDR leaves the list and returns, with no loss', async () => {
    const lab = start({ a: on, b: on }, 100, '2s');
    expect(await forwardersAt(lab, 7100)).toEqual(['a', 'b']);
    configure(lab, 'b', { drlb: { 'max-candidates': 1 } });
    expect(await forwardersAt(lab, 8300)).toEqual(['b']);
    configure(lab, 'b', { drlb: { 'max-candidates': 2 } });
    expect(await forwardersAt(lab, 8800)).toEqual(['a', 'b']);
    expect(losses(lab)).toEqual([0, 0, 0, 0]);
  });
});

describe('an SSM LAN', () => {
  const start = (edge: Record<string, object>) =>
    newLab({
      ...sharedLan(edge, { family: 4 }),
      events: [
        { at: '6s', join: '232.1.1.4', host: 'tv', count: 4, source: 'camera' },
        { at: '7s', send: '232.1.1.4', host: 'camera', count: 4, pps: 20, for: '8s' },
      ],
    });

  test.each([
    ['a DR that lacks it forwards everything', { a: on, b: on, c: {} }, ['c']],
    ['a router that lacks it gets no share', { a: {}, b: on, c: on }, ['b', 'c']],
    [
      'a lower priority gets no share',
      { a: on, b: { ...on, 'dr-priority': 0 }, c: on },
      ['a', 'c'],
    ],
    ['the DR may leave itself out', { a: on, b: { drlb: { 'include-self': false } } }, ['a']],
    ['but not when it is alone', { a: {}, b: { drlb: { 'include-self': false } } }, ['b']],
    [
      'the DR may choose its candidates',
      { a: on, b: on, c: { drlb: { candidates: '198.18.9.1/32' } } },
      ['a', 'c'],
    ],
    [
      "only the DR's masks count",
      { a: on, b: { drlb: { 'group-mask': '0.0.0.0', 'source-mask': '0.0.0.0' } } },
      ['b'],
    ],
  ])('%s', async (_, edge, expected) => {
    const lab = start(edge);
    expect(await forwardersAt(lab, 7000, 200)).toEqual(expected);
    expect(lab.report().receivers.map(({ firstSeq }) => firstSeq)).toEqual([0, 0, 0, 0]);
  });

  test('switching it on at a DR that is forwarding loses nothing', async () => {
    const lab = start({ a: on, b: {} });
    await lab.runUntil('7200ms');
    lab.apply({ send: '232.1.1.4', host: 'camera', count: 4, pps: 500, for: '100ms' });
    configure(lab, 'b', on);
    expect(await forwardersAt(lab, 7400)).toEqual(['a', 'b']);
    expect(losses(lab)).toEqual([0, 0, 0, 0]);
  });

  test('the old GDR forwards while the new one has not heard the hosts, until they leave', async () => {
    const lab = start({ a: { ...on, 'dr-priority': 5 }, b: {} });
    await lab.runUntil('7100ms');
    lab.router('b').controller!.membership.clear({});
    lab.link('lan').dropIf(({ from }) => from === 'tv' && lab.now < 8000);
    configure(lab, 'b', { ...on, 'dr-priority': 5 });
    expect(await forwardersAt(lab, 7800)).toEqual(['a']);
    expect(rows(lab, 'a', 'drlb')).toMatchObject([{ ours: 2, handingOver: 2, flows: 4 }]);
    lab.apply({ at: '8s', leave: '232.1.1.4', host: 'tv', count: 4 });
    expect(await forwardersAt(lab, 13_000)).toEqual([]);
    expect(rows(lab, 'a', 'drlb')).toMatchObject([{ handingOver: 0, flows: 0 }]);
  });

  test('why names the GDR', async () => {
    const lab = start({ a: on, b: on });
    await lab.runUntil('7s');
    const { source, group, gdr } = rows(lab, 'a', 'gdr').find(({ role }) => role === 'other');
    expect(gdr).toBe(lab.address('b'));
    expect(lab.router('a').controller!.extensions.explain({ source, group })).toEqual([
      `drlb: ${gdr} is the GDR on lan`,
    ]);
  });
});

describe('a new GDR that is far from the sources', () => {
  function start(group: string, from: object, settings: object = {}) {
    const file = sharedLan({ a: { ...on, 'dr-priority': 5 }, b: {} }, { family: 4 });
    file.hosts.push('camera2');
    file.links.studio = { members: ['camera', 'camera2', 'head'] };
    file.links['head-b'] = { members: ['head', 'b'], delay: '80ms' };
    file.routers.b = { ...file.routers.b, ...settings };
    const send = { at: '7s', send: group, count: 2, pps: 100, for: '3s' };
    return newLab({
      ...file,
      events: [
        { at: '6s', join: group, host: 'tv', count: 2, ...from },
        ...['camera', 'camera2'].map((host) => ({ ...send, host })),
        { at: '7500ms', configure: 'b', set: { interfaces: { lan: { ...on, 'dr-priority': 5 } } } },
      ],
    });
  }

  test.each([
    ['SSM', '232.1.1.4', { source: ['camera', 'camera2'] }],
    ['an any-source group', '239.1.1.4', {}],
    ['named sources of an any-source group', '239.1.1.4', { source: ['camera', 'camera2'] }],
  ])('takes over %s with no loss', async (_, group, from) => {
    const lab = start(group, from);
    expect(await forwardersAt(lab, 9500)).toEqual(['a', 'b']);
    expect(losses(lab)).toEqual([0, 0, 0, 0]);
    expect(rows(lab, 'a', 'drlb')).toMatchObject([{ handingOver: 0 }]);
  });

  test('and never joins them leaves them to the old one, with no loss', async () => {
    const lab = start('239.1.1.4', {}, { 'spt-switchover': 'never' });
    expect(await forwardersAt(lab, 9800)).toEqual(['a']);
    expect(losses(lab)).toEqual([0, 0, 0, 0]);
  });
});
