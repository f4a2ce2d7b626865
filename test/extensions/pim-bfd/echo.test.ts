import { parseInterfaceAddress } from '../../../src/core/prefix';
import { newLab } from '../../support/lab';
import { SUBNET, rows } from '../drlb/lan';

/** Two routers whose sessions are up. `a` watches `b`. */
async function pair(subnet: string, a: object, b = a) {
  const lab = newLab({
    routers: { a: { interfaces: { lan: a } }, b: { interfaces: { lan: b } } },
    links: { lan: { members: ['a', 'b'], subnet, delay: '1ms' } },
  });
  await lab.runUntil('3s');
  const play = async (pause: string, event: object) => {
    lab.apply(event as never);
    await lab.runFor(pause);
  };
  const sessions = () => rows(lab, 'a', 'bfd').filter(({ neighbor }) => neighbor);
  const neighbors = () =>
    [...lab.router('a').controller!.pim.interfaces()].flatMap((link) =>
      Array.from(link.neighbors.values(), ({ headless }) => ({ headless })),
    );
  return { lab, play, sessions, neighbors };
}

describe.each([4, 6] as const)('IPv%d', (family) => {
  describe('a neighbour that says Down', () => {
    const singleHop = (multiplier: number) => ({
      bfd: { mode: 'single-hop', interval: '100ms', multiplier },
    });
    // It gives us up after 300ms, and we would give it up after 3s.
    const impatient = () => pair(SUBNET[family], singleHop(3), singleHop(30));

    test('stays if its switch answers', async () => {
      const { play, sessions } = await impatient();
      await play('10ms', { 'stop-controller': 'b' });
      await play('3s', { 'start-controller': 'b' });
      const [session] = sessions();
      expect(session).toMatchObject({ state: 'up', failures: 0 });
      expect(session.changes).toContainEqual(
        expect.objectContaining({ cause: 'the neighbour reported it down' }),
      );
    });

    test('is removed after one Echo interval if it does not', async () => {
      const { play, sessions, neighbors } = await impatient();
      await play('1500ms', { cut: 'lan', from: 'a' });
      expect(neighbors()).toEqual([]);
      expect(sessions()).toMatchObject([{ failures: 1, cause: 'the neighbour reported it down' }]);
    });
  });

  test.each([
    ['2s', 'is headless', [true]],
    ['31s', 'stays removed', []],
  ])('a switch that is back after %s with no controller %s', async (outage, _, headless) => {
    const { play, neighbors } = await pair(SUBNET[family], { bfd: { interval: '300ms' } });
    await play('1500ms', { cut: 'lan' });
    expect(neighbors()).toEqual([]);
    await play(outage, { 'stop-controller': 'b' });
    await play('2s', { restore: 'lan' });
    expect(neighbors().map((neighbor) => neighbor.headless)).toEqual(headless);
  });
});

test('an IPv6 link with only link-local addresses sends its Echo packets by IPv4', async () => {
  const { lab, play, sessions, neighbors } = await pair(SUBNET[4], { bfd: true });
  // A lab file cannot describe such a link.
  for (const [i, name] of ['a', 'b'].entries()) {
    const router = lab.router(name).controller!;
    const { lan } = router.config.interfaces;
    const address = [...lan.address, parseInterfaceAddress(`fe80::${i + 1}/64`)!];
    router.reconfigure({ ...router.config, interfaces: { lan: { ...lan, address } } });
  }
  await lab.runFor('3s');
  await play('1s', { 'stop-controller': 'b' });
  expect(sessions()).toMatchObject([
    { neighbor: '198.18.9.2', echo: 'up', headless: true },
    { neighbor: 'fe80::2', echo: 'up', headless: true },
  ]);
  await play('400ms', { 'power-off': 'b' });
  expect(neighbors()).toEqual([]);
});
