import { IdPool } from '../../../src/core/id-pool';
import { FAMILY_CASES, carried, newLab, pimIn, watch } from '../../support/lab';
import {
  EACH_PATH_IN_TURN,
  RED_FIRST,
  joined,
  loseOnePercent,
  planes,
  registerSize,
  view,
} from './support';

const SSM = '232.1.1.1';
const SILENCE = { detect: 'silence', after: '5ms' };
const RTP = { detect: 'rtp' };
const skewed = (slow: string, delay: string) => ({
  links: { ...RED_FIRST, [slow]: { delay, ...(slow === 'blue-fibre' && { cost: 15 }) } },
});

describe.each(FAMILY_CASES)('IPv$family', ({ ssm }) => {
  test('silence: each path is cut in turn with the controller dead', async () => {
    const { lab, send, play, got } = await joined(
      planes(SILENCE, skewed('blue-fibre', '3ms')),
      ssm,
    );
    const messages = watch(lab, 'blue-edge', pimIn);
    send('550ms');
    await play('100ms', ...EACH_PATH_IN_TURN);
    expect(got()).toMatchObject({ duplicates: 0, lastSeq: 549 });
    expect(got().lost).toBeGreaterThan(0);
    expect(got().maxGapMs).toBeLessThanOrEqual(10);
    expect(messages.filter(({ message }) => message.type === 'assert')).toEqual([]);
  });

  test('rtp: 20ms of skew, each path cut in turn, across the wrap of the numbers', async () => {
    const { send, play, got } = await joined(planes(RTP, skewed('blue-fibre', '21ms')), ssm);
    send('550ms', { rtp: { 'first-sequence': 65_400 } });
    await play('100ms', ...EACH_PATH_IN_TURN);
    expect(got()).toMatchObject({ received: 550, duplicates: 0 });
  });

  test.each([SILENCE, RTP])(
    '$detect: a faster copy with no TTL left does not win',
    async (rule) => {
      const links = {
        'red-fibre': { delay: '3ms' },
        'blue-fibre': { members: ['head', 'detour'], cost: 5 },
        'blue-detour': { members: ['detour', 'blue'] },
      };
      const { lab, send, got } = await joined(
        planes({ ...rule, secondary: 'blue' }, { links, routers: { detour: {} } }),
        ssm,
      );
      expect(view(lab)).toMatchObject([{ interface: 'red-edge', secondaryInterface: 'blue-edge' }]);
      send('100ms', { ttl: 4, rtp: {} });
      await lab.runFor('200ms');
      expect(got()).toMatchObject({ received: 100, duplicates: 0 });
    },
  );
});

describe('silence', () => {
  test('the controller learns of a failure, and arranges a new secondary', async () => {
    const links = {
      ...RED_FIRST,
      'green-fibre': { members: ['head', 'green'], cost: 18 },
      'green-edge': { members: ['green', 'edge'] },
    };
    const file = planes({ detect: 'silence', after: '15ms' }, { links, routers: { green: {} } });
    const { lab, send, play, got, switchovers } = await joined(file, SSM);
    expect(view(lab)).toMatchObject([
      { interface: 'red-edge', secondaryInterface: 'blue-edge', state: 'protected', cause: null },
    ]);
    send('1500ms', { pps: 200 });
    await lab.runFor('100ms');
    await play('700ms', { cut: 'red-fibre' });
    expect(view(lab)).toMatchObject([
      {
        interface: 'blue-edge',
        secondaryInterface: 'green-edge',
        state: 'protected',
        cause: 'silence',
      },
    ]);
    expect(switchovers).toEqual([
      expect.stringMatching(/to blue-edge from red-edge: it fell silent/),
    ]);
    await play('800ms', { cut: 'blue-fibre' });
    expect(got()).toMatchObject({ duplicates: 0, lastSeq: 299 });
    expect(got().maxGapMs).toBeLessThanOrEqual(25);
    expect(view(lab, 'edge', 'mofrr-switchovers')).toMatchObject([
      { fromInterface: 'red-edge', flows: 1, time: expect.stringMatching(/^\d{4}-.*Z$/) },
      { fromInterface: 'blue-edge', interface: 'green-edge' },
    ]);
  });

  test.each(['red-fibre', 'blue-fibre'])('a source that pauses, with %s slower', async (slow) => {
    const { lab, send, got, switchovers } = await joined(planes(SILENCE, skewed(slow, '4ms')), SSM);
    for (const pause of [3, 6, 9, 70, 400, 3000, 70, 70, 70, 70, 70]) {
      send('20ms');
      await lab.runFor(20 + pause);
    }
    send('2s', { pps: 10 });
    await lab.runFor('3s');
    expect(got()).toMatchObject({ received: 240, duplicates: 0 });
    expect(switchovers).toEqual([]);
    expect(view(lab)).toMatchObject([{ interface: 'red-edge', state: 'protected' }]);
  });

  test('a silent secondary is shown, and is no switchover', async () => {
    const { lab, send, play, got, switchovers } = await joined(
      planes(SILENCE, { links: RED_FIRST }),
      SSM,
    );
    send('2s', { pps: 50 });
    await play('1s', { cut: 'blue-fibre' });
    expect(view(lab)).toMatchObject([{ interface: 'red-edge', state: 'secondary-silent' }]);
    await play('1100ms', { restore: 'blue-fibre' });
    expect(view(lab)).toMatchObject([{ state: 'protected' }]);
    expect(got()).toMatchObject({ received: 100, duplicates: 0 });
    expect(switchovers).toEqual([]);
  });

  test('the return waits until the old path has been sound for `revert`', async () => {
    const file = planes(
      { detect: 'silence', after: '30ms', revert: '2s' },
      skewed('blue-fibre', '9ms'),
    );
    const { lab, send, play, got } = await joined(file, SSM);
    send('7s', { pps: 50 });
    await play('1s', { cut: 'red-fibre' });
    const { lost } = got();
    await play('1s', { restore: 'red-fibre' }, { cut: 'red-fibre' });
    await play('1800ms', { restore: 'red-fibre' });
    expect(view(lab)).toMatchObject([{ interface: 'blue-edge', cause: 'silence' }]);
    await lab.runFor('3s');
    expect(view(lab)).toMatchObject([{ interface: 'red-edge', cause: 'revert' }]);
    expect(got()).toMatchObject({ lost, duplicates: 0, lastSeq: 349 });
  });
});

describe('rtp', () => {
  test('with 1% lost on each path, only what both lose is missing', async () => {
    const { lab, send, got } = await joined(planes(RTP, skewed('blue-fibre', '21ms')), SSM);
    const lostOnBoth = loseOnePercent(lab);
    send('1300ms', { rtp: true });
    await lab.runFor('1400ms');
    expect(lostOnBoth()).toBe(4);
    expect(got()).toMatchObject({ received: 1296, duplicates: 0 });
    expect(carried(lab.report(), 'red-edge')).toBe(1287);
  });

  test('a sender restarts with the same numbers, under its old SSRC or a new one', async () => {
    const { lab, send, play, got } = await joined(planes(RTP, skewed('red-fibre', '21ms')), SSM);
    for (const ssrc of [1, 1, 2]) {
      send('50ms', { rtp: { 'first-sequence': 7, ssrc } });
      await lab.runFor('50ms');
    }
    await play('50ms', { restore: 'red-fibre' }, { cut: 'blue-fibre' });
    send('50ms', { rtp: { 'first-sequence': 7, ssrc: 2 } });
    await lab.runFor('100ms');
    expect(got()).toMatchObject({ received: 200, duplicates: 0 });
  });

  test('packets that come out of order, or are replayed byte for byte', async () => {
    const { lab, send } = await joined(planes(RTP), SSM);
    const frames: Uint8Array[] = [];
    lab.link('red-edge').dropIf(({ flow, bytes }) => !!flow && frames.push(bytes.slice()) > 0);
    lab.link('blue-edge').dropIf(({ flow, from }) => !!flow && from === 'blue');
    send('20ms', { rtp: true });
    await lab.runFor('100ms');
    const stream = frames.splice(0);
    expect(stream).toHaveLength(20);
    const { switch: edge } = lab.router('edge') as any;
    const [red, blue] = ['red-edge', 'blue-edge'].map(
      (name) => lab.router('edge').controller!.config.interfaces[name].port,
    );
    for (const round of [1, 2]) {
      for (const frame of stream.slice(0, 15)) edge.receive(red, frame);
      for (const frame of [...stream].reverse()) edge.receive(blue, frame);
      for (const frame of stream.slice(15)) edge.receive(red, frame);
      await lab.runFor('10ms');
      expect(carried(lab.report(), 'lounge')).toBe(20 * round);
    }
  });

  test.each([
    ['plain UDP', {}],
    ['UDP too short for RTP', { size: 4 }],
    ['fragments', { size: 2000, rtp: true }],
  ])('%s goes by silence', async (_, packets) => {
    const file = planes({ ...RTP, after: '30ms' }, skewed('blue-fibre', '21ms'));
    const { lab, send, play, got } = await joined(file, SSM);
    send('500ms', { pps: 200, ...packets });
    await lab.runFor('200ms');
    await play('400ms', { cut: 'red-fibre' });
    expect(got()).toMatchObject({ duplicates: 0, lastSeq: 99 });
    expect(got().maxGapMs).toBeLessThanOrEqual(40);
  });

  test.each(['red-fibre', 'blue-fibre'])(
    'is switched on under traffic, %s slower',
    async (slow) => {
      const file = planes({ groups: '232.9.0.0/16' }, skewed(slow, '21ms'));
      const { lab, send, play, got } = await joined(file, SSM);
      send('1s', { pps: 200, rtp: true });
      await lab.runFor('200ms');
      await play('400ms', { configure: 'edge', set: { mofrr: [RTP] } });
      await play('500ms', { cut: 'red-fibre' });
      expect(got()).toMatchObject({ received: 200, duplicates: 0 });
    },
  );

  test('flows beyond the slots are forwarded, and get one that comes free', async () => {
    const idle = newLab(planes(RTP));
    await idle.runFor('1ms');
    const window = registerSize(idle, 'mofrr_windows') / 8;
    const file = planes({ ...RTP, window }, skewed('blue-fibre', '21ms'));
    const { lab, send, play } = await joined(file, SSM, { count: 9 });
    const unprotected = view(lab).filter(({ state }) => state !== 'protected');
    expect(unprotected).toMatchObject([
      {
        group: '232.1.1.9',
        secondaryInterface: null,
        reason: expect.stringMatching(/slots have no room/),
      },
    ]);
    // With blue cut, the packets stay in the windows.
    const rtp = { 'first-sequence': 0, ssrc: 1 };
    lab.apply({ cut: 'blue-fibre' });
    send('100ms', { pps: 100, rtp, count: 9 });
    await lab.runFor('200ms');
    expect(lab.report().receivers.map(({ received }) => received)).toEqual(Array(9).fill(10));

    await play('2s', { restore: 'blue-fibre' }, { leave: SSM, host: 'tv' }, { restore: 'studio' });
    // The others have had no packet for seconds.
    const states = [...Array(7).fill('silent'), 'protected'];
    expect(view(lab).map(({ state }) => state)).toEqual(states);
    lab.apply({ cut: 'red-fibre' });
    await play('200ms', { send: '232.1.1.9', host: 'camera', pps: 100, for: '100ms', rtp });
    expect(lab.report().receivers.at(-1)).toMatchObject({ received: 20, duplicates: 0 });
  });
});

test("a slot's last active side does not hold back a flow with a longer `after`", async () => {
  // The lowest free index is reused at once, as happens when nearly all are taken.
  const take = jest.spyOn(IdPool.prototype, 'take').mockImplementation(function (
    this: IdPool,
    length,
  ) {
    return [0, 1, 2].find((start) => this.claim(start, length));
  });
  try {
    const mofrr = [
      { groups: `${SSM}/32`, detect: 'silence', after: '30ms' },
      { detect: 'silence', after: '10s' },
    ];
    const { lab, send, play } = await joined(
      planes({}, { links: RED_FIRST, edge: { mofrr } }),
      SSM,
    );
    send('2s', { pps: 50 });
    await play('1s', { cut: 'red-fibre' }, { restore: 'red-fibre' });
    await play('3s', { leave: SSM, host: 'tv' });
    await play('1s', { join: '232.1.1.2', host: 'tv', source: 'camera' });
    await play('200ms', { send: '232.1.1.2', host: 'camera', pps: 100, for: '100ms' });
    expect(lab.report().receivers.at(-1)).toMatchObject({ group: '232.1.1.2', received: 10 });
  } finally {
    take.mockRestore();
  }
});
