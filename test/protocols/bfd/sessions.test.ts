import { DetectionTimer } from '../../../src/protocols/bfd/detection-timer';
import { MultipointHead, MultipointTail } from '../../../src/protocols/bfd/multipoint';
import { type BfdChange, PLAIN_PACKET } from '../../../src/protocols/bfd/session';
import { SingleHopSession } from '../../../src/protocols/bfd/single-hop';
import { Clock } from '../../../src/core/clock';
import { type BfdControl, type BfdState, encodeBfd } from '../../../src/wire/bfd';
import { testEnvironment } from '../../support/environment';
import { VECTOR } from '../../wire/vectors';

const packet = (state: BfdState, more: Partial<BfdControl> = {}): BfdControl => ({
  ...PLAIN_PACKET,
  diagnostic: 0,
  state,
  detectMult: 3,
  myDiscriminator: 7,
  yourDiscriminator: 42,
  desiredMinTx: 20_000,
  requiredMinRx: 20_000,
  ...more,
});

function bench(timing = { interval: 20, multiplier: 3 }) {
  const { clock, random } = testEnvironment();
  const sent: (BfdControl & { at: number })[] = [];
  const changes: BfdChange[] = [];
  const send = (p: BfdControl) => void sent.push({ ...p, at: clock.now() });
  const changed = (change: BfdChange) => void changes.push(change);
  const gaps = () => sent.slice(1).map(({ at }, i) => at - sent[i].at);
  return {
    clock,
    sent,
    changes,
    changed,
    gaps,
    options: { clock, random, discriminator: 42, timing, send },
  };
}

function singleHop(state: BfdState, timing?: { interval: number; multiplier: number }) {
  const b = bench(timing);
  const session = new SingleHopSession(b.options, b.changed);
  b.clock.advance(0);
  if (state === 'init') session.receive(packet('down'));
  if (state === 'admin-down') session.close();
  if (state === 'up') {
    for (const p of [packet('init'), packet('up', { final: true }), packet('up')])
      session.receive(p);
  }
  b.sent.length = b.changes.length = 0;
  /** Lets time pass with the other end healthy. */
  const run = (ms: number, more = {}) => {
    for (let t = 0; t < ms; t += 10) {
      session.receive(packet('up', more));
      b.clock.advance(10);
    }
  };
  return { ...b, session, run };
}

describe('single-hop', () => {
  // RFC 5880 §6.2, §6.8.6: from, event, to, diagnostic, and whether RFC 5882 calls it a failure.
  test.each([
    ['down', 'admin-down', 'down', 0, false],
    ['down', 'down', 'init', 0, false],
    ['down', 'init', 'up', 0, false],
    ['down', 'up', 'down', 0, false],
    ['down', 'timeout', 'down', 0, false],
    ['init', 'admin-down', 'down', 3, false],
    ['init', 'down', 'init', 0, false],
    ['init', 'init', 'up', 0, false],
    ['init', 'up', 'up', 0, false],
    ['init', 'timeout', 'down', 1, false],
    ['up', 'admin-down', 'down', 3, false],
    ['up', 'down', 'down', 3, true],
    ['up', 'init', 'up', 0, false],
    ['up', 'up', 'up', 0, false],
    ['up', 'timeout', 'down', 1, true],
    ['admin-down', 'admin-down', 'admin-down', 7, false],
    ['admin-down', 'down', 'admin-down', 7, false],
    ['admin-down', 'init', 'admin-down', 7, false],
    ['admin-down', 'up', 'admin-down', 7, false],
    ['admin-down', 'timeout', 'admin-down', 7, false],
  ] as const)('%s + %s = %s', (from, event, to, diagnostic, failed) => {
    const { session, clock, changes, sent } = singleHop(from);
    if (event === 'timeout') clock.advance(62);
    else session.receive(packet(event));
    expect(session).toMatchObject({ state: to, diagnostic });
    expect(changes).toEqual(from === to ? [] : [{ from, to, event, failed }]);
    if (from !== to) expect(sent.at(-1)).toMatchObject({ state: to, diagnostic });
  });

  test('sends once a second until Up, then polls for its own rate', () => {
    const { session, clock, sent, gaps } = singleHop('down');
    clock.advance(10_000);
    expect(Math.min(...gaps())).toBeGreaterThanOrEqual(750);
    expect(sent[0]).toMatchObject({ desiredMinTx: 1e6, yourDiscriminator: 0, poll: false });
    session.receive(packet('init'));
    expect(sent.at(-1)).toMatchObject({ desiredMinTx: 20_000, yourDiscriminator: 7, poll: true });
  });

  test.each([
    [3, 20_000, 15, 20],
    [1, 20_000, 15, 18],
    [3, 40_000, 30, 40],
  ])(
    'with multiplier %i and a peer that takes %i µs, gaps are %i to %i ms',
    (multiplier, requiredMinRx, low, high) => {
      const { run, gaps } = singleHop('up', { interval: 20, multiplier });
      run(3000, { requiredMinRx });
      expect(Math.min(...gaps())).toBeGreaterThanOrEqual(low);
      expect(Math.max(...gaps())).toBeLessThanOrEqual(high);
      expect(Math.max(...gaps()) - Math.min(...gaps())).toBeGreaterThan(2);
    },
  );

  test("detects by the peer's multiplier and the slower interval, then forgets the peer", () => {
    const { session, clock, sent } = singleHop('up');
    session.receive(packet('up', { detectMult: 5, desiredMinTx: 30_000 }));
    clock.advance(149);
    expect(session.state).toBe('up');
    clock.advance(3);
    expect(sent.at(-1)).toMatchObject({ state: 'down', yourDiscriminator: 0, desiredMinTx: 1e6 });
  });

  test('answers a Poll at once, and never with both bits', () => {
    const { session, sent } = singleHop('up');
    session.configure({ interval: 50, multiplier: 3 });
    session.receive(packet('up', { poll: true }));
    expect(sent).toMatchObject([{ final: true, poll: false }]);
  });

  test('slows down, and detects sooner, only after the Final', () => {
    const { session, run, sent } = singleHop('up');
    session.configure({ interval: 200, multiplier: 3 });
    run(100);
    expect(sent.length).toBeGreaterThanOrEqual(4);
    expect(sent.every(({ poll, desiredMinTx }) => poll && desiredMinTx === 200_000)).toBe(true);
    session.configure({ interval: 20, multiplier: 3 });
    session.receive(packet('up', { final: true }));
    expect(session.transmitInterval).toBe(200);
    run(50);
    expect(session.detection.time).toBe(600);
    expect(sent.at(-1)).toMatchObject({ poll: true, requiredMinRx: 20_000 });
    session.receive(packet('up', { final: true }));
    expect(session.detection.time).toBe(60);
  });

  test('allows for a slower peer as soon as it asks for one, though the Final is lost', () => {
    const { session, clock } = singleHop('up');
    session.configure({ interval: 500, multiplier: 3 });
    clock.advance(1499);
    expect(session.state).toBe('up');
    clock.advance(3);
    expect(session.state).toBe('down');
  });

  test('polls a peer in Demand mode for a new multiplier, and for no other peer', () => {
    for (const demand of [true, false]) {
      const { session, run, sent } = singleHop('up');
      run(50, { demand });
      session.configure({ interval: 20, multiplier: 5 });
      run(30, { demand });
      expect(sent.at(-1)).toMatchObject({ detectMult: 5, poll: demand });
    }
  });

  test('does not take a second Final for the answer to its next Poll, in Demand mode too', () => {
    const { session, run, sent } = singleHop('up');
    session.configure({ interval: 30, multiplier: 3 });
    session.configure({ interval: 40, multiplier: 3 });
    for (let i = 0; i < 2; i++) session.receive(packet('up', { final: true, demand: true }));
    run(50, { demand: true });
    expect(sent.at(-1)).toMatchObject({ poll: true, desiredMinTx: 40_000 });
  });

  test.each([{ demand: true }, { requiredMinRx: 0 }])('is silent for a peer with %j', (more) => {
    const { run, sent } = singleHop('up');
    run(200, more);
    expect(sent).toEqual([]);
    run(20);
    expect(sent).not.toEqual([]);
  });

  test('says AdminDown on closing, and leaves no timer', () => {
    const { session, sent, clock } = singleHop('up');
    session.close();
    expect(sent.map(({ state }) => state)).toEqual(Array(3).fill('admin-down'));
    expect(clock.timerCount).toBe(0);
  });
});

describe('multipoint', () => {
  // RFC 8562 §5.5
  test.each([
    ['down', 'admin-down', 'down', false],
    ['down', 'down', 'down', false],
    ['down', 'init', 'down', false],
    ['down', 'up', 'up', false],
    ['down', 'timeout', 'down', false],
    ['up', 'admin-down', 'down', false],
    ['up', 'down', 'down', true],
    ['up', 'init', 'up', false],
    ['up', 'up', 'up', false],
    ['up', 'timeout', 'down', true],
  ] as const)('tail: %s + %s = %s', (from, event, to, failed) => {
    const { clock, changes, changed } = bench();
    const tail = new MultipointTail(clock, 7, changed);
    tail.receive(packet(from));
    changes.length = 0;
    if (event === 'timeout') clock.advance(62);
    else tail.receive(packet(event));
    expect(tail.state).toBe(to);
    expect(changes).toEqual(from === to ? [] : [{ from, to, event, failed }]);
  });

  test('a head is Down for a detection time, then Up, then AdminDown', () => {
    const { clock, options, sent } = bench({ interval: 100, multiplier: 3 });
    const head = new MultipointHead(options);
    clock.advance(600);
    head.close();
    expect(sent.slice(0, 2).map(({ at }) => at)).toEqual([0, 300]);
    // §5.10: the P bit, as its interval is no longer that of a session that is Down.
    expect(sent.map((p) => encodeBfd(p)[1])).toEqual([0x43, 0xe3, 0xe3, 0xe3, 0xc3, 3, 3, 3]);
    expect(Buffer.from(encodeBfd(sent[4])).toString('hex')).toBe(VECTOR.bfd);
    expect(clock.timerCount).toBe(0);
  });

  test('a head announces a slower rate at the old one, with the P bit', () => {
    const { clock, options, sent, gaps } = bench();
    const head = new MultipointHead(options);
    clock.advance(200);
    sent.length = 0;
    head.configure({ interval: 500, multiplier: 3 });
    clock.advance(600);
    expect(sent.map(({ poll }) => poll)).toEqual([true, true, true, false, false]);
    expect(sent[0].desiredMinTx).toBe(500_000);
    expect(gaps().map((gap) => gap <= 20)).toEqual([true, true, true, false]);
  });
});

describe('a stalled event loop', () => {
  /** Runs its timers late, as Node does after a stall. */
  class StallingClock extends Clock {
    time = 0;
    now = () => this.time;
    wallTime = () => this.time;
    timeSlice = () => () => false;
    protected wakeAt() {}
    jump(ms: number) {
      this.time += ms;
      while (this.queue.fireNext(this.time));
    }
    tick(ms: number) {
      for (let i = 0; i < ms; i++) this.jump(1);
    }
  }

  test.each([0, 19, 39, 59])(
    'from %i ms after a packet leaves time to read those waiting',
    (before) => {
      const clock = new StallingClock();
      const expired = jest.fn();
      new DetectionTimer(clock, expired).restart(60);
      clock.tick(before);
      clock.jump(500);
      clock.tick(19);
      expect(expired).not.toHaveBeenCalled();
      clock.tick(25);
      expect(expired).toHaveBeenCalledTimes(1);
    },
  );

  test('again and again still detects a failure', () => {
    const clock = new StallingClock();
    const expired = jest.fn();
    new DetectionTimer(clock, expired).restart(60);
    for (let i = 0; i < 4; i++) clock.jump(100);
    expect(expired).toHaveBeenCalledTimes(1);
  });
});
