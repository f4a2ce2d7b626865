import type { Lab, LinkFrame } from '../../src/lab';
import { pimIn } from '../support/lab';
import { faultsOf } from './runner';
import type { Scenario } from './scenario';

describe('the checker finds', () => {
  function smallNetwork(): Scenario {
    const link = (...members: string[]) => ({ members, cost: 10, delayMs: 1 });
    const channel = { join: '232.1.1.1', source: ['camera'] };
    return {
      ...{ seed: 1, features: [], families: [4], controlLoss: 0, end: 80 },
      routers: { head: {}, a: {}, b: {} },
      hosts: { camera: {}, tv: {} },
      links: {
        studio: link('camera', 'head', 'a'),
        trunk: link('head', 'b'),
        lounge: link('b', 'tv'),
      },
      groups: [{ address: channel.join, family: 4, mode: 'ssm', rps: [], senders: ['camera'] }],
      events: [
        { at: 1, send: channel.join, host: 'camera', pps: 1, for: '40s' },
        { at: 6, ...channel, host: 'tv' },
        { at: 21, leave: channel.join, host: 'tv' },
      ],
      rounds: [
        { from: 0, calm: 7, settled: 15, to: 20 },
        { from: 21, calm: 22, settled: 30, to: 35 },
      ],
    };
  }
  const kinds = async (scenario: Scenario, sabotage?: (lab: Lab) => void) =>
    (await faultsOf(scenario, sabotage)).map((fault) => fault.split(':')[0]);
  const lose = (link: string, which: (frame: LinkFrame) => boolean) => (lab: Lab) =>
    void lab.link(link).dropIf(which);
  const lists = (list: 'joins' | 'prunes') => (frame: LinkFrame) => {
    const message = pimIn(frame);
    return message?.type === 'join-prune' && message.groups[0][list].length > 0;
  };

  test('state that has not yet expired', async () =>
    expect(new Set(await kinds(smallNetwork()))).toEqual(new Set(['left over'])));

  test('a lost Join', async () =>
    expect(await kinds(smallNetwork(), lose('trunk', lists('joins')))).toEqual(['missing']));

  test('a lost Prune', async () =>
    expect(await kinds(smallNetwork(), lose('trunk', lists('prunes')))).toEqual(['unwanted']));

  test('a second copy', async () => {
    const echo = (lab: Lab) =>
      lab.link('lounge').tap(({ flow, from, bytes }) => {
        if (flow && from === 'b') lab.link('lounge').inject(bytes, 'tv');
      });
    expect(await kinds(smallNetwork(), echo)).toContain('duplicate');
  });

  test('a path that is not the shortest', async () => {
    const scenario = smallNetwork();
    scenario.links.detour = { members: ['a', 'b'], cost: 50, delayMs: 1 };
    scenario.routers.b = { routes: [{ prefix: '198.18.1.0/24', via: '198.18.4.1' }] };
    expect(await kinds(scenario)).toEqual(['off-path']);
  });

  test('delivery that begins late, though in time for the settled network', async () => {
    const slow = (frame: LinkFrame) => frame.timeMs < 12_000 && !!frame.flow;
    expect(await kinds(smallNetwork(), lose('trunk', slow))).toContain('late');
  });

  /** Until the network must have settled, `change` makes more of each packet that `b` sends. */
  const meddle =
    (change: (bytes: Uint8Array, timeMs: number) => Uint8Array | false) => (lab: Lab) =>
      lab.link('lounge').tap(({ flow, from, bytes, timeMs }) => {
        const copy = flow && from === 'b' && timeMs < 14_000 && change(bytes, timeMs);
        if (copy) lab.link('lounge').inject(copy, 'tv');
      });

  test('duplicates that last, though not until then', async () => {
    expect(
      await kinds(
        smallNetwork(),
        meddle((bytes) => bytes),
      ),
    ).toContain('doubled');
  });

  test('a single packet that has been round a loop', async () => {
    const TTL = 22;
    const aged = meddle((bytes, timeMs) => timeMs > 13_000 && bytes.with(TTL, 50));
    expect(await kinds(smallNetwork(), aged)).toContain('loop');
  });
});
