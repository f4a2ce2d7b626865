import type { EcmpRedirect } from '../../../src/wire/pim/messages';
import { FAMILY_CASES } from '../../support/lab';
import { dropCount, injectPim, viewRows } from '../../support/lab-messages';
import { addressOn, lans } from './lans';

describe.each(FAMILY_CASES)('IPv$family', ({ family, ssm }) => {
  /** East has joined. The test speaks for head and twin, which have no bundles. */
  async function joined() {
    const lab = lans({}, { heads: ['head', 'twin'] });
    lab.apply({ at: '6s', join: ssm, source: 'camera', host: 'tv-east' });
    await lab.runFor('7s');
    const { pim } = lab.router('east').controller!;
    async function redirect(lan: 'red' | 'blue', n: number, more: Partial<EcmpRedirect> = {}) {
      const neighbor = addressOn(lan, n, family);
      const link = [...pim!.interfaces()].find(
        (each) => each.name === lan && each.family === family,
      )!;
      const other = lan === 'red' ? 'blue' : 'red';
      injectPim(lab, other, addressOn(other, n, family), {
        type: 'ecmp-redirect',
        group: { address: ssm, length: family === 4 ? 32 : 128 },
        source: lab.address('camera', family),
        neighbor,
        ...link.neighbors.get(neighbor)!.interfaceId!,
        preference: 10,
        metric: 10n,
        ...more,
      });
      await lab.runFor('100ms');
      const upstream = [...pim!.tib.trees()][0].upstreamNeighbor!;
      return `${upstream.interface.name} ${upstream.address.at(-1)}`;
    }
    return { lab, redirect };
  }

  test('a worse Redirect loses, unless it is from the winner or the winner is old', async () => {
    const { lab, redirect } = await joined();
    expect(await redirect('red', 1)).toBe('red 1');
    expect(await redirect('blue', 2, { preference: 11, metric: 0n })).toBe('red 1');
    expect(await redirect('blue', 2, { metric: 2n ** 63n })).toBe('red 1');
    expect(await redirect('blue', 1, { metric: 12n })).toBe('blue 1');
    expect(await redirect('red', 2, { metric: 11n })).toBe('red 2');
    await lab.runFor('170s');
    expect(await redirect('blue', 1, { preference: 200 })).toBe('red 2');
    await lab.runFor('11s');
    expect(await redirect('blue', 1, { preference: 200 })).toBe('blue 1');
  });

  test('the address names an IPv4 neighbour, and the Interface ID an IPv6 one', async () => {
    const { lab, redirect } = await joined();
    const wrongId = { localId: 999 };
    const wrongAddress = { neighbor: addressOn('red', 77, family) };
    expect(await redirect('red', 1, family === 4 ? wrongId : wrongAddress)).toBe('red 1');
    expect(await redirect('blue', 1, family === 4 ? wrongAddress : wrongId)).toBe('red 1');
    expect(dropCount(lab, 'east', 'ecmp-redirect', 'unknown-neighbor')).toBe(1);
    expect(await redirect('blue', 1, { routerId: 0, localId: 999 })).toBe('blue 1');
  });

  test('a Redirect that could make a loop, or is for no flow of ours, leaves no state', async () => {
    const { lab, redirect } = await joined();
    await redirect('red', 4);
    await redirect('red', 1, { group: { address: ssm, length: 24 } });
    await redirect('red', 1, { source: addressOn('red', 77, family) });
    expect(dropCount(lab, 'east', 'ecmp-redirect', 'not-equal-cost')).toBe(1);
    expect(dropCount(lab, 'east', 'ecmp-redirect', 'bad-group')).toBe(1);
    expect(viewRows(lab, 'east', 'ecmp-redirect')).toEqual([]);
  });
});

test.each([
  [[['red', 'green']], /there is no interface green/],
  [[['red', 'east-lounge']], /there is no interface east-lounge/],
  [[['red']], /at least two interfaces/],
  [
    [
      ['red', 'blue'],
      ['blue', 'to-head'],
    ],
    /blue is in a bundle already/,
  ],
])('bundles %j are refused', (bundles, error) => {
  const head = { 'ecmp-bundles': bundles.map((interfaces) => ({ interfaces })) };
  expect(() => lans({ head })).toThrow(error);
});

test('a misspelt link is refused under all-routers too', () => {
  const all = { 'ecmp-bundles': [{ interfaces: ['red', 'blue', 'gren'] }] };
  expect(() => lans({}, { 'all-routers': all })).toThrow(/there is no interface gren/);
});
