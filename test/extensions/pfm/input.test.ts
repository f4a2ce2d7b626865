import type { Pfm, PfmTlv } from '../../../src/wire/pim/messages';
import { decodeGsh, encodeGsh } from '../../../src/wire/pim/pfm';
import { FAMILY_CASES, chain, newLab } from '../../support/lab';
import { dropCount, injectPim, viewRows, watchPim } from '../../support/lab-messages';

describe.each(FAMILY_CASES)('IPv$family', ({ family, asm, ssm }) => {
  const onLink = (n: number) => (family === 4 ? `198.18.1.${n}` : `fe80::${n}`);
  const source = (n: number) => (family === 4 ? `192.0.2.${n}` : `2001:db8:7::${n}`);
  const gsh = (
    numbers: number[],
    holdtime = 100,
    address: string = asm,
    length = family === 4 ? 32 : 128,
  ) => encodeGsh({ group: { address, length }, holdtime, sources: numbers.map(source) });
  const unknown = (type: number, transitive: boolean) => ({
    type,
    transitive,
    value: Uint8Array.of(1, 2, 3),
  });

  /** The test speaks for r1, and watches what r2 makes of it. */
  async function middle(r2: object = {}, mtu = 1500) {
    const file = chain(3);
    file.links['r1-r2'] = { members: ['r1', 'r2'], subnet: ['198.18.1.0/24', '2001:db8:1::/64'] };
    file.links['r2-r3'] = { members: ['r2', 'r3'], mtu };
    const lab = newLab({ ...file, routers: { r1: {}, r2, r3: {} } });
    const heard = watchPim(lab, 'r2-r3', 'pfm');
    await lab.runFor('6s');
    const message = (tlvs: PfmTlv[], more: Partial<Pfm> = {}): Pfm => ({
      type: 'pfm',
      noForward: false,
      originator: lab.address('r1', family),
      tlvs,
      ...more,
    });
    /** Returns the TLVs of each message that r2 passed on. */
    async function flood(tlvs: PfmTlv[], more: Partial<Pfm> = {}, from = onLink(1), to?: string) {
      heard.length = 0;
      injectPim(lab, 'r1-r2', from, message(tlvs, more), to);
      await lab.runFor('100ms');
      return heard
        .filter((each) => each.from === 'r2')
        .map((each) =>
          each.message.tlvs.map((tlv) => ({ ...tlv, value: Uint8Array.from(tlv.value) })),
        );
    }
    const known = (router = 'r2') => viewRows(lab, router, 'pfm').map((row) => row.source);
    const drops = (reason: string) => dropCount(lab, 'r2', 'pfm', reason);
    return { lab, flood, known, drops };
  }

  test('only the RPF neighbour is heard, and only on ALL-PIM-ROUTERS', async () => {
    const { lab, flood, known, drops } = await middle();
    expect(await flood([gsh([1])], {}, onLink(9))).toEqual([]);
    expect(await flood([gsh([1])], {}, onLink(1), family === 4 ? '224.0.0.2' : 'ff02::2')).toEqual(
      [],
    );
    for (const originator of [lab.address('r3', family), source(9), lab.address('r2', family)])
      expect(await flood([gsh([1])], { originator })).toEqual([]);
    expect(drops('not-rpf-neighbor')).toBe(2);
    expect(known()).toEqual([]);
  });

  test('No-Forward skips the RPF check, goes no further, and counts for 60s only', async () => {
    const { lab, flood, known, drops } = await middle();
    const catchUp = { noForward: true, originator: source(9) };
    expect(await flood([gsh([1])], catchUp)).toEqual([]);
    await flood([gsh([1], 1)], catchUp);
    await lab.runUntil('61s');
    await flood([gsh([2])], catchUp);
    expect(known()).toEqual([source(1)]);
    expect(drops('late-no-forward')).toBe(1);
  });

  test('unknown TLVs go on only if transitive, and the bit is kept', async () => {
    const { flood } = await middle();
    const plain = { ...gsh([1]), transitive: false };
    expect(await flood([unknown(7, false), plain, unknown(8, true)])).toEqual([
      [plain, unknown(8, true)],
    ]);
    expect(await flood([unknown(7, false)])).toEqual([]);
  });

  test('a message that comes round again is not forwarded again', async () => {
    const { flood, drops } = await middle();
    expect(await flood([gsh([1])])).toHaveLength(1);
    expect(await flood([gsh([1])])).toEqual([]);
    expect(drops('repeated')).toBe(1);
  });

  test('a source goes at its holdtime or with holdtime 0, but not by omission', async () => {
    const { lab, flood, known } = await middle();
    await flood([gsh([1, 2]), gsh([3], 5)]);
    await flood([gsh([2], 0), gsh([4])]);
    await lab.runFor('4s');
    expect(known('r3')).toEqual([1, 3, 4].map(source));
    await lab.runFor('1s');
    expect(known('r3')).toEqual([1, 4].map(source));
  });

  test.each([
    ['r1-r2', true, [], 0],
    ['r1-r2', { direction: 'in' }, [], 0],
    ['r1-r2', { direction: 'out' }, [[1, 8]], 1],
    ['r1-r2', { tlvs: 1 }, [[8]], 0],
    ['r2-r3', true, [], 1],
    ['r2-r3', { direction: 'in' }, [[1, 8]], 1],
    ['r2-r3', { tlvs: [8] }, [[1]], 1],
    ['r2-r3', { tlvs: [1, 8] }, [], 1],
  ])('on %s, pfm-boundary %j lets %j through', async (link, boundary, types, stored) => {
    const { flood, known } = await middle({ interfaces: { [link]: { 'pfm-boundary': boundary } } });
    const passed = await flood([gsh([1]), unknown(8, true)]);
    expect(passed.map((tlvs) => tlvs.map(({ type }) => type))).toEqual(types);
    expect(known()).toHaveLength(stored);
  });

  test.each(['r1-r2', 'r2-r3'])("a group's boundary on %s stops its sources", async (link) => {
    const boundary = ['239.0.0.0/8', 'ff0e::/16'];
    const { flood } = await middle({ interfaces: { [link]: { boundary } } });
    expect(await flood([gsh([1]), unknown(8, true)])).toEqual([[unknown(8, true)]]);
  });

  test('a long list is split for a smaller MTU', async () => {
    const { flood, known } = await middle({}, 1280);
    const numbers = Array.from({ length: family === 4 ? 240 : 78 }, (_, i) => i + 1);
    const passed = await flood([gsh(numbers)]);
    expect(passed).toHaveLength(2);
    expect(passed.flat().flatMap(({ value }) => decodeGsh(value, family).sources)).toEqual(
      numbers.map(source),
    );
    expect(known('r3')).toHaveLength(numbers.length);
  });

  test('sources over the limit are counted, and still passed on', async () => {
    const { flood, known, drops } = await middle({ pfm: { 'max-sources': 2 } });
    await flood([gsh([1, 2, 3, 4, 5])]);
    expect([known().length, drops('source-limit'), known('r3').length]).toEqual([2, 3, 5]);
    await flood([gsh([1], 0), gsh([2, 5])]);
    expect(known()).toEqual([2, 5].map(source));
  });

  test('malformed lists and impossible addresses are counted, and none is stored', async () => {
    const { flood, known, drops } = await middle();
    const cut = { ...gsh([2]), value: gsh([2]).value.subarray(0, -1) };
    expect(await flood([gsh([1]), cut])).toEqual([]);
    const good = decodeGsh(gsh([1]).value, family);
    await flood([
      gsh([1], 100, ssm),
      gsh([1], 100, asm, 16),
      gsh([1], 100, family === 4 ? '224.0.0.5' : 'ff02::5'),
      encodeGsh({ ...good, sources: [asm] }),
    ]);
    expect([drops('truncated'), drops('bad-group'), drops('bad-source')]).toEqual([1, 3, 1]);
    expect(known()).toEqual([]);
  });

  test('the originator, period and rate can be set', async () => {
    const originator = family === 4 ? '198.18.1.2' : '2001:db8:1::2';
    const file = chain(2);
    file.links.studio = { members: ['camera', 'r1'], subnet: ['198.18.1.0/24', '2001:db8:1::/64'] };
    const groups = ['239.0.0.0/8', 'ff0e::/16'];
    const pfm = {
      groups,
      originator,
      period: '2s',
      'max-message-rate': 60,
      'min-message-gap': '10ms',
    };
    const lab = newLab({ ...file, routers: { r1: { pfm }, r2: {} } });
    const heard = watchPim(lab, 'r1-r2', 'pfm');
    lab.apply({ at: '6s', send: asm, host: 'camera', pps: 1, for: '1s' });
    await lab.runUntil('25s');
    expect(heard.filter(({ from }) => from === 'r1')).toHaveLength(10);
    expect(decodeGsh(heard[0].message.tlvs[0].value, family).holdtime).toBe(7);
    expect(viewRows(lab, 'r2', 'pfm')).toMatchObject([{ originator }]);
  });
});

test.each([
  [{ holdtime: '60s' }, /longer than the period, 60s/],
  [{ originator: 'fe80::1' }, /routable address/],
  [{ originator: ['192.0.2.1', '192.0.2.2'] }, /one address of each family/],
  [{ groups: '192.0.2.0/24' }, /multicast range/],
  [{ group: '239.0.0.0/8' }, /did you mean.*groups/],
])('pfm %j is refused', (pfm, error) => {
  expect(() => newLab({ ...chain(2), 'all-routers': { pfm } })).toThrow(error);
});
