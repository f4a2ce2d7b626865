import type { Lab } from '../../src/lab';
import type { PortState } from '../../src/router/platform';
import { formatRows } from '../../src/show/format';
import { show } from '../../src/show/show';
import { formatDiagnosis } from '../../src/show/why/format';
import { why } from '../../src/show/why/why';
import { configure, sharedLan } from '../extensions/drlb/lan';
import { RED_FIRST, joined, planes } from '../extensions/mofrr/support';
import { twoWays } from '../maintenance/networks';
import { FAMILY_CASES, chain } from '../support/lab';
import { rowsOf } from '../support/show';

const [{ ssm: GROUP }] = FAMILY_CASES;
const BFD = { bfd: { interval: '50ms' } };
const on = (link: string, settings: object) => ({ interfaces: { [link]: settings } });

async function flowing(file: object, send: object = {}, group: string = GROUP) {
  const run = await joined({ ...file, duration: '10m' }, group);
  run.send('5m', { pps: 20, ...send });
  await run.lab.runFor('500ms');
  return run;
}

async function ask(lab: Lab, router: string, more: object = {}, windowMs = 500) {
  const answer = why(lab.router(router).controller!, { group: GROUP, ...more }, windowMs);
  await lab.runFor(windowMs + 20);
  return { ...(await answer), text: formatDiagnosis(await answer) };
}

describe('on the way out', () => {
  const narrow = (settings: object = {}) => ({
    ...chain(1),
    routers: { r1: { ...on('lounge', { mtu: 1300 }), ...settings } },
  });
  const LARGE = { size: 1400, 'dont-fragment': true };

  test.each(FAMILY_CASES)('IPv$family: an MTU stops every packet', async ({ ssm }) => {
    const { lab, got } = await flowing(narrow(), LARGE, ssm);
    const { cause, text } = await ask(lab, 'r1', { group: ssm });
    expect([cause, got().received]).toEqual(['mtu', 0]);
    expect(text).toMatch(/packets of 14[24]8 bytes .* MTU of lounge is 1300/);
  });

  test("the switch's counter stands in for the reports that its meter refused", async () => {
    const metered = { switch: { 'punt-rates': { 'too-big': { rate: 10, burst: 1 } } } };
    const { lab } = await flowing(narrow(metered), { ...LARGE, pps: 200 });
    expect((await ask(lab, 'r1')).cause).toBe('mtu');
  });

  test("another flow's oversized packets are not blamed on this one", async () => {
    const { lab, play } = await flowing(narrow());
    const other = { host: 'camera', send: '232.2.2.2', pps: 100, for: '5s', ...LARGE };
    await play('200ms', { join: '232.2.2.2', host: 'tv', source: 'camera' }, other);
    expect(await ask(lab, 'r1')).toMatchObject({ flowing: true, notes: [] });
  });

  test('packets that are fragmented flow, with a note', async () => {
    const { lab } = await flowing(narrow(), { size: 1400 });
    expect((await ask(lab, 'r1')).text).toMatch(/is flowing[^]*the controller fragments them/);
  });

  const device = { device: 'eth2', sent: 0, sendDrops: 0, receiveDrops: 0 };
  test.each<[string, string | null, (n: number) => PortState]>([
    ['is missing', 'no-port', () => ({ missing: 'it has no device' })],
    ['sends nothing', 'no-port', () => ({ ...device, sent: 5000 })],
    ['drops everything', 'port-drops', (n) => ({ ...device, sendDrops: n })],
    ['has a small MTU', 'mtu', (n) => ({ ...device, sent: n, mtu: 600 })],
    ['is sound', null, (n) => ({ ...device, sent: n, mtu: 1500 })],
  ])('a port that %s', async (_, cause, state) => {
    const { lab } = await flowing(chain(1), { size: 1000 });
    const router = lab.router('r1').controller!;
    const { port } = router.config.interfaces.lounge;
    router.platform = { ports: () => new Map([[port, state(lab.now / 50)]]) } as never;
    expect((await ask(lab, 'r1')).cause).toBe(cause);
  });

  describe('with a static join', () => {
    const joins = { 'static-joins': [{ group: GROUP, source: '198.18.1.1' }] };
    const file = {
      hosts: ['camera', 'tv'],
      routers: { r1: on('den', joins) },
      links: {
        ...chain(1).links,
        studio: { members: ['camera', 'r1'], subnet: '198.18.1.0/24' },
        den: { members: ['r1'] },
      },
    };

    test('a port that cannot be seen, and was never heard, is not vouched for', async () => {
      const { lab } = await flowing(file);
      lab.router('r1').controller!.platform = { ports: () => new Map() } as never;
      expect((await ask(lab, 'r1')).text).toMatch(/is forwarded, but may not leave by den\n/);
    });

    test.each([
      ['interface-down', { down: 'den' }],
      ['shutdown', { configure: 'r1', set: on('den', { shutdown: true }) }],
    ])('%s', async (cause, event) => {
      const { lab, play } = await flowing(file);
      await play('3s', event, { leave: GROUP, host: 'tv' });
      expect((await ask(lab, 'r1')).cause).toBe(cause);
    });
  });

  test('hosts that went with their carrier are hinted at', async () => {
    const { lab, play } = await flowing(chain(1));
    await play('100ms', { down: 'lounge' });
    expect((await ask(lab, 'r1')).notes).toEqual(['lounge has no carrier']);
  });
});

describe('on the way in', () => {
  test("the source's link is shut down", async () => {
    const { lab } = await flowing(chain(1));
    configure(lab, 'r1', { shutdown: true }, 'studio');
    await lab.runFor('100ms');
    expect((await ask(lab, 'r1')).text).toMatch(/: shutdown[^]*by studio, which is shut down/);
  });

  test('a silently cut primary is no fault of the routes', async () => {
    const { lab, play } = await flowing(planes({ detect: 'link' }, { links: RED_FIRST }));
    await play('100ms', { cut: 'red-edge' });
    const { cause, steps } = await ask(lab, 'edge');
    expect([cause, steps.at(-1)!.ask!.interface]).toEqual(['primary-silent', 'red-edge']);
    await lab.runFor('45s');
    expect((await ask(lab, 'edge')).text).toMatch(/no Hello for \S+: the link or the router/);
    await play('100ms', { cut: 'blue-edge' });
    expect((await ask(lab, 'edge')).text).toMatch(/nothing arrived on red-edge or blue-edge/);
  });

  test('equal-cost neighbours that are down are said to be down', async () => {
    const [red, blue] = [on('red-edge', BFD), on('blue-edge', BFD)];
    const edge = { interfaces: { ...red.interfaces, ...blue.interfaces } };
    const routers = { head: {}, red, blue, edge };
    const file = { ...twoWays({ cost: 10 }), routers, 'igp-delay': '1h' };
    const { lab, play } = await flowing(file);
    await play('1s', { cut: 'red-edge' });
    expect((await ask(lab, 'edge')).text).toMatch(
      /is flowing[^]*the equal-cost next hop \S+ on red-edge went down .* ago: BFD/,
    );
    await play('1s', { cut: 'blue-edge' });
    const { cause, text } = await ask(lab, 'edge');
    expect(cause).toBe('neighbor-down');
    expect(text.match(/went down/g)).toHaveLength(2);
  });
});

describe('under maintenance', () => {
  const lan = () => sharedLan({ other: BFD, dr: BFD }, { family: 4 });

  test('a drained router says so, lingers, and then points to its successor', async () => {
    const { lab, play } = await flowing(lan());
    const restore = lab.link('head-other').dropIf(({ flow }) => !!flow);
    await play('100ms', { drain: 'dr' });
    const { flowing: still, notes } = await ask(lab, 'dr');
    expect([still, notes]).toEqual([
      true,
      ['this router is drained', expect.stringMatching(/^another router is taking over lan/)],
    ]);
    restore();
    await lab.runFor('1s');
    expect((await ask(lab, 'dr')).text).toMatch(/not flowing: drained[^]*p4pim undrain/);

    const table = async (router: string, view: string) => {
      const shown = show(lab.router(router).controller!, view, { interface: 'lan' });
      return formatRows(shown.columns, await rowsOf(lab, shown));
    };
    expect(await table('dr', 'interfaces')).toMatch(/Address +Drained.*\nlan +up +\S+ +yes/);
    expect(await table('other', 'neighbors')).toMatch(/Drained\nlan .* yes$/);
  });

  test('a flow that is moving names both paths', async () => {
    const { lab, play } = await flowing({ ...twoWays({}), 'igp-delay': '400ms' });
    lab.link('blue-edge').dropIf(({ flow }) => !!flow);
    await play('10ms', { drain: 'red' });
    expect((await ask(lab, 'edge', {}, 200)).text).toMatch(/upstream router \S+ is drained/);
    await lab.runFor('300ms');
    expect((await ask(lab, 'edge', {}, 200)).text).toMatch(
      /is flowing[^]*moving from red-edge to blue-edge/,
    );
  });

  test('an Assert winner that stands by does not claim the flow', async () => {
    const { lab, play } = await flowing(lan());
    await play('1s', { 'stop-controller': 'dr' });
    configure(lab, 'other', { 'dr-priority': 9 });
    await lab.runFor('2s');
    expect((await ask(lab, 'other')).cause).toBe('standing-by');
  });
});
