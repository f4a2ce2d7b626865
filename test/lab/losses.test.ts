import { defineExtension } from '../../src/extensions/api';
import { formatReport } from '../../src/lab';
import { planLab } from '../../src/lab/plan/plan';
import { FAMILY_CASES, carried, chain, loggedErrors, newLab, row } from '../support/lab';
import { watchPim } from '../support/lab-messages';
import { looping } from './verify/support';

const G = '232.1.1.1';
const JOIN = { at: '6s', join: G, host: 'tv', source: 'camera' };
const LEAVE = { leave: G, host: 'tv' };
/** 40 packets, from 8s to 11.9s. */
const SEND = { at: '8s', send: G, host: 'camera', pps: 10, for: '4s' };

const streaming = (events: object[], more: object = {}) =>
  newLab({ ...chain(2), duration: '13s', events: [JOIN, SEND, ...events], ...more });
const rowAfter = async (...events: object[]) => row(await streaming(events).run(), 'tv');

describe('what counts as lost', () => {
  test('a stream that dies is lost to its end, and fails each bound', async () => {
    const bounds = [{ lost: 0 }, { 'max-gap': '1s' }, { 'max-outage': '1s' }];
    const expected = bounds.map((bound) => ({ host: 'tv', group: G, ...bound }));
    const lab = streaming([{ at: '8950ms', cut: 'r1-r2' }], { expect: expected });
    const report = await lab.run();
    expect(row(report, 'tv')).toMatchObject({ received: 10, lost: 30, outageMs: 3000 });
    expect(report.failures.map(({ message }) => message)).toEqual([
      'lost 30 packets, expected at most 0',
      'had a gap of 3000ms, expected at most 1000ms',
      'had an outage of 3000ms, expected at most 1000ms',
    ]);
    expect(formatReport(report, lab.plan)).toMatch(/^tv .* 30 .* 3 s$/m);
  });

  test('a stream that never arrives is lost in full', async () => {
    const expected = { received: 0, lost: 40, outageMs: 4000 };
    expect(await rowAfter({ at: '7s', cut: 'r1-r2' })).toMatchObject(expected);
  });

  test('an outage ends when the host leaves', async () => {
    const got = await rowAfter({ at: '8950ms', cut: 'r1-r2' }, { at: '10s', ...LEAVE });
    expect(got).toMatchObject({ received: 10, lost: 10, outageMs: 1000 });
  });

  test('what is sent while the host has left is not lost', async () => {
    const got = await rowAfter({ at: '8950ms', ...LEAVE }, { ...JOIN, at: '10950ms' });
    expect(got).toMatchObject({ sent: 40, received: 20, lost: 0, outageMs: 0 });
  });

  test('what is sent between a join and its first packet is told apart', async () => {
    const links = { ...chain(2).links, 'r1-r2': { members: ['r1', 'r2'], delay: '200ms' } };
    const report = await streaming([], { links, events: [SEND, { ...JOIN, at: '9950ms' }] }).run();
    expect(row(report, 'tv')).toMatchObject({ received: 18, lost: 2, lostAtJoin: 2 });
  });

  test('a packet that is still on its way is not lost', async () => {
    const links = { ...chain(2).links, 'r1-r2': { members: ['r1', 'r2'], delay: '250ms' } };
    const report = await streaming([], { links, duration: '9s' }).run();
    expect(row(report, 'tv')).toMatchObject({ sent: 11, received: 8, lost: 0 });
  });

  test('a pause is a gap and no outage, and the numbers go on', async () => {
    const bounds = [{ 'max-outage': '0ms' }, { 'max-gap': '1s' }];
    const expected = bounds.map((bound) => ({ host: 'tv', group: G, ...bound }));
    const pause = { at: '8950ms', pause: 'camera', for: '2s' };
    const report = await streaming([pause], { expect: expected }).run();
    expect(row(report, 'tv')).toMatchObject({ sent: 20, lastSeq: 19, lost: 0, maxGapMs: 2100 });
    expect(report.failures).toMatchObject([{ expectation: 1 }]);
  });
});

test.each([
  ['r1', 10],
  ['r2', 0],
])("a cut from %s loses only that member's frames, until it is restored", async (from, lost) => {
  const events = [
    { at: '8950ms', cut: 'r1-r2', from },
    { at: '9950ms', restore: 'r1-r2' },
  ];
  const report = await streaming(events, { 'igp-delay': '1m' }).run();
  expect(row(report, 'tv')).toMatchObject({ received: 40 - lost, lost, lastSeq: 39 });
});

test('unicast routing gives up a link that is cut in one direction', async () => {
  const links = { ...chain(2).links, spare: { members: ['r1', 'r2'], cost: 50 } };
  const report = await streaming([{ at: '8950ms', cut: 'r1-r2', from: 'r2' }], { links }).run();
  expect(carried(report, 'spare')).toBe(20);
});

describe('lose', () => {
  test.each([
    [{}, 0],
    [{ from: 'r2', family: 4 }, 0],
    [{ from: 'r1' }, 40],
    [{ family: 6 }, 40],
    [{ lose: 'assert' }, 40],
    [{ link: 'studio' }, 40],
  ])('a Join/Prune with %j leaves %i packets', async (only, received) => {
    const lose = { at: '5s', lose: 'join-prune', link: 'r1-r2', ...only };
    expect(await rowAfter(lose)).toMatchObject({ received });
  });

  test('takes one message, and says so', async () => {
    const lose = { at: '5s', lose: 'join-prune', link: 'r1-r2' };
    const lab = streaming([lose], { duration: '70s' });
    const told: string[] = [];
    lab.onEvent(({ message }) => message.includes('loses') && told.push(message));
    const joins = watchPim(lab, 'r1-r2', 'join-prune');
    await lab.run();
    expect(told).toEqual(['r1-r2 loses one join-prune from r2']);
    expect(joins.map(({ timeMs }) => timeMs > 30_000)).toEqual([true]);
  });
});

test("an extension that throws fails the library's report", async () => {
  const flowUpdated = () => {
    throw new Error('out of cheese');
  };
  const extensions = [defineExtension({ name: 'faulty', start: () => ({ flowUpdated }) })];
  const lab = newLab({ ...chain(1), events: [JOIN], duration: '7s' }, { extensions });
  const report = await lab.run();
  const message = expect.stringContaining('out of cheese');
  expect(report).toMatchObject({ ok: false, failures: [] });
  expect(report.errors).toEqual([{ kind: 'router', router: 'r1', timeMs: 6000, message }]);
  expect(formatReport(report, lab.plan)).toMatch(/^r1 at 6 s: .*out of cheese/m);
  expect(loggedErrors.splice(0)).toEqual([message]);
});

test.each([
  ['shown', true],
  ['hidden', false],
])('with the topology %s, an extension has a view of it: %s', async (topology, expected) => {
  let view: () => unknown;
  const spy = defineExtension({ name: 'spy', start: (api) => ((view = () => api.topology), {}) });
  const lab = newLab({ ...chain(2), topology, events: [JOIN, SEND] }, { extensions: [spy] });
  expect(row(await lab.run(), 'tv').received).toBe(40);
  expect(view!() !== undefined).toBe(expected);
});

describe('forbid', () => {
  test.each(FAMILY_CASES)('a loop fails the run, in IPv$family', async ({ family, ssm }) => {
    const report = await newLab({ ...looping(family), forbid: 'loop' }).run();
    expect(report).toMatchObject({ ok: false, failures: [] });
    const message = expect.stringContaining(`${ssm}) loops through`);
    expect(report.errors[0]).toMatchObject({ kind: 'loop', message });
  });

  test("a group's state at the end is leftover, in the controller and in the switch", async () => {
    const { ok, errors } = await streaming([], { forbid: 'leftover' }).run();
    expect(ok).toBe(false);
    for (const router of ['r1', 'r2']) {
      for (const what of ['controller has state', 'switch has a row of \\S*source_groups_v4']) {
        const message = expect.stringMatching(`^its ${what} for ${G}$`);
        expect(errors).toContainEqual({ kind: 'leftover', router, timeMs: 13_000, message });
      }
    }
  });

  test('a run that leaves nothing passes', async () => {
    const more = { forbid: ['loop', 'leftover'], duration: '5m' };
    const report = await streaming([{ at: '12s', ...LEAVE }], more).run();
    expect(report).toMatchObject({ ok: true, errors: [], receivers: [{ received: 40 }] });
  });
});

const event = (keys: object) => ({ events: [{ at: '1s', ...keys }] });

test.each([
  [{ topology: 'secret' }, 'topology: expected shown or hidden'],
  [{ forbid: ['loops'] }, /forbid\[0\]: expected loop or leftover/],
  [event({ pause: 'r1', for: '1s' }), /events\[0\]\.pause: .*no host named "r1"/],
  [event({ pause: 'camera', for: '0s' }), 'events[0].for: expected a duration above 0'],
  [event({ pause: 'camera' }), /events\[0\].*for/],
  [event({ cut: 'r1-r2', from: 'tv' }), /events\[0\]\.from: .*no member of r1-r2 named "tv"/],
  [event({ lose: 'helo', link: 'r1-r2' }), /events\[0\]\.lose: expected one of hello, /],
  [event({ lose: 'hello', link: 'r1-r3' }), /events\[0\]\.link: .*no link named "r1-r3"/],
  [event({ lose: 'hello', link: 'studio', from: 'r2' }), /no member of studio named "r2"/],
  [event({ lose: 'hello', link: 'studio', family: 5 }), 'events[0].family: expected 4 or 6'],
  [{ expect: [{ host: 'tv', group: G, 'max-outage': 5 }] }, /max-outage: expected a duration/],
])('%j is refused', (keys, message) => {
  expect(() => planLab({ ...chain(2), ...keys })).toThrow(message);
});
