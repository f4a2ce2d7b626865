import { consecutive } from '../../src/lab/addresses';
import type { BootstrapGroup } from '../../src/wire/pim/messages';
import { inBothFamilies, links, numbers, single, stream } from './support';

// Section numbers are RFC 5059's.
inBothFamilies(({ field, family, asm }) => {
  const [range, other] = family === 4 ? ['239.1.0.0/16', '239.2.0.1'] : ['ff0e::/16', 'ff08::1'];

  test('the BSR uses its own RP-set, and a restarted router takes a No-Forward BSM', async () => {
    const rp = [{ address: 'third', groups: [family === 4 ? '239.2.0.0/16' : 'ff08::/16'] }];
    const net = field({
      routers: {
        boss: { bsr: { 'candidate-bsr': {} } },
        core: { bsr: { 'candidate-rp': { groups: [range] } } },
        third: { rp },
        last: {},
      },
      hosts: ['camera', 'tv'],
      links: links({
        ...{ studio: 'camera third', a: 'third core', b: 'core boss' },
        ...{ c: 'third last', lounge: 'boss tv' },
      }),
    });
    net.at(8, { join: asm, host: 'tv' });
    await net.until(200);
    // Just after a periodic BSM, so that the next is far off.
    const off = net.messages('a', 'bootstrap', 'core').at(-1)!.at + 61;
    net.at(off, { 'power-off': 'third' });
    net.at(off + 0.5, { 'power-on': 'third' });
    net.at(off + 10, stream(asm, 5, 2));
    await net.until(off + 15);
    expect(net.messages('a', 'bootstrap', 'core', off)).toMatchObject([{ noForward: true }]);
    expect(net.messages('c', 'bootstrap', 'third', off).filter((m) => !m.noForward)).toEqual([]);
    expect(net.got('tv')).toEqual(numbers(10));
    expect(net.router('third').pim.rp(other)?.address).toBe(net.address('third'));
  });

  describe('with a BSR on a link of 9,000 bytes', () => {
    const firstRp = family === 4 ? '192.0.2.1' : '2001:db8:f::1';
    const groups = consecutive(asm, 4);
    const entry = (index: number, count: number, skip = 0): BootstrapGroup => ({
      group: single(groups[index]),
      rpCount: count,
      // The last is the best, so a partial list gives a wrong answer.
      rps: consecutive(firstRp, skip + count)
        .slice(skip)
        .map((address, i) => ({ address, holdtime: 600, priority: i === count - 1 ? 0 : 9 })),
    });
    const best = (n: number) => consecutive(firstRp, n).at(-1);

    async function setUp(limits = {}) {
      const net = field({
        routers: { near: {}, far: { limits } },
        hosts: ['boss'],
        links: links({ jumbo: 'boss near', plain: 'near far' }, { jumbo: { mtu: 9000 } }),
      });
      await net.until(6);
      net.hello('jumbo', 'boss', family === 6 ? { addressList: [net.address('boss')] } : {});
      let fragmentTag = 0;
      const announce = async (...ranges: BootstrapGroup[]) => {
        net.speak('jumbo', 'boss', {
          ...{ type: 'bootstrap', noForward: false, fragmentTag: ++fragmentTag, priority: 1 },
          ...{ hashMaskLength: 30, bsr: net.address('boss'), groups: ranges },
        });
        await net.lab.runFor('1s');
      };
      const rps = () => groups.map((group) => net.router('far').pim.rp(group)?.address);
      await announce(entry(0, 1), entry(1, 1), entry(2, 1), entry(3, 1));
      expect(rps()).toEqual(Array(4).fill(firstRp));
      /** Keeps back the fragments of the next BSM. */
      const held = async (...ranges: BootstrapGroup[]) => {
        const frames: Uint8Array[] = [];
        const release = net.lab
          .link('plain')
          .dropIf(({ from, bytes }) => from === 'near' && frames.push(bytes) > 0);
        await announce(...ranges);
        release();
        return frames;
      };
      const deliver = async (frames: Uint8Array[]) => {
        for (const frame of frames) net.lab.link('plain').inject(frame, 'near');
        await net.lab.runFor('1s');
      };
      return { net, announce, rps, held, deliver };
    }
    const update = () => [entry(0, 2), entry(1, 200, 2), entry(2, 0)];

    test('fragments share a tag, and may come in any order', async () => {
      const { net, rps, held, deliver } = await setUp();
      await deliver((await held(...update())).reverse());
      const fragments = net.messages('plain', 'bootstrap', 'near', 8);
      expect(fragments.length).toBeGreaterThan(1);
      expect(new Set(fragments.map(({ fragmentTag }) => fragmentTag)).size).toBe(1);
      expect(rps()).toEqual([best(2), best(202), undefined, firstRp]);
    });

    test('a lost fragment leaves its ranges as they were', async () => {
      const { rps, held, deliver } = await setUp();
      const frames = await held(...update());
      await deliver(frames.filter((_, i) => i !== 1));
      expect(rps().slice(0, 2)).toEqual([best(2), firstRp]);
    });

    test('more RPs than the count says are refused', async () => {
      const { announce, rps } = await setUp();
      await announce({ ...entry(0, 3), rpCount: 2 });
      expect(rps()[0]).toBe(firstRp);
    });

    test('the set cannot outgrow its limit', async () => {
      const { net, announce } = await setUp({ 'rp-mappings': 50 });
      await announce(...update());
      expect(net.router('far').pim.rpSet.mappings().length).toBeLessThanOrEqual(50);
      expect(net.router('near').pim.rpSet.mappings()).toHaveLength(203);
    });
  });

  test('between equal priorities the BSR is the higher address, as an unsigned number', async () => {
    const [low, high] =
      family === 4 ? ['100.64.0.255', '198.18.200.1'] : ['2001:db8:7f00::ff', '2001:db8:8000::1'];
    const candidate = (address: string) => ({
      loopback: [address],
      bsr: { 'candidate-bsr': { address } },
    });
    const net = field({
      routers: { a: candidate(high), b: candidate(low), c: {} },
      links: links({ ab: 'a b', bc: 'b c' }),
    });
    await net.until(300);
    const heard = net
      .messages('bc', 'bootstrap', 'b', 150)
      .filter(({ bsr }) => bsr.includes(':') === (family === 6));
    expect(new Set(heard.map(({ bsr }) => bsr))).toEqual(new Set([high]));
  });
});
